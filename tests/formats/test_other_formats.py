"""MarcEdit, yaz, Aleph, InterXMarc, archives, and the variants of JSON and XML that we write."""

import gzip
import io
import json
import shutil
import subprocess
import zipfile

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.formats.samples import (
    GUIDE,
    INTERMARC_FILES,
    SRU_FILES,
    book,
    books,
    content,
    mutations,
    ordinary_records,
    records_in,
    written,
)
from tests.support import corpus, require
from vedette.document import Document
from vedette.errors import VedetteError
from vedette.formats import Format, archives, marcxchange, plain_xml, read_batches, read_bytes, read_records
from vedette.formats.text import record_text
from vedette.record import Subfield, Zone

ALEPH = """000000001 FMT   L BK
000000001 LDR   L 00000n0^m^2200000^^^45a^
000000001 008   L 970701s^1856
000000001 2451  L $$aUn prix en US$$$fHélène
000000002 LDR   L 00000n0^m^2200000^^^45a^
000000002 245 0 L $$aDeux
""".encode()
YAZ = f"(a remark)\n{GUIDE}\n001 X\n100  0 $w  0  b..... $a {{Nom}}\n\n{GUIDE}\n245 1  $a Deux\n".encode()
INTERXMARC = f"""<?xml version="1.0" encoding="UTF-8" ?>
<record Numero="30000001" format="InterXMarc_Complet" type="Bibliographic">
<leader>{GUIDE}<Pos Code="05" Sens="nouvelle">n</Pos>
\t<Pos Code="22">a</Pos>
</leader>
<controlfield tag="009">a   <Pos Code="00">a</Pos>
</controlfield>
<datafield tag="621" ind1=" " ind2=" ">
\t<subfield code="u" Sens="date">19220824<Pos Code="0003">1922</Pos>
</subfield>
</datafield>
<Alter Ori="90000001"><datafield tag="466">
<subfield code="a">Havres</subfield></datafield></Alter>
<Attr Nom="IDPerenne">ark:/12148/cb30000001x</Attr>
<PEX NR="1" NO="1"><Attr Nom="Usage">M</Attr></PEX>
</record>
""".encode()


def lines_in(data):
    return [record_text(record).splitlines()[1:] for record in records_in(data)]


def zipped(**files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return stream.getvalue()


def test_mrk_is_written_as_marcedit_writes_it():
    record = book("US$5 {a\\b}", 1, Zone("008", text="97 s "))
    assert written([record], Format.MRK).decode().splitlines() == [
        "=LDR  00000n0\\m\\2200000\\\\\\45a\\",
        "=001  FRBNF300000010",
        "=245  1\\$aUS{dollar}5 {lcub}a{bsol}b{rcub}",
        "=008  97\\s\\",
        "",
    ]


def test_mrk_mnemonics_and_pymarc_s_printout_are_read():
    [entry] = read_bytes(
        f"=LDR  {GUIDE}\r\n=245  1\\$a{{Eacute}}t{{acute}}e {{copy}} {{oelig}} {{zzz}}\r\n".encode()
    )
    assert entry.record.zones[0].first("a") == "Été © œ {zzz}" and "{zzz}" in entry.problems[0].message
    printed = "\n".join(map(str, pymarc.MARCReader(written(books(), Format.ISO2709), force_utf8=True)))
    assert content(records_in(printed.encode())) == content(books())


@pytest.mark.parametrize("name", INTERMARC_FILES)
def test_the_corpus_reads_the_same_from_yaz_s_lines(name, tmp_path):
    require(shutil.which("yaz-marcdump"), "yaz")
    (path := tmp_path / "in").write_bytes(written(read_records(corpus(name)), Format.ISO2709))
    dump = subprocess.run(["yaz-marcdump", "-p", path], capture_output=True, check=True).stdout
    for record, entry in zip(read_records(path), read_bytes(dump), strict=True):
        assert entry.record.zones == record.zones
        # yaz writes 0 over a position 22 that is not a digit, so the material is lost, and we say so.
        last = record.guide[22] if record.guide[22].isdigit() else "0"
        assert entry.record.guide == f"{record.guide[:22]}{last}{record.guide[23]}"
        assert ["position 22" in problem.message for problem in entry.problems] == [True] * (
            not record.is_authority
        )


def test_yaz_s_lines_escape_nothing():
    first, second = records_in(YAZ)
    assert first.zones[1] == Zone("100", " 0", (Subfield("w", " 0  b....."), Subfield("a", "{Nom}")))
    assert first.guide == second.guide == GUIDE


def test_aleph():
    assert lines_in(ALEPH) == [
        ["[FMT] ## $a BK", "008 970701s 1856", "245 1# $a Un prix en US{dollar} $f Hélène"],
        ["245 #0 $a Deux"],
    ]
    assert [(entry.record.guide, entry.problems) for entry in read_bytes(ALEPH * 2)] == [(GUIDE, ())] * 4


def test_interxmarc():
    [entry] = read_bytes(INTERXMARC)
    assert lines_in(INTERXMARC) == [["009 a   ", "621 ## $u 19220824"]] and not entry.problems
    assert entry.record.guide == GUIDE
    assert dict(entry.record.attributes) == {
        "format": "INTERMARC",
        "id": "ark:/12148/cb30000001x",
        "type": "Bibliographic",
    }


@pytest.mark.parametrize(
    "data", [ALEPH, YAZ, INTERXMARC, gzip.compress(ALEPH), zipped(a=YAZ, b=YAZ)], ids=len
)
def test_mutated_files_give_records_or_a_clear_error(data):
    outcomes = set()
    for changed in mutations(data, 400, seed=3):
        try:
            outcomes.add(bool(records_in(changed)))
        except VedetteError:
            outcomes.add(False)
    assert outcomes == {True, False}


@pytest.mark.parametrize("format", Format)
def test_every_format_is_read_inside_an_archive(format):
    data = written(books(), format)
    for packed in (gzip.compress(data), gzip.compress(data[:50]) + gzip.compress(data[50:]), zipped(a=data)):
        assert content(records_in(packed)) == content(books())
    several = zipped(a=data, readme="Bonjour", b=written([book()], format))
    entries = list(read_bytes(several))
    assert content(entry.record for entry in entries) == content([*books(), book()])
    assert [problem.message[-7:] for entry in entries for problem in entry.problems] == ["readme."]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(ALEPH)[:12], "cut short"),
        (zipped(a=ALEPH)[:-9], "cut short"),
        (zipped(a=ALEPH, b=YAZ), "several kinds: a, b"),
        (zipped(a="Un", b="Deux"), "No file in this archive"),
        (zipped(mimetype="x", a=ALEPH), "office document"),
        (gzip.compress(gzip.compress(ALEPH)), "an archive; unpack it"),
        (gzip.compress(ALEPH * 1000), "over the limit"),
        (zipped(a=ALEPH * 1000), "over the limit"),
    ],
    ids=range(8),
)
def test_an_archive_is_refused_with_the_cause(data, cause, monkeypatch):
    monkeypatch.setattr(archives, "UNPACKED_LIMIT", 100_000)
    with pytest.raises(VedetteError, match=cause):
        records_in(data)


@pytest.mark.parametrize(
    ("data", "notice"),
    [
        (ALEPH, "Aleph"),
        (YAZ, "yaz"),
        (INTERXMARC, "InterXMarc"),
        (zipped(a=INTERXMARC, b=INTERXMARC), "zip"),
        (zipped(a=written(books(), "marcxchange"), b=written(books(), "marcxchange")), "zip"),
        (gzip.compress(written(books(), "iso2709")), "gzip"),
        (
            "Mes notices d’été\n\n".encode("cp1252") + written(books(), "text").decode().encode("cp1252"),
            "1252",
        ),
    ],
    ids=range(7),
)
def test_saving_announces_the_change_and_keeps_every_record(data, notice, tmp_path):
    (path := tmp_path / "in").write_bytes(data)
    document = Document.open(path)
    document.put(document.new_key(), book("Neuf"))
    assert notice in document.conversion_notice()
    document.save(tmp_path / "out")
    saved = (tmp_path / "out").read_bytes()
    assert saved.decode().count("<collection") <= 1
    assert content(records_in(saved)) == content([*records_in(data), book("Neuf")])


def test_json_lines():
    assert [json.loads(line)["leader"] for line in written(books(), Format.JSONL).splitlines()] == [GUIDE] * 3


def test_pymarc_loses_no_anl_of_flat_xml():
    records = list(read_records(corpus("sru/bib-embedded-anl.xml")))
    flat = pymarc.parse_xml_to_array(io.BytesIO(written(records, Format.FLAT_XML)))
    assert [record["001"].data for record in flat] == [record.identifier for record in records]


def agree(text):
    """Whether the quick reader takes this record; it must then read what the parser reads."""
    if quick := plain_xml.cut(text):
        assert marcxchange.decode(text) == ([quick.record([])], ())
    return bool(quick)


@pytest.mark.parametrize("name", SRU_FILES)
def test_the_quick_xml_reader_takes_real_records(name):
    pieces = [piece.data.decode() for batch in read_batches(corpus(name)) for piece in batch.pieces]
    taken = [agree(text) for text in pieces if "embedded" not in text]
    assert sum(taken) >= 0.9 * len(taken)


@given(record=ordinary_records, seed=st.integers())
def test_the_quick_xml_reader_equals_the_parser(record, seed):
    for data in (marcxchange.encode([record]), *mutations(marcxchange.encode([book("a&b")]), 30, seed)):
        text = data.decode(errors="replace")
        if not marcxchange.FORBIDDEN.search(text):
            agree(text)


@pytest.mark.parametrize("data", [ALEPH, YAZ, written(books(), Format.MRK)], ids=["aleph", "yaz", "mrk"])
@pytest.mark.parametrize("line_end", [b"\r\n", b"\r", b"  \n", b"\n\n"])
def test_line_ends_and_padding_change_nothing(data, line_end):
    assert records_in(data.replace(b"\n", line_end)) == records_in(data)
