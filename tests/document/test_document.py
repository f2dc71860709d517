import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.formats.samples import (
    book,
    books,
    written,
)
from vedette.document import Document
from vedette.errors import VedetteError
from vedette.formats import Format, read_records
from vedette.record import Subfield, Zone

COUNT = 3000
BIG = written([book("x" * 1000)], Format.ISO2709) * COUNT


def opened(folder, data):
    (path := folder / "records").write_bytes(data)
    return Document.open(path)


@given(steps=st.lists(st.tuples(st.integers(0, 8), st.booleans())))
def test_rows_follow_any_deletions_additions_and_undoing(tmp_path, steps):
    document = opened(tmp_path, written(books(6), Format.TEXT))
    keys = [*map(document.key_at, range(6)), *(document.new_key() for _ in range(3))]
    expected = dict(zip(keys, books(6), strict=False))
    for rank, present in steps:
        expected[keys[rank]] = book("Autre", rank) if present else None
        document.put(keys[rank], expected[keys[rank]])
    live = [key for key in keys if expected.get(key)]
    assert [document.key_at(row) for row in range(len(document))] == live
    assert [document.row_of(key) for key in live] == list(range(len(live)))
    assert [key for key in keys if key in document] == live
    assert list(document.items()) == [(key, expected[key]) for key in live]
    document.close()


def test_a_big_file_is_editable_before_it_is_indexed_and_saving_finishes_the_index(tmp_path):
    document = opened(tmp_path, BIG)
    assert not document.complete and 0 < len(document) < COUNT
    document.put(document.key_at(0), book("Premier"))
    document.put(added := document.new_key(), book("Dernier"))
    shares = []
    document.index(shares.append, lambda: bool(shares))
    assert not document.complete and 0 < shares[0] < 1
    document.save()
    assert (len(document), document.row_of(added), document.number(added)) == (COUNT + 1, COUNT, COUNT + 1)
    first, last = (written([book(title)], Format.ISO2709) for title in ("Premier", "Dernier"))
    assert document.path.read_bytes() == first + BIG[len(BIG) // COUNT :] + last


def test_rows_can_be_read_while_another_thread_indexes(tmp_path):
    document = opened(tmp_path, BIG * 8)
    expected = document.record(document.key_at(0))
    worker = threading.Thread(target=document.index)
    worker.start()
    while worker.is_alive():
        assert document.record(document.key_at(len(document) - 1)) == expected
    assert document.complete and len(document) == 8 * COUNT


def test_a_file_that_changes_while_it_is_indexed_is_never_saved_in_part(tmp_path):
    document = opened(tmp_path, BIG)
    document.path.write_bytes(b"theirs")
    for attempt in (document.index, document.save):
        with pytest.raises(VedetteError, match="Another program changed it"):
            attempt()
    assert document.path.read_bytes() == b"theirs"


def test_once_indexed_the_file_may_vanish_and_closing_leaves_nothing(tmp_path, home):
    document = opened(tmp_path, written(books(), Format.TEXT))
    document.path.unlink()
    assert [record for _key, record in document.items()] == books()
    assert len(list((home / "recovery").iterdir())) == 1
    document.close()
    with pytest.raises(VedetteError, match="No record was found"):
        opened(tmp_path, b"<html><p/></html>")
    assert not list((home / "recovery").iterdir())


def test_items_are_frozen_at_the_call(tmp_path):
    document = opened(tmp_path, written(books(), Format.TEXT))
    items = document.items()
    document.put(document.key_at(0), None)
    document.put(document.new_key(), book())
    assert [record for _key, record in items] == books()


def test_a_new_document_keeps_its_drafts_but_does_not_write_them(tmp_path):
    document = Document.new()
    draft = book("T", 1, Zone("606", "  ", (Subfield("a", ""),), draft=True))
    document.put(key := document.new_key(), draft)
    with pytest.raises(VedetteError, match="no name"):
        document.save()
    document.save(tmp_path / "new.txt", Format.TEXT)
    assert (document.record(key), document.original(key), document.format) == (draft, None, Format.TEXT)
    assert list(read_records(document.path)) == [book("T")]
