"""Layouts of the data, by simulated annealing of many chains at once."""

from __future__ import annotations

import numpy as np

from lccompiler.targets._routing.chip import PERFECT_GATE, Chip, Ints
from lccompiler.targets._routing.lookahead import FULL_WEIGHT

_SWEEPS = 100
_MOST_ROUNDS = 5000
"""Each qubit gets `_SWEEPS` proposals, as far as this bound on a large program's time allows."""

_MOST_REPULSION = 1.25
"""How strongly qubits may push each other away, against the attraction on a typical one."""

_REACH = 4
"""The steps over which they do, which leaves room for ancillas between them."""

_READOUT_WEIGHT = FULL_WEIGHT // 3
"""A qubit is read once, while a distance is covered again and again."""

_LOCAL_EVERY = 3
_PROPOSED_SITES = 10
"""A qubit tries one of the sites nearest to a random qubit, or every third round to itself."""

_MUTATED_SITES = 6
"""A mutation stays among the nearest sites, so that it keeps most of a good layout."""


def anneal(chip: Chip, attraction: Ints, count: int, rng: np.random.Generator) -> Ints:
    """`count` layouts that keep the pairs with the most `attraction` close.

    They differ in how much room they leave between the qubits for ancillas.
    """
    qubits, chains = len(attraction), np.arange(count)
    nearest = _nearest(chip)
    centers = rng.integers(chip.size, size=count)
    layouts = rng.permuted(nearest[centers, :qubits], axis=1)
    typical = max(int(attraction.sum()) // qubits, FULL_WEIGHT)
    crowding = np.maximum(_REACH * PERFECT_GATE - chip.distance, 0) // (_REACH - 1)
    repulsion = (rng.random((count, 1)) * typical * _MOST_REPULSION).astype(int)

    def energy(qubit: Ints, site: Ints, others: Ints) -> Ints:
        """In each chain, that of `qubit` on `site` among the `others`."""
        pairs = site[:, None] * (chip.size + 1) + others
        between = attraction[qubit] * chip.distance.take(pairs) + repulsion * crowding.take(pairs)
        return np.asarray(between.sum(axis=1) + chip.readout[site] * _READOUT_WEIGHT)

    rounds = min(_SWEEPS * qubits, _MOST_ROUNDS)
    for done in range(rounds):
        qubit = np.full(count, done % qubits)
        here = layouts[chains, qubit]
        beside = layouts[chains, rng.integers(qubits, size=count)] if done % _LOCAL_EVERY else here
        to = nearest[beside, rng.integers(min(chip.size, _PROPOSED_SITES), size=count)]
        trial = _moved(layouts, qubit, to)

        change = energy(qubit, to, trial) - energy(qubit, here, layouts)
        on_target = layouts == to[:, None]
        displaced = on_target.argmax(axis=1)
        its_change = energy(displaced, here, trial) - energy(displaced, to, layouts)
        change += np.where(on_target.any(axis=1), its_change, 0)

        # A random threshold stands in for Metropolis's exponential, whose last bit may vary.
        temperature = PERFECT_GATE * typical * (1 - done / rounds)
        accepted = change < temperature * rng.random(count) ** 2 * 2
        layouts[accepted] = trial[accepted]
    return layouts


def mutate(chip: Chip, layouts: Ints, rng: np.random.Generator) -> Ints:
    """`layouts`, each with a qubit or two moved a little."""
    count, qubits = layouts.shape
    chains, nearest = np.arange(count), _nearest(chip)
    # A site is nearest to itself, so the first qubit must move and the second may stay.
    for least_rank in 1, 0:
        qubit = np.asarray(rng.integers(qubits, size=count))
        rank = rng.integers(least_rank, min(chip.size, _MUTATED_SITES), size=count)
        layouts = _moved(layouts, qubit, nearest[layouts[chains, qubit], rank])
    return layouts


def _moved(layouts: Ints, qubit: Ints, to: Ints) -> Ints:
    """Each layout with its `qubit` on the site `to`. One that lay there trades places with it."""
    chains = np.arange(len(layouts))
    moved = np.where(layouts == to[:, None], layouts[chains, qubit][:, None], layouts)
    moved[chains, qubit] = to
    return moved


def _nearest(chip: Chip) -> Ints:
    """For each site, all sites by their distance from it."""
    return np.argsort(chip.distance[:-1, :-1], axis=1, kind="stable")
