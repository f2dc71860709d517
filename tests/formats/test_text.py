import re

import pytest

from tests.formats.samples import (
    INTERMARC_FILES,
    book,
    books,
    content,
    records_in,
    written,
)
from tests.support import corpus
from vedette.errors import VedetteError
from vedette.formats import Format, read_bytes, read_records
from vedette.formats.text import parse_records, parse_zone, record_text, zone_line
from vedette.record import BLANK_GUIDE, Subfield, Zone

TEXT = written(books(), Format.TEXT).decode()
HABITS = {
    "windows": lambda text: text.replace("\n", "\r\n"),
    "old mac": lambda text: text.replace("\n", "\r"),
    "title": lambda text: "150 notices, export de l'été\n\n" + text,
    "title, no gap": lambda text: "[Brouillon]\n" + text,
    "double spaced": lambda text: text.replace("\n", "\n\n"),
    "no empty lines": lambda text: text.replace("\n\n", "\n"),
    "spaces on empty lines": lambda text: text.replace("\n\n", "\n \xa0\t\n\n"),
    "no-break spaces": lambda text: re.sub(r"(?m)^(\d{3}) ", "\\1\xa0", text).replace(" $", "\xa0$"),
    "indented": lambda text: re.sub(r"(?m)^", "  ", text),
    "no last line end": lambda text: text.rstrip("\n"),
    "spaces at line ends": lambda text: text.replace("\n", "  \n"),
    "trimmed Guide": lambda text: re.sub(r"(?m)^(000.*?) +$", r"\1", text),
}


@pytest.mark.parametrize(
    ("line", "zone"),
    [
        ("606 ## $3 11942239 $a Art", Zone("606", "  ", (("3", "11942239"), ("a", "Art")))),
        ("245 1# $a US{dollar}a5", Zone("245", "1 ", (("a", "US$a5"),))),
        ("245 #0 $a {space}a{newline}b{U+001F} $b", Zone("245", " 0", (("a", " a\nb\x1f"), ("b", "")))),
        ("245 ## ${00} x", Zone("245", "  ", (("00", "x"),))),
        ("008 150827s  001 ", Zone("008", text="150827s  001 ")),
        ("{000}      n0 d922", Zone("000", text="     n0 d922")),
    ],
)
def test_zone_lines(line, zone):
    assert parse_zone(line) == zone
    assert zone_line(zone) == line


@pytest.mark.parametrize(
    ("line", "indicators", "subfields"),
    [
        ("245 1  $aTitre $fUS$a5 ", "1 ", [("a", "Titre"), ("f", "US$a5")]),
        ("100  0 $w 0  b..... $aNom  $m1 ", " 0", [("w", " 0  b....."), ("a", "Nom "), ("m", "1")]),
        ("100    $w 0  b..... $aNom", "  ", [("w", " 0  b....."), ("a", "Nom")]),
        ("100 ## $w  0  b..... $a  Nom ", "  ", [("w", " 0  b....."), ("a", "Nom")]),
        ("245 10$aTitre$fNom", "10", [("a", "Titre"), ("f", "Nom")]),
        ("020 $d 10 $ ou US$5 {sic}", "  ", [("d", "10 $ ou US$5 {sic}")]),
        ("245\t1#\t$a\xa0Quoi\xa0?\xa0$f Nom", "1 ", [("a", "Quoi\xa0?"), ("f", "Nom")]),
    ],
)
def test_lines_as_exported_or_typed(line, indicators, subfields):
    assert parse_zone(line) == Zone(line[:3], indicators, tuple(Subfield(*pair) for pair in subfields))


@pytest.mark.parametrize(
    "line", ["", "Titre", "24 ## $a x", "245 Le port", "245 ## $ x", "245 ## $a x\n260 ## $a y"]
)
def test_other_lines_are_refused(line):
    with pytest.raises(VedetteError, match="is not a zone"):
        parse_zone(line)


@pytest.mark.parametrize("habit", HABITS)
def test_spacing_and_line_ends_change_nothing(habit):
    assert parse_records(HABITS[habit](TEXT)) == books()
    export = corpus("text/bib-export.txt").read_text(encoding="utf-8")
    assert records_in(HABITS[habit](export).encode()) == parse_records(export)


@pytest.mark.parametrize("format", [Format.TEXT, Format.MARCXCHANGE, Format.JSON])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_change_nothing(format, encoding):
    records = [book("L’œuvre à 5 €"), *books()]
    text = written(records, format).decode()
    assert content(records_in(text.encode(encoding))) == content(records)


def test_the_first_accent_may_come_late():
    text = written([book("x" * 300_000), book("Le café")], Format.TEXT).decode()
    assert records_in(text.encode("cp1252"))[1] == book("Le café")


@pytest.mark.parametrize("encoding", ["cp850", "mac-roman"])
def test_other_code_pages_are_recognised_or_named(encoding):
    assert records_in(TEXT.encode(encoding)) == records_in(TEXT.encode(encoding), encoding) == books()


def test_pasted_zones_get_a_blank_guide():
    first, second = parse_records("245 1# $a Un\n606 ## $a Art\n\n245 1# $a Deux")
    assert (first.guide, len(first.zones), len(second.zones)) == (BLANK_GUIDE, 2, 1)
    assert parse_records(" \n") == []


def test_a_bad_line_is_named_and_costs_no_record():
    text = TEXT.replace("245 1# $a Été numéro 2", "245 Été")
    with pytest.raises(VedetteError, match="line 7 is not a zone: “245 Été”"):
        parse_records(text)
    _first, second, _third = read_bytes(text.encode())
    assert "Été" in record_text(second.record) and "line 7 is not a zone" in second.problems[0].message
    with pytest.raises(VedetteError, match="line 1"):
        parse_records("Bonjour")


def test_a_long_note_is_not_cut():
    record = book("é" * 40_000)
    assert parse_records(record_text(record)) == [record]


def test_trimmed_line_ends_leave_the_guide_and_008_whole():
    export = corpus("text/bib-export.txt").read_text(encoding="utf-8")

    def fixed(text):
        return [(record.guide, record.control("008")) for record in parse_records(text)]

    assert fixed(re.sub(r"(?m) +$", "", export)) == fixed(export)


@pytest.mark.parametrize("name", INTERMARC_FILES)
def test_trimmed_line_ends_never_change_a_record_silently(name):
    path = corpus(name)
    data = path.read_bytes() if path.suffix == ".txt" else written(read_records(path), Format.TEXT)
    trimmed = read_bytes(re.sub(rb"(?m) +$", b"", data))
    for whole, entry in zip(read_bytes(data), trimmed, strict=True):
        assert not whole.problems
        assert entry.record == whole.record or "trimmed" in entry.problems[0].message


def test_the_warning_about_trimming_names_only_the_doubtful_zones():
    text = "000 00000n0 m 2200000   45a\n001 X\n008 150827s\n009 a  d\n245 1# $a Un"
    assert next(read_bytes(text.encode())).problems[0].message.endswith("at the end of 009.")
    assert not next(read_bytes(text.replace("009 a  d\n", "").encode())).problems
