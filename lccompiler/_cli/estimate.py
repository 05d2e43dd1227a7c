"""`lcc estimate`."""

from typing import Annotated, Any

from typer import Option

from lccompiler._cli.console import answer, infeasible_is_an_answer, progress
from lccompiler._cli.flags import Compiling, File, Json, Reading, TargetName, with_groups
from lccompiler._core.errors import InputError


@with_groups
def estimate(
    file: File,
    *,
    target: TargetName = "generic",
    fault_tolerant: Annotated[
        bool,
        Option("--fault-tolerant", help="Add physical qubits and time under error correction."),
    ] = False,
    error_rate: Annotated[
        float | None, Option(metavar="P", help="For --fault-tolerant: of a physical gate (0.001).")
    ] = None,
    as_json: Json = False,
    reading: Reading,
    compiling: Compiling,
) -> None:
    """Count a circuit's qubits and gates without writing it."""
    from lccompiler._compilation.estimate import estimate
    from lccompiler._reports.estimate import describe_estimate

    options: dict[str, Any] = {**compiling.options(), "fault_tolerant": fault_tolerant}
    if error_rate is not None:
        if not fault_tolerant:
            cause = "it has no effect by itself"
            raise InputError(cause, place="--error-rate", remedy="Add --fault-tolerant")
        options["error_rate"] = error_rate
    problem = reading.load(file)
    sizes = {"vertices": len(problem.lists), "edges": len(problem.edges)}
    with infeasible_is_an_answer(as_json, **sizes), progress("estimating") as report:
        figures = estimate(problem, target, on_stage=lambda s: report(f"{s.name} done"), **options)
    answer(figures, describe_estimate(problem, figures), as_json)
