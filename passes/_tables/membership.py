"""Whether a register holds one of some codes, and the clauses that are made of such questions."""

from __future__ import annotations

from functools import lru_cache

from lccompiler._core.checks import Chain, Check
from lccompiler._core.codes import Coding
from lccompiler._core.constraints import AnyOf
from lccompiler._core.logic import Esop, Parity, Product, Table
from lccompiler.passes._synthesis.esop import Style, construct, negate, widen
from lccompiler.passes._tables.shapes import MOST_ROWS


def is_code(coding: Coding, code: int, shift: int = 0) -> Product:
    """The few literals that tell `code` from the register's other codes, from bit `shift` on."""
    mask = (1 << coding.width) - 1
    if len(coding.codes) <= MOST_ROWS:  # In a long list nearly every bit is needed.
        for bit in sorted(range(coding.width), key=lambda bit: code >> bit & 1):
            fewer = mask ^ 1 << bit
            if all((other ^ code) & fewer for other in coding.codes if other != code):
                mask = fewer
    return tuple(
        Parity(1 << shift + i, code >> i & 1) for i in range(coding.width) if mask >> i & 1
    )


@lru_cache(maxsize=2**12)
def clause_check(codings: tuple[Coding, ...], relation: AnyOf) -> Check | Chain:
    """A clause fails where each of its vertices has a code that is not wanted."""
    width = sum(coding.width for coding in codings)
    qubits, start = tuple(range(width)), 0
    misses: list[Parity] = []
    steps: list[Esop] = []
    for coding, wanted in zip(codings, relation.wanted):
        unwanted = frozenset(x for x, c in zip(coding.codes, coding.colors) if c not in wanted)
        if not unwanted:
            return Check(())
        miss = widen(_among(coding, unwanted), range(start, start + coding.width))
        start += coding.width
        if len(codings) == 1:
            return Check(qubits, (), negate(Esop(miss.products)))
        if len(miss.products) == 1:
            misses += miss.products[0]
        else:
            misses.append(Parity(1 << width + len(steps)))
            steps.append(miss)
    holds = negate(Esop((tuple(misses),)))
    return Chain(qubits, (*steps, holds)) if steps else Check(qubits, (), holds)


def _among(coding: Coding, codes: frozenset[int]) -> Esop:
    others = frozenset(coding.codes) - codes
    if not others:
        return Esop(((),))
    top = 1 << coding.width - 1
    if all(code & top for code in codes) and not any(code & top for code in others):
        return Esop(((Parity(top),),))
    if len(codes) == 1:
        return Esop((is_code(coding, *codes),))
    if len(coding.codes) <= MOST_ROWS:
        return construct(Table(coding.width, codes, others), Style(parities=False))
    if len(codes) > len(others):
        return negate(_among(coding, others))
    return Esop(tuple(is_code(coding, code) for code in sorted(codes)))
