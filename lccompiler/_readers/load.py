"""A file in any of the input formats to a `Problem`."""

import re
from collections.abc import Sequence
from pathlib import Path

from lccompiler._core.errors import InputError
from lccompiler._core.problem import Problem
from lccompiler._readers import (
    cnf,
    dimacs,
    document,
    edge_table,
    fcc,
    formats,
    list_table,
    listcol,
    sudoku,
)
from lccompiler._readers.draft import Draft, choose, palette
from lccompiler._readers.text import FilePath, decode, label, read_bytes, read_text, warn

_ONE_PROBLEM = {
    "yaml": document.read,
    "json": document.read,
    "dimacs": dimacs.read,
    "cnf": cnf.read,
    "listcol": listcol.read,
    "fcc": fcc.read,
    "csv": edge_table.read,
}


def load(
    path: FilePath,
    *,
    colors: int | Sequence[str] | None = None,
    lists: FilePath | None = None,
    input_format: str | None = None,
    pick: int | None = None,
    separations: bool = False,
) -> Problem:
    """Read a problem from a file, or from standard input if `path` is `-`.

    `colors` is the list of every vertex without its own, K standing for 1 to K. `lists` is a
    file of lists, which replace those of the same vertices. `input_format` overrides the
    extension and the content. `pick` chooses one problem of many, counting from 1.
    `separations` reads an edge's third value as the least distance between its colors.

    What is left out or assumed gives an `LccWarning`.
    """
    source = label(path)
    name = formats.named(input_format) if input_format else None
    data = read_bytes(path)
    if name is None and dimacs.BINARY.match(data):
        name = "dimacs-binary"
    text = "" if name == "dimacs-binary" else decode(data, source)
    if name != "dimacs-binary" and not text.strip():
        raise InputError("the file is empty", place=source, remedy="Check that it was saved")
    name = name or formats.detect(text, source)
    draft = _read(data, text, source, name, pick)
    draft.settle_weights(separations, "--separations")
    if lists is not None:
        _read_lists(draft, lists)
    if colors is not None:
        draft.colors = palette(colors, "--colors")
        if draft.vertices and len(draft.lists) == len(draft.vertices):
            cause = "--colors has no effect, as every vertex has its own list"
            warn(cause, place=source, remedy="Leave it out")
    if name == "fcc":
        fcc.keep_to_domains(draft)
    draft.name = draft.name or Path(source).stem.strip("<>")
    return draft.finish(name)


def _read(data: bytes, text: str, source: str, name: str, pick: int | None) -> Draft:
    if name == "dimacs-binary":
        return choose([dimacs.read_binary(data, source)], pick, "graphs", source)
    if name in _ONE_PROBLEM:
        return choose([_ONE_PROBLEM[name](text, source)], pick, "problems", source)
    if name == "sudoku":
        return sudoku.read(text, source, pick)

    from lccompiler._readers import graph_files  # networkx is slow to import.

    readers = {
        "graphml": graph_files.read_graphml,
        "gml": graph_files.read_gml,
        "graph6": graph_files.read_graph6,
    }
    return readers[name](text, source, pick)


def _read_lists(draft: Draft, path: FilePath) -> None:
    if draft.closed:
        cause = "a formula or a Sudoku takes no other lists"
        raise InputError(cause, place=draft.source, remedy="Leave out --lists")
    text, source = read_text(path), label(path)
    suffix = Path(source).suffix.lower()
    first = next((line for line in text.split("\n") if line.strip() and line[0] != "#"), "")
    if fcc.DOMAINS.match(first):
        fcc.read_domains(draft, text, source)
    elif suffix in formats.EXTENSIONS["csv"]:
        list_table.read_lists(draft, text, source)
    elif re.fullmatch(r"\s*\d+:\d+\s*", first):
        listcol.read_lists(draft, text, source)
    elif suffix in (".yaml", ".yml", ".json") or re.search(r"^\s*\{|: *(\[|$)", first):
        document.read_lists(draft, text, source)
    else:
        list_table.read_lists(draft, text, source)
