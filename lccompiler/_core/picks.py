"""A greedy preparation: each vertex in turn picks at random among the colors that are free.

A color is *free* if it breaks no constraint with the vertices before, and leaves some color to each
vertex that the pick looks ahead to. A vertex without a free color is a *dead end*. For knapsack
problems this is the quantum tree generator of Wilkening et al. (arXiv:2310.06623).

A pick halves the list until one color is left. At each *fork* it takes the half that has a free
color, and tosses a coin if both have. So a list of any length costs a few gates for each color.
"""

from __future__ import annotations

from fractions import Fraction
from functools import cache
from math import log
from typing import NamedTuple

from lccompiler._core.amplitude import from_logarithm
from lccompiler._core.constraints import Constraint


class Pick(NamedTuple):
    """How one vertex chooses its color."""

    vertex: str
    odds: tuple[float, ...]
    """For each fork, the chance of its first half if both have a free color. Never 0 or 1."""
    ahead: tuple[str, ...] = ()
    """Later vertices that it shares a constraint on a pair with, and leaves a color to."""


class Greedy(NamedTuple):
    """The picks of a part in their order, and the constraints that they obey."""

    picks: tuple[Pick, ...]
    constraints: tuple[Constraint, ...]

    def least_chance(self) -> Fraction:
        """No valid coloring is drawn with a smaller probability."""
        least = 0.0
        for pick in self.picks:
            reached = {range(len(pick.odds) + 1): 1.0}
            for fork, odds in zip(forks(len(pick.odds) + 1), pick.odds):
                reached[fork.first] = reached[fork.whole] * odds
                reached[fork.second] = reached[fork.whole] * (1 - odds)
            least += log(min(reached.values()))
        return from_logarithm(least)


class Fork(NamedTuple):
    """The choice between two halves of some positions in a list."""

    first: range
    second: range

    @property
    def whole(self) -> range:
        """Both halves."""
        return range(self.first.start, self.second.stop)


def halves(positions: range) -> Fork:
    """The fork of at least two positions."""
    middle = len(positions) // 2
    return Fork(positions[:middle], positions[middle:])


@cache
def forks(colors: int) -> tuple[Fork, ...]:
    """The forks of a list of that length, each after the one that leads to it."""
    found, todo = [], [range(colors)]
    for positions in todo:
        if len(positions) > 1:
            found.append(halves(positions))
            todo += found[-1]
    return tuple(found)


@cache
def codes(colors: int) -> tuple[int, ...]:
    """The code of each position. Bit i says that it lies in the first half of fork i."""
    found = [0] * colors
    for i, fork in enumerate(forks(colors)):
        for position in fork.first:
            found[position] |= 1 << i
    return tuple(found)
