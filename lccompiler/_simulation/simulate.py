"""Simulation of a circuit, by whichever simulator suits it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import prod

import numpy as np
from qiskit import QuantumCircuit

from lccompiler._core import limits
from lccompiler._core.device import Device
from lccompiler._core.errors import InputError, LimitError
from lccompiler._core.program import Program
from lccompiler._results.manifest import Manifest, Step
from lccompiler._simulation.amplified import amplified_shots
from lccompiler._simulation.dense import dense_probabilities
from lccompiler._simulation.drawing import Drawing
from lccompiler._simulation.mps import ChainState, chained
from lccompiler._simulation.noise import draw_faults, misread, with_faults
from lccompiler._simulation.operations import Listing, Operation, as_numbers, list_circuit
from lccompiler._simulation.sparse import MOST_STATES, MOST_WORK, SparseState
from lccompiler.targets import to_qiskit

MOST_SHOTS = 1_000_000
QUICK_WORK = MOST_WORK // 10
"""The sparse simulator's budget where another way is left."""

_FEW_STATES = 10**5
"""Up to this many prepared states, the exact probabilities are the quickest way to shots."""
_TRIED_STATES = 2**18
"""The live states up to which a circuit is tried that could have too many."""
_COUNTLESS = 10**300
"""Stands for a number of states that a manifest does not hold."""

# Dense work is amplitudes times two-qubit gates, of which Aer does some 2e8 a second.
_QUICK_DENSE = 10**8
"""Up to this, the state vector goes first."""
_MOST_DENSE = 10**11
_WIDEST_DENSE = 26
"""Qubits. Their state vector takes a gigabyte."""
_DENSE_OVERHEAD = 10
"""To set up and read a state vector takes as long as this many gates."""
_MOST_NOISY_GATES = 10**8
"""Gates times shots."""
_NOISY_WORK = 3 * MOST_WORK
"""The sparse simulator's budget for all shots under noise."""
_NOISY_SHOTS = 1000


@dataclass(frozen=True)
class Simulation:
    """What came out of a simulated circuit."""

    shares: Mapping[int, float]
    """By outcome, whose bit i is `c[i]`."""
    level: str
    """What was simulated, and how."""
    shots: int | None = None
    """None if the shares are exact probabilities."""


def simulate_emitted(
    listing: Listing, manifest: Manifest, *, shots: int | None, seed: int, noise: bool
) -> Simulation:
    """Simulate the circuit that was read from the manifest's file."""
    check_shots(shots)
    if len(listing.measured) != manifest.bits:
        cause = f"it measures {len(listing.measured)} bits, but its manifest has {manifest.bits}"
        raise InputError(cause, place=manifest.file, remedy="Compile the problem again")
    try:
        if noise:
            result = _noisy(listing, manifest.device, shots or _NOISY_SHOTS, seed)
        else:
            result = _ideal(listing, manifest, shots, seed)
    except LimitError as error:
        cause = f"cannot simulate its {listing.width} qubits: {error.cause}"
        remedy = error.remedy or "Try `lcc verify` instead"
        if noise:
            remedy = "Take fewer --shots, or use the forecast"
        elif shots is None:
            remedy = "Give shots, as they can be drawn where exact probabilities are too many"
        raise LimitError(cause, place=manifest.problem.name, remedy=remedy) from error
    return replace(result, level=f"emitted circuit, {result.level}")


def simulate_noisy(
    circuit: QuantumCircuit, device: Device, *, shots: int = _NOISY_SHOTS, seed: int = 0
) -> Simulation:
    """Simulate any measured circuit, gate by gate as it stands, under the device's error rates."""
    check_shots(shots)
    return _noisy(list_circuit(circuit), device, shots, seed)


def simulate_program(program: Program, *, shots: int | None = None, seed: int = 0) -> Simulation:
    """Simulate the blocks as they were before lowering."""
    chances = _after(program).probabilities(range(program.data))
    return _sampled(Simulation(chances, "program before lowering, sparse state"), shots, seed)


def amplitudes(program: Program) -> dict[int, complex]:
    """The amplitudes that are not zero at the end of a program. Bit i stands for qubit i."""
    return _after(program).amplitudes()


def exact(listing: Listing, manifest: Manifest, most_work: int = MOST_WORK) -> Simulation:
    """The exact probabilities, or `LimitError`."""
    dense = _dense_work(listing)
    try:
        if dense > _QUICK_DENSE:
            many = prepared_states(manifest) > MOST_STATES
            if many and not is_routed_greedy(manifest):
                raise LimitError(f"it prepares more than {MOST_STATES:,} basis states")
            most_states = _TRIED_STATES if many else MOST_STATES
            state = SparseState(listing.width, {0: 1}, most_states=most_states, most_work=most_work)
            for operations, times in _repeats(listing.operations, manifest.steps):
                state.repeat(operations, times)
            return Simulation(state.probabilities(listing.measured), "sparse state")
    except LimitError:
        too_many = 2**manifest.bits > MOST_STATES
        if too_many or dense * MOST_WORK > _MOST_DENSE * most_work:
            raise
    return Simulation(dense_probabilities(listing), "state vector")


def prepared_states(manifest: Manifest) -> int:
    """The number of basis states that are live after preparation. For picks, a rough bound."""
    return prod(part.size or _COUNTLESS for part in manifest.parts)


def is_routed_greedy(manifest: Manifest) -> bool:
    """Whether a whole simulation is worth a try, however many states its lists have.

    Picks reach far fewer, and on a chip the optimizer may blur a small circuit's pieces.
    """
    return bool(manifest.picks and manifest.device.coupling)


def check_shots(shots: int | None) -> None:
    """Raise unless there are some, and not too many."""
    if shots is not None and not (isinstance(shots, int) and shots > 0):
        raise InputError(f"{shots!r} is not allowed", place="--shots", remedy="Give 1 or more")
    if shots and shots > MOST_SHOTS:
        raise LimitError(f"the limit is {MOST_SHOTS:,}", place="--shots", remedy="Take fewer")


def _ideal(listing: Listing, manifest: Manifest, shots: int | None, seed: int) -> Simulation:
    """By the first simulator that manages. Those that assume nothing go first, if quick."""
    if shots is None or prepared_states(manifest) <= _FEW_STATES:
        return _sampled(exact(listing, manifest), shots, seed)
    searched = [part.size or _COUNTLESS for part in manifest.parts if part.rounds]
    if not searched:
        with suppress(LimitError):
            return _qubit_by_qubit(listing, shots, seed)
    # Small searches side by side give many states but little entanglement.
    if max(searched, default=0) < _FEW_STATES and not (searched and manifest.picks):
        with suppress(LimitError):
            return _as_chain(listing, shots, seed)
    if searched:
        with suppress(LimitError):
            return _sampled(exact(listing, manifest, QUICK_WORK), shots, seed)
        try:
            return _by_blocks(listing, manifest, shots, seed)
        except LimitError:
            if prepared_states(manifest) > MOST_STATES and listing.width > _WIDEST_DENSE:
                raise
    return _sampled(exact(listing, manifest), shots, seed)


def _qubit_by_qubit(listing: Listing, shots: int, seed: int) -> Simulation:
    drawing, counts = Drawing(listing.operations, listing.width), Counter[int]()
    for draws in drawing.in_batches(shots, np.random.default_rng(seed), "drawing shots"):
        counts.update(as_numbers(draws.states[:, listing.measured]))
    return _counted(counts, "each qubit measured once it is only a control")


def _as_chain(listing: Listing, shots: int, seed: int) -> Simulation:
    chain = chained(listing)
    state = ChainState.zeros(chain.width).after(chain.operations)
    rows = state.sample(shots, np.random.default_rng(seed))[:, chain.measured]
    return _counted(Counter(as_numbers(rows)), "matrix-product state")


def _by_blocks(listing: Listing, manifest: Manifest, shots: int, seed: int) -> Simulation:
    rows, samples = amplified_shots(listing, manifest, shots, np.random.default_rng(seed))
    # Single shots with other iteration counts are of one level.
    pool = f"{samples:,} samples" if shots > 1 else "samples"
    level = (
        f"by blocks: shots drawn from {pool} of the preparation, oracle and reflection checked on "
        "samples, amplification by its formula from the share of the samples that is marked"
    )
    return _counted(Counter(as_numbers(rows[:, listing.measured])), level)


def _noisy(listing: Listing, device: Device, shots: int, seed: int) -> Simulation:
    if device.errors is None:
        cause = f"the device {device.name} has no error rates"
        raise InputError(cause, place="--noise", remedy="Compile for a real one, with --target")
    if len(listing.operations) * shots > _MOST_NOISY_GATES:
        raise LimitError("the simulation would take too long")
    random, counts = np.random.default_rng(seed), Counter[int]()
    drawn = draw_faults(listing, device, shots, random)
    work = _dense_work(listing)
    dense = work <= _QUICK_DENSE and work * len(drawn) <= _MOST_DENSE
    # The budget is paid out shot by shot, so that a hopeless run stops early.
    budget = QUICK_WORK
    for faults, times in drawn.items():
        faulty = with_faults(listing, faults)
        if dense:
            chances = dense_probabilities(faulty)
        else:
            budget += _NOISY_WORK // len(drawn)
            state = SparseState(listing.width, {0: 1}, most_work=budget).apply(faulty.operations)
            chances, budget = state.probabilities(listing.measured), state.work_left
        counts += _draw(chances, times, random)
    level = f"{'state vector' if dense else 'sparse state'}, with the error rates of {device.name}"
    return _counted(misread(counts, listing, device, random), level)


def _dense_work(listing: Listing) -> float:
    gates = _DENSE_OVERHEAD + sum(len(each.qubits) > 1 for each in listing.operations)
    return gates * 2.0**listing.width if listing.width <= _WIDEST_DENSE else float("inf")


def _repeats(
    operations: Sequence[Operation], steps: Sequence[Step]
) -> Iterator[tuple[Sequence[Operation], int]]:
    """All operations, with each stretch once that really repeats as the manifest says."""
    start = 0
    for blocks, times in steps:
        length = sum(gates for _, gates in blocks)
        once, whole = operations[start : start + length], operations[start : start + length * times]
        repeats = once and len(whole) == length * times and whole == [*once] * times
        yield (once, times) if repeats else (whole, 1)
        start += length * times
    yield operations[start:], 1


def _after(program: Program) -> SparseState:
    state = SparseState(program.width, {0: 1})
    for blocks, times in program.steps:
        listing = list_circuit(to_qiskit(gate for block in blocks for gate in block.gates))
        if times > limits.EMITTED_GATES:
            raise LimitError("the simulation would take too long", remedy="Give fewer iterations")
        state.repeat(
            [
                each._replace(qubits=tuple(listing.physical[q] for q in each.qubits))
                for each in listing.operations
            ],
            times,
        )
    return state


def _sampled(result: Simulation, shots: int | None, seed: int) -> Simulation:
    if shots is None:
        return result
    return _counted(_draw(result.shares, shots, np.random.default_rng(seed)), result.level)


def _draw(chances: Mapping[int, float], shots: int, random: np.random.Generator) -> Counter[int]:
    outcomes, totals = list(chances), np.cumsum(list(chances.values()))
    return Counter(outcomes[i] for i in np.searchsorted(totals, random.random(shots) * totals[-1]))


def _counted(counts: Counter[int], level: str) -> Simulation:
    shots = counts.total()
    return Simulation({outcome: n / shots for outcome, n in sorted(counts.items())}, level, shots)
