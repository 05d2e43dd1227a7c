"""Search when the number of solutions is unknown (Boyer et al., quant-ph/9605034)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, isqrt
from typing import TYPE_CHECKING, Unpack

from lccompiler._algorithms.sampler import Sampler, SamplingOptions, check_chance
from lccompiler._compilation.compile import as_problem
from lccompiler._core.problem import Problem

if TYPE_CHECKING:
    import networkx
    from pytket.backends.backend import Backend

_GROWTH = 6 / 5
_MISS = 3 / 4
"""The most that a try misses, once its iterations are drawn from up to the root of the space."""


@dataclass(frozen=True, kw_only=True)
class Solution:
    """The end of a search. A proof that there is no coloring is an `InfeasibleError` instead."""

    coloring: dict[str, str] | None
    """Checked against the problem. None if none was found."""
    confidence: float | None
    """If none was found: the least chance, without noise, of finding one if it existed."""
    shots: int
    oracle_calls: int
    level: str
    """What ran the circuits."""


def solve(
    problem: Problem | networkx.Graph,
    *,
    backend: Backend | None = None,
    budget: int = 2000,
    confidence: float = 0.99,
    on_try: Callable[[str], None] | None = None,
    **options: Unpack[SamplingOptions],
) -> Solution:
    """Find a coloring, on a simulator or on any pytket `backend`, without counting solutions.

    It gives up at `confidence` that there is none, or before passing `budget` oracle calls.
    """
    check_chance("confidence", confidence)
    sampler = Sampler(as_problem(problem), backend, options)
    coloring, missed, reach = sampler.planned.coloring, 1.0, 1.0
    root = 1 if coloring is not None else isqrt(sampler.planned.search.size - 1) + 1
    while coloring is None and 1 - missed < confidence:
        iterations = sampler.random.randrange(min(ceil(reach), root))
        if sampler.oracle_calls + iterations > budget:
            break
        if on_try:
            on_try(f"try {sampler.shots + 1}, with {iterations} iterations")
        (outcome,) = sampler.sample(iterations, shots=1).colorings
        if outcome.valid:
            coloring = {v: color for v, color in outcome.coloring.items() if color is not None}
        missed *= _MISS if reach >= root else 1
        reach *= _GROWTH
    return Solution(
        coloring=coloring,
        confidence=1 - missed if coloring is None else None,
        shots=sampler.shots,
        oracle_calls=sampler.oracle_calls,
        level="; ".join(sampler.levels) or "reduction alone",
    )
