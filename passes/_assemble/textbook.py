"""Grover's circuit as the papers draw it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi

from lccompiler._core.gates import Gate, gate, inverse, relabel
from lccompiler._core.logic import Esop
from lccompiler._core.pipeline import Pass
from lccompiler._core.program import Block, Program, Repeat
from lccompiler._core.search import Check, Search
from lccompiler.passes._gadgets.pieces import preparations, prepare_step
from lccompiler.passes._synthesis.products import and_gate


@dataclass(frozen=True)
class AssembleTextbook(Pass[Search, Program]):
    """Emit a flag for each check, a kickback qubit, and a reflection on all data qubits.

    This is the circuit of Mukherjee (arXiv:2108.09061), and of Clerc (hal-02891847).
    """

    name = "assemble-textbook"
    needs = ("checks", "schedule")
    spoils = ("narrow gates",)

    def run(self, search: Search, /) -> Program:
        kickback = search.width + max((_flags(part.checks) for part in search.parts), default=0)
        pieces, steps = [], []
        for part in search.parts:
            own = preparations(search, part, reflected=False)
            pieces += own
            flags = range(search.width, search.width + _flags(part.checks))
            tests = [(c.qubits, esop) for c in part.checks for esop in _functions(c)]
            compute = [
                relabel([and_gate(product, len(qubits))], [*qubits, flag])[0]
                for flag, (qubits, esop) in zip(flags, tests)
                for product in esop.products
            ]
            data = [q for vertex in part.vertices for q in search.registers[vertex].qubits]
            undo = [*inverse(prepare_step(own).blocks[0].core), *(gate("x", q) for q in data)]
            for times, oracle_phase, reflection_phase in part.rounds:
                oracle = _kick("oracle", compute, flags, kickback, oracle_phase)
                reflect = _kick("reflect", undo, data, kickback, reflection_phase)
                steps.append(Repeat((oracle, reflect), times))
        return Program(kickback + 1, search.width, (prepare_step(pieces), *steps))


def _functions(check: Check) -> list[Esop]:
    return [Esop((check.parities,))] * bool(check.parities) + ([check.flag] if check.flag else [])


def _flags(checks: Sequence[Check]) -> int:
    return sum(len(_functions(check)) for check in checks)


def _kick(
    name: str, compute: Sequence[Gate], controls: Sequence[int], kickback: int, phase: float
) -> Block:
    if phase != pi:
        return Block(name, (gate("mcp", *controls, angle=phase),), tuple(compute))
    minus = gate("x", kickback), gate("h", kickback)
    return Block(name, (gate("mcx", *controls, kickback),), (*compute, *minus))
