"""Pasted text: whole records, or zones for the open one."""

import io
import json

import pytest

from tests.checks import building as b
from vedette import formats
from vedette.editing.pasting import read_pasted, with_pasted_zones
from vedette.errors import VedetteError
from vedette.formats.text import parse_zone, record_text, zone_line

BLANK_GUIDED = b.record("245 1# $a Astrolabe", material="OBJ", record_type="HIS")


def written(record, format):
    formats.write([record], stream := io.BytesIO(), format)
    return stream.getvalue().decode()


@pytest.mark.parametrize("record_type", b.RECORD_TYPES)
def test_a_copied_record_is_a_record_whatever_its_kind(record_type):
    for material in b.MATERIALS:
        record = b.record("245 1# $a Titre", material=material, record_type=record_type)
        assert read_pasted(record_text(record)) == ([record], (), ())


@pytest.mark.parametrize("before", ["", "\ufeff", "\r\n  ", "Mes notices\r\n\r\n"])
def test_what_stands_before_the_guide_does_not_hide_it(before):
    assert read_pasted(before + record_text(BLANK_GUIDED)) == ([BLANK_GUIDED], (), ())


def test_xml_and_json_always_hold_records():
    compact = written(BLANK_GUIDED, formats.Format.JSON)
    indented = json.dumps(json.loads(compact)[0], indent=2)
    for text in (written(BLANK_GUIDED, formats.Format.MARCXCHANGE), compact, indented):
        pasted = read_pasted(text)
        assert not pasted.zones and [record.zones for record in pasted.records] == [BLANK_GUIDED.zones]


@pytest.mark.parametrize("line", ["300 ## $a Tiré à 1 000 ex.", "[CAT] ## $a Local", "001 FRBNF1"])
def test_a_copied_zone_is_a_zone(line):
    assert read_pasted(line).zones == (parse_zone(line),)


def test_zones_go_to_their_places():
    record = b.record("245 1# $a Titre", "700 ## $a Nom")
    record, last = with_pasted_zones(record, read_pasted("710 ## $a Musée\n300 ## $a Note").zones)
    assert [zone.tag for zone in record.zones] == ["245", "300", "700", "710"]
    assert zone_line(record.zones[last]) == "300 ## $a Note"


@pytest.mark.parametrize("text", ["", " \n", "Bonjour", "<record><leader>", "[]", '{"leader": '])
def test_anything_else_is_refused(text):
    with pytest.raises(VedetteError):
        read_pasted(text)


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        ("=LDR  00000n0\\m\\2200000\\\\\\45a\\\n=245  1\\$aEssai", False),
        ("00000n0 m 2200000   45a \n245 1  $a Essai", False),
        ("000 00000n0 m 2200000 45a\n245 1. $a Essai", True),
    ],
    ids=["mrk", "yaz", "web page"],
)
def test_other_tools_records_are_pasted_and_their_flaws_said(text, warned):
    [record], _zones, warnings = read_pasted(text)
    assert record_text(record) == "000 00000n0 m 2200000   45a \n245 1# $a Essai\n"
    assert bool(warnings) is warned
