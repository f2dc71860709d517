import io
import sys

import pytest

from tests.formats.samples import (
    book,
    books,
    content,
    records_in,
    with_second_damaged,
    written,
)
from tests.support import corpus, vedette
from vedette.cli import main, progress
from vedette.formats import Format


def convert(*arguments):
    return main(["convert", *map(str, arguments)])


def test_through_every_format_and_back(tmp_path):
    source = original = corpus("iso2709/bib-utf8.not")
    for format in ("marcxchange", "text", "json", "iso2709"):
        assert convert(source, source := tmp_path / format, "--to", format) == 0
    assert source.read_bytes() == original.read_bytes()


def test_to_standard_output_with_a_named_encoding(tmp_path):
    text = written(books(), Format.TEXT).decode()
    (source := tmp_path / "dos.txt").write_bytes(text.encode("cp850"))
    done = vedette("convert", source, "-", "--to", "text", "--encoding", "cp850")
    assert (done.returncode, done.stdout, done.stderr) == (0, text, "")


def test_a_refusal_leaves_the_old_file(tmp_path, capsys):
    (source := tmp_path / "in").write_bytes(written([book(), book("é" * 5000)], Format.TEXT))
    (target := tmp_path / "out").write_bytes(b"old")
    assert convert(source, target, "--to", "iso2709") == 1
    assert "zone 245" in capsys.readouterr().err and target.read_bytes() == b"old"


def test_a_damaged_record_is_reported_and_never_overwritten(tmp_path, capsys):
    data = with_second_damaged(Format.ISO2709)
    (source := tmp_path / "in").write_bytes(data)
    assert convert(source, tmp_path / "out", "--to", "text") == 1
    assert "Record 2, at byte" in capsys.readouterr().err
    assert content(records_in((tmp_path / "out").read_bytes())) == content(books()[::2])
    assert convert(source, source, "--to", "text") == 1
    assert source.read_bytes() == data


@pytest.mark.parametrize(
    ("name", "cause"), [("sru/query-diagnostic.xml", "SRU diagnostic"), ("absent", "no such")]
)
def test_an_unreadable_file_writes_nothing(tmp_path, capsys, name, cause):
    assert convert(corpus(name), tmp_path / "out", "--to", "json") == 2
    assert cause in capsys.readouterr().err and not list(tmp_path.iterdir())


def test_an_empty_file_is_pointed_out(tmp_path, capsys):
    (source := tmp_path / "in").touch()
    assert convert(source, "-", "--to", "text") == 0
    assert "holds no record" in capsys.readouterr().err


def test_another_marc_is_named_once(tmp_path, capsys):
    convert(corpus("unimarc/sru-with-record-diagnostics.xml"), tmp_path / "out", "--to", "text")
    assert capsys.readouterr().err.count("UNIMARC") == 1


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_on_a_terminal_only(tmp_path, monkeypatch, terminal):
    monkeypatch.setattr(progress, "_DELAY", 0)
    monkeypatch.setattr(sys, "stderr", screen := io.StringIO())
    screen.isatty = lambda: terminal
    assert convert(corpus("iso2709/bib-utf8.not"), tmp_path / "out", "--to", "text") == 0
    assert ("100%" in screen.getvalue()) is terminal


def test_json_goes_a_record_a_line_into_a_jsonl_file(tmp_path):
    (source := tmp_path / "in").write_bytes(written(books(), Format.TEXT))
    assert convert(source, tmp_path / "out.jsonl", "--to", "json") == 0
    assert (tmp_path / "out.jsonl").read_bytes() == written(books(), Format.JSONL)
