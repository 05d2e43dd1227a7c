"""The chance that a random draw of colors is valid: exact if that is quick, or else estimated.

All partial colorings are extended together, vertex by vertex, each with its probability. Those that
are doomed are dropped, and those that leave the same choices are merged. If too many remain, a few
stand in for the rest, with weights that keep the total unbiased (Fearnhead and Clifford, J. R.
Stat. Soc. B 65, 887). Only that total ever leaves this module, and no coloring does.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import inf, log, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lccompiler._core.amplitude import Share, from_logarithm
from lccompiler._core.constraints import AnyOf, Constraint, pair_relations, relations_around
from lccompiler._core.picks import Pick, forks
from lccompiler._core.progress import report
from lccompiler.passes._tables.clashes import Colors, clash_matrix

Flags = NDArray[np.bool_]
Weights = NDArray[np.float64]
Rows = NDArray[np.intp]

WORK = 2 * 10**9
"""Bytes that an estimate may move. This many take a second or two."""

_BYTES_A_COLOR = 64
"""What the weights of one color cost beside the state, measured against copying a byte."""
_MOST_EXACT = 2**16
_FEWEST, _MOST = 2**4, 2**15
_FIRST_TRY, _GROWTH = 2**8, 8
_RUNS, _STUDENT_T = 8, 2.365
"""Independent runs give the interval, by Student's t for 95%."""
_GOOD_ENOUGH = 0.02
"""A relative error that moves the predicted success by under 0.01."""
_ROUNDING = 1e-11
"""A total this close to 1 has lost nothing but digits."""


class _Effect(NamedTuple):
    """What a vertex does to a later one."""

    rows: Rows
    clashes: Flags
    looked_ahead: bool


class _Step(NamedTuple):
    pick: Pick
    rows: Rows
    """Where the state says which of its colors are lost."""
    effects: list[_Effect]
    meets: list[tuple[int, Flags]]
    """The row of each clause that it is in, and the colors that meet it."""
    closes: list[int]
    """The rows of the clauses in which it is the last."""


class _Run(NamedTuple):
    log_total: float
    log_last_alive: float
    """The total just before all died, if they did."""


class Draws:
    """Draws by these picks. With `blind`, each color is as likely whether it is free or not.

    Only the first `stop` picks are made: the caller knows that no later one can fail.
    """

    def __init__(
        self,
        lists: Mapping[str, Colors],
        constraints: Sequence[Constraint],
        picks: Sequence[Pick],
        *,
        blind: bool = False,
        stop: int | None = None,
    ) -> None:
        self._blind = blind
        self._steps, self._rows = _plan(lists, constraints, picks, picks[:stop])
        colors = sum(len(step.rows) * (1 + len(step.effects)) for step in self._steps)
        self._work = max(len(self._steps) * self._rows + _BYTES_A_COLOR * colors // 4, 1)

    def share(self, seed: int, work: int = WORK) -> Share:
        """The chance that a draw is valid."""
        affordable = max(work // self._work, _FEWEST)
        if exact := self._run(min(affordable // 2, _MOST_EXACT), None):
            return Share(_fraction(exact.log_total))
        random = np.random.default_rng(seed)
        most = min(max(affordable // _RUNS, _FEWEST), _MOST)
        particles = min(_FIRST_TRY, most)
        while True:
            runs = []
            for i in range(_RUNS):
                report(f"estimating the valid share, run {i + 1} with {particles:,} particles")
                runs.append(self._run(particles, random))
            share = _estimate([run for run in runs if run])
            assert share.interval is not None
            precise = share.value and share.interval[0] >= share.value * (
                1 - Fraction(_GOOD_ENOUGH)
            )
            if precise or particles == most:
                return share
            particles = min(particles * _GROWTH, most)

    def _run(self, most: int, random: np.random.Generator | None) -> _Run | None:
        """Without `random` it is exact, or None if it needs more than `most` particles."""
        state, weights, log_total = np.zeros((self._rows, 1), bool), np.ones(1), 0.0
        for step in self._steps:
            children = self._chances(step, state) * weights
            colors, parents = np.nonzero(children)
            weights = children[colors, parents]
            if not len(weights):
                return _Run(-inf, log_total)
            log_total += log(weights.sum())
            weights /= weights.sum()
            if random is not None and len(weights) > most:
                chosen, weights = _resample(weights, most, random)
                colors, parents = colors[chosen], parents[chosen]
            elif len(weights) > _GROWTH * most:
                return None
            state = _after(step, state.take(parents, axis=1), colors)
            if random is None:
                state, weights = _merged(state, weights)
                if len(weights) > most:
                    return None
        log_total = log_total if log_total < -_ROUNDING else 0
        return _Run(log_total, log_total)

    def _chances(self, step: _Step, state: Flags) -> Weights:
        """For each color and particle, the chance of that pick, or 0 if it is doomed."""
        free = ~state[step.rows]
        for row, meeting in step.meets:
            if row in step.closes:
                free &= state[row] | meeting[:, None]
        hopeful = free.copy()
        for rows, clashes, looked_ahead in step.effects:
            # Floats multiply far faster than booleans. BLAS may raise a stray flag over padding.
            with np.errstate(invalid="ignore"):
                left = (~clashes).astype(np.float32) @ (~state[rows]).astype(np.float32) > 0
            hopeful &= left
            if looked_ahead:
                free &= left
        return hopeful / len(free) if self._blind else hopeful * _pick_chances(step.pick, free)


def _plan(
    lists: Mapping[str, Colors],
    constraints: Sequence[Constraint],
    picks: Sequence[Pick],
    made: Sequence[Pick],
) -> tuple[list[_Step], int]:
    """The steps, and the number of rows of the state. A row is used again once it is done with."""
    around = relations_around(pair_relations(constraints))
    rank = {pick.vertex: i for i, pick in enumerate(picks)}
    relevant = {vertex for pick in made for vertex in (pick.vertex, *pick.ahead)}
    clauses = defaultdict(list)
    for i, (scope, relation) in enumerate(constraints):
        if isinstance(relation, AnyOf):
            last = max(scope, key=rank.__getitem__)
            for vertex, wanted in zip(scope, relation.wanted):
                clauses[vertex].append((i, wanted, vertex == last))

    rows: dict[str | int, Rows] = {}
    spare: list[int] = []
    total = 0

    def rows_of(owner: str | int, number: int) -> Rows:
        nonlocal total
        if owner not in rows:
            fresh = max(number - len(spare), 0)
            spare.extend(range(total, total + fresh))
            total += fresh
            rows[owner] = np.array([spare.pop() for _ in range(number)])
        return rows[owner]

    steps = []
    for pick in made:
        vertex, colors = pick.vertex, lists[pick.vertex]
        step = _Step(pick, rows_of(vertex, len(colors)), [], [], [])
        for other, relation in around[vertex].items():
            if rank[other] > rank[vertex] and other in relevant:
                matrix = clash_matrix(relation, colors, lists[other])
                step.effects.append(
                    _Effect(rows_of(other, len(lists[other])), matrix, other in pick.ahead)
                )
        for i, wanted, is_last in clauses[vertex]:
            (row,) = rows_of(i, 1)
            step.meets.append((row, np.array([color in wanted for color in colors])))
            if is_last:
                step.closes.append(row)
        spare += [*step.rows, *step.closes]
        steps.append(step)
    return steps, total


def _pick_chances(pick: Pick, free: Flags) -> Weights:
    def any_free(half: range) -> Flags:
        return np.asarray(free[half.start : half.stop].any(axis=0))

    reached = {range(len(free)): np.ones(free.shape[1])}
    for fork, odds in zip(forks(len(free)), pick.odds):
        first = np.where(any_free(fork.second), odds, 1.0) * any_free(fork.first)
        here = reached.pop(fork.whole)
        reached[fork.first], reached[fork.second] = here * first, here * (1 - first)
    return np.array([reached[range(i, i + 1)] for i in range(len(free))])


def _after(step: _Step, state: Flags, colors: Rows) -> Flags:
    for rows, clashes, _ in step.effects:
        state[rows] |= clashes.T.take(colors, axis=1)
    for row, meeting in step.meets:
        state[row] |= meeting[colors]
    state[[*step.rows, *step.closes]] = False
    return state


def _merged(state: Flags, weights: Weights) -> tuple[Flags, Weights]:
    packed = np.ascontiguousarray(np.packbits(state, axis=0).T)
    keys = packed.view(np.dtype((np.void, packed.shape[1]))).ravel()
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    return state.take(first, axis=1), np.bincount(group, weights).astype(float)


def _resample(weights: Weights, most: int, random: np.random.Generator) -> tuple[Rows, Weights]:
    """Heavy particles all stay. A light one stays with a chance in proportion to its weight."""
    heaviest = np.sort(weights)[::-1]
    rest = np.cumsum(heaviest[::-1])[::-1][:most]
    thresholds = rest / np.arange(most, 0, -1)
    threshold = thresholds[np.argmax(heaviest[:most] <= thresholds)]
    # In their own order, particles that differ only by a symmetry would stay or go together.
    order = random.permutation(len(weights))
    marks = np.floor(np.cumsum(np.minimum(weights[order] / threshold, 1)) + random.random())
    chosen = order[np.diff(marks, prepend=0) > 0]
    return chosen, np.maximum(weights[chosen], threshold)


def _estimate(runs: Sequence[_Run]) -> Share:
    scale = max(run.log_total for run in runs)
    if scale == -inf:
        return Share(None, (Fraction(0), _fraction(max(run.log_last_alive for run in runs))))
    totals = np.exp([run.log_total - scale for run in runs])
    mean, error = totals.mean(), _STUDENT_T * totals.std(ddof=1) / sqrt(len(runs))
    unit = _fraction(scale)
    low, value, high = (unit * Fraction(max(x, 0)) for x in (mean - error, mean, mean + error))
    return Share(value, (low, min(high, Fraction(1))))


def _fraction(logarithm: float) -> Fraction:
    return Fraction(0) if logarithm == -inf else min(from_logarithm(logarithm), Fraction(1))
