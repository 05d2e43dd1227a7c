"""Each kind of block, against what it should do. Between blocks, data lies where it is measured."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from math import log
from random import Random

import numpy as np

from lccompiler._core.constraints import Constraint
from lccompiler._core.errors import LimitError, VerificationError
from lccompiler._simulation.amplified import Gates
from lccompiler._simulation.clusters import Real, log_product
from lccompiler._simulation.drawing import TOLERANCE, Draws, alike, drawing_of
from lccompiler._simulation.mps import ChainState, chained
from lccompiler._simulation.operations import Bits, Listing, as_bits, as_numbers
from lccompiler._simulation.reflection import check_as_chain, check_on_shots
from lccompiler._simulation.simulate import prepared_states
from lccompiler._verification.coverage import Coverage
from lccompiler._verification.greedy import Steering, check_picks
from lccompiler._verification.hogg import MIXED_STATES, Hogg
from lccompiler._verification.meaning import Meaning, Space
from lccompiler._verification.phases import check_phases
from lccompiler._verification.samples import ALL_UP_TO, Samples, all_states, some_states

_SHOTS = 256
"""Of the preparation, to check that it keeps to a uniform space, or to check a reflection on."""


class Blocks:
    """Each check raises `VerificationError`, or `LimitError` if it cannot tell.

    One that passes gives what may be claimed of the block.
    """

    def __init__(self, meaning: Meaning, listing: Listing, seed: int) -> None:
        self._meaning, self._listing, self._seed = meaning, listing, seed
        self._random = np.random.default_rng(seed)
        self._uniform = [space for space in meaning.spaces if not space.greedy]
        self._greedy = [space for space in meaning.spaces if space.greedy]
        self.exhaustive = not self._greedy and prepared_states(meaning.manifest) <= ALL_UP_TO
        self.coverage = Coverage(meaning, Random(seed))
        self.never_valid: list[Space] = []
        """The parts whose oracle was tried on no valid coloring."""
        self._prepare: Gates | None = None
        self._shots: Draws | None = None
        """Of a preparation with greedy parts. Only they tell what its work qubits hold."""

    def prepare(self, gates: Gates, finish: Gates) -> str:
        """Greedy parts follow their picks. Uniform ones give their states, all equally likely."""
        self._prepare = self._shots = None
        claims: list[str] = []
        tested: list[Constraint] = []
        if self._greedy:
            claims.append(self._check_greedy(gates, finish, tested))
        if self._uniform:
            claims.append(self._check_uniform(gates, tested))
        self._prepare = gates
        self.coverage.add(tested)
        return f"the preparation {', and '.join(claims)}"

    def oracle(self, gates: Gates, space: Space, angle: float) -> str:
        """It turns the valid colorings of a part by the angle."""
        states = self._states(space)
        outcomes = as_numbers(states[:, self._listing.measured])
        if space.greedy:
            flaws = [(outcome & space.dead_ends).bit_count() for outcome in outcomes]
            near = "a single dead end"
            states, flaws = self._with_each_dead_end(space, states, flaws)
        else:
            colorings = list(map(self._meaning.manifest.coloring, outcomes))
            flaws, near = list(map(space.conflicts, colorings)), "a single conflict"
        check_phases(self._meaning, self._block(gates), states, [angle * (not n) for n in flaws])
        if not space.greedy:
            alone = (coloring for coloring, n in zip(colorings, flaws) if n == 1)
            self.coverage.add(rule for coloring in alone for rule in space.broken(coloring))
        if 0 not in flaws and not self.exhaustive:
            self.never_valid.append(space)
        kinds = f"{flaws.count(0):,} valid, {flaws.count(1):,} with {near}"
        return f"every oracle {self._turning(states)} ({kinds})"

    def conflicts(self, gates: Gates, space: Space, angle: float, hogg: Hogg) -> str:
        """It turns each state by its conflicts, and so each conflict shows in any state."""
        states = self._states(space)
        outcomes = as_numbers(states[:, self._listing.measured])
        angles = [hogg.phase(space, outcome, angle) for outcome in outcomes]
        check_phases(self._meaning, self._block(gates), states, angles)
        colorings = map(self._meaning.manifest.coloring, outcomes)
        self.coverage.add(rule for coloring in colorings for rule in space.broken(coloring))
        return f"every block of conflicts {self._turning(states)}"

    def mix(self, gates: Gates, space: Space, angle: float, hogg: Hogg) -> str:
        """It gives the amplitudes of Hogg's mixing."""
        states = self._random.choice(self._states(space), MIXED_STATES)
        hogg.check_mix(self._block(gates), space, angle, states, self._random)
        return f"every mixing has the right amplitude between {MIXED_STATES} pairs of states"

    def reflect(self, gates: Gates, space: Space, angle: float) -> str:
        """It turns the prepared state by the angle, and leaves the rest of the space as it is."""
        if self._prepare is None:
            raise LimitError("it depends on the prepared state")
        own = {self._listing.measured[bit] for bit in space.bits}
        # That of a uniform part may take a shortcut, which only the chain can follow.
        with suppress(LimitError) if space.greedy else suppress(LimitError, VerificationError):
            return self._reflect_on_shots(gates, own, angle)
        check_as_chain(gates, self._prepare, self._listing, own, angle)
        return "every reflection is about the prepared state, on 2 random superpositions"

    def _check_greedy(self, gates: Gates, finish: Gates, tested: list[Constraint]) -> str:
        drawing = drawing_of(gates, self._listing.width)
        dead_ends = sum(space.dead_ends for space in self._greedy)
        steering = Steering(drawing, finish, self._listing, dead_ends, self._random)
        shots = steering.random.searched
        for space in self._greedy:
            steered, rules = check_picks(
                self._meaning, space, steering, self.coverage, self._random
            )
            for each in steering.random, steered:
                self._check_finish(space, each.searched.states, each.bits)
            shots = shots.plus(steered.searched)
            tested += rules
        self._shots = shots
        return (
            f"picks each color with the right probability, vertex by vertex, in "
            f"{len(shots.states):,} random and steered shots"
        )

    def _check_finish(self, space: Space, searched: Bits, bits: Bits) -> None:
        outcomes = as_numbers(bits)
        self._meaning.check_lifts(outcomes)
        for before, after in zip(as_numbers(searched[:, self._listing.measured]), outcomes):
            if (before ^ after) & space.dead_ends:
                name = self._meaning.describe(after)
                raise VerificationError(f"marks a dead end only after the search, in {name}")

    def _check_uniform(self, gates: Gates, tested: list[Constraint]) -> str:
        inside, outside = self._samples
        outcomes = [*inside, *outside.values()]
        found = self._log_chances(gates, self._as_states(outcomes))
        sizes = [space.plan.size for space in self._uniform]
        due = found[0] if None in sizes else -sum(log(size or 1) for size in sizes)
        wrong = ~alike(found, due)
        wrong[len(inside) :] = found[len(inside) :] > due + 2 * log(TOLERANCE)
        if wrong.any():
            worst = len(wrong) - 1 - int(wrong[::-1].argmax())
            name = self._meaning.describe(outcomes[worst])
            right = np.exp(due) if worst < len(inside) else 0
            raise VerificationError(
                f"gives {name} with probability {np.exp(found[worst]):.8g}, "
                f"but should with {right:.8g}"
            )
        if self.exhaustive and not alike(np.log([len(inside)]), -due).all():
            raise VerificationError(f"gives more than the {len(inside):,} states of the space")
        if not self._greedy:
            self._meaning.check_lifts(inside)
        with suppress(LimitError):
            self._check_shots(gates)
        tested += outside
        return f"is uniform over its space, on {'all ' * self.exhaustive}{len(inside):,} states"

    def _check_shots(self, gates: Gates) -> None:
        shots = drawing_of(gates, self._listing.width).confirmed(_SHOTS, self._random)
        for outcome in as_numbers(shots.states[:, self._listing.measured]):
            coloring = self._meaning.manifest.coloring(outcome)
            if not all(space.holds(outcome, coloring) for space in self._uniform):
                name = self._meaning.describe(outcome)
                raise VerificationError(f"gives {name}, which it should not")

    def _log_chances(self, gates: Gates, states: Bits) -> Real:
        """The chance that the uniform parts are prepared in each state, with clean ancillas."""
        try:
            drawing = drawing_of(gates, self._listing.width)
            found = 2 * drawing.log_amplitudes(states, np.zeros_like(states)).real
        except LimitError:
            chain = chained(self._block(gates))
            order = [self._listing.physical.index(qubit) for qubit in chain.physical]
            prepared = ChainState.zeros(chain.width).after(chain.operations)
            found = 2 * log_product([prepared.amplitudes(states[:, order])], len(states)).real
        if self._shots is not None:  # The greedy parts are those of the first shot.
            own = {self._listing.measured[bit] for space in self._uniform for bit in space.bits}
            greedy = [reading.becomes not in own for reading in drawing.readings]
            found -= np.log(self._shots.chances[greedy, 0]).sum()
        return found

    def _reflect_on_shots(self, gates: Gates, own: set[int], angle: float) -> str:
        drawing = drawing_of(self._prepare or (), self._listing.width)
        shots = drawing.confirmed(_SHOTS, self._random)
        if self._shots is not None:  # The steered ones meet the rarer tosses.
            ways = self._random.choice(self._shots.outcomes, _SHOTS, axis=1)
            shots = shots.plus(drawing.draw(_SHOTS, self._random, ways))
        others = set(self._listing.measured) - own
        check_on_shots(gates, drawing, others, angle, shots, self._random)
        return f"every reflection is about the prepared state, on {len(shots.states)} of its shots"

    def _with_each_dead_end(
        self, space: Space, states: Bits, flaws: Sequence[int]
    ) -> tuple[Bits, list[int]]:
        """The states, and for each mark a valid one in which it alone is set."""
        if 0 not in flaws:
            return states, list(flaws)
        marks = [self._listing.measured[m.bit_length() - 1] for m in space.marks.values() if m]
        single = np.repeat(states[[flaws.index(0)]], len(marks), axis=0)
        single[:, marks] = np.eye(len(marks), dtype=np.uint8)
        return np.vstack([states, single]), [*flaws, *[1] * len(marks)]

    @cached_property
    def _samples(self) -> Samples:
        if self.exhaustive:
            return all_states(self._uniform)
        return some_states(self._uniform, self.coverage, Random(self._seed))

    def _states(self, space: Space) -> Bits:
        """Those on which a block of that part is tried."""
        if self._greedy and self._shots is None:
            raise LimitError("it depends on the prepared state")
        if space.greedy and self._shots is not None:
            return self._shots.states
        return self._as_states(self._samples.inside)

    def _as_states(self, outcomes: Sequence[int]) -> Bits:
        """These outcomes of the uniform parts, beside the first shot of the greedy ones."""
        states = np.zeros((len(outcomes), self._listing.width), np.uint8)
        if self._shots is not None:
            states[:] = self._shots.states[0]
        bits = [bit for space in self._uniform for bit in space.bits]
        qubits = [self._listing.measured[bit] for bit in bits]
        states[:, qubits] = as_bits(outcomes, len(self._listing.measured))[:, bits]
        return states

    def _turning(self, states: Bits) -> str:
        count = f"{'all ' * self.exhaustive}{len(states):,} states"
        return f"gives the right phase and no other, and leaves its ancillas clean, on {count}"

    def _block(self, gates: Gates) -> Listing:
        return replace(self._listing, operations=gates)
