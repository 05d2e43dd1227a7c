"""A table to the cheapest test of it: parities that must hold, and a flag for the rest."""

from __future__ import annotations

from collections.abc import Callable

from lccompiler._core.checks import Chain, Check
from lccompiler._core.logic import Esop, Parity, Table
from lccompiler.passes._synthesis.products import CONTROL_COST, ProductCost, esop_cost, product_cost

_MOST_PARITIES = 8


def check_cost(check: Check | Chain, cost: ProductCost = product_cost) -> int:
    """The CX gates, each way, that a check adds to the oracle."""
    if isinstance(check, Chain):
        return sum(esop_cost(step, cost) for step in check.steps) + CONTROL_COST
    in_place = sum(parity.mask.bit_count() - 1 + CONTROL_COST for parity in check.parities)
    return in_place + (esop_cost(check.flag, cost) + CONTROL_COST if check.flag else 0)


def without_flag(check: Check) -> Check:
    """The same check by parities alone, if its flag is just one of them or the opposite of one."""
    match sorted(check.flag.products) if check.flag else None:
        case [(parity,)]:
            return Check(check.qubits, (*check.parities, parity))
        case [(), (parity,)]:
            return Check(check.qubits, (*check.parities, Parity(parity.mask, 1 - parity.value)))
    return check


def cheapest_check(
    table: Table, synthesize: Callable[[Table], Esop], cost: ProductCost = product_cost
) -> Check:
    """A check on qubits 0, 1, ... that passes on the true rows and fails on the false ones."""
    qubits = tuple(range(table.width))
    if not table.false:
        return Check(qubits)
    options = [without_flag(Check(qubits, (), synthesize(table)))]
    parities: list[Parity] = []
    false = table.false
    for parity in _constant_parities(table):
        if len(passing := frozenset(filter(parity.holds, false))) < len(false):
            parities.append(parity)
            false = passing
    if parities:
        flag = synthesize(table._replace(false=false)) if false else None
        options.insert(0, Check(qubits, tuple(parities), flag))
    return min(options, key=lambda check: check_cost(check, cost))


def _constant_parities(table: Table) -> list[Parity]:
    """The parities that have one value on all true rows, lightest first."""
    if not table.true:
        return []
    origin = min(table.true)
    basis = [1 << bit for bit in range(table.width)]
    for row in sorted(table.true):
        odd = [mask for mask in basis if (mask & (row ^ origin)).bit_count() & 1]
        basis = [m ^ odd[0] if m in odd else m for m in basis if m not in odd[:1]]
    masks = [0]
    for mask in basis[:_MOST_PARITIES]:
        masks += [other ^ mask for other in masks]
    ordered = sorted(masks[1:], key=lambda mask: (mask.bit_count(), mask))
    return [Parity(mask, (mask & origin).bit_count() & 1) for mask in ordered]
