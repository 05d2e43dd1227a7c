"""Tables to XORs of products, by quick construction."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations, islice
from operator import itemgetter
from typing import NamedTuple

from lccompiler._core.logic import Esop, Parity, Product, Table, bits
from lccompiler.passes._synthesis.products import ProductCost, esop_cost, product_cost

COMPLETE_WIDTH = 4
"""Up to this many bits, `candidates` has every product."""
CANDIDATE_WIDTH = 6
_MERGE_ATTEMPTS = 12


class Style(NamedTuple):
    """Which products may be used, and what each costs. More controls must not cost less."""

    cost: ProductCost = product_cost
    parities: bool = True


DEFAULT = Style()


@lru_cache(maxsize=2**14)
def construct(table: Table, style: Style = DEFAULT, lookup_width: int = COMPLETE_WIDTH) -> Esop:
    """A good XOR of products. Up to `lookup_width` bits, none with two products is better."""
    options = []
    # Covering the larger side row by row is slow and rarely wins, unless the table is tiny.
    if len(table.true) <= max(3 * len(table.false), 16):
        options.append(_cover(table, style))
    if len(table.false) <= max(3 * len(table.true), 16):
        options.append(negate(_cover(Table(table.width, table.false, table.true), style)))
    narrow, kept = essential(table) if table.width > COMPLETE_WIDTH else (table, range(table.width))
    if narrow.width <= lookup_width:
        options += [widen(esop, kept) for esop in _pairs(narrow, style)]
    return min(options, key=lambda esop: (esop_cost(esop, style.cost), _terms(esop)))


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
        low = (1 << bit) - 1
        if any(row ^ 1 << bit in false for row in true):
            continue
        true, false = (frozenset(r >> 1 & ~low | r & low for r in rows) for rows in (true, false))
        kept.remove(bit)
    return Table(len(kept), true, false), kept


def widen(esop: Esop, positions: Sequence[int]) -> Esop:
    """The same function, with bit i moved to `positions[i]`."""
    products = tuple(
        tuple(Parity(sum(1 << positions[i] for i in bits(mask)), value) for mask, value in product)
        for product in esop.products
    )
    return Esop(products, esop.optimal)


def candidates(table: Table, style: Style) -> dict[int, tuple[int, Product]]:
    """For each set of the table's rows that a product can single out, the cheapest and its cost."""
    care = row_set(table.true | table.false)
    return {rows & care: best for rows, best in _products(table.width, style) if rows & care}


def row_set(rows: frozenset[int]) -> int:
    """Rows as one bit each of an integer."""
    return sum(1 << row for row in rows)


def _terms(esop: Esop) -> int:
    return sum(map(bool, esop.products))


def _masks(width: int, style: Style) -> list[int]:
    heaviest = 1 if not style.parities else width if width <= COMPLETE_WIDTH else 2
    return light_masks(width, heaviest)


def light_masks(width: int, heaviest: int) -> list[int]:
    """The masks of up to `heaviest` bits, lightest first."""
    subsets = (c for size in range(1, heaviest + 1) for c in combinations(range(width), size))
    return [sum(1 << bit for bit in subset) for subset in subsets]


@cache
def _products(width: int, style: Style) -> list[tuple[int, tuple[int, Product]]]:
    """The rows, cost and factors of each distinct product, dearest first."""
    everything = range(1 << width)
    columns = [(m, column(m, everything)) for m in _masks(width, style)]
    level: list[tuple[int, Product, int]] = [((1 << len(everything)) - 1, (), 0)]
    best: dict[int, tuple[int, Product]] = {level[0][0]: (style.cost(()), ())}
    for _ in range(width if width <= COMPLETE_WIDTH or not style.parities else 3):
        grown = [
            (kept, (*product, Parity(mask, value)), i + 1)
            for rows, product, start in level
            for i, (mask, odd) in enumerate(columns[start:], start)
            for value, kept in ((1, rows & odd), (0, rows & ~odd))
            if 0 != kept != rows
        ]
        level = []
        for rows, product, start in grown:
            cost = style.cost(product)
            if rows not in best or cost < best[rows][0]:
                best[rows] = cost, product
                level.append((rows, product, start))
    return sorted(best.items(), key=itemgetter(1), reverse=True)


def column(mask: int, rows: Sequence[int]) -> int:
    """The parity of `mask` on each of the rows, one bit each."""
    return sum(((row & mask).bit_count() & 1) << i for i, row in enumerate(rows))


def _pairs(table: Table, style: Style) -> Iterator[Esop]:
    """The cheapest two products that give the table, and the same for its negation."""
    options = candidates(table, style)
    for wanted, constant in (table.true, ()), (table.false, ((),)):
        goal = row_set(wanted)
        found: list[tuple[int, tuple[Product, ...]]] = [
            (cost + other[0], (product, other[1]))
            for rows, (cost, product) in options.items()
            if goal and (other := options.get(rows ^ goal))
        ]
        if goal in options:
            found.append((options[goal][0], (options[goal][1],)))
        if found:
            esop = Esop(min(found, key=lambda f: (f[0], len(f[1])))[1])
            yield negate(esop) if constant else esop


def _cover(table: Table, style: Style) -> Esop:
    """Disjoint products that cover the true rows, each grown as far as it goes.

    Where two registers hold equal codes, this finds the comparator of linear cost.
    """
    rows = [*sorted(table.true), *sorted(table.false)]
    singles = [column(1 << bit, rows) for bit in range(table.width)]
    columns = {}
    for mask in _masks(table.width, style):
        columns[mask] = 0
        for bit in bits(mask):
            columns[mask] ^= singles[bit]
    everything, left = (1 << len(rows)) - 1, (1 << len(table.true)) - 1
    products = []
    while left:
        seed = left & -left
        holding = {
            Parity(mask, int(bool(odd & seed))): odd if odd & seed else everything ^ odd
            for mask, odd in columns.items()
        }
        avoid = everything ^ left
        for more in [left, *(1 << i for i in islice(bits(left ^ seed), _MERGE_ATTEMPTS))]:
            fewer = {parity: kept for parity, kept in holding.items() if kept & more == more}
            if not _meet(avoid, fewer):
                holding = fewer
        product = _fewest(holding, avoid)
        products.append(tuple(product))
        left ^= _meet(left, product)
    return Esop(tuple(products))


def _meet(rows: int, parities: dict[Parity, int]) -> int:
    for kept in parities.values():
        rows &= kept
    return rows


def _fewest(holding: dict[Parity, int], avoid: int) -> dict[Parity, int]:
    """A few light parities that together rule out every row of `avoid`."""
    chosen: dict[Parity, int] = {}
    while rest := _meet(avoid, chosen):
        worth = {
            p: (rest & ~kept).bit_count() / (p.mask.bit_count() + 2) for p, kept in holding.items()
        }
        best = max(worth, key=worth.__getitem__)
        chosen[best] = holding[best]
    for parity in list(chosen):
        others = {p: kept for p, kept in chosen.items() if p != parity}
        if not _meet(avoid, others):
            chosen = others
    return chosen
