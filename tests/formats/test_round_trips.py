import io
import json
import pickle
import shutil
import subprocess

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.checks.building import SAMPLE
from tests.formats.samples import (
    INTERMARC_FILES,
    book,
    books,
    content,
    mutations,
    ordinary_records,
    records_in,
    wild_records,
    written,
)
from tests.support import corpus
from vedette.errors import VedetteError
from vedette.formats import Format, read, read_batches, read_bytes, read_records
from vedette.formats.source import Source
from vedette.record import Subfield, Zone


def from_pymarc(record):
    zones = [
        Zone(field.tag, text=field.data)
        if field.control_field
        else Zone(field.tag, "".join(field.indicators), tuple(Subfield(*pair) for pair in field.subfields))
        for field in record.fields
    ]
    return str(record.leader), tuple(zones)


@pytest.mark.parametrize("name", INTERMARC_FILES)
def test_real_files_pass_through_every_format(name):
    entries = list(read(corpus(name)))
    assert entries and not any(entry.problems for entry in entries)
    records = [entry.record for entry in entries]
    for format in Format:
        assert content(records_in(written(records, format))) == content(records)


@pytest.mark.parametrize("format", Format)
@pytest.mark.parametrize("name", ["bib-utf8.not", "aut-utf8.not"])
def test_iso2709_comes_back_byte_identical(name, format):
    data = corpus(f"iso2709/{name}").read_bytes()
    assert written(records_in(written(records_in(data), format)), Format.ISO2709) == data


@pytest.mark.parametrize("format", Format)
def test_embedded_records_go_back_into_their_parent(format):
    entries = list(read(corpus("sru/bib-embedded-anl.xml")))
    assert (len(entries), entries[-1].number) == (47, 20)
    between = records_in(written([entry.record for entry in entries], format))
    back = list(read_bytes(written(between, Format.MARCXCHANGE)))

    def shape(found):
        return [(entry.number, entry.record.embedding, entry.record.attributes) for entry in found]

    assert shape(back) == shape(entries)


@pytest.mark.parametrize("format", Format)
@given(records=st.lists(ordinary_records, max_size=3))
def test_any_ordinary_record_survives(format, records):
    assert content(records_in(written(records, format))) == content(records)


@pytest.mark.parametrize("format", [Format.TEXT, Format.JSON])
@given(records=st.lists(wild_records, max_size=3))
def test_text_and_json_lose_nothing_at_all(format, records):
    assert records_in(written(records, format)) == records


@given(record=ordinary_records.filter(lambda record: record.zones))
def test_our_iso2709_reader_equals_pymarc(record):
    data = written([record], Format.ISO2709)
    [ours] = records_in(data)
    assert (ours.guide, ours.zones) == from_pymarc(pymarc.Record(data, force_utf8=True))


def test_pymarc_reads_what_we_write():
    records = list(read_records(corpus("iso2709/bib-utf8.not")))
    readings = [
        pymarc.MARCReader(written(records, Format.ISO2709), force_utf8=True),
        pymarc.parse_xml_to_array(io.BytesIO(written(records, Format.MARCXCHANGE))),
        pymarc.JSONReader(written(records, Format.JSON).decode()),
    ]
    for reading in readings:
        assert [from_pymarc(record)[1] for record in reading] == [record.zones for record in records]


@pytest.mark.skipif(not shutil.which("yaz-marcdump"), reason="yaz is not installed")
@pytest.mark.parametrize(
    ("format", "ours", "theirs"),
    [
        ("iso2709", "marc", "json"),
        ("iso2709", "marc", "marcxml"),
        ("marcxchange", "marcxchange", "marcxchange"),
    ],
)
def test_yaz_reads_what_we_write_and_we_read_its_output(tmp_path, format, ours, theirs):
    records = list(read_records(corpus("iso2709/bib-utf8.not")))
    (path := tmp_path / "out").write_bytes(written(records, format))
    dump = subprocess.run(["yaz-marcdump", "-i", ours, "-o", theirs, path], capture_output=True, check=True)
    assert [record.zones for record in records_in(dump.stdout)] == [record.zones for record in records]


def test_json_may_be_one_object_or_lines_and_in_any_key_order():
    objects = json.loads(written(books(), Format.JSON))
    lines = "\n".join(json.dumps({"_id": 1} | item, sort_keys=True) for item in objects)
    assert records_in(lines.encode()) == books()
    assert records_in(json.dumps(objects[0], indent=2).encode()) == books(1)


@pytest.mark.parametrize(
    "name", ["iso2709/aut-iso5426.not", "sru/bib-embedded-anl.xml", "text/bib-export.txt"]
)
def test_pickled_batches_decode_to_the_same_entries(name):
    batches = [pickle.loads(pickle.dumps(batch)) for batch in read_batches(corpus(name), size=5000)]
    assert len(batches) > 2
    entries = [
        entry
        for batch in batches
        for number, piece in enumerate(batch.pieces, batch.first)
        for entry in batch.codec.entries(number, piece)
    ]
    assert entries == list(read(corpus(name)))


@pytest.mark.parametrize("format", Format)
def test_where_chunks_end_changes_nothing(format):
    data = written([book("é" * 400, rank) for rank in range(400)], format)
    if format is Format.TEXT:
        data = data.replace(b"\n", b"\r\n")
    whole = list(Source([data]))
    assert len(whole) == 400
    assert list(Source(data[at : at + 37] for at in range(0, len(data), 37))) == whole
    assert all(data.startswith(piece.data, piece.offset) for piece in whole)


@pytest.mark.parametrize("format", Format)
def test_mutated_files_give_records_or_a_clear_error(format):
    outcomes = set()
    for data in mutations(written(books(), format), 1500, seed=format):
        try:
            for entry in read_bytes(data):
                assert (entry.record is None) == any(problem.fatal for problem in entry.problems)
                outcomes.add(entry.record is None)
        except VedetteError as error:
            outcomes.add(type(error))
    assert outcomes >= {True, False, VedetteError}


def test_a_stray_json_key_is_not_taken_for_a_zone():
    data = written(books(2), Format.JSON)
    first, _second = read_bytes(data.replace(b'"}', b'", "remarks": "checked"}', 1))
    assert first.record == books()[0] and "“remarks”" in first.problems[0].message
    assert records_in(data.replace(b'"}', b'", "001": "again"}', 1)) == [None, books()[1]]


@pytest.mark.parametrize("format", list(Format))
def test_our_sample_with_its_five_official_zones_passes_through_every_format(format):
    records = list(read_records(SAMPLE))
    assert {"601", "606", "610", "619", "710"} <= {zone.tag for record in records for zone in record.zones}
    assert content(records_in(written(records, format))) == content(records)
