from collections import Counter
from datetime import date

import pytest

from tests.support import ROOT, corpus
from vedette import formats
from vedette.authorities import AuthoritySources, Store, local
from vedette.checks import Checker
from vedette.errors import VedetteError
from vedette.formats import Format
from vedette.formats.text import zone_line
from vedette.formats.writing import write
from vedette.record.numbers import parse_number
from vedette.tables import Spec

SPEC = Spec()
DAY = date(2026, 3, 4)


def made(tag, text):
    return local.finished(local.new_draft(SPEC, tag, text, DAY), tag, "81234567", DAY)


def findings_in(*files):
    checker = Checker(SPEC)
    records = (record for file in files for record in formats.read_records(file))
    return Counter((found.tag, found.rule, found.code) for each in records for found in checker.check(each))


def test_every_kind_has_provisional_tables():
    tags = {*local.creatable(), *map(local.rejected_tag, local.creatable()), local.note_tag()}
    assert set(SPEC.authority.by_tag) >= tags
    assert not SPEC.faults
    assert all(table.source and not table.official for table in SPEC.authority.by_tag.values())


def test_the_tables_accept_the_practice_authorities():
    assert not findings_in(ROOT / "resources/practice/authorities.txt")


def test_the_tables_accept_the_real_authorities():
    files = list(corpus("").rglob("aut-*"))
    assert len(files) >= 5
    repeated = {("917", "zone-duplicate", None): 2, ("996", "zone-duplicate", None): 3}
    assert findings_in(*files) == {("110", "subfield-undefined", code): 2 for code in "08"} | repeated


@pytest.mark.parametrize("tag", local.creatable())
def test_a_new_authority_is_valid(tag):
    authority = made(tag, " Mâts ")
    record = authority.record
    assert record.is_authority and authority.is_local and authority.linkable
    assert parse_number(record.identifier) == "81234567"
    assert (len(record.guide), len(record.control("008"))) == (24, 65)
    assert record.guide[9] == {"100": "p", "110": "c", "141": "t"}.get(tag, "m")
    assert zone_line(record.zones[-1]) == f"{tag} ## $w ....b..... $a Mâts"
    assert not authority.advises_against("subject", as_head=tag != "168")
    assert not Checker(SPEC).check(record)


def test_editing_keeps_the_number_and_the_day_of_creation():
    before = made("166", "Mâts")
    draft = local.draft_of(before).adding(local.form_zone(SPEC, "466"))
    after = local.finished(draft.with_guide(" " * 24), "166", before.number, date(2027, 1, 2))
    assert after.record.is_authority
    assert after.record.control("008")[:12] == "260304270102"
    assert after.record.zones[::2] == before.record.zones[::2]
    assert not after.rejected_forms


@pytest.mark.parametrize("text", ["", "  ", "|"])
def test_an_empty_heading_is_refused(text):
    with pytest.raises(VedetteError, match="empty"):
        made("166", text)


def test_a_heading_of_another_kind_is_refused():
    draft = local.new_draft(SPEC, "166", "Mâts", DAY).adding(local.form_zone(SPEC, "110", "Port"))
    with pytest.raises(VedetteError, match="remove zone 110"):
        local.finished(draft, "166", "81234567", DAY)


def test_a_number_in_use_is_not_given_again(monkeypatch):
    draws = iter([1234567, 42])
    monkeypatch.setattr(local.SystemRandom, "randrange", lambda _self, _limit: next(draws))
    assert local.new_number({"81234567": made("166", "Mâts")}.get) == "80000042"


@pytest.mark.parametrize("format", Format)
def test_an_export_loads_at_a_colleagues(format, tmp_path):
    authority = made("110", "Cercle nautique d’Œuf-en-Ternois")
    with (tmp_path / "ours").open("wb") as stream:
        write([authority.record], stream, format)
    theirs = AuthoritySources(Store())
    theirs.load(tmp_path / "ours")
    assert theirs.get(authority.number).record.zones == authority.record.zones
