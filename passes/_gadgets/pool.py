"""The qubits for partial results."""

from __future__ import annotations

from collections.abc import Sequence


class Pool:
    """Qubits from `start` on. A result that is kept saves uncomputing it, but uses up its qubit.

    Up to `allowance` may be kept, or any number for None. All others share their qubits.
    """

    def __init__(self, start: int, allowance: int | None) -> None:
        self.end = start
        """The first qubit that is still unused."""
        self._allowance = allowance
        self._shared: list[int] = []

    def keep(self, number: int) -> Sequence[int] | None:
        """That many qubits for good, or None if the allowance does not reach."""
        if self._allowance is not None:
            if number > self._allowance:
                return None
            self._allowance -= number
        return self._fresh(number)

    def borrow(self, number: int) -> Sequence[int]:
        """That many shared qubits, which must be left clean."""
        self._shared += self._fresh(max(number - len(self._shared), 0))
        return self._shared[:number]

    def _fresh(self, number: int) -> Sequence[int]:
        self.end += number
        return range(self.end - number, self.end)
