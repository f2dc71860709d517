"""What a save, a conversion or an export replaces is kept, within a limit."""

import errno
import os
import shutil
import subprocess
import sys
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from tests.document.test_recovery import opened, record
from tests.support import require, vedette
from vedette.document import Document, backups
from vedette.document.history import earlier_states
from vedette.formats import atomic, permissions
from vedette.record import Zone


def overwrite(path, data, moment=None):
    with backups.replacing(path) as stream:
        stream.write(data)
    if moment:
        os.utime(path, (moment.timestamp(),) * 2)


def contents(path):
    return [version.path.read_bytes() for version in backups.versions(path)]


def test_a_save_with_no_change_leaves_the_backup_alone(tmp_path):
    document = opened(path := tmp_path / "a.not")
    first = path.read_bytes()
    document.put(0, record("Autre"))
    assert [document.save(), document.save(), document.save()] == [backups.usual_backup(path), None, None]
    assert contents(path) == [first]
    document.close()


def test_the_latest_versions_stay_and_the_last_of_earlier_days(tmp_path):
    path, noon = tmp_path / "a [1].not", datetime(2026, 3, 1, 12)
    for day in range(15):
        for save in range(4):
            overwrite(path, b"%d.%d" % (day, save), noon + timedelta(days=day, minutes=save))
    latest = [b"%d.%d" % divmod(rank, 4) for rank in range(58, 47, -1)]
    assert contents(path) == latest + [b"%d.3" % day for day in range(11, 1, -1)]


def test_older_versions_take_no_more_than_their_room(tmp_path, monkeypatch):
    monkeypatch.setattr(backups, "MOST_BYTES", 250)
    for rank in range(6):
        overwrite(tmp_path / "a.not", bytes([rank]) * 100, datetime(2026, 3, 1, rank))
    assert [data[0] for data in contents(tmp_path / "a.not")] == [4, 3, 2]


@pytest.mark.parametrize("source", ["empty.txt", "out.not", "other.not"])
def test_convert_keeps_what_it_replaces(tmp_path, source):
    opened(out := tmp_path / "out.not").close()
    opened(tmp_path / "other.not", count=1).close()
    (tmp_path / "empty.txt").touch()
    before = out.read_bytes()
    done = vedette("convert", tmp_path / source, out, "--to", "text")
    assert contents(out) == [before] != [out.read_bytes()] and "out.not.vedette.bak" in done.stderr


@pytest.mark.parametrize("refusals", [3, 100])
def test_a_file_that_another_program_holds_is_tried_again(tmp_path, monkeypatch, refusals):
    path, real, left = tmp_path / "a.not", Path.replace, iter(range(refusals))

    def held(self, target):
        if target.name == path.name and next(left, None) is not None:
            raise OSError(errno.EACCES, "in use")
        return real(self, target)

    overwrite(path, b"old")
    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(atomic.time, "sleep", lambda _seconds: None)
    if refusals == 3:
        overwrite(path, b"new")
    else:
        with pytest.raises(atomic.WriteFailed, match="another program"):
            overwrite(path, b"new")
    assert path.read_bytes() == (b"new" if refusals == 3 else b"old")
    assert sorted(file.name for file in tmp_path.iterdir()) == ["a.not", "a.not.vedette.bak"]


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows refuses to replace an open file")
def test_a_file_held_open_on_windows_leaves_nothing_behind(tmp_path, monkeypatch):
    overwrite(path := tmp_path / "a.not", b"old")
    with path.open("rb") as holder:
        monkeypatch.setattr(atomic.time, "sleep", lambda _seconds: holder.close())
        overwrite(path, b"new")
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {
        "a.not": b"new",
        "a.not.vedette.bak": b"old",
    }


@pytest.fixture
def shared_file(tmp_path):
    if sys.platform != "linux":
        pytest.skip("these ACL are Linux's")
    require(shutil.which("setfacl"), "acl")
    (path := tmp_path / "a.not").write_bytes(b"old")
    path.chmod(0o600)
    if subprocess.run(["setfacl", "-m", "u:4001:rw,g:4002:rw,m::r", path]).returncode:
        pytest.skip("this disk has no ACL")
    return path


def acl_of(path):
    return subprocess.run(["getfacl", "-cnpE", path], capture_output=True, text=True).stdout.split()


def test_saving_keeps_the_acl(shared_file):
    before = acl_of(shared_file)
    overwrite(shared_file, b"new")
    assert acl_of(shared_file) == before and "user:4001:rw-" in before


def test_the_owner_keeps_access_when_a_colleague_saves(shared_file, monkeypatch):
    def not_root(*_arguments):
        raise PermissionError(errno.EPERM, "only root gives a file away")

    monkeypatch.setattr(permissions.os, "chown", not_root)
    overwrite(shared_file, b"new")
    kept = {f"user:{os.getuid()}:rw-", "mask::rw-", "user:4001:r--", "group:4002:r--", "other::---"}
    assert kept <= set(acl_of(shared_file))


def test_a_records_states_are_found_by_number_wherever_it_stood(tmp_path):
    def numbered(number, title):
        return record(title).adding(Zone("001", text=number))

    document, path = Document.new(), tmp_path / "a.not"
    first, second = document.new_key(), document.new_key()
    edits = [
        (first, numbered("A", "a")),
        (second, numbered("B", "b1")),
        (first, None),
        (second, numbered("B", "b2")),
    ]
    for rank, (key, value) in enumerate(edits):
        document.put(key, value)
        document.save(path)
        os.utime(path, (1e9 + rank,) * 2)
        document.signature = atomic.signature_of(path)
    states = earlier_states(document, second, lambda _share: None)
    assert [state.record and state.record.first("245").first("a") for state in states] == [
        "b2",
        "b1",
        "b1",
        None,
    ]
    document.close()


def test_the_backups_of_a_file_whose_name_is_longer_are_not_versions_of_this_one(tmp_path):
    path, other = tmp_path / "a [1].not", tmp_path / "a [1].not.xml"
    backups.lasting_backup(path).write_bytes(b"mine")
    backups.lasting_backup(other).write_bytes(b"another")
    assert (contents(path), contents(other)) == ([b"mine"], [b"another"])
