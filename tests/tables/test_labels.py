"""The labels and short names, against the BnF's reference and real records."""

import csv
import re
from difflib import SequenceMatcher

import pytest

from tests.support import corpus
from vedette import paths
from vedette.formats import read_records
from vedette.record.display import folded
from vedette.tables import Spec
from vedette.tables import spec as folders
from vedette.tables.data_files import spec_data
from vedette.tables.outline import AUTHORITY, BIBLIOGRAPHIC

SPEC = Spec()
FORMATS = {"B": SPEC.bibliographic, "A": SPEC.authority}


def reference():
    with (corpus("").parent / "facts/zone-labels.tsv").open(encoding="utf-8") as stream:
        rows = csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE)
        # The Guide is no zone, and each 009 is a layout of one zone.
        return [
            row for row in rows if row["source"] == "RIM" and row["tag"] != "000" and len(row["tag"]) == 3
        ]


@pytest.mark.parametrize(("pattern", "letter", "share"), [("*/bib-*", "B", 0.98), ("*/aut-*", "A", 0.95)])
def test_real_subfields_have_a_bnf_label(pattern, letter, share):
    labelled = []
    for zone in (
        zone for path in corpus("").glob(pattern) for each in read_records(path) for zone in each.zones
    ):
        rules = FORMATS[letter].rules(zone.tag, None)
        rows = (rules and rules.row_for(subfield.code) for subfield in zone.subfields)
        labelled += [bool(row and row.label and row.confirmed) for row in rows]
    assert len(labelled) > 10_000
    assert sum(labelled) >= share * len(labelled)


def test_every_zone_and_subfield_of_the_reference_has_its_row_in_the_bnfs_words():
    reworded = set()
    for fact in reference():
        table = FORMATS[fact["format"]].get(fact["tag"])
        if table.official or len(fact["element"]) == 3:
            continue
        row = table.by_element[fact["element"]]
        ours, theirs = folded(row.label.fr), folded(fact["label"])
        # The reference gives no label to the subfields that a cross-reference copies from its target.
        if theirs not in (ours, "none", "ok") and SequenceMatcher(None, ours, theirs).ratio() < 0.7:
            reworded.add(fact["tag"])
        if fact["repeatable"] and row.repeatable != (fact["repeatable"] == "R"):
            assert int(fact["most in one"]) > 1, fact
    # We drop the working notes in the labels of 022, 690 and 730, and take those of 545 from its manual.
    assert " ".join(sorted(reworded)) == "022 545 690 730"


def test_authorities_of_every_kind_have_a_label_on_every_row():
    rows = [
        (tag, row) for tag, table in SPEC.authority.by_tag.items() for row in table.rows if row.is_subfield
    ]
    assert [(tag, row.element) for tag, row in rows if not row.label] == []
    assert set(spec_data("authorities")["headings"]) <= set(SPEC.authority.by_tag)


@pytest.mark.parametrize(("outline", "tables"), [(BIBLIOGRAPHIC, FORMATS["B"]), (AUTHORITY, FORMATS["A"])])
def test_each_zone_has_a_short_name_of_its_own(outline, tables):
    assert list(outline.short_names) == list(tables.by_tag)
    for names in zip(*outline.short_names.values(), strict=True):
        assert len(set(names)) == len(names)
        assert 0 < min(map(len, names)) <= max(map(len, names)) <= 23


def test_french_labels_follow_french_typography():
    for tables in FORMATS.values():
        for table in (table for table in tables.by_tag.values() if not table.official):
            for row in table.rows:
                assert not re.search(r"""['"]| [:;?!»]|« | - |oeu|  """, row.label.fr), (table.tag, row)


def test_no_wording_admits_ignorance_in_place_of_a_label():
    for path in (*paths.SPEC.rglob("*.t*"), paths.RESOURCES / "translations/fr.po"):
        assert not re.search("inconnu de nous|unknown to us", path.read_text("utf-8")), path


def test_naming_and_grouping_zones_reads_no_table(monkeypatch):
    monkeypatch.delattr(folders, "read_table")
    tables = Spec().bibliographic
    assert tables.short_name("600") != tables.short_name("606")
    assert tables.block("600") == tables.block("606") != tables.block("700")
    assert [tag for tag in ("149", "245", "856", "917") if tables.is_internal(tag)] == ["149", "917"]
    assert tables.mandatory("IMP") == []


def test_a_sites_own_zone_keeps_its_own_name(tmp_path):
    text = "format: 1\nzone: 930\nstanding: provisional\nelement | rep | prot | ALL\nzone|R||A|Quai|Quay\n"
    (tmp_path / "930.txt").write_text(text, "utf-8")
    tables = Spec([tmp_path]).bibliographic
    assert (tables.short_name("930"), tables.is_internal("930")) == ("Quay", False)
