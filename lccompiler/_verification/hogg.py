"""What the steps of Hogg's searches should do: a phase from the conflicts, and then a mixing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import comb, cos, pi

import numpy as np

from lccompiler._core.constraints import pair_relations
from lccompiler._core.errors import VerificationError
from lccompiler._core.problem import Problem
from lccompiler._simulation.clusters import Clusters, as_vectors, in_pairs
from lccompiler._simulation.drawing import TOLERANCE, alike
from lccompiler._simulation.mps import ChainState, chained
from lccompiler._simulation.operations import (
    Bits,
    Complex,
    Listing,
    Operation,
    as_bits,
    as_numbers,
    operation,
)
from lccompiler._verification.meaning import Meaning, Space

MIXED_STATES = 256
"""The pairs of states between which a mixing is checked."""
_CHAIN_INPUTS = 4


@dataclass(frozen=True)
class Ramp:
    """The heuristic of many steps. Its angles are in the manifest."""

    meaning: Meaning

    def phase(self, space: Space, outcome: int, angle: float) -> float:
        """What the block of conflicts does to a state."""
        return -angle * space.conflicts(self.meaning.manifest.coloring(outcome))

    def chances(self, space: Space, states: Sequence[int]) -> Mapping[int, float]:
        """The chance of each of all states at the end."""
        conflicts = np.array([self.phase(space, state, -1) for state in states])
        shape = [len(options) for options in space.choices.values() if len(options) > 1]
        amplitudes = np.ones(len(states), complex)
        for times, conflict, mixing in space.plan.rounds:
            for _ in range(times):
                grid = (amplitudes * np.exp(-1j * conflict * conflicts)).reshape(shape)
                for axis in range(len(shape)):
                    grid += (np.exp(1j * mixing) - 1) * grid.mean(axis, keepdims=True)
                amplitudes = grid.ravel()
        return dict(zip(states, abs(amplitudes) ** 2 / len(states)))

    def check_mix(
        self, block: Listing, space: Space, angle: float, states: Bits, random: np.random.Generator
    ) -> None:
        """Each vertex by itself is turned about its even superposition."""
        ends, due = states.copy(), np.zeros(len(states), complex)
        for vertex, options in space.choices.items():
            bits, coding = self.meaning.manifest.registers[vertex]
            qubits, codes = [block.measured[bit] for bit in bits], as_bits(coding.codes, len(bits))
            moved = (np.exp(1j * angle) - 1) / len(options)
            leaves = random.random(len(states)) < len(options) * abs(moved) ** 2
            others = codes[random.integers(len(codes), size=len(states))]
            ends[:, qubits] = np.where(leaves[:, None], others, states[:, qubits])
            stays = (ends[:, qubits] == states[:, qubits]).all(axis=1)
            due += np.log(np.where(abs(stays + moved) > TOLERANCE, stays + moved, np.nan))
        found = Clusters.of_bits(states).run(in_pairs(block.operations))
        ratios = (found.log_overlap(as_vectors(ends)) - due)[np.isfinite(due)]
        _require_common_phase(ratios)


@dataclass(frozen=True)
class OneStep:
    """The single step for the most constrained formulas (Phys. Rev. Lett. 80, 2473)."""

    meaning: Meaning
    constrained: int
    """The paper's m: the clauses of 1-SAT, or else the variables."""
    most_told: int | None
    """With longer clauses, the number of wrong values past which the circuit cannot tell them."""

    def phase(self, space: Space, outcome: int, angle: float) -> float:
        """Equation 3, for the number of wrong values."""
        problem, coloring = self.meaning.manifest.problem, self.meaning.manifest.coloring(outcome)
        if self.most_told is None:
            wrong = sum(coloring[v] != color for ((v, color),) in _clauses(problem))
        else:
            solution = self._solution
            wrong = min(sum(coloring[v] != solution[v] for v in solution), self.most_told)
        if self.constrained % 2:
            return wrong * pi / 2
        return pi * (cos((2 * wrong - 1) * pi / 4) < 0)

    def chances(self, space: Space, states: Sequence[int]) -> Mapping[int, float]:
        """The chance of each of all states at the end."""
        states = sorted(states)
        before = np.exp([1j * self.phase(space, state, 0) for state in states])
        after = np.zeros(len(states), complex)
        for weight, turn in self._mixing():
            grid = before.reshape([2] * self.meaning.manifest.bits)
            for axis in range(grid.ndim):
                grid = grid * (1 + turn) / 2 + np.flip(grid, axis) * (1 - turn) / 2
            after += weight * grid.ravel()
        return dict(zip(states, abs(after) ** 2 / len(states)))

    def check_mix(
        self, block: Listing, space: Space, angle: float, states: Bits, random: np.random.Generator
    ) -> None:
        """The amplitude between two states follows from the number of values that differ."""
        chain, ratios = chained(block), []
        data, bits = list(chain.measured), len(chain.measured)
        for start in states[:_CHAIN_INPUTS, block.measured]:
            flips: list[Operation] = [
                operation("x", [qubit], [[0, 1], [1, 0]]) for qubit, on in zip(data, start) if on
            ]
            mixed = ChainState.zeros(chain.width).after([*flips, *chain.operations])
            ends = np.zeros((MIXED_STATES // _CHAIN_INPUTS, chain.width), np.uint8)
            ends[:, data] = random.integers(2, size=(len(ends), bits))
            apart = np.array([end.bit_count() for end in as_numbers(ends[:, data] ^ start)])
            due = sum(
                weight * ((1 + turn) / 2) ** (bits - apart) * ((1 - turn) / 2) ** apart
                for weight, turn in self._mixing()
            )
            reached = abs(due) > TOLERANCE * 2 ** (-bits / 2)
            found = mixed.amplitudes(ends[reached]) / np.asarray(due)[reached]
            ratios.append(np.log(found + np.finfo(float).tiny))
        _require_common_phase(np.concatenate(ratios))

    @cached_property
    def _solution(self) -> dict[str, str]:
        """Of all clauses that it meets, more have a variable's value in it than the other one."""
        problem = self.meaning.manifest.problem
        uses = Counter(literal for clause in _clauses(problem) for literal in clause)
        return {v: max(own, key=lambda color: uses[v, color]) for v, own in problem.lists.items()}

    def _mixing(self) -> list[tuple[complex, complex]]:
        """Equation 9 as a sum: each term's weight, and its factor for each 1 between Hadamards."""
        if self.constrained % 2:
            return [(1, 1j)]
        weight = np.exp(1j * (self.constrained - 1) * pi / 4) / 2**0.5
        return [(weight, -1j), (weight.conjugate(), 1j)]


Hogg = Ramp | OneStep


def readings(meaning: Meaning) -> Sequence[Hogg | None]:
    """What the blocks may stand for. A manifest does not say which, if there is just one step."""
    if meaning.block_names != {"prepare", "conflicts", "mix"}:
        return [None]
    manifest, problem = meaning.manifest, meaning.manifest.problem
    clauses, variables = _clauses(problem), len(problem.lists)
    lengths = {len(clause) for clause in clauses}
    binary = all(len(colors) == 2 for colors in problem.lists.values())
    single = [step.times for step in manifest.steps] == [1, 1] and len(manifest.parts) == 1
    formula = binary and manifest.bits == variables and not pair_relations(problem.constraints)
    found: list[Hogg] = []
    if single and formula and len(lengths) == 1:
        (length,) = lengths
        if length == 1:
            found.append(OneStep(meaning, len(clauses), None))
        elif len(clauses) == comb(variables, length) * (2**length - 1):
            found += [OneStep(meaning, variables, variables - length + more) for more in (2, 1)]
    return [*found, Ramp(meaning)]


def _clauses(problem: Problem) -> set[frozenset[tuple[str, str]]]:
    return set(map(frozenset, problem.clauses))


def _require_common_phase(log_ratios: Complex) -> None:
    if not alike(log_ratios, 1j * log_ratios[0].imag).all():
        raise VerificationError("does not mix the states with the amplitudes that it should")
