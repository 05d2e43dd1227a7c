"""Routing by pytket's LexiRoute (Cowtan et al., arXiv:1902.08091)."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

import numpy as np
import pytket
from pytket.architecture import Architecture
from pytket.circuit import Node
from pytket.mapping import LexiLabellingMethod, LexiRouteRoutingMethod
from pytket.passes import CustomRoutingPass, NaivePlacementPass, SequencePass
from pytket.predicates import CompilationUnit

from lccompiler._core.gates import Gate, expand, gate, relabel
from lccompiler._core.program import Block, Program
from lccompiler.targets._convert import from_pytket, to_pytket
from lccompiler.targets._routing.chip import Chip
from lccompiler.targets._routing.moves import Routing


def lexiroute(program: Program, blocks: Collection[Block], chip: Chip) -> Routing:
    """One layout for all `blocks`, and the swaps of each."""
    graph = Architecture([(a, b) for a, b in np.argwhere(chip.gate).tolist() if a < b])
    layout = _place(program, blocks, graph)
    router = CustomRoutingPass(graph, [LexiRouteRoutingMethod()])

    def route(block: Block) -> Block:
        circuit = to_pytket(relabel(block.compute, layout), width=chip.size)
        circuit.add_barrier(circuit.qubits)
        circuit.append(to_pytket(relabel(block.core, layout)))
        circuit.rename_units({qubit: Node(qubit.index[0]) for qubit in circuit.qubits})
        router.apply(circuit)
        compute, core = (tuple(relabel(half, chip.qubits)) for half in _halves(circuit))
        return Block(block.name, core, compute)

    home = tuple(chip.qubits[site] for site in layout[: program.data])
    return Routing(home, {block: route(block) for block in blocks})


def _place(program: Program, blocks: Iterable[Block], graph: Architecture) -> list[int]:
    """The site of each qubit, as the router labels them when it first needs them.

    pytket's placements by subgraph search stop by the clock, so they would not be repeatable.
    """
    pairs = [g for block in blocks for g in expand(block.compute + block.core) if g.qubits[1:]]
    circuit = to_pytket(pairs, width=program.width)
    unit = CompilationUnit(circuit)
    labelling = CustomRoutingPass(graph, [LexiLabellingMethod(), LexiRouteRoutingMethod()])
    SequencePass([labelling, NaivePlacementPass(graph)]).apply(unit)
    start = unit.initial_map
    return [start[qubit].index[0] for qubit in circuit.qubits]


def _halves(circuit: pytket.Circuit) -> list[list[Gate]]:
    """The gates before and after the barrier."""
    halves: list[list[Gate]] = [[]]
    for command in circuit.get_commands():
        sites = [node.index[0] for node in command.qubits]
        match command.op.type:
            case pytket.OpType.Barrier:
                halves.append([])
            case pytket.OpType.SWAP:
                halves[-1].append(gate("swap", *sites))
            case pytket.OpType.BRIDGE:
                halves[-1] += _bridge(*sites)
            case _:
                halves[-1].append(from_pytket(command.op, sites))
    return halves


def _bridge(control: int, middle: int, target: int) -> Iterator[Gate]:
    """A CX across one qubit, which is left as it was."""
    for _ in range(2):
        yield gate("cx", control, middle)
        yield gate("cx", middle, target)
