"""The manual's commands run, its links lead somewhere, and its menus exist."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.checks.building import SAMPLE
from tests.support import ROOT, child_environment, corpus, require, vedette
from vedette import api
from vedette.cli import COMMANDS
from vedette.ui.app.application import Application
from vedette.ui.features.help.markdown_page import anchor_of
from vedette.ui.features.help.palette import commands_of

PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]}
# An indented command, or one after a prompt with what it prints.
COMMAND = re.compile(r"(?m)^    ((?:vedette|marcvalidate) .*)|^\$ (vedette .*)\n((?:[^`$].*\n)*)")


def each_page(holding):
    pages = [path for path, text in PAGES.items() if re.search(holding, text)]
    assert pages
    return pytest.mark.parametrize("page", pages, ids=lambda path: path.relative_to(ROOT).as_posix())


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """A folder with the files that the examples name."""
    monkeypatch.chdir(tmp_path)
    api.write(api.read(SAMPLE), "notices.not")
    shutil.copyfile(corpus("iso2709/bib-utf8.not"), "finished.not")
    shutil.copyfile(corpus("sru/aut-subjects.xml"), "authorities.xml")
    (tmp_path / "old.txt").write_bytes("245 1# $a Été\n".encode("cp850"))


@each_page(COMMAND)
def test_the_commands_run(page, desk):
    for indented, prompted, printed in COMMAND.findall(PAGES[page]):
        command, _, target = (indented or prompted).partition(" > ")
        program, *words = shlex.split(command)
        require(program == "vedette" or shutil.which(program), program)
        start = [sys.executable, "-m", "vedette"] if program == "vedette" else [program]
        done = subprocess.run([*start, *words], capture_output=True, env=child_environment(), timeout=120)
        assert done.returncode == 0, (command, done.stderr.decode())
        assert not printed or done.stdout.decode() == printed
        if target:
            Path(target).write_bytes(done.stdout)


@each_page("```pycon")
def test_the_python_examples_run(page, desk):
    for block in re.findall(r"(?s)```pycon\n(.*?)```", PAGES[page]):
        example = doctest.DocTestParser().get_doctest(block, {}, page.name, None, 0)
        failed, tried = doctest.DocTestRunner().run(example)
        assert tried and not failed


def test_every_command_and_flag_is_listed():
    rows = re.findall(
        r"(?m)^\| `([a-z]+(?: [a-z]+)?)[^`]*` \|([^|]*)\|[^|]+\|$", PAGES[ROOT / "docs/command-line.md"]
    )
    assert {name.split()[0] for name, _flags in rows} == set(COMMANDS)
    for name, flags in rows:
        usage = vedette(*name.split(), "--help").stdout.partition("\n\n")[0]
        assert set(re.findall(r"--[a-z-]+", usage)) == set(re.findall(r"--[a-z-]+", flags)), name


def test_the_public_names_are_those_listed():
    listed = re.findall(r"(?m)^\| `(\w+)", PAGES[ROOT / "docs/python.md"])
    assert sorted(listed) == sorted(api.__all__)


@each_page(r"\]\(")
def test_links_and_pictures_lead_somewhere(page):
    for link in re.findall(r"\]\((?!http)([^)]+)\)", PAGES[page]):
        name, _, anchor = link.partition("#")
        target = (page.parent / name).resolve() if name else page
        assert target.is_file(), link
        headings = re.findall(r"(?m)^#+ (.*)", PAGES.get(target, ""))
        assert not anchor or anchor in map(anchor_of, headings), link


def test_the_readme_leads_to_every_page_and_every_picture_is_used():
    assert [
        page.name
        for page in PAGES
        if f"({page.relative_to(ROOT).as_posix()})" not in PAGES[ROOT / "README.md"]
    ] == ["README.md"]
    assert [
        path.name for path in ROOT.glob("docs/images/*") if path.name not in "".join(PAGES.values())
    ] == []


@each_page("›")
def test_the_menus_are_as_written(page, request, qapp):
    if page.parent.name == "fr":
        request.getfixturevalue("french")
    window = Application().new_window()
    real = [f"{menu} › {action.text()}".rstrip("…") for menu, action in commands_of(window.host.actions)]
    window.close()
    written = re.findall(r"\w+ › .{45}", " ".join(PAGES[page].split()) + " " * 45)
    assert written and [path for path in written if not path.startswith(tuple(real))] == []
