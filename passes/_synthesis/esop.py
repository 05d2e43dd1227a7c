"""Tables to XORs of products (exclusive sums of products, or ESOPs), by quick construction.

Two constructions compete, each on the table and on its negation: a greedy cover, and for narrow
tables a lookup of the best one or two products in a list of them all.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from operator import itemgetter
from typing import NamedTuple

from lccompiler._core.logic import Esop, Parity, Product, Table, bits
from lccompiler.passes._synthesis.cover import disjoint_cover
from lccompiler.passes._synthesis.products import ProductCost, esop_cost, product_cost
from lccompiler.passes._synthesis.rows import RowSet, light_masks, odd_rows, row_set

COMPLETE_WIDTH = 4
"""Up to this many bits, `candidates` has every product of parities."""
CANDIDATE_WIDTH = 6
"""Up to this many bits, `candidates` is still quick. It has every product of single bits."""
_HEAVIEST_PARITY = 2
_MOST_FACTORS = 3
"""Past `COMPLETE_WIDTH`, products of parities are too many to list, and only these are kept."""
_LOPSIDED = 3
_FEW_ROWS = 16
"""Covering a side with `_LOPSIDED` times the other's rows is slow and rarely wins, unless few."""


class Style(NamedTuple):
    """Which products may be used, and what each costs. More controls must not cost less."""

    cost: ProductCost = product_cost
    parities: bool = True


DEFAULT = Style()

Priced = tuple[int, Product]
"""A cost, and the product that has it."""


@lru_cache(maxsize=2**14)
def construct(table: Table, style: Style = DEFAULT, lookup_width: int = COMPLETE_WIDTH) -> Esop:
    """A good XOR of products. Up to `lookup_width` bits, none with two products is better."""

    def cost_then_length(esop: Esop) -> tuple[int, int]:
        return esop_cost(esop, style.cost), sum(1 for product in esop.products if product)

    options = [*_covers(table, style), *_lookups(table, style, lookup_width)]
    return min(options, key=cost_then_length)


def xor(a: Esop, b: Esop) -> Esop:
    """The XOR of two functions. It counts as optimal if both are."""
    products = [p for p in a.products if p not in b.products]
    products += [p for p in b.products if p not in a.products]
    return Esop(tuple(products), a.optimal and b.optimal)


def negate(esop: Esop) -> Esop:
    """The opposite function."""
    return xor(Esop(((),), optimal=True), esop)


def essential(table: Table) -> tuple[Table, Sequence[int]]:
    """The table without bits that the don't-cares make needless, and the bits that it keeps."""
    kept = list(range(table.width))
    true, false = table.true, table.false
    for bit in reversed(range(table.width)):
        decides_a_row = any(row ^ (1 << bit) in false for row in true)
        if not decides_a_row:
            true, false = _without_bit(true, bit), _without_bit(false, bit)
            kept.remove(bit)
    return Table(len(kept), true, false), kept


def widen(esop: Esop, positions: Sequence[int]) -> Esop:
    """The same function, with bit i moved to `positions[i]`."""

    def moved(parity: Parity) -> Parity:
        return Parity(sum(1 << positions[i] for i in bits(parity.mask)), parity.value)

    return Esop(tuple(tuple(map(moved, product)) for product in esop.products), esop.optimal)


def candidates(table: Table, style: Style) -> dict[RowSet, Priced]:
    """For each set of the table's rows that a product can single out, the cheapest and its cost."""
    care = row_set(table.true | table.false)
    # Of products that differ only on don't-cares, the last stays, which is the cheapest.
    return {rows & care: best for rows, best in _all_products(table.width, style) if rows & care}


def _covers(table: Table, style: Style) -> Iterator[Esop]:
    """A cover of the true rows, and the negation of a cover of the false ones."""
    width, true, false = table
    masks = _masks(width, style)
    if len(true) <= max(_LOPSIDED * len(false), _FEW_ROWS):
        yield disjoint_cover(table, masks)
    if len(false) <= max(_LOPSIDED * len(true), _FEW_ROWS):
        yield negate(disjoint_cover(Table(width, false, true), masks))


def _lookups(table: Table, style: Style, lookup_width: int) -> Iterator[Esop]:
    """The cheapest one or two products that give the table, and the same for its negation."""
    kept: Sequence[int] = range(table.width)
    if table.width > COMPLETE_WIDTH:
        table, kept = essential(table)
    if table.width > lookup_width:
        return
    options = candidates(table, style)
    if direct := _one_or_two(options, row_set(table.true)):
        yield widen(direct, kept)
    if opposite := _one_or_two(options, row_set(table.false)):
        yield widen(negate(opposite), kept)


def _one_or_two(options: dict[RowSet, Priced], goal: RowSet) -> Esop | None:
    """The cheapest XOR of one or two options that holds on just the rows of `goal`, if any does."""
    if not goal:
        return None
    found: list[tuple[int, tuple[Product, ...]]] = []
    if goal in options:
        cost, product = options[goal]
        found.append((cost, (product,)))
    for rows, (cost, product) in options.items():
        if rows ^ goal in options:
            other_cost, other = options[rows ^ goal]
            found.append((cost + other_cost, (product, other)))
    if not found:
        return None
    _, cheapest = min(found, key=itemgetter(0))
    return Esop(cheapest)


def _without_bit(rows: frozenset[int], bit: int) -> frozenset[int]:
    """The rows with that bit taken out, and the higher ones moved down."""
    below = (1 << bit) - 1
    return frozenset((row >> 1) & ~below | row & below for row in rows)


def _masks(width: int, style: Style) -> list[int]:
    """The masks that a factor may have."""
    if not style.parities:
        return light_masks(width, 1)
    return light_masks(width, width if width <= COMPLETE_WIDTH else _HEAVIEST_PARITY)


class _Partial(NamedTuple):
    """A product that may get more factors."""

    rows: RowSet
    product: Product
    next_mask: int
    """Factors come in the order of their masks, so that no product is made twice."""


@cache
def _all_products(width: int, style: Style) -> list[tuple[RowSet, Priced]]:
    """The rows, cost and factors of each distinct product, dearest first.

    A breadth-first search adds one factor a level, and goes on only from a product that is the
    cheapest so far for its rows.
    """
    every_row = range(1 << width)
    odd_by_mask = [(mask, odd_rows(mask, every_row)) for mask in _masks(width, style)]
    complete = width <= COMPLETE_WIDTH or not style.parities
    best: dict[RowSet, Priced] = {row_set(every_row): (style.cost(()), ())}
    level = [_Partial(row_set(every_row), (), 0)]
    for _ in range(width if complete else _MOST_FACTORS):
        extended = [longer for each in level for longer in _extensions(each, odd_by_mask)]
        level = []
        for each in extended:
            cost = style.cost(each.product)
            if each.rows not in best or cost < best[each.rows][0]:
                best[each.rows] = cost, each.product
                level.append(each)
    return sorted(best.items(), key=itemgetter(1), reverse=True)


def _extensions(partial: _Partial, odd_by_mask: list[tuple[int, RowSet]]) -> Iterator[_Partial]:
    """The product with each further factor that keeps some of its rows, but not all."""
    rows, product, start = partial
    for i, (mask, odd) in enumerate(odd_by_mask[start:], start):
        if rows & odd and rows & ~odd:
            yield _Partial(rows & odd, (*product, Parity(mask, 1)), i + 1)
            yield _Partial(rows & ~odd, (*product, Parity(mask, 0)), i + 1)
