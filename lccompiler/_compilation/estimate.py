"""The size of a circuit that may be far too large to write."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Unpack

from lccompiler._compilation.compile import Observer, as_problem, run
from lccompiler._compilation.summary import search_figures, size_figures
from lccompiler._core.amplitude import least_iterations
from lccompiler._core.cost import cost, two_qubit_gates
from lccompiler._core.errors import LimitError
from lccompiler._core.pipeline import Pipeline
from lccompiler._core.problem import Problem
from lccompiler._core.program import Program
from lccompiler._core.search import Search
from lccompiler._core.target import Target
from lccompiler._pipelines.methods import build
from lccompiler._pipelines.options import Options, Settings
from lccompiler._pipelines.registry import TargetSpec, all_targets, find_target
from lccompiler.passes import Amplify, Assemble, TrimForNoise
from lccompiler.targets import Generic
from lccompiler.targets._peephole import worth_optimizing

if TYPE_CHECKING:
    import networkx


def estimate(
    problem: Problem | networkx.Graph,
    target: TargetSpec = "generic",
    *,
    on_stage: Observer | None = None,
    **options: Unpack[Options],
) -> dict[str, Any]:
    """The figures that `lcc estimate --json` prints. Nothing is unrolled or has to fit."""
    problem, settings, found = as_problem(problem), Settings(**options), find_target(target)
    *passes, lower = build(settings, found, problem).passes
    split = next(i for i, p in enumerate(passes) if isinstance(p, Amplify) or p.result is Program)
    front = run(problem, found, settings.method, Pipeline(passes[:split]), on_stage)
    figures: dict[str, Any] = {"vertices": len(problem.lists), "edges": len(problem.edges)}
    if front.status == "solved":
        return front.summary | figures

    search, back = front.search, passes[split:]
    open_ended = search.solutions is None and back[0] == Amplify(exact=settings.exact)
    if open_ended:
        back = [Amplify(iterations=1), *(p for p in back[1:] if not isinstance(p, TrimForNoise))]
    for stage in Pipeline(back).stages(search):
        if on_stage:
            on_stage(stage)
        search = stage.ir if isinstance(stage.ir, Search) else search
    program = stage.ir
    assert isinstance(program, Program)

    figures |= search_figures(front._request, search) | _all_to_all(program)
    figures |= {"status": "estimated", "fits": _fitting(search, program, Pipeline(back), found)}
    if open_ended:
        figures |= _ranges(search, program)
    if not isinstance(found, Generic):
        with suppress(LimitError):
            circuit = lower.run(program)
            figures["device_estimate"] = size_figures(len(circuit.qubits), cost(circuit.steps))
    return figures


def _all_to_all(program: Program) -> dict[str, Any]:
    """What `compile` gives on `generic`, which leaves the count of a large program as it is."""
    counts = cost(program.steps)
    figures = size_figures(program.width, counts)
    if worth_optimizing(program.steps):
        circuit = find_target("generic").lower(program)
        figures = size_figures(len(circuit.qubits), cost(circuit.steps))
    return figures | {"toffolis": counts.toffolis}


def _ranges(search: Search, once: Program) -> dict[str, Any]:
    """From a space that is all solutions to one that has a single one."""
    searched = [part for part in search.parts if part.rounds]
    most = [least_iterations(part.valid_share or Fraction(1, part.size)) for part in searched]
    prepare, *loops = (
        sum(2 * two_qubit_gates(block.compute) + two_qubit_gates(block.core) for block in blocks)
        for blocks, _ in once.steps
    )
    return {
        "iterations": None,
        "iterations_range": [0, max(most, default=0)],
        "two_qubit_gates_range": [prepare, prepare + sum(n * r for n, r in zip(loops, most))],
    }


def _fitting(search: Search, program: Program, back: Pipeline, target: Target) -> list[str]:
    """The devices that are wide enough for the narrowest form of the circuit."""
    targets = {f"{t.name}:{t.device.name}": t.device.capacity for t in (*all_targets(), target)}
    widths = {name: qubits for name, qubits in targets.items() if qubits is not None}
    least = program.width
    if any(search.width <= qubits < least for qubits in widths.values()):
        narrow = (
            replace(p, optimize="width") if isinstance(p, Assemble) else p for p in back.passes
        )
        narrowest = Pipeline(narrow).run(search)
        assert isinstance(narrowest, Program)
        least = narrowest.width
    return [name for name, qubits in widths.items() if least <= qubits]
