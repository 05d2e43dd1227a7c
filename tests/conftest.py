import json
import socket
from typing import NamedTuple

import pytest

from lccompiler._cli.main import main
from lccompiler.targets._routing import layout, search


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs `lcc` in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        return Ran(main([str(argument) for argument in arguments]), *capsys.readouterr())

    return run


@pytest.fixture
def offline(monkeypatch):
    def refuse(*_):
        raise AssertionError("the network was touched")

    monkeypatch.setattr(socket.socket, "connect", refuse)


@pytest.fixture
def hasty(monkeypatch):
    """A poor search makes more moves of every kind, and is quick."""
    monkeypatch.setattr(layout, "_SWEEPS", 1)
    efforts = {"_GENERATIONS": 0, "_FINALISTS": 1, "_LAYOUTS": 2, "_WIDE": 4, "_WIDEST": 8}
    efforts |= {"_POPULATIONS": 1, "_TREES": 1, "_MOST_TREES": 2}
    for name, value in efforts.items():
        monkeypatch.setattr(search, name, value)
