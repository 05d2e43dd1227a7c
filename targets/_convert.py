"""Gates, programs and circuits as pytket's and Qiskit's objects."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from math import pi, tau
from typing import TYPE_CHECKING, NamedTuple

from lccompiler._core.circuit import Circuit
from lccompiler._core.gates import Gate, expand
from lccompiler._core.program import Program, unroll

if TYPE_CHECKING:
    import pytket
    import qiskit

Source = Circuit | Program | Iterable[Gate]

# Any other gate goes by the name of its pytket `OpType`.
_PYTKET_NAMES = {
    "x": "X",
    "h": "H",
    "ry": "Ry",
    "p": "U1",
    "cx": "CX",
    "cz": "CZ",
    "u3": "U3",
    "rz": "Rz",
    "sx": "SX",
    "gpi": "GPI",
    "gpi2": "GPI2",
    "phased_x": "PhasedX",
    "zz": "ZZPhase",
}
KNOWN_GATES = frozenset(_PYTKET_NAMES)
_OUR_NAMES = {theirs: ours for ours, theirs in _PYTKET_NAMES.items()}
_QISKIT_NAMES = {"u3": "u", "phased_x": "r", "zz": "rzz"}
_IONQ_PULSES = {"gpi": pi, "gpi2": pi / 2}


class _Flat(NamedTuple):
    width: int
    gates: Iterable[Gate]
    registers: dict[str, tuple[int, ...]]


def to_pytket(
    source: Source, *, width: int = 0, measure: bool = True, register_limit: int | None = None
) -> pytket.Circuit:
    """`source` unrolled, on at least `width` qubits. Bare gates are never measured."""
    import pytket

    flat = _flatten(source, width, measure, register_limit)
    circuit = pytket.Circuit(flat.width)
    for name, qubits, angles, _ in flat.gates:
        circuit.add_gate(_op(name, angles, len(qubits)), qubits)
    for name, qubits in flat.registers.items():
        register = circuit.add_c_register(name, len(qubits))
        for bit, qubit in enumerate(qubits):
            circuit.Measure(pytket.Qubit(qubit), register[bit])
    return circuit


@lru_cache(maxsize=1 << 14)
def _op(name: str, angles: tuple[float, ...], width: int) -> pytket.circuit.Op:
    """By way of JSON: handed a float, pytket would spend a third of a second to import SymPy."""
    import pytket

    document = pytket.Circuit(width).to_dict()
    op: dict[str, object] = {"type": op_type(name).name, "n_qb": width}
    if angles:
        op["params"] = [repr(float(angle) / pi) for angle in angles]
    document["commands"] = [{"op": op, "args": document["qubits"]}]
    return pytket.Circuit.from_dict(document).get_commands()[0].op


def gates_of(circuit: pytket.Circuit) -> list[Gate]:
    """The gates of a pytket circuit whose qubits lie in one register."""
    return [from_pytket(c.op, [q.index[0] for q in c.qubits]) for c in circuit.get_commands()]


def from_pytket(op: pytket.circuit.Op, qubits: Iterable[int]) -> Gate:
    """A pytket gate under our name for it, in radians."""
    angles = tuple(float(half_turns) * pi for half_turns in op.params)
    return Gate(our_name(op.type), tuple(qubits), angles)


def op_type(name: str) -> pytket.OpType:
    """pytket's type for one of our gates."""
    import pytket

    return pytket.OpType.from_name(_PYTKET_NAMES.get(name, name))


def our_name(kind: pytket.OpType) -> str:
    """The name that a pytket gate has in a `Circuit`."""
    return _OUR_NAMES.get(kind.name, kind.name)


def to_qiskit(
    source: Source, *, width: int = 0, measure: bool = True, native: bool = False
) -> qiskit.QuantumCircuit:
    """`source` unrolled, on at least `width` qubits. Bare gates are never measured.

    IonQ's gates become Qiskit's `r` and `rzz`, or if `native` the ones that qiskit-ionq takes.
    """
    import qiskit

    flat = _flatten(source, width, measure, None)
    circuit = qiskit.QuantumCircuit(flat.width, name="lcc")
    as_ionq = native and isinstance(source, Circuit) and "gpi" in source.device.gates
    for g in flat.gates:
        if as_ionq:
            circuit.append(_ionq_gate(g.name, g.angles[0]), g.qubits, copy=False)
        else:
            _append_standard(circuit, g)
    for name, qubits in flat.registers.items():
        register = qiskit.ClassicalRegister(len(qubits), name)
        circuit.add_register(register)
        circuit.measure(qubits, register)
    return circuit


def _append_standard(circuit: qiskit.QuantumCircuit, g: Gate) -> None:
    if g.name in _IONQ_PULSES:
        circuit.r(_IONQ_PULSES[g.name], *g.angles, *g.qubits)
    else:
        getattr(circuit, _QISKIT_NAMES.get(g.name, g.name))(*g.angles, *g.qubits)


def _ionq_gate(name: str, angle: float) -> qiskit.circuit.Gate:
    """qiskit-ionq goes by a gate's name and counts in turns. Qiskit goes by its definition."""
    import qiskit

    definition = qiskit.QuantumCircuit(1 if name in _IONQ_PULSES else 2, name=name)
    _append_standard(definition, Gate(name, tuple(range(definition.num_qubits)), (angle,)))
    native = qiskit.circuit.Gate(name, definition.num_qubits, [angle / tau])
    native.definition = definition
    return native


def _flatten(source: Source, width: int, measure: bool, limit: int | None) -> _Flat:
    if isinstance(source, Circuit):
        registers = source.registers(limit) if measure else {}
        return _Flat(max(width, source.width), unroll(source.steps), registers)
    if isinstance(source, Program):
        registers = {"c": tuple(range(source.data))} if measure and source.data else {}
        return _Flat(max(width, source.width), expand(unroll(source.steps)), registers)
    gates = list(expand(source))
    return _Flat(max([width, *(max(gate.qubits) + 1 for gate in gates)]), gates, {})
