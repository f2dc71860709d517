"""Each rule, as zones in the text form and the findings that they give."""

import re

import pytest

from tests.checks.building import MATERIALS, RECORD_TYPES, SIXTH, SPEC, record, sources, spec_with
from tests.support import ROOT
from vedette.checks import Checker, LoadedData, loaded_data
from vedette.checks.checker import problem_findings
from vedette.checks.findings import SEVERITIES
from vedette.checks.wording import full_message
from vedette.formats import read_bytes
from vedette.formats.text import parse_zone
from vedette.record import Record

PORTS = "606 ## $3 10000001 $a Ports"
BODY = "710 ## $3 10000005 $w .1..b.fre. $a Musée de la mer"
PERIOD = "$3 10000004 $z +* 1800......+:19e siècle:"
SOUND = {
    "601": "601 ## $3 10000006 $a Edda",
    "606": PORTS,
    "610": "610 ## $3 10000005 $a Musée de la mer",
    "619": "619 #6 $a Ports",
    "710": BODY + " $4 0070",
}
# The material, the zones separated by " + ", and the findings: rule, subfield or indicator, severity.
CASES = [
    ("IMP", f"{PORTS} $7 plans $3 10000002 $x Histoire $3 10000003 $y Brest $g Finistère {PERIOD}", ""),
    ("IMP", "899 99 $! no table", ""),
    ("CP", "601 99 $d 1220 $v x", "zone-forbidden error"),
    ("IMP", "619 #6 $a Ports $x Histoire", "zone-load-only info"),
    ("IMP", f"{PORTS} + {PORTS}", "zone-duplicate warning"),
    ("IMP", f"{PORTS} $7 é + {PORTS} $7 e\u0301", "zone-duplicate warning"),
    ("IMP", "606 #4 $3 10000001 $a Ports", "indicator-invalid ~2 error"),
    ("IMP", "606 1# $3 10000001 $a Ports", "indicator-forbidden ~1 error"),
    ("IMP", "606 ## $a Ports", "subfield-missing $3 error"),
    ("IMP", BODY, "subfield-missing $4 error"),
    ("OBJ", BODY, ""),
    ("OBJ", f"{BODY} $4 0070", "subfield-forbidden $4 error"),
    ("IMP", f"{PORTS} $3 10000002 $x Histoire $n f. 3", "subfield-forbidden $n error"),
    ("MSM", f"{PORTS} $n f. 2 $3 10000002 $x Histoire $n f. 3", "subfield-repeated $n error"),
    ("IMP", f"{BODY} $4 0070 $7 a $7 b", "subfield-repeated $7 error"),
    ("IMP", f"{PORTS} {PERIOD} {PERIOD}", "subfield-repeated $3 error"),
    ("IMP", "606 ## $3 19999999 $a A $z 1 $z 2", "subfield-repeated $z error, link-unresolved $3 info"),
    ("IMP", f"606 ## $3 19999999 $a A $z 1 {PERIOD}", "link-unresolved $3 info"),
    ("IMP", f"{PORTS} $w ....b.....", "subfield-undefined $w error"),
    ("IMP", f"{PORTS} $3 19999999 $x A $b B", "subfield-undefined $b error, link-unresolved $3 info"),
    ("IMP", f"{SOUND['601']} $3 19999999 $x A $z B", "link-unresolved $3 info"),
    ("IMP", f"{SOUND['601']} $3 19999999 $y A $z B", "subfield-undefined $z error, link-unresolved $3 info"),
    ("SON", f"{BODY} $4 0070 $2 x", "subfield-load-only $2 info"),
    ("IMP", f"{BODY} $4 0070 $2 x", "subfield-forbidden $2 error"),
    ("IMP", f"{BODY} $1 ISNI0000000123456789 $4 0070", ""),
    ("IMP", f"{BODY} $1 ISNI0000000123456789 $1 77 $4 0070", "subfield-load-only $1 info"),
    ("IMP", f"{PORTS} $7", "subfield-empty $7 warning"),
    ("IMP", f"{BODY} $4", "subfield-empty $4 warning, value-malformed $4 error"),
    ("IMP", f"{PORTS} $3 10000002 $a Histoire", "subdivision-malformed $3 error"),
    ("IMP", f"{PORTS} $3 10000002", "subdivision-malformed $3 error, link-stale $3 warning"),
    ("IMP", "606 ## $3 1000001 $a Ports", "value-malformed $3 error"),
    ("IMP", f"{BODY} $4 070", "value-malformed $4 error"),
    ("IMP", f"{BODY} $4 1100", "value-unusual $4 warning"),
    ("IMP", "710 ## $3 10000005 $w .1..b $a Musée de la mer $4 0070", "value-unusual $w warning"),
    (None, f"{BODY} + 606 1# $a Ports", "material-unknown warning, subfield-missing $3 error"),
    ("MSA", f"{PORTS} $n f. 3", "material-not-covered info"),
    ("IMP", "606 ## $3 10000003 $a Brest $g Finistère", "link-wrong-type $3 error"),
    ("IMP", f"{PORTS} $3 10000003 $x Brest $g Finistère", "link-wrong-type $3 error"),
    ("IMP", "606 ## $3 10000009 $a Rien", "link-wrong-type $3 error"),
    ("IMP", "606 ## $3 10000007 $a Renvoi", "link-not-allowed $3 error"),
    ("IMP", "606 ## $3 10000001 $a Havres", "link-stale $3 warning"),
    ("IMP", "710 ## $3 10000005 $w .0..c.rus. $a Музей моря $4 0070", ""),
    ("IMP", "610 ## $3 10000005 $a Музей моря", "link-stale $3 warning"),
    ("IMP", "610 ## $3 10000005 $a Muse\u0301e de |la mer\u00a0", ""),
    ("IMP", "606 ## $3 10000002 $a Histoire", "link-usage $3 warning"),
    ("IMP", "610 ## $3 10000008 $a Capitainerie", "link-usage $3 warning"),
    ("IMP", "606 ## $3 10000099 $a Havres", "link-merged $3 warning"),
    (
        "IMP",
        "710 ## $3 19999999 $w .1..b.fre. $4 0070",
        "link-without-heading $3 warning, link-unresolved $3 info",
    ),
    ("IMP", "606 ## $3 19999999", "subfield-missing $a error, link-unresolved $3 info"),
    ("IMP", "008 260101s 2026", "length-unusual warning"),
    ("IMP", "606 ## $3 90000001 $a Ports", "link-practice $3 warning"),
    ("IMP", "001 FRBNF900010010000007 + 606 ## $3 90000001 $a Ports", ""),
]


def found(checked, spec=SPEC, loaded=None):
    """These records are zones alone, so what a whole record lacks is left to a test of its own."""
    return summary(
        [one for one in Checker(spec, sources()).check(checked, loaded) if one.rule != "zone-expected"]
    )


def summary(findings):
    places = (
        f" ${one.code}" if one.code else f" ~{one.indicator}" if one.indicator else "" for one in findings
    )
    return ", ".join(f"{one.rule}{place} {one.severity}" for one, place in zip(findings, places, strict=True))


@pytest.mark.parametrize(("material", "zones", "expected"), CASES)
def test_zones_give_their_findings(material, zones, expected):
    assert found(record(*zones.split(" + "), material=material)) == expected


def test_every_finding_has_words_in_both_languages(request):
    def messages():
        records = (record(*zones.split(" + "), material=material) for material, zones, _expected in CASES)
        checker = Checker(SPEC, sources())
        return [full_message(one, SPEC.bibliographic) for each in records for one in checker.check(each)]

    english = messages()
    request.getfixturevalue("french")
    assert all(
        one != other and "None" not in one + other for one, other in zip(english, messages(), strict=True)
    )
    assert "$4 “Function code” is forbidden for OBJ. [Table 710, row $4, column OBJ: I]" in english


@pytest.mark.parametrize("record_type", RECORD_TYPES)
@pytest.mark.parametrize("material", MATERIALS)
def test_every_zone_in_every_material_and_record_type(material, record_type):
    forbidden = {"601": ["CP", "OBJ"], "610": ["OBJ"], "619": ["MSA", "ASP"]}
    for tag, line in SOUND.items():
        expected = []
        if (record_type == "HIS" and tag != "710") or (record_type, tag) == ("ASP", "619"):
            expected.append("zone-not-for-record-type error")
        if material in ("MSA", "MED") and tag in ("606", "610", "710"):
            expected.append("material-not-covered info")
        if tag == "619":
            expected.append("zone-load-only info")
        if (material, tag) == ("OBJ", "710"):
            expected.append("subfield-forbidden $4 error")
        if material in forbidden.get(tag, []):
            expected = ["zone-forbidden error"]
        assert found(record(line, material=material, record_type=record_type)) == ", ".join(expected)


@pytest.mark.parametrize(
    ("line", "materials"),
    [
        ("606 1# $3 10000001 $a Ports", "IF MSM MSA MED OBJ"),
        ("601 1# $3 10000006 $a Edda", "IF MSM MSA MED"),
        (f"{PORTS} $n f. 3", "MSM MSA MED"),
        (f"{SOUND['601']} $n f. 3", "MSM MSA"),
        (BODY, "MSA MED OBJ"),
        (f"{BODY} $4 0070 $2 x", "SON MSA MED"),
        (f"{BODY} $4 0070 $5 Res. 4", "IMP SON IA MM INF IF CP MUS MSA MED ASP"),
    ],
)
def test_the_materials_in_which_a_zone_is_right(line, materials):
    assert [
        code for code in MATERIALS if "error" not in found(record(line, material=code))
    ] == materials.split()


def test_load_only_data_is_an_error_only_where_it_was_keyed():
    original = record(SOUND["619"], f"{BODY} $4 0070 $2 x", material="SON")
    loaded, as_loaded = loaded_data(original), "zone-load-only info, subfield-load-only $2 info"
    assert found(original, loaded=loaded) == as_loaded
    assert found(original, loaded=LoadedData()) == as_loaded.replace("info", "error")
    assert (
        found(original.with_zone(1, parse_zone(f"{BODY} $4 0070 $2 x $7 1990")), loaded=loaded) == as_loaded
    )
    added = original.inserting(0, parse_zone("619 #6 $a Quais"))
    assert found(added, loaded=loaded) == f"zone-load-only error, {as_loaded}"


@pytest.mark.parametrize(
    ("material", "zones", "expected"),
    [
        ("IMP", [f"690 ## $3 10000003 $a Brest $g Finistère {PERIOD}"], ""),
        ("IMP", ["690 ## $3 10000003 $a Brest"], "link-stale $3 warning"),
        ("SON", ["690 ## $a Brest"], "zone-forbidden error"),
        ("CP", [], "zone-missing error"),
        ("CP", ["690 ## $3 10000003 $a Brest $g Finistère"], "subfield-missing $9 error"),
        ("IMP", [f"690 ## $3 10000003 $a Brest $g Finistère $9 {n}" for n in "12"], "zone-repeated error"),
    ],
)
def test_a_sixth_zone_is_checked_with_no_code_of_its_own(tmp_path, material, zones, expected):
    checked = record(*zones, material=material)
    assert found(checked, spec_with(tmp_path, sixth=SIXTH)) == expected
    provisional = spec_with(tmp_path, sixth=SIXTH.replace("official", "provisional"))
    assert found(checked, provisional) == expected.replace("error", "warning")


@pytest.mark.parametrize("record_type", RECORD_TYPES)
def test_a_zone_is_mandatory_only_in_its_record_types(tmp_path, record_type):
    checked = record(material="CP", record_type=record_type)
    expected = "zone-missing error" if record_type == "MON" else ""
    assert found(checked, spec_with(tmp_path, z690=SIXTH)) == expected


def test_an_unknown_material_does_not_need_a_zone_that_some_forbid(tmp_path):
    spec = spec_with(tmp_path, sixth=SIXTH.replace("| A I O | Port", "| O I O | Port"))
    assert found(record(material=None), spec) == "material-unknown warning"


def test_records_that_the_tables_do_not_judge():
    zones = (parse_zone("610 ## $a Ports"),)
    assert found(Record("00000c0 am2200000   45  ", zones)) == ""
    assert found(Record("00000nam  2200000   450 ", zones)) == "record-not-intermarc warning"
    assert found(record(PORTS, record_type=None)) == "record-type-unknown warning"


@pytest.mark.parametrize(
    ("record_type", "zones", "expected"),
    [
        ("MON", [], ["245", "008"]),
        ("ANL", [], ["245"]),
        ("MON", ["245 1# $a Quais"], ["008"]),
        ("MON", ["008 " + "x" * 46, "243 1# $a Quais"], []),
        ("ANL", ["143 ## $a Chant"], []),
    ],
)
def test_a_record_is_expected_to_have_a_title_and_coded_data(record_type, zones, expected):
    findings = Checker(SPEC).check(record(*zones, record_type=record_type))
    assert [one.tag for one in findings if one.rule == "zone-expected"] == expected


def test_a_short_guide_is_unusual_in_an_authority_too():
    [finding] = Checker(SPEC).check(Record("00000c0 am2200000   45"))
    assert full_message(finding, SPEC.authority) == "The Guide should have 24 characters, not 22."


def test_a_damaged_record_is_a_finding():
    text = b"000 00000n0 m 2200000   45a \n245 1# $a A\n\n000 00000n0 m 2200000   45a \n24\n"
    assert [summary(problem_findings(entry.problems)) for entry in read_bytes(text)] == [
        "",
        "record-unreadable error",
    ]


def test_the_manual_lists_every_rule_with_its_severity():
    manual = (ROOT / "docs" / "rules.md").read_text("utf-8")
    assert dict(re.findall(r"^\| `([a-z-]+)` \| (error|warning|info)", manual, re.MULTILINE)) == SEVERITIES


def test_filling_in_is_offered_only_for_what_can_be_typed():
    findings = Checker(SPEC).check(record("700 ## $3 19999999 $a Hugo", material="IMP"))
    missing = {one.code: one.fix is not None for one in findings if one.rule == "subfield-missing"}
    assert missing == {"w": False, "4": True}
