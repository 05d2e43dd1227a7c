"""What a reader has found so far, and the checks that turn it into a `Problem`."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeVar

from lccompiler._core import limits
from lccompiler._core.constraints import Clause, Edge
from lccompiler._core.errors import InputError, LimitError
from lccompiler._core.problem import Problem
from lccompiler._readers.text import quote, warn

T = TypeVar("T")


@dataclass
class Draft:
    """A problem whose vertices may still lack lists. A `place` is `file:line`."""

    source: str
    name: str = ""
    colors: tuple[str, ...] | None = None
    """The list of every vertex without its own."""
    vertices: dict[str, str] = field(default_factory=dict)
    """Where each vertex is first named."""
    edges: dict[Edge, None] = field(default_factory=dict)
    lists: dict[str, tuple[str, ...]] = field(default_factory=dict)
    clauses: list[Clause] = field(default_factory=list)
    grid: int | None = None
    closed: bool = False
    """The format fixes every list, so that no other may be given."""
    loops: dict[str, str] = field(default_factory=dict)
    """Where each vertex is first joined to itself."""
    strays: list[str] = field(default_factory=list)
    """Vertices that only a list names."""

    def add_vertex(self, vertex: str, place: str) -> None:
        if vertex not in self.vertices:
            if not vertex.strip():
                raise InputError("a vertex has no name", place=place, remedy="Name or remove it")
            within(len(self.vertices) + 1, limits.VERTICES, "vertices", place)
            self.vertices[vertex] = place

    def add_numbered(self, count: int, place: str, *, first: int = 1) -> None:
        within(count, limits.VERTICES, "vertices", place)
        for number in range(first, first + count):
            self.add_vertex(str(number), place)

    def add_edge(self, u: str, v: str, place: str) -> None:
        self.add_vertex(u, place)
        self.add_vertex(v, place)
        if u == v:
            self.loops.setdefault(u, place)
        elif (v, u) not in self.edges:
            self.edges[u, v] = None
            within(len(self.edges), limits.EDGES, "edges", place)

    def set_list(self, vertex: str, colors: Iterable[str], place: str) -> None:
        if vertex not in self.vertices:
            self.strays.append(vertex)
            self.add_vertex(vertex, place)
        self.lists[vertex] = color_list(colors, place)

    def finish(self) -> Problem:
        if not self.vertices:
            raise InputError("there are no vertices", place=self.source, remedy="Add some edges")
        bare = [vertex for vertex in self.vertices if vertex not in self.lists]
        if bare and self.colors is None:
            raise self._no_list(bare)
        lists = {vertex: self.lists.get(vertex, self.colors or ()) for vertex in self.vertices}
        within(sum(map(len, lists.values())), limits.LIST_ENTRIES, "list entries", self.source)
        colors = dict.fromkeys(c for each in dict.fromkeys(lists.values()) for c in each)
        within(len(colors), limits.COLORS, "colors", self.source)
        self._warn_of_slips(bare, colors)
        return Problem(
            lists, tuple(self.edges), clauses=tuple(self.clauses), name=self.name, grid=self.grid
        )

    def _warn_of_slips(self, bare: list[str], colors: Iterable[str]) -> None:
        same = "If they are the same, spell them alike"
        for a, b in _lookalikes(self.vertices):
            if a not in self.lists or b not in self.lists:
                cause = f"read {quote(a)} and {quote(b)} as two vertices"
                warn(cause, place=self.vertices[b], remedy=same)
                break
        for a, b in islice(_lookalikes(colors), 1):
            warn(f"read {quote(a)} and {quote(b)} as two colors", place=self.source, remedy=same)
        if bare and self.strays:
            # A misspelt name would otherwise hand its vertex the default list unnoticed.
            cause = f"there is a list but no edge for {some(self.strays)}"
            remedy = f"Check the spelling: the default colors go to {some(bare)}"
            warn(cause, place=self.vertices[self.strays[0]], remedy=remedy)
        if self.loops:
            cause = f"left out the self-loop on {some(list(self.loops))}"
            remedy = "No coloring satisfies a self-loop: if it is a mistake, correct or remove it"
            warn(cause, place=next(iter(self.loops.values())), remedy=remedy)

    def _no_list(self, bare: list[str]) -> InputError:
        if not self.lists:
            remedy = "Give their number with --colors K, or lists with --lists FILE"
            return InputError("no colors are given", place=self.source, remedy=remedy)
        remedy = "Add one, or give a default list with --colors K"
        if self.strays:
            remedy += f"; there is a list but no edge for {some(self.strays)}"
        cause = f"there is no list for vertex {some(bare)}"
        return InputError(cause, place=self.vertices[bare[0]], remedy=remedy)


def _lookalikes(names: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Pairs that differ only in case, width, spacing, a final period or a number's form."""
    seen: dict[str, str] = {}
    for name in names:
        folded = unicodedata.normalize("NFKC", name).casefold()
        key = re.sub(r"[\s\u200b]", "", folded).rstrip(".")
        if re.fullmatch(r"\d{1,15}(\.0+|(\.\d+)?e\+\d\d)?", key):
            key = str(float(key))
        if seen.setdefault(key, name) != name:
            yield seen[key], name


def palette(colors: int | Iterable[object], place: str) -> tuple[str, ...]:
    """K stands for the colors 1 to K."""
    if isinstance(colors, Iterable) and not isinstance(colors, str):
        return color_list(map(str, colors), place)
    if not isinstance(colors, int) or colors < 1:
        remedy = "Give a number from 1 up, or a list of names"
        raise InputError(f"the number of colors is {colors!r}", place=place, remedy=remedy)
    within(colors, limits.COLORS, "colors", place)
    return tuple(str(color) for color in range(1, colors + 1))


def color_list(colors: Iterable[str], place: str) -> tuple[str, ...]:
    distinct = dict.fromkeys(colors)
    if "" in distinct:
        raise InputError("a color has no name", place=place, remedy="Name or remove it")
    within(len(distinct), limits.COLORS, "colors", place)
    return tuple(distinct)


def within(count: int, limit: int, things: str, place: str) -> None:
    if count > limit:
        cause = f"{count:,} {things} are over the limit of {limit:,}"
        raise LimitError(cause, place=place, remedy="Split the problem into smaller ones")


def choose(items: Sequence[T], pick: int | None, things: str, source: str) -> T:
    """The item that `--pick` names, counting from 1, or the only one."""
    if not items:
        remedy = "Check the file, or name its format with --input-format"
        raise InputError(f"the file holds no {things}", place=source, remedy=remedy)
    if pick is None and len(items) == 1:
        return items[0]
    if pick is not None and 1 <= pick <= len(items):
        return items[pick - 1]
    if len(items) == 1:
        cause, remedy = f"--pick is {pick}, but the file holds one problem", "Leave out --pick"
    else:
        cause = f"the file holds {len(items):,} {things}"
        remedy = f"Choose one with --pick N, from 1 to {len(items)}"
    raise InputError(cause, place=source, remedy=remedy)


def some(names: Sequence[str]) -> str:
    """The first few of `names`, for a message."""
    shown = ", ".join(map(quote, names[:3]))
    return shown if len(names) <= 3 else f"{shown} and {len(names) - 3:,} more"
