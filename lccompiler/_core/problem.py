"""The first IR: a graph, its lists, and the way back from a reduced problem."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from math import inf, prod
from numbers import Real
from types import MappingProxyType
from typing import NamedTuple

from lccompiler._core.constraints import (
    Clause,
    Constraint,
    Edge,
    Forbidden,
    Separation,
    gather,
    number,
    written,
)
from lccompiler._core.errors import InfeasibleError, InputError, require

Coloring = dict[str, str]

BOOLEAN = ("false", "true")
"""The list of a variable of a CNF formula."""


class Removal(NamedTuple):
    """A vertex taken out of the problem. One of `colors` always completes a coloring."""

    vertex: str
    colors: tuple[str, ...]


@dataclass(frozen=True)
class Problem:
    """A list-coloring problem. The order of `lists` is the order of the vertices."""

    lists: Mapping[str, tuple[str, ...]]
    edges: tuple[Edge, ...] = ()
    clauses: tuple[Clause, ...] = field(default=(), kw_only=True)
    separations: tuple[Separation, ...] = field(default=(), kw_only=True)
    forbidden: tuple[Forbidden, ...] = field(default=(), kw_only=True)
    name: str = field(default="problem", kw_only=True)
    grid: int | None = field(default=None, kw_only=True)
    """If set, the vertices are the cells of a square of this side, row by row."""
    removed: tuple[Removal, ...] = field(default=(), kw_only=True)
    """What reduction took out, in the order that it did."""
    input_format: str | None = field(default=None, kw_only=True, compare=False)
    """The format in which its file was read, if it came from one."""

    def __post_init__(self) -> None:
        """Names and colors are text, whatever they are given as."""
        lists = {str(vertex): _texts(colors) for vertex, colors in self.lists.items()}
        if len(lists) < len(self.lists):
            raise InputError("two vertices have the same name as text", remedy="Rename one")
        vars(self).update(
            lists=MappingProxyType(lists),
            edges=tuple(map(_texts, self.edges)),
            clauses=tuple(tuple(map(_texts, clause)) for clause in self.clauses),
            separations=tuple((str(u), str(v), d) for u, v, d in self.separations),
            forbidden=tuple(map(_texts, self.forbidden)),
        )

    def __getstate__(self) -> dict[str, object]:
        # A read-only view cannot be pickled.
        return {each.name: getattr(self, each.name) for each in fields(self)} | {
            "lists": dict(self.lists)
        }

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state)
        self.__post_init__()

    @cached_property
    def constraints(self) -> tuple[Constraint, ...]:
        """The edges, separations, forbidden pairs and clauses, in the one form that passes read."""
        return gather(self.edges, self.separations, self.forbidden, self.clauses)

    @cached_property
    def neighbors(self) -> Mapping[str, list[str]]:
        """The vertices from which each one must differ, in the order of the edges."""
        neighbors: dict[str, list[str]] = {vertex: [] for vertex in self.lists}
        for u, v in written(self.constraints).edges if self.separations else self.edges:
            neighbors[u].append(v)
            neighbors[v].append(u)
        return neighbors

    @cached_property
    def palette(self) -> tuple[str, ...]:
        """All colors, in order of first appearance."""
        return tuple(dict.fromkeys(color for colors in self.lists.values() for color in colors))

    @property
    def size(self) -> int:
        """The number of ways to pick one color from each list."""
        return prod(map(len, self.lists.values()))

    def is_valid(self, coloring: Mapping[str, str | None]) -> bool:
        """Whether `coloring` gives each vertex a color of its list and breaks no constraint."""
        listed = all(coloring.get(vertex) in colors for vertex, colors in self.lists.items())
        return listed and all(constraint.holds(coloring) for constraint in self.constraints)

    def require_colors(self) -> None:
        """Raise `InfeasibleError` if a list is empty."""
        for vertex, colors in self.lists.items():
            if not colors:
                raise InfeasibleError(f"the list of {vertex!r} is empty")

    def verify(self) -> None:
        """Raise `VerificationError` unless the problem is well formed."""
        for vertex, colors in self.lists.items():
            require(len(set(colors)) == len(colors), f"the list of {vertex!r} repeats a color")
        named = {v for edge in self.edges for v in edge}
        named.update(v for clause in self.clauses for v, _ in clause)
        unlisted = sorted(named - self.lists.keys())
        require(not unlisted, f"no list for the vertices {unlisted[:3]}")
        require(all(u != v for u, v in self.edges), "an edge joins a vertex to itself")
        require(len(set(map(frozenset, self.edges))) == len(self.edges), "an edge is repeated")
        require(not any(r.vertex in self.lists for r in self.removed), "a removed vertex remains")
        self._check_channels()

    def _check_channels(self) -> None:
        for i, (u, v, distance) in enumerate(self.separations):
            place = f"separations[{i}]"
            self._check_pair(u, v, place)
            if not (isinstance(distance, Real) and 0 <= distance < inf):
                cause = f"the separation of {u!r} and {v!r} is {distance!r}"
                raise InputError(cause, place=place, remedy="Give a number from 0 up")
        for vertex in dict.fromkeys(v for separation in self.separations for v in separation[:2]):
            for color in self.lists[vertex]:
                if number(color) is None:
                    cause = f"{vertex!r} has the color {color!r}, which is no number"
                    raise InputError(cause, place="separations", remedy="Name it by a number")
        for i, (u, _, v, _) in enumerate(self.forbidden):
            self._check_pair(u, v, f"forbidden[{i}]")

    def _check_pair(self, u: str, v: str, place: str) -> None:
        for vertex in u, v:
            if vertex not in self.lists:
                cause = f"there is no vertex {vertex!r}"
                raise InputError(cause, place=place, remedy="Correct it, or give it a list")
        if u == v:
            raise InputError(f"it names {u!r} twice", place=place, remedy="Name two vertices")

    def _lines(self) -> Iterator[str]:
        yield f"problem {self.name!r}"
        yield from (f"  vertex {v!r} {list(colors)}" for v, colors in self.lists.items())
        yield from (f"  edge {u!r} {v!r}" for u, v in self.edges)
        yield from (f"  separation {u!r} {v!r} {d}" for u, v, d in self.separations)
        yield from (f"  forbidden {u!r}={a!r} {v!r}={b!r}" for u, a, v, b in self.forbidden)
        for clause in self.clauses:
            yield "  clause " + " or ".join(f"{v!r}={color!r}" for v, color in clause)
        yield from (f"  removed {v!r} {list(colors)}" for v, colors in self.removed)

    def __str__(self) -> str:
        return "\n".join(self._lines())


def _texts(names: Iterable[object]) -> tuple[object, ...]:
    """A tuple of text stays the same object, as many vertices may share one long list."""
    if isinstance(names, tuple) and set(map(type, names)) <= {str}:
        return names
    return tuple(map(str, names))


def lift(
    original: Problem, removed: tuple[Removal, ...], partial: Mapping[str, str | None]
) -> dict[str, str | None]:
    """Extend a coloring of a reduced problem to the `original`, last removal first."""
    coloring = dict(partial)
    for vertex, colors in reversed(removed):
        taken = {coloring.get(neighbor) for neighbor in original.neighbors[vertex]}
        coloring[vertex] = next((color for color in colors if color not in taken), colors[0])
    return {vertex: coloring[vertex] for vertex in original.lists}


def check_forbidden_colors(problem: Problem) -> None:
    """Refuse a user's forbidden pair with a color that no list has, as it is likely misspelt."""
    palette = set(problem.palette) if problem.forbidden else set()
    for i, (_, a, _, b) in enumerate(problem.forbidden):
        for color in a, b:
            if color not in palette:
                cause, remedy = f"no list has the color {color!r}", "Correct or remove it"
                raise InputError(cause, place=f"forbidden[{i}]", remedy=remedy)
