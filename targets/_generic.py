"""No machine in particular: `u3` and `cx` between any two of any number of qubits."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import ClassVar

from lccompiler._core.circuit import Circuit
from lccompiler._core.device import Device
from lccompiler._core.program import Program
from lccompiler._core.target import Target
from lccompiler.targets._catalog import check_device
from lccompiler.targets._formats import qpy, tket
from lccompiler.targets._lowering import lower_to_basis
from lccompiler.targets._qasm import qasm2, qasm3

_GATES = frozenset({"u3", "cx"})


class Generic(Target):
    """Portable circuits for simulators and other compilers."""

    name = "generic"
    formats: ClassVar[Mapping[str, str]] = {
        "qasm2": "qasm",
        "qasm3": "qasm",
        "qpy": "qpy",
        "tket": "tket.json",
    }

    @classmethod
    def devices(cls) -> Sequence[str]:
        return ("ideal",)

    @classmethod
    def load_device(cls, name: str) -> Device:
        check_device(name, cls.devices())
        return Device(name=name, gates=_GATES)

    def lower(self, program: Program, *, seed: int = 0) -> Circuit:
        return lower_to_basis(program, self, _GATES, seed)

    def write(self, circuit: Circuit, format: str) -> bytes:
        self.check_format(format)
        if format == "qasm2":
            return qasm2(circuit)
        if format == "qasm3":
            return qasm3(circuit)
        return qpy(circuit) if format == "qpy" else tket(circuit)
