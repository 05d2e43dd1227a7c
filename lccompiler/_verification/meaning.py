"""What the outcomes of a circuit mean, from the original problem and the codes alone."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from random import Random

from lccompiler._core.constraints import Apart, Constraint
from lccompiler._core.errors import LimitError, VerificationError
from lccompiler._results.manifest import Manifest, Plan, placed

_MOST_NAMED = 40


class Space:
    """The states that one part should prepare, as outcomes with all other bits 0."""

    def __init__(self, manifest: Manifest, plan: Plan, rules: Sequence[Constraint]) -> None:
        registers = {vertex: manifest.registers[vertex] for vertex in plan.vertices}
        self.plan = plan
        self.bits = [bit for register in registers.values() for bit in register.qubits]
        self._masks = [placed(-1, register.qubits) for register in registers.values()]
        self.mask = sum(self._masks)
        by_preparation = set(map(frozenset, plan.prepared_edges))
        self.prepared: list[Constraint] = []
        self.checked: list[Constraint] = []
        for rule in rules:
            prepared = isinstance(rule.relation, Apart) and frozenset(rule.scope) in by_preparation
            (self.prepared if prepared else self.checked).append(rule)
        self.choices = {
            vertex: [(placed(code, qubits), color) for code, color in zip(c.codes, c.colors)]
            for vertex, (qubits, c) in registers.items()
        }

    def states(
        self,
        *,
        valid: bool = False,
        broken: Constraint | None = None,
        steps: int,
        random: Random | None = None,
    ) -> Iterator[int]:
        """Its states by backtracking, or `LimitError` after `steps` steps.

        `valid` keeps those that obey all rules, except that they break the one that is `broken`.
        """
        vertices = self.plan.vertices
        position = {vertex: i for i, vertex in enumerate(vertices)}
        due = defaultdict(list)
        for rule in self.prepared + self.checked * valid:
            due[max(map(position.__getitem__, rule.scope))].append((rule, rule is not broken))
        coloring: dict[str, str | None] = {}
        stack: list[tuple[int, int, str | None]] = [(-1, 0, None)]
        for _ in range(steps):
            if not stack:
                return
            depth, outcome, color = stack.pop()
            if depth >= 0:
                coloring[vertices[depth]] = color
                if any(rule.holds(coloring) != wanted for rule, wanted in due[depth]):
                    continue
            if depth + 1 == len(vertices):
                yield outcome
                continue
            options = [
                c for c in self.choices[vertices[depth + 1]] if not valid or c[1] is not None
            ]
            if random:
                random.shuffle(options)
            stack += [(depth + 1, outcome | code, color) for code, color in reversed(options)]
        raise LimitError("there are too many states to list")

    def holds(self, outcome: int, coloring: Mapping[str, str | None]) -> bool:
        """Whether this part's bits of an outcome are one of its states."""
        return all(
            any(outcome & mask == code for code, _ in options)
            for mask, options in zip(self._masks, self.choices.values())
        ) and all(rule.holds(coloring) for rule in self.prepared)

    def conflicts(self, coloring: Mapping[str, str | None]) -> int:
        """The rules that a state of the space breaks, and its codes that stand for no color."""
        unused = sum(coloring[vertex] is None for vertex in self.choices)
        return unused + sum(not rule.holds(coloring) for rule in self.checked)


class Meaning:
    """Judges outcomes by the original problem."""

    def __init__(self, manifest: Manifest) -> None:
        problem = manifest.problem
        self.manifest = manifest
        owner = {v: i for i, plan in enumerate(manifest.parts) for v in plan.vertices}
        self._fixed = {vertex: colors[0] for vertex, colors in manifest.removed}
        own: list[list[Constraint]] = [[] for _ in manifest.parts]
        for rule in filter(None, map(self._left_to_search, problem.constraints)):
            parts = {owner[vertex] for vertex in rule.scope}
            if len(parts) > 1:
                names = " and ".join(map(repr, rule.scope))
                raise VerificationError(f"{names} constrain each other, but are searched apart")
            own[parts.pop()].append(rule)
        self.spaces = [Space(manifest, plan, its) for plan, its in zip(manifest.parts, own)]

    def check_lifts(self, outcomes: Iterable[int]) -> None:
        """Raise unless each outcome that obeys the rules of all parts colors the original."""
        for outcome in outcomes:
            coloring = self.manifest.coloring(outcome)
            solved = not any(space.conflicts(coloring) for space in self.spaces)
            if solved and not self.manifest.problem.is_valid(coloring):
                cause = f"{self.describe(outcome)} passes for a solution of the reduced problem"
                raise VerificationError(cause)

    def describe(self, outcome: int) -> str:
        """An outcome as a coloring, for a counterexample."""
        coloring, manifest = self.manifest.coloring(outcome), self.manifest
        pairs = [f"{vertex}={color or '?'}" for vertex, color in coloring.items()]
        shown = " ".join(pairs[:_MOST_NAMED]) + " ..." * (len(pairs) > _MOST_NAMED)
        kind = "valid" if manifest.problem.is_valid(coloring) else "invalid"
        return f"the {kind} coloring {shown} (bits {outcome:0{manifest.bits}b})"

    def _left_to_search(self, rule: Constraint) -> Constraint | None:
        """The rule on the vertices that have registers, if their colors can break it."""
        registers, lists = self.manifest.registers, {}
        for vertex in rule.scope:
            if vertex in registers:
                lists[vertex] = [c for c in registers[vertex].coding.colors if c is not None]
            elif isinstance(rule.relation, Apart):
                return None  # Reduction answers for it, and `check_lifts` holds it to that.
            else:
                lists[vertex] = [self._fixed[vertex]]
        left = rule.simplified(lists)
        return left if left and left.scope else None
