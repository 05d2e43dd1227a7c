"""What a program would take under error correction, by Microsoft's resource estimator.

Its model is that of Beverland et al. (arXiv:2211.07629). It gets logical counts, since in an
emitted file it would see rotations where the Toffolis were.
"""

from __future__ import annotations

import os
from fractions import Fraction
from math import ceil, isclose, log, log1p, pi, remainder
from typing import Any

from lccompiler._compilation.figures import FaultTolerant, Machine
from lccompiler._core.amplitude import GOAL
from lccompiler._core.cost import cost
from lccompiler._core.errors import InputError, extra
from lccompiler._core.gates import Gate
from lccompiler._core.program import Program, distinct_blocks
from lccompiler._core.search import Search

_GATE_NANOSECONDS, _MEASUREMENT_NANOSECONDS = 50, 100
"""The superconducting qubits of that paper."""
_FAILURE_BUDGET = 0.01
_THRESHOLD = 0.01
"""The error rate past which the surface code corrects nothing."""
_MOST_GATES = 10**14
"""The estimator's 64-bit nanoseconds would overflow."""


def check_machine(error_rate: float) -> None:
    """Refuse before any work if no estimate could be made."""
    if not 0 < error_rate < _THRESHOLD:
        remedy = f"Give a number between 0 and {_THRESHOLD}, the threshold of the surface code"
        raise InputError(f"{error_rate} is not allowed", place="--error-rate", remedy=remedy)
    _estimator()


def fault_tolerant_figures(search: Search, program: Program, error_rate: float) -> FaultTolerant:
    """The physical figures are None where the estimator finds no machine that is good enough."""
    toffolis, rotations = cost(program.steps).toffolis, _rotations(program)
    physical = None
    if toffolis + rotations < _MOST_GATES:
        physical = _physical(program, toffolis, rotations, error_rate)
    qubits, seconds = physical or (None, None)
    return FaultTolerant(
        logical_qubits=program.width,
        toffolis=toffolis,
        rotations=rotations,
        physical_qubits=qubits,
        seconds=seconds,
        classical_draws=_classical_draws(search),
        machine=Machine(
            code="surface code",
            error_rate=error_rate,
            gate_seconds=_GATE_NANOSECONDS / 1e9,
            measurement_seconds=_MEASUREMENT_NANOSECONDS / 1e9,
            failure_budget=_FAILURE_BUDGET,
        ),
    )


def _estimator() -> Any:
    # qdk reads this when it is first imported. The flag covers a caller who imported it before.
    os.environ["QDK_PYTHON_TELEMETRY"] = "none"
    with extra("qdk", "--fault-tolerant"):
        import qdk.qre
        import qdk.telemetry
    qdk.telemetry.TELEMETRY_ENABLED = False
    return qdk.qre


def _physical(
    program: Program, toffolis: int, rotations: int, error_rate: float
) -> tuple[int, float] | None:
    """Of the estimator's trade-offs, that with the least product of qubits and seconds."""
    estimator = _estimator()
    from qdk.estimator import LogicalCounts
    from qdk.qre.application import QSharpApplication
    from qdk.qre.models import GateBased, RoundBasedFactory, SurfaceCode

    counts = {
        "numQubits": program.width,
        "cczCount": toffolis,
        "rotationCount": rotations,
        "rotationDepth": rotations,
        "measurementCount": program.data,
    }
    machine = GateBased(
        error_rate=error_rate,
        gate_time=_GATE_NANOSECONDS,
        measurement_time=_MEASUREMENT_NANOSECONDS,
    )
    codes = SurfaceCode.q() * RoundBasedFactory.q(use_cache=False)
    application = QSharpApplication(LogicalCounts(counts))
    table = estimator.estimate(application, machine, codes, max_error=_FAILURE_BUDGET)
    best = min(table, key=lambda entry: (entry.qubits * entry.runtime, entry.qubits), default=None)
    return None if best is None else (best.qubits, best.runtime / 1e9)


def _rotations(program: Program) -> int:
    counts = {b: sum(map(_is_rotation, b.gates)) for b in distinct_blocks(program.steps)}
    return sum(times * counts[block] for blocks, times in program.steps for block in blocks)


def _is_rotation(gate: Gate) -> bool:
    """Whether its angle is one that Clifford gates and Toffolis cannot make."""
    free = pi if gate.name == "mcp" and len(gate.qubits) > 1 else pi / 2
    return any(not isclose(remainder(angle, free), 0, abs_tol=1e-9) for angle in gate.angles)


def _classical_draws(search: Search) -> int | None:
    """The draws that hold a valid coloring with the same 90%, for the part that needs the most."""
    shares = [part.valid_share for part in search.parts]
    if None in shares:
        return None
    share = min(each for each in shares if each is not None)
    if share >= GOAL:
        return 1
    if share < 1e-9:
        return ceil(Fraction(-log(1 - GOAL)) / share)
    return ceil(log(1 - GOAL) / log1p(-share))
