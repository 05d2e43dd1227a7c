"""What a sequence of repeats costs, counted without unrolling it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from lccompiler._core.gates import COMPOUND, Gate, expand
from lccompiler._core.logic import Product
from lccompiler._core.program import Block, Repeat, distinct_blocks

Pair = tuple[int, ...]


class Cost(NamedTuple):
    """Compound gates count as they expand. An AND of three is two Toffolis."""

    one_qubit_gates: int
    two_qubit_gates: int
    two_qubit_depth: int
    toffolis: int


class _Tally(NamedTuple):
    pairs: list[Pair]
    singles: int
    toffolis: int


def two_qubit_gates(gates: Iterable[Gate]) -> int:
    """The two-qubit gates in `gates`."""
    return sum(
        len(_tally_compound(name, len(qubits), angles, controls).pairs)
        if name in COMPOUND
        else len(qubits) == 2
        for name, qubits, angles, controls in gates
    )


def block_gates(block: Block) -> int:
    """The two-qubit gates of a block, its mirror included."""
    return 2 * two_qubit_gates(block.compute) + two_qubit_gates(block.core)


def cost(steps: Sequence[Repeat]) -> Cost:
    """The cost of `steps`, in a time that does not depend on the repeat counts."""
    tallies = {block: _tally_block(block) for block in distinct_blocks(steps)}
    front: dict[int, int] = defaultdict(int)
    singles = doubles = toffolis = 0
    for blocks, times in steps:
        pairs = [pair for block in blocks for pair in tallies[block].pairs]
        doubles += times * len(pairs)
        singles += times * sum(tallies[block].singles for block in blocks)
        toffolis += times * sum(tallies[block].toffolis for block in blocks)
        _advance(front, pairs, times)
    return Cost(singles, doubles, max(front.values(), default=0), toffolis)


def _advance(front: dict[int, int], pairs: list[Pair], times: int) -> None:
    """Move each qubit's depth through the repeats, and extrapolate once the pace is steady."""
    pace: dict[int, int] = {}
    for done in range(1, times + 1):
        before = dict(front)
        for a, b in pairs:
            x, y = front[a], front[b]
            front[a] = front[b] = (x if x > y else y) + 1
        last, pace = pace, {q: depth - before.get(q, 0) for q, depth in front.items()}
        in_step = len(set(pace.values()) - {0}) <= 1 and done > 1
        if in_step or pace == last or done == 64:
            for q, step in pace.items():
                front[q] += step * (times - done)
            return


def _tally_block(block: Block) -> _Tally:
    half, core = _tally(block.compute), _tally(block.core)
    return _Tally(
        half.pairs + core.pairs + half.pairs[::-1],
        2 * half.singles + core.singles,
        2 * half.toffolis + core.toffolis,
    )


def _tally(gates: Iterable[Gate]) -> _Tally:
    pairs: list[Pair] = []
    singles = toffolis = 0
    for name, qubits, angles, controls in gates:
        if name in COMPOUND:
            inner = _tally_compound(name, len(qubits), angles, controls)
            pairs += [(qubits[a], qubits[b]) for a, b in inner.pairs]
            singles += inner.singles
            toffolis += inner.toffolis
        elif len(qubits) == 2:
            pairs.append(qubits)
        else:
            singles += 1
    return _Tally(pairs, singles, toffolis)


@lru_cache(maxsize=4096)
def _tally_compound(name: str, width: int, angles: tuple[float, ...], controls: Product) -> _Tally:
    inputs = len(controls) if name in ("and", "and_dg") else width - 1
    body = _tally(expand([Gate(name, tuple(range(width)), angles, controls)]))
    return body._replace(toffolis=max(inputs - 1, 0))
