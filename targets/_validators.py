"""The vendors' own offline checks of an emitted file."""

from __future__ import annotations

import json
import re
from importlib.util import find_spec
from typing import TYPE_CHECKING

from lccompiler._core.device import Device
from lccompiler._core.errors import VerificationError, require
from lccompiler.targets._quantinuum import REGISTER_BITS

if TYPE_CHECKING:
    import pytket
    from qiskit import QuantumCircuit

_H2 = ("h2-1", "h2-2")


def vendor_check(
    data: bytes, circuit: QuantumCircuit, *, target: str, format: str, device: Device
) -> str | None:
    """What the vendor's validator says of a file, or None if there is none for it.

    `circuit` is `data` as it was read back. A fault raises `VerificationError`.
    """
    if target == "ibm" and format != "tket":
        return _qiskit_isa(circuit, device)
    if target == "quantinuum" and format == "qir":
        return _qir_qis(data) if find_spec("qir_qis") else None
    if target == "quantinuum" and device.name in _H2:
        return _pytket_quantinuum(data, format, device.name.upper())
    return None


def _qiskit_isa(circuit: QuantumCircuit, device: Device) -> str:
    from qiskit.transpiler import CouplingMap, Target
    from qiskit_ibm_runtime.utils.utils import is_isa_circuit

    couplers = [pair for a, b in device.coupling or () for pair in ((a, b), (b, a))]
    coupling = CouplingMap(couplers) if couplers else None
    width = max(circuit.num_qubits, coupling.size() if coupling else 0)
    machine = Target.from_configuration([*sorted(device.gates), "measure"], width, coupling)
    fault = is_isa_circuit(circuit, machine)
    require(not fault, f"Qiskit's ISA check refuses it: {fault.rstrip('.')}")
    return f"Qiskit's ISA check accepts it for the gates and couplers of {device.name}"


def _pytket_quantinuum(data: bytes, format: str, machine: str) -> str:
    from pytket.extensions.quantinuum.backends.quantinuum import QuantinuumBackend

    backend = QuantinuumBackend(machine)
    try:
        circuit = _as_pytket(data, format)
    except Exception as error:  # The parser has kinds of its own.
        detail = str(error).partition("\n")[0]
        raise VerificationError(f"pytket cannot read it ({detail})") from error
    for predicate in backend.required_predicates:
        name = type(predicate).__name__
        require(predicate.verify(circuit), f"pytket-quantinuum refuses it for {machine}, by {name}")
    return f"pytket-quantinuum accepts its gates and its width for {machine}"


def _as_pytket(data: bytes, format: str) -> pytket.Circuit:
    import pytket
    from pytket.qasm.qasm import circuit_from_qasm_str

    if format == "tket":
        return pytket.Circuit.from_dict(json.loads(data))
    # The parser is slow, and the predicates ignore angles, so it gets no gate twice in one place.
    lines = {re.sub(r"\(.*?\)", "", line): line for line in data.decode().splitlines()}
    return circuit_from_qasm_str("\n".join(lines.values()), maxwidth=REGISTER_BITS)


def _qir_qis(data: bytes) -> str:
    import qir_qis

    try:
        qir_qis.validate_qir(qir_qis.qir_ll_to_bc(data.decode()))
    except (qir_qis.ValidationError, qir_qis.CompilerError) as error:
        detail = str(error).partition("\n")[0]
        raise VerificationError(f"Quantinuum's qir-qis refuses it ({detail})") from error
    return "Quantinuum's qir-qis accepts it"
