"""Places for the nodes of a graph, such that no line touches a node that is not its end.

A line behind a node would look like two lines that end there. So a force-directed layout is used
only if its nodes can be pushed clear of the lines. Otherwise they stand around a ring.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import pi, sin, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lccompiler._core.graph import components, neighbor_map

Points = NDArray[np.float64]
Line = tuple[int, int]

# Lengths are in units of half the picture's side.
_LARGEST_RADIUS = 0.14
_RADIUS_TIMES_ROOT = 0.42
"""A node's radius times the root of their number, so that together they take the same area."""
_SHRINKAGES = 1.0, 0.8, 0.64, 0.5
"""The shares of that radius that are tried, before the ring is the clearer picture."""
_TO_LINE, _TO_NODE = 1.35, 2.7
"""The least distance from a node's center to a line and to another center, in radii."""
_MOST_PUSHES = 150
_OVERSHOOT = 1.15
"""Pushes aim a little further than they need to, or they would never quite arrive."""
_MOST_NODES, _MOST_LINES = 120, 300
"""With more, pushing takes long and does not succeed."""
_RING_FILL = 0.75
"""The share of its place on the ring that a node takes."""


class Layout(NamedTuple):
    """Nodes as discs of one radius, and the point of each at which its lines end."""

    centers: Points
    radius: float
    anchors: Points


def lay_out(nodes: int, lines: Sequence[Line]) -> Layout:
    """The layout of nodes 0, 1, ... with straight lines between these pairs."""
    if 1 < nodes <= _MOST_NODES and len(lines) <= _MOST_LINES:
        start = _force_directed(nodes, lines)
        for shrinkage in _SHRINKAGES:
            radius = shrinkage * min(_LARGEST_RADIUS, _RADIUS_TIMES_ROOT / sqrt(nodes))
            if (centers := _push_clear(start, lines, radius)) is not None:
                return Layout(centers, radius, centers)
    return _ring(nodes, lines)


def offsets(points: Points, starts: Points, ends: Points) -> tuple[Points, Points]:
    """For each point and segment: the vector from its nearest spot, and how far along that is."""
    spans = ends - starts
    relative = points[:, None] - starts
    squared_lengths = np.maximum((spans**2).sum(axis=1), np.finfo(float).tiny)
    along = np.clip((relative * spans).sum(axis=2) / squared_lengths, 0, 1)
    return relative - along[:, :, None] * spans, along


def _force_directed(nodes: int, lines: Sequence[Line]) -> Points:
    import networkx

    graph = networkx.Graph(neighbor_map(range(nodes), lines))
    hops = networkx.floyd_warshall_numpy(graph)
    # Components lie just further apart than any two nodes of one.
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 1
    distances = {node: dict(enumerate(row)) for node, row in enumerate(hops)}
    places = networkx.kamada_kawai_layout(graph, dist=distances)
    # A node that lies exactly on a line would have no side to be pushed to.
    jitter = np.random.RandomState(0).uniform(-1e-3, 1e-3, (nodes, 2))
    centers: Points = np.array([places[node] for node in range(nodes)]) + jitter
    return centers


def _push_clear(start: Points, lines: Sequence[Line], radius: float) -> Points | None:
    """Move nodes, and the ends of lines that are too near them, apart. None if that fails."""
    nodes = np.arange(len(start))
    # To the others, a node is a line of no length that needs more room.
    first, last = np.array([*lines, *zip(nodes, nodes)]).T
    room = radius * np.where(first == last, _TO_NODE, _TO_LINE)
    foreign = (nodes[:, None] != first) & (nodes[:, None] != last)
    centers = start.copy()
    for _ in range(_MOST_PUSHES):
        away, along = offsets(centers, centers[first], centers[last])
        distances = np.linalg.norm(away, axis=2)
        if not (foreign & (distances < room)).any():
            return centers
        node, line = np.nonzero(foreign & (distances < _OVERSHOOT * room) & (distances > 0))
        shortfall = _OVERSHOOT * room[line] - distances[node, line]
        # The node goes half of the way, and the line the other half.
        push = away[node, line] * (shortfall / distances[node, line] / 2)[:, None]
        share = along[node, line, None]
        np.add.at(centers, node, push)
        np.add.at(centers, first[line], -push * (1 - share))
        np.add.at(centers, last[line], -push * share)
        centers = centers.clip(-1, 1)
    return None


def _ring(nodes: int, lines: Sequence[Line]) -> Layout:
    """Lines are chords of a circle, and nodes touch it from outside, so the two cannot meet."""
    neighbors = neighbor_map(range(nodes), lines)
    order = [node for component in components(neighbors) for node in component]
    angles = 2 * pi * np.argsort(order) / max(nodes, 1)
    directions = np.column_stack([np.sin(angles), np.cos(angles)])
    radius = min(_LARGEST_RADIUS, _RING_FILL * sin(pi / max(nodes, 2)))
    return Layout(directions, radius, directions * (1 - radius))
