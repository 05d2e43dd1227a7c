"""The state of one register given others (its *parents*), and the way to recognize it again.

Grover's reflection has to tell the prepared state from all others. The plain way is to undo the
preparation, and to test every qubit for 0. But each tested qubit is one more control of a large
AND, and on the codes that can occur, a few of them tell as much. Those are the *witnesses*.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import combinations
from math import atan2, pi, sqrt
from typing import NamedTuple

from lccompiler._core.cost import two_qubit_gates
from lccompiler._core.gates import NARROW, Gate, gate, inverse
from lccompiler._core.logic import Table
from lccompiler.passes._synthesis.esop import construct
from lccompiler.passes._synthesis.products import CONTROL_COST, toggle
from lccompiler.passes._synthesis.uniform import interval, w_state
from lccompiler.passes._synthesis.walk import Angles, rotate

Rows = tuple[tuple[int, int], ...]
"""Pairs of row and weight. The parents' bits are the low ones, and the register's come after."""

_ZERO, _ONE = 0.0, pi / 2
"""The angles of a qubit that is certain to be 0, and to be 1."""
_FEW_ROWS = 64
"""Each variant costs a beam search for each qubit. With more rows, only the likeliest are tried."""
_FEW_WITNESSES = 3
"""With more, there are too many groups of them to try merging."""
_NARROW_REGISTER = 2
"""Up to this many qubits, the general way is as cheap as a closed form."""
_SHORT_INTERVAL = 16
"""Up to this many codes, the general way is quick enough to try beside the closed form."""


class Preparation(NamedTuple):
    """Gates on the parents' qubits, and then the register's."""

    prepare: tuple[Gate, ...]
    recognize: tuple[Gate, ...]
    """Sends the prepared state to 0 on all `witnesses`, and the rest of its support elsewhere."""
    witnesses: tuple[int, ...]
    """The qubits that a reflection has to test."""

    def costs(self) -> tuple[int, int]:
        """The two-qubit gates of preparation, and those that a reflection spends each way."""
        recognition = two_qubit_gates(self.recognize) + CONTROL_COST * len(self.witnesses)
        return two_qubit_gates(self.prepare), recognition


@lru_cache(maxsize=2**12)
def prepare_register(
    rows: Rows, parent_widths: tuple[int, ...], width: int, *, reflected: bool
) -> Preparation:
    """The cheapest preparation that is found, counting reflections too if it is `reflected`."""

    def total(option: Preparation) -> int:
        prepare, recognize = option.costs()
        return prepare + 2 * recognize if reflected else prepare

    return min(_options(rows, parent_widths, width, reflected), key=total)


def _options(
    rows: Rows, parent_widths: tuple[int, ...], width: int, reflected: bool
) -> Iterator[Preparation]:
    """A closed form if the state has one, and the variants of the general way."""
    start = sum(parent_widths)
    own = range(start, start + width)
    uniform = len({weight for _, weight in rows}) == 1
    if uniform and start == 0 and width > _NARROW_REGISTER:
        codes = sorted(row for row, _ in rows)
        if codes == [1 << qubit for qubit in own]:
            yield _recognized_by_undoing(w_state(width), own)
            return
        if codes == list(range(len(codes))):
            yield _recognized_by_undoing(interval(len(codes)), own)
            if len(codes) > _SHORT_INTERVAL:
                return

    # A register may be simpler to make as its XOR with a parent of the same width.
    parent_starts = [sum(parent_widths[:i]) for i, w in enumerate(parent_widths) if w == width]
    orders = [own[::-1], own] if width > 1 else [own]
    if len(rows) > _FEW_ROWS:
        parent_starts, orders = parent_starts[-1:], orders[:1]
    for order in orders:
        yield _qubit_by_qubit(rows, start, order, reflected)
    for parent_start in parent_starts:
        differences = _xor_with_parent(rows, parent_start, own)
        add_parent = [gate("cx", parent_start + i, qubit) for i, qubit in enumerate(own)]
        for order in orders:
            prepare, recognize, witnesses = _qubit_by_qubit(differences, start, order, reflected)
            yield Preparation((*prepare, *add_parent), (*add_parent, *recognize), witnesses)


def _recognized_by_undoing(gates: Sequence[Gate], qubits: Sequence[int]) -> Preparation:
    return Preparation(tuple(gates), inverse(gates), tuple(qubits))


def _xor_with_parent(rows: Rows, parent_start: int, own: range) -> Rows:
    def parent_code(row: int) -> int:
        return (row >> parent_start) % (1 << len(own))

    return tuple((row ^ (parent_code(row) << own.start), weight) for row, weight in rows)


def _qubit_by_qubit(rows: Rows, start: int, order: Sequence[int], reflected: bool) -> Preparation:
    """Rotate each qubit given those before it. To recognize the state, undo that, last first.

    A qubit that the earlier ones determine returns to 0 whatever the state, and is no witness.
    """
    parents = (1 << start) - 1
    earlier = parents | sum(1 << qubit for qubit in order)
    prepare: tuple[Gate, ...] = ()
    recognize: tuple[Gate, ...] = ()
    witnesses: dict[int, set[int]] = {}  # For each, the rows of earlier qubits where it can be 1.
    for qubit in reversed(order):
        earlier ^= 1 << qubit
        angles = _conditional_angles(rows, earlier, qubit)
        gates = _set_qubit(angles, qubit)
        undecided = {row for row, angle in angles if _ZERO < angle < _ONE}

        best = _Merge(gates, ())
        if reflected and undecided and len(rows) <= _FEW_ROWS and len(witnesses) <= _FEW_WITNESSES:
            best = min([best, *_merges(witnesses, angles, earlier, qubit)], key=_Merge.cost)
        for witness in best.replaced:
            undecided |= witnesses.pop(witness)
        if undecided:
            witnesses[qubit] = undecided
        prepare = gates + prepare
        recognize += inverse(best.gates)
    return Preparation(prepare, recognize, tuple(witnesses))


def _conditional_angles(rows: Rows, given: int, qubit: int) -> Angles:
    """The state of `qubit` for each value of the qubits in the mask `given`."""
    weights: dict[int, list[int]] = defaultdict(lambda: [0, 0])
    for row, weight in rows:
        weights[row & given][row >> qubit & 1] += weight
    return tuple(
        (row, atan2(sqrt(one / (zero + one)), sqrt(zero / (zero + one))))
        for row, (zero, one) in sorted(weights.items())
    )


def _set_qubit(angles: Angles, qubit: int) -> tuple[Gate, ...]:
    """A rotation, or where the qubit is a function of the others, ANDs if they are cheaper."""
    rotation = rotate(angles, qubit)
    determined = all(angle in (_ZERO, _ONE) for _, angle in angles)
    if not determined or two_qubit_gates(rotation) <= CONTROL_COST:
        return rotation
    ones = frozenset(row for row, angle in angles if angle == _ONE)
    zeros = frozenset(row for row, angle in angles if angle == _ZERO)
    width = max(ones | zeros).bit_length()
    products = construct(Table(width, ones, zeros)).products
    if any(len(product) > NARROW for product in products):
        return rotation  # Wider ANDs need ancillas, and preparation has none.
    ands = tuple(g for product in products for g in toggle(product, range(width), qubit))
    return min(rotation, ands, key=two_qubit_gates)


class _Merge(NamedTuple):
    """Gates whose inverse undoes a qubit, and makes it a witness in the place of others."""

    gates: tuple[Gate, ...]
    replaced: tuple[int, ...]

    def cost(self) -> int:
        return two_qubit_gates(self.gates) - CONTROL_COST * len(self.replaced)


def _merges(
    witnesses: Mapping[int, set[int]], angles: Angles, earlier: int, qubit: int
) -> Iterator[_Merge]:
    """The ways for `qubit` to stand for one witness or two.

    If a witness can be 1 only where the value of `qubit` is known, then the rotation that undoes
    `qubit` can also send it to 1 there.
    """
    for group in [*combinations(witnesses, 1), *combinations(witnesses, 2)]:
        if extra := _angles_that_raise({w: witnesses[w] for w in group}, earlier, qubit):
            yield _Merge(rotate(angles + extra, qubit), group)


def _angles_that_raise(group: Mapping[int, set[int]], earlier: int, qubit: int) -> Angles | None:
    """More rows, whose undoing sends `qubit` to 1 where a witness is 1. None if they disagree."""
    whole_group = sum(1 << witness for witness in group)
    extra: dict[int, float] = {}
    for witness, rows in group.items():
        for row in rows:
            # Undoing the preparation of the opposite value leaves a 1.
            opposite = _ZERO if row >> qubit & 1 else _ONE
            for raised in 1 << witness, whole_group:
                if extra.setdefault(row & earlier | raised, opposite) != opposite:
                    return None
    return tuple(sorted(extra.items()))
