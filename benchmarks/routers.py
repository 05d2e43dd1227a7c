"""The three routers, and `auto`, on one iteration for IBM Kingston."""

from statistics import geometric_mean

from benchmarks.inputs import FIXED
from benchmarks.measure import SAME_SEARCH, Compilers
from benchmarks.page import table

ROUTERS = "pytket", "sabre", "beam", "auto"


def routers(run: Compilers) -> str:
    """Two-qubit gates, and each router's mean gates and whole-process time over those of `auto`."""
    rows, gates, seconds = [], {name: [] for name in ROUTERS}, {name: [] for name in ROUTERS}
    for path in FIXED:
        for name in ROUTERS:
            flags = () if name == "auto" else ("--router", name)
            compiled = run.lcc(path, *SAME_SEARCH, "--target", "ibm", *flags)
            gates[name].append(compiled.gates)
            seconds[name].append(compiled.process.seconds)
        rows.append([path.stem, *(gates[name][-1] for name in ROUTERS)])
    for label, figures in ("Gates", gates), ("Time", seconds):
        means = [
            geometric_mean(figures[name]) / geometric_mean(figures["auto"]) for name in ROUTERS
        ]
        rows.append([f"**{label} over `auto`, geometric mean**", *(f"**{m:.2f}**" for m in means)])
    return table(["Problem", *(f"`{name}`" for name in ROUTERS)], rows)
