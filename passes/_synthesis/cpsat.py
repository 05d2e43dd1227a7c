"""The two problems that go to CP-SAT: the cheapest XOR of products, and the cheapest cover."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from functools import lru_cache
from operator import itemgetter

from lccompiler._core.logic import Esop, Product, Table
from lccompiler.passes._synthesis.esop import (
    CANDIDATE_WIDTH,
    COMPLETE_WIDTH,
    DEFAULT,
    Style,
    candidates,
    construct,
)
from lccompiler.passes._synthesis.linear import Span
from lccompiler.passes._synthesis.neighborhood import improve
from lccompiler.passes._synthesis.products import esop_cost
from lccompiler.passes._synthesis.solver import FOR_XORS, SubsetModel

_EXACT_EFFORT = 0.1
_COVER_EFFORT = 0.5
"""CP-SAT's deterministic time for one table, and for a cover, of which a part has only one."""
_SPLITS_TRIED = 64
"""A product is dropped if two cheaper ones replace it. One of them is among this many cheapest."""
_WIDEST_SEARCHED = 12
"""The candidates of the neighborhood search grow with the cube of the width."""
_FEWEST_GATES = 36
"""On a table that takes fewer CX gates, the search saves only a handful."""


@lru_cache(maxsize=2**12)
def minimize(table: Table, style: Style = DEFAULT) -> Esop:
    """The cheapest XOR of products that can be found for the table."""
    start = construct(table, style, CANDIDATE_WIDTH)
    if esop_cost(start, style.cost) == 0:
        return Esop(start.products, optimal=True)
    if table.width <= (COMPLETE_WIDTH if style.parities else CANDIDATE_WIDTH):
        return _among_all_products(start, table, style)
    if _worth_searching(start, table):
        return improve(start, table, style)
    return start


def _worth_searching(start: Esop, table: Table) -> bool:
    """Whether the table is irregular enough for the neighborhood search to repay its time."""
    if table.width > _WIDEST_SEARCHED or esop_cost(start) < _FEWEST_GATES:
        return False
    rows = table.true | table.false
    # Where each color clashes with at most one other, the clashes number at most the root of the
    # rows. So few lie scattered, and leave little to merge.
    if min(len(table.true), len(table.false)) ** 2 <= len(rows):
        return False
    # A parity that all true rows share is best tested in place, which leaves a smaller table.
    return _dimension(table.true) == _dimension(rows)


def _dimension(rows: frozenset[int]) -> int:
    """The number of independent parities that vary among the rows."""
    origin = min(rows)
    return len(Span(row ^ origin for row in rows).basis)


def _among_all_products(start: Esop, table: Table, style: Style) -> Esop:
    """One model of every product. If the solver finishes, the result is optimal."""
    bound = esop_cost(start, style.cost)
    options = list(_undominated(candidates(table, style), bound))
    subset = SubsetModel(len(options))
    for row in sorted(table.true | table.false):
        holding = [i for i, (rows, _, _) in enumerate(options) if rows >> row & 1]
        subset.require_parity(holding, odd=row in table.true)
    subset.minimize([cost for _, cost, _ in options], below=bound)
    chosen, proven = subset.solve(_EXACT_EFFORT, **FOR_XORS)
    if chosen is None:
        return Esop(start.products, proven)
    products = [product for _, _, product in options]
    return Esop(tuple(products[i] for i in chosen), proven)


def _undominated(
    products: dict[int, tuple[int, Product]], bound: int
) -> Iterator[tuple[int, int, Product]]:
    """The rows, cost and factors of the products below `bound` that no cheaper two replace."""
    costs = {rows: cost for rows, (cost, _) in products.items() if cost < bound}
    cheapest = sorted(costs.items(), key=itemgetter(1))[:_SPLITS_TRIED]
    for rows, cost in costs.items():
        splits = ((first, costs.get(rows ^ other, bound)) for other, first in cheapest)
        if not any(a + b <= cost and max(a, b) < cost for a, b in splits):
            yield rows, cost, products[rows][1]


def cheapest_cover(sets: Sequence[tuple[Collection[Hashable], int]]) -> list[int] | None:
    """The indices of the (members, cost) pairs that cover all members at the least cost."""
    subset = SubsetModel(len(sets))
    holders = defaultdict(list)
    for used, (members, _) in zip(subset.used, sets):
        for member in members:
            holders[member].append(used)
    for choices in holders.values():
        subset.model.add_bool_or(choices)
    subset.minimize([cost for _, cost in sets])
    return subset.solve(_COVER_EFFORT).chosen
