"""`vedette check` takes shortcuts. For every rule, it says what `Checker` says of the decoded records."""

import json
import random
from contextlib import closing, suppress

import pytest

from tests.checks.building import SAMPLE, SIXTH, WRITTEN, record
from tests.checks.test_rules import CASES
from tests.support import corpus
from vedette import formats
from vedette.authorities import AuthoritySources, Store
from vedette.authorities.prefetch import Prefetched
from vedette.checks import Checker
from vedette.checks.bulk import BulkChecker
from vedette.checks.checker import problem_findings
from vedette.checks.findings import SEVERITIES
from vedette.checks.report import lines_of
from vedette.checks.unfinished import holder
from vedette.cli import main
from vedette.editing.seen import seen_in
from vedette.formats import Format, Unwritable
from vedette.formats.writing import FRAMES, encode
from vedette.record import Record, Subfield, Zone
from vedette.record.numbers import identifier_for
from vedette.tables import load_spec

# These need to know what the user did in the editor.
OF_THE_EDITOR = {"protected-edited", "parent-missing"}
VALUES = [
    "",
    " ",
    "\xa0",
    "x",
    "0070",
    " 10000001",
    "10000099",
    "90000001",
    "ISNI0000000123456789",
    "978-2-00",
]


def written_records():
    """At least one for each rule."""
    yield from (record(*zones.split(" + "), material=material) for material, zones, _expected in CASES)
    yield record("690 ## $3 10000003 $a Brest $g Finistère", "690 ## $3 19999999 $a Sète")
    yield record("606 ## $3 10000001 $a Ports", record_type="HIS")
    yield record("245 1# $a Sans type", record_type=None).adding(holder("24", ""))
    yield record("245 1# $a Carte", material="CP")
    yield record("245 1# $a Ã©tÃ© Ã\xa0 BesanÃ§on", "260 ## $a OrlÃ©ans")
    yield Record("00000nam  2200000   450 ", (Zone("001", text="1"),))
    yield from (authority.record for authority in WRITTEN)
    yield from formats.read_records(SAMPLE)


def authority_for(heading, chance):
    """Mostly the plain authority of a heading. The others differ in one thing that a link's check reads."""
    zones, advice, linkable = list(heading.headings), "00", " "
    first = zones[0]
    match chance.randrange(16):
        case 0:
            advice = chance.choice(["10", "20", "01", "02", ""])
        case 1:
            linkable = "1"
        case 2:
            zones = [first._replace(tag=chance.choice(["100", "110", "166", "167", "168"]))]
        case 3:
            zones = [first.with_subfields(Subfield(code, value + " |") for code, value in first.subfields)]
        case 4:
            zones = [
                first.with_subfields(
                    Subfield(code.replace("a", "b"), value) for code, value in first.subfields
                )
            ]
        case 5:
            other = first.with_subfields(
                Subfield(code.replace("a", "b"), value) for code, value in first.subfields
            )
            zones.insert(chance.randrange(2), other)
        case 6:
            zones.append(Zone("145", subfields=(Subfield("a", "Œuvres"),)))
        case 7:
            zones = [first.with_subfields((*first.subfields, Subfield("g", "US$ {1}")))]
    control = (Zone("001", text=identifier_for(heading.number)), Zone("008", text="x" * 61 + advice))
    return Record(f"00000c0{linkable}am2200000   45  ", (*control, *zones))


def spoilt(sound, numbers, chance):
    """Most changes keep a zone's shape, which is what the shortcut goes by."""
    if not sound.zones:
        return sound
    index = chance.randrange(len(sound.zones))
    zone, roll = sound.zones[index], chance.random()
    if roll < 0.1:
        return sound.inserting(index, zone) if roll < 0.05 else sound.without(index)
    if not zone.subfields:
        return sound.with_zone(index, zone._replace(text=(zone.text or "")[:-1]))
    subfields, at = list(zone.subfields), chance.randrange(len(zone.subfields))
    code, value = subfields[at]
    code = chance.choice("a3x14n") if roll < 0.25 else code
    subfields[at] = Subfield(code, chance.choice([*VALUES, value + "!", *chance.sample(numbers, 4)]))
    return sound.with_zone(index, zone._replace(subfields=tuple(subfields)))


def file_of(records, format, chance):
    pieces = []
    for one in records:
        with suppress(Unwritable):
            pieces.append(bytearray(encode([one], format, 1)))
    for data in chance.sample(pieces, len(pieces) // 10):
        if marks := [at for at, byte in enumerate(data) if byte in b"\x1f\x1e"]:
            data[chance.choice(marks) + chance.randint(-2, 1)] = chance.choice(b"\x1f\x1ea3 ")
    return FRAMES[format].start + FRAMES[format].separator.join(pieces) + FRAMES[format].end


@pytest.mark.parametrize(
    ("format", "with_real"), [(Format.ISO2709, False), (Format.ISO2709, True), (Format.MARCXCHANGE, True)]
)
def test_the_command_says_what_the_checker_says(home, tmp_path, capsys, monkeypatch, format, with_real):
    (home / "tables").mkdir()
    (home / "tables" / "690.txt").write_text(SIXTH, "utf-8")
    spec, chance, path = load_spec(), random.Random(format.value), tmp_path / "records"
    names = sorted(corpus("").glob("*/bib-*")) if with_real else []
    real = [one for name in names for one in formats.read_records(name)]
    written = list(written_records())
    headings = seen_in(real, spec)
    numbers = [one.number for one in (*headings, *WRITTEN)]
    sound = written * 2 + real
    records = sound + [spoilt(spoilt(one, numbers, chance), numbers, chance) for one in written * 5 + real]
    path.write_bytes(file_of(records, format, chance))
    with closing(AuthoritySources()) as sources:
        sources.add(
            [*(authority_for(one, chance) for one in headings[50:]), *(one.record for one in WRITTEN)]
        )
        checker = Checker(spec, sources)
        expected = [
            json.dumps(line._asdict(), ensure_ascii=False)
            for number, _offset, one, problems in formats.read(path)
            for line in lines_of(
                str(path),
                number,
                one,
                problem_findings(problems, one) + (checker.check(one) if one else []),
                spec,
            )
        ]
    quick, check = [], BulkChecker.check
    monkeypatch.setattr(BulkChecker, "check", lambda *given: quick.append(check(*given)) or quick[-1])
    monkeypatch.setattr("os.cpu_count", lambda: 1)
    main(["check", str(path), "--format", "jsonl"])
    assert capsys.readouterr().out.split("\n")[:-1] == expected
    assert len(list(filter(None, quick))) > len(records) / 2
    if format is Format.ISO2709:
        assert {json.loads(line)["rule"] for line in expected} == set(SEVERITIES) - OF_THE_EDITOR


def test_an_authority_that_was_not_fetched_is_still_found(tmp_path):
    with closing(store := Store(tmp_path / "store")):
        store.add(one.record for one in WRITTEN)
        authorities = Prefetched(store)
        authorities.fetch(["10000001", "10000099"])
        assert [authorities.get(number).display for number in ("10000001", "10000002")] == [
            "Ports",
            "Histoire",
        ]
        assert authorities.successor("10000099").number == "10000001"
