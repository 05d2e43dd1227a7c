"""Shots of a search that is too large to simulate whole, from samples of its blocks.

If an oracle gives each state one of two phases, and a reflection is about the prepared state, then
the iterations only shift weight between the two kinds of state, by a known formula. Which states
the oracle marks is taken from the file. So a faulty file gives its faulty shots.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from lccompiler._core.errors import LimitError, VerificationError
from lccompiler._core.progress import report
from lccompiler._core.search import Round
from lccompiler._results.manifest import Manifest, Plan
from lccompiler._simulation.clusters import Clusters, as_vectors, in_pairs
from lccompiler._simulation.drawing import Drawing, alike, batches, drawing_of
from lccompiler._simulation.operations import Bits, Complex, Listing, Operation
from lccompiler._simulation.reflection import check_as_chain, check_on_shots

ORDERED = frozenset({"qasm2", "qasm3", "json", "qpy", "braket", "qir"})
"""The formats that keep the order of the gates, and so of the blocks."""

_LEAST_SHOTS = 16
"""The share is found as precisely as this many shots need, even for fewer."""
_WORK_FOR_A_SHOT = 10**6
_MOST_WORK = 10**8
"""Gates times samples of the preparation. This many take about ten seconds."""
_LEAST_RESOLUTION = 4
"""Samples for each unit of gain. With fewer, the success could be off by over a quarter."""
_REFLECTED = 64
"""The samples on which a reflection is checked, beside one for each toss that they meet."""

Gates = tuple[Operation, ...]
Loop = tuple[int, Gates, Gates]
"""So many times an oracle and a reflection."""


def amplified(share: float, rounds: Sequence[Round]) -> tuple[float, float]:
    """The factors on the chance of an unmarked and of a marked state, if a `share` are marked."""
    amplitudes = np.ones(2, complex)
    for times, oracle, reflection in rounds:
        reflect = np.eye(2) + (np.exp(1j * reflection) - 1) * np.array([[1 - share, share]] * 2)
        once = reflect @ np.diag([1, np.exp(1j * oracle)])
        amplitudes = np.linalg.matrix_power(once, times) @ amplitudes
    unmarked, marked = abs(amplitudes) ** 2
    return unmarked, marked


def data_qubits(manifest: Manifest, listing: Listing, plan: Plan) -> frozenset[int]:
    """Where the registers of a part lie between blocks."""
    registers = (manifest.registers[vertex] for vertex in plan.vertices)
    return frozenset(listing.measured[bit] for register in registers for bit in register.qubits)


def amplified_shots(
    listing: Listing, manifest: Manifest, shots: int, random: np.random.Generator
) -> tuple[Bits, int]:
    """The shots, and the number of samples that they were drawn from. Or `LimitError`."""
    prepare, searches, finish = _cut(listing, manifest)
    preparation = drawing_of(prepare, listing.width)
    samples = _samples_needed(manifest, len(preparation.gates), shots)
    pool = [
        (each.states, each.outcomes)
        for each in preparation.in_batches(samples, random, "sampling the preparation")
    ]
    states, ways = np.vstack([s for s, _ in pool]), np.hstack([way for _, way in pool])
    bare, wishes = replace(listing, operations=()), None
    for plan, loops in searches:
        own, greedy = data_qubits(manifest, listing, plan), plan.vertices[0] in manifest.picks
        angles = [each.reflection_phase for each in plan.rounds]
        for (_, _, reflect), angle in zip(loops, angles):
            _check_reflection(reflect, prepare, bare, own, angle, greedy=greedy)
        weights = _weights(states, loops, angles)
        chosen = ways[:, random.choice(samples, shots, p=weights / weights.sum())]
        if wishes is None:
            wishes = chosen
        rows = [reading.becomes in own for reading in preparation.readings]
        wishes[rows] = chosen[rows]
    assert wishes is not None, "some part is searched"
    finishing, results = Drawing(finish, listing.width, states), []
    for batch in batches(shots, len(preparation.gates) + len(finishing.gates), "drawing shots"):
        searched = preparation.draw(batch.stop - batch.start, random, wishes[:, batch]).states
        results.append(finishing.confirmed(searched, random).states)
        if (searched > results[-1])[:, listing.measured].any():  # Then shots could interfere.
            raise LimitError("its last block changes what was picked before")
    return np.vstack(results), samples


def _cut(
    listing: Listing, manifest: Manifest
) -> tuple[Gates, list[tuple[Plan, list[Loop]]], Gates]:
    """The preparation, the loops of each part, and whatever follows them."""
    operations = tuple(listing.operations)
    first, *steps = manifest.steps
    names = [[name for name, _ in step.blocks] for step in manifest.steps]
    loops = sum(len(plan.rounds) for plan in manifest.parts)
    if names[: 1 + loops] != [["prepare"], *[["oracle", "reflect"]] * loops] or not loops:
        raise LimitError("it is no amplitude amplification")
    if manifest.format not in ORDERED:
        raise LimitError(f"the format {manifest.format} mixes the gates of its blocks")
    if len(operations) != sum(times * n for blocks, times in manifest.steps for _, n in blocks):
        raise LimitError("its gates are not those that its manifest counts")
    start = first.blocks[0][1]
    prepare, searches = operations[:start], []
    for plan in (plan for plan in manifest.parts if plan.rounds):
        own: list[Loop] = []
        for _ in plan.rounds:
            ((_, oracle), (_, reflect)), times = steps.pop(0)
            once = operations[start : start + oracle + reflect]
            if operations[start : start + len(once) * times] != once * times:
                raise LimitError("its iterations differ from each other")
            own.append((times, once[:oracle], once[oracle:]))
            start += len(once) * times
        searches.append((plan, own))
    return prepare, searches, operations[start:]


def _samples_needed(manifest: Manifest, gates: int, shots: int) -> int:
    """Enough that the error of the share is no larger than that of the shots, within a budget."""
    gain = (2 * max(sum(each.times for each in plan.rounds) for plan in manifest.parts) + 1) ** 2
    shots = max(shots, _LEAST_SHOTS)
    samples = min(gain * shots, min(_WORK_FOR_A_SHOT * shots, _MOST_WORK) // max(gates, 1) + 1)
    if samples < _LEAST_RESOLUTION * gain and manifest.figures.get("success_probability"):
        raise LimitError("its valid colorings are too rare to be sampled")
    return samples


def _weights(
    states: Bits, loops: Sequence[Loop], reflections: Sequence[float]
) -> NDArray[np.float64]:
    """The factor by which one part's loops change the chance of each sample."""
    marked, rounds = np.zeros(len(states), bool), []
    for (times, oracle, _), reflection in zip(loops, reflections):
        turns = log_turns(oracle, states)
        if not marked.any():
            marked = ~alike(turns, 0)
        angle = turns[marked.argmax()].imag
        if not alike(turns, 1j * angle * marked).all():
            raise LimitError("its oracle does more than to give some states a phase")
        rounds.append(Round(times, angle, reflection))
    factors = amplified(float(marked.mean()), rounds)
    return np.where(marked, factors[1], factors[0])


def log_turns(oracle: Sequence[Operation], states: Bits) -> Complex:
    """The logarithm of the factor that each state gets, against the phase of the first."""
    gates = in_pairs(oracle)
    turns = np.concatenate(
        [
            Clusters.of_bits(states[batch]).run(gates).log_overlap(as_vectors(states[batch]))
            for batch in batches(len(states), len(gates), "running the oracle")
        ]
    )
    relative: Complex = turns - 1j * turns[0].imag
    return relative


# A search with an unknown count runs the same blocks again and again.
@lru_cache(maxsize=4)
def _check_reflection(
    reflect: Gates,
    prepare: Gates,
    listing: Listing,
    own: frozenset[int],
    angle: float,
    *,
    greedy: bool,
) -> None:
    report("checking the reflection")
    preparation, random = drawing_of(prepare, listing.width), np.random.default_rng(0)
    others, shots = set(listing.measured) - own, preparation.draw(_REFLECTED, random)
    try:
        with suppress(LimitError) if greedy else suppress(LimitError, VerificationError):
            return check_on_shots(reflect, preparation, others, angle, shots, random)
        check_as_chain(reflect, prepare, listing, own, angle)
    except VerificationError as fault:
        raise LimitError(f"its reflection {fault.cause}") from None
