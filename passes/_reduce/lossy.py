"""Rules that keep at least one coloring, but not all."""

from __future__ import annotations

from collections import defaultdict

from lccompiler._core.graph import components
from lccompiler._core.logic import bits
from lccompiler.passes._reduce.state import Reduction


def peel(state: Reduction) -> bool:
    """Remove the vertices that can be colored last, whatever their neighbors take."""
    spared = state.beyond_edges()
    before = len(state.lists)
    todo = list(state.lists)
    while todo:
        v = todo.pop()
        if v not in state.lists or v in spared:
            continue
        rivals = state.rivals(v)
        private = state.lists[v]
        for u in rivals:
            private &= ~state.lists[u]
        if private or state.lists[v].bit_count() > len(rivals):
            state.lists[v] = private or state.lists[v]
            state.remove(v)
            todo += rivals
    return len(state.lists) < before


def break_symmetry(state: Reduction) -> bool:
    """In each component, let one vertex keep one color of each set of interchangeable ones."""
    spared = state.beyond_edges()
    changed = False
    for component in components({v: state.rivals(v) for v in state.lists}):
        if not spared.isdisjoint(component):
            continue
        holders: dict[int, int] = defaultdict(int)
        for v in component:
            for color in bits(state.lists[v]):
                holders[color] |= 1 << v
        kept = sum(1 << color for color in {held: c for c, held in holders.items()}.values())
        # A vertex that ends with one color goes on to prune its neighbors, so it comes first.
        choices = [
            ((state.lists[v] & kept).bit_count(), -state.adjacent[v].bit_count(), v)
            for v in component
            if state.lists[v] & ~kept
        ]
        if choices:
            changed |= state.restrict(min(choices)[2], kept, "of symmetry")
    return changed
