import random

import pytest

from tests.support import corpus
from vedette import api
from vedette.document import Document
from vedette.document.families import children_of, families, family_of, is_orphan, parent_of
from vedette.record import Record, Subfield, Zone
from vedette.record.family import is_analytic
from vedette.record.numbers import number_of, rank_of, record_identifier

SUFFIXES = [".not", ".xml", ".txt", ".json"]


def member(number, rank=0, *zones):
    guide = "00000n0 d92200000   45g " if rank else "00000n0 m 2200000   45g "
    title = Zone("245", "1 ", (Subfield("a", f"{number}-{rank}"),))
    return Record(guide, (*zones, Zone("001", text=record_identifier(str(number), rank)), title))


def opened(path, records):
    api.write(records, path)
    return Document.open(path)


def titles(records):
    return [record.first("245").first("a") for record in records]


@pytest.mark.parametrize("name", ["sru/bib-embedded-anl.xml", "iso2709/bib-iso5426.not"])
def test_every_real_anl_finds_its_parent(name):
    document = Document.open(corpus(name))
    document.index()
    analytic = [(key, record) for key, record in document.items() if is_analytic(record)]
    assert len(analytic) > 20
    for key, record in analytic:
        parent = parent_of(document, key)
        assert record_identifier(number_of(record.identifier)) == document.record(parent).identifier
        assert (
            record_identifier(number_of(record.identifier), rank_of(record.identifier)) == record.identifier
        )
        assert key in children_of(document, parent) and not is_orphan(document, key)
    for family in families(document.items()):
        assert [key for key, _record in family] == family_of(document, family[-1][0])
    document.close()


def test_only_an_anl_that_had_a_parent_is_an_orphan(tmp_path):
    document = opened(tmp_path / "a.txt", [member(30000001), member(30000001, 1), member(30000002, 1)])
    document.put(new := document.new_key(), member(30000001, 2))
    assert [is_orphan(document, key) for key in (0, 1, 2, new)] == [False] * 4
    document.put(0, None)
    assert [is_orphan(document, key) for key in (1, 2, new)] == [True, False, True]
    assert children_of(document, 1) == []
    document.close()


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_new_anl_is_listed_saved_and_recovered_under_its_parent(tmp_path, suffix):
    chance, mark = random.Random(suffix), Zone("000", text="     n0 d922        45g ")
    numbers = list(range(30000001, 30000009))
    start = [
        member(number, rank, *([mark] if number % 2 and not rank else []))
        for number in numbers
        for rank in range(1 + number % 3)
    ]
    document = opened(tmp_path / f"a{suffix}", start)
    for rank in range(10, 70):
        if rank % 10 == 0:
            numbers.append(70000000 + rank)
            document.put(document.new_key(), member(numbers[-1]))
        document.put(document.new_key(), member(chance.choice(numbers), rank))
        if rank % 3 == 0 and is_analytic(document.record(key := document.key_at(chance.randrange(20)))):
            document.put(key, None)
        keys = [document.key_at(row) for row in range(len(document))]
        assert keys == [key for key, _record in document.items()]
        assert list(map(document.row_of, keys)) == list(range(len(keys)))
    expected = titles(map(document.record, keys))
    assert expected == sorted(expected, key=lambda title: tuple(map(int, title.split("-"))))
    again = Document.open(document.path)
    for key, record in document.changes().items():
        again.put(key, record)
    assert titles(record for _key, record in again.items()) == expected
    document.save()
    saved = list(api.read(document.path))
    assert titles(saved) == expected
    for record in filter(is_analytic, saved):
        embeds = suffix == ".xml" and int(number_of(record.identifier)) % 2 == 1
        assert (record.embedding is not None) == embeds
    document.close(), again.close()
