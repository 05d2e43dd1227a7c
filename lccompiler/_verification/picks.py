"""What a greedy preparation should do, from the problem and the manifest's picks alone.

A coloring is a column of positions in the lists, with a row for each vertex in the order of the
picks. Many are handled at once.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lccompiler._core.constraints import Apart, Constraint
from lccompiler._core.picks import Pick, forks
from lccompiler._simulation.clusters import Real

Positions = NDArray[np.int32]
Mask = NDArray[np.bool_]
"""A row for each color of one vertex, and a column for each coloring."""


class Generation(NamedTuple):
    """Colorings of the first vertices that met no dead end, each with the weight it stands for."""

    positions: Positions
    weights: Real
    """They sum to 1."""
    log_total: float
    exact: bool
    """Whether none was left out."""


class Picks:
    """The picks of one part. A pick without odds is blind: it gives each free color weight 1."""

    def __init__(
        self, lists: Mapping[str, Sequence[str]], rules: Sequence[Constraint], picks: Sequence[Pick]
    ) -> None:
        self.picks = picks
        self.lists = [lists[pick.vertex] for pick in picks]
        self.rank = {pick.vertex: i for i, pick in enumerate(picks)}
        self._due: list[list[Constraint]] = [[] for _ in picks]
        """The rules whose last vertex is this one."""
        self._tables: dict[Constraint, Mask] = {}
        """The colors of a rule's later and of its earlier vertex that may not go together."""
        self._clashes: list[dict[int, Mask]] = [{} for _ in picks]
        """The same for all rules of a later and an earlier vertex."""
        for rule in rules:
            ranks = [self.rank[vertex] for vertex in rule.scope]
            self._due[max(ranks)].append(rule)
            if isinstance(rule.relation, Apart):
                table = np.zeros([len(self.lists[i]) for i in ranks], bool)
                for conflict in rule.conflicts(lists):
                    table[np.ix_(*map(self._among, ranks, conflict))] = True
                self._tables[rule] = table = table if ranks[0] > ranks[1] else table.T
                clashes = self._clashes[max(ranks)]
                clashes[min(ranks)] = table | clashes.get(min(ranks), False)

    def blocks(self, at: int, positions: Positions) -> Iterator[tuple[Constraint, Mask]]:
        """Each rule that ends at a vertex, and the colors that it takes from that vertex."""
        for rule in self._due[at]:
            ranks = [self.rank[vertex] for vertex in rule.scope]
            if isinstance(rule.relation, Apart):
                yield rule, self._tables[rule][:, positions[min(ranks)]]
                continue
            unwanted = {i: ~self._among(i, own) for i, own in zip(ranks, rule.relation.wanted)}
            blocked = np.repeat(unwanted.pop(at)[:, None], positions.shape[1], axis=1)
            for i, colors in unwanted.items():
                blocked &= colors[positions[i]]
            yield rule, blocked

    def sparing(self, at: int, positions: Positions) -> Mask:
        """The colors that leave some color to each vertex that this one looks ahead to."""
        sparing = np.ones((len(self.lists[at]), positions.shape[1]), bool)
        for later in map(self.rank.__getitem__, self.picks[at].ahead):
            left = np.ones((len(self.lists[later]), positions.shape[1]), bool)
            for earlier, table in self._clashes[later].items():
                if earlier < at:
                    left &= ~table[:, positions[earlier]]
            clashes = self._clashes[later].get(at, np.zeros((len(left), 1), bool))
            sparing &= ~clashes.T @ left
        return sparing

    def chances(self, at: int, positions: Positions) -> Real:
        """The chance of each color of a vertex, given those before. At a dead end all are 0."""
        free = self.sparing(at, positions)
        for _, blocked in self.blocks(at, positions):
            free &= ~blocked
        chances = free.astype(float)
        for fork, odds in zip(forks(len(free)), self.picks[at].odds):
            first, second = (slice(half.start, half.stop) for half in fork)
            tossed = free[first].any(axis=0) & free[second].any(axis=0)
            chances[first] *= np.where(tossed, odds, 1)
            chances[second] *= np.where(tossed, 1 - odds, 1)
        return chances

    def generations(self, most: int, random: np.random.Generator) -> Iterator[Generation]:
        """The colorings before each vertex and after the last. Past `most`, a fair sample of them.

        It ends early, with an empty generation, if all meet a dead end.
        """
        now = Generation(np.zeros((0, 1), np.int32), np.ones(1), 0.0, True)
        for at in range(len(self.picks)):
            yield now
            children = self.chances(at, now.positions) * now.weights
            parents, colors = np.nonzero(children.T)
            weights, total = children[colors, parents], children.sum()
            if not total:
                yield Generation(np.zeros((len(self.picks), 0), np.int32), weights, 0.0, now.exact)
                return
            exact = now.exact and len(weights) <= most
            if len(weights) > most:  # Evenly spaced marks choose them, by their weight.
                marks = (random.random() + np.arange(most)) / most * total
                hit = np.searchsorted(np.cumsum(weights)[:-1], marks)
                kept, times = np.unique(hit, return_counts=True)
                parents, colors, weights = parents[kept], colors[kept], times * total / most
            positions = np.vstack([now.positions[:, parents], colors.astype(np.int32)])
            now = Generation(positions, weights / total, now.log_total + np.log(total), exact)
        yield now

    def last_generation(self, most: int, random: np.random.Generator) -> Generation:
        """The valid colorings."""
        for generation in self.generations(most, random):
            last = generation
        return last

    def _among(self, at: int, colors: frozenset[str]) -> NDArray[np.bool_]:
        return np.array([color in colors for color in self.lists[at]])
