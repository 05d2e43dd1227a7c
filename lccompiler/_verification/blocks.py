"""Each kind of block, against what it should do. Between blocks, data lies where it is measured."""

from __future__ import annotations

from collections.abc import Sequence
from math import pi, sqrt
from random import Random

import numpy as np

from lccompiler._core.errors import LimitError, VerificationError
from lccompiler._results.manifest import placed
from lccompiler._simulation.mps import ChainState
from lccompiler._simulation.operations import Listing, Operation, as_numbers, operation
from lccompiler._simulation.simulate import prepared_states
from lccompiler._simulation.sparse import SparseState
from lccompiler._verification.meaning import Meaning, Space
from lccompiler._verification.samples import ALL_UP_TO, all_states, some_states

_TOLERANCE = 1e-6
_INFIDELITY = 1e-10
_SHOTS = 1000
_FIRST_FEW = 8


class Blocks:
    """Each check raises `VerificationError`, or `LimitError` if it cannot tell."""

    def __init__(self, meaning: Meaning, listing: Listing, seed: int) -> None:
        self._meaning, self._listing = meaning, listing
        self._random = np.random.default_rng(seed)
        self._prepared: ChainState | None = None
        self.exhaustive = prepared_states(meaning.manifest) <= ALL_UP_TO
        self.states = all_states(meaning) if self.exhaustive else some_states(meaning, Random(seed))
        self.colorings = [meaning.manifest.coloring(state) for state in self.states]
        self._keys = [placed(state, listing.measured) for state in self.states]

    def prepare(self, gates: Sequence[Operation]) -> None:
        """It gives the states of the space, all equally likely, and leaves the ancillas clean."""
        meaning, listing = self._meaning, self._listing
        state = ChainState.zeros(listing.width).after(gates)
        shots = state.sample(_SHOTS, self._random)
        for outcome, key in zip(as_numbers(shots[:, listing.measured]), as_numbers(shots)):
            coloring = meaning.manifest.coloring(outcome)
            if not all(space.holds(outcome, coloring) for space in meaning.spaces):
                raise VerificationError(f"gives {meaning.describe(outcome)}, which it should not")
            if key != placed(outcome, listing.measured):
                raise VerificationError(f"{self._dirt(key)} with {meaning.describe(outcome)}")
        rows = np.array([[key >> q & 1 for q in range(listing.width)] for key in self._keys], "u1")
        chances, size = abs(state.amplitudes(rows)) ** 2, prepared_states(meaning.manifest)
        due = 1 / size if size < 10**300 else chances[0]
        worst = int(abs(chances - due).argmax())
        if abs(chances[worst] - due) > _TOLERANCE * due + 1e-300:
            raise VerificationError(
                f"gives {meaning.describe(self.states[worst])} with probability "
                f"{chances[worst]:.8g}, but should with {due:.8g}"
            )
        self._prepared = state

    def phases(self, gates: Sequence[Operation], angles: Sequence[float]) -> None:
        """It turns each of `states` by its angle, up to a common one, and does nothing else."""
        everything = np.arange(len(angles))
        # A faulty block can spread each state over many, so a few are tried first.
        for chosen in self._random.permutation(everything)[:_FIRST_FEW], everything:
            # With random phases on the inputs, a state that moves cannot pass for another.
            before = np.exp(2j * pi * self._random.random(len(chosen)))
            keys = [self._keys[i] for i in chosen]
            after = self._run(dict(zip(keys, before)), gates)
            turns = np.array([after.get(key, 0) for key in keys]) / before
            errors = turns / np.exp(1j * np.array(angles)[chosen])
            common = np.median(errors.real) + 1j * np.median(errors.imag)
            gaps = np.maximum(abs(errors - common), abs(abs(errors) - 1))
            if gaps.max() > _TOLERANCE:
                pair = chosen[gaps.argmax()], chosen[abs(errors - errors[gaps.argmax()]).argmax()]
                raise VerificationError(self._explain(gates, angles, *pair))

    def reflect(self, gates: Sequence[Operation], space: Space, angle: float) -> None:
        """It turns the prepared state by `angle`, and leaves the rest of the space as it is."""
        if (prepared := self._prepared) is None:
            raise LimitError("it depends on the prepared state")
        # Phases keep a state within the space. Small ones leave half of it in the prepared state.
        for spread in sqrt(3 / max(len(space.bits), 1)), pi:
            turns = np.exp(1j * self._random.normal(0, spread, len(space.bits)))
            probe = prepared.after(
                operation("p", [self._listing.measured[bit]], np.diag([1, turn]))
                for bit, turn in zip(space.bits, turns)
            )
            result = probe.after(gates)
            moved = (np.exp(1j * angle) - 1) * prepared.overlap(probe)
            overlap = probe.overlap(result) + moved.conjugate() * prepared.overlap(result)
            if abs(1 - abs(overlap)) > _INFIDELITY * len(prepared.tensors):
                raise VerificationError(
                    "is not the reflection about the prepared state: on that state with random "
                    f"phases, its result has fidelity {abs(overlap) ** 2:.10g} with the right one"
                )

    def _run(self, before: dict[int, complex], gates: Sequence[Operation]) -> dict[int, complex]:
        state = SparseState(self._listing.width, before, most_states=2**21, most_work=10**8)
        return state.apply(gates).amplitudes()

    def _explain(self, gates: Sequence[Operation], angles: Sequence[float], *pair: int) -> str:
        """What goes wrong with two states that were not turned alike."""
        turns, (first, second) = [], (self._meaning.describe(self.states[i]) for i in pair)
        for i, name in zip(pair, (first, second)):
            after = self._run({self._keys[i]: 1}, gates)
            turns.append(after.pop(self._keys[i], 0))
            if after and abs(after[stray := max(after, key=lambda k: abs(after[k]))]) > 1e-9:
                return f"{self._dirt(stray) or 'changes the data'} when given {name}"
        found, due = np.angle(turns[0] / turns[1]), angles[pair[0]] - angles[pair[1]]
        return (
            f"turns {first} by {abs(found) / pi:.6g} pi against {second}, "
            f"but should by {abs(np.angle(np.exp(1j * due))) / pi:.6g} pi"
        )

    def _dirt(self, key: int) -> str:
        ancillas = key & ~placed(-1, self._listing.measured)
        qubit = self._listing.physical[ancillas.bit_length() - 1]
        return f"leaves the ancilla on qubit {qubit} dirty" if ancillas else ""
