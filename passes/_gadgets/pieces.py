"""The gates of a part's preparation, which every kind of assembly shares."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate

from lccompiler._core.codes import Coding
from lccompiler._core.factors import Factor
from lccompiler._core.gates import inverse, relabel
from lccompiler._core.picks import Greedy
from lccompiler._core.program import Block, Repeat
from lccompiler._core.search import Part, Search
from lccompiler.passes._gadgets.choices import greedy_logic
from lccompiler.passes._gadgets.conditions import Conditions, Wire
from lccompiler.passes._gadgets.greedy import GreedyGates
from lccompiler.passes._gadgets.pool import Pool
from lccompiler.passes._synthesis.states import Preparation, prepare_register


def prepare_factor(
    factor: Factor, codings: Mapping[str, Coding], *, reflected: bool
) -> Preparation:
    """The gates of one vertex, on its parents' qubits and then its own."""
    widths = [codings[vertex].width for vertex in (*factor.parents, factor.vertex)]
    shifts = [0, *accumulate(widths)]
    rows = tuple((sum(c << s for c, s in zip(row, shifts)), w) for row, w in factor.weights)
    return prepare_register(rows, tuple(widths[:-1]), widths[-1], reflected=reflected)


def preparations(search: Search, part: Part, *, reflected: bool) -> list[Preparation]:
    """Each vertex's preparation on its real qubits, in order.

    A greedy part is one piece, which borrows the qubits after the data and leaves them clean.
    """
    if part.greedy:
        gates = greedy_gates(search, part.greedy, Pool(search.width, allowance=0))
        whole = gates.searched().prepare + gates.rest()
        data = tuple(q for vertex in part.vertices for q in search.registers[vertex].qubits)
        return [Preparation(whole, inverse(whole), data)]
    placed = []
    for factor in part.factors:
        registers = {v: search.registers[v] for v in (*factor.parents, factor.vertex)}
        qubits = [q for register in registers.values() for q in register.qubits]
        codings = {vertex: register.coding for vertex, register in registers.items()}
        prepare, recognize, witnesses = prepare_factor(factor, codings, reflected=reflected)
        placed.append(
            Preparation(
                tuple(relabel(prepare, qubits)),
                tuple(relabel(recognize, qubits)),
                tuple(qubits[w] for w in witnesses),
            )
        )
    return placed


def greedy_gates(search: Search, greedy: Greedy, pool: Pool) -> GreedyGates:
    """The emitter of a greedy part, on its real qubits."""
    qubits = {pick.vertex: search.registers[pick.vertex].qubits for pick in greedy.picks}
    return GreedyGates(greedy_logic(greedy, search.problem.lists), qubits, pool)


def prepare_step(pieces: Iterable[Preparation]) -> Repeat:
    """The step that starts a program."""
    return Repeat((Block("prepare", tuple(g for piece in pieces for g in piece.prepare)),))


def recognition(pieces: Sequence[Preparation]) -> Conditions:
    """The conditions that only the prepared state meets."""
    gates = [gate for piece in reversed(pieces) for gate in piece.recognize]
    return Conditions(
        (), gates, [Wire(q, 0) for piece in reversed(pieces) for q in piece.witnesses]
    )
