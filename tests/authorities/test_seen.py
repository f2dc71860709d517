"""Headings learnt from the linked zones of bibliographic records."""

import sqlite3
import unicodedata
from collections import defaultdict
from contextlib import closing

import pytest

from tests.authorities.test_store import records, text_of
from tests.support import corpus, vedette
from vedette import formats
from vedette.authorities import AuthoritySources, Store
from vedette.authorities.importing import ImportReport
from vedette.authorities.sources import store_path
from vedette.checks import Checker
from vedette.cli import main
from vedette.editing.relinking import linked_zones, refreshes
from vedette.editing.seen import learn_file, seen_in
from vedette.formats.text import parse_records, parse_zone, record_text, zone_line
from vedette.tables import load_spec
from vedette.transfer import Authority, Origin, build_zone, link, refreshed, segments_of

HUGO = "$3 11907966 $1 ISNI0000000121200982 $w .0..b..... $a Hugo $m Victor $4 0070"


def book(*lines, day="930101"):
    return "\n".join(["000 00000n0 m 2200000   45a ", f"008 {day}s".ljust(49, "#") + "1", *lines, "", ""])


@pytest.fixture
def learn(tmp_path):
    def learn(*books, name="books.txt"):
        (file := tmp_path / name).write_text("".join(books), "utf-8")
        sources = AuthoritySources()
        sources.offers_practice = False
        learn_file(file, load_spec(), sources.seen, lambda share: None, ImportReport())
        return sources

    return learn


def found(sources, text, *tags):
    return [(hit.authority.display, hit.uses) for hit in sources.search(text, tags)]


@pytest.mark.parametrize(
    ("line", "headings"),
    [
        (
            "606 ## $3 10000001 $a Juifs $y France $7 x $3 10000002 $y Paris $g France $3 10000003 $z 1900",
            ["166 ## $a Juifs $y France", "167 ## $a Paris $g France", "168 ## $a 1900"],
        ),
        (
            "607 ## $3 10000001 $a Paris $3 10000002 $x Rues $x Noms",
            ["167 ## $a Paris", "166 ## $a Rues $x Noms"],
        ),
        ("600 #5 $3 10000001 $a Hugo", ["100 #5 $a Hugo"]),
        ("600 ## $3 10000001 $a Hugo $x Exil", ["160 ## $a Hugo $x Exil"]),
        ("601 ## $3 10000001 $a Bible $x Traduction", ["165 ## $a Bible $x Traduction"]),
        ("610 ## $3 10000001 $a Unesco", ["110 ## $a Unesco"]),
        (f"700 ## {HUGO}", ["100 ## $w .0..b..... $a Hugo $m Victor"]),
        # A practice link, faulty zones, no text, a record's number, and a head of unknown kind.
        ("606 ## $3 90000001 $a Ports", []),
        ("606 ## $3 10000001 $a Ports $a Quais", []),
        ("607 ## $3 10000001 $a Paris $3 10000002 $a Rues", []),
        ("607 ## $3 1000 $a Paris", []),
        ("607 ## $3 10000001 $a Orl\ufffdans", []),
        ("730 ## $3 10000001 $1 ISNI0000000035958463", []),
        ("410 ## $3 34234516 $t G.F.", []),
        ("605 ## $3 10000001 $a Gracq $t Au château d'Argol", []),
    ],
)
def test_the_transfer_is_run_backwards(line, headings):
    seen = seen_in(parse_records(book(line)), load_spec())
    assert [zone_line(one.headings[0]) for one in seen] == headings
    assert all(one.origin is Origin.SEEN for one in seen)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("apart", [False, True])
def test_a_name_zone_wins_and_then_the_most_recent_record(learn, order, apart):
    books = [
        book("606 ## $3 10000001 $a Ports $3 10000002 $z 17e siècle", f"700 ## {HUGO}", day="990101"),
        book(
            "606 ## $3 10000001 $a Ports $3 10000002 $z XVIIe siècle",
            "600 ## $3 11907966 $a Ugo",
            day="040101",
        ),
    ][::order]
    sources = [learn(one, name=f"{at}.txt") for at, one in enumerate(books)][-1] if apart else learn(*books)
    assert sources.heading("10000002").display == "XVIIe siècle"
    zone = build_zone(load_spec().bibliographic.get("700"), [sources.required("11907966")])
    assert zone_line(zone) == f"700 ## {HUGO}".removesuffix(" $4 0070")


def test_a_place_written_as_a_topic_does_not_spoil_the_place(learn):
    wrong = book("606 ## $3 10000001 $a Ports $3 10000002 $x France", day="200101")
    assert learn(book("607 ## $3 10000002 $a France"), wrong).heading("10000002").tag == "167"


def test_the_most_used_come_first_and_a_file_counts_once(learn):
    rare, usual = "606 ## $3 10000001 $a Port d’armes", "606 ## $3 10000002 $a Vieux ports"
    books = [book(rare, usual, usual + " $3 10000003 $x Port"), book(usual)]
    learn(*books)
    sources = learn(*books)
    assert found(sources, "por") == [("Vieux ports", 2), ("Port", 1), ("Port d’armes", 1)]
    assert found(sources, "port")[:2] == [("Port", 1), ("Vieux ports", 2)]
    assert found(sources, "darm") == [("Port d’armes", 1)] and not found(sources, "por", "167")
    assert found(sources, "", "166")[0] == ("Vieux ports", 2) and not found(sources, "%")
    assert found(learn(book(usual), name="other.txt"), "vieux") == [("Vieux ports", 3)]


def test_a_seen_heading_judges_nothing_and_gives_way_to_its_authority(learn):
    sources, spec = learn(book("606 ## $3 10000001 $a Havres")), load_spec()
    (record,) = parse_records(book("606 ## $3 10000001 $a Autre", "607 ## $3 10000001 $a Havres"))
    assert sources.get("10000001") is None and sources.origin("10000001") is Origin.SEEN
    links = {one.rule for one in Checker(spec, sources).check(record) if one.rule.startswith("link")}
    assert links == {"link-unresolved"} and not refreshes(record, spec, sources.heading)
    sources.add(records(text_of(10000001, "166 ## $a Ports")))
    assert found(sources, "havres") == found(sources, "ports") == [("Ports", 1)]
    assert sources.origin("10000001") is Origin.RECORD and sources.origin("10000002") is None


def test_a_seen_heading_stays_one_in_another_store(learn):
    text = record_text(learn(book("606 ## $3 10000001 $a Havres")).heading("10000001").record)
    other = AuthoritySources(Store())
    other.add(parse_records(text))
    assert other.get("10000001") is None and other.search("havres")[0].authority.is_seen


def test_seen_headings_are_forgotten_and_authorities_are_not(learn):
    sources = learn(book("606 ## $3 10000001 $a Zqa $3 10000002 $x Zqb"))
    sources.add(records(text_of(10000003, "166 ## $a Zqc")))
    sources.seen.forget("10000001")
    assert found(sources, "zq") == [("Zqb", 1), ("Zqc", 0)]
    sources.seen.forget()
    assert found(sources, "zq") == [("Zqc", 0)] and sources.counts() == (1, 0)


def test_a_pending_link_holds_its_number_until_the_authority_comes():
    rule, sources = load_spec().bibliographic.get("606").link, AuthoritySources()
    zone = link(parse_zone("606 ## $3 10000009 $a Old $7 own"), rule, 0, Authority.pending("10000001"))
    zone = link(zone, rule, 1, Authority.pending("10000002"))
    assert zone_line(refreshed(zone, rule, sources.get)) == "606 ## $3 10000001 $7 own $3 10000002"
    sources.add(records(text_of(10000001, "166 ## $a Ports"), text_of(10000002, "167 ## $a Brest")))
    completed = "606 ## $3 10000001 $a Ports $7 own $3 10000002 $y Brest"
    assert zone_line(refreshed(zone, rule, sources.get)) == completed
    # Saved and opened again, each of the two links is reported with the fix that completes it.
    findings = Checker(load_spec(), sources).check(parse_records(book(zone_line(zone)))[0])
    assert [one.value for one in findings if one.rule == "link-stale" and one.fix] == ["10000001", "10000002"]


def test_a_store_of_version_1_is_migrated_whole(release_1_home, learn):
    def content():
        with closing(sqlite3.connect(store_path())) as db:
            tables = [db.execute(f"SELECT * FROM {name}").fetchall() for name in ("authorities", "forms")]
            return db.execute("PRAGMA user_version").fetchone()[0], tables

    version, before = content()
    sources = learn(book("606 ## $3 10000001 $a Zq"))
    assert version == 1 and content() == (2, before) and found(sources, "zq") == [("Zq", 1)]
    first = sources.get(before[0][0][0])
    assert first.number in [hit.authority.number for hit in sources.search(first.display)]


def test_the_corpus_is_rebuilt_from_its_own_headings():
    """Own subfields and outer spaces aside. A number with several texts gets one of them."""
    files, spec = sorted(corpus("").glob("*/bib-*")), load_spec()
    assert main(["authorities", "import", "--headings", *map(str, files)]) == 0
    sources, zones, texts = AuthoritySources(), [], defaultdict(set)

    def parts(zone, rule):
        return [
            (segment.number, tuple(plain(zone.subfields[at]) for at in segment.positions))
            for segment in segments_of(zone, rule)
        ]

    def plain(subfield):
        return subfield.code, unicodedata.normalize("NFC", subfield.value.strip())

    def text(subfields):
        (_code, first), *rest = (one for one in subfields if one[0] not in "3w1")
        return first, *rest

    for record in (record for file in files for record in formats.read_records(file)):
        assert not [one for one in Checker(spec, sources).check(record) if one.rule == "link-stale"]
        for _index, zone, rule in linked_zones(record, spec):
            for number, subfields in parts(zone, rule) if zone.first("a") else ():
                texts[number].add(text(subfields))
            if zone.tag in ("600", "601", "606", "607", "610") and zone.first("3"):
                zones.append((zone, rule))
    same = 0
    for zone, rule in zones:
        held = parts(zone, rule)
        built = build_zone(spec.bibliographic.get(zone.tag), [sources.required(number) for number, _ in held])
        same += parts(built, rule) == held
        for (number, ours), (_number, theirs) in zip(parts(built, rule), held, strict=True):
            several = len(texts[number]) > 1 and text(ours) in texts[number]
            place_in_x = (ours[1][0], theirs[1][0], text(ours)) == ("y", "x", text(theirs))
            assert ours == theirs or several or place_in_x, zone_line(zone)
    assert len(zones) > 400 and same > 0.85 * len(zones)


def test_the_command_line_learns_searches_and_transfers(tmp_path):
    (file := tmp_path / "books.txt").write_text(
        book("606 ## $3 10000001 $a Zq $3 10000002 $y Brest"), "utf-8"
    )
    done = vedette("authorities", "import", "--headings", file, tmp_path / "absent")
    assert (done.returncode, done.stdout) == (2, "New headings: 2. Seen headings in all: 2.\n")
    assert vedette("authorities", "search", "zq").stdout == "10000001\t166\tZq\n"
    done = vedette("transfer", "607", "10000002", "10000001")
    assert (done.returncode, done.stdout) == (0, "607 ## $3 10000002 $a Brest $3 10000001 $x Zq\n")
