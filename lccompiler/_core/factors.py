"""A uniform preparation, as a table for each vertex."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from math import fsum, isclose, log
from typing import NamedTuple

from lccompiler._core.errors import require

Weights = tuple[tuple[tuple[int, ...], int], ...]
"""Rows of (the parents' codes and then the vertex's own, weight)."""


class Factor(NamedTuple):
    """How one vertex is prepared: given its parents, a code is as likely as its weight."""

    vertex: str
    parents: tuple[str, ...]
    weights: Weights


_Logs = dict[tuple[int, ...], float]
"""The logarithm of a probability, for each row of codes."""

_UNEVEN = "the weights do not give each of `size` states the same probability"


def verify_factors(factors: Sequence[Factor], size: int) -> None:
    """Raise `VerificationError` unless the factors give `size` states, all equally likely.

    From the last vertex back: the chance of a vertex's code and of all that depends on it must be
    the same for each of its codes. That chance is then handed to its last parent.
    """
    rank = {factor.vertex: i for i, factor in enumerate(factors)}
    for i, (vertex, parents, _) in enumerate(factors):
        require(all(rank.get(p, i) < i for p in parents), f"{vertex!r} is prepared before a parent")
    inbox: dict[str, list[tuple[tuple[str, ...], _Logs]]] = defaultdict(list)
    roots = []
    for vertex, parents, weights in reversed(factors):
        scope, logs = (*parents, vertex), _conditional(weights)
        for others, later in inbox.pop(vertex, ()):
            if not set(others).issubset(scope):
                return  # No built-in pass makes such factors, and only `verify` can judge them.
            at = [scope.index(other) for other in others]
            keys = {row: tuple([row[i] for i in at]) for row in logs}
            require(all(key in later for key in keys.values()), "a factor lacks a row")
            logs = {row: value + later[keys[row]] for row, value in logs.items()}
        given = {row[:-1]: value for row, value in logs.items()}
        require(given and all(_same(given[row[:-1]], x) for row, x in logs.items()), _UNEVEN)
        if parents:
            inbox[max(parents, key=rank.__getitem__)].append((parents, given))
        else:
            roots.append(given[()])
    require(size > 0 and _same(fsum(roots), -log(size)), _UNEVEN)


@lru_cache(maxsize=2**10)
def _conditional(weights: Weights) -> _Logs:
    totals: Counter[tuple[int, ...]] = Counter()
    for row, weight in weights:
        require(weight >= 0, "a weight is negative")
        totals[row[:-1]] += weight
    return {row: log(weight) - log(totals[row[:-1]]) for row, weight in weights if weight}


def _same(a: float, b: float) -> bool:
    return isclose(a, b, rel_tol=1e-11, abs_tol=1e-9)
