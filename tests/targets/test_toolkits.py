"""Conversions, pytket's optimization, and pytket backends as targets."""

import json
import subprocess
import sys

import numpy as np
import pytest
import pytket
from helpers import ROOT
from pytket.architecture import Architecture
from pytket.backends.backendinfo import BackendInfo
from pytket.extensions.qiskit import AerBackend, tk_to_qiskit
from pytket.passes import AutoRebase, DefaultMappingPass, FullPeepholeOptimise, SequencePass
from pytket.predicates import ConnectivityPredicate
from qiskit.quantum_info import Operator
from toolkits import outcomes

from lccompiler._core.cost import cost
from lccompiler._core.errors import LimitError
from lccompiler._core.gates import gate
from lccompiler._core.program import Block, Program, Repeat
from lccompiler.targets import (
    Generic,
    IonQ,
    PytketBackend,
    Quantinuum,
    to_pytket,
    to_qiskit,
)
from lccompiler.targets._peephole import worth_optimizing

GENERIC = Generic(Generic.load_device("ideal"))


class LineBackend(AerBackend):
    """Scattered node numbers, unusual gates, and a pass that permutes the wires."""

    line = Architecture([(9, 2), (2, 30), (30, 4), (4, 11), (11, 6), (6, 7)])
    gates = frozenset({pytket.OpType.TK1, pytket.OpType.TK2, pytket.OpType.Measure})

    @property
    def backend_info(self):
        return BackendInfo("LineBackend", None, "0", self.line, set(self.gates))

    @property
    def required_predicates(self):
        return [ConnectivityPredicate(self.line)]

    def get_compiled_circuit(self, circuit, optimisation_level=2):
        passes = [FullPeepholeOptimise(), DefaultMappingPass(self.line), AutoRebase(self.gates)]
        SequencePass(passes, strict=False).apply(circuit)
        return circuit


def test_programs_convert_with_their_phases():
    gates = [gate("h", 0), gate("mcp", 0, 1, 2, angle=0.7), gate("ry", 1, angle=-1), gate("x", 2)]
    ours = Operator(to_qiskit(gates)).reverse_qargs().data
    assert np.allclose(ours, to_pytket(gates).get_unitary())
    assert np.allclose(Operator(to_qiskit(gates[1:2])).data, np.diag([1] * 7 + [np.exp(0.7j)]))
    assert to_pytket(gates, width=5).n_qubits == to_qiskit(gates, width=5).num_qubits == 5


@pytest.mark.parametrize("kind", [Generic, IonQ, Quantinuum])
def test_native_circuits_convert_to_qiskit(kind, random_program, expected):
    program = random_program(2, times=1)
    circuit = kind(kind.load_device(kind.devices()[0])).lower(program)
    assert outcomes(to_qiskit(circuit)) == pytest.approx(expected(program), abs=1e-8)
    assert to_qiskit(circuit, measure=False).num_clbits == 0
    assert to_pytket(program, measure=False).n_bits == 0


def test_only_small_programs_are_optimized(expected):
    def program(layers):
        layer = (gate("ry", 0, angle=0.4), gate("ry", 1, angle=1.1), gate("cx", 0, 1))
        return Program(2, 2, (Repeat((Block("walk", layer * layers),)),))

    small, large = program(8), program(2001)
    assert worth_optimizing(small.steps)
    assert cost(GENERIC.lower(small).steps).two_qubit_gates <= 3
    assert outcomes(to_qiskit(GENERIC.lower(small))) == pytest.approx(expected(small), abs=1e-8)
    assert not worth_optimizing(large.steps)
    assert cost(GENERIC.lower(large).steps)[1:3] == cost(large.steps)[1:3]


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
@pytest.mark.parametrize("backend", [AerBackend, LineBackend])
def test_any_pytket_backend_is_a_target(backend, expected):
    turns = [gate("ry", q, angle=0.4 + q / 2) for q in range(4)]
    swaps = [gate("cx", *pair) for q in (1, 2, 3) for pair in [(0, q), (q, 0), (0, q)]]
    tangle = [gate("mcx", 0, 1, 3), gate("cz", 2, 0), gate("h", 2)]
    program = Program(4, 4, (Repeat((Block("all", (*turns, *swaps, *tangle)),), 2),))
    target = PytketBackend(backend())
    loaded = pytket.Circuit.from_dict(json.loads(target.write(target.lower(program), "tket")))
    assert target.backend.valid_circuit(loaded)
    assert outcomes(tk_to_qiskit(loaded)) == pytest.approx(expected(program), abs=1e-8)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_a_pytket_backend_refuses_an_endless_program():
    program = Program(1, 1, (Repeat((Block("flip", (gate("x", 0),)),), 10**40),))
    with pytest.raises(LimitError, match="fewer iterations"):
        PytketBackend(AerBackend()).lower(program)


def test_importing_the_targets_loads_no_toolkit():
    script = "import sys, lccompiler.targets; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "pytket", "qiskit", "networkx", "yaml"}.intersection(loaded)


def test_lowering_does_not_load_sympy():
    script = (
        "import sys, lccompiler as lcc; lcc.compile(lcc.load(sys.argv[1])); print(*sys.modules)"
    )
    command = [sys.executable, "-c", script, ROOT / "examples/radios.yaml"]
    loaded = subprocess.check_output(command, text=True).split()
    assert "pytket" in loaded
    assert "sympy" not in loaded
