import re
from xml.sax.saxutils import escape

import pytest

from tests.formats.samples import (
    book,
    books,
    content,
    records_in,
    written,
)
from tests.support import corpus
from vedette.errors import VedetteError
from vedette.formats import Diagnostic, Format, read, read_bytes
from vedette.record.dialect import Dialect, dialect_of

V2 = "info:lc/xmlns/marcxchange-v2"
XML = written(books(), Format.MARCXCHANGE).decode()
RECORDS = re.findall(r"(?s)<record.*?</record>", XML)


def response(records):
    items = "".join(f"<record><recordData>{record}</recordData></record>" for record in records)
    start = '<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/">'
    return f"{start}<records>{items}</records></searchRetrieveResponse>"


@pytest.mark.parametrize(
    "text",
    [
        XML.replace(V2, "info:lc/xmlns/marcxchange-v1"),
        XML.replace(V2, "http://www.loc.gov/MARC21/slim"),
        XML.replace(f' xmlns="{V2}"', ""),
        re.sub(r"<(/?)(?=[a-z])", r"<\1m:", XML).replace("xmlns=", "xmlns:m="),
        XML.replace("<record ", '<record xsi:schemaLocation="a b" '),
        XML.replace("<leader>", "<!-- </record> --><leader>").replace(
            "\n<record", "<!-- <record> --><record"
        ),
        XML.replace("Été", "<![CDATA[Été]]>").replace('"', "'"),
        "\n " + XML.replace("\n", "\r\n") + XML.replace("".join(f"{r}\n" for r in RECORDS), ""),
        response(record.replace("<record", f'<record xmlns="{V2}"') for record in RECORDS),
        response(map(escape, RECORDS)),
        response(f"<![CDATA[{record}]]>" for record in RECORDS),
    ],
    ids=range(11),
)
def test_every_dress_of_xml_gives_the_same_records(text):
    assert content(records_in(text.encode())) == content(books())


def test_the_declared_encoding_is_followed():
    text = written([book("Œuvre à 5 €")], Format.MARCXCHANGE).decode().replace("UTF-8", "ISO-8859-15")
    assert content(records_in(text.encode("iso-8859-15"))) == content([book("Œuvre à 5 €")])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("numéro", "<![CDATA["),
        ("numéro", "<!--" * 50_000),
        ("<record ", "<record <!--"),
        ("</record>", ""),
        ("<record ", "record "),
        (' tag="245"', ""),
    ],
    ids=range(6),
)
def test_a_malformed_record_costs_no_other(old, new):
    data = XML.replace(RECORDS[1], RECORDS[1].replace(old, new)).encode()
    assert content(records_in(data)) == content([books()[0], None, books()[2]])


@pytest.mark.parametrize("format", [Format.MARCXCHANGE, Format.JSON, Format.ISO2709])
def test_a_file_cut_anywhere_in_its_last_record_says_so(format):
    data = written(books(), format)
    for end in range(len(written(books(2), format)) + 1, len(data.rstrip())):
        entries = list(read_bytes(data[:end]))
        assert content(entry.record for entry in entries[:2]) == content(books(2))
        assert entries[-1].problems, data[:end]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'<!DOCTYPE c [<!ENTITY a "b">]><collection/>', "DOCTYPE"),
        (b"<a>" * 100, "nested"),
        (b"<html><body/></html>", "“html”"),
        (b"PK\x03\x04" + written(books(), Format.ISO2709), "archive"),
        (b'{"name": 1}', "No record"),
        (b"// export\n" + written(books(), Format.JSON), "before the XML or JSON"),
        (b"titre;auteur\n1;2\n", "No record"),
    ],
)
def test_other_files_are_refused_with_the_cause(data, cause):
    with pytest.raises(VedetteError, match=cause):
        records_in(data)


@pytest.mark.parametrize("format", Format)
def test_an_endless_record_is_refused(format, monkeypatch):
    for module in ("iso2709", "xml_split", "text_split", "lines", "marcjson"):
        monkeypatch.setattr(f"vedette.formats.{module}.RECORD_LIMIT", 100_000)
    with pytest.raises(VedetteError, match="over the limit"):
        records_in(written(books(), format).replace(b"num", b"x" * 900_000, 1))


def test_sru_diagnostics_are_named():
    with pytest.raises(Diagnostic, match=r"query-diagnostic.xml.*SRU diagnostic.*non supportée"):
        list(read(corpus("sru/query-diagnostic.xml")))
    entries = list(read(corpus("unimarc/sru-with-record-diagnostics.xml")))
    assert len(entries) == 50 and entries[20].record is None
    assert "SRU diagnostic" in entries[20].problems[0].message
    assert {dialect_of(entry.record) for entry in entries if entry.record} == {Dialect.UNIMARC}
    assert records_in(response([]).encode()) == []


@pytest.mark.parametrize("format", [Format.MARCXCHANGE, Format.TEXT, Format.JSON])
def test_a_record_without_a_guide_stays_intermarc_ng(format):
    records = records_in(b'<record><datafield tag="245"><subfield code="a">T</subfield></datafield></record>')
    assert [dialect_of(record) for record in records_in(written(records, format))] == [Dialect.NG]
