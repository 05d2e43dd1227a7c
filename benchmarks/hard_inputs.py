"""Problems that need a search: eight fixed ones, and seeded ones of the same kinds."""

import itertools
import random
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import networkx

import lccompiler as lcc
from benchmarks.inputs import solutions

_NAMES = "lists24 random30_3 latin9 queen5_5 random60_3 lists40 sudoku9 random50_4"
_FOLDER = Path(__file__).with_name("problems") / "hard"
HARD = [next(_FOLDER.glob(f"{name}.*")) for name in _NAMES.split()]

_MOST_SOLUTIONS = 5000
"""The fixed problems have 1 to 1,656."""


def _graph(rng: random.Random, vertices: int, edges: int, colors: int) -> lcc.Problem:
    graph = networkx.gnm_random_graph(vertices, edges, rng.randrange(2**32))
    return lcc.from_networkx(graph, colors=colors)


def _lists(rng: random.Random, vertices: int, edges: int, colors: int) -> lcc.Problem:
    problem = _graph(rng, vertices, edges, colors)
    lists = {v: sorted(rng.sample(problem.palette, rng.choice((3, 4)))) for v in problem.lists}
    return replace(problem, lists=lists)


def _square(rng: random.Random, holes: int, boxes: bool) -> lcc.Problem:
    """A shuffled Latin square or Sudoku of side 9, with holes."""
    cells = list(itertools.product(range(9), repeat=2))

    def clash(a: tuple[int, int], b: tuple[int, int]) -> bool:
        same_box = (a[0] // 3, a[1] // 3) == (b[0] // 3, b[1] // 3)
        return a != b and (a[0] == b[0] or a[1] == b[1] or (boxes and same_box))

    filled: dict[tuple[int, int], str] = {}
    while len(filled) < len(cells):
        free = {
            a: sorted(set("123456789") - {c for b, c in filled.items() if clash(a, b)})
            for a in cells
            if a not in filled
        }
        cell = min(free, key=lambda a: len(free[a]))
        filled = filled | {cell: rng.choice(free[cell])} if free[cell] else {}
    blank = set(rng.sample(cells, holes))
    lists = {str(a): tuple("123456789") if a in blank else (filled[a],) for a in cells}
    edges = tuple((str(a), str(b)) for a, b in itertools.combinations(cells, 2) if clash(a, b))
    return lcc.Problem(lists, edges)


KINDS: dict[str, Callable[[random.Random], lcc.Problem]] = {
    "lists24": lambda rng: _lists(rng, 24, 81, 5),
    "random30_3": lambda rng: _graph(rng, 30, 66, 3),
    "latin9": lambda rng: _square(rng, 48, boxes=False),
    "random60_3": lambda rng: _graph(rng, 60, 140, 3),
    "lists40": lambda rng: _lists(rng, 40, 210, 6),
    "sudoku9": lambda rng: _square(rng, 52, boxes=True),
    "random50_4": lambda rng: _graph(rng, 50, 215, 4),
}


def hard_problem(kind: str, seed: int) -> lcc.Problem:
    """The first problem of that kind and seed that has colorings, but only a few."""
    rng = random.Random(seed)
    while True:
        problem = KINDS[kind](rng)
        if 0 < solutions(problem) <= _MOST_SOLUTIONS:
            return replace(problem, name=f"{kind}_{seed}")
