"""The pass that splits wide gates."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import pi

from lccompiler._core.gates import Gate, gate, inverse
from lccompiler._core.pipeline import Pass
from lccompiler._core.program import Block, Program, Repeat, distinct_blocks
from lccompiler.passes._gadgets.folding import Tests, Wire
from lccompiler.passes._gadgets.marking import NARROWEST, mark
from lccompiler.passes._synthesis.products import scratch_needed, toggle


@dataclass(frozen=True)
class DecomposeMCX(Pass[Program, Program]):
    """Split each gate with many controls into narrow ones, on a few more clean ancillas."""

    name = "mcx"
    gives = ("narrow gates",)

    def run(self, program: Program, /) -> Program:
        blocks = distinct_blocks(program.steps)
        if all(g.narrow for block in blocks for g in block.compute + block.core):
            return program
        split = {
            block: Block(
                block.name, _split(block.core, program.width), _split(block.compute, program.width)
            )
            for block in blocks
        }
        used = (q for block in split.values() for g in block.compute + block.core for q in g.qubits)
        steps = tuple(Repeat(tuple(map(split.__getitem__, bs)), n) for bs, n in program.steps)
        return replace(program, width=max(program.width, max(used) + 1), steps=steps)


def _split(gates: tuple[Gate, ...], clean: int) -> tuple[Gate, ...]:
    return tuple(part for g in gates for part in ([g] if g.narrow else _narrow(g, clean)))


def _narrow(g: Gate, clean: int) -> Iterator[Gate]:
    *controls, target = g.qubits
    if g.name in ("and", "and_dg"):
        scratch = range(clean, clean + scratch_needed(g.controls, keep_scratch=False))
        gates = toggle(g.controls, controls, target, scratch)
        yield from gates if g.name == "and" else inverse(gates)
        return
    basis = [gate("h", target)] if g.name == "mcx" else []
    marking = mark(Tests([], [], [Wire(q, 1) for q in g.qubits]), clean, NARROWEST)
    yield from (*basis, *marking.block("", g.angles[0] if g.angles else pi).gates, *basis)
