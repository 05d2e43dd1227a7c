"""CP-SAT, set up to choose a subset, and to choose the same one on every run."""

from __future__ import annotations

from typing import NamedTuple


class Choice(NamedTuple):
    """What the solver found."""

    chosen: list[int] | None
    """The options of its best solution, if it found any."""
    proven: bool
    """Whether it is proven that there is no better one, or none at all."""


class SubsetModel:
    """A model with one Boolean variable for each option."""

    def __init__(self, options: int) -> None:
        from ortools.sat.python import cp_model

        self.model = cp_model.CpModel()
        self.used = [self.model.new_bool_var("") for _ in range(options)]

    def require_parity(self, options: list[int], *, odd: bool) -> None:
        """Require that an odd number of these options is used, or else an even number."""
        terms = [self.used[i] for i in options]
        self.model.add_bool_xor(terms if odd else [*terms, True])

    def minimize(self, costs: list[int], *, below: int | None = None) -> None:
        """Ask for the least total cost."""
        from ortools.sat.python import cp_model

        total = cp_model.LinearExpr.weighted_sum(self.used, costs)
        if below is not None:
            self.model.add(total < below)
        self.model.minimize(total)

    def solve(self, effort: float, **parameters: int) -> Choice:
        """Search for at most `effort` in deterministic time, which counts steps and not seconds."""
        from ortools.sat.python import cp_model

        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.max_deterministic_time = effort
        solver.parameters.catch_sigint_signal = False
        for name, value in parameters.items():
            setattr(solver.parameters, name, value)
        status = solver.solve(self.model)
        found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
        chosen = [i for i, x in enumerate(self.used) if solver.value(x)] if found else None
        return Choice(chosen, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE))


FOR_XORS = {"linearization_level": 0, "cp_model_presolve": False}
"""A linear relaxation says nothing of XORs, and presolve takes longer than it saves."""
