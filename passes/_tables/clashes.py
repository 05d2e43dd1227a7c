"""Which colors of two lists clash, by their positions."""

from __future__ import annotations

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lccompiler._core.constraints import Apart

Colors = tuple[str, ...]


class Clashes(NamedTuple):
    """What the first of two vertices can do to the second."""

    by: dict[int, list[int]]
    """For each position of the second list, the positions of the first that block it."""
    most: int
    """The most positions of the second list that one color blocks."""
    alike: bool
    """Whether each color only blocks itself."""


@lru_cache(maxsize=2**12)
def clashes(relation: Apart, first: Colors, second: Colors) -> Clashes:
    """The clashes of a relation on these lists."""
    ours, theirs = ({color: i for i, color in enumerate(each)} for each in (first, second))
    conflicts = relation.conflicts([first, second])
    by = defaultdict(list)
    for (color,), blocked in conflicts:
        for position in sorted(theirs[each] for each in blocked):
            by[position].append(ours[color])
    most = max((len(blocked) for _, blocked in conflicts), default=0)
    return Clashes(dict(by), most, all(a == b for a, b in conflicts))


@lru_cache(maxsize=2**8)
def clash_matrix(relation: Apart, first: Colors, second: Colors) -> NDArray[np.bool_]:
    """A row for each color of the first list, and a column for each of the second."""
    matrix = np.zeros((len(first), len(second)), bool)
    for position, blockers in clashes(relation, first, second).by.items():
        matrix[blockers, position] = True
    return matrix
