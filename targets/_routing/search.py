"""Routing by search: many layouts are tried with a narrow beam, and the best with a wide one.

The effort is set by counts of gates, never by a clock, so the result is the same everywhere.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from lccompiler._core.cost import two_qubit_gates
from lccompiler._core.program import Block
from lccompiler.targets._routing.block_router import BlockRouter, residents
from lccompiler.targets._routing.chip import Chip, Ints
from lccompiler.targets._routing.layout import anneal, mutate
from lccompiler.targets._routing.moves import Routing

_THOROUGH = 400
"""The size up to which the search is at its fullest. Past it, the effort shrinks in proportion."""

_LAYOUTS = 120
"""The population. With fewer, numpy's overhead would take the time that they save."""

_GENERATIONS = 3
_CHILDREN = 10
"""In each generation, the best tenth of the layouts stay and have this many mutants each."""

_NARROW = 3
"""The width of the beam that ranks layouts: rough, but cheap enough for all of them."""

_FINALISTS = 3
_WIDE = 200
"""So many layouts are routed in earnest, with a beam of this width."""

_TOP_SHARE = 16
"""Repeat counts are scaled to at most this, so that costs stay within their integers."""


def size(blocks: Iterable[Block]) -> int:
    """The two-qubit gates that there are to route."""
    return sum(two_qubit_gates(block.compute + block.core) for block in blocks)


def search(weights: Mapping[Block, int], data: int, chip: Chip, seed: int) -> Iterator[Routing]:
    """Routings of the blocks in `weights`, which says how often each one's moves are paid."""
    placed = max(1, *(residents(block, data) for block in weights))
    routers = {block: BlockRouter(block, data, placed, chip) for block in weights}
    ranked = _ranked_layouts(routers, _kinds(weights), chip, np.random.default_rng(seed))
    width = _afforded(_WIDE, weights)
    for layout in ranked[: _afforded(_FINALISTS, weights)]:
        home = tuple(chip.qubits[site] for site in layout)
        yield Routing(home, {block: each.route(layout, width) for block, each in routers.items()})


def _ranked_layouts(
    routers: Mapping[Block, BlockRouter],
    weights: Mapping[Block, int],
    chip: Chip,
    rng: np.random.Generator,
) -> Ints:
    """Layouts from annealing, improved by mutation and selection, the most promising first."""
    top = max(weights.values())
    shares = [(routers[block], max(_TOP_SHARE * n // top, 1)) for block, n in weights.items()]

    def estimate(layouts: Ints) -> Ints:
        readout: Ints = chip.readout[layouts].sum(axis=1) * (_TOP_SHARE // top)
        return readout + sum(share * each.estimate(layouts, _NARROW) for each, share in shares)

    attraction = np.sum([share * each.attraction() for each, share in shares], axis=0) // _TOP_SHARE
    layouts = anneal(chip, attraction, _afforded(_LAYOUTS, weights), rng)
    costs = estimate(layouts)
    for _ in range(_GENERATIONS if size(weights) <= _THOROUGH else 0):
        parents = np.argsort(costs, kind="stable")[: _LAYOUTS // _CHILDREN]
        children = mutate(chip, layouts[np.repeat(parents, _CHILDREN)], rng)
        layouts = np.concatenate([layouts[parents], children])
        costs = np.concatenate([costs[parents], estimate(children)])
    return layouts[np.argsort(costs, kind="stable")]


def _afforded(most: int, blocks: Iterable[Block]) -> int:
    """The share of the effort `most` that blocks of this size get."""
    return max(most * _THOROUGH // max(size(blocks), _THOROUGH), 1)


def _kinds(weights: Mapping[Block, int]) -> Mapping[Block, int]:
    """One block for all that differ only in their angles, with the weight of them all."""
    first: dict[object, Block] = {}
    kinds: Counter[Block] = Counter()
    for block, weight in weights.items():
        shape = tuple((g.name, g.qubits) for g in block.compute + block.core)
        kinds[first.setdefault(shape, block)] += weight
    return kinds
