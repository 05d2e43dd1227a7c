"""A circuit that is too large to simulate, cut into its blocks and checked one by one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lccompiler._core.errors import LimitError, VerificationError
from lccompiler._core.progress import report as progress
from lccompiler._simulation.amplified import ORDERED, Gates
from lccompiler._simulation.operations import Listing
from lccompiler._verification.blocks import Blocks
from lccompiler._verification.hogg import Hogg
from lccompiler._verification.meaning import Meaning, Space
from lccompiler._verification.promise import check_schedule
from lccompiler._verification.report import Report

_ROUNDS = (["oracle", "reflect"], ["conflicts", "mix"])
_ON_ALL_STATES = frozenset({"prepare", "oracle", "conflicts"})
"""The blocks that are tried on every state, where those are few."""


class Duty(NamedTuple):
    """What a block is to do."""

    name: str
    space: Space | None = None
    angle: float = 0


class _Cut(NamedTuple):
    """The gates of a block. The preparation also has those that finish it, at the file's end."""

    gates: Gates
    finish: Gates = ()


def check_pieces(meaning: Meaning, hogg: Hogg | None, listing: Listing, seed: int) -> Report:
    """Check every block of the file, each distinct one once."""
    if meaning.manifest.format not in ORDERED:
        raise LimitError(f"the format {meaning.manifest.format} mixes the gates of its blocks")
    checker = _Checker(Blocks(meaning, listing, seed), hogg)
    slots, operations = list(_slots(meaning)), tuple(listing.operations)
    last_blocks = dict(meaning.manifest.steps[-1].blocks)
    finish, start = last_blocks.get("finish", 0), 0
    surplus = len(operations) - finish - sum(length for _, _, length in slots)
    for i, (place, duty, length) in enumerate(slots):
        # If gates were added or taken out, the first block that fails may be where they were.
        sizes = [(length + surplus, finish)]
        if surplus and i + 1 < len(slots):
            sizes.insert(0, (length, finish))
        if surplus and finish:
            sizes.append((length, finish + surplus))
        cuts = [
            _Cut(operations[start : start + size], operations[len(operations) - tail :])
            for size, tail in sizes
            if min(size, tail) >= 0
        ]
        cut = checker.first_right(place, duty, cuts, edited=bool(surplus))
        surplus -= len(cut.gates) + len(cut.finish) - length - finish
        start, finish = start + len(cut.gates), 0
    return checker.report(meaning, seed)


def _slots(meaning: Meaning) -> Iterator[tuple[str, Duty, int]]:
    """Each block in the order of the file: how to name it, its duty, and its number of gates."""
    steps = meaning.manifest.steps
    rounds = [(space, each) for space in meaning.spaces for each in space.plan.rounds]
    names = [[name for name, _ in step.blocks] for step in steps]
    if meaning.manifest.picks and names[-1:] == [["finish"]] and steps[-1].times == 1:
        steps, names = steps[:-1], names[:-1]
    if names[:1] != [["prepare"]] or any(each not in _ROUNDS for each in names[1:]):
        raise LimitError("lcc has no model of its blocks")
    if [step.times for step in steps] != [1, *(each.times for _, each in rounds)]:
        raise VerificationError("its blocks do not repeat as the schedule says")
    yield "the preparation", Duty("prepare"), steps[0].blocks[0][1]
    iteration = 0
    for (space, (times, *angles)), step in zip(rounds, steps[1:]):
        for _ in range(times):
            iteration += 1
            for (name, length), angle in zip(step.blocks, angles):
                yield f"block {name} of iteration {iteration}", Duty(name, space, angle), length


class _Checker:
    """Keeps what has become of the blocks so far."""

    def __init__(self, blocks: Blocks, hogg: Hogg | None) -> None:
        self._blocks, self._hogg = blocks, hogg
        self._seen: set[tuple[Duty, _Cut]] = set()
        self._claims: dict[str, str] = {}
        self._skipped: dict[str, str] = {}

    def first_right(self, place: str, duty: Duty, cuts: Sequence[_Cut], *, edited: bool) -> _Cut:
        """The first of the cuts that does the duty, or the only one if that cannot be told."""
        fault = "cannot be found: the file has other gates than its manifest counts"
        for cut in cuts:
            try:
                if (duty, cut) not in self._seen:
                    progress(f"checking {place}")
                    self._claims.setdefault(duty.name, self._check(duty, cut))
            except VerificationError as error:
                fault = error.cause
                continue
            except LimitError as limit:
                if edited:
                    continue
                self._skipped[duty.name] = limit.cause
            self._seen.add((duty, cut))
            return cut
        raise VerificationError(f"{place} {fault}")

    def report(self, meaning: Meaning, seed: int) -> Report:
        """The claims, and all that was left out."""
        blocks, skipped = self._blocks, self._skipped
        if not self._claims:
            raise LimitError(skipped["prepare"])
        report = Report(unchecked=[f"block {name}: {why}" for name, why in skipped.items()])
        for name, claim in self._claims.items():
            if name not in skipped:
                proven = blocks.exhaustive and name in _ON_ALL_STATES
                (report.proven if proven else report.sampled).append(claim)
        if blocks.never_valid:
            report.unchecked.append("the oracle on a valid coloring: none was found")
        if not blocks.exhaustive:
            blocks.coverage.report(report)
        if not self._hogg:
            check_schedule(meaning, report, np.random.default_rng(seed))
        return report

    def _check(self, duty: Duty, cut: _Cut) -> str:
        name, space, angle = duty
        if space is None:
            return self._blocks.prepare(*cut)
        if name in _ROUNDS[0]:
            check = self._blocks.oracle if name == "oracle" else self._blocks.reflect
            return check(cut.gates, space, angle)
        if not self._hogg:
            raise LimitError("lcc has no model of it among the other blocks")
        step = self._blocks.conflicts if name == "conflicts" else self._blocks.mix
        return step(cut.gates, space, angle, self._hogg)
