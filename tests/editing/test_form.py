"""What the form offers, locks and mends, without a window."""

import pytest

from tests.checks import building as b
from vedette.checks import Checker, Severity
from vedette.editing.fixes import fixed
from vedette.editing.impact import impact
from vedette.editing.layout import LockReason, zone_layout
from vedette.editing.offers import Mode, headings_for, subfield_offers, zone_offers
from vedette.editing.subfields import new_zone, with_value
from vedette.editing.templates import blank_record
from vedette.formats.text import parse_zone, zone_line
from vedette.tables import Status
from vedette.transfer import link

HEADS = {"601": b.SAGA, "606": b.PORTS, "610": b.MUSEUM, "710": b.MUSEUM}
PORTS = "606 ## $3 10000001 $a Ports"


def allowed(offers):
    return {offer.key for offer in offers if not offer.refusal}


@pytest.mark.parametrize("material", b.MATERIALS)
def test_every_allowed_zone_can_be_made_valid_with_what_is_offered(material):
    record = b.record(material=material)
    tags = allowed(zone_offers(b.SPEC, record, Mode())) & {*HEADS, "619"}
    assert tags == set(HEADS) - {"CP": {"601"}, "OBJ": {"601", "610"}}.get(material, set())
    for tag in tags:
        rules = b.SPEC.bibliographic.rules(tag, material)
        zone = link(new_zone(tag, rules), rules.table.link, 0, HEADS[tag])
        own = {code for code in rules.table.link.own if rules.statuses[f"${code}"] in "OAF"}
        assert allowed(subfield_offers(zone, rules, Mode())) == own
        for row in zone_layout(zone, rules, Mode()).rows:
            if row.mandatory and not row.value:
                assert row.lock is None and not row.removable
                zone = with_value(zone, row.position, "0070")
        findings = Checker(b.SPEC, b.sources()).check(record.adding(zone).settled())
        assert [found for found in findings if found.tag == tag and found.severity != Severity.INFO] == []


def test_load_only_rows_can_be_deleted_and_need_migration_mode_to_be_keyed():
    zone, rules = parse_zone("619 #6 $a Ports"), b.SPEC.bibliographic.rules("619", "IMP")
    for mode, lock in ((Mode(), LockReason.LOAD_ONLY), (Mode(migration=True), None)):
        assert [(row.lock, row.removable) for row in zone_layout(zone, rules, mode).rows] == [(lock, True)]
        assert ("619" in allowed(zone_offers(b.SPEC, b.record(), mode))) == mode.migration


def test_transferred_rows_are_protected():
    zone, rules = (
        parse_zone(f"{PORTS} $7 x $3 10000002 $x Histoire"),
        b.SPEC.bibliographic.rules("606", "IMP"),
    )
    rows = zone_layout(zone, rules, Mode()).rows
    assert [row.code for row in rows if row.lock == LockReason.TRANSFERRED] == ["a", "x"]
    assert [row.value for row in rows if row.removable] == ["x", "10000002"]
    assert not zone_layout(zone, rules, Mode(permissive=True)).rows[0].removable


def test_a_second_period_is_not_offered():
    zone, rules = parse_zone(f"{PORTS} $3 10000004 $z 19e"), b.SPEC.bibliographic.rules("606", "IMP")
    offered = [headings_for(zone, rules, place, Mode()) for place in range(3)]
    assert offered == [("166",), ("166", "167", "168"), ("166", "167")]


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("606 1# $3 10000001 $a Ports", PORTS),
        (f"{PORTS} $n f. 3", PORTS),
        (f"{PORTS} $7", PORTS),
        ("606 ## $3 10000001 $a Havres $7 x", f"{PORTS} $7 x"),
        ("606 ## $3 10000099 $a Havres", PORTS),
        (f"{PORTS} $3 10000003 $x Brest", f"{PORTS} $3 10000003 $y Brest $g Finistère"),
        # No safe fix: the successor does not fit, or the chain would change shape.
        ("610 ## $3 10000099 $a Havres", None),
        ("606 ## $3 $a Ports $3 10000002 $x Histoire", None),
        (f"{PORTS} $3 19999999 $x $y Brest", None),
    ],
)
def test_a_fix_mends_its_finding_and_nothing_else(before, after):
    record = b.record(before)
    finding = Checker(b.SPEC, b.sources()).check(record)[0]
    assert (finding.fix is None) == (after is None)
    mended = fixed(record, finding, b.SPEC, b.sources().get)
    assert mended.zones == (parse_zone(after or before),), zone_line(mended.zones[0])


def test_a_mandatory_zone_is_added_once_and_only_to_its_record_types(tmp_path):
    spec = b.spec_with(tmp_path, sixth=b.SIXTH)
    record = blank_record(spec, "CP", "MON")
    (missing,) = (
        found for found in Checker(spec).check(record) if found[:3] == ("zone-missing", "error", "690")
    )
    assert len(fixed(record, missing, spec, b.sources().get).all("690")) == 1
    assert blank_record(spec, "CP", "PER").first("690") is None


def test_a_change_of_material_says_what_it_will_forbid():
    before = b.record("710 ## $3 10000005 $a Musée $4 0070", "606 1# $3 10000001 $a Ports")
    raised, cleared, elements = impact(b.SPEC, before, b.SPEC.kinds.with_material(before, "OBJ"))
    assert [(found.rule, found.code) for found in raised] == [("subfield-forbidden", "4")]
    assert [found.rule for found in cleared] == ["indicator-forbidden"]
    assert {"601", "610", "710 $4", "710 $5", "710 $7"} <= set(elements[Status.FORBIDDEN])
