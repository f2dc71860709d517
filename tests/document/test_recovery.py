"""The journal, recovery and backups."""

import errno
import os
import random

import pytest

from tests.document.crashes import crash
from vedette import formats
from vedette.document import Document
from vedette.document.backups import ChangedOnDisk
from vedette.document.overlay import AS_OPENED
from vedette.document.recovery import find_lost_work
from vedette.formats import Format
from vedette.record import Record, Subfield, Zone


def record(title, draft=False):
    return Record(zones=(Zone("245", "1 ", (Subfield("a", title),), draft=draft),))


def opened(path, format=Format.ISO2709, count=5, failures=None):
    with path.open("wb") as stream:
        formats.write([record(f"Été {number} " + "x" * 900) for number in range(count)], stream, format)
    document = Document.open(path)
    document.start_journal(pytest.fail if failures is None else failures.append)
    return document


def put(document, key, value):
    document.put(key, value)
    document.note([key], modified=True)
    return document.journal.flush()


@pytest.mark.parametrize("format", [format for format in Format if format is not Format.FLAT_XML])
@pytest.mark.parametrize("fate", ["same", "saved", "changed", "vanished"])
def test_random_edits_come_back_whatever_became_of_the_file(tmp_path, home, format, fate):
    path, chance = tmp_path / "file", random.Random(fate)
    document = opened(path, format)
    for step in range(20):
        key = chance.choice([*range(5), document.new_key()])
        document.store({key: AS_OPENED}) if step % 5 == 0 else document.put(
            key, chance.choice([None, record(f"é{step}", True)])
        )
        document.note([key], modified=True)
        if step % 3 == 0:
            document.journal.flush()
        if fate == "saved" and step == 10:
            document.save()
    document.journal.flush()
    expected = list(document.items())
    crash(document, home)
    if fate == "changed":
        path.write_bytes(b"theirs")
    elif fate == "vanished":
        path.unlink()
    [work] = find_lost_work().work
    assert (work.file_changed, work.file_vanished) == (fate == "changed", fate == "vanished")
    back = work.restore()
    assert (list(back.items()), back.path, back.format) == (expected, path, format)
    if fate == "changed":
        with pytest.raises(ChangedOnDisk):
            back.save()
    else:
        back.save()


@pytest.mark.parametrize("gone", [False, True])
def test_a_crash_during_indexing(tmp_path, home, gone):
    document = opened(tmp_path / "big.not", count=3000)
    assert not document.complete
    put(document, 2, record("Mine"))
    crash(document, home)
    if gone:
        (tmp_path / "big.not").unlink()
    back = find_lost_work().work[0].restore()
    assert (len(back), back.path is None) == (1 if gone else 3000, gone)
    assert back.record(back.key_at(0 if gone else 2)) == record("Mine")


def test_a_save_that_the_journal_missed_is_not_taken_for_someone_elses(tmp_path, home):
    document = opened(tmp_path / "a.not")
    put(document, 0, record("Mine"))
    document.save()
    crash(document, home)
    [work] = find_lost_work().work
    assert not work.file_changed


def test_a_journal_cut_anywhere_gives_whole_edits(tmp_path, home):
    document = opened(tmp_path / "a.not")
    put(document, 0, record("One"))
    first = next(home.glob("recovery/*/journal")).stat().st_size
    document.put(1, None)
    document.put(2, record("Two"))
    document.note([1, 2], modified=True)
    document.journal.flush()
    journal = crash(document, home) / "journal"
    whole = journal.read_bytes()
    for size in range(first, len(whole) + 1):
        journal.write_bytes(whole[:size])
        [work] = find_lost_work().work
        assert (work.count, work.damaged) == (3 if size >= len(whole) - 1 else 1, False)
        work.keep()


def test_live_work_is_not_offered_and_a_newer_journal_is_untouched(tmp_path, home):
    document = opened(tmp_path / "a.not")
    put(document, 0, None)
    assert find_lost_work() == ([], [])
    journal = crash(document, home) / "journal"
    journal.write_bytes(b'{"format":2}\n')
    [(_folder, refusal)] = find_lost_work().refusals
    assert "newer version" in refusal and journal.read_bytes() == b'{"format":2}\n'


def test_the_journal_catches_up_after_a_full_disk(tmp_path, home, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "")

    failures = []
    document = opened(tmp_path / "a.not", failures=failures)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert not put(document, 0, record("One")) and not put(document, 1, record("Two"))
    assert failures == ["the disk is full"] and document.journal.flush()
    crash(document, home)
    assert find_lost_work().work[0].count == 2


@pytest.mark.parametrize("links", [True, False])
def test_saving_keeps_the_previous_version(tmp_path, monkeypatch, links):
    def refuse(*_paths):
        raise OSError(errno.EPERM, "")

    if not links:
        monkeypatch.setattr(os, "link", refuse)
    document = opened(tmp_path / "a.not")
    for title in ("One", "Two"):
        before = document.path.read_bytes()
        put(document, 0, record(title))
        assert document.save().read_bytes() == before != document.path.read_bytes()
    assert sorted(file.name for file in tmp_path.glob("*.*") if file.is_file()) == [
        "a.not",
        "a.not.vedette.bak",
    ]
    document.close()


def test_a_change_made_while_saving_is_not_overwritten(tmp_path):
    document = opened(tmp_path / "a.not")
    with pytest.raises(ChangedOnDisk):
        document.save(progress=lambda _share: document.path.write_bytes(b"theirs"))
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"theirs"]
    document.close()


@pytest.mark.parametrize("format", [Format.ISO2709, Format.MARCXCHANGE])
@pytest.mark.parametrize("checksum_survives", [True, False])
@pytest.mark.parametrize("fate", ["same", "saved", "vanished"])
def test_a_copy_that_a_power_cut_spoilt_is_not_trusted(tmp_path, home, format, checksum_survives, fate):
    document = opened(path := tmp_path / "file", format, count=148)
    put(document, 3, record("Un"))
    if fate == "saved":
        document.save()
    put(document, 4, record("Deux"))
    expected, left = list(document.items()), crash(document, home)
    for copy in [*left.glob("snapshot"), *left.glob("source")]:
        data = copy.read_bytes()
        copy.write_bytes(data[: len(data) // 2].ljust(len(data), b"\0"))
    if not checksum_survives:
        (left / "checksum").write_bytes(b"")
    if fate == "vanished":
        path.unlink()
    [work] = find_lost_work().work
    back = work.restore()
    assert work.whole == (fate != "vanished")
    assert [found for _key, found in back.items()] == [
        found for key, found in expected if work.whole or key in (3, 4)
    ]
    back.close()


def test_a_copy_that_nothing_vouches_for_is_used_and_said_to_be(tmp_path, home):
    document = opened(path := tmp_path / "file")
    put(document, 3, record("Un"))
    (crash(document, home) / "checksum").unlink()
    path.unlink()
    [work] = find_lost_work().work
    assert work.whole and work.unverified
