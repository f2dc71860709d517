"""Gives a new file the access rights of the one that it replaces. Renaming alone would drop them."""

import os
import stat
import struct
import sys
from contextlib import suppress
from pathlib import Path

# Linux keeps an ACL in this attribute: a version, then (kind, rights, user or group) sorted by kind.
_ACL, _VERSION, _ENTRY = "system.posix_acl_access", struct.pack("<I", 2), struct.Struct("<HHI")
_OWNER, _USER, _GROUP, _MASK, _OTHERS = 0x01, 0x02, 0x04, 0x10, 0x20
_NOBODY = 0xFFFFFFFF


def copy_permissions(old: Path, new: Path) -> None:
    """As far as the disk allows: some shares and memory sticks have no owners, modes or ACL."""
    status = old.stat()
    if sys.platform != "win32":
        with suppress(OSError):
            os.chown(new, -1, status.st_gid)
    with suppress(OSError):
        new.chmod(stat.S_IMODE(status.st_mode))
    with suppress(OSError):
        _copy_acl(old, new)
    if sys.platform != "win32":
        with suppress(OSError):
            try:
                os.chown(new, status.st_uid, -1)
            except PermissionError:
                _admit_former_owner(new, status)


def with_user(acl: bytes | None, mode: int, user: int) -> bytes:
    """A Linux ACL that also gives this user the owner's rights, and nobody else any more than before."""
    rights = mode >> 6 & 7
    plain = [(_OWNER, rights, _NOBODY), (_GROUP, mode >> 3 & 7, _NOBODY), (_OTHERS, mode & 7, _NOBODY)]
    entries = {(kind, who): given for kind, given, who in (_ENTRY.iter_unpack(acl[4:]) if acl else plain)}
    # The mask caps all but the owner and the others. It must widen for the user, so apply it first.
    mask = entries.get((_MASK, _NOBODY), mode >> 3 & 7)
    entries = {key: given if key[0] in (_OWNER, _OTHERS) else given & mask for key, given in entries.items()}
    entries |= {(_USER, user): rights, (_MASK, _NOBODY): mask | rights}
    return _VERSION + b"".join(
        _ENTRY.pack(kind, given, who) for (kind, who), given in sorted(entries.items())
    )


def _admit_former_owner(new: Path, status: os.stat_result) -> None:
    """A colleague's save makes the file theirs, and only an administrator could give it back."""
    if sys.platform == "linux":
        acl = os.getxattr(new, _ACL) if _ACL in os.listxattr(new) else None
        os.setxattr(new, _ACL, with_user(acl, status.st_mode, status.st_uid))


def _copy_acl(old: Path, new: Path) -> None:
    if sys.platform == "linux":
        names = os.listxattr(old)
        if _ACL not in names and _ACL in os.listxattr(new):
            os.removexattr(new, _ACL)  # inherited from the folder
        for name in names:
            with suppress(OSError):
                os.setxattr(new, name, os.getxattr(old, name))
    elif sys.platform == "win32":
        import ctypes

        system, dacl, size = ctypes.windll.advapi32, 4, ctypes.c_ulong()
        system.GetFileSecurityW(str(old), dacl, None, 0, ctypes.byref(size))
        descriptor = ctypes.create_string_buffer(size.value)
        if system.GetFileSecurityW(str(old), dacl, descriptor, size, ctypes.byref(size)):
            system.SetFileSecurityW(str(new), dacl, descriptor)
    elif sys.platform == "darwin":
        import ctypes

        acl_and_attributes = 1 | 4
        ctypes.CDLL(None).copyfile(bytes(old), bytes(new), None, acl_and_attributes)
