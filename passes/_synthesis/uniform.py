"""Two uniform states that have circuits of linear size."""

from __future__ import annotations

from itertools import pairwise, zip_longest
from math import atan2, pi, sqrt

from lccompiler._core.gates import Gate, gate
from lccompiler._core.logic import bits


def w_state(width: int) -> list[Gate]:
    """One qubit of `width` is 1, each as likely (Cruz et al., arXiv:1807.05572)."""
    gates = [gate("x", 0)]
    for qubit in range(1, width):
        # The 1 moves on from the qubit before, with odds of all qubits that are left to one.
        gates += _rotate_if(qubit - 1, 1, qubit, atan2(sqrt(width - qubit), 1))
        gates.append(gate("cx", qubit, qubit - 1))
    return gates


def interval(size: int) -> list[Gate]:
    """The codes below `size`, equally likely (Shukla and Vedula, arXiv:2306.11747).

    From the top, such a code follows the binary digits of `size` until it has a 0 in the place of
    a 1. Below that place its bits are free.
    """
    ones = list(bits(size))
    gates = [gate("h", qubit) for qubit in range(ones[0])]
    # At each 1 but the lowest, a code that has followed so far may follow on.
    for qubit, above in reversed(list(zip_longest(ones[1:], ones[2:]))):
        following, leaving = size % (1 << qubit), 1 << qubit
        angle = atan2(sqrt(following), sqrt(leaving))
        if above is None:
            gates.append(gate("ry", qubit, angle=2 * angle))
        else:
            gates += _rotate_if(above, 1, qubit, angle)
    # A code that has left gets its free bits.
    for low, high in pairwise(ones):
        for qubit in range(low, high):
            gates += _rotate_if(high, 0, qubit, pi / 4)
    return gates


def _rotate_if(control: int, value: int, target: int, angle: float) -> list[Gate]:
    """Where `control` has `value`, rotate `target` from 0 to `angle`. Elsewhere, keep its bit."""
    turn = gate("ry", target, angle=-angle if value else angle)
    return [turn, gate("cz", control, target), gate("ry", target, angle=angle)]
