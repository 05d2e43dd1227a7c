"""Conflicts that exclude each other can share a flag, as their XOR is then their OR."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

from lccompiler._core.checks import Check
from lccompiler._core.logic import Esop, Parity
from lccompiler.passes._oracle.clusters import Cluster
from lccompiler.passes._synthesis.esop import negate, widen, xor
from lccompiler.passes._tables.shapes import MOST_ROWS, Shape

Suspects = dict[str, frozenset[int]]
"""For some vertices, the only codes with which a flag can fail."""

_GROUPS_TRIED = 16


def share_flags(tests: Sequence[tuple[Cluster, Check]]) -> list[Check]:
    """The checks of the clusters, those whose flags cannot fail together merged into one."""
    checks = [check for _, check in tests]
    groups: list[list[int]] = []
    groups_at: dict[str, list[list[int]]] = defaultdict(list)
    suspects = [_suspects(cluster, check) for cluster, check in tests]
    for i, own in enumerate(suspects):
        nearby = (group for vertex in own for group in groups_at[vertex][-_GROUPS_TRIED:])
        group = next((g for g in nearby if all(_exclusive(own, suspects[j]) for j in g)), [])
        if not group:
            groups.append(group)
        group.append(i)
        for vertex in own:
            groups_at[vertex].append(group)
    return [_merge([checks[i] for i in group]) for group in groups]


def _suspects(cluster: Cluster, check: Check) -> Suspects:
    if check.flag is None:
        return {}
    failing = _failing_codes(cluster.shape, check.parities)
    return {vertex: codes for vertex, codes in zip(cluster.vertices, failing) if codes}


@lru_cache(maxsize=2**12)
def _failing_codes(shape: Shape, parities: tuple[Parity, ...]) -> list[frozenset[int] | None]:
    if shape.size > MOST_ROWS:
        return []
    failures = [
        codes
        for codes, row, valid in shape.assignments()
        if not valid and all(parity.holds(row) for parity in parities)
    ]
    columns = zip(map(frozenset, zip(*failures)), shape.codings)
    return [codes if len(codes) < len(coding.codes) else None for codes, coding in columns]


def _exclusive(a: Suspects, b: Suspects) -> bool:
    return any(vertex in b and codes.isdisjoint(b[vertex]) for vertex, codes in a.items())


def _merge(checks: list[Check]) -> Check:
    if len(checks) == 1:
        return checks[0]
    qubits = tuple(dict.fromkeys(q for check in checks for q in check.qubits))
    parities: tuple[Parity, ...] = ()
    conflicts = Esop((), optimal=True)
    for own, own_parities, flag in checks:
        assert flag is not None
        positions = [qubits.index(q) for q in own]
        parities += widen(Esop((own_parities,)), positions).products[0]
        conflicts = xor(conflicts, widen(negate(flag), positions))
    return Check(qubits, parities, negate(conflicts))
