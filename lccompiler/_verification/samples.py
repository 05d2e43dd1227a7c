"""The basis states on which an oracle is tried."""

from __future__ import annotations

from contextlib import suppress
from itertools import product
from random import Random

from lccompiler._core.constraints import Constraint
from lccompiler._core.errors import LimitError
from lccompiler._verification.meaning import Meaning, Space

ALL_UP_TO = 20_000

_OF_EACH_KIND = 1000
_MOST_STEPS = 1_500_000
"""Of backtracking, for one kind of sample in all parts."""


def all_states(meaning: Meaning) -> list[int]:
    """Every state that is prepared."""
    return list(map(sum, product(*(s.states(steps=_MOST_STEPS) for s in meaning.spaces))))


def some_states(meaning: Meaning, random: Random) -> list[int]:
    """Valid colorings, ones that break a single rule, and random ones, in each part at once."""
    steps = _MOST_STEPS // len(meaning.spaces)
    pools = [_pool(space, steps, random) for space in meaning.spaces]
    if not all(pools):
        raise LimitError("backtracking found no state of the prepared space")
    rows = range(max(map(len, pools)))
    return list(dict.fromkeys(sum(pool[i % len(pool)] for pool in pools) for i in rows))


def _pool(space: Space, steps: int, random: Random) -> list[int]:
    def draw(valid: bool, broken: list[Constraint | None]) -> list[int]:
        # Short tries with restarts find more than long ones do.
        each = min(50 * len(space.choices) + 50, max(steps // 10, 4 * len(space.choices) + 4))
        found = []
        for rule in broken[: max(steps // each, 1)]:
            with suppress(LimitError, StopIteration):
                found.append(
                    next(space.states(valid=valid, broken=rule, steps=each, random=random))
                )
        return found

    rules = random.sample(space.checked, len(space.checked))
    near = [*rules] * (2 * _OF_EACH_KIND // max(len(rules), 1) + 1)
    plain: list[Constraint | None] = [None] * _OF_EACH_KIND
    return [*draw(True, plain), *draw(True, [*near]), *draw(False, plain)]
