"""XORs left in place on the data, where they make the checks that follow cheaper.

Whatever the first half of a block does to the data, its mirror undoes.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from lccompiler._core.gates import Gate, gate
from lccompiler._core.logic import Esop, Parity, Product, bits
from lccompiler._core.search import Check
from lccompiler.passes._synthesis.checks import check_cost

_MOST_USES = 6
"""Overwriting a qubit that more checks still read is not tried."""


class Flag(NamedTuple):
    """Gates that come first, and then a function of `qubits` to compute."""

    folds: tuple[Gate, ...]
    qubits: tuple[int, ...]
    esop: Esop


class Wire(NamedTuple):
    """The condition that a qubit has a value."""

    qubit: int
    value: int


class Tests(NamedTuple):
    """Flags to compute in order. Then `gates`, which leave the other conditions on `wires`."""

    flags: list[Flag]
    gates: list[Gate]
    wires: list[Wire]


def arrange(checks: Sequence[Check]) -> Tests | None:
    """The tests that make all checks, or None if no state can pass them."""
    todo = [Check(c.qubits, (), c.flag) for c in checks if c.flag]
    count = len(todo)
    todo += [Check(c.qubits, c.parities) for c in checks if c.parities]
    readers: dict[int, dict[int, None]] = defaultdict(dict)
    for i, check in enumerate(todo):
        for q in check.qubits:
            readers[q][i] = None

    flags = []
    for i in range(count):
        folds = []
        while fold := _best_fold(todo, readers, i):
            source, target = fold
            folds.append(gate("cx", source, target))
            for j in readers[target]:
                todo[j] = _folded(todo[j], source, target)
                readers[source][j] = None
        qubits, _, esop = todo[i]
        assert esop is not None
        flags.append(Flag(tuple(folds), qubits, esop))
        for q in qubits:
            del readers[q][i]
    in_place = _in_place(todo[count:])
    return in_place and Tests(flags, *in_place)


def _best_fold(
    todo: list[Check], readers: dict[int, dict[int, None]], i: int
) -> tuple[int, int] | None:
    qubits, _, esop = todo[i]
    best, most = None, 1
    if all(len(readers[q]) > _MOST_USES for q in qubits):
        return None
    for a, b in _pairs(esop):
        source, target = qubits[a], qubits[b]
        if len(readers[target]) <= _MOST_USES:
            gain = sum(_gain(*_seen_by(todo[j], source, target)) for j in readers[target])
            if gain > most:
                best, most = (source, target), gain
    return best


@lru_cache(maxsize=2**12)
def _pairs(esop: Esop) -> list[tuple[int, int]]:
    masks = sorted({parity.mask for product in esop.products for parity in product})
    return [(a, b) for mask in masks for a in bits(mask) for b in bits(mask) if a != b]


def _seen_by(check: Check, source: int, target: int) -> tuple[Check, int, int]:
    """A fold in the check's own bits, so that equal checks are priced once."""
    qubits = (*check.qubits, source)
    return Check((), check.parities, check.flag), qubits.index(source), qubits.index(target)


@lru_cache(maxsize=2**14)
def _gain(check: Check, source: int, target: int) -> int:
    return check_cost(check) - check_cost(_rewritten(check, source, target))


def _folded(check: Check, source: int, target: int) -> Check:
    """The same check, once `target` holds its XOR with `source`."""
    qubits = check.qubits if source in check.qubits else (*check.qubits, source)
    return _rewritten(*_seen_by(check, source, target))._replace(qubits=qubits)


def _rewritten(check: Check, source: int, target: int) -> Check:
    def rewrite(product: Product) -> Product:
        return tuple(Parity(m ^ (m >> target & 1) << source, value) for m, value in product)

    flag = check.flag and Esop(tuple(map(rewrite, check.flag.products)))
    return Check((), rewrite(check.parities), flag)


def _in_place(checks: list[Check]) -> tuple[list[Gate], list[Wire]] | None:
    """Gather each parity on one of its own qubits, by Gaussian elimination."""
    rows = [
        ({c.qubits[i] for i in bits(mask)}, value) for c in checks for mask, value in c.parities
    ]
    sets, values = [qubits for qubits, _ in rows], [value for _, value in rows]
    readers: dict[int, set[int]] = defaultdict(set)
    for i, qubits in enumerate(sets):
        for q in qubits:
            readers[q].add(i)
    gates, wires = [], []
    for i, qubits in enumerate(sets):
        for q in qubits:
            readers[q].discard(i)
        if not qubits:
            if values[i]:
                return None
            continue
        pivot = min(
            qubits, key=lambda q: (sum(len(sets[j] ^ qubits) - len(sets[j]) for j in readers[q]), q)
        )
        gates += [gate("cx", q, pivot) for q in sorted(qubits - {pivot})]
        wires.append(Wire(pivot, values[i]))
        # Later parities only matter where this one holds, so they can use its known value.
        for j in readers.pop(pivot):
            sets[j] ^= qubits
            values[j] ^= values[i]
            for q in qubits - {pivot}:
                readers[q] ^= {j}
    return gates, wires
