"""Linear algebra over GF(2). A vector is an integer, with one bit for each coordinate."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple


class Combination(NamedTuple):
    """A vector, and the given vectors that were XORed into it, one bit each."""

    vector: int
    sources: int

    def plus(self, other: Combination) -> Combination:
        """The XOR of both."""
        return Combination(self.vector ^ other.vector, self.sources ^ other.sources)


class Span:
    """All XORs of some vectors, by Gaussian elimination."""

    def __init__(self, vectors: Iterable[int]) -> None:
        self.basis: dict[int, Combination] = {}
        """In reduced row echelon form: each has a 1 at its own pivot, and 0 at the others."""
        for i, vector in enumerate(vectors):
            rest = self.reduce(vector).plus(Combination(0, 1 << i))
            if rest.vector:
                self._add(rest)

    def reduce(self, vector: int) -> Combination:
        """What is left of `vector` outside the span, and the vectors that make up the rest."""
        sources = 0
        for pivot, member in self.basis.items():
            if vector >> pivot & 1:
                vector ^= member.vector
                sources ^= member.sources
        return Combination(vector, sources)

    def _add(self, new: Combination) -> None:
        pivot = new.vector.bit_length() - 1
        for other, member in self.basis.items():
            if member.vector >> pivot & 1:
                self.basis[other] = member.plus(new)
        self.basis[pivot] = new
