"""The actions that the beam chose, as gates and moves on physical qubits."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from lccompiler._core.gates import Gate, gate
from lccompiler._core.program import Block
from lccompiler.targets._routing.actions import CLEAN, Action
from lccompiler.targets._routing.chip import Chip
from lccompiler.targets._routing.tasks import Task


def replay(
    name: str,
    tasks: Sequence[Task],
    actions: Iterator[tuple[Action, int, int]],
    layout: Sequence[int],
    chip: Chip,
    remains: int,
) -> Block:
    """The block that `actions` make of `tasks`, when they start from `layout`."""
    where = dict(enumerate(layout))
    early: dict[int, list[Gate]] = defaultdict(list)  # The gates of ancillas with no site yet.
    compute: list[Gate] = []
    core: list[Gate] = []

    def emit(g: Gate) -> None:
        out.append(g._replace(qubits=tuple(chip.qubits[where[q]] for q in g.qubits)))

    def move(action: Action, source: int, to: int) -> None:
        a, b = chip.qubits[source], chip.qubits[to]
        if action == Action.SHIFT:
            out.append(gate("carry", b, a))
        out.append(gate("carry" if action in (Action.COPY, Action.SHIFT) else "swap", a, b))
        traded = {source: to, to: source}
        where.update({q: traded[site] for q, site in where.items() if site in traded})

    def emit_when_coupled(g: Gate) -> None:
        action, source, to = next(actions)
        while action < Action.GATE:
            if action == Action.PLACE:
                where[source] = to
                for held_back in early.pop(source, ()):
                    emit(held_back)
            else:
                move(action, source, to)
            action, source, to = next(actions)
        emit(g)
        if action == Action.GATE_AND_SWAP:
            move(action, source, to)

    for task in tasks:
        out = core if task.in_core else compute
        # The beam skips a task without a two-qubit gate, and opens any other by choosing a variant.
        variant = next(actions)[1] if task.steps.left[0] else 0
        for g in task.variants[variant]:
            if len(g.qubits) == 2:
                emit_when_coupled(g)
            elif g.qubits[0] in where:
                emit(g)
            else:
                early[g.qubits[0]].append(g)
        for qubit in task.dead:
            if remains == CLEAN and qubit in where:
                emit(gate("release", qubit))
            where.pop(qubit, None)
    return Block(name, tuple(core), tuple(compute))
