"""No command writes over a file that it reads."""

from __future__ import annotations

import os
from collections.abc import Iterable
from itertools import combinations
from pathlib import Path

from lccompiler._core.errors import InputError

File = str | os.PathLike[str]


def protect_inputs(inputs: Iterable[File | None], outputs: Iterable[File | None]) -> None:
    """Raise `InputError` if an output is an input or another output, under whatever name."""
    read = [Path(file) for file in inputs if file and file != "-" and os.path.lexists(file)]
    written = [Path(file) for file in outputs if file]
    for path in written:
        if any(_same(path, other) for other in read):
            raise InputError("it is also an input", place=str(path), remedy="Name another output")
    for path, other in combinations(written, 2):
        if _same(path, other):
            raise InputError("two outputs have this name", place=str(path), remedy="Rename one")


def companions(file: str, input_format: str | None) -> list[Path]:
    """The files beside `file` that belong to its problem, although no flag names them."""
    path = Path(file)
    if input_format == "listcol":
        return [path.with_suffix(suffix) for suffix in (".list", ".LIST", ".cost", ".COST")]
    return [path.with_name("Domain.csv")] if input_format == "fcc" else []


def _same(path: Path, other: Path) -> bool:
    try:
        return path.samefile(other)
    except OSError:
        return os.path.realpath(path) == os.path.realpath(other)
