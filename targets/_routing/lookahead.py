"""Which qubits the rest of a block will have to bring together."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from lccompiler._core.gates import Gate, expand
from lccompiler._core.logic import bits
from lccompiler.targets._routing.chip import Ints

FULL_WEIGHT = 64
"""The weight of a distance that must be covered, at a gate a step."""

_MOST_PAIRS = 24
"""The pairs that the beam looks ahead to. Each state pays for each, and the others weigh little."""

_DECAY = 0.9
"""What a gate weighs against the one before it: the later, the more the qubits have moved."""


def lookaheads(gates: Sequence[Gate], placed: Collection[int], width: int) -> list[Ints]:
    """After each gate, the pairs that matter most, as columns of two qubits and a weight."""
    backwards = [_heaviest(weights) for weights in interactions(gates, placed, width, _DECAY)]
    return backwards[::-1][1:]  # The first is the one before any gate.


def interactions(
    gates: Sequence[Gate], placed: Collection[int], width: int, decay: float
) -> Iterator[NDArray[np.float32]]:
    """From the end back to the start, the weight of each pair in the gates to come.

    An ancilla that has no site yet passes its weights on to the qubits that it will be placed by.
    """
    first_use = {
        q: i for i, g in reversed(list(enumerate(gates))) if g.qubits[1:] for q in operands(g)
    }
    weights = np.zeros((width, width), np.float32)
    yield weights
    for i, g in reversed(list(enumerate(gates))):
        if len(qubits := operands(g)) > 1:
            weights = weights * np.float32(decay)
            new = [q for q in qubits if q not in placed and first_use[q] == i]
            old = [q for q in qubits if q not in new]
            for q in new:
                share = weights[q] / max(len(old), 1)
                weights[old] += share
                weights[:, old] += share[:, None]
                weights[q] = weights[:, q] = 0
            for a, b, weight in _meetings(g, old):
                weights[a, b] += weight
                weights[b, a] += weight
            np.fill_diagonal(weights, 0)
        yield weights


def operands(g: Gate) -> list[int]:
    """The qubits that `g` acts on. An `and` may list more than it reads."""
    if g.name not in ("and", "and_dg"):
        return list(g.qubits)
    return list(dict.fromkeys(q for part in expand([g]) for q in part.qubits))


def _meetings(g: Gate, old: Collection[int]) -> Iterator[tuple[int, int, float]]:
    """The qubits of a parity meet each other, and then the parities meet."""
    groups = [[g.qubits[bit] for bit in bits(parity.mask)] for parity in g.controls]
    groups += [[q] for q in (g.qubits[-1:] if g.controls else g.qubits)]
    groups = [kept for group in groups if (kept := [q for q in group if q in old])]
    for group in groups:
        yield from ((a, b, 2 / len(group)) for a, b in combinations(group, 2))
    for one, other in combinations(groups, 2):
        weight = 2 / (len(groups) * len(one) * len(other))
        yield from ((a, b, weight) for a in one for b in other)


def _heaviest(weights: NDArray[np.float32]) -> Ints:
    rounded = np.triu(weights * FULL_WEIGHT).astype(int)
    a, b = np.nonzero(rounded)
    order = np.argsort(-rounded[a, b], kind="stable")[:_MOST_PAIRS]
    return np.stack([a, b, rounded[a, b]])[:, order]
