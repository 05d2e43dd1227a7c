"""Constraints on colors as tables and flags over bits."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, product
from math import prod
from typing import NamedTuple

from lccompiler._core.constraints import Clause
from lccompiler._core.logic import Esop, Parity, Product, Table
from lccompiler._core.search import Check, Coding, Register
from lccompiler.passes._synthesis.checks import cheapest_check, check_cost
from lccompiler.passes._synthesis.esop import construct

MOST_ROWS = 1024
"""Larger tables are not written out."""

Guarantee = tuple[tuple[int, ...], frozenset[tuple[int, ...]]]
"""Positions of vertices, and the only codes that preparation gives them together."""


class Shape(NamedTuple):
    """A few vertices without their names, so that equal clusters are synthesized once."""

    codings: tuple[Coding, ...]
    edges: tuple[tuple[int, int], ...] = ((0, 1),)
    guarantees: tuple[Guarantee, ...] = ()

    @property
    def size(self) -> int:
        """The most rows that its table can have."""
        return prod(len(coding.codes) for coding in self.codings)

    def assignments(self) -> Iterator[tuple[tuple[int, ...], int, bool]]:
        """The codes that can occur together, their row of bits, and whether the edges hold."""
        shifts = [0, *accumulate(coding.width for coding in self.codings)]
        for choice in product(*(zip(c.codes, c.colors) for c in self.codings)):
            codes, colors = zip(*choice)
            if all(tuple(codes[i] for i in at) in rows for at, rows in self.guarantees):
                row = sum(code << shift for code, shift in zip(codes, shifts))
                yield codes, row, all(colors[i] != colors[j] for i, j in self.edges)

    def table(self) -> Table:
        """True where the edges hold."""
        rows = {row: valid for _, row, valid in self.assignments()}
        true = frozenset(row for row, valid in rows.items() if valid)
        return Table(sum(coding.width for coding in self.codings), true, frozenset(rows) - true)


@lru_cache(maxsize=2**16)
def edge_cost(a: Coding, b: Coding) -> int:
    """A quick figure for the CX gates, each way, that an edge adds to the oracle."""
    shape = Shape((a, b))
    if shape.size > MOST_ROWS:
        return check_cost(direct_check(a, b))
    return check_cost(cheapest_check(shape.table(), construct))


@lru_cache(maxsize=2**12)
def direct_check(a: Coding, b: Coding) -> Check:
    """An edge without synthesis: a comparator where codes agree, or a product for each color."""
    ours, theirs = dict(zip(a.codes, a.colors)), dict(zip(b.codes, b.colors))
    code_of = {color: code for code, color in theirs.items()}
    shared = [(code, code_of[c]) for code, c in ours.items() if c is not None and c in code_of]
    alike = {
        (code, code) for code, c in ours.items() if c is not None and theirs.get(code) is not None
    }
    conflicts: list[Product]
    if a.width == b.width and shared and set(shared) == alike and not _one_hot(a):
        conflicts = [tuple(Parity(1 << i | 1 << a.width + i, 0) for i in range(a.width))]
    else:
        conflicts = [_is_code(a, x, 0) + _is_code(b, y, a.width) for x, y in shared]
    return Check(tuple(range(a.width + b.width)), (), Esop(((), *conflicts)))


def clause_check(clause: Clause, registers: Mapping[str, Register]) -> Check:
    """A clause over two-color vertices fails on one product of literals."""
    qubits: list[int] = []
    failures: dict[Parity, None] = {}
    for vertex, color in clause:
        own, coding = registers[vertex]
        if color not in coding.colors:
            continue
        qubits += [q for q in own if q not in qubits]
        if len(coding.colors) == 1:
            return Check((), (), Esop(((),)))
        code = coding.codes[1 - coding.colors.index(color)]
        failures.update(dict.fromkeys(_is_code(coding, code, qubits.index(own[0]))))
    return Check(tuple(qubits), (), Esop(((), tuple(failures))))


def place(check: Check, registers: Sequence[Register]) -> Check:
    """A check that was made for a shape, on the qubits of real registers."""
    return Check(tuple([q for r in registers for q in r.qubits]), check.parities, check.flag)


def _one_hot(coding: Coding) -> bool:
    return coding.width == len(coding.codes)


def _is_code(coding: Coding, code: int, shift: int) -> Product:
    """The few literals that tell `code` from the register's other codes."""
    mask = (1 << coding.width) - 1
    for bit in sorted(range(coding.width), key=lambda bit: code >> bit & 1):
        fewer = mask ^ 1 << bit
        if all((other ^ code) & fewer for other in coding.codes if other != code):
            mask = fewer
    return tuple(
        Parity(1 << shift + i, code >> i & 1) for i in range(coding.width) if mask >> i & 1
    )
