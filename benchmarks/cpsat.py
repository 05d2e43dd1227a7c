"""Two-qubit gates of one iteration on separation problems, without and with CP-SAT's minimizer."""

import itertools
import json
import random
from pathlib import Path
from statistics import geometric_mean

from qiskit import qasm2

from benchmarks import measure
from benchmarks.page import table

# These seeds played no part in any tuning.
SEEDS = range(2000, 2008)
_BAND = 24

# No flag turns the minimizer off. A process for each run keeps one from using the other's caches.
_COMPILE = """import sys
import lccompiler as lcc
from lccompiler.passes import SynthesizeOracle
problem, file, mode = sys.argv[1:]
passes = lcc.pipeline(space="product", iterations=1)
passes = passes.replace("oracle", SynthesizeOracle(cpsat=mode == "with"))
lcc.compile(lcc.load(problem), passes=passes).write(file)"""


def cpsat(run: measure.Compilers) -> str:
    header = ["Problem", "Vertices", "Separations", "Without", "With CP-SAT", "Ratio", "Time"]
    rows, gate_ratios, time_ratios = [], [], []
    for seed in SEEDS:
        kind = "ranges" if seed % 2 else "subsets"
        document, path = random_separations(seed, kind), run.folder / f"{kind}_{seed}.yaml"
        path.write_text(json.dumps(document))
        gates_without, seconds_without = _compile(path, "without")
        gates, seconds = _compile(path, "with")
        gate_ratios.append(gates_without / gates)
        time_ratios.append(seconds / seconds_without)
        sizes = len(document["lists"]), len(document["separations"])
        ratios = f"{gate_ratios[-1]:.2f}", f"{time_ratios[-1]:.1f}"
        rows.append([path.stem, *sizes, gates_without, gates, *ratios])
    means = f"**{geometric_mean(gate_ratios):.2f}**", f"**{geometric_mean(time_ratios):.1f}**"
    return table(header, [*rows, ["**Geometric mean**", "", "", "", "", *means]])


def random_separations(seed: int, kind: str) -> dict:
    """A colorable problem file: 4 to 6 lists of 5 to 16 channels, and distances of 2 to 4."""
    rng = random.Random(seed)

    def channels() -> list[int]:
        size = rng.randint(5, 16)
        if kind == "subsets":
            return sorted(rng.sample(range(_BAND), size))
        first = rng.randint(0, 8)
        return list(range(first, first + size))

    while True:
        lists = {vertex: channels() for vertex in "abcdef"[: rng.randint(4, 6)]}
        pairs = sorted(rng.sample(list(itertools.combinations(lists, 2)), 3 * len(lists) // 2))
        separations = [(u, v, rng.randint(2, 4)) for u, v in pairs]
        colorings = (dict(zip(lists, each)) for each in itertools.product(*lists.values()))
        if any(all(abs(c[u] - c[v]) >= d for u, v, d in separations) for c in colorings):
            return {"lists": lists, "separations": separations}


def _compile(problem: Path, mode: str) -> tuple[int, float]:
    """The two-qubit gates in the emitted file, and the seconds of the whole process."""
    file = problem.with_suffix(f".{mode}.qasm")
    process = measure.run("-c", _COMPILE, problem, file, mode)
    circuit = qasm2.load(file, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
    return circuit.num_nonlocal_gates(), process.seconds
