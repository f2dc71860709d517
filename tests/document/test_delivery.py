"""What counts as loaded, and what may be delivered."""

import pytest

from tests.checks import building as b
from vedette import formats
from vedette.checks import Checker, Severity, loaded_data
from vedette.document import Document
from vedette.document.delivery import deliver, refusals
from vedette.document.loaded import Loads
from vedette.formats.text import parse_zone, record_text
from vedette.record.display import title_of

LOAD_ONLY = parse_zone("619 #6 $a Ports")
SOUND = b.record("245 1# $a Saine")
MIGRATED = b.record("245 1# $a Migrée").adding(LOAD_ONLY)
FAULTY = b.record("245 1# $a Fautive", "606 ## $a Sans lien")


def ignore(_share):
    pass


@pytest.fixture
def loads(tmp_path):
    path = tmp_path / "records.txt"
    texts = [*map(record_text, (SOUND, MIGRATED, FAULTY)), record_text(SOUND) + "not a zone\n"]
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


def test_faulty_and_damaged_records_are_refused_and_the_others_written(loads, tmp_path):
    refused = refusals(loads, Checker(b.SPEC), ignore)
    assert list(refused) == [2, 3]
    assert refused[2].startswith("3. Fautive\n   ✕ 606 ") and "not a zone" in refused[3]
    deliver(loads.document, refused, path := tmp_path / "out.mrc", formats.Format.ISO2709, ignore)
    assert list(map(title_of, formats.read_records(path))) == ["Saine", "Migrée"]


def test_keyed_load_only_data_is_refused(loads):
    loads.document.put(0, SOUND.adding(LOAD_ONLY))
    assert "cannot be keyed" in refusals(loads, Checker(b.SPEC), ignore)[0]
