"""The second IR: codes, the prepared space, the oracle's checks and the schedule."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import pi, prod
from typing import NamedTuple

from lccompiler._core.amplitude import UNKNOWN, Share
from lccompiler._core.checks import Chain, Check
from lccompiler._core.codes import Coding, Register
from lccompiler._core.constraints import (
    DIFFERENT,
    AnyOf,
    Clause,
    Constraint,
    Edge,
    gather,
    pair_relations,
    relations_around,
    written,
)
from lccompiler._core.errors import require
from lccompiler._core.factors import Factor, verify_factors
from lccompiler._core.picks import Greedy
from lccompiler._core.problem import Problem


class Round(NamedTuple):
    """An oracle and a reflection, with the phase that each applies, `times` times over."""

    times: int
    oracle_phase: float = pi
    reflection_phase: float = pi


@dataclass(frozen=True)
class Part:
    """Vertices that are searched together, apart from all others.

    They are prepared either uniformly, by `factors`, or by `greedy`. Plan by `valid_share`, which
    holds for both.
    """

    factors: tuple[Factor, ...]
    """One for each vertex, parents first, that give a uniform state. Empty if it is `greedy`."""
    size: int
    """The number of basis states in that state. For `greedy`, the product of the lists."""
    edges: tuple[Edge, ...] = ()
    """The edges that preparation leaves to the oracle."""
    clauses: tuple[Clause, ...] = ()
    solutions: int | None = None
    checks: tuple[Check, ...] = ()
    rounds: tuple[Round, ...] = ()
    success: float | None = None
    """The predicted chance, without noise, that a shot colors this part validly."""
    pairs: tuple[Constraint, ...] = ()
    """The constraints on pairs that preparation leaves, and that ask other things than an edge."""
    chains: tuple[Chain, ...] = ()
    """The oracle's tests beside `checks`."""
    share: Share | None = None
    """What is known of the valid share, where `solutions` and `size` do not give it."""
    greedy: Greedy | None = None
    """The preparation, if it is not uniform. Its codes are `Coding.of_picks`."""

    @cached_property
    def constraints(self) -> tuple[Constraint, ...]:
        """The edges, pairs and clauses, in the one form that passes read."""
        return gather(self.edges) + self.pairs + gather((), clauses=self.clauses)

    def leaving(self, constraints: Iterable[Constraint]) -> Part:
        """The same part, with these constraints left to the oracle."""
        plain: list[Constraint] = []
        pairs: list[Constraint] = []
        for each in constraints:
            is_plain = each.relation == DIFFERENT or isinstance(each.relation, AnyOf)
            (plain if is_plain else pairs).append(each)
        edges, _, _, clauses = written(plain)
        return replace(self, edges=edges, clauses=clauses, pairs=tuple(pairs))

    @property
    def valid_share(self) -> Fraction | None:
        """The chance that preparation alone colors this part validly, if it is known."""
        if self.solutions is not None and not self.greedy:
            return Fraction(self.solutions, self.size)
        return self.share.value if self.share else None

    @property
    def share_interval(self) -> tuple[Fraction, Fraction] | None:
        """Where the valid share lies, if it is only estimated."""
        counted = self.solutions is not None and not self.greedy
        return None if counted or not self.share or self.share == UNKNOWN else self.share.interval

    @property
    def least_share(self) -> Fraction:
        """The least that the valid share can be, if there is a coloring at all."""
        return self.greedy.least_chance() if self.greedy else Fraction(1, self.size)

    @property
    def has_oracle(self) -> bool:
        """Whether its checks can tell any two states apart."""
        return bool(self.chains) or any(check.parities or check.flag for check in self.checks)

    @property
    def vertices(self) -> tuple[str, ...]:
        """The vertices in the order that they are prepared."""
        return tuple(each.vertex for each in (self.greedy.picks if self.greedy else self.factors))

    @property
    def constrained(self) -> bool:
        """Whether any constraint is left for an oracle. `Search.to_check` adds the dead ends."""
        return bool(self.edges or self.pairs or self.clauses)

    @property
    def iterations(self) -> int:
        """The number of calls to the oracle."""
        return sum(round_.times for round_ in self.rounds)

    def _lines(self, registers: Mapping[str, Register]) -> Iterator[str]:
        for vertex, parents, weights in self.factors:
            given = f" given {list(parents)}" if parents else ""
            names = [registers[v].coding.names() for v in (*parents, vertex)]
            rows = " ".join(
                f"{','.join(name.get(code, '?') for name, code in zip(names, row))}:{weight}"
                for row, weight in weights
            )
            yield f"prepare {vertex!r}{given} weights {rows}"
        for vertex, odds, ahead in self.greedy.picks if self.greedy else ():
            looking = f" looking ahead to {list(ahead)}" if ahead else ""
            yield f"pick {vertex!r} odds {' '.join(f'{x:.3g}' for x in odds)}{looking}"
        yield from (f"edge {u!r} {v!r}" for u, v in self.edges)
        yield from (f"pair {constraint}" for constraint in self.pairs)
        for clause in self.clauses:
            yield "clause " + " or ".join(f"{v!r}={color!r}" for v, color in clause)
        for qubits, parities, flag in self.checks:
            tests = [*map(str, parities), *([f"[{flag}]"] if flag else [])]
            yield f"check x={list(qubits)} {' and '.join(tests)}"
        for qubits, steps in self.chains:
            named = (f"x{i}=[{step}]" for i, step in enumerate(steps, len(qubits)))
            yield f"chain x={list(qubits)} {' '.join(named)}"
        for times, oracle, reflection in self.rounds:
            yield f"repeat {times} oracle={oracle:.6g} reflection={reflection:.6g}"


@dataclass(frozen=True)
class Search:
    """What the circuit is to do, in terms of registers and before any gate is chosen."""

    problem: Problem
    registers: Mapping[str, Register]
    parts: tuple[Part, ...]

    @property
    def width(self) -> int:
        """The number of data qubits. They are numbered from 0."""
        return sum(len(register.qubits) for register in self.registers.values())

    @property
    def size(self) -> int:
        """The number of basis states that are prepared."""
        return prod(part.size for part in self.parts)

    @property
    def solutions(self) -> int | None:
        """The number of valid colorings, if it is known."""
        counts = [part.solutions for part in self.parts]
        return None if None in counts else prod(n for n in counts if n is not None)

    @property
    def valid_share(self) -> float | None:
        """The chance that preparation alone gives a valid coloring, if it is known."""
        shares = [part.valid_share for part in self.parts]
        return None if None in shares else float(prod(s for s in shares if s is not None))

    @property
    def share_interval(self) -> tuple[Fraction, Fraction] | None:
        """Where the valid share lies, if that of any part is only estimated."""
        if not any(part.share_interval for part in self.parts):
            return None
        low = high = Fraction(1)
        for part in self.parts:
            share = part.valid_share
            ends = part.share_interval or ((0, 1) if share is None else (share, share))
            low, high = low * ends[0], high * ends[1]
        return low, high

    @property
    def iterations(self) -> int:
        """The iterations of the part that takes the most."""
        return max((part.iterations for part in self.parts), default=0)

    @property
    def success(self) -> float | None:
        """The predicted chance, without noise, that a shot is a valid coloring."""
        chances = [part.success for part in self.parts]
        return None if None in chances else float(prod(p for p in chances if p is not None))

    def product(
        self, vertices: Iterable[str], edges: Iterable[Edge], clauses: Iterable[Clause]
    ) -> Part:
        """The part that prepares each of `vertices` by itself, and checks all constraints."""
        codes = {vertex: self.registers[vertex].coding.codes for vertex in vertices}
        uniform = {own: tuple(((code,), 1) for code in own) for own in set(codes.values())}
        factors = tuple(Factor(vertex, (), uniform[own]) for vertex, own in codes.items())
        return Part(factors, prod(map(len, codes.values())), tuple(edges), tuple(clauses))

    def to_check(self, part: Part) -> tuple[Constraint, ...]:
        """All that a part's oracle must test: its constraints, and that each code is a color."""
        spare = (v for v in part.vertices if None in self.registers[v].coding.colors)
        colored = (Constraint((v,), AnyOf((frozenset(self.problem.lists[v]),))) for v in spare)
        return (*part.constraints, *colored)

    def with_parts(self, parts: Iterable[Part]) -> Search:
        """The same registers, searched in other parts."""
        return replace(self, parts=tuple(parts))

    def verify(self) -> None:
        """Raise `VerificationError` unless the search is well formed."""
        require(self.registers.keys() == self.problem.lists.keys(), "a vertex has no register")
        qubits = sorted(q for register in self.registers.values() for q in register.qubits)
        require(qubits == list(range(len(qubits))), "the registers overlap or leave a gap")
        for vertex, (own, (width, colors, codes)) in self.registers.items():
            named = sorted(color for color in colors if color is not None)
            require(named == sorted(self.problem.lists[vertex]), f"{vertex!r} lacks a code")
            require(len(set(codes)) == len(colors), f"{vertex!r} repeats a code")
            require(len(own) == width and not max(codes) >> width, f"{vertex!r} has a wrong width")
        prepared = sorted(vertex for part in self.parts for vertex in part.vertices)
        require(prepared == sorted(self.registers), "a vertex is not prepared exactly once")
        for part in self.parts:
            self._verify_part(part)
        self._verify_none_is_lost()

    def _verify_none_is_lost(self) -> None:
        """A pass that knows only edges and clauses must not drop the other constraints."""
        if not (self.problem.separations or self.problem.forbidden):
            return
        checked = {each.scope for part in self.parts for each in part.pairs}
        checked.update(c.scope for p in self.parts if p.greedy for c in p.greedy.constraints)
        factors = {factor.vertex: factor for part in self.parts for factor in part.factors}
        for (u, v), relation in pair_relations(self.problem.constraints).items():
            if relation != DIFFERENT and (u, v) not in checked:
                own = [factors[w] for w in (u, v) if w in factors]
                kept = any(self._upholds(f, Constraint((u, v), relation)) for f in own)
                require(kept, f"the constraint on {u!r} and {v!r} is neither prepared nor checked")

    def _upholds(self, factor: Factor, constraint: Constraint) -> bool:
        scope = (*factor.parents, factor.vertex)
        colors = [self.registers[vertex].coding.names() for vertex in scope]
        return set(scope).issuperset(constraint.scope) and all(
            constraint.holds({v: color.get(code) for v, color, code in zip(scope, colors, row)})
            for row, _ in factor.weights
        )

    def _verify_part(self, part: Part) -> None:
        if part.greedy:
            require(not part.factors, "a part has two preparations")
            self._verify_picks(part.greedy)
        else:
            verify_factors(part.factors, part.size)
        vertices = set(part.vertices)
        scopes = [*part.edges, *(each.scope for each in part.pairs)]
        scopes += [tuple(vertex for vertex, _ in clause) for clause in part.clauses]
        require(all(map(vertices.issuperset, scopes)), "a constraint leaves its part")
        own = {q for vertex in vertices for q in self.registers[vertex].qubits}
        tested = [each.qubits for each in part.checks] + [each.qubits for each in part.chains]
        require(all(map(own.issuperset, tested)), "a check leaves its part")
        require(0 <= (part.solutions or 0) <= part.size, "there are more solutions than states")
        require(0 <= (part.valid_share or 0) <= 1, "the valid share is no probability")

    def _verify_picks(self, greedy: Greedy) -> None:
        later = {pick.vertex for pick in greedy.picks}
        scopes = [constraint.scope for constraint in greedy.constraints]
        require(all(scopes) and all(map(later.issuperset, scopes)), "a constraint leaves its part")
        around = relations_around(pair_relations(greedy.constraints))
        for vertex, odds, ahead in greedy.picks:
            later.discard(vertex)
            colors, coding = self.problem.lists[vertex], self.registers[vertex].coding
            coded = coding in (Coding.of_picks(colors, can_fail) for can_fail in (False, True))
            require(coded, f"{vertex!r} lacks the codes of a pick")
            require(len(odds) == len(colors) - 1, f"{vertex!r} lacks odds for each fork")
            require(all(0 < x < 1 for x in odds), f"a color of {vertex!r} is never picked")
            seen = all(other in later and other in around[vertex] for other in ahead)
            require(seen, f"{vertex!r} looks ahead to a vertex that is no later neighbor")

    def _lines(self) -> Iterator[str]:
        yield f"search {self.problem.name!r}"
        for vertex, (qubits, (width, colors, codes)) in self.registers.items():
            shown = " ".join(f"{color!r}={code:0{width}b}" for color, code in zip(colors, codes))
            yield f"  register {vertex!r} {list(qubits)} {shown}"
        for part in self.parts:
            share = "" if part.valid_share is None else f" share={float(part.valid_share):.6g}"
            yield f"  part size={part.size} solutions={part.solutions}{share}"
            yield from (f"    {line}" for line in part._lines(self.registers))

    def __str__(self) -> str:
        return "\n".join(self._lines())
