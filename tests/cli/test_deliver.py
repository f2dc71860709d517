"""`vedette deliver`."""

import pytest

from tests.checks import building as b
from tests.support import corpus
from vedette import formats
from vedette.cli import main
from vedette.formats.text import record_text
from vedette.record.display import title_of

RECORDS = [
    b.record("245 1# $a Saine", "710 ## $3 12345678 $4 0070"),
    b.record("001 FRBNF300000020000000", "245 1# $a Fautive", "606 ## $a Ports"),
    b.record("245 1# $a Exercice", "606 ## $3 90000001 $a Ports"),
]


@pytest.fixture
def source(tmp_path):
    (path := tmp_path / "in.txt").write_text("\n".join(map(record_text, RECORDS)), "utf-8")
    return path


def test_it_writes_what_may_go_out_and_lists_the_rest(source, tmp_path, capsys):
    (out := tmp_path / "out").write_text("an earlier delivery")
    assert main(["deliver", str(source), str(out)]) == 1
    listed, said = capsys.readouterr()
    assert formats.detect(out) == "text" and list(map(title_of, formats.read_records(out))) == ["Saine"]
    assert "2. Fautive (FRBNF300000020000000)\n    606 · $3" in listed and "practice data" in listed
    assert "1 record goes out. 2 records stay." in said and "Link without its heading – 1 in 1 record" in said
    assert [path.read_text() for path in tmp_path.glob("out*.bak")] == ["an earlier delivery"]


def test_standard_output_holds_the_records_alone(source, capfd):
    assert main(["deliver", str(source), "-", "--to", "marcxchange"]) == 1
    written, said = capfd.readouterr()
    assert [title_of(entry.record) for entry in formats.read_bytes(written.encode())] == ["Saine"]
    assert "2. Fautive" in said


def test_nothing_is_written_in_a_dry_run_or_over_the_source(source, tmp_path):
    before = source.read_bytes()
    assert main(["deliver", str(source), str(tmp_path / "out"), "--dry-run"]) == 1
    assert main(["deliver", str(source), str(source)]) == 2
    assert list(tmp_path.iterdir()) == [source] and source.read_bytes() == before


def test_a_real_file_goes_out_whole(tmp_path):
    source, out = corpus("sru/bib-embedded-anl.xml"), tmp_path / "out.xml"
    assert main(["deliver", str(source), str(out), "--authorities", str(corpus("sru/aut-subjects.xml"))]) == 0
    assert list(formats.read_records(out)) == list(formats.read_records(source))


def test_json_goes_a_record_a_line_into_a_jsonl_file(source, tmp_path):
    main(["deliver", str(source), str(out := tmp_path / "out.jsonl"), "--to", "json"])
    [line] = out.read_text("utf-8").splitlines()
    assert line.startswith("{") and "Saine" in line
