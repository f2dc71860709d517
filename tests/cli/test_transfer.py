import pytest

from tests.checks.building import WRITTEN
from tests.support import corpus
from vedette.cli import main
from vedette.formats.text import record_text


@pytest.fixture
def transfer(tmp_path, capsys):
    path = tmp_path / "authorities.txt"
    path.write_text("\n\n".join(record_text(authority.record) for authority in WRITTEN), "utf-8")
    return lambda words: (
        main(["transfer", *words.split(), "--authorities", str(path)]),
        *capsys.readouterr(),
    )


def test_real_authorities_from_two_files(capsys):
    files = [f"--authorities={corpus(name)}" for name in ("sru/aut-subjects.xml", "iso2709/aut-iso5426.not")]
    assert main(["transfer", "606", "11942239", "11931077", *files]) == 0
    assert (
        capsys.readouterr().out == "606 ## $3 11942239 $a Art populaire $3 11931077 $y Bretagne $g France\n"
    )


def test_the_practice_set_needs_no_option(capsys):
    assert main(["transfer", "606", "90000001", "90000002"]) == 0
    assert capsys.readouterr() == ("606 ## $3 90000001 $a Ports $3 90000002 $x Histoire\n", "")


def test_the_script_option(transfer):
    assert transfer("710 10000005 --script original")[1].endswith("$a Музей моря\n")
    status, output, errors = transfer("710 10000008 --script original")
    assert status == 0 and "Capitainerie" in output and "first one is used" in errors


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        ("606 10000003", 1, "is a 167"),
        ("606 10000007", 1, "must not be linked"),
        ("606 19999999", 1, "not among"),
        ("606 10000001 10000004 10000004", 1, "not repeatable"),
        ("710 10000005 10000001", 1, "no subdivision"),
        ("619 10000001", 1, "no link"),
        ("606 Ports", 2, "not a record number"),
        ("899 10000001", 2, "no table"),
    ],
)
def test_a_refusal_prints_no_zone_and_says_why(transfer, words, status, cause):
    given, output, errors = transfer(words)
    assert (given, output) == (status, "") and cause in errors


def test_seen_headings_are_transferred_and_said_to_be_unverified(tmp_path, capsys):
    zone = "606 ## $3 12345678 $a Phares $3 12345679 $y Brest"
    (path := tmp_path / "a.txt").write_text(f"000 00000n0 m 2200000   45a \n{zone}\n", "utf-8")
    assert main(["authorities", "import", "--headings", str(path)]) == 0
    capsys.readouterr()
    assert main(["transfer", "606", "12345678", "12345679"]) == 0
    output, errors = capsys.readouterr()
    assert output == f"{zone}\n" and len(errors.splitlines()) == 1 and "seen in records" in errors
