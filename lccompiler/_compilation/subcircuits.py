"""The oracle and the preparation alone, for other toolkits' algorithms."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lccompiler._core.gates import Gate
from lccompiler._core.search import Part, Round, Search
from lccompiler.passes import Assemble, DecomposeMCX, SynthesizeOracle
from lccompiler.targets import to_pytket, to_qiskit

if TYPE_CHECKING:
    import pytket
    import qiskit


@dataclass(frozen=True)
class Subcircuit:
    """Gates without measurements. Qubits of no vertex are ancillas, which start and end in 0."""

    width: int
    qubits: Mapping[str, tuple[int, ...]]
    """Each vertex's qubits, lowest bit first. Qubit i is bit i of the outcomes that decode."""
    _gates: tuple[Gate, ...]

    def to_qiskit(self) -> qiskit.QuantumCircuit:
        """As a Qiskit circuit."""
        return to_qiskit(self._gates, width=self.width)

    def to_pytket(self) -> pytket.Circuit:
        """As a pytket circuit."""
        return to_pytket(self._gates, width=self.width)


def subcircuit(search: Search, name: str) -> Subcircuit:
    """The block of that name, from one plain iteration over all parts together."""
    if any(search.to_check(part) and not part.has_oracle for part in search.parts):
        search = SynthesizeOracle().run(search)
    whole = Part(
        tuple(factor for part in search.parts for factor in part.factors),
        search.size,
        checks=tuple(check for part in search.parts for check in part.checks),
        chains=tuple(chain for part in search.parts for chain in part.chains),
        rounds=(Round(1),),
    )
    program = DecomposeMCX().run(Assemble().run(search.with_parts([whole])))
    (block,) = (block for step in program.steps for block in step.blocks if block.name == name)
    qubits = {vertex: register.qubits for vertex, register in search.registers.items()}
    return Subcircuit(program.width, qubits, block.gates)
