"""Edge lists as spreadsheets and graph tools export them: one edge a row."""

import re
from collections.abc import Iterable
from itertools import combinations

from lccompiler._core.errors import InputError
from lccompiler._readers.draft import Draft, some
from lccompiler._readers.table import Row, is_number, read_rows, skip_titles, stem, words
from lccompiler._readers.text import warn

Ends = tuple[int, int]

_END_NAMES = (("source", "target"), ("from", "to"), ("src", "dst"), ("source", "destination"))
_HEADER_WORDS = {
    *(name for pair in _END_NAMES for name in pair),
    *("node", "vertex", "id", "name", "code", "neighbor", "neighbour", "u", "v", "start", "end"),
}
_WEIGHT_WORDS = {"separation", "distance", "weight"}
_NAME_THE_ENDS = "Name the two columns source and target in a header"
_MAX_COLUMNS = 20
"""How many columns are compared, pair by pair, in a table that does not name its ends."""


def read(text: str, source: str) -> Draft:
    rows = read_rows(text, source)
    if not any(len(row.cells) > 1 for row in rows):
        remedy = "Write one edge a row, its ends parted by a comma, a semicolon or a tab"
        raise InputError("no row has two columns", place=source, remedy=remedy)
    start, ends = _named_header(rows) or _inferred_header(rows)
    header = rows[start - 1] if start else Row([], source)
    skip_titles(rows[: max(start - 1, 0)])
    body = [row for row in rows[start:] if row.cells != header.cells]
    draft = Draft(source)
    weights = _weight_column(header, body, ends)
    if weights is not None:
        draft.weight_name = f"the weights in {_columns(header, [weights])}"
    lone: dict[str, str] = {}
    for row in body:
        u, v = (row.at(column) for column in ends)
        if u and v:
            weight = "" if weights is None else row.at(weights)
            draft.add_edge(u, v, row.place, weight.replace(",", "."))
        elif u or v:
            draft.add_vertex(u or v, row.place)
            lone.setdefault(u or v, row.place)
    if lone:
        cause = f"read {some(list(lone))} as a vertex, as its row has no second one"
        remedy = "Remove the row if it is a title or a note, or complete the edge"
        warn(cause, place=next(iter(lone.values())), remedy=remedy)
    _warn_of_other_columns(header, body, ends, weights)
    return draft


def has_header(text: str) -> bool:
    """Whether one of the first lines names the ends of an edge."""
    lines = text[:2000].split("\n")[:5]
    return any(set(pair) <= set(words(line)) for line in lines for pair in _END_NAMES)


def _named_header(rows: list[Row]) -> tuple[int, Ends] | None:
    """Where the edges start and the columns of their ends, if a header says so."""
    for index, row in enumerate(rows[:20]):
        names = [
            "".join(word for word in words(cell) if word not in ("node", "vertex", "id"))
            for cell in row.cells
        ]
        # "source1,target1" is an edge.
        names = ["" if re.search(r"\d", cell) else name for cell, name in zip(row.cells, names)]
        for u, v in _END_NAMES:
            if u in names and v in names:
                return index + 1, (names.index(u), names.index(v))
    return None


def _inferred_header(rows: list[Row]) -> tuple[int, Ends]:
    """The same for any other table. A header's names are unlike those under it."""
    _refuse_matrix(rows)
    index = next(index for index, row in enumerate(rows) if len(row.cells) > 1)
    first = rows[index]
    rest = [row for row in rows[index:] if row.cells != first.cells]
    ends = _shared_columns(rows[index:])
    names = [first.at(column) for column in ends]
    below = {row.at(column) for row in rest for column in ends}
    if not rest or {"", *map(stem, below)}.intersection(map(stem, names)):
        return 0, ends
    over_numbers = any(
        cell and not is_number(cell) and all(is_number(row.at(column)) for row in rest)
        for column, cell in enumerate(first.cells)
    )
    # Above "Node C,Node D", the row "Node A,Node B" may well be an edge.
    telling = _HEADER_WORDS.difference(*map(words, below))
    if over_numbers or all(telling.intersection(words(name)) for name in names):
        return index + 1, ends
    cause = f"read {some(names)} as an edge, though no other row names them"
    warn(cause, place=first.place, remedy=f"Is it a header? {_NAME_THE_ENDS}")
    return 0, ends


def _shared_columns(rows: list[Row]) -> Ends:
    """The first two columns, unless they share no name and two others do."""
    width = min(max(len(row.cells) for row in rows), _MAX_COLUMNS)
    columns = [{row.at(column) for row in rows} - {""} for column in range(width)]
    if columns[0].isdisjoint(columns[1]):
        for a, b in combinations(range(width), 2):
            if not all(map(is_number, columns[a] & columns[b])):
                return a, b
    return 0, 1


def _refuse_matrix(rows: list[Row]) -> None:
    square = len(rows) > 2 and max(len(row.cells) for row in rows) == len(rows)
    if square and all(cell in ("", "0", "1") for row in rows[1:] for cell in row.cells[1:]):
        cause = "this looks like an adjacency matrix"
        remedy = "Write one edge a row, under the header source,target"
        raise InputError(cause, place=rows[0].place, remedy=remedy)


def _weight_column(header: Row, body: list[Row], ends: Ends) -> int | None:
    """The column that is named for weights, or else the next after the ends if it has numbers."""
    for column, name in enumerate(header.cells):
        if column not in ends and _WEIGHT_WORDS.intersection(words(name)):
            return column
    column = max(ends) + 1
    return column if any(is_number(row.at(column)) for row in body) else None


def _warn_of_other_columns(header: Row, body: list[Row], ends: Ends, weights: int | None) -> None:
    others: dict[int, str] = {}
    for row in body:
        for column, cell in enumerate(row.cells):
            if cell and column not in ends and column != weights:
                others.setdefault(column, row.place)
    if others:
        read, left = _columns(header, ends), _columns(header, sorted(others))
        cause = f"read the edges from {read} and left out {left}"
        warn(cause, place=next(iter(others.values())), remedy=_NAME_THE_ENDS)


def _columns(header: Row, columns: Iterable[int]) -> str:
    return some([header.at(column) or f"column {column + 1}" for column in columns])
