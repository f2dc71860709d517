"""Which tables apply to a record: one answer, which the checks, the offers and the batch edits share."""

from dataclasses import replace

import pytest

from tests.checks import building as b
from vedette.checks import Checker
from vedette.editing.conversion import conversions, targets
from vedette.editing.offers import Mode, zone_offer, zone_offers
from vedette.editing.relinking import linked_zones
from vedette.record.dialect import Dialect
from vedette.record.display import title_of

INTERMARC = b.record("245 1# $a Titre", "606 ## $3 10000001 $a Ports", "619 #6 $a Ports")
UNIMARC = INTERMARC.with_guide("00000nam  2200000   450 ")
# Leader/08 `a`: under archival control.
MARC21 = INTERMARC.with_guide("00000npcaa2200000 a 4500")
DECLARED = replace(INTERMARC, attributes=(("format", "UNIMARC"),))


def test_a_bibliographic_record_is_read_by_its_material_and_type():
    rules = b.SPEC.rules_for(b.record(material="OBJ", record_type="HIS"))
    assert rules.is_bibliographic and rules.tables is b.SPEC.bibliographic
    assert (rules.material, rules.record_type, rules.for_zone("606").material) == ("OBJ", "HIS", "OBJ")


def test_an_authority_has_its_own_tables_and_no_material():
    rules = b.SPEC.rules_for(b.PORTS.record)
    assert rules.tables is b.SPEC.authority and not rules.is_bibliographic
    assert (rules.material, rules.record_type) == (None, None)


def test_the_tables_do_apply_to_these_zones_in_intermarc():
    assert zone_offer(b.SPEC, INTERMARC, "619", Mode()).refusal
    assert list(linked_zones(INTERMARC, b.SPEC)) and conversions(INTERMARC, b.SPEC, b.sources())
    assert targets(INTERMARC.first("619"), INTERMARC, b.SPEC)


@pytest.mark.parametrize(
    ("record", "dialect"), [(UNIMARC, Dialect.UNIMARC), (DECLARED, Dialect.UNIMARC), (MARC21, Dialect.MARC21)]
)
def test_no_table_applies_to_another_format(record, dialect):
    rules = b.SPEC.rules_for(record)
    assert rules.dialect == dialect and rules.for_zone("606") is None and rules.material is None
    assert not any(zone_offer(b.SPEC, record, tag, Mode()).refusal for tag in b.SPEC.bibliographic.by_tag)
    assert not zone_offers(b.SPEC, record, Mode())
    assert not list(linked_zones(record, b.SPEC)) and not conversions(record, b.SPEC, b.sources())
    assert not targets(record.first("619"), record, b.SPEC)
    assert [found.rule for found in Checker(b.SPEC).check(record)] == ["record-not-intermarc"]


def test_a_marc21_archival_record_is_no_authority():
    assert not MARC21.is_authority and title_of(MARC21) == "Titre"
