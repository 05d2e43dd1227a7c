"""pytket's rebase and squash, applied once to each distinct gate and each distinct run of gates.

A large block has a few hundred of those among a million gates, so pytket never sees it whole.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from math import pi, remainder, tau
from typing import TYPE_CHECKING

from lccompiler._core.gates import Gate, relabel
from lccompiler.targets._convert import gates_of, op_type, to_pytket

if TYPE_CHECKING:
    from pytket.passes import BasePass

_ROUNDING = 1e-10
"""Angles this close count as equal: far above the noise of floats, far below a pulse's."""

_REMEMBERED = 1 << 16

Run = tuple[tuple[str, tuple[float, ...]], ...]
"""Consecutive gates on one qubit, each as its name and angles."""


def rebase(gates: Iterable[Gate], basis: frozenset[str]) -> Iterator[Gate]:
    """Elementary `gates` in the gates of `basis`, up to a global phase."""
    return squash(entangle(gates, basis), basis)


def entangle(gates: Iterable[Gate], basis: frozenset[str]) -> Iterator[Gate]:
    """`gates`, with each `cx` and `cz` written with the one of them that is in `basis`."""
    foreign = {"cx", "cz"} - basis
    for g in gates:
        if g.name in foreign:
            yield from relabel(_rebased(g.name, basis), g.qubits)
        else:
            yield g


def squash(gates: Iterable[Gate], basis: frozenset[str]) -> Iterator[Gate]:
    """`gates`, with each run of one-qubit gates in the fewest of `basis`."""
    runs: dict[int, Run] = {}

    @cache
    def on(qubit: int, run: Run) -> list[Gate]:
        return [Gate(name, (qubit,), angles) for name, angles in _squashed(run, basis)]

    for g in gates:
        name, qubits, angles, _ = g
        if len(qubits) == 1:
            runs[qubits[0]] = (*runs.get(qubits[0], ()), (name, angles))
            continue
        for qubit in qubits:
            if qubit in runs:
                yield from on(qubit, runs.pop(qubit))
        yield g
    for qubit in sorted(runs):
        yield from on(qubit, runs[qubit])


def wrap(angle: float) -> float:
    """`angle` in (-pi, pi], and exact if it is within rounding of a multiple of pi / 8."""
    angle = remainder(angle, tau)
    eighths = round(angle * 8 / pi)
    if abs(angle - eighths * pi / 8) < _ROUNDING:
        return pi if eighths == -8 else eighths * pi / 8
    return angle


@cache
def _rebased(name: str, basis: frozenset[str]) -> list[Gate]:
    return _after(_rebase_pass(basis), [Gate(name, (0, 1))])


@lru_cache(maxsize=_REMEMBERED)
def _squashed(run: Run, basis: frozenset[str]) -> Run:
    gates = _after(_squash_pass(basis), [Gate(name, (0,), angles) for name, angles in run])
    return tuple((g.name, tuple(map(wrap, g.angles))) for g in gates)


def _after(rewrite: BasePass, gates: list[Gate]) -> list[Gate]:
    circuit = to_pytket(gates)
    rewrite.apply(circuit)
    return gates_of(circuit)


@cache
def _rebase_pass(basis: frozenset[str]) -> BasePass:
    from pytket.passes import AutoRebase

    return AutoRebase(set(map(op_type, basis)))


@cache
def _squash_pass(basis: frozenset[str]) -> BasePass:
    from pytket.passes import RemoveRedundancies, SequencePass, SquashTK1

    return SequencePass([SquashTK1(), _rebase_pass(basis), RemoveRedundancies()])
