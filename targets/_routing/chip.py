"""A coupling map as arrays, over sites: the working qubits, numbered from 0."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lccompiler._core.device import Device

Ints = NDArray[np.signedinteger[Any]]

PERFECT_GATE = 64
"""The cost of a gate on a perfect coupler. Costs are integers, so that ties break alike."""

_OVERHEAD = 0.005
"""The error that a two-qubit gate adds beside its own: its pulses, and decay while it runs."""


def error_cost(error: float) -> int:
    """What an error rate adds to a cost."""
    return round(PERFECT_GATE * error / _OVERHEAD)


class Chip:
    """The site numbered `size` stands for nowhere: it is coupled to none and far from all."""

    def __init__(self, device: Device) -> None:
        coupling: Mapping[tuple[int, int], float] = device.coupling or {}
        self.qubits = sorted(set().union(*coupling))
        self.sites = {qubit: site for site, qubit in enumerate(self.qubits)}
        self.size = size = len(self.qubits)
        self.readout: Ints = np.array(
            [error_cost((device.readout or {}).get(q, 0)) for q in self.qubits]
        )

        self.gate: Ints = np.zeros((size + 1, size + 1), int)
        """The cost of a gate between two sites, or 0 if they are not coupled."""
        for (a, b), error in coupling.items():
            i, j = self.sites[a], self.sites[b]
            self.gate[i, j] = self.gate[j, i] = PERFECT_GATE + error_cost(error)

        most_neighbors = np.count_nonzero(self.gate, axis=1).max()
        self.neighbors: Ints = np.full((size + 1, most_neighbors), size)
        """A row for each site, filled up with nowhere."""
        for site, row in enumerate(self.gate):
            self.neighbors[site, : np.count_nonzero(row)] = np.flatnonzero(row)

        self.distance = _shortest_paths(self.gate)
        """The cost of one gate on each coupler of the cheapest path."""


def _shortest_paths(gate: Ints) -> Ints:
    """Floyd and Warshall's algorithm. The last site stays far from all, itself included."""
    size, unreachable = len(gate) - 1, gate.sum()
    distance = np.where(gate > 0, gate, unreachable)
    np.fill_diagonal(distance[:size], 0)
    for via in range(size):
        distance = np.minimum(distance, distance[via] + distance[:, [via]])
    return distance
