import random

import pytest

from tests.checks import building as b
from tests.support import corpus
from vedette.authorities import AuthoritySources, Store
from vedette.checks.zone import check_zone
from vedette.formats import read_records
from vedette.formats.text import parse_zone, zone_line
from vedette.record import Subfield
from vedette.transfer import (
    Authority,
    LinkRefused,
    LinkState,
    Script,
    build_zone,
    link,
    link_state,
    refreshed,
    segments_of,
)
from vedette.transfer.provenance import provenance

LINKED = ["601", "606", "610", "710"]


def built(tag, *authorities, script=Script.FIRST):
    return build_zone(b.SPEC.bibliographic.get(tag), authorities, script)


@pytest.fixture(scope="module")
def real():
    records = (record for path in sorted(corpus("").glob("*/aut-*")) for record in read_records(path))
    return {authority.number: authority for authority in map(Authority, records)}


@pytest.mark.parametrize(
    ("tag", "numbers", "ending"),
    [
        ("606", "11942239 11975807", "$3 11975807 $x Résidences et lieux familiers"),
        ("606", "11942239 11931077", "606 ## $3 11942239 $a Art populaire $3 11931077 $y Bretagne $g France"),
        ("606", "11942239 11975717", "$3 11975717 $z +* 0500......- 1500......+:Moyen âge:"),
        ("610", "13195155", "610 ## $3 13195155 $a Groupe des six"),
    ],
)
def test_the_pairs_of_the_bnf(real, tag, numbers, ending):
    assert zone_line(built(tag, *map(real.get, numbers.split()))).endswith(ending)


def test_own_subfields_stand_between_the_head_and_the_subdivisions():
    zone = link(parse_zone("601 1# $7 55"), b.rule_of("601"), 0, b.SAGA)
    zone = link(zone, b.rule_of("601"), 1, b.HISTORY)
    assert zone_line(zone) == "601 1# $3 10000006 $a Edda $7 55 $3 10000002 $x Histoire"


def test_only_the_head_gives_an_indicator():
    marked = b.authority("10000011", "166 45 $a Quais")
    assert built("606", marked).indicators == " 5"
    assert built("606", b.PORTS, marked).indicators == "  "


@pytest.mark.parametrize(
    ("script", "form"),
    [
        (Script.FIRST, "$w .1..b.fre. $a Musée de la |mer"),
        (Script.TRANSLITERATED, "$w .0..barus. $a Muzej morâ"),
        (Script.ORIGINAL, "$w .0..c.rus. $a Музей моря"),
    ],
)
def test_the_script_picks_a_form_for_710_alone(script, form):
    assert (
        zone_line(built("710", b.MUSEUM, script=script))
        == f"710 ## $3 10000005 $1 ISNI0000000123456789 {form}"
    )
    assert zone_line(built("610", b.MUSEUM, script=script)) == "610 ## $3 10000005 $a Musée de la |mer"
    assert built("710", b.NAME_ONLY, script=script).first("a") == "Capitainerie"


def test_a_refresh_stays_in_its_script_and_keeps_a_former_number():
    zone = parse_zone("710 ## $3 10000005 $1 77 $w .0..c.rus. $a Музей $4 0070")
    assert zone_line(refreshed(zone, b.rule_of("710"), b.sources().get)) == (
        "710 ## $3 10000005 $1 ISNI0000000123456789 $1 77 $w .0..c.rus. $a Музей моря $4 0070"
    )


def test_a_refresh_leaves_what_no_check_calls_stale():
    zone = parse_zone(
        "606 ## $3 10000001 $a Ports $3 10000002 $a Quais $3 10000003 $x Brest $3 19999999 $x A"
    )
    assert refreshed(zone, b.rule_of("606"), b.sources().get) == zone


@pytest.mark.parametrize("extra", ["$n 2", "$3 10000003 $y Brest", "$g", "$v inconnu"])
def test_an_odd_heading_is_current_once_linked_and_does_not_pile_up(extra):
    odd, rule = b.authority("10000011", f"166 ## $a Quais {extra}"), b.rule_of("606")
    zone = built("606", odd)
    assert [link_state(zone, rule, segment, odd) for segment in segments_of(zone, rule)] == [
        LinkState.CURRENT
    ]
    assert link(zone, rule, 0, odd) == zone


@pytest.mark.parametrize(
    ("tag", "authorities", "words"),
    [
        ("606", [b.BREST], "is a 167"),
        ("606", [b.PORTS, b.MUSEUM], "is a 110"),
        ("606", [b.CLOSED], "must not be linked"),
        ("606", [b.HEADLESS], "no heading"),
        ("710", [b.MUSEUM, b.PORTS], "no subdivision"),
        ("619", [b.PORTS], "no link"),
        ("710", [b.authority("10000011", "110 ## $a Auteur", "145 ## $a Titre")], "is a 145"),
    ],
)
def test_a_misfit_is_refused(tag, authorities, words):
    with pytest.raises(LinkRefused, match=words):
        built(tag, *authorities)


def test_a_sixth_zone_links_with_no_code_of_its_own(tmp_path):
    table = b.spec_with(tmp_path, sixth=b.SIXTH).bibliographic.get("690")
    assert zone_line(build_zone(table, [b.BREST, b.CENTURY])) == (
        "690 ## $3 10000003 $a Brest $g Finistère $3 10000004 $z +* 1800......+:19e siècle:"
    )


def test_the_preview_says_what_became_of_each_subfield():
    zone = parse_zone("606 ## $3 10000001 $a Ports $7 plans $3 10000003 $y Brest $g Finistère")
    display, parts, own, _indicators = provenance(zone, b.rule_of("606"), b.sources().get)
    assert (display, own) == ("Ports plans -- Brest (Finistère)", [("7", "plans")])
    assert [(step.fate.name, step.source, step.target) for step in parts[1].steps] == [
        ("NUMBER", "001", "$3"),
        ("RENAMED", "$a", "$y"),
        ("COPIED", "$g", "$g"),
        ("LEFT_OUT", "$w", ""),
        ("LEFT_OUT", "~", ""),
    ]


@pytest.mark.parametrize("tag", LINKED)
def test_linking_and_refreshing_give_current_links_and_keep_what_is_the_records_own(real, tag):
    chance, rule = random.Random(tag), b.rule_of(tag)
    known = real | {authority.number: authority for authority in b.practice()}
    heads = [one for one in known.values() if one.linkable and one.tag in rule.head_from]
    tails = [one for one in known.values() if one.linkable and rule.kind_from(one.tag)]

    def kept(zone):
        return zone.indicators[0], [subfield for subfield in zone.subfields if subfield.code in rule.own]

    def states(zone):
        return {link_state(zone, rule, segment, known[segment.number]) for segment in segments_of(zone, rule)}

    assert len(heads) > 5
    for head in heads:
        chain = [head, *(chance.sample(tails, chance.randint(0, 3)) if tails else [])]
        zone = built(tag, *chain, script=chance.choice(list(Script)))
        assert states(zone) == {LinkState.CURRENT}
        subfields = list(zone.subfields)
        for code in sorted(rule.own):
            subfields.insert(chance.randint(0, len(subfields)), Subfield(code, f"own {code}"))
        zone = zone._replace(indicators="1 ", subfields=tuple(subfields))
        place = chance.randrange(len(chain))
        relinked = link(zone, rule, place, chance.choice(tails if place else heads))
        aged = zone.with_subfields(
            one._replace(value="old") if one.code in "axyz" else one for one in subfields
        )
        assert states(aged) == {LinkState.STALE}
        for result in (relinked, refreshed(aged, rule, known.get)):
            assert kept(result) == kept(zone) and states(result) == {LinkState.CURRENT}
            assert len(segments_of(result, rule)) == len(chain)


@pytest.mark.parametrize("head", [[("a", "Havres")], [("3", ""), ("a", "Havres")], [("3", "")]])
def test_linking_an_unlinked_head_keeps_the_subdivisions(head):
    rule = b.SPEC.bibliographic.get("606").link
    ports = AuthoritySources(Store()).get("90000001")
    zone = parse_zone("606 ## $3 11931077 $y Bretagne $g France $3 11934444 $x Histoire")
    tail = zone.subfields
    zone = zone._replace(subfields=(*(Subfield(*each) for each in head), *tail), draft=("3", "") in head)
    assert [segment.number for segment in segments_of(zone, rule)] == [None, "11931077", "11934444"]
    assert link(zone, rule, 0, ports).subfields == (*built("606", ports).subfields, *tail)


def test_a_missing_link_is_one_warning_in_a_provisional_zone():
    rules = b.SPEC.bibliographic.rules("700", "IMP")
    found = check_zone(parse_zone("700 ## $4 0070"), rules, "MON")
    assert [each.code for each in found if each.rule == "subfield-missing"] == ["3"]
