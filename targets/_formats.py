"""The files that another toolkit writes: QPY and pytket's JSON."""

from __future__ import annotations

import io
import json

from lccompiler._core.circuit import Circuit
from lccompiler.targets._convert import to_pytket, to_qiskit


def qpy(circuit: Circuit) -> bytes:
    """Qiskit's binary format, in the oldest version that it writes, which the most can read."""
    from qiskit import qpy

    file = io.BytesIO()
    qpy.dump(to_qiskit(circuit, native=True), file, version=qpy.QPY_COMPATIBILITY_VERSION)
    return file.getvalue()


def tket(circuit: Circuit, register_limit: int | None = None) -> bytes:
    """What `pytket.Circuit.from_dict` reads."""
    return json.dumps(to_pytket(circuit, register_limit=register_limit).to_dict()).encode() + b"\n"
