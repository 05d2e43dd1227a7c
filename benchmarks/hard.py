"""Two-qubit gates to 90% success on problems that need a search."""

import json
import math
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import lccompiler as lcc
from benchmarks import measure
from benchmarks.hard_inputs import HARD, KINDS, hard_problem
from benchmarks.inputs import save, solutions
from benchmarks.page import PAGE, table

# The planner's constants were tuned on the seeds 0 to 4, and never on these.
SEEDS = range(1000, 1002)


class _Row(NamedTuple):
    name: str
    peer: int
    uniform: dict
    gates: int
    summary: dict

    def cells(self) -> list[object]:
        iterations = self.summary["iterations"]
        return [
            self.name,
            _rounded(self.peer),
            f"{self.uniform['two_qubit_gates']:,}{'' if self.uniform['iterations'] else '†'}",
            f"{self.gates:,}{'' if iterations else '†'}",
            f"{self.uniform['two_qubit_gates'] / self.gates:,.1f}" if iterations else "",
            f"{self.summary['valid_share']:.2g}",
            iterations,
            self.summary["qubits"],
        ]


def hard(run: measure.Compilers) -> str:
    header = ["Problem", "Peer", "`uniform`", "Default", "Ratio", "Share", "Iterations", "Qubits"]
    sets = {
        "the eight": [lcc.load(path) for path in HARD],
        "unseen": [hard_problem(kind, seed) for kind in KINDS for seed in SEEDS],
    }
    lines = []
    for label, problems in sets.items():
        rows = [_measure(run, problem) for problem in problems]
        searching = [row for row in rows if row.summary["iterations"]]
        peer = geometric_mean(row.peer / row.gates for row in searching)
        ratio = geometric_mean(row.uniform["two_qubit_gates"] / row.gates for row in searching)
        means = [f"**{_rounded(peer)}**", "", "", f"**{ratio:,.0f}**"]
        lines += [row.cells() for row in rows]
        lines.append([f"**Times fewer, {label}** ({len(searching)} iterate)", *means, "", "", ""])
        if label == "the eight":
            _plot(searching, PAGE.with_name("images") / "gates.png")
    return table(header, lines)


def _rounded(number: float) -> str:
    digits, exponent = f"{number:.1e}".split("e")
    return f"{digits}e{int(exponent)}"


def _measure(run: measure.Compilers, problem: lcc.Problem) -> _Row:
    path = save(problem, run.folder)
    angle = math.asin(math.sqrt(solutions(problem) / problem.size))
    iterations = math.ceil((math.asin(math.sqrt(0.9)) / angle - 1) / 2)
    # Most uniform circuits are too long to write, so these are counted.
    uniform = measure.run("-m", "lccompiler", "estimate", path, "--space", "uniform", "--json")
    ours, peer = run.lcc(path), run.peer(path, 1).gates * iterations
    return _Row(problem.name, peer, json.loads(uniform.output), ours.gates, ours.summary)


def _plot(rows: list[_Row], file: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    axes = figure.subplots()
    series = {
        "lcc --space uniform": ("#8ecae6", [row.uniform["two_qubit_gates"] for row in rows]),
        "lcc": ("#1b7f5c", [row.gates for row in rows]),
    }
    for i, (name, (color, gates)) in enumerate(series.items()):
        places = [x + (i - 0.5) * 0.4 for x in range(len(rows))]
        drawn = axes.bar(places, gates, 0.38, color=color, label=name)
        axes.bar_label(drawn, [f"{n:,}" for n in gates], size=6.5)
    axes.set(yscale="log", ylabel="Two-qubit gates to 90% success", ylim=(1e3, 2e10))
    axes.set_xticks(range(len(rows)), [row.name for row in rows], size=8)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False, loc="upper left")
    figure.savefig(file, dpi=110)
