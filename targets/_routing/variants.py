"""The ways to spell one gate. Which is cheapest depends on where its qubits lie."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from itertools import pairwise, permutations, product
from random import Random
from typing import NamedTuple

from lccompiler._core.gates import Gate, expand, gate
from lccompiler._core.logic import Parity, bits

SCRATCH = 4
"""The most scratch qubits that a variant takes."""

_MOST_VARIANTS = 72
"""Past this a fixed sample is taken, as each state of the beam is scored with each variant."""


class Context(NamedTuple):
    """What is known around a gate."""

    classical: bool
    """Only permutations and phases follow, all mirrored, so stray phases and garbage cancel."""
    live: Container[int]
    """The qubits that are used later."""
    clean_target: bool
    scratch: int
    """The first of the scratch qubits."""


class _Source(NamedTuple):
    """How a parity reaches the target: `before`, then a CX from each of `qubits`, then `after`."""

    qubits: tuple[int, ...]
    before: Sequence[Gate] = ()
    after: Sequence[Gate] = ()


def variants(g: Gate, context: Context) -> list[tuple[Gate, ...]]:
    """Elementary gates that can stand for `g`. The first choice takes no scratch."""
    if g.name == "cx":
        g = Gate("and", g.qubits, (), (Parity(1),))
    if not g.controls or not all(parity.mask for parity in g.controls):
        return [tuple(expand([g]))]
    controls = sorted(g.controls, key=lambda parity: parity.mask.bit_count())
    # On a clean target the AND of two leaves no phase, whichever control it reads twice.
    exact = context.clean_target and g.name == "and" and len(controls) == 2
    indices = range(len(controls))
    orders = list(permutations(indices)) if context.classical or exact else [tuple(indices)]
    readings = product(*(_sources(g, controls, i, context) for i in indices))
    choices = list(product(orders, readings))
    if len(choices) > _MOST_VARIANTS:
        choices[1:] = Random(0).sample(choices[1:], _MOST_VARIANTS - 1)
    return [
        _spelled(g, [(sources[i], controls[i].value) for i in order], context, split=n > 0)
        for n, (order, sources) in enumerate(choices)
    ]


def _sources(g: Gate, controls: Sequence[Parity], i: int, context: Context) -> Iterator[_Source]:
    own = tuple(g.qubits[bit] for bit in bits(controls[i].mask))
    shared = {g.qubits[bit] for j, p in enumerate(controls) if j != i for bit in bits(p.mask)}
    for qubits in dict.fromkeys([own, own[::-1]]):
        yield _Source(qubits)
        if len(qubits) > 1 and shared.isdisjoint(qubits[1:]):
            chain = [gate("cx", a, b) for a, b in pairwise(qubits)]
            undo = not context.classical or any(q in context.live for q in qubits[1:])
            yield _Source(qubits[-1:], chain, chain[::-1] if undo else ())
        if context.classical and any(q in context.live for q in qubits):
            # A scratch qubit collects the parity, and the qubits themselves stay where they are.
            collector = context.scratch + i
            yield _Source((collector,), [gate("cx", q, collector) for q in qubits])


def _spelled(
    g: Gate, inputs: Sequence[tuple[_Source, int]], context: Context, *, split: bool
) -> tuple[Gate, ...]:
    target = g.qubits[-1]
    if split and context.classical and len(inputs) == 3:
        # Two ANDs of two cost the same as one of three, and need fewer neighbors.
        middle = context.scratch + SCRATCH - 1
        body = [
            *_walk("and", inputs[:2], middle),
            *_walk("and", [(_Source((middle,)), 1), inputs[2]], target),
        ]
    else:
        body = list(_walk(g.name, inputs, target))
    before = [step for source, _ in inputs for step in source.before]
    after = [step for source, _ in inputs for step in source.after]
    return (*before, *body, *after)


def _walk(name: str, inputs: Sequence[tuple[_Source, int]], target: int) -> Iterator[Gate]:
    """The gate's definition on single controls, each widened to its source."""
    literals = tuple(Parity(1 << i, value) for i, (_, value) in enumerate(inputs))
    qubits = [source.qubits for source, _ in inputs]
    for g in expand([Gate(name, tuple(range(len(inputs) + 1)), (), literals)]):
        if g.name == "cx":
            i = g.qubits[0]
            yield from (gate("cx", q, target) for q in qubits[i])
            qubits[i] = qubits[i][::-1]  # A second visit comes from the other side.
        else:
            yield Gate(g.name, (target,), g.angles)
