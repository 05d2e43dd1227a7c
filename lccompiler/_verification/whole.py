"""A circuit that can be simulated, against the distribution that its method should give."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import fsum, prod

import numpy as np

from lccompiler._core.errors import VerificationError
from lccompiler._results.decode import decode_outcomes
from lccompiler._simulation.amplified import amplified
from lccompiler._verification.meaning import Meaning, Space
from lccompiler._verification.report import Report

TOLERANCE = 1e-7
MOST_LISTED = 4_000_000
"""Steps of backtracking."""

GROVER = frozenset({"prepare", "oracle", "reflect", "search"})
HOGG = frozenset({"prepare", "conflicts", "mix"})


def check_whole(meaning: Meaning, chances: Mapping[int, float], level: str) -> Report:
    """Compare the probability of every outcome with what the problem and the schedule imply."""
    manifest, report = meaning.manifest, Report()
    names = {name for step in manifest.steps for name, _ in step.blocks}
    if names <= GROVER or names <= HOGG:
        tables = [_expected(meaning, space, names <= GROVER) for space in meaning.spaces]
        _compare(meaning, chances, tables)
        report.proven.append(
            f"every outcome has the probability that the problem and the schedule imply ({level})"
        )
    else:
        report.unchecked.append("the probability of each outcome: lcc has no model of these blocks")
    meaning.check_lifts(outcome for outcome, chance in chances.items() if chance > 1e-14)
    success = decode_outcomes(manifest, chances).success_rate
    check_promise(meaning, success)
    report.proven.append(
        f"a shot is a valid coloring with probability {success:.6g}, without noise"
    )
    return report


def check_promise(meaning: Meaning, success: float) -> None:
    """Raise unless `success` is what the compiler predicted, if it did."""
    promised = meaning.manifest.figures["success_probability"]
    if promised is not None and abs(promised - success) > 10 * TOLERANCE:
        raise VerificationError(
            f"it succeeds with probability {success:.6g}, but {promised:.6g} was predicted",
            remedy="Check the number given to --solutions, or compile without it",
        )


def _expected(meaning: Meaning, space: Space, grover: bool) -> dict[int, float]:
    states = list(space.states(steps=MOST_LISTED))
    conflicts = np.array([space.conflicts(meaning.manifest.coloring(state)) for state in states])
    if not states:
        return {}
    if grover:
        invalid, valid = amplified(float(np.mean(conflicts == 0)), space.plan.rounds)
        return dict(zip(states, np.where(conflicts, invalid, valid) / len(states)))
    shape = [len(options) for options in space.choices.values() if len(options) > 1]
    amplitudes = np.ones(len(states), complex)
    for times, conflict, mixing in space.plan.rounds:
        for _ in range(times):
            grid = (amplitudes * np.exp(-1j * conflict * conflicts)).reshape(shape)
            for axis in range(len(shape)):
                grid += (np.exp(1j * mixing) - 1) * grid.mean(axis, keepdims=True)
            amplitudes = grid.ravel()
    return dict(zip(states, abs(amplitudes) ** 2 / len(states)))


def _compare(
    meaning: Meaning, chances: Mapping[int, float], tables: Sequence[Mapping[int, float]]
) -> None:
    def due(outcome: int) -> float:
        return prod(t.get(outcome & space.mask, 0) for t, space in zip(tables, meaning.spaces))

    gaps = {outcome: chance - due(outcome) for outcome, chance in chances.items()}
    # Both distributions sum to 1, so what is missing anywhere is in excess somewhere here.
    if fsum(gap for gap in gaps.values() if gap > 0) > TOLERANCE:
        worst = max(gaps, key=gaps.__getitem__)
        raise VerificationError(
            f"{meaning.describe(worst)} comes out with probability {chances[worst]:.8g}, "
            f"but should with {due(worst):.8g}"
        )
