import itertools
import math
import random
from pathlib import Path
from xml.etree import ElementTree

import pytest
from helpers import benchmark_path
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import lccompiler as lcc
from lccompiler._core.gates import gate
from lccompiler._core.program import Block, Program, Repeat
from lccompiler._pictures import blocks, outcomes
from lccompiler._pictures.graph import BROKEN
from lccompiler._results.decode import Decoded, Outcome
from lccompiler.passes import Encode

CHANNELS = lcc.Problem(
    dict.fromkeys("abcde", tuple("123456")),
    (("a", "b"),),
    separations=(("b", "c", 3), ("a", "e", 1.5)),
    forbidden=(("c", "1", "d", "2"),),
    clauses=((("a", "6"), ("d", "5"), ("e", "4")),),
)


def results(problem, coloring):
    return Decoded((Outcome(coloring, problem.is_valid(coloring), 1.0),))


def last_axes(picture):
    figure = Figure()
    picture.draw(figure)
    return figure.axes[-1]


def drawn(problem, coloring=None):
    coloring = coloring or {vertex: colors[0] for vertex, colors in problem.lists.items()}
    return last_axes(outcomes.picture(problem, results(problem, coloring)))


def texts(axes):
    return [text.get_text() for text in axes.texts]


def discs(axes):
    """The center and radius of each node, as it is drawn."""
    boxes = [path.get_extents() for path in axes.collections[1].get_paths()]
    return [(complex(*box.get_points().mean(axis=0)), box.width / 2) for box in boxes]


def lines(axes):
    """The two nodes at which each line ends, its end points and its ink."""
    nodes, collection = discs(axes), axes.collections[0]

    def node_at(point):
        (node,) = (i for i, (at, radius) in enumerate(nodes) if abs(point - at) < radius + 1e-9)
        return node

    for segment, ink in zip(collection.get_segments(), collection.get_colors()):
        start, end = (complex(*point) for point in segment)
        yield {node_at(start), node_at(end)}, start, end, to_hex(ink)


def distance(point, start, end):
    along = min(max(((point - start) / (end - start)).real, 0), 1)
    return abs(point - start - along * (end - start))


def random_graph(vertices, edges):
    names = [str(i) for i in range(vertices)]
    pairs = random.Random(edges).sample(list(itertools.combinations(names, 2)), edges)
    return lcc.Problem(dict.fromkeys(names, ("1", "2")), tuple(pairs))


def assert_clear(problem):
    axes = drawn(problem)
    nodes, number = discs(axes), {vertex: i for i, vertex in enumerate(problem.lists)}
    assert axes.get_aspect() == 1
    assert sorted(sorted(ends) for ends, *_ in lines(axes)) == sorted(
        sorted(map(number.get, edge)) for edge in problem.edges
    )
    for ends, start, end, _ in lines(axes):
        for i, (center, radius) in enumerate(nodes):
            assert i in ends or distance(center, start, end) > radius
    for (a, radius), (b, _) in itertools.combinations(nodes, 2):
        assert abs(a - b) > 2 * radius


@pytest.mark.parametrize("name", ["petersen_3", "myciel3_4", "k5_5", "zed_city", "australia_3"])
def test_no_edge_of_a_benchmark_passes_through_a_vertex(name):
    assert_clear(lcc.load(benchmark_path(name)))


@pytest.mark.parametrize(
    "size", [(1, 0), (2, 0), (2, 1), (3, 2), (9, 36), (12, 6), (14, 28), (25, 30), (130, 140)]
)
def test_no_edge_of_a_random_graph_passes_through_a_vertex(size):
    assert_clear(random_graph(*size))


@pytest.mark.parametrize("colors", ["12524", "11124", "14126", "63222", "36553"])
def test_each_constraint_is_drawn_and_marked_if_broken(colors):
    a, b, c, d, e = map(int, colors)
    clause = a == 6 or d == 5 or e == 4
    holding = {(0, 1): a != b, (1, 2): abs(b - c) >= 3, (0, 4): abs(a - e) >= 1.5}
    holding |= {(2, 3): (c, d) != (1, 2), (0, 5): clause, (3, 5): clause, (4, 5): clause}
    axes = drawn(CHANNELS, dict(zip("abcde", colors)))
    assert {tuple(sorted(ends)): ink != BROKEN for ends, _, _, ink in lines(axes)} == holding
    assert ("No valid coloring" in axes.get_title()) != all(holding.values())
    assert {"≥3", "≥1.5", *colors} <= set(texts(axes))


def test_only_a_line_that_asks_for_different_colors_is_solid():
    axes = drawn(CHANNELS, dict(zip("abcde", "12524")))
    styles = zip(lines(axes), axes.collections[0].get_linestyles())
    solid = [sorted(ends) for (ends, *_), (_, dashes) in styles if dashes is None]
    assert sorted(solid) == [[0, 1], [0, 4], [1, 2]]


def test_many_colors_have_different_fills():
    names = tuple(map(str, range(25)))
    axes = drawn(lcc.Problem(dict.fromkeys(names, names)), dict(zip(names, names)))
    assert len(set(map(to_hex, axes.collections[1].get_facecolors()))) == 25


def test_a_vertex_without_a_color_is_blank():
    axes = drawn(CHANNELS, dict(zip("abcde", [None, *"2524"])))
    assert to_hex(axes.collections[1].get_facecolors()[0]) == "#ffffff"
    assert "1 of the vertices without a color" in axes.get_title()


def test_a_grid_marks_the_cells_that_clash():
    problem = lcc.Problem(dict.fromkeys("abcd", ("1", "2")), (("a", "b"), ("c", "d")), grid=2)
    axes = drawn(problem, dict(zip("abcd", "1112")))
    assert [text.get_color() == BROKEN for text in axes.texts] == [True, True, False, False]


def test_a_wide_and_long_program_keeps_its_last_step():
    search = Encode().run(random_graph(300, 0))
    gates = tuple(gate("cx", q, q + 300) for q in range(300))
    loop = Repeat((Block("oracle", (gate("cz", 300, 301),), gates), Block("reflect", gates)), 10**9)
    steps = Repeat((Block("prepare", gates),)), *[loop] * 6, Repeat((Block("finish", gates[:7]),))
    picture = blocks.picture(search, Program(600, 300, steps))
    shown = texts(last_axes(picture))
    assert {"finish", "7 CX", "4 more steps", "ancillas (300)"} <= set(shown)
    assert "287 more vertices (287)" in shown
    assert math.prod(picture[:2]) < 120


def test_work_qubits_are_not_shown_as_clean():
    compiled = lcc.compile(lcc.load(benchmark_path("petersen_3")), space="greedy", iterations=1)
    shown = texts(last_axes(blocks.picture(compiled.search, compiled.program)))
    assert shown[shown.index(f"work qubits ({compiled.program.work})") + 1] == "discard"


def test_a_notebook_gets_both_pictures_without_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    compiled = lcc.compile(lcc.load(benchmark_path("k3_3")), space="product")
    decoded = results(CHANNELS, dict(zip("abcde", "12524")))
    pictures = {
        "oracle": blocks.blocks_svg(compiled.search, compiled.program),
        "Most frequent valid coloring": outcomes.outcomes_svg(CHANNELS, decoded),
        "No valid coloring": outcomes.outcomes_svg(CHANNELS, Decoded(())),
    }
    for words, svg in pictures.items():
        assert svg.startswith("<svg")
        assert ElementTree.fromstring(svg).tag.endswith("svg")
        assert words in svg
    assert not list(Path().iterdir())
