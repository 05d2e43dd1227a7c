"""`python -m benchmarks.pulses`: pytket's own rebase for the ion traps, over lcc's."""

from statistics import geometric_mean

from pytket import OpType
from pytket.passes import AutoRebase, RemoveRedundancies, SequencePass, SquashRzPhasedX

import lccompiler as lcc
from benchmarks.inputs import FIXED
from benchmarks.page import table
from lccompiler.targets import to_pytket

_QUANTINUUM = [
    AutoRebase({OpType.ZZPhase, OpType.Rz, OpType.PhasedX}),
    RemoveRedundancies(),
    SquashRzPhasedX(),
]
_IONQ = [*_QUANTINUUM, AutoRebase({OpType.ZZPhase, OpType.GPI, OpType.GPI2}), RemoveRedundancies()]


def ratios(target: str, passes: list) -> list[str]:
    """Geometric means on one iteration of the ten problems. An `Rz` takes no pulse."""
    pulses, gates = [], []
    for path in FIXED:
        ours = lcc.compile(lcc.load(path), target, reduce="none", space="product", iterations=1)
        theirs = to_pytket(ours.program, measure=False)
        SequencePass(passes).apply(theirs)
        physical = theirs.n_1qb_gates() - theirs.n_gates_of_type(OpType.Rz)
        pulses.append(physical / ours.circuit.noisy_one_qubit_gates)
        gates.append(theirs.n_2qb_gates() / ours.summary["two_qubit_gates"])
    return [target, f"{geometric_mean(pulses):.3f}", f"{geometric_mean(gates):.3f}"]


if __name__ == "__main__":
    rows = [ratios("ionq", _IONQ), ratios("quantinuum", _QUANTINUUM)]
    print(table(["Target", "Pulses", "Two-qubit gates"], rows))
