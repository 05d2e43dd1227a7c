"""The least number of colors, by bisection (after Clerc, hal-02891847)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import count
from typing import TYPE_CHECKING, Unpack

from lccompiler._algorithms.sampler import SamplingOptions, check_chance
from lccompiler._algorithms.solve import solve
from lccompiler._core.errors import InfeasibleError, InputError, LimitError
from lccompiler._core.graph import tight_order
from lccompiler._core.problem import Problem

if TYPE_CHECKING:
    import networkx
    from pytket.backends.backend import Backend


@dataclass(frozen=True, kw_only=True)
class Chromatic:
    """The chromatic number is proven to lie from `lower` to `upper`."""

    lower: int
    upper: int
    coloring: dict[str, str]
    """A coloring with `upper` colors."""
    confidence: float | None
    """That `upper` is the least: 1 if it is proven, and None if the search stopped short."""
    steps: tuple[str, ...]
    """How each bound came about."""


def chromatic(
    problem: Problem | networkx.Graph,
    *,
    backend: Backend | None = None,
    budget: int = 2000,
    confidence: float = 0.99,
    on_try: Callable[[str], None] | None = None,
    **options: Unpack[SamplingOptions],
) -> Chromatic:
    """Bisect between a clique and a greedy coloring. Lists play no part; each step is a `solve`."""
    check_chance("confidence", confidence)
    if not isinstance(problem, Problem):
        from lccompiler._readers.graph import from_networkx

        problem = from_networkx(problem, dict.fromkeys(problem, ("1",)))
    if problem.clauses:
        raise InputError(
            "a formula has no chromatic number", place=problem.name, remedy="Give a graph"
        )
    options["reduce"] = options.get("reduce") or "full"
    coloring = _greedy_coloring(problem)
    lower = least = _greedy_clique(problem)
    upper = len(set(coloring.values()))
    steps = [f"at least {lower}: a clique", f"at most {upper}: a greedy coloring"]
    sure: float | None = 1.0
    while least < upper:
        k = (least + upper - 1) // 2
        palette = tuple(str(color + 1) for color in range(k))
        graph = replace(problem, lists=dict.fromkeys(problem.lists, palette))
        try:
            found = solve(
                graph,
                backend=backend,
                budget=budget,
                confidence=confidence,
                on_try=on_try,
                **options,
            )
        except InfeasibleError as proof:
            lower, least, sure = k + 1, k + 1, 1.0
            steps.append(f"not {k}, proven: {proof.cause}")
        except LimitError as limit:
            least, sure = k + 1, None
            steps.append(f"{k} is open: {limit.cause}")
        else:
            if found.coloring is not None:
                coloring, upper = found.coloring, len(set(found.coloring.values()))
                steps.append(f"at most {upper}: found by {found.level}")
            elif (found.confidence or 0) >= confidence:
                least, sure = k + 1, found.confidence
                steps.append(f"probably not {k}: none found in {found.shots} tries")
            else:
                least, sure = k + 1, None
                steps.append(f"{k} is open: the budget ran out")
    return Chromatic(
        lower=lower,
        upper=upper,
        coloring=coloring,
        confidence=1.0 if lower == upper else sure if least == upper else None,
        steps=tuple(steps),
    )


def _greedy_coloring(problem: Problem) -> dict[str, str]:
    colors: dict[str, str] = {}
    for vertex in tight_order(problem.neighbors, _by_degree(problem)):
        taken = {colors.get(other) for other in problem.neighbors[vertex]}
        colors[vertex] = next(color for color in map(str, count(1)) if color not in taken)
    return {vertex: colors[vertex] for vertex in problem.lists}


def _greedy_clique(problem: Problem) -> int:
    """The largest clique that grows greedily from any one vertex."""
    rank = {vertex: i for i, vertex in enumerate(_by_degree(problem))}
    adjacent = {vertex: set(others) for vertex, others in problem.neighbors.items()}
    largest = 0
    for common in adjacent.values():
        size = 1
        while common:
            size, common = size + 1, common & adjacent[min(common, key=rank.__getitem__)]
        largest = max(largest, size)
    return largest


def _by_degree(problem: Problem) -> list[str]:
    return sorted(problem.lists, key=lambda vertex: -len(problem.neighbors[vertex]))
