"""Runs of gates fused into one matrix on a few qubits, so that a state is touched seldom."""

from __future__ import annotations

from collections import OrderedDict, defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, reduce
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lccompiler._simulation.operations import Complex, Operation

SWAP = np.eye(4, dtype=complex)[[0, 2, 1, 3]]
ROUNDING = 1e-9
"""A singular value of a gate that is below this is 0."""


class Window(NamedTuple):
    """A unitary. Bit i of an index stands for `qubits[i]`."""

    qubits: tuple[int, ...]
    matrix: Complex


def windows(operations: Iterable[Operation], most: int) -> Iterator[Window]:
    """The operations on at most `most` qubits at a time.

    A window first takes what is ready on and around its own qubits. That finishes the compound
    gates that a router interleaved, each of which holds a qubit in superposition while it lasts.
    A one-qubit gate waits for the next wider gate on its qubit, or else comes last.
    """
    waiting: dict[int, list[bytes]] = defaultdict(list)
    queues: dict[int, deque[int]] = defaultdict(deque)
    todo: OrderedDict[int, tuple[Operation, list[list[bytes]]]] = OrderedDict()
    for position, each in enumerate(operations):
        if len(each.qubits) == 1:
            waiting[each.qubits[0]].append(each.entries)
            continue
        todo[position] = each, [waiting.pop(qubit, []) for qubit in each.qubits]
        for qubit in each.qubits:
            queues[qubit].append(position)

    def next_gate(inside: dict[int, int]) -> int:
        heads = {queues[qubit][0] for qubit in inside if queues[qubit]}
        ready = [i for i in heads if all(queues[q][0] == i for q in todo[i][0].qubits)]
        within = [i for i in ready if all(q in inside for q in todo[i][0].qubits)]
        return min(within or ready or [next(iter(todo))])

    while todo:
        places: dict[int, int] = {}
        gates: list[tuple[tuple[int, ...], bytes]] = []
        while todo and len({*places, *todo[chosen := next_gate(places)][0].qubits}) <= most:
            (_, qubits, entries), runs = todo.pop(chosen)
            for qubit, run in zip(qubits, runs):
                queues[qubit].popleft()
                place = places.setdefault(qubit, len(places))
                gates += [((place,), single) for single in run]
            gates.append((tuple(places[qubit] for qubit in qubits), entries))
        yield Window(tuple(places), _product(len(places), tuple(gates)))
    for qubit, run in waiting.items():
        yield Window((qubit,), _product(1, tuple(((0,), single) for single in run)))


def turn(matrix: Complex, place: int, columns: Complex) -> Complex:
    """`columns`, with a one-qubit matrix applied to bit `place` of the row index."""
    return (matrix @ columns.reshape(-1, 2, columns.shape[1] << place)).reshape(columns.shape)


def factors(matrix: Complex) -> tuple[Complex, Complex] | None:
    """A matrix on two qubits as one on the first and a unitary on the second, if it is that."""
    firsts, weights, seconds = np.linalg.svd(_by_qubit(matrix))
    if weights[1] > ROUNDING:
        return None
    return firsts[:, 0].reshape(2, 2) * weights[0] / 2**0.5, seconds[0].reshape(2, 2) * 2**0.5


@lru_cache(maxsize=2**13)
def swaps(entries: bytes) -> bool:
    """Whether a gate on two qubits is simpler as a gate and then a swap."""
    matrix = np.frombuffer(entries, complex).reshape(4, 4)
    plain, swapped = (
        np.linalg.matrix_rank(_by_qubit(each), tol=ROUNDING) for each in (matrix, SWAP @ matrix)
    )
    return bool(swapped < plain)


def _by_qubit(matrix: Complex) -> Complex:
    """Its rank is 1 for a gate on each qubit, 2 for a controlled gate, and 4 for a swap."""
    return matrix.reshape(2, 2, 2, 2).transpose(1, 3, 0, 2).reshape(4, 4)


@lru_cache(maxsize=512)
def _product(width: int, gates: Sequence[tuple[tuple[int, ...], bytes]]) -> Complex:
    total = np.eye(2**width, dtype=complex)
    for places, run in groupby(gates, key=itemgetter(0)):
        size = 2 ** len(places)
        factors = [np.frombuffer(entries, complex).reshape(size, size) for _, entries in run]
        matrix, order = reduce(np.matmul, reversed(factors)), _gathering(width, places)
        total[order] = (matrix @ total[order].reshape(size, -1)).reshape(total.shape)
    return total


@lru_cache(maxsize=256)
def _gathering(width: int, places: tuple[int, ...]) -> NDArray[np.intp]:
    """The rows, sorted by the value of some of their bits."""
    return np.lexsort([np.arange(2**width) >> place & 1 for place in places])
