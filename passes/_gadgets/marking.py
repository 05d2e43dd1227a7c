"""Conditions in narrow gates: the large AND becomes a tree, and each ancilla gets its place."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from lccompiler._core.gates import NARROW, Gate, gate, inverse
from lccompiler._core.logic import Parity
from lccompiler._core.program import Block
from lccompiler.passes._gadgets.conditions import Conditions, Flag, Wire
from lccompiler.passes._gadgets.pool import Pool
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
    pool = Pool(plan.end, allowance.kept_scratch)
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
            gates += _compute(next(flags), target, pool)
    read(plan.top)
    gates += [gate("x", wire.qubit) for wire in plan.top if not wire.value]
    return Marking(tuple(gates), tuple(wire.qubit for wire in plan.top), pool.end)


def _plan(conditions: Conditions, start: int, spread: int | None) -> Plan:
    if spread is None:
        return balanced(len(conditions.flags), conditions.wires, start)
    return narrowest(len(conditions.flags), conditions.wires, start, spread)


def _compute(flag: Flag, target: int, pool: Pool) -> list[Gate]:
    """The flag's gates, narrow and with its result on `target`."""
    helpers = dict.fromkeys(g.qubits[-1] for g in flag.helpers)
    kept = pool.keep(len(helpers))
    borrowed = len(helpers) if kept is None else 0
    places = dict(zip(helpers, kept or pool.borrow(borrowed))) | {flag.qubit: target}

    def split(wide: Gate) -> list[Gate]:
        *controls, onto = [places.get(qubit, qubit) for qubit in wide.qubits]
        if len(wide.controls) < NARROW:
            return [Gate(wide.name, (*controls, onto), (), wide.controls)]
        scratch = pool.keep(scratch_needed(wide.controls, keep_scratch=True))
        if scratch is not None:
            return toggle(wide.controls, controls, onto, scratch, keep_scratch=True)
        needed = scratch_needed(wide.controls, keep_scratch=False)
        return toggle(wide.controls, controls, onto, pool.borrow(borrowed + needed)[borrowed:])

    early = [g for wide in flag.helpers for g in split(wide)]
    last = [g for wide in flag.toggles for g in split(wide)]
    return [*flag.folds, *early, *last, *(inverse(early) if borrowed else ())]
