"""The reference folder's files that were once misread or refused."""

import sys

import pytest

from tests.support import shared
from vedette.cli import main

GUIDE = "n0 m 2200000   45a \n"
# For each file: what the text form holds, and what is said. An empty string means that nothing is.
CASES = {
    "latin1.not": (["$a Écrits"], ""),
    "two-encodings.txt": (["$a Été à Sète", "$a Les misérables"], "Record 2"),
    "marc8.mrc": (["$a La communauté à Paris"], "MARC 21"),
    "iso6937.not": (["$a Le garçon"], ""),
    "double-utf8.not": (["gÃ©nÃ©ral"], "--repair"),
    "web-view.txt": (["00400c0 m 2200027   45a \n", "245 1# $a", "260 ## $a"], "008"),
    "collapsed-guide.xml": (["00392c4 as2200027   45  \n"], "21 characters"),
    "wrapped-line.txt": (["$e 1 livret de 120 p. $d 21 cm"], "line 3"),
    "interxmarc.xml": (["000 00000c1 ap22000272  45  \n001 FRBNF800000015\n100 ## $a Exemple\n"], ""),
    "yaz-line.txt": (["2200049   45a \n245 1# $a Un\n", "2200049   45a \n245 1# $a Deux\n"], ""),
    "marcedit.mrk": ([GUIDE + "245 1# $a Essai\n"], ""),
    "aleph.seq": ([GUIDE + "245 1# $a Essai\n"], ""),
    "nul.txt": (["$a Essai"], "U+0000"),
    "cut-character.not": (["$a Été", "300 ## $a R"], "0xC3"),
    "control-character.xml": (["$a Es{U+001B}sai"], "U+001B"),
    "hash-indicator.xml": (["245 1# $a Essai"], ""),
}


@pytest.fixture
def run(capsys):
    def run(command, name, *options):
        status = main([command, str(shared(f"cases/{name}")), *map(str, options)])
        return status, *capsys.readouterr()

    return run


@pytest.mark.parametrize("name", CASES)
def test_each_file_is_read_rightly(run, name):
    if name == "nul.txt" and sys.platform == "win32":
        pytest.skip("on Windows, that name is a device's")
    texts, warning = CASES[name]
    status, output, messages = run("convert", name, "-", "--to", "text")
    assert status == 0 and all(text in output for text in texts)
    assert warning in messages if warning else not messages


def test_text_encoded_twice_is_a_finding_and_can_be_repaired(run):
    assert '"rule": "text-encoded-twice"' in run("check", "double-utf8.not", "--format", "jsonl")[1]
    _status, output, messages = run("convert", "double-utf8.not", "-", "--to", "text", "--repair")
    assert "$a Le général" in output and "1 record was repaired" in messages


def test_a_hash_is_no_invalid_indicator(run):
    assert "indicator-invalid" not in run("check", "hash-indicator.xml", "--format", "jsonl")[1]


def test_an_author_s_isni_gives_no_finding(run):
    assert run("check", "author-isni.txt", "--severity", "warning")[:2] == (0, "")


def test_a_short_w_is_transferred_whole(capsys):
    assert main(["transfer", "700", "11000006", "--authorities", str(shared("cases/short-w.txt"))]) == 0
    value = capsys.readouterr().out.partition("$w ")[2].partition(" $")[0]
    assert len(value.replace("{space}", " ")) == 10


def test_a_code_of_two_characters_is_refused_in_iso2709(run, tmp_path):
    status, _output, messages = run("convert", "code-00.xml", tmp_path / "out", "--to", "iso2709")
    assert status == 1 and "“00”" in messages
