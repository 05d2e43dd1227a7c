"""The cost of a whole search in a given space."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from math import exp, log

from lccompiler._core.amplitude import log_iterations, logarithm, success
from lccompiler._core.constraints import Apart, pair_relations
from lccompiler._core.search import Coding, Part
from lccompiler.passes._gadgets.pieces import prepare_factor
from lccompiler.passes._prepare.elimination import Bucket, Space
from lccompiler.passes._synthesis.products import CONTROL_COST
from lccompiler.passes._tables.pairs import pair_cost

_SIGN_FLIP_SAVING = 2 * CONTROL_COST
"""A large AND ends in a phase on three controls, which costs this much less each way."""


class CostModel:
    """The logarithm of the two-qubit gates, as those of a large problem overflow a float."""

    def __init__(self, part: Part, codings: Mapping[str, Coding], iterations: int | None) -> None:
        self._part = part
        self._codings = codings
        self._iterations = iterations if part.valid_share else None
        pairs = pair_relations(part.constraints)
        self._edges = {(u, v): _edge(codings[u], codings[v], r) for (u, v), r in pairs.items()}
        self._solutions = (part.valid_share or Fraction(0)) * part.size
        """Counted or estimated, and 0 if neither."""
        self._spare_codes = any(None in codings[vertex].colors for vertex in part.vertices)

    def rough(self, space: Space, *, smooth: bool = False) -> float:
        """From the sizes of the tables. A `smooth` cost lets the iterations be a fraction."""
        prepare, recognize = map(sum, zip(*map(_guess, space.buckets)))
        return self._total(space, prepare, recognize, smooth)

    def synthesized(self, space: Space) -> float:
        """With the real gates of the preparation."""
        reflected = self.searches(space)
        costs = [
            prepare_factor(factor, self._codings, reflected=reflected).costs()
            for factor in space.factors(self._codings)
        ]
        prepare, recognize = map(sum, zip(*costs))
        return self._total(space, prepare, recognize, smooth=False)

    def effort(self, space: Space) -> float:
        """How much synthesis it needs: the steps of all its walks."""
        return sum(_guess(bucket)[0] for bucket in space.buckets)

    def searches(self, space: Space) -> bool:
        """Whether the space needs any iteration."""
        return self._log_iterations(space, smooth=False) is not None

    def _log_iterations(self, space: Space, smooth: bool) -> float | None:
        part = self._part
        if len(space.edges) == len(self._edges) and not part.clauses and not self._spare_codes:
            return None
        if self._iterations is not None:
            return log(self._iterations) if self._iterations else None
        return log_iterations(self.log_share(space), smooth=smooth or not self._solutions)

    def log_share(self, space: Space) -> float:
        """Without a count, the other constraints are taken to hold independently."""
        if self._solutions:
            return logarithm(self._solutions) - log(space.size)
        share = sum(chance for e, (_, chance) in self._edges.items() if e not in space.edges)
        return share + sum(log(1 - 0.5 ** max(len(clause), 1)) for clause in self._part.clauses)

    def _total(self, space: Space, prepare: float, recognize: float, smooth: bool) -> float:
        iterations = self._log_iterations(space, smooth)
        total = log(prepare + 1)
        if iterations is not None:
            oracle = sum(cost for e, (cost, _) in self._edges.items() if e not in space.edges)
            oracle += CONTROL_COST * sum(map(len, self._part.clauses))
            once = 2 * (max(oracle - _SIGN_FLIP_SAVING, 1) + max(recognize - _SIGN_FLIP_SAVING, 1))
            total = iterations + log(once + (prepare + 1) * exp(-iterations))
        if self._iterations is not None and self._solutions:
            chance = success(min(self._solutions / space.size, Fraction(1)), self._iterations)
            total -= log(max(chance, 1e-300)) if iterations is not None else 0
        return total


@lru_cache(maxsize=2**12)
def _edge(a: Coding, b: Coding, relation: Apart) -> tuple[int, float]:
    """Its cost in the oracle, and the logarithm of the chance that it holds."""
    pairs = len(a.colors) * len(b.colors)
    lists = [[color for color in each.colors if color is not None] for each in (a, b)]
    clashes = sum(len(ours) * len(theirs) for ours, theirs in relation.conflicts(lists))
    return pair_cost(a, b, relation), log(max(pairs - clashes, 0.5) / pairs)


def _guess(bucket: Bucket) -> tuple[float, float]:
    """A walk needs about a step for each row that it tells apart."""
    choices = bucket.counts.astype(bool).sum(axis=-1)
    given, rows = int((choices > 0).sum()), int(choices.sum())
    width = (bucket.counts.shape[-1] - 1).bit_length()
    prepare = 0.6 * sum(min(given << bit, rows) - 1 for bit in range(width))
    return prepare, prepare + CONTROL_COST * int(choices.max() - 1).bit_length()
