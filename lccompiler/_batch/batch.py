"""Many problems for many targets. Whatever stops it, a rerun takes up what is left."""

from __future__ import annotations

import csv
import hashlib
import io
import json
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, as_completed
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

from lccompiler._compilation.compile import compile
from lccompiler._core.errors import UNEXPECTED, InfeasibleError, InputError, LccError, LimitError
from lccompiler._core.problem import Problem
from lccompiler._core.target import Target
from lccompiler._pipelines.options import Options
from lccompiler._results.files import write_atomically
from lccompiler._results.manifest import SUFFIX
from lccompiler._results.numbers import for_json, show

TABLE = "figures.csv"
_RECORDS = ".done"
_FIGURES = "qubits two_qubit_gates two_qubit_depth iterations search_space solutions"
COLUMNS = [
    *("file", "name", "target", "status"),
    *_FIGURES.split(),
    *("success_probability", "forecast", "circuit", "note"),
]

Row = dict[str, Any]


class Job(NamedTuple):
    """One problem for one target."""

    file: str
    target: Target
    format: str
    circuit: str
    """The name of the file that it writes."""


def plan(files: Sequence[str], targets: Sequence[Target], format: str | None) -> list[Job]:
    """A job for each pair, with file names that cannot collide."""
    files = list(dict.fromkeys(files))
    stems = Counter(Path(file).stem.casefold() for file in files)
    devices = {_label(target): target for target in targets}
    jobs = []
    for file in files:
        stem = Path(file).stem
        if stems[stem.casefold()] > 1:
            stem += "-" + _digest(file)[:8]
        for target in devices.values():
            chosen = target.choose_format(format)
            device = "".join(c if c.isalnum() else "-" for c in target.device.name)
            name = f"{stem}.{target.name}-{device}.{target.formats[chosen]}"
            jobs.append(Job(file, target, chosen, name))
    return jobs


def run_batch(
    jobs: Sequence[Job],
    load: Callable[[str], Problem],
    options: Options,
    folder: Path,
    executor: Executor,
) -> Iterator[Row]:
    """Yield each job's row as it ends. Workers touch no files, so they can be remote."""
    try:
        (folder / _RECORDS).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"cannot make the folder ({error.strerror})"
        raise InputError(cause, place=str(folder), remedy="Name another with -o") from error
    rows: dict[str, Row] = {}
    running = {}

    def finish(job: Job, row: Row) -> Row:
        rows[job.circuit] = row = {"file": job.file, "target": _label(job.target)} | row
        return row

    try:
        for job in jobs:
            try:
                problem = load(job.file)
            except LccError as error:
                yield finish(job, _failure(error))
                continue
            key = _key(problem, job, options)
            if (row := _recorded(folder, job, key)) is not None:
                yield finish(job, row | {"skipped": True})
            else:
                running[executor.submit(_work, problem, job, options)] = job, key
        for future in as_completed(list(running)):
            job, key = running.pop(future)
            try:
                row, files = future.result()
                record = json.dumps({"key": key, "row": for_json(row), "files": list(files)})
                # The record goes last, so it never stands for files that are not there.
                files[f"{_RECORDS}/{job.circuit}.json"] = record.encode()
                write_atomically({folder / name: data for name, data in files.items()})
            except Exception as error:
                row = _failure(error)
            yield finish(job, row)
    finally:
        for future in running:
            future.cancel()
        if len(rows) == len(jobs) or not (folder / TABLE).exists():
            table = _csv(rows[job.circuit] for job in jobs if job.circuit in rows)
            write_atomically({folder / TABLE: table})


def _work(problem: Problem, job: Job, options: Options) -> tuple[Row, dict[str, bytes]]:
    try:
        compilation = compile(problem, job.target, **options)
    except InfeasibleError as proof:
        return {"name": problem.name, "status": "infeasible", "note": proof.cause}, {}
    summary = compilation.summary
    row: Row = {key: value for key, value in summary.items() if key in COLUMNS and key != "target"}
    if compilation.status == "solved":
        return row | {"note": json.dumps(compilation.coloring, ensure_ascii=False)}, {}
    row |= {"circuit": job.circuit, "forecast": (row["forecast"] or {}).get("success_probability")}
    manifest = compilation.manifest(file=job.circuit, format=job.format).to_bytes()
    return row, {job.circuit: compilation.to_bytes(job.format), job.circuit + SUFFIX: manifest}


def _failure(error: Exception) -> Row:
    if isinstance(error, LccError):
        return {"status": "failed", "note": str(error), "exit_code": error.exit_code}
    # A worker that vanishes has most likely run out of memory.
    code = LimitError.exit_code if isinstance(error, MemoryError | BrokenExecutor) else UNEXPECTED
    return {"status": "failed", "note": f"{type(error).__name__}: {error}", "exit_code": code}


def _recorded(folder: Path, job: Job, key: str) -> Row | None:
    try:
        record = json.loads((folder / _RECORDS / f"{job.circuit}.json").read_bytes())
        whole = record["key"] == key and all((folder / name).exists() for name in record["files"])
        return dict(record["row"]) if whole else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _key(problem: Problem, job: Job, options: Options) -> str:
    device = vars(job.target.device) | {"gates": None, "virtual": None}  # Sets have no fixed order.
    return _digest(f"{metadata.version('lccompiler')} {device} {job.format} {options} {problem}")


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()


def _label(target: Target) -> str:
    return f"{target.name}:{target.device.name}"


def _csv(rows: Iterable[Row]) -> bytes:
    def cell(value: object) -> object:
        if isinstance(value, int) and value >= 10**15:
            return show(value)
        # A spreadsheet would run such text as a formula.
        risky = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{value}" if risky else value

    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    writer.writerows([cell(row.get(column)) for column in COLUMNS] for row in rows)
    return text.getvalue().encode(errors="backslashreplace")
