"""The form of both the oracle and the reflection: a phase where some conditions all hold.

A condition is either a *wire*, a qubit that must have some value, or a *flag*, an ancilla that is
computed to say whether a check holds.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from lccompiler._core.gates import Gate, gate
from lccompiler._core.program import Block


class Wire(NamedTuple):
    """The condition that a qubit has a value."""

    qubit: int
    value: int


class Flag(NamedTuple):
    """The gates that compute one condition on `qubit`, in the order that they run."""

    qubit: int
    folds: tuple[Gate, ...]
    """They change only the data."""
    helpers: tuple[Gate, ...]
    """`and` gates onto further ancillas, which only this flag reads."""
    toggles: tuple[Gate, ...]
    """`and` gates onto `qubit`."""


class Conditions(NamedTuple):
    """Flags to compute in order. Then `gates`, which leave the other conditions on `wires`."""

    flags: Sequence[Flag] = ()
    gates: Sequence[Gate] = ()
    wires: Sequence[Wire] = ()

    def end(self, start: int) -> int:
        """The first qubit from `start` on that no flag uses. A flag lies above its helpers."""
        return max((flag.qubit + 1 for flag in self.flags), default=start)

    def block(self, name: str, phase: float) -> Block:
        """The block that applies `phase`, with every wide gate left whole."""
        compute = [g for flag in self.flags for g in (*flag.folds, *flag.helpers, *flag.toggles)]
        compute += [*self.gates, *(gate("x", w.qubit) for w in self.wires if not w.value)]
        qubits = (*(flag.qubit for flag in self.flags), *(wire.qubit for wire in self.wires))
        return Block(name, (Gate("mcp", qubits, (phase,)),) if qubits else (), tuple(compute))


def conditions_of(block: Block, first_ancilla: int) -> Conditions | None:
    """The way back from `Conditions.block`, or None if the block has another form."""
    if [g.name for g in block.core] != ["mcp"]:
        return None
    (phase,) = block.core
    flag_qubits = [q for q in phase.qubits if q >= first_ancilla]
    last_written = {g.qubits[-1]: i for i, g in enumerate(block.compute)}
    flags, done = [], 0
    for qubit in flag_qubits:
        stop = max(last_written.get(qubit, -1) + 1, done)
        flag = _flag(qubit, block.compute[done:stop], first_ancilla)
        if flag is None:
            return None
        flags.append(flag)
        done = stop
    rest = list(block.compute[done:])
    ancillas = [q for f in flags for q in {f.qubit, *(g.qubits[-1] for g in f.helpers)}]
    if len(set(ancillas)) < len(ancillas) or not _on_data(rest, first_ancilla):
        return None
    values = {q: 1 for q in phase.qubits if q < first_ancilla}
    while rest and rest[-1].name == "x" and values.get(rest[-1].qubits[0]):
        values[rest.pop().qubits[0]] = 0
    return Conditions(flags, rest, [Wire(*item) for item in values.items()])


def _flag(qubit: int, gates: tuple[Gate, ...], first_ancilla: int) -> Flag | None:
    folds = tuple(g for g in gates if g.qubits[-1] < first_ancilla)
    toggles = tuple(g for g in gates if g.qubits[-1] == qubit)
    helpers = tuple(g for g in gates if first_ancilla <= g.qubits[-1] != qubit)
    readable = {g.qubits[-1] for g in helpers}
    fits = (
        gates == folds + helpers + toggles
        and _on_data(folds, first_ancilla)
        and all(g.name == "and" for g in helpers + toggles)
        and all(q < first_ancilla or q in readable for g in gates for q in g.qubits[:-1])
    )
    return Flag(qubit, folds, helpers, toggles) if fits else None


def _on_data(gates: Sequence[Gate], first_ancilla: int) -> bool:
    return all(g.narrow and max(g.qubits) < first_ancilla for g in gates)
