"""What is remembered or skipped for speed never changes a finding."""

import random

from tests.checks.building import SIXTH, SPEC, record, sources, spec_with
from tests.support import corpus
from vedette.checks import Checker, Finding, loaded_data
from vedette.formats import read_records


def test_after_any_edits_a_checker_says_what_a_new_one_says(tmp_path):
    spec = spec_with(tmp_path, z690=SIXTH.replace("A I O | Port", "O I O | Port"))
    lines = ["619 #6 $a Art", "619 #6 $a Mer", "619 #6 $a Art $a Art", "245 1# $a Un", "245 1# $a Deux"]
    lines += ["606 ## $3 10000001 $a Ports", "606 ## $a Art $n 3", "610 ## $a Art", "999 ## $a Libre"]
    lines += ["690 ## $a Brest", "690 ## $a Sète"]
    zones = [*record(*lines).zones, *next(read_records(corpus("iso2709/bib-utf8.not"))).zones[:6]]
    zones += [zone._replace(draft=True, subfields=()) for zone in zones[:5]]
    chance, seen = random.Random(7), set()
    for _ in range(60):
        edited = record().with_zones(chance.choices(zones, k=14))
        checker, loaded = Checker(spec, sources()), chance.choice([None, loaded_data(edited)])
        for _ in range(40):
            for _ in range(chance.choice([1, 1, 1, 2, 6])):
                edited = edited.with_zone(chance.randrange(14), chance.choice(zones))
            if chance.random() < 0.1:
                edited = edited.without(chance.randrange(14)).inserting(3, chance.choice(zones))
            found = checker.check(edited, loaded)
            assert found == Checker(spec, sources()).check(edited, loaded)
            seen.update(finding.reason or finding.rule for finding in found)
    assert {"keyed", "zone-load-only", "zone-duplicate", "zone-repeated", "zone-missing"} <= seen


def test_a_keystroke_makes_no_new_finding_for_the_other_zones():
    before = record(*(f"606 ## $a Sujet {rank}" for rank in range(50)))
    checker = Checker(SPEC)
    old = checker.check(before)
    new = checker.check(before.with_zone(20, record("606 ## $a Autre").zones[0]))
    assert len(new) == len(old) >= 50
    assert all(a is b for a, b in zip(old, new, strict=True) if a.zone not in (None, 20))


def test_placing_a_finding_changes_its_zone_alone():
    finding = Finding(*Finding._fields)
    assert finding.in_zone(4) == finding._replace(zone=4)
