"""The pass that hands a program to a target."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from lccompiler._core.circuit import Circuit
from lccompiler._core.errors import LimitError
from lccompiler._core.pipeline import Pass
from lccompiler._core.program import Program
from lccompiler._core.target import Router, Target


@dataclass(frozen=True)
class Lower(Pass[Program, Circuit]):
    """Route, optimize and rebase for `target`, if the program fits it and `max_qubits`."""

    target: Target
    max_qubits: int | None = field(default=None, kw_only=True)
    router: Router = field(default="auto", kw_only=True)
    seed: int = field(default=0, kw_only=True)

    name = "lower"
    needs = ("narrow gates",)

    def run(self, program: Program, /) -> Circuit:
        device = self.target.device
        for place, most in ("--max-qubits", self.max_qubits), (device.name, device.capacity):
            if most is not None and program.width > most:
                raise LimitError(
                    f"the circuit needs at least {program.width} qubits, but {most} are available",
                    place=place,
                    remedy="Allow more qubits, try --reduce full, or see `lcc estimate`",
                )
        target = self.target if self.router == "auto" else replace(self.target, router=self.router)
        return target.lower(program, seed=self.seed)
