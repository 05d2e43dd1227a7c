"""The pass that turns a search into gates."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from lccompiler._core.pipeline import Pass
from lccompiler._core.program import Budget, Program, Repeat
from lccompiler._core.search import Search
from lccompiler.passes._gadgets.conditions import Conditions
from lccompiler.passes._gadgets.folding import arrange
from lccompiler.passes._gadgets.pieces import preparations, prepare_step, recognition


@dataclass(frozen=True, kw_only=True)
class Assemble(Pass[Search, Program]):
    """Emit preparation, oracle and reflection, with wide gates whole and a qubit for each flag.

    The options go with the program to `mcx`, which uses as many of `max_qubits` as help to
    `optimize`. For a `sparse` chip it reuses no ancilla, so that each can lie where it is needed.
    """

    optimize: Literal["gates", "depth", "width"] = "gates"
    max_qubits: int | None = None
    sparse: bool = False

    name = "assemble"
    needs = ("checks", "schedule")
    spoils = ("narrow gates",)

    def run(self, search: Search, /) -> Program:
        pieces, loops, width = [], [], search.width
        for part in search.parts:
            own = preparations(search, part, reflected=bool(part.rounds))
            pieces += own
            if not part.rounds:
                continue
            oracle = arrange(part.checks, part.chains, width) or Conditions()
            reflection, width = recognition(own), oracle.end(width)
            for times, oracle_phase, reflection_phase in part.rounds:
                blocks = (
                    oracle.block("oracle", oracle_phase),
                    reflection.block("reflect", reflection_phase),
                )
                loops.append(Repeat(blocks, times))
        budget = Budget(self.optimize, self.max_qubits, self.sparse)
        return Program(width, search.width, (prepare_step(pieces), *loops), budget=budget)
