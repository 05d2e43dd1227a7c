"""A pair of long lists, checked at a cost that is linear in their bits.

If two ranges of channels are numbered in order, codes x and y clash exactly where y - x lies in
some interval. So the check subtracts, with one AND for each carry (Gidney, arXiv:1709.06648), and
compares the result with two constants. Lists with gaps take a few such *bands*.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from lccompiler._core.checks import Chain
from lccompiler._core.codes import Coding
from lccompiler._core.logic import Esop, Parity, Product

Clashes = dict[int, list[int]]
"""For codes of the first register, the codes of the second that clash with them, in order."""

_TRUE, _FALSE = Parity(0, 0), Parity(0, 1)


class _Band(NamedTuple):
    """The pairs of codes with x in `rows`, and y - x in `differences`."""

    rows: range
    differences: range


def subtractor(a: Coding, b: Coding, clashes: Clashes) -> Chain | None:
    """The check, if the codes count up from 0 and each one clashes with a single run of codes."""
    sizes = len(a.codes), len(b.codes)
    counting = (max(a.codes) + 1, max(b.codes) + 1) == sizes
    if not counting or any(run[-1] - run[0] >= len(run) for run in clashes.values()):
        return None
    width = max(a.width, b.width)
    logic = _Logic(a.width + b.width)
    x = [Parity(1 << i) if i < a.width else _FALSE for i in range(width)]
    y = [Parity(1 << a.width + i) if i < b.width else _FALSE for i in range(width)]
    # Adding the complement of x gives y - x + offset, which is never negative.
    offset = 2**width - 1
    total = logic.add(y, [_not(bit) for bit in x])
    products: list[Product] = [()]
    for rows, differences in _bands(clashes, *sizes):
        tests = [logic.within(total, differences.start + offset, differences.stop + offset)]
        # Rows on which the band misses the second list altogether need no ruling out.
        reached = range(max(1 - differences.stop, 0), min(sizes[1] - differences.start, sizes[0]))
        start = rows.start if rows.start > reached.start else 0
        stop = rows.stop if rows.stop < reached.stop else 2**width
        tests.append(logic.within(x, start, stop))
        products.append(tuple(test for test in tests if test != _TRUE))
    return Chain(tuple(range(a.width + b.width)), (*logic.steps, Esop(tuple(products))))


def _bands(clashes: Clashes, first: int, second: int) -> list[_Band]:
    """The fewest bands, row by row. A band may stick out over the ends of the second list."""
    bands: list[_Band] = []
    last_lows = last_highs = range(0)
    for x, run in sorted(clashes.items()):
        low, high = run[0] - x, run[-1] - x
        lows = range(low if run[0] > 0 else -first, low + 1)
        highs = range(high, high + 1 if run[-1] < second - 1 else second)
        common_lows, common_highs = _common(lows, last_lows), _common(highs, last_highs)
        start = x
        if bands and bands[-1].rows.stop == x and common_lows and common_highs:
            start, lows, highs = bands.pop().rows.start, common_lows, common_highs
        bands.append(_Band(range(start, x + 1), range(lows[-1], highs[0] + 1)))
        last_lows, last_highs = lows, highs
    return bands


def _common(a: range, b: range) -> range:
    return range(max(a.start, b.start), min(a.stop, b.stop))


class _Logic:
    """The steps of a chain. XOR and NOT are free, as they only change a parity."""

    def __init__(self, inputs: int) -> None:
        self._inputs = inputs
        self.steps: dict[Esop, Parity] = {}

    def add(self, first: Sequence[Parity], second: Sequence[Parity]) -> list[Parity]:
        """The bits of the sum, lowest first."""
        total, carry = [], _FALSE
        for a, b in zip(first, second):
            total.append(_xor(_xor(a, b), carry))
            carry = self._and(_xor(a, carry), _xor(b, carry), plus=carry)
        return [*total, carry]

    def within(self, number: Sequence[Parity], start: int, stop: int) -> Parity:
        """Whether start <= number < stop."""
        return _xor(self._below(number, start), self._below(number, stop))

    def _below(self, number: Sequence[Parity], limit: int) -> Parity:
        if not 0 < limit < 2 ** len(number):
            return _TRUE if limit > 0 else _FALSE
        below = _FALSE  # Going by the bits so far. A higher bit that differs overrules them.
        for i, bit in enumerate(number):
            if limit >> i & 1:
                below = _not(self._and(bit, _not(below)))
            else:
                below = self._and(_not(bit), below)
        return below

    def _and(self, a: Parity, b: Parity, plus: Parity = _FALSE) -> Parity:
        """(a AND b) XOR plus."""
        if _FALSE in (a, b):
            return plus
        if _TRUE in (a, b):
            return _xor(b if a == _TRUE else a, plus)
        step = Esop(((a, b),) if plus == _FALSE else ((a, b), (plus,)))
        return self.steps.setdefault(step, Parity(1 << self._inputs + len(self.steps)))


def _not(a: Parity) -> Parity:
    return Parity(a.mask, 1 - a.value)


def _xor(a: Parity, b: Parity) -> Parity:
    return Parity(a.mask ^ b.mask, a.value ^ b.value ^ 1)
