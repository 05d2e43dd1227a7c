"""What a router hands back, and how its moves become gates."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from lccompiler._core.gates import Gate, gate, relabel
from lccompiler._core.program import Block

MOVES = ("swap", "carry")
"""A `carry` is a CX that takes a qubit along and leaves garbage, which the mirror erases."""


class Routing(NamedTuple):
    """Blocks of elementary gates and moves on physical qubits, each starting from `home`."""

    home: tuple[int, ...]
    """Where each data qubit is between blocks."""
    blocks: Mapping[Block, Block]


def spell(block: Block, dirty: Iterable[int]) -> Block:
    """`block` in elementary gates, leaving each qubit where it was. All but `dirty` start clean.

    The mirror undoes the moves of the compute half. Those of the core are retraced.
    """
    used = set(dirty)
    # Moves before the core's first gate join the compute half, where the mirror undoes them.
    lead = next((i for i, g in enumerate(block.core) if g.name not in MOVES), 0)
    compute, core = block.compute + block.core[:lead], block.core[lead:]
    back = [g for g in reversed(core) if g.name in MOVES]
    half = _spelled(compute, used)
    return Block(block.name, _spelled([*core, *back], used), half)


def _spelled(gates: Iterable[Gate], dirty: set[int]) -> tuple[Gate, ...]:
    """`gates`, with each move in the fewest CX. `dirty` is kept up to date.

    A `release` says that a qubit is back in 0.
    """
    done: list[Sequence[Gate]] = []
    last: dict[int, int] = {}  # Where in `done` a qubit's last CX or CZ is, unless it moved since.
    waiting: dict[int, list[Gate]] = {}  # One-qubit gates wait, so that a qubit stays clean.

    def flush(qubit: int) -> None:
        if qubit in waiting:
            done.append([g._replace(qubits=(qubit,)) for g in waiting.pop(qubit)])

    for g in gates:
        if g.name == "release":
            flush(g.qubits[0])
            dirty.discard(g.qubits[0])
            last.pop(g.qubits[0], None)
            continue
        if len(g.qubits) == 1:
            waiting.setdefault(g.qubits[0], []).append(g)
            continue
        a, b = g.qubits
        if g.name != "swap":
            flush(a)
            flush(b)
            last[a] = last[b] = len(done)
            done.append([Gate("cx", g.qubits) if g.name == "carry" else g])
            dirty.update(g.qubits)
            continue
        waiting[a], waiting[b] = waiting.get(b, []), waiting.get(a, [])
        at, other = last.pop(a, None), last.pop(b, None)
        if at is not None and at == other:
            done[at] = _then_swap(done[at][0])
        elif a in dirty and b in dirty:
            done.append([gate("cx", a, b), gate("cx", b, a), gate("cx", a, b)])
        elif a in dirty or b in dirty:
            source, clean = (a, b) if a in dirty else (b, a)
            done.append([gate("cx", source, clean), gate("cx", clean, source)])
            dirty ^= {a, b}
    for qubit in sorted(waiting):
        if waiting[qubit]:
            dirty.add(qubit)
        flush(qubit)
    return tuple(g for run in done for g in run)


def _then_swap(g: Gate) -> list[Gate]:
    """A CX or CZ and a swap of the same pair, in two CX."""
    body = [gate("cx", 1, 0), gate("cx", 0, 1)]
    return relabel(body if g.name == "cx" else [gate("h", 1), *body, gate("h", 0)], g.qubits)
