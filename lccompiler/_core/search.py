"""The second IR: codes, the prepared space, the oracle's checks and the schedule."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import pi, prod
from typing import NamedTuple

from lccompiler._core.constraints import Clause, Edge
from lccompiler._core.errors import require
from lccompiler._core.logic import Esop, Parity
from lccompiler._core.problem import Problem


class Coding(NamedTuple):
    """The code of each color, in `width` bits."""

    width: int
    colors: tuple[str | None, ...]
    """None stands for a code that is prepared although it means no color."""
    codes: tuple[int, ...]

    @classmethod
    def numbered(cls, colors: Sequence[str | None]) -> Coding:
        """Each color's position, in the fewest bits."""
        return cls((len(colors) - 1).bit_length(), tuple(colors), tuple(range(len(colors))))


class Register(NamedTuple):
    """The qubits of a vertex. Bit i of a code sits on `qubits[i]`."""

    qubits: tuple[int, ...]
    coding: Coding


Weights = tuple[tuple[tuple[int, ...], int], ...]
"""Rows of (the parents' codes and then the vertex's own, weight)."""


class Factor(NamedTuple):
    """How one vertex is prepared: given its parents, a code is as likely as its weight."""

    vertex: str
    parents: tuple[str, ...]
    weights: Weights


class Check(NamedTuple):
    """A test that the oracle makes: every parity holds, and so does the flag if there is one.

    Bit i of a mask stands for `qubits[i]`.
    """

    qubits: tuple[int, ...]
    parities: tuple[Parity, ...] = ()
    flag: Esop | None = None


class Round(NamedTuple):
    """An oracle and a reflection, with the phase that each applies, `times` times over."""

    times: int
    oracle_phase: float = pi
    reflection_phase: float = pi


@dataclass(frozen=True)
class Part:
    """Vertices that are searched together, apart from all others."""

    factors: tuple[Factor, ...]
    """One for each vertex, parents first. Together they give a uniform state."""
    size: int
    """The number of basis states in that state."""
    edges: tuple[Edge, ...] = ()
    """The edges that preparation leaves to the oracle."""
    clauses: tuple[Clause, ...] = ()
    solutions: int | None = None
    checks: tuple[Check, ...] = ()
    rounds: tuple[Round, ...] = ()
    success: float | None = None
    """The predicted chance, without noise, that a shot colors this part validly."""

    @property
    def vertices(self) -> tuple[str, ...]:
        """The vertices in the order that they are prepared."""
        return tuple(factor.vertex for factor in self.factors)

    @property
    def constrained(self) -> bool:
        """Whether anything is left for an oracle to check."""
        return bool(self.edges or self.clauses)

    @property
    def iterations(self) -> int:
        """The number of calls to the oracle."""
        return sum(round_.times for round_ in self.rounds)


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
        return None if self.solutions is None else self.solutions / self.size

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

    def _verify_part(self, part: Part) -> None:
        earlier: set[str] = set()
        for vertex, parents, _ in part.factors:
            require(earlier.issuperset(parents), f"{vertex!r} is prepared before a parent")
            earlier.add(vertex)
        require(all(map(earlier.issuperset, part.edges)), "an edge leaves its part")
        own = {q for vertex in earlier for q in self.registers[vertex].qubits}
        require(all(own.issuperset(c.qubits) for c in part.checks), "a check leaves its part")
        require(0 <= (part.solutions or 0) <= part.size, "there are more solutions than states")

    def _lines(self) -> Iterator[str]:
        yield f"search {self.problem.name!r}"
        for vertex, (qubits, (width, colors, codes)) in self.registers.items():
            shown = " ".join(f"{color!r}={code:0{width}b}" for color, code in zip(colors, codes))
            yield f"  register {vertex!r} {list(qubits)} {shown}"
        for part in self.parts:
            yield f"  part size={part.size} solutions={part.solutions}"
            for vertex, parents, _ in part.factors:
                yield f"    prepare {vertex!r}" + (f" given {list(parents)}" if parents else "")
            yield from (f"    edge {u!r} {v!r}" for u, v in part.edges)
            for qubits, parities, flag in part.checks:
                tests = [*map(str, parities), *([f"[{flag}]"] if flag else [])]
                yield f"    check x={list(qubits)} {' and '.join(tests)}"
            for times, oracle, reflection in part.rounds:
                yield f"    repeat {times} oracle={oracle:.6g} reflection={reflection:.6g}"

    def __str__(self) -> str:
        return "\n".join(self._lines())
