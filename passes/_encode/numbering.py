"""The order in which each list is numbered, before any tuning."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import pairwise

from lccompiler._core.codes import Coding
from lccompiler._core.constraints import Apart, Edge, number
from lccompiler._core.problem import Problem
from lccompiler.passes._tables.shapes import MOST_ROWS

Colors = tuple[str, ...]


def first_codings(problem: Problem, pairs: Mapping[Edge, Apart]) -> dict[str, Coding]:
    """All lists follow one order of the palette, so that equal lists get equal codes."""
    lists = list(dict.fromkeys(problem.lists.values()))
    order = list(problem.palette)
    if problem.separations:
        order.sort(key=lambda color: number(color) or 0)
    elif len(lists) > 1 and max(map(len, lists)) ** 2 > MOST_ROWS:
        # Pairs of long lists are compared by subtraction, once for each run of shared colors.
        meeting = {(problem.lists[u], problem.lists[v]) for u, v in pairs}
        order = min(order, _by_holders(order, lists), key=lambda each: _breaks(each, meeting))
    rank = {color: i for i, color in enumerate(order)}
    codings = {colors: Coding.numbered(sorted(colors, key=rank.__getitem__)) for colors in lists}
    return {vertex: codings[colors] for vertex, colors in problem.lists.items()}


def _by_holders(palette: list[str], lists: list[Colors]) -> list[str]:
    """Colors that the same lists have lie together, and the most common ones come first."""
    holders = defaultdict(list)
    for i, colors in enumerate(lists):
        for color in colors:
            holders[color].append(i)
    return sorted(palette, key=lambda color: (-len(holders[color]), holders[color]))


def _breaks(order: list[str], meeting: Iterable[tuple[Colors, Colors]]) -> int:
    """How often a run of shared colors starts or ends, over all pairs of lists."""
    rank, total = {color: i for i, color in enumerate(order)}, 0
    for first, second in meeting:
        shared = set(first) & set(second)
        either = sorted({*first, *second}, key=rank.__getitem__)
        total += sum((a in shared) != (b in shared) for a, b in pairwise(either))
    return total
