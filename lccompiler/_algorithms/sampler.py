"""Shots of one search after any number of iterations, with no count of its solutions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING, Literal, TypedDict

from lccompiler._compilation.checking import simulate
from lccompiler._compilation.compilation import Compilation
from lccompiler._compilation.compile import run
from lccompiler._core.errors import InputError
from lccompiler._core.pipeline import Pipeline
from lccompiler._core.problem import Problem
from lccompiler._pipelines.methods import build
from lccompiler._pipelines.options import Reduction, Settings, Space
from lccompiler._pipelines.registry import find_target
from lccompiler._results.decode import Decoded, decode_outcomes
from lccompiler.passes import Amplify
from lccompiler.targets import PytketBackend

if TYPE_CHECKING:
    from pytket.backends.backend import Backend

_MOST_LISTED = 2**23


class SamplingOptions(TypedDict, total=False):
    """The options of `compile` that also apply where the iterations are not chosen beforehand."""

    method: Literal["grover", "mukherjee", "saha", "clerc"]
    reduce: Reduction | None
    space: Space
    max_qubits: int | None
    seed: int


class Sampler:
    """Plans and synthesizes once. Runs on a simulator, or on any pytket backend."""

    def __init__(self, problem: Problem, backend: Backend | None, options: SamplingOptions) -> None:
        # Fixed iterations keep the search in one piece. Without a count, the plan ignores them.
        settings = Settings(**options, iterations=1)
        target = find_target("generic") if backend is None else PytketBackend(backend)
        passes = build(settings, target).drop("count")
        front = passes.until("amplify").drop("amplify")
        self.planned = run(problem, target, settings.method, front)
        self.random = Random(settings.seed)
        self.levels: dict[str, None] = {}
        """What ran the circuits."""
        self.shots = self.oracle_calls = 0
        self._back = passes.passes[len(front.passes) + 1 :]
        self._compiled: dict[int, Compilation] = {}
        self._chances: dict[int, Mapping[int, float]] = {}

    def sample(self, iterations: int, shots: int) -> Decoded:
        """Run the search with that many iterations."""
        compilation = self._compile(iterations)
        self.shots += shots
        self.oracle_calls += shots * compilation.search.iterations
        target = compilation.target
        if isinstance(target, PytketBackend):
            outcomes = self._submit(target, compilation, shots)
        else:
            outcomes = self._simulate(iterations, compilation, shots)
        return decode_outcomes(compilation.manifest(), Counter(outcomes))

    def _compile(self, iterations: int) -> Compilation:
        if iterations not in self._compiled:
            back = Pipeline([Amplify(iterations=iterations), *self._back])
            stages = (*self.planned.stages, *back.stages(self.planned.search))
            self._compiled[iterations] = replace(self.planned, stages=stages)
        return self._compiled[iterations]

    def _simulate(self, iterations: int, compilation: Compilation, shots: int) -> list[int]:
        if iterations not in self._chances:
            # A state with too many outcomes to list may still be sampled.
            listed = compilation.search.size <= _MOST_LISTED or compilation.search.iterations
            seed = self.random.randrange(2**31)
            simulation = simulate(compilation, shots=None if listed else shots, seed=seed)
            self.levels[simulation.level] = None
            if not listed:
                return [x for x, p in simulation.shares.items() for _ in range(round(p * shots))]
            self._chances[iterations] = simulation.shares
        outcomes, chances = zip(*sorted(self._chances[iterations].items()))
        return self.random.choices(outcomes, chances, k=shots)

    def _submit(self, target: PytketBackend, compilation: Compilation, shots: int) -> list[int]:
        self.levels[f"the backend {target.device.name}"] = None
        circuit = target.export(compilation._unrollable())
        seed = self.random.randrange(2**31)
        counts = target.backend.run_circuit(circuit, n_shots=shots, seed=seed).get_counts(
            circuit.bits
        )
        return [sum(int(bit) << i for i, bit in enumerate(bits)) for bits in counts.elements()]


def check_chance(name: str, value: float) -> None:
    """Refuse a confidence or a precision that is not strictly between 0 and 1."""
    if not 0 < value < 1:
        remedy = "Give a number between 0 and 1"
        raise InputError(f"{value} is not allowed", place=f"--{name}", remedy=remedy)
