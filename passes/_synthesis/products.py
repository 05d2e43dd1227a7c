"""Products of parities as gates, and what they cost.

One `and` gate takes up to three controls. A wider product becomes a *chain*: each *link* ANDs a
few factors with the result of the link before it, into a scratch qubit, and the last link flips
the target.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from lccompiler._core.gates import NARROW, Gate, and_cost, inverse, relabel
from lccompiler._core.logic import Esop, Parity, Product, bits

ProductCost = Callable[[Product], int]

CONTROL_COST = 3
"""The CX gates, each way, that one more control adds to a large AND."""


@lru_cache(maxsize=2**16)
def product_cost(product: Product) -> int:
    """The CX gates that `toggle` spends on a product when it may keep its scratch."""
    first, *later = (list(map(_weight, link)) for link in _links(product, keep_scratch=True))
    # A later link has one more control: the single qubit that holds the product so far.
    return and_cost(first) + sum(and_cost([1, *weights]) for weights in later)


def esop_cost(esop: Esop, cost: ProductCost = product_cost) -> int:
    """The cost of all its products."""
    return sum(map(cost, esop.products))


def scratch_needed(product: Product, *, keep_scratch: bool) -> int:
    """The clean qubits that `toggle` needs."""
    return len(_links(product, keep_scratch)) - 1


def toggle(
    product: Product,
    qubits: Sequence[int],
    target: int,
    scratch: Sequence[int] = (),
    *,
    keep_scratch: bool = False,
) -> list[Gate]:
    """Flip `target`, up to a phase, where the product of parities of `qubits` holds.

    With `keep_scratch`, partial products stay in `scratch` until the block is mirrored.
    """
    return relabel(_toggle(product, len(qubits), keep_scratch), [*qubits, target, *scratch])


def and_gate(controls: Iterable[Parity], target: int) -> Gate:
    """The `and` gate of parities whose masks are over all qubits."""
    controls = tuple(controls)
    used = sorted({qubit for parity in controls for qubit in bits(parity.mask)})

    def over_used(mask: int) -> int:
        return sum(1 << used.index(qubit) for qubit in bits(mask))

    local = tuple(Parity(over_used(mask), value) for mask, value in controls)
    return Gate("and", (*used, target), (), local)


@lru_cache(maxsize=2**14)
def _toggle(product: Product, target: int, keep_scratch: bool) -> tuple[Gate, ...]:
    """The chain on numbered qubits: the product's bits, then `target`, then the scratch."""
    *early, last = _links(product, keep_scratch)
    gates: list[Gate] = []
    so_far: Product = ()
    for scratch, link in enumerate(early, target + 1):
        gates.append(and_gate(so_far + link, scratch))
        so_far = (Parity(1 << scratch),)
    cleanup = () if keep_scratch else inverse(gates)
    return (*gates, and_gate(so_far + last, target), *cleanup)


@lru_cache(maxsize=2**16)
def _links(product: Product, keep_scratch: bool) -> list[Product]:
    """The factors of each link, lightest first. Even the empty product has one link."""
    rest = tuple(sorted(product, key=_weight))
    links: list[Product] = []
    while rest or not links:
        first = not links
        room = NARROW if first else NARROW - 1
        if keep_scratch:
            # An AND of three touches each control twice: only single qubits afford that.
            if any(_weight(parity) > 1 for parity in rest[:room]):
                room -= 1
        elif first and len(rest) % 2 == 0:
            # One link must be short. It goes first, as all but the last are paid for twice.
            room -= 1
        links.append(rest[:room])
        rest = rest[room:]
    return links


def _weight(parity: Parity) -> int:
    return parity.mask.bit_count()
