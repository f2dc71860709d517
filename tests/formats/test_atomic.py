import ctypes
import errno
import os
import sys

import pytest

from vedette.formats.atomic import WriteFailed, atomic_write


def test_a_full_disk_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    (path := tmp_path / "a.not").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(WriteFailed, match=r"a\.not.*disk is full"), atomic_write(path) as stream:
        stream.write(b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")


@pytest.mark.skipif(os.name != "posix", reason="needs modes and symbolic links")
def test_links_are_followed_and_permissions_kept(tmp_path):
    (path := tmp_path / "a.not").write_bytes(b"old")
    path.chmod(0o640)
    (link := tmp_path / "link").symlink_to(path)
    with atomic_write(link) as stream:
        stream.write(b"new")
        stream.flush()
        assert path.read_bytes() == b"old"
    assert (link.is_symlink(), path.read_bytes(), path.stat().st_mode & 0o777) == (True, b"new", 0o640)


@pytest.mark.skipif(sys.platform != "win32", reason="needs Windows' access lists")
def test_windows_access_list_is_kept(tmp_path):
    system, dacl = ctypes.windll.advapi32, 4

    def rights():
        descriptor, text = ctypes.create_string_buffer(4096), ctypes.c_wchar_p()
        assert system.GetFileSecurityW(str(path), dacl, descriptor, 4096, ctypes.byref(ctypes.c_ulong()))
        describe = system.ConvertSecurityDescriptorToStringSecurityDescriptorW
        assert describe(descriptor, 1, dacl, ctypes.byref(text), None)
        return text.value.partition("(")[2]

    (path := tmp_path / "a.not").write_bytes(b"old")
    usual, for_everyone = rights(), ctypes.c_void_p()
    parse = system.ConvertStringSecurityDescriptorToSecurityDescriptorW
    assert parse("D:P(A;;FA;;;WD)", 1, ctypes.byref(for_everyone), None)
    assert system.SetFileSecurityW(str(path), dacl, for_everyone)
    chosen = rights()
    with atomic_write(path) as stream:
        stream.write(b"new")
    assert path.read_bytes() == b"new" and rights() == chosen != usual


@pytest.mark.parametrize(("name", "cause"), [("absent/a.not", "no such"), (".", "cannot be written")])
def test_a_wrong_place_is_named(tmp_path, name, cause):
    with pytest.raises(WriteFailed, match=cause), atomic_write(tmp_path / name):
        pass
