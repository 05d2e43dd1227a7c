"""A circuit that is too large to simulate, cut into its blocks and checked one by one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import prod
from typing import NamedTuple

from lccompiler._core.errors import LimitError, VerificationError
from lccompiler._simulation.amplified import ORDERED, amplified
from lccompiler._simulation.operations import Listing, Operation
from lccompiler._verification.blocks import Blocks
from lccompiler._verification.meaning import Meaning, Space
from lccompiler._verification.report import Report
from lccompiler._verification.whole import MOST_LISTED, check_promise

_ROUNDS = (["oracle", "reflect"], ["conflicts", "mix"])


class Duty(NamedTuple):
    """What a block is to do."""

    name: str
    space: Space | None = None
    angle: float = 0


def check_pieces(meaning: Meaning, listing: Listing, seed: int) -> Report:
    """Check every block of the file, each distinct one once."""
    if meaning.manifest.format not in ORDERED:
        raise LimitError(f"the format {meaning.manifest.format} mixes the gates of its blocks")
    slots, blocks = list(_slots(meaning)), Blocks(meaning, listing, seed)
    meaning.check_lifts(blocks.states)
    operations, start = listing.operations, 0
    surplus = len(operations) - sum(length for _, _, length in slots)
    seen: set[tuple[Duty, tuple[Operation, ...]]] = set()
    skipped: dict[str, str] = {}
    for place, duty, length in slots:
        # If gates were added or taken out, the first block that fails may be where they were.
        last = start + length + surplus >= len(operations)
        tries = [max(length + surplus, 0)] if last or not surplus else [length, length + surplus]
        for taken in tries:
            gates = tuple(operations[start : start + max(taken, 0)])
            try:
                if (duty, gates) not in seen:
                    _check(blocks, duty, gates)
            except LimitError as limit:
                if taken != tries[-1]:
                    continue
                if surplus:
                    raise LimitError(
                        "the file was edited, and its blocks cannot be found"
                    ) from None
                skipped[duty.name] = limit.cause
            except VerificationError as fault:
                if taken != tries[-1]:
                    continue
                raise VerificationError(f"{place} {fault.cause}") from None
            break
        seen.add((duty, gates))
        start, surplus = start + len(gates), surplus - (len(gates) - length)
    return _report(meaning, blocks, {duty.name: None for _, duty, _ in slots}, skipped)


def _slots(meaning: Meaning) -> Iterator[tuple[str, Duty, int]]:
    """Each block in the order of the file: how to name it, its duty, and its number of gates."""
    steps = meaning.manifest.steps
    rounds = [(space, each) for space in meaning.spaces for each in space.plan.rounds]
    names = [[name for name, _ in step.blocks] for step in steps]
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


def _check(blocks: Blocks, duty: Duty, gates: Sequence[Operation]) -> None:
    name, space, angle = duty
    if space is None:
        blocks.prepare(gates)
    elif name == "reflect":
        blocks.reflect(gates, space, angle)
    elif name == "mix":
        raise LimitError("lcc checks it only in a circuit that it can simulate whole")
    else:
        conflicts = map(space.conflicts, blocks.colorings)
        blocks.phases(gates, [angle * (not n if name == "oracle" else -n) for n in conflicts])


def _report(
    meaning: Meaning, blocks: Blocks, names: dict[str, None], skipped: dict[str, str]
) -> Report:
    report = Report(unchecked=[f"block {name}: {why}" for name, why in skipped.items()])
    if names.keys() == skipped.keys():
        raise LimitError(skipped["prepare"])
    searched = [space for space in meaning.spaces if space.plan.rounds]
    counts = [[space.conflicts(c) for c in blocks.colorings] for space in searched]
    valid, near = (min((each.count(n) for each in counts), default=0) for n in (0, 1))
    states = f"{'all ' * blocks.exhaustive}{len(blocks.states):,} states"
    marks = (
        f"gives the right phase and no other, and leaves its ancillas clean, on {states} "
        f"({valid:,} valid, {near:,} with a single conflict)"
    )
    claims = {
        "prepare": f"the preparation is uniform over the space, on {states}",
        "oracle": f"every oracle {marks}",
        "conflicts": f"every block of conflicts {marks}",
        "reflect": "every reflection is about the prepared state, on 2 random superpositions",
    }
    for name in names:
        if name not in skipped:
            exhaustive = blocks.exhaustive and name != "reflect"
            (report.proven if exhaustive else report.sampled).append(claims[name])
    if searched and not valid:
        report.unchecked.append("the oracle on a valid coloring: backtracking found none")
    if "mix" not in names:
        _check_schedule(meaning, report)
    return report


def _check_schedule(meaning: Meaning, report: Report) -> None:
    def success(space: Space) -> float:
        if not space.checked and not space.plan.rounds:
            return 1
        if space.plan.size is None:
            raise LimitError("the space is too large")
        share = sum(1 for _ in space.states(valid=True, steps=MOST_LISTED)) / space.plan.size
        return share * amplified(share, space.plan.rounds)[1]

    try:
        chance = prod(map(success, meaning.spaces))
    except LimitError:
        report.unchecked.append("the success probability: the colorings are too hard to count")
        return
    check_promise(meaning, chance)
    report.proven.append(f"right blocks on this schedule succeed with probability {chance:.6g}")
