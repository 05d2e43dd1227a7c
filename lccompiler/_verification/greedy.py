"""A greedy preparation, vertex by vertex, on shots that are random or steered.

A shot is steered by measuring each qubit in the value that is wished for, if it can have it. So it
reaches a rare coloring at once, and shows whether a color that breaks a constraint is on offer.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lccompiler._core.constraints import Constraint
from lccompiler._core.errors import VerificationError
from lccompiler._core.progress import report
from lccompiler._simulation.clusters import Real
from lccompiler._simulation.drawing import FREE, Drawing, Draws, alike
from lccompiler._simulation.operations import Bits, Listing, Operation, as_numbers
from lccompiler._verification.coverage import Coverage
from lccompiler._verification.meaning import Meaning, Space
from lccompiler._verification.picks import Positions

_RANDOM_SHOTS = 512
"""They also show how to steer. So many take little longer than one."""
_VALID_SHOTS = 128
"""Those that are steered to a valid coloring, which chance may never meet."""
_POPULATION = 4096
"""The model's colorings among which a test of each constraint is sought."""
_NO_COLOR = -1

Wishes = NDArray[np.int8]
"""A row for each bit of the outcome, and a column for each shot."""


class Shots(NamedTuple):
    """Shots of the preparation, and of the block that finishes it."""

    searched: Draws
    finished: Draws
    bits: Bits
    log_chances: Real
    """A row for each bit: the chance of its value, given what was measured before.

    A last row has that of the tosses which end up on no bit.
    """


class Steering:
    """Draws the shots."""

    def __init__(
        self,
        preparation: Drawing,
        finish: Sequence[Operation],
        listing: Listing,
        dead_ends: int,
        random: np.random.Generator,
    ) -> None:
        self._listing, self._random = listing, random
        self._bit = {qubit: bit for bit, qubit in enumerate(listing.measured)}
        searched = preparation.confirmed(_RANDOM_SHOTS, random)
        self._drawings = preparation, Drawing(finish, listing.width, searched.states)
        self.random = self._shots(searched, self._drawings[1].confirmed(searched.states, random))
        # After a dead end a qubit may be flipped, so the shots with the fewest are the guides.
        marks = [(outcome & dead_ends).bit_count() for outcome in as_numbers(self.random.bits)]
        self._guides = np.flatnonzero(np.array(marks) == min(marks))

    def toward(self, wishes: Wishes) -> Shots:
        """Shots that have the wished bits as far as they can."""
        draws: list[Draws] = []
        for drawing, seen in zip(self._drawings, (self.random.searched, self.random.finished)):
            outcomes = np.full((len(drawing.readings), wishes.shape[1]), FREE, np.int8)
            for row, (_, _, qubit) in enumerate(drawing.readings):
                if qubit in self._bit:
                    # A reading does not say which of its outcomes becomes 1, but the shots do.
                    differs = seen.outcomes[row] != seen.states[:, qubit]
                    negated = differs[self._guides].mean() > 1 / 2
                    wish = wishes[self._bit[qubit]]
                    outcomes[row] = np.where(wish == FREE, FREE, wish ^ negated)
            start = draws[0].states if draws else wishes.shape[1]
            draws.append(drawing.draw(start, self._random, outcomes))
        return self._shots(*draws)

    def _shots(self, searched: Draws, finished: Draws) -> Shots:
        measured = self._listing.measured
        if (searched.states > finished.states)[:, measured].any():
            raise VerificationError("has its picks changed by the last block")
        logs = np.zeros((len(measured) + 1, len(searched.states)))
        for drawing, draws in zip(self._drawings, (searched, finished)):
            for reading, chances in zip(drawing.readings, draws.chances):
                logs[self._bit.get(reading.becomes, -1)] += np.log(chances)
        return Shots(searched, finished, finished.states[:, measured], logs)


def check_picks(
    meaning: Meaning,
    space: Space,
    steering: Steering,
    coverage: Coverage,
    random: np.random.Generator,
) -> tuple[Shots, list[Constraint]]:
    """Check one part. Give the steered shots, and the rules that they tested."""
    report("checking the preparation vertex by vertex")
    _compare(meaning, space, steering.random)
    tests, valid = _tests(space, coverage, random)
    targets = np.stack([*tests.values(), *valid, np.full(len(space.lists), _NO_COLOR)], axis=1)
    shots = steering.toward(_wishes(meaning, space, targets))
    found = _compare(meaning, space, shots)
    return shots, [
        rule
        for i, rule in enumerate(tests)
        if _was_refused(space, targets[:, i : i + 1], found[:, i])
    ]


def _tests(
    space: Space, coverage: Coverage, random: np.random.Generator
) -> tuple[dict[Constraint, Positions], list[Positions]]:
    """For each rule the start of a coloring that it alone forbids. And some valid colorings."""
    picks, tests = space.picks, {}
    for at, (positions, *_) in enumerate(picks.generations(_POPULATION, random)):
        if len(positions) == len(picks.lists):
            break
        blocks = dict(picks.blocks(at, positions))
        once = (sum(blocks.values(), np.int32(0)) == 1) & picks.sparing(at, positions)
        for rule, blocked in blocks.items():
            if len(options := np.argwhere(blocked & once)):
                color, column = options[random.integers(len(options))]
                rest = [_NO_COLOR] * (len(picks.lists) - at - 1)
                tests[rule] = np.array([*positions[:, column], color, *rest])
    valid = [*random.permutation(positions.T)[:_VALID_SHOTS]]
    missing = [rule for rule in space.rules if rule not in tests]
    if missing or not valid:
        found = coverage.witnesses(space, space.rules, missing)
        tests |= {rule: space.positions(coloring) for rule, coloring in found.of.items()}
        valid += map(space.positions, found.valid[: _VALID_SHOTS - len(valid)])
    return tests, valid


def _wishes(meaning: Meaning, space: Space, targets: Positions) -> Wishes:
    wishes = np.full((meaning.manifest.bits, targets.shape[1]), FREE, np.int8)
    for vertex, row in zip(space.lists, targets):
        bits, coding = meaning.manifest.registers[vertex]
        for i, bit in enumerate(bits):
            values = np.array([code >> i & 1 for code in coding.codes])
            wishes[bit] = np.where(row == _NO_COLOR, FREE, values[row])
    return wishes


def _was_refused(space: Space, target: Positions, found: Positions) -> bool:
    """Whether a shot followed its target right up to a color that is not free."""
    at = int((target[:, 0] != found).argmax())
    return bool(space.picks.chances(at, target[:at])[target[at, 0], 0] == 0)


def _compare(meaning: Meaning, space: Space, shots: Shots) -> Positions:
    """Hold each shot to the model up to its first dead end, and give its colors."""
    outcomes, columns = as_numbers(shots.bits), np.arange(len(shots.bits))
    positions = np.zeros((len(space.lists), len(outcomes)), np.int32)
    found, due = np.zeros(positions.shape), np.zeros(positions.shape)
    alive = np.ones(len(outcomes), bool)

    def fault(wrong: NDArray[np.bool_], what: str) -> None:
        if wrong.any():
            raise VerificationError(f"{what}, in {meaning.describe(outcomes[wrong.argmax()])}")

    for at, vertex in enumerate(space.lists):
        positions[at] = [space.position(vertex, outcome) for outcome in outcomes]
        chances = space.picks.chances(at, positions[:at])
        marked = np.array([bool(outcome & space.marks[vertex]) for outcome in outcomes])
        dead = ~chances.any(axis=0)
        fault(alive & ~dead & marked, f"marks a dead end at {vertex!r}, which has a free color")
        chance = np.where(positions[at] == _NO_COLOR, 0, chances[positions[at], columns])
        fault(alive & ~marked & (chance == 0), f"gives {vertex!r} a color that is not free")
        alive &= ~dead
        bits = list(meaning.manifest.registers[vertex].qubits)
        found[at, alive] = shots.log_chances[bits].sum(axis=0)[alive]
        due[at, alive] = np.log(chance[alive])

    # An optimizer may toss one qubit for another. Then only the chance of a whole coloring tells.
    wrong, stray = ~alike(found, due), shots.log_chances[-1]
    excess = (found - due).sum(axis=0)
    mixed = wrong[:, alive].any() or not alike(stray, 0).all()
    wrong[:, alive & (alike(excess, 0) | alike(excess + stray, 0))] = False
    wrong[:, ~alive] &= not mixed
    for at, vertex in enumerate(space.lists):
        shot = wrong[at].argmax()
        real, right = np.exp([found[at, shot], due[at, shot]])
        fault(wrong[at], f"colors {vertex!r} with probability {real:.8g}, not {right:.8g}")
    return positions
