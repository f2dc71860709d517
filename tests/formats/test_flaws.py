"""A small flaw never costs a record, and never passes unsaid."""

import re
import textwrap
from contextlib import closing
from itertools import permutations

import pymarc
import pytest

from tests.formats.samples import GUIDE, book, books, content, records_in, written
from tests.support import corpus
from vedette.document import Document
from vedette.errors import VedetteError
from vedette.formats import Format, read_bytes, read_records
from vedette.formats.text import record_text, zone_line
from vedette.record import Record, Subfield, Zone

FIRST, SECOND, THIRD = (written([record], Format.ISO2709) for record in books())
TITLE = "245 1# $a Été numéro 2"


def said(entry):
    return " ".join(problem.message for problem in entry.problems)


def second_of(data):
    """The second of three books, having checked that the others are whole."""
    first, second, third = read_bytes(data)
    assert content([first.record, third.record]) == content(books()[::2])
    assert not first.problems and not third.problems
    assert second.record.guide[5:12] + second.record.guide[17:] == GUIDE[5:12] + GUIDE[17:]
    return second


def wrapped(data, width, end):
    return end.join(data[at : at + width] for at in range(0, len(data), width))


ISO_FLAWS = {
    "stray byte": (SECOND.replace(b"num", b"n\xffm"), "n{lcub}0xFF{rcub}m", "zone 245 has bytes that UTF-8"),
    "cut character": (SECOND.replace(b"o 2", b"o \xc3"), "o {lcub}0xC3", "(0xC3)"),
    "NUL": (SECOND.replace(b"num", b"n\0m"), "n{U+0000}m", "U+0000"),
    "end of zone in a value": (SECOND.replace(b"num", b"n\x1em"), "n{lcub}0x1E", "end mark"),
    "end of record in a value": (SECOND.replace(b"num", b"n\x1dm"), "n{lcub}0x1D", "end mark"),
    "bytes before": (b"\xfe>" + SECOND, TITLE, "0xFE 0x3E"),
    "wrapped by a mail": (wrapped(SECOND, 31, b"\r\n"), TITLE, "line breaks"),
    "a line a zone": (SECOND.replace(b"\x1e", b"\x1e\n"), TITLE, "line breaks"),
    "no last end of zone": (SECOND[:-2] + b"\x1d", TITLE, "last zone"),
    "short Guide": (SECOND[:23] + SECOND[24:], TITLE, "23 characters"),
    "collapsed Guide": (SECOND.replace(b"   45", b" 45"), TITLE, "22 characters"),
    "byte in the Guide": (SECOND[:23] + b"\xa0" + SECOND[24:], TITLE, "0xA0"),
    "no first code": (SECOND.replace(b"1 \x1fa", b"1 Un"), "245 1# $a UnÉté", "outside its subfields"),
}


@pytest.mark.parametrize("flaw", ISO_FLAWS)
def test_iso2709(flaw):
    data, text, warning = ISO_FLAWS[flaw]
    entry = second_of(FIRST + data + THIRD)
    assert text in record_text(entry.record) and warning in said(entry)


@pytest.mark.parametrize("width", [60, 72, 76, 80])
def test_a_real_file_survives_a_mail(width):
    path = corpus("iso2709/bib-utf8.not")
    assert records_in(wrapped(path.read_bytes(), width, b"\r\n")) == list(read_records(path))


def test_a_line_break_that_is_data_stays():
    data = written([book("a\nb")], Format.ISO2709)
    for sent in (data, data.replace(b"\n", b"\r\n")):
        assert content(records_in(sent)) == content([book("a\nb")])


@pytest.mark.parametrize(
    ("old", "new", "text", "warning"),
    [
        ("numéro", "R & D < 3", "R & D < 3", "stray “&”"),
        ("numéro", "&eacute;&nbsp;x", "é\xa0x", "“&eacute;”"),
        ("numéro", "<i>x</i>", "Été x 2", "“i”"),
        ("numéro", "a\x1bb", "a{U+001B}b", "U+001B"),
        ("numéro", "a&#x1f;b", "a{U+001F}b", "U+001F"),
        ("</subfield>", "</subfield>perdu", "$a perdu", "outside its subfields"),
        ("</subfield>", "</subfield><note>x</note>", TITLE, "“note” is unknown"),
        ("</leader>", "</leader><status><a/></status>", TITLE, "“status” is unknown"),
        ("</leader>", "</leader>perdu", TITLE, "“perdu”"),
        ('ind1="1"', 'ind1="1 "', TITLE, "two indicators"),
        ("   45a ", " 45a", TITLE, "21 characters"),
        ("45a ", "45a", TITLE, "23 characters"),
    ],
)
def test_xml(old, new, text, warning):
    data = written(books(), Format.MARCXCHANGE).decode()
    record = re.findall(r"(?s)<record.*?</record>", data)[1]
    entry = second_of(data.replace(record, record.replace(old, new)).encode())
    assert text in record_text(entry.record) and warning in said(entry)


@pytest.mark.parametrize("format", Format)
def test_a_stray_byte_is_kept_and_named_in_every_format(format):
    entry = second_of(written(books(), format).replace("numéro 2".encode(), b"n\xffm\xc3\xa9ro 2"))
    assert entry.record.zones[1].first("a") == "Été n{0xFF}méro 2" and "0xFF" in said(entry)


@pytest.mark.parametrize("format", [Format.ISO2709, Format.MARCXCHANGE, Format.JSON])
def test_a_hash_is_a_blank_indicator(format):
    record = Record(GUIDE, (Zone("001", text="#1"), Zone("245", "1#", (Subfield("a", "N#"),))))
    assert record_text(records_in(written([record], format))[0]).endswith("001 #1\n245 1# $a N#\n")


def test_a_doctype_that_defines_nothing_is_passed_over():
    data = written(books(), Format.MARCXCHANGE).replace(b"?>", b'?><!DOCTYPE collection SYSTEM "marc.dtd">')
    assert content(records_in(data)) == content(books())


@pytest.mark.parametrize("format", [Format.TEXT, Format.MRK])
@pytest.mark.parametrize("end", ["120 p.", "douze pages", "120 pages", "1914-1918"])
def test_a_wrapped_line_is_joined(format, end):
    record = book("Un", 1, Zone("280", "  ", (Subfield("e", f"1 livret de {end}"), Subfield("d", "21 cm"))))
    [entry] = read_bytes(written([record], format).replace(b"livret de ", b"livret de\n"))
    assert entry.record == record and "joined to the line above" in said(entry)


@pytest.mark.parametrize("end", ["120 cm", "120", "120 $d 21 cm"])
def test_a_line_that_may_be_wrapped_is_pointed_out(end):
    [entry] = read_bytes(f"000 {GUIDE}\n280 ## $a 1 vol. de\n{end}\n".encode())
    assert "may be the end of the line above" in said(entry)


@pytest.mark.parametrize("width", [72, 78])
def test_no_real_record_is_changed_in_silence_by_wrapping(width):
    records = list(read_records(corpus("sru/bib-hugo.xml")))
    lines = written(records, Format.TEXT).decode().split("\n")
    cut = [
        textwrap.fill(line, width, break_on_hyphens=False) if len(line) > width else line for line in lines
    ]
    for record, entry in zip(records, read_bytes("\n".join(cut).encode()), strict=True):
        assert entry.record.zones == record.zones or (entry.problems and len(entry.record.zones) > 3)


def test_a_zone_with_no_code_keeps_its_text():
    [entry] = read_bytes(f"000 {GUIDE}\n245 1# Le port $f X\n".encode())
    assert zone_line(entry.record.zones[0]) == "245 1# $a Le port $f X" and entry.problems


def test_text_copied_from_a_web_page():
    records = [record for record in read_records(corpus("sru/bib-hugo.xml")) if not record.first("000")]
    text = re.sub(
        r"(?m)^\d{3} [#\d]{2} ", lambda found: found[0].replace("#", "."), written(records, "text").decode()
    )
    text = re.sub(r"(?m) +$", "", re.sub(" +", " ", text))
    for record, entry in zip(records, read_bytes(text.encode()), strict=True):
        assert entry.record.guide == record.guide and "moved in 008" in said(entry)
        assert [zone.indicators for zone in entry.record.zones] == [zone.indicators for zone in record.zones]


@pytest.mark.parametrize(
    "guide", ["00000n0 m 3100000   00a ", "     n0 m             a ", "00000n0 m 2200000 45a"]
)
def test_what_we_write_is_valid_whatever_the_guide_says(guide):
    data = written([book().with_guide(guide)], Format.ISO2709)
    assert (data[5:12], data[20:23]) == (b"n0 m 22", b"45a")
    assert pymarc.Record(data, force_utf8=True)["245"]["a"] == "L'été à Noël"
    assert next(read_bytes(written([book().with_guide(guide)], Format.JSON))).problems


@pytest.mark.parametrize(
    ("data", "looks"),
    [
        (b"titre;auteur\nUn;Deux\n", "a table in CSV"),
        (b"%PDF-1.7\n", "a PDF"),
        (b"\x89PNG\r\n\x1a\n", "an image"),
        (b"{\\rtf1 245 1# $a Un}", "an office document"),
        (b"<!DOCTYPE html><html><body>245</body></html>", "a web page"),
        (b"TY  - BOOK\nTI  - Un\n", "RIS"),
        (b'{"title": "Un"}', "not MARC-in-JSON"),
        (b"\x01\x02\x03" * 90, "a binary file"),
        ("Chère collègue\n".encode(), "ordinary text: “Chère collègue”"),
    ],
)
def test_a_file_with_no_record_is_described(data, looks):
    with pytest.raises(VedetteError, match=f"No record was found.*{looks}"):
        records_in(data)


@pytest.mark.parametrize(
    ("new", "warning"),
    [
        ('"a": "Un", "remarks": "seen"', "“remarks” is unknown"),
        ('"a": "Un"}, {"b": null', "null"),
        ('"a": "Un\\u0000"', "U+0000"),
    ],
)
def test_json(new, warning):
    entry = second_of(written(books(), Format.JSON).replace('"a": "Été numéro 2"'.encode(), new.encode()))
    assert zone_line(entry.record.zones[1]).startswith("245 1# $a Un") and warning in said(entry)


JOINED = (Format.ISO2709, Format.MARCXCHANGE, Format.JSON, Format.TEXT, Format.MRK)


@pytest.mark.parametrize("again", [False, True])
@pytest.mark.parametrize(("first", "second"), list(permutations(JOINED, 2)))
def test_joined_files_of_two_formats_lose_no_record_in_silence(first, second, again):
    data = written(books(), first) + written(books(), second) + written(books(), first) * again
    entries = list(read_bytes(data))
    assert any(entry.problems for entry in entries)
    if first is Format.MARCXCHANGE:
        assert "another format" in said(entries[3]) and entries[3].record is None
        assert sum(entry.record is not None for entry in entries) == 3 + 3 * again


def test_xml_after_iso2709_is_named_and_a_comment_is_no_record():
    xml = written(books(), Format.MARCXCHANGE)
    assert "another format" in said(list(read_bytes(FIRST + xml))[1])
    commented = xml + b"<!--\n" + written(books(), Format.TEXT) + b"-->\nBest wishes to all the cataloguers"
    assert [entry.problems for entry in read_bytes(commented)] == [()] * 3


def test_json_cut_anywhere_in_a_record_loses_that_one_alone():
    data = written(books(), Format.JSON)
    for size in range(data.rindex(b'"leader"') + 10, data.rindex(b"}")):
        if not data[:size].rstrip().endswith(b"]"):
            assert [entry.record is None for entry in read_bytes(data[:size])] == [False, False, True]


def test_what_is_joined_to_xml_is_saved_until_it_is_deleted(tmp_path, home):
    xml = written(books(), Format.MARCXCHANGE)
    (path := tmp_path / "joined.xml").write_bytes(xml + FIRST + SECOND)
    with closing(Document.open(path)) as document:
        document.save()
        assert FIRST + SECOND in path.read_bytes() and len(list(read_bytes(path.read_bytes()))) == 4
        document.put(3, None)
        document.save()
    assert path.read_bytes().strip() == xml.strip()
