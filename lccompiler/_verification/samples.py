"""The basis states on which the blocks of uniform parts are tried."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import product
from random import Random
from typing import NamedTuple

from lccompiler._core.constraints import Constraint
from lccompiler._core.errors import LimitError
from lccompiler._verification.coverage import Coverage
from lccompiler._verification.meaning import Space

ALL_UP_TO = 20_000

_RANDOM_STATES = 256
_MOST_STEPS = 1_500_000
"""Of backtracking, to list a space."""
_STEPS_FOR_A_VERTEX = 50
"""Of backtracking, to find one state. Short tries with restarts find more than long ones do."""


class Samples(NamedTuple):
    """Outcomes, in which the bits of greedy parts are 0."""

    inside: list[int]
    """States of the space."""
    outside: dict[Constraint, int]
    """For a rule that the preparation answers for, a state that only this rule keeps out."""


def all_states(spaces: Sequence[Space]) -> Samples:
    """Every state that is prepared."""
    return Samples(list(map(sum, product(*(s.states(steps=_MOST_STEPS) for s in spaces)))), {})


def some_states(spaces: Sequence[Space], coverage: Coverage, random: Random) -> Samples:
    """Valid colorings, ones that break a single rule, and random ones, in each part at once."""
    pools = [_pool(space, coverage, random) for space in spaces]
    if not all(pools):
        raise LimitError("no state of the prepared space was found")
    rows = range(max(map(len, pools), default=1))
    inside = list(dict.fromkeys(sum(pool[i % len(pool)] for pool in pools) for i in rows))
    outside = {}
    for space in (space for space in spaces if space.prepared):
        for rule, coloring in coverage.witnesses(space, space.prepared, space.prepared).of.items():
            outside[rule] = inside[0] & ~space.mask | space.outcome(coloring)
    return Samples(inside, outside)


def _pool(space: Space, coverage: Coverage, random: Random) -> list[int]:
    pool = []
    if space.plan.rounds:
        found = coverage.witnesses(space, space.rules, space.checked)
        pool = [space.outcome(coloring) for coloring in (*found.valid, *found.of.values())]
        if found.valid:
            pool += space.with_a_spare_code(pool[0])
    steps = _STEPS_FOR_A_VERTEX * (len(space.choices) + 1)
    for _ in range(_RANDOM_STATES):
        with suppress(LimitError, StopIteration):
            pool.append(next(space.states(steps=steps, random=random)))
    return pool
