"""`python -m benchmarks [SECTION...]` measures those sections, or all."""

import sys
import tempfile
from pathlib import Path

from benchmarks import cpsat, gates, hard, noise, routers, speed
from benchmarks.measure import Compilers
from benchmarks.page import publish

SECTIONS = [
    hard.hard,
    gates.search,
    gates.iteration,
    gates.ibm,
    routers.routers,
    cpsat.cpsat,
    gates.methods,
    noise.noise,
    speed.speed,
]

with tempfile.TemporaryDirectory() as folder:
    compilers = Compilers(Path(folder))
    for section in SECTIONS:
        if section.__name__ in sys.argv[1:] or not sys.argv[1:]:
            publish(section.__name__, section(compilers))
