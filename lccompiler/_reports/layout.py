"""Text in columns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lccompiler._core.problem import Problem


def table(
    rows: Sequence[Sequence[str]], *, right: Iterable[int] = (), indent: str = ""
) -> list[str]:
    """Aligned columns. Those numbered in `right` are flush right."""
    widths, right = [max(map(len, column)) for column in zip(*rows)], set(right)
    cells = (
        (c.rjust(w) if i in right else c.ljust(w) for i, (c, w) in enumerate(zip(row, widths)))
        for row in rows
    )
    return [indent + "  ".join(row).rstrip() for row in cells]


def show_coloring(problem: Problem, coloring: Mapping[str, str | None]) -> list[str]:
    """A vertex a line, or a grid if the problem is one."""
    colors = [coloring[vertex] or "?" for vertex in problem.lists]
    if side := problem.grid:
        return ["  " + " ".join(colors[i : i + side]) for i in range(0, len(colors), side)]
    return table(list(zip(problem.lists, colors)), indent="  ")
