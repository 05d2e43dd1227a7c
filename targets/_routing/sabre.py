"""Routing by Qiskit's LightSABRE (Zou et al., arXiv:2409.08368), which is quick at any size."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np
from qiskit import QuantumCircuit
from qiskit.transpiler import CouplingMap, PassManager
from qiskit.transpiler.passes import SabreLayout, SabreSwap

from lccompiler._core.gates import Gate, expand, relabel
from lccompiler._core.program import Block, Program
from lccompiler.targets._convert import to_qiskit
from lccompiler.targets._routing.chip import Chip
from lccompiler.targets._routing.moves import Routing

# Left to itself, Qiskit takes the number of cores, and the result would depend on it.
TRIALS = 4


def sabre(program: Program, blocks: Collection[Block], chip: Chip, seed: int) -> Routing:
    """One layout for all `blocks`, and the swaps of each."""
    nodes, edges = chip.qubits, CouplingMap(np.argwhere(chip.gate).tolist())
    pairs = [g for block in blocks for g in expand(block.compute + block.core) if g.qubits[1:]]
    whole = to_qiskit(pairs, width=program.width)
    placer = PassManager(
        SabreLayout(edges, seed=seed, swap_trials=TRIALS, layout_trials=TRIALS, skip_routing=True)
    )
    placer.run(whole)
    layout = [placer.property_set["layout"][qubit] for qubit in whole.qubits]
    router = PassManager(SabreSwap(edges, "decay", seed=seed, trials=TRIALS))

    def route(block: Block) -> Block:
        circuit = to_qiskit(relabel(block.compute, layout), width=len(nodes))
        circuit.barrier()
        circuit.compose(to_qiskit(relabel(block.core, layout), width=len(nodes)), inplace=True)
        compute, core = _halves(router.run(circuit), nodes)
        return Block(block.name, tuple(core), tuple(compute))

    home = tuple(nodes[site] for site in layout[: program.data])
    return Routing(home, {block: route(block) for block in blocks})


def _halves(circuit: QuantumCircuit, nodes: list[int]) -> list[list[Gate]]:
    """The gates before and after the barrier."""
    physical = dict(zip(circuit.qubits, nodes))
    halves: list[list[Gate]] = [[]]
    for step in circuit.data:
        if step.name == "barrier":
            halves.append([])
        else:
            qubits = tuple(physical[qubit] for qubit in step.qubits)
            halves[-1].append(Gate(step.name, qubits, tuple(step.params)))
    return halves
