"""The products that could take the place of some in an XOR of products.

On the rows of a table, a product is a vector over GF(2). One or two new products whose XOR lies
in the span of the present ones can replace those that make it up: that is an *exchange*.

Some ten thousand candidates are tried at once, each by a *fingerprint* of 64 bits that is linear
in its vector. The low bits are its coordinates in the present products, and the high bits are a
hash of what is left over. So two candidates make an exchange if their high bits agree. A false
match only wastes a candidate, as the solver works on whole vectors.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from lccompiler._core.logic import Parity, Product, Table
from lccompiler.passes._synthesis.esop import Style
from lccompiler.passes._synthesis.linear import Span
from lccompiler.passes._synthesis.rows import light_masks, odd_rows

Fingerprints = NDArray[np.uint64]
Integers = NDArray[np.int64]

_COORDINATE_BITS = 24
"""The low bits of a fingerprint. With the other 40, false matches are rare."""
MOST_PRODUCTS = _COORDINATE_BITS - 1
"""The most products that one call can exchange. The constant takes a coordinate too."""
_MOST_DROPPED = 2
"""A candidate is a present product less up to this many factors (its *stem*), and a new factor."""
_HEAVIEST_FACTOR = 3
"""The most bits in the new factor. With two, the results are about 5% dearer."""
_PARTNERS = 4
"""Of the candidates with one hash, each is paired with this many of the next best."""


class Exchanges:
    """Finds the exchanges for one table."""

    def __init__(self, table: Table, style: Style, random: np.random.RandomState) -> None:
        self._rows = [*sorted(table.true), *sorted(table.false)]
        self._cost = style.cost
        self._random = random
        self.vector = cache(self._vector)
        """The rows on which a product holds, one bit each, with the true rows lowest."""
        self._odd_rows = cache(lambda mask: odd_rows(mask, self._rows))
        self._costs_by_weight = cache(self._costs_by_weight_of)

        self._heaviest = _HEAVIEST_FACTOR if style.parities else 1
        masks = light_masks(table.width, self._heaviest)
        self._factors = [Parity(mask, value) for mask in masks for value in (0, 1)]
        self._weights = np.array([factor.mask.bit_count() for factor in self._factors])
        # A factor is the XOR of its bits, and of the constant 1 if it asks for an even parity.
        terms = [*(self._odd_rows(1 << bit) for bit in range(table.width)), self.vector(())]
        self._terms = self._unpack(terms)
        self._factor_terms = np.array(
            [mask | (1 - value) << table.width for mask, value in self._factors]
        )

    def best_first(self, present: Sequence[Product]) -> Iterator[list[Product]]:
        """The new products of each exchange, for the best way to replace each set of products."""
        basis = [(), *filter(None, present)]
        stems = _stems(present)
        prints, costs, names = self._candidates(stems, basis)
        # An exchange pays for its new products, and is paid back for those that it replaces.
        refunds = [0, *map(self._cost, basis[1:])]
        order = np.lexsort((costs - _refund(prints, refunds), _hash(prints)))
        prints, costs, names = prints[order], costs[order], names[order]

        first, second = _matches(_hash(prints))
        paired = first != second
        replaced = prints[first] ^ prints[second] * paired
        change = costs[first] + costs[second] * paired - _refund(replaced, refunds)
        tie_breaks = self._random.random_sample(len(change))
        seen = {0}
        for i in np.argsort(change + tie_breaks, kind="stable"):
            without_constant = int(replaced[i]) >> 1
            if without_constant not in seen:
                seen.add(without_constant)
                places = (divmod(names[j], len(self._factors)) for j in (first[i], second[i]))
                yield [tuple(sorted({*stems[s], self._factors[f]})) for s, f in places]

    def _candidates(
        self, stems: Sequence[Product], basis: Sequence[Product]
    ) -> tuple[Fingerprints, Integers, Integers]:
        """Of each distinct candidate: its fingerprint, its cost, and its place in stems x factors.

        AND distributes over XOR, so the fingerprints of a stem with each bit give all the others.
        """
        on_stem = self._unpack([self.vector(stem) for stem in stems])
        on_term = self._terms * self._row_fingerprints(basis)
        with_term = np.bitwise_xor.reduce(on_stem[:, None] * on_term, axis=2)
        with_factor = np.zeros((len(stems), len(self._factors)), np.uint64)
        for term in range(len(self._terms)):
            with_factor[:, self._factor_terms >> term & 1 == 1] ^= with_term[:, term, None]
        prints = with_factor.ravel()

        by_weight = np.array([self._costs_by_weight(stem) for stem in stems])
        costs = by_weight[:, self._weights - 1].ravel()
        cheapest_first = np.argsort(costs, kind="stable")
        _, first_of_each = np.unique(prints[cheapest_first], return_index=True)
        kept = cheapest_first[first_of_each]
        return prints[kept], costs[kept], kept

    def _row_fingerprints(self, basis: Sequence[Product]) -> Fingerprints:
        """One for each row, such that those of the rows of `basis[i]` XOR to bit i alone."""
        prints = self._random.randint(2**64, size=len(self._rows), dtype=np.uint64)
        prints <<= np.uint64(_COORDINATE_BITS)
        span = Span(map(self.vector, basis))
        # Each vector of the reduced basis has a pivot row to itself, which can set its XOR right.
        members = span.basis.values()
        found = np.bitwise_xor.reduce(self._unpack([m.vector for m in members]) * prints, axis=1)
        wanted = np.array([m.sources for m in members], np.uint64)
        prints[list(span.basis)] ^= found ^ wanted
        return prints

    def _costs_by_weight_of(self, stem: Product) -> list[int]:
        """The cost of `stem` with a factor of 1, 2, ... bits. One factor stands for all such."""
        weights = range(1, self._heaviest + 1)
        return [self._cost((*stem, Parity((1 << weight) - 1))) for weight in weights]

    def _vector(self, product: Product) -> int:
        rows = (1 << len(self._rows)) - 1
        for mask, value in product:
            rows &= self._odd_rows(mask) if value else ~self._odd_rows(mask)
        return rows

    def _unpack(self, vectors: Sequence[int]) -> NDArray[np.uint8]:
        """The vectors as the rows of a matrix of 0 and 1."""
        size = (len(self._rows) + 7) // 8
        data = np.frombuffer(b"".join(v.to_bytes(size, "little") for v in vectors), np.uint8)
        return np.unpackbits(data.reshape(-1, size), 1, len(self._rows), "little")


def _stems(products: Sequence[Product]) -> list[Product]:
    stems = (
        stem
        for product in products
        for size in range(max(len(product) - _MOST_DROPPED, 0), len(product) + 1)
        for stem in combinations(product, size)
    )
    return list(dict.fromkeys(stems))


def _hash(prints: Fingerprints) -> Fingerprints:
    return prints >> np.uint64(_COORDINATE_BITS)


def _refund(prints: Fingerprints, refunds: Sequence[int]) -> Integers:
    """The sum of `refunds` over each fingerprint's coordinates, looked up a byte at a time."""
    total = np.zeros(len(prints), np.int64)
    for start in range(0, len(refunds), 8):
        sums = [0]
        for refund in refunds[start : start + 8]:
            sums += [so_far + refund for so_far in sums]
        total += np.array(sums)[prints >> np.uint64(start) & np.uint64(len(sums) - 1)]
    return total


def _matches(hashes: Fingerprints) -> tuple[Integers, Integers]:
    """Pairs of places in the sorted `hashes` that agree. A hash of 0 is paired with itself."""
    alone = np.flatnonzero(hashes == 0)
    firsts, seconds = [alone], [alone]
    for gap in range(1, _PARTNERS + 1):
        agree = np.flatnonzero((hashes[:-gap] == hashes[gap:]) & (hashes[gap:] != 0))
        firsts.append(agree)
        seconds.append(agree + gap)
    return np.concatenate(firsts), np.concatenate(seconds)
