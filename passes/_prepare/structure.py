"""The pass that prepares a state in which many edges already hold."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from random import Random

from lccompiler._core.constraints import AnyOf, Apart, Edge, pair_relations
from lccompiler._core.errors import InfeasibleError
from lccompiler._core.graph import neighbor_map
from lccompiler._core.pipeline import Pass
from lccompiler._core.search import Coding, Part, Search
from lccompiler.passes._prepare.elimination import Space, eliminate
from lccompiler.passes._prepare.ktree import fits, grow
from lccompiler.passes._prepare.model import CostModel

_RESTARTS = 32
_THINNED = 2
"""For each k, how many of the best k-trees are also tried with fewer edges."""
_MOST_THINNED_EDGES = 32
_FINALISTS = 6
_MOST_EFFORT = 4000


@dataclass(frozen=True, kw_only=True)
class PrepareStructure(Pass[Search, Search]):
    """Prepare each vertex given up to `parents` earlier ones, where that makes the search cheaper.

    `iterations` tells the cost model that their number is fixed.
    """

    parents: int = 3
    iterations: int | None = None
    seed: int = 0

    name = "prepare"
    needs = ("product space",)
    spoils = ("product space", "checks", "schedule")

    def run(self, search: Search, /) -> Search:
        codings = {vertex: register.coding for vertex, register in search.registers.items()}
        # Many small parts share the restarts that one would get.
        restarts = max(
            1,
            min(
                _RESTARTS, 20 * _RESTARTS // max(len(pair_relations(search.problem.constraints)), 1)
            ),
        )
        return search.with_parts(
            self._plan(part, codings, restarts) if part.edges or part.pairs else part
            for part in search.parts
        )

    def _plan(self, part: Part, codings: Mapping[str, Coding], restarts: int) -> Part:
        small = {e: r for e, r in pair_relations(part.constraints).items() if fits(e, codings)}
        if not small:
            return part
        model = CostModel(part, codings, self.iterations)
        neighbors = neighbor_map(part.vertices, small)
        finalists = [eliminate(part.vertices, {}, codings)]
        for k in range(self.parents, 0, -1):
            rng = Random(self.seed)
            trees = (grow(neighbors, codings, k, rng) for _ in range(restarts))
            spaces = sorted((_space(*tree, small, codings) for tree in trees), key=model.rough)
            if restarts > _THINNED and len(spaces[0].edges) <= _MOST_THINNED_EDGES:
                spaces += [s for full in spaces[:_THINNED] for s in _thinned(full, model, codings)]
                spaces.sort(key=model.rough)
            affordable = [s for s in spaces if k == 1 or model.effort(s) <= _MOST_EFFORT]
            finalists += _most_promising(affordable, model, min(map(model.synthesized, finalists)))
        best = min(finalists, key=model.synthesized)
        left = [
            each
            for each in part.constraints
            if isinstance(each.relation, AnyOf) or each.scope not in best.edges
        ]
        spare_codes = any(None in codings[vertex].colors for vertex in part.vertices)
        solutions = part.solutions if left or spare_codes else best.size
        factors = best.factors(codings)
        return replace(part, factors=factors, size=best.size, solutions=solutions).leaving(left)


def _thinned(space: Space, model: CostModel, codings: Mapping[str, Coding]) -> Iterator[Space]:
    """Ever thinner spaces, each without the edge that was worth the least."""
    order = [bucket.scope[-1] for bucket in space.buckets]
    while len(space.edges) > 1:
        fewer = [
            eliminate(order, {e: r for e, r in space.edges.items() if e != edge}, codings)
            for edge in sorted(space.edges)
        ]
        yield min(fewer, key=model.rough)
        thinner = min(fewer, key=lambda s: model.rough(s, smooth=True))
        if model.rough(thinner, smooth=True) > model.rough(space, smooth=True) + 0.2:
            return
        space = thinner


def _most_promising(spaces: list[Space], model: CostModel, to_beat: float) -> Iterator[Space]:
    """The first few spaces, as far as they are worth the synthesis that tells their real cost."""
    effort = 0.0
    for space in spaces[:_FINALISTS]:
        if model.rough(space) > to_beat + 1.2 or effort > _MOST_EFFORT / 10:
            return
        effort += model.effort(space)
        yield space


def _space(
    order: list[str],
    kept: set[frozenset[str]],
    edges: Mapping[Edge, Apart],
    codings: Mapping[str, Coding],
) -> Space:
    space = eliminate(order, {e: r for e, r in edges.items() if frozenset(e) in kept}, codings)
    if not space.size:
        dead = next(bucket.scope[-1] for bucket in space.buckets if not bucket.counts.any())
        raise InfeasibleError(f"the edges of a subgraph around {dead!r} cannot all hold")
    return space
