"""The number of solutions: the one thing that compilation may learn about the whole problem."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import accumulate
from math import prod

from lccompiler._core.errors import InfeasibleError, InputError
from lccompiler._core.graph import neighbor_map, tight_order
from lccompiler._core.pipeline import Pass
from lccompiler._core.problem import Problem
from lccompiler._core.search import Part, Search


@dataclass(frozen=True, kw_only=True)
class CountSolutions(Pass[Search, Search]):
    """Take the number of solutions as given, or count them classically within `budget` steps."""

    solutions: int | None = None
    budget: int = 1_500_000

    name = "count"
    needs = ("product space",)
    gives = ("count",)
    spoils = ("schedule",)

    def run(self, search: Search, /) -> Search:
        problem = search.problem
        budget = self.budget // max(sum(part.constrained for part in search.parts), 1)
        if self.solutions is not None:
            return search.with_parts(self._given(search, self.solutions))
        parts = []
        for part in search.parts:
            solutions = _count(problem, part, max(budget, self.budget // 100))
            if solutions == 0:
                names = ", ".join(map(repr, part.vertices[:8])) + ", ..." * (len(part.factors) > 8)
                raise InfeasibleError(f"a classical count finds no coloring of {names}")
            parts.append(replace(part, solutions=solutions))
        return search.with_parts(parts)

    def _given(self, search: Search, solutions: int) -> list[Part]:
        free = {p.vertices: _product(search.problem, p) for p in search.parts if not p.constrained}
        searched = [part for part in search.parts if part.constrained]
        if len(searched) > 1:
            cause = "one number of solutions cannot be shared out among several components"
            raise InputError(cause, place="pass count", remedy="Use Split(components=False)")
        share, rest = divmod(solutions, prod(free.values()))
        most = _product(search.problem, searched[0]) if searched else 1
        if rest or not 1 <= share <= most:
            cause = f"the problem cannot have {solutions} colorings"
            remedy = "Give the true number, or leave the option out"
            raise InputError(cause, place="--solutions", remedy=remedy)
        return [replace(p, solutions=free.get(p.vertices, share)) for p in search.parts]


def _product(problem: Problem, part: Part) -> int:
    return prod(len(problem.lists[vertex]) for vertex in part.vertices)


def _count(problem: Problem, part: Part, budget: int) -> int | None:
    """Color the vertices in order, and merge the partial colorings that leave the same choices.

    A state has one bit for each color that a later vertex has lost, and for each clause met so far.
    """
    if not part.constrained:
        return _product(problem, part)
    if not all(part.clauses):
        return 0
    neighbors = neighbor_map(part.vertices, part.edges)
    scopes = [*part.edges, *([v for v, _ in clause] for clause in part.clauses)]
    ties = sorted(part.vertices, key=lambda v: (len(problem.lists[v]), -len(neighbors[v])))
    order = tight_order(neighbor_map(part.vertices, scopes), ties)
    rank = {vertex: i for i, vertex in enumerate(order)}
    starts = accumulate((len(problem.lists[v]) for v in order), initial=len(part.clauses))
    start = dict(zip([*order, None], starts))
    meets: dict[tuple[str, str], int] = defaultdict(int)
    due: dict[str, int] = defaultdict(int)
    for i, clause in enumerate(part.clauses):
        due[max((v for v, _ in clause), key=rank.__getitem__)] |= 1 << i
        for literal in clause:
            meets[literal] |= 1 << i

    def field(vertex: str) -> int:
        return (1 << len(problem.lists[vertex])) - 1 << start[vertex]

    states = {0: 1}
    for vertex in order:
        later = [u for u in neighbors[vertex] if rank[u] > rank[vertex]]
        colors = problem.lists[vertex]
        budget -= len(states) * len(colors) * (2 + len(later) // 4 + start[None] // 1000)
        if budget < 0:
            return None
        needed, keep = due[vertex], ~(due[vertex] | field(vertex))
        following: dict[int, int] = defaultdict(int)
        for bit, color in enumerate(colors, start[vertex]):
            rivals = [u for u in later if color in problem.lists[u]]
            lost = sum(1 << start[u] + problem.lists[u].index(color) for u in rivals)
            gained, fields = lost | meets[vertex, color], [field(u) for u in rivals]
            for state, ways in states.items():
                after = state | gained
                alive = not state >> bit & 1 and after & needed == needed
                if alive and all(after & full != full for full in fields):
                    following[after & keep] += ways
        states = following
    return sum(states.values())
