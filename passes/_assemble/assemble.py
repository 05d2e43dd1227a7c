"""The pass that turns a search into gates, within a budget of qubits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from lccompiler._core.pipeline import Pass
from lccompiler._core.program import Program, Repeat
from lccompiler._core.search import Round, Search
from lccompiler.passes._gadgets.folding import Tests, arrange
from lccompiler.passes._gadgets.marking import NARROWEST, Allowance, mark
from lccompiler.passes._gadgets.pieces import preparations, prepare_step, recognition


class _Loop(NamedTuple):
    oracle: Tests
    reflection: Tests
    rounds: tuple[Round, ...]


@dataclass(frozen=True, kw_only=True)
class Assemble(Pass[Search, Program]):
    """Emit preparation, oracle and reflection on as many of `max_qubits` as help to `optimize`.

    For a `sparse` chip, ancillas are not reused, so that each can lie where it is needed.
    """

    optimize: Literal["gates", "depth", "width"] = "gates"
    max_qubits: int | None = None
    sparse: bool = False

    name = "assemble"
    needs = ("checks", "schedule")

    def run(self, search: Search, /) -> Program:
        pieces, loops = [], []
        for part in search.parts:
            own = preparations(search, part, reflected=bool(part.rounds))
            pieces += own
            if part.rounds:
                oracle = arrange(part.checks) or Tests([], [], [])
                loops.append(_Loop(oracle, recognition(own), part.rounds))
        start = prepare_step(pieces)
        for allowance, side_by_side in self._layouts(loops, search.width):
            steps, width = _emit(loops, search.width, allowance, side_by_side)
            if self.max_qubits is None or width <= self.max_qubits:
                break
        return Program(width, search.width, (start, *steps))

    def _layouts(self, loops: Sequence[_Loop], data: int) -> Iterator[tuple[Allowance, bool]]:
        """From the best to the narrowest. If none fits, `Lower` reports the width of the last."""
        if self.optimize != "width":
            shallow = self.optimize == "depth" or self.sparse
            for side_by_side in (True, False)[: max(len(loops), 1)]:
                yield Allowance(None, None if shallow else 0), side_by_side
            assert self.max_qubits is not None
            if shallow:
                room = self.max_qubits - _emit(loops, data, Allowance(None, 0), False)[1]
                # Flags that get a qubit of their own also relieve the tree, so try a few more.
                for spread in range(room + 8, -1, -1) if room >= 0 else ():
                    yield Allowance(None, spread), False
            room = self.max_qubits - _emit(loops, data, NARROWEST, False)[1]
            if room > 0:
                yield Allowance(room, 0), False
        yield NARROWEST, False


def _emit(
    loops: Sequence[_Loop], data: int, allowance: Allowance, side_by_side: bool
) -> tuple[list[Repeat], int]:
    steps, width = [], data
    for loop in loops:
        start = width if side_by_side else data
        oracle, reflection = (mark(t, start, allowance) for t in (loop.oracle, loop.reflection))
        width = max(width, oracle.end, reflection.end)
        for times, oracle_phase, reflection_phase in loop.rounds:
            blocks = (
                oracle.block("oracle", oracle_phase),
                reflection.block("reflect", reflection_phase),
            )
            steps.append(Repeat(blocks, times))
    return steps, width
