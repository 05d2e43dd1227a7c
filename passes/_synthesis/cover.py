"""A greedy cover of a table's true rows by disjoint products, whose XOR is therefore their OR."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from lccompiler._core.logic import Esop, Parity, Table, bits
from lccompiler.passes._synthesis.products import CONTROL_COST
from lccompiler.passes._synthesis.rows import RowSet, odd_rows

Factors = dict[Parity, RowSet]
"""Parities, and the rows on which each holds."""

_GROWTH_ATTEMPTS = 12
"""The rows that a product tries to take in one by one. Each attempt looks at every parity."""


def disjoint_cover(table: Table, masks: Sequence[int]) -> Esop:
    """Products of parities with these masks, each grown from one row as far as it goes.

    Where two registers hold equal codes, this finds the comparator of linear cost.
    """
    rows = [*sorted(table.true), *sorted(table.false)]
    odd_by_mask = _odd_rows_by_mask(masks, rows, table.width)
    all_rows, uncovered = (1 << len(rows)) - 1, (1 << len(table.true)) - 1
    products = []
    while uncovered:
        seed = next(bits(uncovered))
        on_seed: Factors = {}
        for mask, odd in odd_by_mask.items():
            value = odd >> seed & 1
            on_seed[Parity(mask, value)] = odd if value else all_rows ^ odd
        off_limits = all_rows ^ uncovered
        grown = _grow(on_seed, uncovered, seed, off_limits)
        product = _few_factors(grown, off_limits)
        products.append(tuple(product))
        uncovered ^= _passing(uncovered, product)
    return Esop(tuple(products))


def _odd_rows_by_mask(masks: Sequence[int], rows: Sequence[int], width: int) -> dict[int, RowSet]:
    """`odd_rows` of each mask, from one pass over the rows for each bit."""
    by_bit = [odd_rows(1 << bit, rows) for bit in range(width)]
    by_mask = dict.fromkeys(masks, 0)
    for mask in masks:
        for bit in bits(mask):
            by_mask[mask] ^= by_bit[bit]
    return by_mask


def _grow(factors: Factors, uncovered: RowSet, seed: int, off_limits: RowSet) -> Factors:
    """Drop factors to take in more rows, all at once or else one by one, but none off limits."""
    next_rows = islice(bits(uncovered ^ (1 << seed)), _GROWTH_ATTEMPTS)
    for wanted in [uncovered, *(1 << row for row in next_rows)]:
        fewer = {parity: rows for parity, rows in factors.items() if rows & wanted == wanted}
        if not _passing(off_limits, fewer):
            factors = fewer
    return factors


def _few_factors(factors: Factors, off_limits: RowSet) -> Factors:
    """A few light factors that still rule out every row off limits, by greedy set cover."""
    chosen: Factors = {}
    while remaining := _passing(off_limits, chosen):
        # A factor costs one control, and one CX for each bit past its first.
        ruled_out_per_gate = {
            parity: (remaining & ~rows).bit_count() / (CONTROL_COST + parity.mask.bit_count() - 1)
            for parity, rows in factors.items()
        }
        best = max(ruled_out_per_gate, key=ruled_out_per_gate.__getitem__)
        chosen[best] = factors[best]
    # Later choices may have made an earlier one needless.
    for parity in list(chosen):
        others = {other: rows for other, rows in chosen.items() if other != parity}
        if not _passing(off_limits, others):
            chosen = others
    return chosen


def _passing(rows: RowSet, factors: Factors) -> RowSet:
    """Those of `rows` on which all factors hold."""
    for holding in factors.values():
        rows &= holding
    return rows
