"""A local search for the codes that make each vertex's edges cheap."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import permutations

from lccompiler._core.problem import Problem
from lccompiler._core.search import Coding
from lccompiler.passes._synthesis.effort import effort
from lccompiler.passes._synthesis.states import prepare_register
from lccompiler.passes._tables.shapes import edge_cost

_WIDEST = 4
_SWEEPS = 4
_BUDGET = 1_500_000
"""Rows of tables that the search may look at."""


def tuned_codings(problem: Problem) -> dict[str, Coding]:
    """Codes of the least width for each vertex."""
    rank = {color: i for i, color in enumerate(problem.palette)}
    by_list = {colors: _first_guess(colors, rank) for colors in set(problem.lists.values())}
    codings = {vertex: by_list[colors] for vertex, colors in problem.lists.items()}
    budget = effort(_BUDGET, len(problem.edges))
    for _ in range(_SWEEPS):
        before = dict(codings)
        for vertex, coding in before.items():
            others = [codings[other] for other in problem.neighbors[vertex]]
            # Equal codes on both ends already give the comparator, which nothing beats.
            if coding.width > _WIDEST or all(other == coding for other in others):
                continue
            options = list(dict.fromkeys(_alternatives(coding, others)))
            budget -= len(options) * len(coding.codes) * sum(len(o.codes) for o in others)
            if budget < 0:
                return codings
            codings[vertex] = min(options, key=lambda option: _cost(option, others))
        if codings == before:
            break
    return codings


def _first_guess(colors: tuple[str, ...], rank: dict[str, int]) -> Coding:
    """Numbered in the order of the palette, so that equal lists get equal codes."""
    return Coding.numbered(sorted(colors, key=rank.__getitem__))


def _alternatives(coding: Coding, others: list[Coding]) -> Iterator[Coding]:
    yield coding
    space = range(1 << coding.width)
    if coding.width <= 2:
        yield from (coding._replace(codes=c) for c in permutations(space, len(coding.codes)))
        return
    yield from (_agreeing(coding, other) for other in others)
    for a in coding.codes:
        for b in space:
            swap = {a: b, b: a}
            yield coding._replace(codes=tuple(swap.get(code, code) for code in coding.codes))


def _agreeing(coding: Coding, other: Coding) -> Coding:
    """`coding`, with the shared colors on the other's codes as far as they fit."""
    size = 1 << coding.width
    holders = {code % size: c for c, code in zip(other.colors, other.codes) if c in coding.colors}
    taken = {color: code for code, color in holders.items()}
    spare = (code for code in range(size) if code not in holders)
    return coding._replace(
        codes=tuple(taken[c] if c in taken else next(spare) for c in coding.colors)
    )


def _cost(coding: Coding, others: list[Coding]) -> int:
    preparation = _preparation_cost(frozenset(coding.codes), coding.width)
    return preparation + sum(edge_cost(coding, other) for other in others)


@lru_cache(maxsize=2**12)
def _preparation_cost(codes: frozenset[int], width: int) -> int:
    rows = tuple((code, 1) for code in sorted(codes))
    return prepare_register(rows, (), width, reflected=False).costs()[0]
