"""`lcc batch`."""

from collections import Counter
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from lccompiler._cli.console import answer, note
from lccompiler._cli.flags import Compiling, Format, Json, Reading, with_groups


@with_groups
def batch(
    files: Annotated[list[str], Argument(metavar="FILES...", help="The problems.")],
    *,
    output: Annotated[Path, Option("--output", "-o", metavar="DIR", help="Where all files go.")],
    target: Annotated[
        list[str] | None, Option("--target", metavar="TARGET", help="A target. May be repeated.")
    ] = None,
    format: Format = None,
    jobs: Annotated[int, Option(metavar="N", min=1, help="The local processes.")] = 1,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Use this Dask cluster instead.")
    ] = None,
    as_json: Json = False,
    reading: Reading,
    compiling: Compiling,
) -> None:
    """Compile many problems for many targets, with one CSV of figures."""
    from lccompiler._batch.batch import TABLE, plan, run_batch
    from lccompiler._batch.workers import workers
    from lccompiler._pipelines.options import Settings
    from lccompiler._pipelines.registry import find_target

    options, rows = compiling.options(), []
    Settings(**options)  # A wrong flag is one error, not one for each job.
    todo = plan(files, [find_target(name) for name in target or ["generic"]], format)
    with workers(jobs, scheduler) as executor:
        for row in run_batch(todo, reading.load, options, output, executor):
            rows.append(row)
            state = "done before" if row.get("skipped") else row["status"]
            why = f": {row['note']}" if state == "failed" else ""
            note(f"[{len(rows)}/{len(todo)}] {row['file']} for {row['target']}: {state}{why}")
    counts = Counter(row["status"] for row in rows)
    skipped, table = sum("skipped" in row for row in rows), str(output / TABLE)
    tally = ", ".join(f"{count} {status}" for status, count in sorted(counts.items()))
    line = f"{tally} ({skipped} done before). The figures are in {table}."
    answer({"jobs": dict(counts), "skipped": skipped, "table": table}, [line], as_json)
    raise Exit(max(row.get("exit_code", 0) for row in rows))
