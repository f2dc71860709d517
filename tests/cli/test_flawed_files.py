"""Warnings that repeat are folded, and a cut archive gives what it has."""

import gzip
import zlib

import pytest

from vedette import formats
from vedette.cli import main
from vedette.document import Document
from vedette.formats import Format
from vedette.formats.writing import write
from vedette.record import Record, Subfield, Zone

GUIDE = "00000cam  2200000   45a "
UNIMARC = """<record format="UNIMARC" type="Authority"><leader>00000cx  a2200000   45  </leader>
<controlfield tag="001">FRBNF119079660</controlfield></record>"""


def titled(count, title):
    return [Record(GUIDE, (Zone("245", "1 ", (Subfield("a", f"{title} {n}"),)),)) for n in range(count)]


def stored(path, records, format):
    with path.open("wb") as stream:
        write(records, stream, format)
    return path


@pytest.mark.parametrize("language", ["en", "fr"])
def test_convert_counts_a_warning_that_repeats(tmp_path, capsys, monkeypatch, language):
    monkeypatch.setenv("VEDETTE_LANG", language)
    source = stored(tmp_path / "in.not", titled(50, "MarÃ©es") + titled(20, "a\x07"), Format.ISO2709)
    assert main(["convert", str(source), str(tmp_path / "out.not"), "--to", "iso2709"]) == 0
    said = [line.partition("in.not")[2] for line in capsys.readouterr().err.splitlines()]
    assert sum("Mar" in line for line in said) == sum("U+0007" in line for line in said) == 4
    assert " 47 " in said[-3] and " 17 " in said[-2]


def test_refused_authorities_are_counted(tmp_path, capsys):
    (source := tmp_path / "in.xml").write_text(f"<collection>{UNIMARC * 47}</collection>", "utf-8")
    main(["authorities", "import", str(source)])
    said = capsys.readouterr().err
    assert said.count("is in UNIMARC") == 4 and "44 more warnings" in said


@pytest.mark.parametrize("format", list(Format))
def test_a_cut_gzip_gives_whole_records_then_one_that_is_damaged(tmp_path, format):
    data = stored(tmp_path / "whole", titled(6, "Le port"), format).read_bytes()
    whole = list(formats.read_records(tmp_path / "whole"))
    for size in range(len(data) // 2, len(data) + 1, 3):
        packer = zlib.compressobj(wbits=31)
        *read, last = formats.read_bytes(packer.compress(data[:size]) + packer.flush(zlib.Z_SYNC_FLUSH))
        assert read and [entry.record for entry in read] == whole[: len(read)]
        assert last.record is None and "cut short" in last.problems[0].message
    (cut := tmp_path / "cut.gz").write_bytes(gzip.compress(data)[:-4])
    assert main(["convert", str(cut), str(tmp_path / "out.txt"), "--to", "text"]) == 1
    document = Document.open(cut)
    document.put(document.key_at(len(document) - 1), None)
    document.save(tmp_path / "saved")
    document.close()
    assert list(formats.read_records(tmp_path / "saved"))[:5] == whole[:5]
