"""Whatever the bytes, a reader gives a well-formed problem or an error with a remedy."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from lccompiler._core.errors import InputError, LimitError

pytestmark = pytest.mark.filterwarnings("ignore::lccompiler._core.errors.LccWarning")

SAMPLES = {
    "p.yaml": "colors: &x [1, 2]\nedges:\n  - [a, b]\nlists:\n  a: *x\n",
    "p.json": '{"edges": [["a", "b"]], "lists": {"a": [1, "\\u00e9"]}}',
    "p.col": "c x\np edge 3 2\ne 1 2\ne 2 3 4\nf 1 1 2\n",
    "p.b": "11\np edge 3 2\n\0\0@",
    "p.cnf": "p cnf 3 2\n1 -2 0\n3 0\n%\n0\n",
    "p.graph": "3:2\n0,1\n1,2\n",
    "p.csv": 'title\nfrom,to,km\na,"b",1\nb,c,2\n',
    "p.txt": "a b\nb c\n",
    "p.graphml": '<graphml><graph><node id="a"/><edge source="a" target="b"/></graph></graphml>',
    "p.gml": 'graph [ node [id 1 label "a" colors 1] node [id 2] edge [source 1 target 2] ]',
    "p.dot": 'graph { a -- {b "c"} [weight=2]; node [colors=1] d }',
    "p.mtx": "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1\n3 2 .5\n",
    "p.py": "{0: [1, 2], 1: {0: {'weight': 2}}, 2: (0,)}",
    "p.adj": "v,neighbors\na,b,c\nb,a\nc\n",
    "p.tsv": "\ta\tb\tc\na\t0\t1\t1\nb\t1\t0\t0\nc\t1\t0\t0\n",
    "pairs.txt": "[[1, 2], [2, 3, {}], [], [4]]",
    "links.json": '{"nodes": [{"id": 1}, 2], "links": [{"source": 1, "target": 2}]}',
    "fcc.csv": "CO,1,1,5,6\nADJ+1,1,2,5,6,7\n",
    "p.g6": "Bg\nA_\n",
    "p.sudoku": "Grid\n.1|..\n42|..\n--+--\n2.|..\n14|..\n",
}
LIST_SAMPLES = {
    "l.csv": 'vertex,colors\na,"1,2"\nb,2\n',
    "l.list": "2:2\n2 0 1\n1 1\n",
    "l.yaml": "a: [1, 2]\nb: []\n",
}
PIECES = st.binary(max_size=3) | st.text(' \n\t,;:|"[]{}<>#&*-%.019²efp', max_size=4).map(
    str.encode
)
EDITS = st.lists(st.tuples(st.integers(0, 80), st.integers(0, 8), PIECES), min_size=1, max_size=3)

# Each example overwrites the same file, so the fixtures can be shared.
seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)


def damage(sample, edits):
    data = bytearray(sample.encode())
    for start, length, piece in edits:
        start %= len(data) + 1
        data[start : start + length] = piece
    return bytes(data)


def check(read, *arguments, **options):
    try:
        assert read(*arguments, colors=2, pick=1, **options).lists
    except (InputError, LimitError) as error:
        assert error.place and error.remedy


@pytest.mark.parametrize("name", SAMPLES)
@seeded
@given(edits=EDITS, keep_name=st.booleans())
def test_damaged_problems(read, name, edits, keep_name):
    check(read, name if keep_name else "p", damage(SAMPLES[name], edits))


@pytest.mark.parametrize("name", LIST_SAMPLES)
@seeded
@given(edits=EDITS)
def test_damaged_lists(read, write, name, edits):
    check(read, "p.csv", "a,b", lists=write(name, damage(LIST_SAMPLES[name], edits)))
