import re
import shutil
import subprocess
import unicodedata

import pytest

from tests.formats.samples import (
    GUIDE,
    book,
    books,
    content,
    records_in,
    written,
)
from tests.support import corpus
from vedette.errors import VedetteError
from vedette.formats import Format, Unwritable, read_bytes
from vedette.formats.charsets import iso5426
from vedette.record import Record, Subfield, Zone

needs_yaz = pytest.mark.skipif(not shutil.which("yaz-iconv"), reason="yaz is not installed")
FIRST, SECOND, THIRD = (written([record], Format.ISO2709) for record in books())


def by_yaz(data):
    # yaz-iconv misplaces an accent that ends one of its buffers. It drops NULs, so they keep each pair whole.
    aligned = bytearray()
    for part in re.split(rb"([\xc0-\xdf]+)", data):
        aligned += bytes(-len(aligned) % 8 if b"\xc0" <= part[:1] <= b"\xdf" else 0) + part
    data = bytes(aligned)
    done = subprocess.run(["yaz-iconv", "-f", "iso5426", "-t", "utf-8"], input=data, capture_output=True)
    return unicodedata.normalize("NFC", done.stdout.decode())


def with_title(raw):
    return written([book("X" * len(raw))], Format.ISO2709).replace(b"X" * len(raw), raw)


def title(entry):
    return entry.record.first("245").first("a")


@pytest.mark.parametrize("between", [b"\n", b"\r\n", b" \n\n", b"\0\0", b"\x1d", b"\xef\xbb\xbf"])
def test_padding_and_byte_order_marks_cost_no_record(between):
    entries = list(read_bytes(b"\xef\xbb\xbf" + between.join([FIRST, SECOND, THIRD, b""])))
    assert content(entry.record for entry in entries) == content(books())
    assert entries[1].offset == 3 + len(FIRST) + len(between)
    assert not any(entry.problems for entry in entries)


@pytest.mark.parametrize(
    "second",
    [
        *(size + SECOND[5:] for size in (b"00007", b"99999", b"     ")),
        SECOND[:-1],
        SECOND.replace(b"num", b"n"),
    ],
)
def test_wrong_lengths_are_reported_and_every_record_is_read(second):
    entries = list(read_bytes(FIRST + second + THIRD))
    assert [entry.record.identifier for entry in entries] == [record.identifier for record in books()]
    assert [bool(entry.problems) for entry in entries] == [False, True, False]


@pytest.mark.parametrize(
    "second",
    [SECOND[:70], SECOND[:10], SECOND[:30] + SECOND[31:], b"junk\x1d"],
)
def test_a_damaged_record_is_reported_by_number_and_offset(second):
    entries = list(read_bytes(FIRST + second + THIRD))
    assert content(entry.record for entry in entries) == content([books()[0], None, books()[2]])
    assert f"Record 2, at byte {len(FIRST)}, cannot be read" in entries[1].problems[0].message


def test_zones_stored_out_of_order_follow_the_directory():
    [record] = records_in(FIRST[:24] + FIRST[36:48] + FIRST[24:36] + FIRST[48:])
    assert record.zones == books()[0].zones[::-1]


@pytest.mark.parametrize(
    ("zones", "reason"),
    [
        ([Zone("300", "  ", (Subfield("a", "é" * 5000),))], "10005 bytes"),
        ([Zone("300", "  ", (Subfield("a", "x" * 9995),))], "10000 bytes"),
        ([Zone("300", "  ", (Subfield("a", "x" * 9000),))] * 12, "99,999"),
        ([Zone("300", "  ", (Subfield("00", "x"),))], "“00”"),
        ([Zone("300", "  ", (Subfield("é", "x"),))], "“é”"),
        ([Zone("300", "é ")], "indicators"),
        ([Zone("300", text="x")], "control zones"),
    ],
)
def test_what_iso2709_cannot_hold_is_refused_and_xml_holds_it(zones, reason):
    records = [book(), book("Long", 2, *zones)]
    with pytest.raises(Unwritable, match=rf"Record 2 \(FRBNF30000002.\), zone 300: .*{reason}.*XML"):
        written(records, Format.ISO2709)
    assert content(records_in(written(records, Format.MARCXCHANGE))) == content(records)


def test_the_largest_zone_and_record_are_accepted():
    zones = [Zone("300", "  ", (Subfield("a", "x" * size),)) for size in [9994] * 9 + [9857]]
    data = written([Record(GUIDE, tuple(zones))], Format.ISO2709)
    assert len(data) == 99_999
    assert records_in(data)[0].zones == tuple(zones)


@pytest.mark.parametrize("format", [Format.ISO2709, Format.MARCXCHANGE])
def test_a_delimiter_in_a_value_makes_no_subfield(format):
    with pytest.raises(Unwritable, match=r"zone 245.*U\+001F") as refusal:
        written([book("a\x1fb")], format)
    assert refusal.value.offer is Format.TEXT


def test_empty_rows_of_the_form_are_not_written():
    draft = Zone("606", "  ", (Subfield("a", ""),), draft=True)
    assert written([book("T", 1, draft)], Format.ISO2709) == written([book("T")], Format.ISO2709)


@needs_yaz
@pytest.mark.parametrize("name", ["aut-iso5426.not", "bib-iso5426.not"])
def test_iso5426_files_read_as_yaz_reads_them(name):
    data = corpus(f"iso2709/{name}").read_bytes()
    expected = [record.split("\x1e")[1:-1] for record in by_yaz(data).split("\x1d")[:-1]]

    def stored(zone):
        return zone.text or zone.indicators + "".join(f"\x1f{code}{value}" for code, value in zone.subfields)

    assert [list(map(stored, record.zones)) for record in records_in(data)] == expected


@needs_yaz
def test_each_byte_is_read_as_yaz_reads_it_or_is_reported():
    probes = [bytes([byte]) + b"a" for byte in range(256) if byte not in b"\t\n\r\x1b\x1e"]
    for probe, expected in zip(probes, by_yaz(b"\x1e".join(probes)).split("\x1e"), strict=True):
        text, unread = iso5426(probe)
        if expected == "a":
            assert (unread, text != "a") == (probe[:1], True)
        else:
            assert (text, unread) == (expected, b"")


def test_an_unreadable_byte_stays_in_the_text():
    [entry] = read_bytes(with_title(b"\xc2et\xc2e \xb3 fin\xc2"))
    assert title(entry) == "été {0xB3} fin{0xC2}"
    assert "zone 245" in entry.problems[-1].message and "0xB3 0xC2" in entry.problems[-1].message


def test_encodings_may_mix_in_one_file():
    entries = list(read_bytes(FIRST + SECOND + with_title(b"\xc2et\xc2e")))
    assert title(entries[2]) == "été" and "ISO 5426" in entries[2].problems[0].message


def test_latin1_is_not_taken_for_iso5426_and_the_user_has_the_last_word():
    data = with_title("Le café crème".encode("latin-1"))
    assert title(next(read_bytes(data))) == "Le café crème"
    assert title(next(read_bytes(data, "ISO-5426"))) == "Le cafØ crŁme"
    assert title(next(read_bytes(data, "utf8"))) == "Le caf{0xE9} cr{0xE8}me"
    with pytest.raises(VedetteError, match="“rot13” is unknown"):
        records_in(data, "rot13")
