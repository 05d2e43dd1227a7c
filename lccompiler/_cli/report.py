"""The summary of a compilation, for people."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from lccompiler._cli.console import table
from lccompiler._cli.forecast import forecast_rows
from lccompiler._compilation.compilation import Compilation
from lccompiler._core.problem import Problem
from lccompiler._results.numbers import plural, show

_STAGES = {
    "product": "product of the lists",
    "reduced": "after reduction",
    "prepared": "as prepared",
}


def describe(
    compilation: Compilation, circuit: Path | None = None, manifest: Path | None = None
) -> Iterator[str]:
    """What was reduced, what the circuit costs, and what to do next."""
    summary = compilation.summary
    yield headline(compilation.problem)
    if compilation.coloring is not None:
        yield from _solved(compilation.problem, compilation.coloring)
        return
    yield from ("", *story(summary), "")
    rows = [
        ("Solutions", solutions(summary)),
        ("Iterations", iterations(summary)),
        ("Circuit", f"{size(summary)}, for {summary['target']}:{summary['device']}"),
        ("Success", success(summary)),
        *forecast_rows(summary),
    ]
    if circuit and manifest:
        beside = shlex.quote(str(manifest))
        rows.append(("Wrote", f"{circuit} and {manifest}"))
        rows.append(("Next", f"simulate it: lcc run {beside}"))
        rows.append(("", f"or submit it, then: lcc decode {beside} RESULTS.json"))
    yield from table(rows)


def describe_estimate(problem: Problem, figures: Mapping[str, Any]) -> Iterator[str]:
    """The same for a circuit that was only counted."""
    yield headline(problem)
    if figures["status"] == "solved":
        yield from _solved(problem, figures["coloring"])
        return
    yield from ("", *story(figures), "")
    counts = f"{size(figures)}, {plural(figures['toffolis'], 'Toffoli')}, all-to-all"
    rows = [("Solutions", solutions(figures))]
    if figures["iterations"] is None:
        rows += [
            ("Iterations", _span(figures["iterations_range"]) + ", by the number of solutions"),
            ("One iteration", counts),
            ("Whole search", _span(figures["two_qubit_gates_range"]) + " two-qubit gates"),
        ]
    else:
        rows += [("Iterations", iterations(figures)), ("Circuit", counts)]
        rows.append(("Success", success(figures)))
    if "device_estimate" in figures:
        rows.append((f"On {figures['device']}", f"{size(figures['device_estimate'])} (estimate)"))
    rows.append(("Wide enough", ", ".join(figures["fits"]) or "no known device"))
    yield from table(rows)


def _span(ends: list[int]) -> str:
    return " to ".join(map(show, ends))


def _solved(problem: Problem, coloring: Mapping[str, str]) -> list[str]:
    return ["Solved without a circuit: no choice was left.", *show_coloring(problem, coloring)]


def headline(problem: Problem) -> str:
    """The problem as it was read."""
    if problem.clauses:
        sizes = plural(len(problem.lists), "variable"), plural(len(problem.clauses), "clause")
    else:
        sizes = plural(len(problem.lists), "vertex", "vertices"), plural(len(problem.edges), "edge")
    read_as = f" (read as {problem.input_format})" if problem.input_format else ""
    return f"{problem.name}: {', '.join(sizes)}{read_as}"


def story(summary: Mapping[str, Any]) -> list[str]:
    """How each stage shrank the search."""
    rules = "clauses" if summary["spaces"]["product"]["clauses"] else "edges"
    rows: list[tuple[str, ...]] = [
        ("Space", "states", "vertices", f"{rules} to check", "iterations to 90%")
    ]
    for key, label in _STAGES.items():
        stage = summary["spaces"][key]
        counts = stage["size"], stage["vertices"], stage[rules], stage["iterations"]
        rows.append((f"  {label}", *("?" if n is None else show(n) for n in counts)))
    return table(rows, right=range(1, 5))


def solutions(summary: Mapping[str, Any]) -> str:
    """Their number, and where it comes from."""
    if summary["solutions"] is None:
        return "unknown"
    given = summary["solutions_source"] == "given"
    return f"{show(summary['solutions'])}, {'as given' if given else 'counted classically'}"


def iterations(summary: Mapping[str, Any]) -> str:
    """Their number, or why there is none."""
    count: int = summary["iterations"]
    if count == 0 and summary["success_probability"] == 1:
        return "none, as preparation alone yields only valid colorings"
    if count == 0 and (summary["success_probability"] or 0) >= 0.9:
        return "none, as preparation alone yields enough valid colorings"
    several = f" at most, in {summary['searches']} independent searches"
    return show(count) + (several if summary["searches"] > 1 else "")


def size(summary: Mapping[str, Any]) -> str:
    """Width, gates and depth."""
    gates = plural(summary["two_qubit_gates"], "two-qubit gate")
    depth = show(summary["two_qubit_depth"])
    return f"{plural(summary['qubits'], 'qubit')}, {gates} in depth {depth}"


def success(summary: Mapping[str, Any]) -> str:
    """The chance of a valid coloring, labelled as the prediction that it is."""
    chance = summary["success_probability"]
    return "unknown until simulated" if chance is None else f"{chance:.6g} predicted, without noise"


def show_coloring(problem: Problem, coloring: Mapping[str, str | None]) -> list[str]:
    """A vertex a line, or a grid if the problem is one."""
    colors = [coloring[vertex] or "?" for vertex in problem.lists]
    if side := problem.grid:
        return ["  " + " ".join(colors[i : i + side]) for i in range(0, len(colors), side)]
    return table(list(zip(problem.lists, colors)), indent="  ")
