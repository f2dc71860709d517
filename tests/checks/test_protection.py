"""Transferred text that was keyed, and the judge of an edit."""

import random

import pytest

from tests.checks.building import SPEC, record, sources
from tests.support import corpus
from vedette.checks import Checker, LoadedData, loaded_data
from vedette.checks.protection import is_keyed_link
from vedette.checks.unfinished import holder
from vedette.editing.fixes import fixed
from vedette.editing.judge import Judge
from vedette.editing.offers import Mode
from vedette.editing.replacing import Replacer
from vedette.editing.searching import Search
from vedette.formats import read_records
from vedette.formats.text import parse_zone
from vedette.record import Subfield

SUBJECT = "606 ## $3 11111111 $a Marées $3 12222222 $y Bretagne $g France"
BODY = "710 ## $3 13333333 $1 ISNI0000000111111111 $w ....b..... $a Phares et balises $4 0070"
PERSON = "700 ## $3 14444444 $w .0..b..... $a Verne $m Jules $4 0070"
LOADED = record(SUBJECT, BODY, PERSON)
MUSEUM = "710 ## $3 10000005 $1 ISNI0000000123456789 $w .0..c.rus. $a Музей моря $4 0070"


def keyed(checked, loaded=LOADED):
    return list(filter(is_keyed_link, Checker(SPEC, sources()).check(checked, loaded_data(loaded))))


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (SUBJECT.replace("Marées", "Marées $7 cartes"), ""),
        (SUBJECT.replace("é", "e\u0301"), ""),
        ("606 ## $3 11111111 $a Marées", ""),
        ("606 ## $3 10000001 $a Ports $3 12222222 $y Bretagne $g France", ""),
        (MUSEUM, ""),
        (PERSON.replace("700", "701"), ""),
        (BODY.replace("$1 ISNI0000000111111111 ", ""), ""),
        ("710 ## $3 19999999 $4 0070", ""),
        (SUBJECT.replace("Marées", "Courants"), "protected-edited $a error"),
        (SUBJECT.replace(" $g France", ""), "protected-edited $3 error"),
        (SUBJECT.replace("11111111", "19999999"), "protected-edited $a error"),
        ("606 ## $3 10000001 $a Havres", "protected-edited $a error"),
        ("710 ## $3 13333333 $4 0070", "protected-edited $3 error"),
        (BODY.replace("....b", "....c"), "protected-edited $w error"),
        (BODY.replace("ISNI0000000111111111", "ISNI0000000999999999"), "subfield-load-only $1 error"),
        (MUSEUM.replace("123456789", "999999999"), "subfield-load-only $1 error"),
        (PERSON.replace("Jules", "Michel"), "protected-edited $m warning"),
        (PERSON.replace("##", "#5"), "protected-edited $None warning"),
    ],
)
def test_transferred_text_must_be_loaded_or_given_by_its_link(line, expected):
    assert ", ".join(f"{one.rule} ${one.code} {one.severity}" for one in keyed(record(line))) == expected


def test_a_file_judged_as_keyed_says_nothing_of_how_its_links_were_made():
    assert not any(map(is_keyed_link, Checker(SPEC, sources()).check(LOADED, LoadedData())))


def test_any_change_to_a_real_heading_is_found_and_its_fix_restores_it():
    chance, tried = random.Random(11), 0
    for real in read_records(corpus("sru/bib-hugo.xml")):
        rules = SPEC.rules_for(real)
        assert not keyed(real, real)
        for index, zone in enumerate(real.zones):
            own = rules.for_zone(zone.tag)
            text = [at for at, one in enumerate(zone.subfields) if one.code in "atxyz"]
            if not (own and own.table.link and zone.first("3") and text):
                continue
            at = chance.choice(text)
            subfields = list(zone.subfields)
            subfields[at] = Subfield(subfields[at].code, subfields[at].value + "!")
            spoilt = real.with_zone(index, zone.with_subfields(subfields))
            [finding] = keyed(spoilt, real)
            assert (finding.zone, finding.position) == (index, at)
            restored = fixed(spoilt, finding, SPEC, sources().get)
            assert sorted(restored.zones[index].subfields) == sorted(zone.subfields) and not keyed(
                restored, real
            )
            tried += 1
    assert tried > 50


def refusal(before, after, **mode):
    return Judge(Checker(SPEC, sources()), Mode(**mode)).refusal(before, after)


def test_the_judge_refuses_new_errors_and_excuses_old_ones():
    faulty, load_only = LOADED.adding(parse_zone("606 ## $a Sans lien")), parse_zone("619 #6 $a Ports")
    assert not refusal(faulty, faulty.with_zone(1, parse_zone("606 ## $a Sans lien $7 plans")))
    assert "mandatory" in refusal(faulty, faulty.adding(parse_zone("606 ## $a Autre")))
    assert "cannot be keyed" in refusal(LOADED, LOADED.adding(load_only))
    assert not refusal(LOADED, LOADED.adding(load_only), migration=True)
    assert "by hand" in refusal(LOADED, LOADED.with_zone(2, parse_zone(PERSON + " $d 1828")), migration=True)
    assert "forbidden" in refusal(LOADED, SPEC.kinds.with_material(LOADED, "OBJ"))


def test_a_replacement_leaves_our_own_zones_alone():
    ours = record("300 ## $a HIS line", record_type="HIS").adding(holder("30 HIS line", ""))
    for text in ("HIS", "line"):
        changes = Replacer(Search(text), "x", SPEC, Mode()).changes(ours)
        assert [change.before.tag for change in changes] == ["300"]
    assert "unfinished" in refusal(ours, ours.without(len(ours.zones) - 1))
