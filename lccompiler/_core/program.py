"""The third IR: named blocks of gates, with repeats kept symbolic."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from lccompiler._core.errors import require
from lccompiler._core.gates import COMPOUND, ELEMENTARY, Gate, inverse


@dataclass(frozen=True, eq=False)
class Block:
    """`compute`, then `core`, then the exact inverse of `compute`.

    The mirror is implied, so whatever is done to a block costs half and cannot break it.
    """

    name: str
    core: tuple[Gate, ...]
    compute: tuple[Gate, ...] = ()

    @property
    def gates(self) -> tuple[Gate, ...]:
        """All gates in order, the mirror included."""
        return self.compute + self.core + inverse(self.compute)

    @property
    def end(self) -> int:
        """The first qubit from which on it uses none."""
        return max((max(gate.qubits) + 1 for gate in self.compute + self.core), default=0)


class Repeat(NamedTuple):
    """A sequence of blocks, `times` times over."""

    blocks: tuple[Block, ...]
    times: int = 1


def distinct_blocks(steps: Iterable[Repeat]) -> list[Block]:
    """Each block object once, in order of first use."""
    return list(dict.fromkeys(block for step in steps for block in step.blocks))


def unroll(steps: Iterable[Repeat]) -> Iterator[Gate]:
    """Every gate in the order that it runs."""
    for blocks, times in steps:
        once = [gate for block in blocks for gate in block.gates]
        for _ in range(times):
            yield from once


def print_steps(steps: Iterable[Repeat]) -> Iterator[str]:
    """The lines that show `steps` in a dump."""
    for blocks, times in steps:
        yield f"  repeat {times}"
        for block in blocks:
            yield f"    block {block.name}"
            yield from (f"      compute {gate}" for gate in block.compute)
            yield from (f"      {gate}" for gate in block.core)
            if block.compute:
                yield "      uncompute"


class Budget(NamedTuple):
    """What to spend ancillas on, and how many qubits there are in all."""

    optimize: Literal["gates", "depth", "width"] = "gates"
    max_qubits: int | None = None
    sparse: bool = False
    """On a sparse chip, an ancilla that is not reused can lie where it is needed."""


@dataclass(frozen=True)
class Program:
    """A circuit for no device in particular.

    All qubits start in 0. The first `data` are measured, qubit i into bit i. The next `work`
    may stay entangled with them. The others are ancillas, which every block finds clean and leaves
    clean.
    """

    width: int
    data: int
    steps: tuple[Repeat, ...]
    work: int = 0
    budget: Budget | None = None
    """If set, the ancillas are yet to be placed: `mcx` may renumber and share them within it."""

    def verify(self) -> None:
        """Raise `VerificationError` unless the program is well formed."""
        require(0 <= self.data <= self.width, "more qubits are measured than exist")
        require(0 <= self.work <= self.width - self.data, "there are more work qubits than exist")
        require(all(step.times >= 0 for step in self.steps), "a repeat count is negative")
        for block in distinct_blocks(self.steps):
            gates = block.compute + block.core
            unknown = {gate.name for gate in gates} - ELEMENTARY - COMPOUND
            require(not unknown, f"block {block.name} has the unknown gates {sorted(unknown)}")
            operands = {gate.qubits for gate in gates}
            require(
                all(min(qs) >= 0 and max(qs) < self.width for qs in operands),
                f"block {block.name} uses a qubit that does not exist",
            )
            require(
                all(len(set(qs)) == len(qs) for qs in operands),
                f"a gate of block {block.name} uses a qubit twice",
            )

    def __str__(self) -> str:
        work = f" work={self.work}" if self.work else ""
        return "\n".join(
            [f"program width={self.width} data={self.data}{work}", *print_steps(self.steps)]
        )
