import random

import pytest

from tests.checks.building import MATERIALS, RECORD_TYPES, SAMPLE, SPEC, sources
from tests.support import corpus
from vedette.authorities import AuthoritySources
from vedette.checks import Checker, Severity, loaded_data
from vedette.formats import read_records
from vedette.record import Subfield

TAGS = {"601", "606", "610", "619", "710"}


def test_the_five_zones_of_real_records_give_no_error_and_619_only_info():
    checker = Checker(SPEC, AuthoritySources.from_files(corpus("").glob("*/aut-*")))
    records = [record for path in corpus("").glob("*/bib-*") for record in read_records(path)]
    findings = [finding for record in records for finding in checker.check(record)]
    assert len(records) > 500 and {zone.tag for record in records for zone in record.zones} >= TAGS - {"601"}
    assert [found for found in findings if found.tag in TAGS and found.severity == Severity.ERROR] == []
    assert {found.severity for found in findings if found.tag == "619"} == {Severity.INFO}


def test_the_sample_has_every_material_and_nothing_to_mend():
    records, checker = list(read_records(SAMPLE)), Checker(SPEC, AuthoritySources())
    assert {SPEC.kinds.material_of(record) for record in records} == set(MATERIALS)
    findings = [finding for record in records for finding in checker.check(record)]
    assert [found for found in findings if found.severity != Severity.INFO or "link" in found.rule] == []


def edited(record, chance):
    index = chance.randrange(len(record.zones))
    zone = record.zones[index]
    new = Subfield(chance.choice("a347nxz1"), chance.choice(["", "0070", "10000001", "90000002", "Ports"]))
    at = chance.randint(0, len(zone.subfields))
    subfields = (*zone.subfields[:at], new, *zone.subfields[at + chance.randint(0, 1) :])
    return chance.choice(
        [
            record.with_zone(index, zone._replace(subfields=subfields, draft=chance.random() < 0.5)),
            record.with_zone(index, zone._replace(indicators=chance.choice(["  ", "1 ", " 6"]))),
            record.inserting(chance.randrange(len(record.zones)), zone),
            record.without(index) if len(record.zones) > 3 else record,
            SPEC.kinds.with_material(record, chance.choice(MATERIALS)),
            SPEC.kinds.with_record_type(record, chance.choice(RECORD_TYPES)),
        ]
    )


@pytest.mark.parametrize("seed", range(3))
def test_a_checker_that_remembers_agrees_with_a_fresh_one(seed):
    chance, remembering = random.Random(seed), Checker(SPEC, sources())
    for record in read_records(SAMPLE):
        loaded = loaded_data(record)
        for _edit in range(40):
            record = edited(record, chance)
            assert remembering.check(record, loaded) == Checker(SPEC, sources()).check(record, loaded)
