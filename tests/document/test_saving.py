import re
from xml.etree import ElementTree

import pytest

from tests.formats.samples import (
    INTERMARC_FILES,
    book,
    books,
    content,
    mutations,
    records_in,
    with_second_damaged,
    written,
)
from tests.support import corpus
from vedette.document import Document
from vedette.document.overlay import AS_OPENED
from vedette.errors import VedetteError
from vedette.formats import Format, Unwritable, read
from vedette.record import Subfield, Zone

NOTE = Zone("300", "  ", (Subfield("a", "Ajouté"),))


@pytest.fixture
def opened(tmp_path):
    def open_(data):
        (path := tmp_path / "records").write_bytes(data)
        return Document.open(path)

    return open_


def saved(document, **options):
    document.save(**options)
    return document.path.read_bytes()


def current(document):
    return [record for _key, record in document.items()]


@pytest.mark.parametrize("name", INTERMARC_FILES)
def test_real_files_are_edited_and_saved_in_every_format(opened, name):
    document = opened(corpus(name).read_bytes())
    document.put(0, document.record(0).adding(NOTE))
    document.put(document.key_at(len(document) - 1), None)
    document.put(document.new_key(), book())
    for format in Format:
        data = saved(document, format=format)
        assert content(records_in(data)) == content(current(document))
        assert data.decode()
        if format is Format.MARCXCHANGE:
            assert ElementTree.fromstring(data).tag == "{info:lc/xmlns/marcxchange-v2}collection"


def test_only_the_edited_record_changes_and_undo_works_after_saving(opened):
    data = b"\xef\xbb\xbf" + corpus("iso2709/bib-utf8.not").read_bytes().replace(b"\x1d", b"\x1d\r\n")
    document = opened(data)
    edited, deleted = document.key_at(5), document.key_at(9)
    document.put(edited, document.record(edited).adding(NOTE))
    pairs = zip(data.split(b"\x1d"), saved(document).split(b"\x1d"), strict=True)
    assert [rank for rank, (old, new) in enumerate(pairs) if old != new] == [5]
    document.put(deleted, None)
    document.save()
    for key in (edited, deleted):
        document.put(key, document.original(key))
    assert saved(document) == data


def test_an_empty_row_does_not_touch_a_record(opened):
    data = corpus("text/bib-export.txt").read_bytes()
    document = opened(data)
    document.put(0, document.record(0).adding(Zone("606", "  ", (Subfield("a", ""),), draft=True)))
    assert saved(document) == data


@pytest.mark.parametrize("format", Format)
@pytest.mark.parametrize("deleted", [[0], [1], [2], [0, 1, 2]])
@pytest.mark.parametrize("added", [[], [book("Neuf", 9)]])
def test_deleting_and_adding_leave_a_well_formed_file(opened, format, deleted, added):
    document = opened(written(books(), format))
    for key in deleted:
        document.put(key, None)
    for record in added:
        document.put(document.new_key(), record)
    expected = [record for rank, record in enumerate(books()) if rank not in deleted] + added
    data = saved(document).replace(b'<record xmlns="info:lc/xmlns/marcxchange-v2"', b"<record")
    assert data == written(expected, format)


@pytest.mark.parametrize(
    "format", [Format.ISO2709, Format.MARCXCHANGE, Format.TEXT, Format.JSON, Format.JSONL]
)
def test_a_damaged_record_keeps_its_bytes(opened, format):
    data = with_second_damaged(format)
    document = opened(data)
    assert document.record(1) is None and document.problems(1)[0].fatal
    with pytest.raises(Unwritable, match="Record 2 is damaged"):
        document.save(format=Format.JSON if format is Format.TEXT else Format.TEXT)
    document.put(1, None)
    assert len(records_in(saved(document))) == 2
    document.store({1: AS_OPENED})
    assert saved(document) == data


@pytest.mark.parametrize("format", Format)
def test_saving_a_mutated_file_loses_no_record_and_no_addition(opened, format):
    for data in mutations(written(books(), format), 120, seed=1):
        try:
            document = opened(data)
        except VedetteError:
            continue
        document.put(document.new_key(), book("Neuf", 9))
        expected = content(filter(None, current(document)))
        assert content(filter(None, records_in(saved(document)))) == expected, data
        document.close()


def test_a_refusal_leaves_the_old_file_and_the_edit(opened, tmp_path):
    data = written(books(), Format.ISO2709)
    document = opened(data)
    document.put(0, None)
    document.put(2, book("é" * 5000))
    with pytest.raises(Unwritable, match=r"Record 3 .*zone 245.*XML") as refusal:
        document.save()
    assert (document.path.read_bytes(), list(tmp_path.iterdir())) == (data, [document.path])
    back = records_in(saved(document, path=tmp_path / "b.xml", format=refusal.value.offer))
    assert content(back) == content(current(document))


def test_embedded_records_are_rows_and_go_back_in_place(opened):
    document = opened(corpus("sru/bib-embedded-anl.xml").read_bytes())
    assert [document.number(document.key_at(row)) for row in range(9)] == [1] * 8 + [2]
    document.put(2, document.record(2).adding(NOTE))
    document.put(1, None)
    document.save()
    family = [entry.record for entry in read(document.path) if entry.number == 1]
    assert len(family) == 7 and NOTE in family[1].zones
    document.put(0, None)
    document.save()
    assert [entry.number for entry in read(document.path)][:7] == [1, 2, 3, 4, 5, 6, 7]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("iso2709/bib-iso5426.not", "ISO 5426"),
        ("unimarc/sru-with-record-diagnostics.xml", "SRU response.*3 entries"),
    ],
)
def test_a_change_of_form_is_announced_once(opened, name, words):
    document = opened(corpus(name).read_bytes())
    assert re.search(words, document.conversion_notice())
    document.save()
    assert document.conversion_notice() is None
    assert Document.open(document.path).conversion_notice() is None


def test_iso5426_is_noticed_after_a_long_start_in_ascii(opened):
    start = written([book("x" * 1000)], Format.ISO2709) * 1100
    document = opened(start + corpus("iso2709/bib-iso5426.not").read_bytes())
    document.index()
    assert "ISO 5426" in document.conversion_notice()
    assert "é" in saved(document).decode()


def test_utf16_xml_is_saved_as_utf8_and_says_so(opened):
    data = written(books(), Format.MARCXCHANGE)
    document = opened(data.decode().replace("UTF-8", "UTF-16").encode("utf-16"))
    assert "UTF-16" in document.conversion_notice()
    assert saved(document) == data


def test_a_text_file_keeps_its_title_and_line_ends(opened):
    def as_typed(records):
        return b"Mes notices\r\n\r\n" + written(records, Format.TEXT).replace(b"\n", b"\r\n")

    document = opened(as_typed(books()))
    document.put(0, None)
    document.put(document.new_key(), book())
    assert saved(document) == as_typed([*books()[1:], book()])


def test_a_download_cut_short_does_not_swallow_a_new_record(opened):
    document = opened(corpus("sru/aut-hugo.xml").read_bytes()[:5000])
    document.put(document.new_key(), book())
    assert content(records_in(saved(document))) == content([None, book()])
