"""The input formats, and how to tell which one a file has."""

import re
from pathlib import Path

from lccompiler._core.errors import InputError
from lccompiler._readers import edge_table, fcc, sudoku
from lccompiler._readers.text import quote

EXTENSIONS = {
    "yaml": (".yaml", ".yml"),
    "json": (".json",),
    "dimacs": (".col",),
    "dimacs-binary": (".b",),
    "cnf": (".cnf",),
    "listcol": (".graph",),
    "csv": (".csv", ".tsv", ".edges", ".edgelist"),
    "fcc": (),
    "graphml": (".graphml",),
    "gml": (".gml",),
    "graph6": (".g6", ".graph6"),
    "sudoku": (".sudoku", ".sdk", ".sdm"),
}
_BY_EXTENSION = {each: name for name, extensions in EXTENSIONS.items() for each in extensions}
_NAMES = ", ".join(EXTENSIONS)

# The first that matches the head of the file wins.
_SIGNS = {
    "cnf": r"(?im)^[ \t]*p[ \t]+w?cnf\b",
    "dimacs": r"(?im)^[ \t]*(p[ \t]+\w+|e)[ \t]+\d+[ \t]+\d",
    "graphml": r"\A\s*<",
    "gml": r"\bgraph\s*\[",
    "listcol": r"\A\s*\d{1,9} *: *\d+ *(\n|\Z)",
    "yaml": r"(?im)\A\s*\{\s*\"|^[ {]*"
    r"(name|colou?rs|vertices|edges|lists|separations|forbidden) *:",
}


def named(input_format: str) -> str:
    """The format that `--input-format` names, by its name or one of its extensions."""
    name = input_format.lower().lstrip(".")
    name = _BY_EXTENSION.get(f".{name}", name)
    if name not in EXTENSIONS:
        cause = f"unknown format {quote(input_format)}"
        raise InputError(cause, place="--input-format", remedy=f"Use one of {_NAMES}")
    return name


def detect(text: str, source: str) -> str:
    """The format by the extension, or failing that by the content."""
    path = Path(source)
    if path.suffix.lower() in (".list", ".cost"):
        remedy = f"Give the graph, {path.with_suffix('.graph').name}"
        raise InputError("this file only goes with a graph", place=source, remedy=remedy)
    name = _BY_EXTENSION.get(path.suffix.lower())
    if name and name != "csv":
        return name
    head = text.lstrip("\n")[:100_000]
    if fcc.PAIRS.match(head) or fcc.DOMAINS.match(head):
        return "fcc"
    if not name:
        for found, sign in _SIGNS.items():
            if re.search(sign, head):
                return found
    if sudoku.looks_like(head) and not edge_table.has_header(head):
        return "sudoku"
    # A line in graph6 has no separator, and a row of an edge list has one.
    if not name and re.fullmatch(r"(>>graph6<<)?[?-~\n]+", head.strip()):
        return "graph6"
    if name or _is_table(head):
        return "csv"
    remedy = f"Name it with --input-format, as one of {_NAMES}"
    raise InputError("cannot tell the file's format", place=source, remedy=remedy)


def _is_table(head: str) -> bool:
    """Whether most lines have the same few fields, as those of prose do not."""
    lines = [line for line in head.split("\n")[:50] if line.strip() and line[0] != "#"]
    widths = [len(re.split(r"[,;\t|]", line)) for line in lines]
    pairs = sum(len(line.split()) in (2, 3) for line in lines)
    even = max((widths.count(width) for width in widths if width > 1), default=0)
    return edge_table.has_header(head) or 3 * max(pairs, even) >= 2 * len(lines) > 0
