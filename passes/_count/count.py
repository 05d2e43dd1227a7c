"""The number of solutions: the one thing that compilation may learn about the whole problem."""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import prod

from lccompiler._core.errors import InfeasibleError, InputError
from lccompiler._core.pipeline import Pass
from lccompiler._core.search import Part, Search
from lccompiler.passes._count.exact import count_colorings, product_size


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
            solutions = count_colorings(problem, part, max(budget, self.budget // 100))
            if solutions == 0:
                names = ", ".join(map(repr, part.vertices[:8])) + ", ..." * (len(part.vertices) > 8)
                raise InfeasibleError(f"a classical count finds no coloring of {names}")
            parts.append(replace(part, solutions=solutions))
        return search.with_parts(parts)

    def _given(self, search: Search, solutions: int) -> list[Part]:
        free = {
            p.vertices: product_size(search.problem, p) for p in search.parts if not p.constrained
        }
        searched = [part for part in search.parts if part.constrained]
        if len(searched) > 1:
            cause = "one number of solutions cannot be shared out among several components"
            raise InputError(cause, place="pass count", remedy="Use Split(components=False)")
        share, rest = divmod(solutions, prod(free.values()))
        most = product_size(search.problem, searched[0]) if searched else 1
        if rest or not 1 <= share <= most:
            cause = f"the problem cannot have {solutions} colorings"
            remedy = "Give the true number, or leave the option out"
            raise InputError(cause, place="--solutions", remedy=remedy)
        return [replace(p, solutions=free.get(p.vertices, share)) for p in search.parts]
