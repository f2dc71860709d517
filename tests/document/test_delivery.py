"""What counts as loaded, and what may be delivered."""

import io

import pytest

from tests.checks import building as b
from tests.document.crashes import crash
from tests.support import corpus
from vedette import formats
from vedette.authorities import AuthoritySources, Store
from vedette.checks import Checker, LoadedData, Severity, loaded_data
from vedette.checks.unfinished import holder
from vedette.document import Document
from vedette.document.delivery import Delivery
from vedette.document.families import families
from vedette.document.loaded import Loads
from vedette.document.recovery import find_lost_work
from vedette.editing.seen import seen_in
from vedette.editing.subfields import new_zone
from vedette.formats.text import parse_zone, record_text
from vedette.record import Record
from vedette.record.display import title_of

LOAD_ONLY = parse_zone("619 #6 $a Ports")
SOUND = b.record("245 1# $a Saine")
MIGRATED = b.record("245 1# $a Migrée").adding(LOAD_ONLY)
FAULTY = b.record("245 1# $a Fautive", "606 ## $a Sans lien")


def spoilt(text):
    """A record in the text form, with a Guide too long to be read."""
    return text.replace("\n", "x" * 30 + "\n", 1)


def ignore(_share):
    pass


@pytest.fixture
def loads(tmp_path):
    path = tmp_path / "records.txt"
    texts = [*map(record_text, (SOUND, MIGRATED, FAULTY)), spoilt(record_text(SOUND))]
    path.write_text("\n".join(texts), "utf-8")
    document = Document.open(path)
    yield Loads(document)
    document.close()


def severities(loads, key):
    findings = loads.findings(key, loads.document.record(key), Checker(b.SPEC))
    return [found.severity for found in findings if found.rule == "zone-load-only"]


def test_what_the_file_held_stays_loaded_but_a_second_copy_is_keyed(loads):
    (mild,) = severities(loads, 1)
    loads.document.put(1, MIGRATED.adding(parse_zone("300 ## $a Note")))
    assert severities(loads, 1) == [mild] != [Severity.ERROR]
    loads.document.put(1, MIGRATED.adding(LOAD_ONLY))
    assert severities(loads, 1) == [mild, Severity.ERROR]


def test_a_new_record_is_keyed_until_it_is_counted_as_loaded(loads):
    key = loads.document.new_key()
    loads.document.put(key, MIGRATED)
    assert severities(loads, key) == [Severity.ERROR]
    loads.add(key, loaded_data(MIGRATED))
    loads.add(key, loaded_data(SOUND))
    assert severities(loads, key) == severities(loads, 1)


def test_a_record_that_is_put_back_is_not_modified(loads):
    loads.document.put(0, FAULTY)
    assert loads.document.is_modified(0) and not loads.document.is_modified(1)
    loads.document.put(0, SOUND)
    assert not loads.document.is_modified(0)


def delivery_of(loads, sources=None):
    sources = sources or b.sources()
    return Delivery(loads, Checker(b.SPEC, sources), sources.origin, ignore)


def delivered(delivery):
    delivery.write(stream := io.BytesIO(), formats.Format.TEXT, ignore)
    return [title_of(entry.record) for entry in formats.read_bytes(stream.getvalue())]


def new(*records):
    """A document of records that were all loaded."""
    loads = Loads(Document.new())
    for record in records:
        loads.document.put(key := loads.document.new_key(), record)
        loads.add(key, loaded_data(record))
    return loads


def test_faulty_and_damaged_records_stay_and_the_others_are_written(loads):
    delivery = delivery_of(loads)
    assert list(delivery.withheld) == [2, 3] and delivery.summary() == "2 records go out. 2 records stay."
    assert delivery.withheld[2].name == "3. Fautive" and delivery.withheld[2].reasons[0].startswith(
        "606 · $3"
    )
    assert "its Guide has" in delivery.withheld[3].reasons[0]
    assert delivered(delivery) == ["Saine", "Migrée"]


def test_a_zone_that_was_left_empty_keeps_no_record_back(loads):
    loads.document.put(0, SOUND.adding(new_zone("606", b.SPEC.bibliographic.rules("606", "IMP"))))
    assert 0 not in delivery_of(loads).withheld


def test_keyed_load_only_data_stays(loads):
    loads.document.put(0, SOUND.adding(LOAD_ONLY))
    assert "cannot be keyed" in delivery_of(loads).withheld[0].reasons[0]


PRACTICE = parse_zone("606 ## $3 90000001 $a Ports")
UNIMARC = Record("00000nam  2200000   450 ", (parse_zone("200 1# $a Autre"),))


@pytest.mark.parametrize("record", [SOUND, SOUND.adding(parse_zone("001 FRBNF900010010000007")), UNIMARC])
@pytest.mark.parametrize(("zone", "words"), [(PRACTICE, "practice data"), (holder("24", ""), "unfinished")])
def test_a_practice_link_or_a_half_typed_line_stays_in_any_dialect(record, zone, words):
    delivery = delivery_of(new(record, record.adding(zone)))
    [withheld] = delivery.withheld.values()
    assert delivery.going == 1 and withheld.number == 2 and words in withheld.reasons[0]


def test_what_goes_out_with_the_records_is_counted():
    seen = b.record("001 FRBNF300000010000000", "245 1# $a Vue", "606 ## $3 11111111 $a Marées")
    sources = AuthoritySources(Store())
    sources.add(authority.record for authority in seen_in([seen], b.SPEC))
    others = b.record(
        "245 1# $a Autres", "606 ## $3 80000001 $a Quais", "710 ## $3 12345678 $4 0070", record_type="MON"
    )
    delivery = delivery_of(
        new(seen, others, b.record("245 1# $a Histoire", record_type="HIS"), FAULTY), sources
    )
    assert {remark.name: remark.extent for remark in delivery.remarks} == {
        "Usual zone missing": "3 in 3 records",
        "Link without its heading": "1 in 1 record",
        "Link to a heading that was only seen in records": "1 in 1 record",
        "Link to a local authority": "1 in 1 record",
        "Link that could not be verified": "1 in 1 record",
        "Vedette’s own zone 997": "1 in 1 record",
    }


@pytest.mark.parametrize("spoilt", ["parent", "child", "deleted"])
@pytest.mark.parametrize("name", ["sru/bib-embedded-anl.xml", "iso2709/bib-iso5426.not"])
def test_a_real_family_goes_together_or_not_at_all(name, spoilt):
    document = Document.open(corpus(name))
    document.index()
    keys = [key for key, _record in next(one for one in families(document.items()) if len(one) > 2)]
    assert not delivery_of(Loads(document)).withheld
    key = keys[2 if spoilt == "child" else 0]
    document.put(
        key, None if spoilt == "deleted" else document.record(key).adding(LOAD_ONLY._replace(indicators="99"))
    )
    delivery = delivery_of(Loads(document))
    assert list(delivery.withheld) == [key for key in keys if key in document]
    assert len(delivered(delivery)) == delivery.going == len(document) - len(delivery.withheld)
    document.close()


@pytest.mark.parametrize(("damaged", "going"), [(1, "A D"), (2, "A D"), (4, "A B C1 C2"), (0, "B C1 C2 D")])
def test_a_damaged_record_keeps_its_family_back(tmp_path, damaged, going):
    parent = "001 FRBNF30000001000000"
    records = [
        b.record("245 1# $a A"),
        b.record(parent + "0", "245 1# $a B"),
        *(b.record(parent[:-3] + f"{n}0000", f"245 1# $a C{n}", record_type="ANL") for n in (1, 2)),
        b.record("245 1# $a D"),
    ]
    texts = list(map(record_text, records))
    texts[damaged] = spoilt(texts[damaged])
    (path := tmp_path / "family.txt").write_text("\n".join(texts), "utf-8")
    document = Document.open(path)
    assert delivered(delivery_of(Loads(document))) == going.split()
    document.close()


@pytest.mark.parametrize("file_survives", [True, False])
def test_after_a_crash_loaded_data_is_still_loaded_and_keyed_data_keyed(loads, home, file_survives):
    document, linked = loads.document, SOUND.adding(parse_zone("606 ## $3 11111111 $a Marées"))
    document.start_journal(pytest.fail)
    records = [MIGRATED, MIGRATED, linked, linked]
    keys = [document.new_key() for _record in records]
    loads.add(keys[0], loaded_data(MIGRATED))
    loads.add(keys[2], LoadedData(zones=linked.zones))
    for key, record in zip(
        [1, *keys], [MIGRATED.adding(parse_zone("300 ## $a Note")), *records], strict=True
    ):
        document.put(key, record)
    document.note([1, *keys], modified=True)
    assert document.journal.flush()
    crash(document, home)
    if not file_survives:
        document.path.unlink()
        [copy] = home.glob(f"recovery/*/{document._snapshot.exact_copy.name}")
        copy.unlink()
    [work] = find_lost_work().work
    restored = work.restore()
    reasons = [one.reasons[0][:3] for one in delivery_of(Loads(restored)).withheld.values()]
    assert work.whole == file_survives and reasons[2 if file_survives else 0 :] == ["619", "606"]
    restored.close()
    work.discard()
