"""A local search for the codes that make each vertex's edges cheap."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import permutations

from lccompiler._core.codes import Coding
from lccompiler._core.constraints import DIFFERENT, Apart, pair_relations, relations_around
from lccompiler._core.problem import Problem
from lccompiler.passes._encode.numbering import first_codings
from lccompiler.passes._synthesis.effort import effort
from lccompiler.passes._synthesis.states import prepare_register
from lccompiler.passes._tables.pairs import pair_cost

_WIDEST = 4
"""Wider registers have too many ways to swap two codes."""
_SWEEPS = 4
"""Passes over the vertices. Later ones seldom change anything."""
_BUDGET = 1_500_000
"""Rows of tables that the search may look at."""
_IRREGULAR = 8
"""A row of a table that is no plain edge takes about this many times as long."""


def tuned_codings(problem: Problem) -> dict[str, Coding]:
    """Codes of the least width for each vertex."""
    pairs = pair_relations(problem.constraints)
    codings, around = first_codings(problem, pairs), relations_around(pairs)
    budget = effort(_BUDGET, len(pairs))
    for _ in range(_SWEEPS):
        before = dict(codings)
        for vertex, coding in before.items():
            partners = [(codings[other], relation) for other, relation in around[vertex].items()]
            # Equal codes on both ends of an edge already give the comparator, which nothing beats.
            if coding.width > _WIDEST or all(each == (coding, DIFFERENT) for each in partners):
                continue
            others = [other for other, _ in partners]
            options = list(dict.fromkeys(_alternatives(coding, others)))
            rows = sum(len(o.codes) * (1 if r == DIFFERENT else _IRREGULAR) for o, r in partners)
            budget -= len(options) * len(coding.codes) * rows
            if budget < 0:
                return codings
            codings[vertex] = min(options, key=lambda option: _cost(option, partners))
        if codings == before:
            break
    return codings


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


def _cost(coding: Coding, partners: list[tuple[Coding, Apart]]) -> int:
    preparation = _preparation_cost(frozenset(coding.codes), coding.width)
    return preparation + sum(pair_cost(coding, *partner) for partner in partners)


@lru_cache(maxsize=2**12)
def _preparation_cost(codes: frozenset[int], width: int) -> int:
    rows = tuple((code, 1) for code in sorted(codes))
    return prepare_register(rows, (), width, reflected=False).costs()[0]
