from itertools import product

import pytest

from tests.checks.building import MATERIALS, RECORD_TYPES, SPEC, record
from vedette.formats.text import zone_line
from vedette.record import Record

KINDS = SPEC.kinds


def guided(levels="   ", material=" "):
    return Record(f"00000n0{levels}2200000   45{material}s")


def test_the_letters_of_the_guide():
    assert (list(KINDS.materials), list(KINDS.record_types)) == (MATERIALS, RECORD_TYPES)
    assert [KINDS.material_of(guided(material=letter)) for letter in "aghrsiect x"] == [
        *MATERIALS[:9],
        None,
        None,
    ]
    types = {" m ": "MON", "3m0": "ENS", "1s ": "PER", "2s ": "COL", "4c ": "REC", "4c0": "REC", " d9": "ANL"}
    for letters, expected in (types | {" s ": None, "1m ": None}).items():
        assert KINDS.of(guided(letters))[1] == expected


def test_any_change_is_read_back_and_leaves_no_trace_of_the_last():
    for old, new in product(MATERIALS, repeat=2):
        changed = KINDS.with_material(record("245 1# $a Port", material=old, record_type="HIS"), new)
        assert KINDS.of(changed) == (new, "HIS")
        assert changed == record("245 1# $a Port", material=new, record_type="HIS")
    for old, new in product(RECORD_TYPES, repeat=2):
        changed = KINDS.with_record_type(record(record_type=old), new)
        assert KINDS.of(changed) == ("IMP", new)
        assert changed == record(record_type=new)


def test_a_choice_without_a_letter_goes_to_997_and_blanks_what_it_contradicts():
    changed = KINDS.with_record_type(KINDS.with_material(guided(" m ", "a"), "OBJ"), "HIS")
    assert [zone_line(zone) for zone in changed.zones] == ["997 ## $t HIS"]
    assert changed.guide == guided("   ", "p").guide


def test_an_unknown_letter_is_left_alone():
    original = guided("7q ", "x")
    assert KINDS.with_record_type(original, "HIS").guide == original.guide


@pytest.mark.parametrize(("material", "letter"), [("OBJ", "p"), ("MSA", "b"), ("MED", "o"), ("ASP", "v")])
def test_an_inferred_letter_is_written_and_read_and_an_older_997_still_is(material, letter):
    changed = KINDS.with_material(guided(" m ", "a"), material)
    assert (changed.guide[22], changed.zones, KINDS.material_of(changed)) == (letter, (), material)
    assert KINDS.materials[material].letter_inferred
    older = Record(guided(" m ").guide, record(f"997 ## $m {material}", material=None).zones)
    assert KINDS.material_of(older) == material


def test_997_wins_accepts_spe_and_keeps_what_is_not_ours():
    local = Record(guided(" m ", "a").guide, record("997 ## $m SPE $x note", material=None).zones)
    assert KINDS.of(local) == ("ASP", "MON")
    assert zone_line(KINDS.with_material(local, "IMP").zones[0]) == "997 ## $x note"


@pytest.mark.parametrize(
    ("tag", "element", "material", "letter"),
    [
        ("606", "$a", "MSA", "O"),
        ("606", "$3", "MSA", "O"),
        ("606", "$n", "MSA", "F"),
        ("610", "$a", "MED", "O"),
        ("710", "$2", "MED", "C"),
        ("710", "$4", "MED", "F"),
        ("601", "$d", "CP", "I"),
        ("710", "$4", "OBJ", "I"),
    ],
)
def test_cells_that_are_read_rather_than_printed(tag, element, material, letter):
    assert SPEC.bibliographic.rules(tag, material).statuses[element] == letter
