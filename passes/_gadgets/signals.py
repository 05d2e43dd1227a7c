"""Boolean functions of qubits that are no longer changed, each computed at most once."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from lccompiler._core.gates import NARROW


class Signal(NamedTuple):
    """The XOR of some bits, or its opposite. XOR and NOT cost nothing until a gate reads it."""

    bits: frozenset[int]
    negated: bool = False

    @classmethod
    def of(cls, bit: int) -> Signal:
        """The value of one bit."""
        return cls(frozenset((bit,)))

    def __invert__(self) -> Signal:
        return Signal(self.bits, not self.negated)

    def __xor__(self, other: Signal) -> Signal:
        return Signal(self.bits ^ other.bits, self.negated != other.negated)


FALSE = Signal(frozenset())
TRUE = ~FALSE

Controls = tuple[Signal, ...]
"""The inputs of a narrow AND."""


def xor(signals: Iterable[Signal]) -> Signal:
    """The XOR of all. Where at most one of them can hold, this is also their OR."""
    total = FALSE
    for signal in signals:
        total ^= signal
    return total


class Network:
    """ANDs of signals. Bits below `first` are data qubits, and each AND is one more bit."""

    def __init__(self, first: int) -> None:
        self.first = first
        self._definitions: list[Controls] = []
        self._known: dict[frozenset[Signal], Signal] = {}

    def controls(self, bit: int) -> Controls:
        """The inputs of the AND with that bit."""
        return self._definitions[bit - self.first]

    def all_of(self, signals: Iterable[Signal]) -> Signal:
        """Their AND, as a chain of narrow ones."""
        inputs = dict.fromkeys(signal for signal in signals if signal != TRUE)
        if FALSE in inputs:
            return FALSE
        # A narrow AND reads its lightest controls twice, and the heaviest of two only once.
        todo = sorted(inputs, key=lambda signal: len(signal.bits), reverse=True)
        while len(todo) > 1:
            light = len(todo) >= NARROW and len(todo[-NARROW].bits) == 1
            todo.append(self._define([todo.pop() for _ in range(NARROW if light else 2)]))
        return todo[0] if todo else TRUE

    def gathered(self, signal: Signal, reads: int) -> Signal:
        """The same signal, on a bit of its own if that pays when it is read so often."""
        weight = len(signal.bits)
        if weight + reads >= weight * reads:
            return signal
        plain = self._define([Signal(signal.bits)])
        return ~plain if signal.negated else plain

    def _define(self, controls: list[Signal]) -> Signal:
        key = frozenset(controls)
        if key not in self._known:
            self._known[key] = Signal.of(self.first + len(self._definitions))
            self._definitions.append(tuple(controls))
        return self._known[key]
