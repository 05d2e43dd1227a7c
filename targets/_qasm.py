"""OpenQASM 2 and 3 text."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache

from lccompiler._core.circuit import Circuit
from lccompiler._core.gates import Gate
from lccompiler._core.program import Repeat, distinct_blocks


def qasm2(
    circuit: Circuit,
    *,
    library: str = "qelib1.inc",
    names: Mapping[str, str] | None = None,
    definitions: Sequence[str] = (),
    register_limit: int | None = None,
) -> bytes:
    """OpenQASM 2. `names` holds the gates that `library` spells differently."""
    registers = circuit.registers(register_limit)
    head = [
        "OPENQASM 2.0;",
        f'include "{library}";',
        *definitions,
        f"qreg q[{circuit.width}];",
        *(f"creg {name}[{len(qubits)}];" for name, qubits in registers.items()),
    ]
    tail = [
        f"measure q[{qubit}] -> {name}[{bit}];"
        for name, qubits in registers.items()
        for bit, qubit in enumerate(qubits)
    ]
    return assemble(head, _statements(circuit.steps, "q[{}]".format, names or {}), tail)


def qasm3(circuit: Circuit, *, physical: bool = False) -> bytes:
    """OpenQASM 3, on the physical qubits `$n` or on a register."""
    operand = "${}".format if physical else "q[{}]".format
    head = ["OPENQASM 3.0;", 'include "stdgates.inc";']
    if circuit.measured:
        head.append(f"bit[{len(circuit.measured)}] c;")
    if not physical:
        head.append(f"qubit[{circuit.width}] q;")
    tail = [f"c[{bit}] = measure {operand(qubit)};" for bit, qubit in enumerate(circuit.measured)]
    return assemble(head, _statements(circuit.steps, operand, {}), tail)


def braket(circuit: Circuit) -> bytes:
    """Amazon Braket's OpenQASM 3, in a verbatim box so that no gate is compiled again."""
    head = ["OPENQASM 3.0;", f"bit[{len(circuit.measured)}] c;", "#pragma braket verbatim", "box {"]
    tail = ["}", *(f"c[{bit}] = measure ${qubit};" for bit, qubit in enumerate(circuit.measured))]
    return assemble(head, _statements(circuit.steps, "${}".format, {}), tail)


def unrolled(steps: Sequence[Repeat], text: Callable[[Gate], str]) -> bytes:
    """The text of every gate in the order that it runs. Each block is printed once."""
    printed = {block: "".join(map(text, block.core)).encode() for block in distinct_blocks(steps)}
    rounds = [(b"".join(printed[block] for block in blocks), times) for blocks, times in steps]
    return b"".join(once * times for once, times in rounds if once)


def _statements(
    steps: Sequence[Repeat], operand: Callable[[int], str], names: Mapping[str, str]
) -> bytes:
    @cache
    def call(name: str, angles: tuple[float, ...]) -> str:
        arguments = f"({','.join(map(_real, angles))})" if angles else ""
        return names.get(name, name) + arguments

    @cache
    def operands(qubits: tuple[int, ...]) -> str:
        return ",".join(map(operand, qubits))

    return unrolled(steps, lambda g: f"{call(g.name, g.angles)} {operands(g.qubits)};\n")


def _real(value: float) -> str:
    # OpenQASM 2 wants a decimal point before an exponent.
    text = repr(value + 0.0)
    return text if "." in text else text.replace("e", ".0e")


def assemble(head: Sequence[str], body: bytes, tail: Sequence[str]) -> bytes:
    """A file of the lines of `head`, then `body`, then the lines of `tail`."""
    before, after = ("".join(f"{line}\n" for line in lines).encode() for lines in (head, tail))
    return b"".join([before, body, after])
