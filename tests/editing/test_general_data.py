"""A new record's 008 follows from what is typed."""

import pytest

from tests.checks.building import SPEC
from tests.support import corpus
from vedette.editing.general_data import UsualCodes, following, started
from vedette.editing.templates import blank_record
from vedette.formats import read_records
from vedette.formats.text import parse_zone

USUAL = UsualCodes("be", "dut")


def new(material="IMP", record_type="MON"):
    return started(SPEC, blank_record(SPEC, material, record_type), USUAL)


def typed(record, line):
    """The record after each letter of this zone has been typed."""
    for end in range(len("260 ## $d x"), len(line) + 1):
        zone = parse_zone(line[:end].rstrip(" $"))
        others = record.with_zones(other for other in record.zones if other.tag != zone.tag)
        record = following(SPEC, record, others.adding(zone), USUAL)
    return record


def with_008(record, at, text):
    zone = record.first("008")
    changed = zone._replace(text=zone.text[:at] + text + zone.text[at + len(text) :])
    return following(SPEC, record, record.with_zone(record.zones.index(zone), changed), USUAL)


def test_a_new_record_starts_with_the_usual_country_and_language():
    assert new().control("008")[6:] == " " * 23 + "bedut" + " " * 12
    assert new("MUS").control("008")[29:34] == "be   "
    assert new("SON", "ANL").first("008") is None


@pytest.mark.parametrize(
    ("record_type", "date", "expected"),
    [
        ("MON", "1925", "s 1925     "),
        ("MON", "DL 2024", "s 2024     "),
        ("MON", "[ca 1925]", "s 1925     "),
        ("MON", "5759, 1999", "s 1999     "),
        ("MON", "[19..]", "s 19..     "),
        ("MON", "19250", "           "),
        ("MON", "[s.d.]", "           "),
        ("ENS", "1990-1995", "m 1990 1995"),
        ("PER", "1874-", "c 1874     "),
        ("PER", "2002-[200.]", "d 2002 200."),
    ],
)
def test_the_dates_follow_the_imprint(record_type, date, expected):
    text = typed(new(record_type=record_type), f"260 ## $d {date}").control("008")
    assert (text[6:17], len(text)) == (expected, 46)


def test_the_language_follows_041():
    record = typed(new(), "041 1# $a fre")
    assert record.control("008")[31:34] == "fre"
    both = record.with_zone(record.zones.index(record.first("041")), parse_zone("041 0# $a fre $a bre"))
    assert following(SPEC, record, both, USUAL).control("008")[31:34] == "mul"


def test_what_the_user_set_stays():
    record = with_008(with_008(typed(new(), "260 ## $d 1925"), 8, "1924"), 29, "chita")
    record = typed(typed(record, "260 ## $d 1926-1930"), "041 1# $a fre")
    assert (record.control("008")[6:17], record.control("008")[29:34]) == ("m 1924 1930", "chita")


def test_a_position_that_the_user_emptied_stays_empty_while_its_source_stays():
    record = typed(with_008(new(), 29, "     "), "260 ## $d 1925")
    assert record.control("008")[29:34] == "     "


def test_the_year_is_that_of_most_real_records():
    agreeing = []
    for record in (each for path in corpus("").glob("*/bib-*") for each in read_records(path)):
        if real := record.control("008"):
            year = started(SPEC, with_008(record, 6, " " * 11), USUAL).control("008")[8:12]
            agreeing += [year == real[8:12]] if year.strip() else []
    assert len(agreeing) > 350
    assert sum(agreeing) >= 0.95 * len(agreeing)
