"""The summary of a compilation, for people."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from lccompiler._cli.console import table
from lccompiler._cli.forecast import forecast_rows
from lccompiler._compilation.compilation import Compilation
from lccompiler._core.amplitude import GOAL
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
        *search_rows(summary),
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
    rows, open_ended = list(search_rows(figures)), figures["iterations"] is None
    if open_ended:
        rows.append(("One iteration", counts))
        rows.append(("Whole search", _span(figures["two_qubit_gates_range"]) + " two-qubit gates"))
    else:
        rows += [("Circuit", counts), ("Success", success(figures))]
    each = " for one iteration" if open_ended else ""
    if "device_estimate" in figures:
        rows.append(
            (f"On {figures['device']}", f"{size(figures['device_estimate'])}{each} (estimate)")
        )
    narrowest, fits = figures["narrowest"], ", ".join(figures["fits"]) or "no known device"
    if narrowest and narrowest["qubits"] < figures["qubits"]:
        rows.append(("Narrowest", f"{size(narrowest)}{each}, with --optimize width"))
        fits = f"for {plural(narrowest['qubits'], 'qubit')}: {fits}"
    rows.append(("Wide enough", fits))
    if "fault_tolerant" in figures:
        rows += _fault_tolerant(figures["fault_tolerant"], each)
    yield from table(rows)


def _fault_tolerant(figures: Mapping[str, Any], each: str) -> Iterator[tuple[str, str]]:
    machine = figures["machine"]
    gates = f"{plural(figures['toffolis'], 'Toffoli')}, {plural(figures['rotations'], 'rotation')}"
    yield "Logical", f"{plural(figures['logical_qubits'], 'qubit')}, {gates}{each}"
    if figures["physical_qubits"] is None:
        yield "Physical", "unknown: the estimator finds no code that lasts this long"
    else:
        qubits = plural(figures["physical_qubits"], "qubit")
        yield "Physical", f"{qubits} for {figures['seconds']:.3g} s{each}, estimated"
    times = (f"{machine[key] * 1e9:g} ns" for key in ("gate_seconds", "measurement_seconds"))
    yield (
        "Assumed",
        f"a {machine['code']} on qubits with an error rate of {machine['error_rate']:g},",
    )
    yield (
        "",
        "gates of {}, measurements of {}, and 1 run in {:g} failing".format(
            *times, 1 / machine["failure_budget"]
        ),
    )
    if draws := figures["classical_draws"]:
        yield "Classically", f"the same sampler reaches 90% in {plural(draws, 'draw')}"


def _span(ends: list[int]) -> str:
    return " to ".join(map(show, ends))


def _solved(problem: Problem, coloring: Mapping[str, str]) -> list[str]:
    return ["Solved without a circuit: no choice was left.", *show_coloring(problem, coloring)]


def headline(problem: Problem) -> str:
    """The problem as it was read."""
    is_formula = problem.clauses and not problem.edges
    names = ("variable", "variables") if is_formula else ("vertex", "vertices")
    kinds = {
        "edge": problem.edges,
        "separation": problem.separations,
        "forbidden pair": problem.forbidden,
        "clause": problem.clauses,
    }
    sizes = [plural(len(found), kind) for kind, found in kinds.items() if found] or ["0 edges"]
    read_as = f" (read as {problem.input_format})" if problem.input_format else ""
    return f"{problem.name}: {plural(len(problem.lists), *names)}, {', '.join(sizes)}{read_as}"


def story(summary: Mapping[str, Any]) -> list[str]:
    """How each stage shrank the search."""
    given = summary["spaces"]["product"]
    rules = " and ".join(kind for kind in ("edges", "clauses") if given[kind]) or "edges"
    rows: list[tuple[str, ...]] = [
        ("Space", "states", "vertices", f"{rules} to check", "iterations to 90%")
    ]
    for key, label in _STAGES.items():
        stage = summary["spaces"][key]
        counts = stage["size"], stage["vertices"], stage["edges"] + stage["clauses"]
        states, *rest = ("?" if n is None else show(n) for n in (*counts, stage["iterations"]))
        if key == "prepared" and summary["space"] == "greedy":
            label, states = "as prepared, greedily", "uneven"
            rest[1] = "dead ends"
        rows.append((f"  {label}", states, *rest))
    return table(rows, right=range(1, 5))


def search_rows(summary: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """The numbers that set the iterations, where they come from, and the iterations."""
    yield "Solutions", _solutions(summary)
    yield "Valid share", _share(summary)
    count, chance = summary["iterations"], summary["success_probability"] or 0
    if count is None:
        yield "Iterations", f"{_span(summary['iterations_range'])}, by the valid share"
    elif count == 0 and chance >= GOAL:
        enough = "only" if chance == 1 else "enough"
        yield "Iterations", f"none, as preparation alone yields {enough} valid colorings"
        yield "", "So this circuit searches nothing: the compiler's classical steps did the work."
        if summary["space"] != "product":
            yield "", "For a Grover search, use --space product."
    else:
        several = f" at most, in {summary['searches']} independent searches"
        yield "Iterations", show(count) + (several if summary["searches"] > 1 else "")


def _solutions(summary: Mapping[str, Any]) -> str:
    if summary["solutions"] is None:
        return "unknown"
    given = summary["solutions_source"] == "given"
    return f"{show(summary['solutions'])}, {'as given' if given else 'counted classically'}"


def _share(summary: Mapping[str, Any]) -> str:
    share, interval = summary["valid_share"], summary["valid_share_interval"]
    if share is None and interval:
        return f"no draw was valid; estimated to be below {_chance(interval[1])}"
    if share is None:
        open_ended = summary["iterations"] is None and summary["space"] != "greedy"
        return "unknown: --space greedy may find it" if open_ended else "unknown"
    if not share:
        return "below 1e-300"
    if interval:
        low, high = (f"{end:.3g}" for end in interval)
        return f"{_chance(share)} by preparation alone, estimated ({low} to {high} at 95%)"
    return f"{_chance(share)} by preparation alone"


def _chance(value: float) -> str:
    """A float cannot hold the share of a very large space."""
    return f"{max(value, 1e-300):.3g}"


def size(summary: Mapping[str, Any]) -> str:
    """Width, gates and depth."""
    gates = plural(summary["two_qubit_gates"], "two-qubit gate")
    depth = show(summary["two_qubit_depth"])
    return f"{plural(summary['qubits'], 'qubit')}, {gates} in depth {depth}"


def success(summary: Mapping[str, Any]) -> str:
    """The chance of a valid coloring, labelled as the prediction that it is."""
    chance = summary["success_probability"]
    if chance is None:
        return "unknown until simulated"
    if summary.get("valid_share_source") == "estimated":
        return f"{chance:.2g} from the estimated share, without noise"
    return f"{chance:.6g} predicted, without noise"


def show_coloring(problem: Problem, coloring: Mapping[str, str | None]) -> list[str]:
    """A vertex a line, or a grid if the problem is one."""
    colors = [coloring[vertex] or "?" for vertex in problem.lists]
    if side := problem.grid:
        return ["  " + " ".join(colors[i : i + side]) for i in range(0, len(colors), side)]
    return table(list(zip(problem.lists, colors)), indent="  ")
