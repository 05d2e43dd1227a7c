"""Gates cut loose from each other: from a router's moves, and where entanglement sets in."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lccompiler._core.errors import LimitError
from lccompiler._simulation.clusters import Clusters
from lccompiler._simulation.operations import Bits, Complex
from lccompiler._simulation.windows import SWAP, Window, factors, swaps


def unrouted(gates: Sequence[Window], width: int) -> tuple[list[Window], list[int]]:
    """The gates without their swaps, and the qubit of those that stands for each at the end."""
    wires, plain = list(range(width)), []
    for qubits, matrix in gates:
        on = tuple(wires[qubit] for qubit in qubits)
        if len(qubits) == 2 and swaps(matrix.tobytes()):
            wires[qubits[1]], wires[qubits[0]] = on
            matrix = SWAP @ matrix
            if apart := factors(matrix):
                plain += [Window((wire,), single) for wire, single in zip(on, apart)]
                continue
        plain.append(Window(on, matrix))
    return plain, wires


def from_zeros(gates: Sequence[Window], width: int) -> list[Window]:
    """Gates that make the same of all 0, and leave each qubit alone until it takes part."""
    idle, plain = dict.fromkeys(range(width), np.array([1, 0], complex)), []
    for gate in gates:
        options = (_apart(gate, q, idle[q]) for q in gate.qubits if q in idle)
        halves = next(filter(None, options), None) if len(gate.qubits) == 2 else None
        for each in halves or [gate]:
            plain.append(each)
            before = [idle.pop(qubit, None) for qubit in each.qubits]
            if len(before) == 1 and before[0] is not None:
                idle[each.qubits[0]] = each.matrix @ before[0]
    return plain


def as_far_as_products(gates: Sequence[Window], states: Bits) -> tuple[Complex, list[Window]]:
    """The states after all gates that keep them products or soon restore that, and the others."""
    held: set[int] = set()
    while True:
        state, rest, entangling = _run_around(gates, held, states)
        if not entangling:
            return state.vectors(), rest
        held |= entangling


def _run_around(
    gates: Sequence[Window], held: set[int], states: Bits
) -> tuple[Clusters, list[Window], set[int]]:
    """Run what does not wait for a `held` gate. Also name the gates whose entanglement stays."""
    state, waiting, rest = Clusters.of_bits(states), set[int](), []
    entangled_by: dict[int, int] = {}
    for at, gate in enumerate(gates):
        free = [qubit for qubit in gate.qubits if qubit not in waiting]
        if len(free) == len(gate.qubits) and at not in held and _applied(state, gate):
            for qubit in gate.qubits:
                entangled_by.setdefault(qubit, at)
            entangled_by = {q: first for q, first in entangled_by.items() if state.is_entangled(q)}
            continue
        beside = len(free) == 1 < len(gate.qubits)
        if beside and (halves := _apart(gate, free[0], state.common_vector(free[0]))):
            state.apply(halves[0])
            rest.append(halves[1])
        else:
            waiting.update(gate.qubits)
            rest.append(gate)
    return state, rest, set(entangled_by.values())


def _applied(state: Clusters, gate: Window) -> bool:
    try:
        state.apply(gate)
    except LimitError:
        return False
    return True


def _apart(gate: Window, qubit: int, vector: Complex | None) -> tuple[Window, Window] | None:
    """The gate as one on `qubit` and one on its partner, if it is that with the qubit in `vector`.

    A router's move onto a clean qubit is such a gate, and must not tie the two together.
    """
    if vector is None:
        return None
    first = gate.qubits[0] == qubit
    matrix = gate.matrix if first else SWAP @ gate.matrix @ SWAP
    if not (both := factors(matrix @ np.kron(np.eye(2), np.outer(vector, vector.conj())))):
        return None
    left, _, right = np.linalg.svd(both[0])  # Any unitary will do that agrees on `vector`.
    return Window((qubit,), left @ right), Window((gate.qubits[first],), both[1])
