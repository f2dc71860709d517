"""The provisional tables, against the real records and the practice authorities."""

import random
import shutil

import pytest

from tests.support import ROOT, corpus
from vedette import paths
from vedette.authorities import AuthoritySources
from vedette.checks import Checker, Severity, loaded_data
from vedette.formats import read_records
from vedette.formats.text import parse_records, zone_line
from vedette.record import Record, Subfield, Zone
from vedette.tables import Spec, Status
from vedette.tables import spec as folders
from vedette.tables.data_files import spec_data
from vedette.transfer.linking import LinkRefused, build_zone, refreshed

SPEC = Spec()
TABLES = SPEC.bibliographic.by_tag
PROVISIONAL = [table for table in TABLES.values() if not table.official]
BOOK, PERSON = "000 00000n0 m 2200000   45a ", "000 00000c0 ap2200000   45  "
VERNE = "$a Verne $m Jules $d 1828-1905"


@pytest.fixture(scope="module")
def real():
    return [record for path in corpus("").glob("*/bib-*") for record in read_records(path)]


@pytest.fixture(scope="module")
def practice():
    return AuthoritySources()


def record(*lines, guide=BOOK):
    return parse_records("\n".join([guide, *lines]))[0]


def faults(checked, authorities=None, spec=SPEC):
    findings = Checker(spec, authorities, practising=True).check(checked)
    return [found for found in findings if found.severity != Severity.INFO and found.rule != "zone-expected"]


def test_the_tables_cover_99_percent_of_real_zones(real):
    tags = [zone.tag for each in real for zone in each.zones if zone.tag < "900"]
    assert len(tags) > 7000
    assert sum(tag in TABLES for tag in tags) >= 0.99 * len(tags)


def test_few_real_records_get_a_warning_and_each_is_deserved(real):
    authorities = AuthoritySources.from_files(corpus("").glob("*/aut-*"))
    warned = [found for each in real if (found := faults(each, authorities))]
    assert len(warned) <= 0.03 * len(real)
    assert {(found.tag, found.code, found.value) for each in warned for found in each} == {
        ("020", "a", "nég. 38820"),
        ("024", "a", "M-225-77777-X"),
        ("100", "3", ""),
        ("260", "w", "....b.eng.....b.eng"),
        ("295", "x", "1253-1928 [sic]"),
        # The same zone twice, and a function that the BnF's list lacks.
        ("689", None, ""),
        ("700", "4", "0442"),
        ("730", "3", "12274958"),
    }


def test_a_provisional_table_never_gives_an_error(practice):
    chance, values = random.Random(5), ["", "x", "0070", "90000001", "90007001"]
    zones = [
        Zone(table.tag, "9z", tuple(Subfield(code, chance.choice(values)) for code in codes))
        for table in PROVISIONAL
        for codes in ("33aa44ww2x", "0", chance.choices("abcdwxyz1234", k=8))
    ]
    findings = Checker(SPEC, practice).check(Record(record().guide, tuple(zones)), loaded_data(None))
    assert {"subfield-missing", "zone-repeated", "link-wrong-type"} <= {found.rule for found in findings}
    assert [found for found in findings if found.severity == Severity.ERROR] == []


@pytest.mark.parametrize("folder", ["zones", "authority-zones"])
def test_every_file_is_named_after_its_zone_and_names_its_source(folder):
    tables = TABLES if folder == "zones" else SPEC.authority.by_tag
    names = sorted(path.stem for path in (ROOT / "spec" / folder).glob("*.txt"))
    assert [table.tag for table in tables.values() if table.source] == names


def test_labels_come_in_both_languages_and_only_a_bnf_page_confirms_one():
    for table in PROVISIONAL:
        assert all(bool(row.label.fr) == bool(row.label.en) for row in table.rows), table.tag
        assert all(f"${code}" in table.by_element for code in (*table.usual, *table.values)), table.tag
        if not table.source.startswith("BnF") and table.tag != "997":
            assert not any(row.label.fr and row.confirmed for row in table.rows), table.tag


@pytest.mark.parametrize(
    ("tags", "number", "text"),
    [
        ("100 101 700 701 702 703 720 721 722 725 726 727", "90007001", f"$w .0..b..... {VERNE}"),
        (
            "110 111 711 712 713 730 731 732 735 736 737",
            "90003002",
            "$a Société d'histoire maritime du Ponant",
        ),
        ("723", "90008001", "$a Disques du Fanal $d 1958-1984"),
        ("141 741", "90005007", "$a Mille et une nuits"),
        ("600", "90007001", f"90007001 {VERNE}"),
        ("600", "90007101", f"90007101 {VERNE} $x Personnages"),
        ("607", "90001001", "90001001 $a Bretagne $g France"),
        ("608", "90000079", "90000079 $a Chants de marins"),
    ],
)
def test_name_zones_link(practice, tags, number, text):
    for tag in tags.split():
        zone = build_zone(TABLES[tag], [practice.get(number)])
        assert zone.first("3") == number and text in zone_line(zone)
        assert {found.code for found in faults(record(zone_line(zone)), practice)} <= {"4"}
        with pytest.raises(LinkRefused):
            build_zone(TABLES[tag], [practice.get("90002001")])


def test_a_person_takes_subdivisions(practice):
    zone = build_zone(TABLES["600"], [practice.get("90007002"), practice.get("90000006")])
    assert zone_line(zone) == (
        "600 ## $3 90007002 $a Hugo $m Victor $d 1802-1885 $3 90000006 $x Critique, interprétation, etc."
    )
    assert faults(record(zone_line(zone)), practice) == []


@pytest.mark.parametrize(
    ("start", "own"),
    [
        ("700 ## $3 90007001", "$4 0070 $5 X-1 $7 1863-"),
        ("111 ## $3 90003007", "$4 1797 $9 Le chœur"),
        ("141 ## $3 90005007", "$m français $j 1704"),
    ],
)
def test_a_refresh_keeps_the_records_own_subfields(practice, start, own):
    [stale] = record(f"{start} $a Ancien nom {own}").zones
    line = zone_line(refreshed(stale, TABLES[stale.tag].link, practice.get))
    assert "Ancien nom" not in line and line.endswith(own)


@pytest.mark.parametrize(
    ("start", "right", "kind"),
    [
        ("020 ## $a", "978-2-322-67302-5", "isbn"),
        ("020 ## $a", "2-7403-0598-2", "isbn"),
        ("460 ## $y", "3-598-34420-1", "isbn"),
        ("022 ## $a", "1634-166X", "issn"),
        ("295 1# $x", "0768-0465", "issn"),
        ("410 ## $x", "0768-0465", "issn"),
        ("024 ## $a", "M-2309-7391-5", "ismn"),
        ("024 ## $a", "979-0-2309-7391-5", "ismn"),
        ("038 ## $a", "3428065400165", "ean"),
        ("031 ## $a", "0000000122941037", "isni"),
    ],
)
def test_only_the_right_check_digit_passes(start, right, kind):
    for digit in "0123456789X":
        value = right[:-1] + digit
        found = faults(record(f"{start} {value}", guide=PERSON if kind == "isni" else BOOK))
        assert [each.reason for each in found] == ([] if value == right else [kind])


def test_a_number_known_to_be_wrong_is_not_checked():
    assert faults(record("020 ## $z 2-7403-0598-3", "022 ## $z 1634-1661")) == []


def test_a_check_parses_only_the_tables_that_it_needs(monkeypatch):
    read, read_table = [], folders.read_table
    monkeypatch.setattr(
        folders, "read_table", lambda *given: read.append(given[0].stem) or read_table(*given)
    )
    faults(record("245 1# $a Titre"), spec=Spec())
    assert read == ["245"]


def test_the_index_names_our_official_and_mandatory_tables():
    assert spec_data("blocks")["index"] == {
        "official": [tag for tag, table in TABLES.items() if table.official],
        "mandatory": [tag for tag, table in TABLES.items() if Status.MANDATORY in table.zone_row.cells],
    }


def test_a_mandatory_zone_of_ours_is_asked_for_before_it_is_met(monkeypatch, tmp_path):
    table = shutil.copytree(paths.SPEC / "zones", tmp_path / "zones") / "245.txt"
    text = table.read_text("utf-8")
    table.write_text(text.replace("zone    | R   |      | A", "zone    | R   |      | O"), "utf-8")
    monkeypatch.setitem(spec_data("blocks")["index"], "mandatory", ["245"])
    monkeypatch.setattr(paths, "SPEC", tmp_path)
    assert [(found.tag, found.rule) for found in faults(record(), spec=Spec())] == [("245", "zone-missing")]
