"""The AND tree under a block's phase, taken apart so that it can be rebuilt along the chip."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from lccompiler._core.gates import Gate, gate
from lccompiler._core.logic import Parity
from lccompiler._core.program import Block
from lccompiler.targets._routing.chip import Chip

DIAGONAL = frozenset({"p", "cz", "rzz", "mcp"})

_DISTORTION = 75, 125
"""In percent: enough to reorder near ties, and too little to join leaves that lie far apart."""


class Conjunction(NamedTuple):
    """After `compute`, the phase `angle` where each qubit of `leaves` has its value."""

    compute: tuple[Gate, ...]
    leaves: Mapping[int, int]
    angle: float


def dismantle(block: Block, data: int) -> Conjunction | None:
    """`block` with as much of its tree removed as can be, if its core is one phase."""
    if [g.name for g in block.core] != ["mcp"]:
        return None
    leaves = dict.fromkeys(block.core[0].qubits, 1)
    first_use = {q: i for i, g in reversed(list(enumerate(block.compute))) for q in g.qubits}
    kept: list[Gate] = []
    read: set[int] = set()
    changed: set[int] = set()
    for i, g in reversed(list(enumerate(block.compute))):
        target = g.qubits[-1]
        is_last_on_leaf = target in leaves and target not in read
        if is_last_on_leaf and g.name == "x":
            leaves[target] ^= 1
            continue
        is_node = is_last_on_leaf and leaves[target] and target >= data and first_use[target] == i
        inputs = _literals(g) if is_node else {}
        agree = all(leaves.get(q, value) == value for q, value in inputs.items())
        # The node's inputs become leaves in its place, if they still hold what it read.
        if inputs and agree and changed.isdisjoint(inputs):
            del leaves[target]
            leaves |= inputs
            continue
        kept.append(g)
        read.update(g.qubits)
        if g.name not in DIAGONAL:
            changed.add(target)
    return Conjunction(tuple(reversed(kept)), leaves, block.core[0].angles[0])


def _literals(g: Gate) -> dict[int, int]:
    """The value of each input of an `and` of distinct single qubits. Otherwise nothing."""
    singles = [(mask, value) for mask, value in g.controls if mask.bit_count() == 1]
    values = {g.qubits[mask.bit_length() - 1]: value for mask, value in singles}
    return values if g.name == "and" and len(values) == len(g.controls) else {}


def merges(sites: Sequence[int], chip: Chip, shape: int = 0) -> list[tuple[int, int]]:
    """Pairs of indices into `sites`: again and again, the outermost joins its nearest.

    Each `shape` but 0 distorts the distances in its own way, and so may give another tree.
    """
    apart = chip.distance[sites][:, sites]
    if shape:
        factors = np.random.default_rng(shape).integers(*_DISTORTION, size=apart.shape)
        apart = apart * (factors + factors.T)
    left, order = list(range(len(sites))), []
    while len(left) > 1:
        outer = left.pop(apart[left][:, left].sum(axis=1).argmax())
        order.append((outer, left[apart[outer, left].argmin()]))
    return order


def rebuild(conjunction: Conjunction, order: Sequence[tuple[int, int]], fresh: int) -> Block:
    """The tree that merges the leaves in `order`, and the phase. Its nodes start at `fresh`."""
    wires = list(conjunction.leaves.items())
    gates = []
    for node, (outer, inner) in enumerate(order[:-1], fresh):
        (a, a_value), (b, b_value) = wires[outer], wires[inner]
        gates.append(Gate("and", (a, b, node), (), (Parity(1, a_value), Parity(2, b_value))))
        wires[inner] = node, 1
    top = dict(wires[i] for i in order[-1]) if order else dict(wires)
    gates += [gate("x", q) for q, value in top.items() if not value]
    return Block("tree", (gate("mcp", *top, angle=conjunction.angle),), tuple(gates))
