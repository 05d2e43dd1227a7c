"""`lcc estimate`."""

from lccompiler._cli.console import answer, infeasible_is_an_answer, progress
from lccompiler._cli.flags import Compiling, File, Json, Reading, TargetName, with_groups


@with_groups
def estimate(
    file: File,
    *,
    target: TargetName = "generic",
    as_json: Json = False,
    reading: Reading,
    compiling: Compiling,
) -> None:
    """Count a circuit's qubits and gates without writing it."""
    from lccompiler._cli.report import describe_estimate
    from lccompiler._compilation.estimate import estimate

    problem = reading.load(file)
    sizes = {"vertices": len(problem.lists), "edges": len(problem.edges)}
    with infeasible_is_an_answer(as_json, **sizes), progress("estimating") as report:
        options = compiling.options()
        figures = estimate(problem, target, on_stage=lambda s: report(f"{s.name} done"), **options)
    answer(figures, describe_estimate(problem, figures), as_json)
