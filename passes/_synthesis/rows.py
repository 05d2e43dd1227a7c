"""Sets of a table's rows, each held in one integer, and the parities that select them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations

RowSet = int
"""Bit i stands for row i, or for the row in place i of a given list."""


def row_set(rows: Iterable[int]) -> RowSet:
    """Distinct rows, as one bit each."""
    return sum(1 << row for row in rows)


def odd_rows(mask: int, rows: Sequence[int]) -> RowSet:
    """The places in `rows` where the bits of `mask` XOR to 1."""
    return row_set(i for i, row in enumerate(rows) if (row & mask).bit_count() & 1)


def light_masks(width: int, heaviest: int) -> list[int]:
    """The masks of up to `heaviest` bits, lightest first."""
    subsets = (c for size in range(1, heaviest + 1) for c in combinations(range(width), size))
    return [sum(1 << bit for bit in subset) for subset in subsets]
