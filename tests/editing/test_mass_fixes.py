from types import SimpleNamespace

import pytest

from tests.ui.support import GUIDES
from vedette.checks import Checker
from vedette.editing.changes import applied
from vedette.editing.mass_fixes import Fixer
from vedette.editing.offers import Mode
from vedette.record import Record, Subfield, Zone
from vedette.tables import load_spec
from vedette.transfer import Authority


def zone(tag, *pairs):
    return Zone(tag, "  ", tuple(Subfield(pair[0], pair[1:]) for pair in pairs))


def subject(number, *pairs):
    heading = zone("166", "w....b.fre.", *pairs)
    record = Record("00000c0 ap22000272  45  ", (Zone("001", text=f"FRBNF{number}0"), heading))
    return Authority(record)


def test_every_merged_link_of_a_zone_is_moved_although_their_lengths_change():
    merged = {
        "11111111": subject("33333333", "aPorts", "xDroit"),
        "22222222": subject("44444444", "aHistoire"),
    }
    held = {authority.number: authority for authority in merged.values()}
    spec = load_spec()
    checker = Checker(spec, SimpleNamespace(get=held.get, successor=merged.get))
    record = Record(GUIDES["IMP"], (zone("606", "311111111", "aPort", "322222222", "xPassé"),))
    findings = [found for found in checker.check(record) if found.rule == "link-merged"]
    after = applied(record, Fixer(spec, held.get, Mode()).changes(record, findings))
    assert after.zones == (zone("606", "333333333", "aPorts", "xDroit", "344444444", "xHistoire"),)


@pytest.mark.parametrize(("second", "kept"), [("7Quais", ["Quais"]), ("7Digues", ["Quais", "Digues"])])
def test_a_repeated_subfield_is_removed_only_if_it_says_the_same(second, kept):
    spec = load_spec()
    record = Record(GUIDES["IMP"], (zone("710", "311111111", "aCapitainerie", "40070", "7Quais", second),))
    [finding] = [found for found in Checker(spec).check(record) if found.rule == "subfield-repeated"]
    after = applied(record, Fixer(spec, {}.get, Mode()).changes(record, [finding]))
    assert after.first("710").values("7") == kept
