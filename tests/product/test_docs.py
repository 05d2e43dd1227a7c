"""The manual's examples, run page by page in the order that they stand."""

import doctest
import re
import shlex
import shutil

import pytest
from helpers import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


@each_page
@pytest.mark.usefixtures("hasty", "offline")
@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::PendingDeprecationWarning")
def test_examples(page, cli, capsys):
    shutil.copytree(ROOT / "examples", "examples")
    names = {"__name__": __name__}
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(), re.M | re.S):
        if language == "python":
            code = compile(block, page.name, "exec")
            if not block.startswith("# Not run"):
                exec(code, names)
                capsys.readouterr()
        elif language == "console":
            for command, shown in re.findall(r"^\$ lcc (.*)\n((?:[^$\n].*\n|\n)*)", block, re.M):
                ran = cli(*shlex.split(command))
                assert ran.code in (0, 1), ran.err
                printed = ran.out
                if "--dump-after" in command:
                    printed = re.sub(r"(?m)^lcc: .*\n", "", ran.err) + printed
                assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), (
                    printed
                )


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@each_page
def test_links(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), anchor


def test_every_flag_is_in_the_manual(cli):
    manual = "".join(page.read_text() for page in PAGES)
    commands = re.findall(r"^  ([a-z]+) ", cli("--help").out.split("Commands:")[1], re.M)
    assert "compile" in commands
    for command in commands:
        flags = set(re.findall(r"--[a-z-]+", cli(command, "--help").out)) - {"--output"}
        assert not {flag for flag in flags if flag not in manual}, command
