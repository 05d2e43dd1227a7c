"""Conditions in narrow gates: the large AND becomes a tree, and each ancilla gets its place."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from lccompiler._core.gates import Gate, gate, inverse
from lccompiler._core.logic import Parity
from lccompiler._core.program import Block
from lccompiler.passes._gadgets.conditions import Conditions, Flag, Wire
from lccompiler.passes._gadgets.trees import Plan, balanced, narrowest
from lccompiler.passes._synthesis.products import scratch_needed, toggle


class Allowance(NamedTuple):
    """The ancillas that one marking may use beyond the least. None is as many as help."""

    kept_scratch: int | None
    """Scratch that stays dirty until the mirror, which saves computing it twice."""
    spread: int | None
    """Qubits that only make it shallower."""


NARROWEST = Allowance(kept_scratch=0, spread=0)


class Marking(NamedTuple):
    """Gates that gather the conditions on a few qubits, which are all 1 when they pass."""

    compute: tuple[Gate, ...]
    top: tuple[int, ...]
    end: int
    """The first qubit that it leaves unused."""

    def block(self, name: str, phase: float) -> Block:
        """The block that applies `phase`."""
        return Block(name, (Gate("mcp", self.top, (phase,)),) if self.top else (), self.compute)


def mark(conditions: Conditions, start: int, allowance: Allowance) -> Marking:
    """Compute the conditions, with ancillas from `start` on."""
    plan = _plan(conditions, start, allowance.spread)
    scratch = _Scratch(plan.end, allowance.kept_scratch)
    flags, data = iter(conditions.flags), set(conditions.wires)
    gates: list[Gate] = []
    pending = conditions.gates

    def read(wires: Sequence[Wire]) -> None:
        nonlocal pending
        # Parities are gathered once the last flag no longer needs the data.
        if not data.isdisjoint(wires):
            gates.extend(pending)
            pending = ()

    for target, controls in plan.steps:
        if controls:
            read(controls)
            product = tuple(Parity(1 << i, wire.value) for i, wire in enumerate(controls))
            gates.append(Gate("and", (*(wire.qubit for wire in controls), target), (), product))
        else:
            gates += scratch.compute(next(flags), target)
    read(plan.top)
    gates += [gate("x", wire.qubit) for wire in plan.top if not wire.value]
    return Marking(tuple(gates), tuple(wire.qubit for wire in plan.top), scratch.end)


def _plan(conditions: Conditions, start: int, spread: int | None) -> Plan:
    if spread is None:
        return balanced(len(conditions.flags), conditions.wires, start)
    return narrowest(len(conditions.flags), conditions.wires, start, spread)


class _Scratch:
    """Hands out the qubits for partial results: kept while allowed, and otherwise shared."""

    def __init__(self, start: int, allowance: int | None) -> None:
        self.end = start
        self._allowance = allowance
        self._shared: list[int] = []

    def compute(self, flag: Flag, target: int) -> list[Gate]:
        """The flag's gates, narrow and with its result on `target`."""
        helpers = dict.fromkeys(g.qubits[-1] for g in flag.helpers)
        keep = self._afford(len(helpers))
        borrowed = 0 if keep else len(helpers)
        qubits = self._take(len(helpers)) if keep else self._borrow(borrowed)
        places = dict(zip(helpers, qubits)) | {flag.qubit: target}
        early = [g for wide in flag.helpers for g in self._split(wide, places, borrowed)]
        last = [g for wide in flag.toggles for g in self._split(wide, places, borrowed)]
        return [*flag.folds, *early, *last, *(() if keep else inverse(early))]

    def _split(self, wide: Gate, places: dict[int, int], borrowed: int) -> list[Gate]:
        *controls, target = [places.get(qubit, qubit) for qubit in wide.qubits]
        wanted = scratch_needed(wide.controls, keep_scratch=True)
        if keep := self._afford(wanted):
            scratch = self._take(wanted)
        else:
            needed = scratch_needed(wide.controls, keep_scratch=False)
            scratch = self._borrow(borrowed + needed)[borrowed:]
        return toggle(wide.controls, controls, target, scratch, keep_scratch=keep)

    def _afford(self, number: int) -> bool:
        """Take that many kept qubits out of the allowance, if it has them."""
        if self._allowance is None:
            return True
        if number > self._allowance:
            return False
        self._allowance -= number
        return True

    def _borrow(self, number: int) -> Sequence[int]:
        self._shared += self._take(max(number - len(self._shared), 0))
        return self._shared[:number]

    def _take(self, number: int) -> Sequence[int]:
        self.end += number
        return range(self.end - number, self.end)
