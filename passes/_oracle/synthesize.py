"""The passes that turn edges and clauses into checks."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial

from lccompiler._core.graph import neighbor_map, tight_order
from lccompiler._core.logic import Esop, Table
from lccompiler._core.pipeline import Pass
from lccompiler._core.search import Check, Part, Search
from lccompiler.passes._oracle.clusters import Cluster, Clusters
from lccompiler.passes._oracle.sharing import share_flags
from lccompiler.passes._synthesis.checks import cheapest_check, check_cost
from lccompiler.passes._synthesis.cpsat import cheapest_cover, minimize
from lccompiler.passes._synthesis.effort import effort
from lccompiler.passes._synthesis.esop import CANDIDATE_WIDTH, Style, construct
from lccompiler.passes._synthesis.products import ProductCost, product_cost
from lccompiler.passes._tables.shapes import MOST_ROWS, Shape, clause_check, direct_check, place

_SOLVED_TABLES = 48
"""Past this many distinct tables, the constructive solution stands."""
_SEARCHED_CLIQUES = 200
"""Past this many distinct cliques, the rest are left to their edges."""


@dataclass(frozen=True, kw_only=True)
class SynthesizeOracle(Pass[Search, Search]):
    """Make the cheapest checks of the constraints that preparation leaves.

    `cost` prices one product. With `parities`, a control may be the XOR of several qubits. With
    `clusters`, a check may cover a small clique, do without a flag or share one; without, each
    constraint has a flag of its own.
    """

    cost: ProductCost = product_cost
    parities: bool = True
    clusters: bool = True

    name = "oracle"
    gives = ("checks",)

    def run(self, search: Search, /) -> Search:
        edges = sum(len(part.edges) for part in search.parts)
        synthesis = _Synthesis(Style(self.cost, self.parities), self.clusters, edges)
        return search.with_parts(
            replace(part, checks=tuple(self._checks(search, part, synthesis)))
            for part in search.parts
        )

    def _checks(self, search: Search, part: Part, synthesis: _Synthesis) -> Iterator[Check]:
        clusters = Clusters(search, part)
        chosen = clusters.edges()
        if self.clusters:
            chosen = synthesis.choose(chosen, clusters.cliques())
        # Vertices are finished one by one, from the rim in. That keeps neighbors together, and
        # lets the last check of each one overwrite it.
        order = tight_order(neighbor_map(part.vertices, part.edges), part.vertices)
        rank = {vertex: i for i, vertex in enumerate(order)}
        chosen.sort(key=lambda c: sorted([-rank[vertex] for vertex in c.vertices]))
        checks = [
            place(synthesis.best(c.shape), [search.registers[v] for v in c.vertices])
            for c in chosen
        ]
        yield from share_flags(chosen, checks) if self.clusters else checks
        yield from (clause_check(clause, search.registers) for clause in part.clauses)


class _Synthesis:
    """Checks by shape: quick ones to choose among clusters, and the best for those chosen."""

    def __init__(self, style: Style, in_place: bool, edges: int) -> None:
        self._most_cliques = effort(_SEARCHED_CLIQUES, edges)
        self._most_tables = effort(_SOLVED_TABLES, edges)
        self._style = style
        self._in_place = in_place
        self._solved: set[Table] = set()
        self._quick_cost = cache(self._quick_cost_of)
        self.best = cache(lambda shape: self._check(shape, self._minimize))

    def choose(self, edges: list[Cluster], cliques: Iterator[Cluster]) -> list[Cluster]:
        """The cheapest clusters that cover all edges."""
        gainful, seen = [], set()
        for clique in cliques:
            seen.add(clique.shape)
            if len(seen) > self._most_cliques:
                break
            alone = sum(self._quick_cost(edges[i].shape) for i in clique.edges)
            if self._quick_cost(clique.shape) < alone:
                gainful.append(clique)
        contested = {i for clique in gainful for i in clique.edges}
        options = gainful + [edges[i] for i in sorted(contested)]
        cover = gainful and cheapest_cover([(c.edges, self._quick_cost(c.shape)) for c in options])
        if not cover:
            return edges
        return [options[i] for i in cover] + [e for e in edges if e.edges[0] not in contested]

    def _quick_cost_of(self, shape: Shape) -> int:
        quick = partial(construct, style=self._style, lookup_width=CANDIDATE_WIDTH)
        return check_cost(self._check(shape, quick), self._style.cost)

    def _minimize(self, table: Table) -> Esop:
        if len(self._solved) >= self._most_tables and table not in self._solved:
            return construct(table, self._style)
        self._solved.add(table)
        return minimize(table, self._style)

    def _check(self, shape: Shape, synthesize: Callable[[Table], Esop]) -> Check:
        if shape.size > MOST_ROWS:
            return direct_check(*shape.codings)
        table = shape.table()
        if self._in_place:
            return cheapest_check(table, synthesize, self._style.cost)
        return Check(tuple(range(table.width)), (), synthesize(table))


@dataclass(frozen=True)
class DirectOracle(Pass[Search, Search]):
    """Make textbook checks: a flag for each constraint, and for each vertex's unused codes."""

    name = "direct-oracle"
    gives = ("checks",)

    def run(self, search: Search, /) -> Search:
        return search.with_parts(
            replace(part, checks=tuple(self._checks(search, part))) for part in search.parts
        )

    def _checks(self, search: Search, part: Part) -> Iterator[Check]:
        for edge in part.edges:
            a, b = (search.registers[vertex] for vertex in edge)
            yield place(direct_check(a.coding, b.coding), [a, b])
        yield from (clause_check(clause, search.registers) for clause in part.clauses)
        for qubits, (width, colors, codes) in (search.registers[v] for v in part.vertices):
            if unused := frozenset(code for code, color in zip(codes, colors) if color is None):
                table = Table(width, frozenset(codes) - unused, unused)
                yield Check(qubits, (), construct(table, Style(parities=False)))
