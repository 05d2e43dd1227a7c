"""The pass that hands a program to a target."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from lccompiler._core.circuit import Circuit
from lccompiler._core.errors import LimitError
from lccompiler._core.graph import neighbor_map
from lccompiler._core.options import check_options
from lccompiler._core.pipeline import Pass
from lccompiler._core.program import Program, distinct_blocks
from lccompiler._core.target import Router, Target
from lccompiler.passes._mcx.mcx import DecomposeMCX


@dataclass(frozen=True)
class Lower(Pass[Program, Circuit]):
    """Route, optimize and rebase for `target`, if the program fits it and `max_qubits`."""

    target: Target
    max_qubits: int | None = field(default=None, kw_only=True)
    router: Router = field(default="auto", kw_only=True)
    seed: int = field(default=0, kw_only=True)

    name = "lower"
    needs = ("narrow gates",)

    def __post_init__(self) -> None:
        check_options(self)

    def run(self, program: Program, /) -> Circuit:
        if program.budget:  # It comes straight from `assemble`, without the passes before it.
            program = DecomposeMCX().run(program)
        device = self.target.device
        _require_room(program.width, self.max_qubits, "--max-qubits")
        _require_room(program.width, device.capacity, device.name)
        target = self.target if self.router == "auto" else replace(self.target, router=self.router)
        circuit = target.lower(program, seed=self.seed)
        if self.max_qubits and device.coupling and len(circuit.qubits) > self.max_qubits:
            # The router went through spare qubits, so it gets a part of the chip that has none.
            region = _region(circuit, device.coupling, self.max_qubits)
            couplers = {pair: e for pair, e in device.coupling.items() if region.issuperset(pair)}
            confined = replace(target, device=replace(device, coupling=couplers))
            circuit = replace(confined.lower(program, seed=self.seed), device=device)
        _require_room(len(circuit.qubits), self.max_qubits, "--max-qubits")
        return circuit


def _require_room(width: int, most: int | None, place: str) -> None:
    if most is not None and width > most:
        raise LimitError(
            f"the circuit needs at least {width} qubits, but {most} are available",
            place=place,
            remedy="Allow more qubits, or reduce more. `lcc estimate` gives the narrowest form",
        )


def _region(circuit: Circuit, coupling: Iterable[tuple[int, int]], size: int) -> set[int]:
    """That many connected qubits, grown along those that the circuit uses the most."""
    neighbors = neighbor_map(set().union(*coupling), coupling)
    gates = (gate for block in distinct_blocks(circuit.steps) for gate in block.core)
    uses = Counter(qubit for gate in gates for qubit in gate.qubits)
    region: set[int] = set()
    border = set(neighbors)
    while len(region) < size:
        region.add(max(sorted(border), key=uses.__getitem__))
        border = {other for qubit in region for other in neighbors[qubit]} - region
    return region
