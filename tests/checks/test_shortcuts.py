"""What is remembered or skipped for speed never changes a finding."""

import random

import pytest

from tests.checks.building import MATERIALS, PORTS, SIXTH, SPEC, record, sources, spec_with
from tests.support import corpus
from vedette.authorities import AuthoritySources
from vedette.checks import Checker, Finding, loaded_data
from vedette.checks.bulk import BulkChecker
from vedette.formats import Format, read_records
from vedette.formats.model import Piece
from vedette.formats.source import Codec
from vedette.formats.writing import encode
from vedette.record import Subfield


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


CODEC = Codec(Format.ISO2709, "utf-8")
VALUES = [
    "",
    " ",
    "x",
    "0070",
    "11942239",
    " 10000001",
    "10000099",
    "90000001",
    "ISNI0000000123456789",
    "978-2-00",
]


def spoiled(sound, chance):
    """Most changes keep a zone's shape, which is what the bulk checker goes by."""
    index = chance.randrange(len(sound.zones))
    zone, roll = sound.zones[index], chance.random()
    if roll < 0.1 or not zone.subfields:
        return sound.inserting(index, zone)
    subfields, at = list(zone.subfields), chance.randrange(len(zone.subfields))
    code = chance.choice("a3x14n") if roll < 0.25 else subfields[at].code
    subfields[at] = Subfield(code, chance.choice(VALUES))
    return sound.with_zone(index, zone._replace(subfields=tuple(subfields)))


@pytest.mark.parametrize("material", [None, *MATERIALS[::4], "OBJ"])
def test_the_bulk_checker_says_what_the_checker_says(material):
    names = ["iso2709/bib-utf8.not", *(f"sru/{path.name}" for path in corpus("sru").glob("bib-*.xml"))]
    real = [one for name in sorted(names) if "diagnostic" not in name for one in read_records(corpus(name))]
    authorities, chance, seen = (
        AuthoritySources.from_files([corpus("sru/aut-subjects.xml")]),
        random.Random(3),
        set(),
    )
    authorities.add([PORTS.record])
    plain = Checker(SPEC, authorities, material=material)
    bulk, quick = BulkChecker(plain), 0
    for one in [*real, *(spoiled(spoiled(chance.choice(real), chance), chance) for _ in range(1200))]:
        data = bytearray(encode([one], Format.ISO2709, 1))
        if chance.random() < 0.3:
            data[
                chance.choice([at for at, byte in enumerate(data) if byte == 0x1F]) + chance.randint(-2, 1)
            ] = chance.choice(b"\x1fa3 ")
        piece = Piece(0, b"", bytes(data))
        if (raw := CODEC.undecoded(piece)) and (found := bulk.check(raw)):
            [entry] = CODEC.entries(1, piece)
            assert not entry.problems and found[1] == plain.check(entry.record)
            assert found[0].identifier == entry.record.identifier
            quick += 1
            seen.update(finding.rule for finding in found[1])
    assert (
        quick > len(real) and {"value-malformed", "value-unusual", "link-merged", "link-unresolved"} <= seen
    )


def test_the_bulk_checker_does_not_miss_a_repeated_zone(tmp_path):
    plain = Checker(spec_with(tmp_path, z690=SIXTH), sources())
    bulk, brest, sete = BulkChecker(plain), "690 ## $3 19999998 $a Brest", "690 ## $3 19999999 $a Sète"

    def quick(one):
        return bulk.check(CODEC.undecoded(Piece(0, b"", encode([one], Format.ISO2709, 1))))

    # The second time, the zone's shape is known, and the finding on its link is made without `Checker`.
    for one in (record(brest), record("245 1# $a Quais", sete)):
        assert quick(one)[1] == plain.check(one) != []
    twice = record(brest, sete)
    assert "zone-repeated" in [finding.rule for finding in plain.check(twice)]
    assert (found := quick(twice)) is None or found[1] == plain.check(twice)


def test_placing_a_finding_changes_its_zone_alone():
    finding = Finding(*Finding._fields)
    assert finding.in_zone(4) == finding._replace(zone=4)
