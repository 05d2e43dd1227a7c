"""The constraints among a few vertices, as a table over their bits."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, product
from math import prod
from typing import NamedTuple

from lccompiler._core.codes import Coding
from lccompiler._core.constraints import DIFFERENT, Apart
from lccompiler._core.logic import Table

MOST_ROWS = 1024
"""Larger tables are not written out."""

Guarantee = tuple[tuple[int, ...], frozenset[tuple[int, ...]]]
"""Positions of vertices, and the only codes that preparation gives them together."""


class Shape(NamedTuple):
    """A few vertices without their names, so that equal clusters are synthesized once."""

    codings: tuple[Coding, ...]
    edges: tuple[tuple[int, int], ...] = ((0, 1),)
    guarantees: tuple[Guarantee, ...] = ()
    relations: tuple[Apart, ...] = (DIFFERENT,)
    """What each of `edges` asks."""

    @property
    def size(self) -> int:
        """The most rows that its table can have."""
        return prod(len(coding.codes) for coding in self.codings)

    def assignments(self) -> Iterator[tuple[tuple[int, ...], int, bool]]:
        """The codes that can occur together, their row of bits, and whether the edges hold."""
        shifts = [0, *accumulate(coding.width for coding in self.codings)]
        asked = list(zip(self.edges, self.relations, strict=True))
        for choice in product(*(zip(c.codes, c.colors) for c in self.codings)):
            codes, colors = zip(*choice)
            if all(tuple(codes[i] for i in at) in rows for at, rows in self.guarantees):
                row = sum(code << shift for code, shift in zip(codes, shifts))
                yield codes, row, all(r.holds((colors[i], colors[j])) for (i, j), r in asked)

    def table(self) -> Table:
        """True where the edges hold."""
        rows = {row: valid for _, row, valid in self.assignments()}
        true = frozenset(row for row, valid in rows.items() if valid)
        return Table(sum(coding.width for coding in self.codings), true, frozenset(rows) - true)
