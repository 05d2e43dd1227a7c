"""A phase on the states that pass all tests: the form of both the oracle and the reflection."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lccompiler._core.gates import Gate, gate
from lccompiler._core.logic import Parity
from lccompiler._core.program import Block
from lccompiler.passes._gadgets.folding import Flag, Tests, Wire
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
    """Gates that gather the tests on a few qubits, which are all 1 when they pass."""

    compute: tuple[Gate, ...]
    top: tuple[int, ...]
    end: int
    """The first qubit that it leaves unused."""

    def block(self, name: str, phase: float) -> Block:
        """The block that applies `phase`."""
        return Block(name, (Gate("mcp", self.top, (phase,)),) if self.top else (), self.compute)


def mark(tests: Tests, start: int, allowance: Allowance) -> Marking:
    """Compute the tests, with ancillas from `start` on."""
    plan = _plan(tests, start, allowance.spread)
    scratch = _Scratch(plan.end, allowance.kept_scratch)
    flags, data = iter(tests.flags), set(tests.wires)
    gates: list[Gate] = []
    pending = tests.gates

    def read(wires: Sequence[Wire]) -> None:
        nonlocal pending
        # Parities are gathered once the last flag no longer needs the data.
        if not data.isdisjoint(wires):
            gates.extend(pending)
            pending = []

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


def _plan(tests: Tests, start: int, spread: int | None) -> Plan:
    if spread is None:
        return balanced(len(tests.flags), tests.wires, start)
    return narrowest(len(tests.flags), tests.wires, start, spread)


class _Scratch:
    """Hands out the qubits for wide products: kept while allowed, and otherwise shared."""

    def __init__(self, start: int, allowance: int | None) -> None:
        self.end = start
        self._allowance = allowance
        self._shared: list[int] = []

    def compute(self, flag: Flag, target: int) -> Iterator[Gate]:
        yield from flag.folds
        for product in flag.esop.products:
            wanted = scratch_needed(product, keep_scratch=True)
            keep = self._allowance is None or wanted <= self._allowance
            if not keep:
                needed = scratch_needed(product, keep_scratch=False)
                self._shared += self._take(max(needed - len(self._shared), 0))
            elif self._allowance:
                self._allowance -= wanted
            scratch = self._take(wanted) if keep else self._shared
            yield from toggle(product, flag.qubits, target, scratch, keep_scratch=keep)

    def _take(self, number: int) -> range:
        self.end += number
        return range(self.end - number, self.end)
