"""Links to bibliographic records, and the other links whose text is composed."""

import pytest

from tests.support import corpus, shared, vedette
from vedette import api
from vedette.document import Document
from vedette.document.overlay import AS_OPENED
from vedette.document.record_index import RecordIndex
from vedette.editing.relinking import linked_zones
from vedette.formats.text import parse_records, zone_line
from vedette.record import Zone
from vedette.tables import SpecError, load_spec
from vedette.tables.zone_file import parse_table
from vedette.tables.zone_writer import table_text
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
from vedette.transfer.records import record_links, target_of

SPEC = load_spec()
GUIDES = {"MON": " m ", "ENS": "3m0", "PER": "1s ", "COL": "2s "}


def record(record_type, *lines, number="30000001"):
    guide = f"00000n0{GUIDES[record_type]}2200000   45a "
    return parse_records("\n".join([f"000 {guide}", f"001 FRBNF{number}0000000", *lines]))[0]


def authority(*lines, number="10000001"):
    return Authority(
        parse_records("\n".join(["000 00000c1 as2200000   45  ", f"001 FRBNF{number}0", *lines]))[0]
    )


def built(tag, *targets):
    return zone_line(build_zone(SPEC.bibliographic.get(tag), targets))


@pytest.mark.parametrize(
    ("tag", "record_type", "lines", "expected"),
    [
        (
            "410",
            "COL",
            ["022 ## $a 0768-0732", "222 0# $a Rade $b Brest", "245 1# $a Autre"],
            "$t Rade (Brest) $x 0768-0732",
        ),
        ("410", "COL", ["245 1# $a Rade $i Poésie $f Ouest"], "$t Rade. Poésie"),
        ("785", "PER", ["222 1# $a Le |Phare"], "$t Le |Phare"),
        (
            "460",
            "ENS",
            ["020 ## $a 2-07-036822-X", "245 0# $a Œuvres $f Verne $f Hetzel"],
            "$t Œuvres / Verne $y 2-07-036822-X",
        ),
        ("460", "ENS", ["245 1# $a Les marées $f Verne"], "$t Les marées"),
        (
            "480",
            "MON",
            ["245 1# $a Atlas $u 02 $h 2 $i Ports $d Image fixe"],
            "$t Atlas. 2, Ports $d Image fixe",
        ),
    ],
)
def test_a_record_gives_what_its_rule_maps(tag, record_type, lines, expected):
    assert built(tag, target_of(record(record_type, *lines), SPEC)) == f"{tag} ## $3 30000001 {expected}"


def test_a_record_of_another_type_or_without_a_title_is_refused():
    with pytest.raises(LinkRefused, match="is of type PER, but zone 410 links to: COL"):
        built("410", target_of(record("PER", "245 1# $a Rade"), SPEC))
    with pytest.raises(LinkRefused, match="has no title"):
        built("410", target_of(record("COL", "022 ## $a 0768-0732"), SPEC))


def test_a_refresh_keeps_both_indicators_and_the_own_subfields_in_their_places():
    target = target_of(record("MON", "245 1# $a Atlas $d Image fixe"), SPEC)
    zone = record("MON", "480 12 $r Voir aussi $3 30000001 $t Atlass $v f. 3").first("480")
    fresh = refreshed(zone, SPEC.bibliographic.get("480").link, lambda _number: target)
    assert zone_line(fresh) == "480 12 $r Voir aussi $3 30000001 $t Atlas $d Image fixe $v f. 3"


def test_a_work_as_subject_is_its_author_then_its_title():
    author = "100 #5 $3 11900001 $1 ISNI0000 $w .0..b..... $a Bach $e famille"
    work = authority(author, "145 16 $w .0..b.fre. $a Les |lettres $i Leipzig $e manuscrit")
    music = authority(author, "144 1# $w ....b.fre. $a Sonates $b Flûte $u 02 $n No 2")
    topic = authority("166 ## $w ....b..... $a Sources", number="10000002")
    start = "#5 $3 10000001 $a Bach $e famille $t"
    assert (
        built("605", work, topic) == f"605 {start} Les |lettres. Leipzig (manuscrit) $3 10000002 $x Sources"
    )
    assert built("604", music) == f"604 {start} [Sonates. Flûte. No 2]"
    assert built("605", authority("160 ## $w ....b..... $a Bach $t Lettres")).endswith("$a Bach $t Lettres")
    with pytest.raises(LinkRefused, match="names no author"):
        built("605", authority("145 06 $a Roman de Renart"))


@pytest.mark.parametrize(
    ("tag", "headings", "expected"),
    [
        (
            "602",
            ["164 ## $a Le |Phare $g périodique", "166 ## $a Index"],
            "$a Le |Phare $g périodique $3 10000001 $x Index",
        ),
        ("609", ["123 ## $a Ondine $q disques"], "$a Ondine $q disques"),
        ("616", ["176 ## $a Filigranes $g Ancre"], "$a Filigranes $g Ancre"),
        (
            "617",
            ["170 ## $a Brest", "177 ## $a Rade", "170 ## $a Crozon"],
            "$a Brest $3 10000001 $y Rade $3 10000001 $y Crozon",
        ),
        ("625", ["175 ## $a Phare"], "$a Phare"),
        ("676", ["186 ## $i 387.155 $v 23 $a Phares"], "$i 387.155 $v 23 $a Phares"),
    ],
)
def test_the_other_subject_zones_link(tag, headings, expected):
    linked = [authority(heading.replace("## ", "## $w ....b..... ")) for heading in headings]
    table = SPEC.bibliographic.get(tag)
    zone = build_zone(table, linked)
    assert zone_line(zone) == f"{tag} ## $3 10000001 {expected}"
    states = {
        link_state(zone, table.link, *pair)
        for pair in zip(segments_of(zone, table.link), linked, strict=True)
    }
    assert states == {LinkState.CURRENT}
    found = api.check(record("MON", zone_line(zone)))
    assert [one.rule for one in found if one.tag == tag and one.severity != "info"] == []


def test_a_rule_is_data_that_is_written_back_and_answers_go_both_ways():
    tables = [table for table in SPEC.bibliographic.by_tag.values() if table.link and table.link.mapped]
    assert len(tables) > 20
    for table in [*tables, SPEC.bibliographic.get("617")]:
        rule = table.link
        assert parse_table(table_text(table), "", SPEC.kinds).link == rule
        assert not rule.answer or SPEC.bibliographic.get(rule.answer).link.answer == table.tag
        if rule.to_records:
            # A refresh would drop any other subfield.
            assert {row.code for row in table.rows if row.is_subfield} <= {"3", *rule.mapped, *rule.own}
    with pytest.raises(SpecError, match="mapped"):
        parse_table(table_text(tables[0]).replace("t=key-title", "t=nothing"), "", SPEC.kinds)


def test_a_cut_w_is_transferred_whole():
    zone = api.transfer("700", "11000006", authorities=[shared("cases/short-w.txt")])
    assert zone.first("w") == " 0  b     "


def test_every_real_link_whose_target_is_at_hand_is_rebuilt():
    files = [path for folder in ("iso2709", "sru", "text") for path in sorted(corpus(folder).iterdir())]
    records = [one for path in files if "diagnostic" not in path.name for one in api.read(path)]
    targets = {}
    for one in records:
        if target := Authority(one) if one.is_authority else target_of(one, SPEC):
            targets.setdefault(target.number, []).append(target)
    # Counted by whether the link is to a record.
    exact, others = {True: 0, False: 0}, []
    for zone, rule in ((zone, rule) for one in records for _at, zone, rule in linked_zones(one, SPEC)):
        for place, segment in enumerate(segments_of(zone, rule)):
            rebuilt = [
                link(zone, rule, place, target, script)
                for target in targets.get(segment.number, ())
                for script in Script
            ]
            if zone in rebuilt:
                exact[rule.to_records] += 1
            elif rebuilt:
                others.append((zone_line(zone), zone_line(rebuilt[0])))
    assert others == [] and exact == {True: 20, False: 30}


def test_the_index_follows_edits_and_offers_links_that_were_only_seen(tmp_path):
    series = record("COL", "022 ## $a 0768-0732", "222 0# $a Cahiers de l'Estran")
    books = [
        record(
            "MON", f"245 1# $a {rank}", f"410 ## $3 {number} $t {title} $v {rank}", number=f"3100000{rank}"
        )
        for rank, (number, title) in enumerate(
            [
                ("30000001", "Cahiers"),
                ("30000002", "Cahiers du Lage"),
                *[("30000002", "Cahiers du Large")] * 2,
            ]
        )
    ]
    api.write([series, *books], tmp_path / "a.txt")
    document = Document.open(tmp_path / "a.txt")
    index = RecordIndex(document, SPEC)
    index.update()

    def found(text, tag="410"):
        return [(one.display, one.is_seen) for one in index.search(text, SPEC.bibliographic.get(tag).link)]

    assert found("cah") == found("", "780") == [("Cahiers de l'Estran", False), ("Cahiers du Large", True)]
    assert (
        found("estr cah") == found("0768-0732") == found("07680732") == found("30000001") == found("cah")[:1]
    )
    assert found("cah", "470") == found("cah", "460") == found("zz%") == []
    assert index.links_to("30000002") == [(2, "410"), (3, "410"), (4, "410")] and not index.get("30000002")
    document.put(0, None), document.put(2, books[1].without(2))
    index.note([0, 2])
    assert index.get("30000001") is None and index.count_links_to("30000002") == 2
    document.store({0: AS_OPENED}), index.note([0])
    assert index.get("30000001").record == series
    assert [one.number for one in record_links(books[0].adding(Zone("410")), SPEC)] == ["30000001"]
    document.close()


def test_the_command_line_transfers_and_refreshes_with_records(tmp_path):
    path = tmp_path / "a.txt"
    api.write(
        [
            record("PER", "222 0# $a Le large"),
            record("PER", "785 #0 $3 30000001 $t Le lage", number="30000002"),
        ],
        path,
    )
    done = vedette("transfer", "785", "30000001", "--records", path)
    assert (done.returncode, done.stdout, done.stderr) == (0, "785 ## $3 30000001 $t Le large\n", "")
    done = vedette("transfer", "785", "30000009", "--records", path)
    assert done.returncode == 1 and "Record 30000009 is in none of the files" in done.stderr
    done = vedette("refresh", path, "-", "--records", path)
    assert "785 #0 $3 30000001 $t Le large" in done.stdout
    assert zone_line(api.transfer("780", "30000001", records=[path])).endswith("$t Le large")
