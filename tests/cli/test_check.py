import csv
import io
import json
import sqlite3
import subprocess
import sys

import pytest

from tests.checks.building import SAMPLE, SIXTH
from tests.support import child_environment, corpus
from vedette.cli import check_job, main

GUIDE = "000 00000n0 m 2200000   45a \n"
LINKED = "606 ## $3 11942239 $a Art"


@pytest.fixture
def check(capsys):
    def run(*arguments):
        status = main(["check", *map(str, arguments)])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def file(tmp_path):
    def write(*records):
        path = tmp_path / "notices é.txt"
        path.write_text("\n".join(f"{GUIDE}{zones}\n" for zones in records), "utf-8")
        return path

    return write


def objects(output, tag=None):
    return [line for line in map(json.loads, output.splitlines()) if tag in (None, line["tag"])]


def test_jsonl_has_the_public_keys(check, file):
    path = file("245 1# $a Rien", f"001 FRBNF3\n{LINKED}\n{LINKED} $n f. 3")
    status, output, _errors = check(path, "--format", "jsonl")
    (found,) = (line for line in objects(output, "606") if line["severity"] == "error")
    assert status == 1 and "Table 606, row $n, column IMP: I" in found.pop("message")
    assert found == {
        "file": str(path),
        "record": 2,
        "id": "FRBNF3",
        "tag": "606",
        "occurrence": 2,
        "indicator": None,
        "subfield": "n",
        "rule": "subfield-forbidden",
        "severity": "error",
    }


@pytest.mark.parametrize(
    ("zones", "options", "status"),
    [
        (f"{LINKED} $n f. 3", "--material MSM", 0),
        (LINKED, "--material spe --record-type SPE", 0),
        (LINKED, "--record-type HIS", 1),
        ("619 #6 $a Art", "", 0),
        ("619 #6 $a Art", "--keyed", 1),
        ("60", "", 1),
        (LINKED, "--material BOOK", 2),
        (LINKED, "--authorities absent.not", 2),
    ],
)
def test_exit_statuses(check, file, zones, options, status):
    assert check(file(LINKED, zones), *options.split())[0] == status


def test_an_unreadable_file_does_not_stop_the_others(check, tmp_path):
    status, _output, errors = check(tmp_path / "absent.not", tmp_path, SAMPLE)
    assert status == 2 and "absent.not" in errors and "errors: 0" in errors


def test_a_damaged_store_is_named(check, file, home):
    (home / "authorities.sqlite").write_bytes(b"damaged" * 99)
    status, _output, errors = check(file(LINKED))
    assert status == 2 and "authorities.sqlite" in errors


def test_authorities_are_used_and_not_stored(check, file, home):
    output = check(file(LINKED), "--authorities", corpus("sru/aut-subjects.xml"), "--format", "jsonl")[1]
    assert [line["rule"] for line in objects(output, "606")] == ["link-stale"]
    assert list(home.iterdir()) == []


def test_an_embedded_record_has_its_parents_number_and_its_own_id(check):
    lines = objects(check(corpus("sru/bib-embedded-anl.xml"), "--format", "jsonl", "--material", "MSA")[1])
    assert len({line["id"] for line in lines}) > len({line["record"] for line in lines})


def test_csv_says_what_jsonl_says_and_holds_no_formula(check, file):
    path = file('001 =1+1;"x"\n606 ## $a Art')
    rows = list(csv.DictReader(io.StringIO(check(path, "--format", "csv")[1][1:]), delimiter=";"))
    lines = objects(check(path, "--format", "jsonl")[1])
    assert [(list(row), row["message"]) for row in rows] == [(list(line), line["message"]) for line in lines]
    assert rows[0]["id"] == '\'=1+1;"x"'


def test_a_site_table_is_applied(check, file, tmp_path, monkeypatch):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "690.txt").write_text(SIXTH, "utf-8")
    monkeypatch.setenv("VEDETTE_TABLES", str(tmp_path / "site"))
    status, output, _errors = check(file("690 ## $a Brest"))
    assert status == 1 and "690/1 – error subfield-missing" in output


def test_several_processes_print_what_one_does(check, tmp_path, monkeypatch):
    path = tmp_path / "large.not"
    path.write_bytes(corpus("iso2709/bib-utf8.not").read_bytes() * 21)
    shared, used = check_job._shared, []
    monkeypatch.setattr(check_job, "_shared", lambda *given: used.append(given) or shared(*given))
    results = []
    for cores in (1, 2):
        monkeypatch.setattr("os.cpu_count", lambda cores=cores: cores)
        results.append(check(path, "--material", "OBJ", "--authorities", corpus("sru/aut-subjects.xml")))
    assert len(used) == 1 and results[0][0] == 1 and results[0] == results[1]


def test_no_command_imports_qt():
    script = (
        "import sys; from vedette.cli import main\n"
        "assert main(['check', sys.argv[1]]) == main(['transfer', '606', '90000001']) == 0\n"
        "assert not [name for name in sys.modules if name.startswith(('PySide', 'vedette.ui'))]"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, SAMPLE], env=child_environment(), capture_output=True
    )
    assert done.returncode == 0, done.stderr


def test_workers_can_be_spawned_as_on_windows_and_macos(check, tmp_path):
    path = tmp_path / "notices é.not"
    path.write_bytes(corpus("iso2709/bib-utf8.not").read_bytes() * 21)
    script = (
        "import multiprocessing, os, sys; from vedette.cli import main\n"
        "multiprocessing.set_start_method('spawn'); os.cpu_count = lambda: 2\n"
        "sys.exit(main(['check', sys.argv[1]]))"
    )
    # The console's own encoding must not matter either.
    environment = child_environment(PYTHONIOENCODING="cp850")
    done = subprocess.run([sys.executable, "-c", script, path], env=environment, capture_output=True)
    assert (done.returncode, done.stdout.decode()) == check(path)[:2], done.stderr


@pytest.mark.parametrize(
    ("least", "expected"), [("error", "error"), ("warning", "error warning"), ("info", "error info warning")]
)
def test_severity_leaves_out_the_findings_below_it(check, file, least, expected):
    status, output, _said = check(file(f"{LINKED} $n 3"), "--format", "jsonl", "--severity", least)
    assert status == 1 and sorted({line["severity"] for line in objects(output)}) == expected.split()


@pytest.mark.parametrize("name", ["aut-subjects.xml", "bib-hugo.xml"])
def test_the_temporary_store_is_closed_even_if_it_cannot_be_filled(check, file, monkeypatch, name):
    opened, connect = [], sqlite3.connect
    authorities = corpus(f"sru/{name}")
    monkeypatch.setattr(
        sqlite3, "connect", lambda *given, **options: opened.append(connect(*given, **options)) or opened[-1]
    )
    check(file(LINKED), "--authorities", authorities)
    assert opened
    for connection in opened:
        with pytest.raises(sqlite3.ProgrammingError, match="closed"):
            connection.execute("SELECT 1")
