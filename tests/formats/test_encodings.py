"""No text is garbled in silence, whatever its encoding."""

import shutil
import subprocess
import unicodedata
from collections import Counter
from functools import cache

import pytest

from tests.formats.samples import INTERMARC_FILES, book, books, content, records_in, written
from tests.support import corpus, require
from vedette.formats import Format, read_bytes, read_records
from vedette.formats.decoding import decode
from vedette.formats.double_encoding import repaired, repaired_text
from vedette.record import Record, Subfield, Zone

ACCENT_FIRST = ("iso5426", "iso6937", "marc8")
ENCODINGS = (*ACCENT_FIRST, "cp1252", "iso8859-15", "cp850", "mac-roman")


@cache
def bytes_of(encoding):
    """Each letter and each accent of a character set, with its byte."""
    table = {chr(byte): bytes([byte]) for byte in range(128)}
    for byte in range(128, 256):
        text, unread = decode(bytes([byte]) + b"q", encoding)
        if not unread:
            table.setdefault(unicodedata.normalize("NFD", text).replace("q", ""), bytes([byte]))
    return table


def encoded(text, encoding):
    """Raises KeyError or UnicodeError if the encoding cannot hold the text."""
    if encoding not in ACCENT_FIRST:
        return text.encode(encoding)
    letters = []
    for letter in unicodedata.normalize("NFD", text):
        if unicodedata.combining(letter):
            letters[-1] = letters[-1][:-1] + bytes_of(encoding)[letter] + letters[-1][-1:]
        else:
            letters.append(bytes_of(encoding)[letter])
    return b"".join(letters)


def iso2709(record, encoding):
    fields = [
        encoded(zone.text or zone.indicators + "".join(f"\x1f{c}{v}" for c, v in zone.subfields), encoding)
        + b"\x1e"
        for zone in record.zones
    ]
    directory, start = b"", 0
    for zone, field in zip(record.zones, fields, strict=True):
        directory += b"%s%04d%05d" % (zone.tag.encode(), len(field), start)
        start += len(field)
    base, guide = 25 + len(directory), record.guide.encode()
    head = b"%05d%s%05d%s" % (base + start + 1, guide[5:12], base, guide[17:])
    return head + directory + b"\x1e" + b"".join(fields) + b"\x1d"


def composed(record):
    def zone(old):
        return old.with_subfields(Subfield(c, unicodedata.normalize("NFC", v)) for c, v in old.subfields)

    return Record(record.guide, tuple(map(zone, record.zones)))


def title(entry):
    return entry.record.first("245").first("a")


def said(entry):
    return " ".join(problem.message for problem in entry.problems)


@cache
def real_records():
    return [composed(record) for name in INTERMARC_FILES for record in read_records(corpus(name))]


def outcomes(encoding, format):
    counts = Counter()
    for record in real_records():
        try:
            if format is Format.ISO2709:
                data = iso2709(record, encoding)
            else:
                data = encoded(written([record], format).decode(), encoding)
        except (KeyError, UnicodeError):
            continue
        [entry] = read_bytes(data)
        right = entry.record.zones == record.zones
        assert right or entry.problems, (encoding, set(entry.record.zones) - set(record.zones))
        counts["warned" if entry.problems else "silent"] += 1
        counts["right"] += right
    return counts


@pytest.mark.parametrize(
    ("encoding", "format"),
    [
        *((encoding, Format.ISO2709) for encoding in ("utf-8", *ENCODINGS)),
        *((encoding, Format.TEXT) for encoding in ("cp1252", "iso5426", "utf-16")),
        ("cp1252", Format.MARCXCHANGE),
    ],
)
def test_no_real_record_alone_in_a_file_is_garbled_silently(encoding, format):
    counts = outcomes(encoding, format)
    total = counts["warned"] + counts["silent"]
    assert total > 500 and counts["right"] > 0.9 * total
    # A warning on every record would say nothing.
    assert counts["warned"] < (0.02 if encoding in ("utf-8", "cp1252", "iso5426") else 0.3) * total


@pytest.mark.parametrize(
    ("raw", "text"),
    [
        (b"\xc9crits", "Écrits"),
        (b"\xc9tat", "État"),
        (b"\xc2Ecrits", "Écrits"),
        (b"\xceles", "Îles"),
        (b"Le gar\xcbcon", "Le garçon"),
        (b"Le gar\xd0con", "Le garçon"),
        (b"La communaut\xe2e \xe1a Paris", "La communauté à Paris"),
        (b"N 48\xca 6'", "N 48 \u030a6'"),
        (b"\x1b(NmOSKWA\x1b(B", "Москва"),
        (b"H\x1bb2\x1bsO", "H₂O"),
    ],
)
def test_a_short_title_is_enough(raw, text):
    data = written([book("X" * len(raw))], Format.ISO2709).replace(b"X" * len(raw), raw)
    assert title(next(read_bytes(data))) == text


def test_a_close_choice_shows_both_readings():
    [entry] = read_bytes(iso2709(book("Éole"), "cp1252"))
    assert all(words in said(entry) for words in ("uncertain", "“Éole”", "“öle”"))


def test_an_encoding_that_we_do_not_guess_is_not_passed_in_silence():
    data = iso2709(book("Война и мир"), "cp1251")
    assert next(read_bytes(data)).problems
    assert title(next(read_bytes(data, "windows-1251"))) == "Война и мир"


@pytest.mark.parametrize("format", [Format.ISO2709, Format.TEXT, Format.MRK, Format.JSONL])
@pytest.mark.parametrize("first", ["utf-8", "cp1252", "iso5426"])
def test_joined_files_are_judged_record_by_record(format, first):
    def part(record, encoding):
        if format is Format.ISO2709:
            return iso2709(record, encoding)
        return encoded(written([record], format).decode(), encoding) + b"\n"

    others = [name for name in ("utf-8", "cp1252", "iso5426", "marc8") if name != first]
    records = [book("L'été à Noël, près des forêts", rank) for rank in range(11)]
    entries = list(read_bytes(b"".join(map(part, records, [first] * 8 + others))))
    assert content(entry.record for entry in entries) == content(records)
    assert ["the file starts in" in said(entry) for entry in entries] == [False] * 8 + [True] * 3


@pytest.mark.parametrize(("name", "encoding"), [("ISO 6937", "iso6937"), ("MARC-8", "marc8")])
def test_library_character_sets_can_be_named(name, encoding):
    assert title(next(read_bytes(iso2709(book("Ça, c'est l'œuvre"), encoding), name))) == "Ça, c'est l'œuvre"


def test_our_iso6937_agrees_with_iconv():
    require(shutil.which("iconv"), "iconv")
    text = "àéîõüçšőąż ŒœØßŁ «½» °£§©ĦŊ"
    done = subprocess.run(["iconv", "-f", "utf-8", "-t", "iso6937"], input=text.encode(), capture_output=True)
    if done.returncode:
        pytest.skip("this iconv lacks ISO 6937")
    assert decode(done.stdout, "iso6937") == (text, b"")


def test_marc21_is_marked_as_unicode_once_written():
    record = Record("00000nam  2200000 a 4500", (Zone("008", text="x" * 40), book("Été").zones[1]))
    [read] = records_in(iso2709(record, "marc8"))
    assert read.zones == record.zones and written([read], Format.ISO2709)[9:10] == b"a"


def twice(text, through="cp1252"):
    return "".join(bytes([byte]).decode(through, "ignore") or chr(byte) for byte in text.encode())


@pytest.mark.parametrize("format", Format)
def test_text_encoded_twice_is_noticed_and_left_as_it_is(format):
    _first, entry = read_bytes(written([books()[0], book(twice("Le général"))], format))
    assert title(entry) == "Le gÃ©nÃ©ral" and not _first.problems
    assert [problem.repairable for problem in entry.problems] == [True] and "“général”" in said(entry)


@pytest.mark.parametrize("through", ["cp1252", "latin-1"])
@pytest.mark.parametrize("text", ["à", "L’œuvre à 5 €", "École", "Москва", "北京", "Šāʿir ḥ"])
def test_text_encoded_twice_or_three_times_is_repaired(text, through):
    assert repaired_text(twice(text, through)) == repaired_text(twice(twice(text, through), through)) == text


def test_sound_text_is_never_repaired():
    for text in ("«\xa0ÉTÉ\xa0»", "CAFÉ\xa0: THÉ\xa0!", "l’été\xa0»", "SÃO PAULO", "Âge"):
        assert repaired_text(text) == text
    assert all(repaired(record) == record for record in real_records())


@pytest.mark.parametrize("through", ["cp1252", "latin-1"])
@pytest.mark.parametrize("text", ["Voilà", "в шести томах", "بيت الحكم", "水 悠", "Tel-ʼAbiyb"])
def test_a_text_file_encoded_twice_keeps_the_last_byte_of_a_value(text, through):
    record = book(text, 1, Zone("260", "  ", (Subfield("a", text), Subfield("c", "Été"))))
    [entry] = read_bytes(twice(written([record], Format.TEXT).decode(), through).encode())
    assert repaired(entry.record).zones == record.zones


def test_ansi_is_windows_1252():
    assert title(next(read_bytes(iso2709(book("Cœur"), "cp1252"), "ANSI"))) == "Cœur"
