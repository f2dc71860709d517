"""Unpacks gzip and zip as they stream, up to a limit."""

import zlib
from collections.abc import Callable, Iterable, Iterator
from typing import IO, TYPE_CHECKING

from vedette.errors import VedetteError
from vedette.formats.model import MEGABYTE, excerpt
from vedette.i18n import _

if TYPE_CHECKING:
    import zipfile

UNPACKED_LIMIT = 2048 * MEGABYTE
GZIP, ZIP = "gzip", "zip"
_STEP = 1 << 18
_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}
_MOST_NAMED = 5


def packing_of(head: bytes) -> str | None:
    return GZIP if head.startswith(b"\x1f\x8b") else ZIP if head.startswith((b"PK\3\4", b"PK\5\6")) else None


def gunzipped(chunks: Iterable[bytes], cut_short: Callable[[], object]) -> Iterator[bytes]:
    """If the archive lacks its end, what it has is given, and then `cut_short` is called."""
    return _limited(_gunzipped(chunks, cut_short))


def _gunzipped(chunks: Iterable[bytes], cut_short: Callable[[], object]) -> Iterator[bytes]:
    unpacker = zlib.decompressobj(wbits=31)
    try:
        for chunk in chunks:
            while chunk:
                if unpacker.eof:  # gzip files may be joined, and padded with zeros
                    if not (chunk := chunk.lstrip(b"\0")):
                        break
                    unpacker = zlib.decompressobj(wbits=31)
                yield unpacker.decompress(chunk, _STEP)
                chunk = unpacker.unused_data if unpacker.eof else unpacker.unconsumed_tail
        yield unpacker.flush()
    except zlib.error:
        raise damaged() from None
    if not unpacker.eof:
        cut_short()


def unzipped(chunks: Iterable[bytes], kind_of: Callable[[bytes], object]) -> tuple[Iterator[bytes], str]:
    """The files of records in a zip, one after another, and a remark on the files that are left out.

    `kind_of` is given the start of each file. It returns None if that holds no record.
    """
    import tempfile
    import zipfile

    # A zip's index is at its end, so it cannot be read as it comes.
    copy = tempfile.SpooledTemporaryFile(16 * MEGABYTE)  # noqa: SIM115
    try:
        for chunk in chunks:
            copy.write(chunk)
        try:
            archive = zipfile.ZipFile(copy)
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            raise damaged() from None
        members, others = _chosen(archive, kind_of)
    except BaseException:
        copy.close()
        raise
    remark = _("The archive also holds files that have no record: {names}.").format(names=_named(others))
    return _limited(_joined(copy, archive, members)), remark if others else ""


def _chosen(
    archive: "zipfile.ZipFile", kind_of: Callable[[bytes], object]
) -> tuple[list["zipfile.ZipInfo"], list["zipfile.ZipInfo"]]:
    if _OFFICE_PARTS.intersection(archive.namelist()):
        raise VedetteError(_("This is an office document. Save it as plain text."))
    files = [member for member in archive.infolist() if member.file_size and not _is_hidden(member.filename)]
    if sum(member.file_size for member in files) > UNPACKED_LIMIT:
        raise _too_large()
    if len(files) < 2:
        return files, []
    kinds = {member: kind_of(next(_content(archive, member), b"")) for member in files}
    members = [member for member in files if kinds[member]]
    if not members:
        raise VedetteError(_("No file in this archive holds records: {names}.").format(names=_named(files)))
    if len(different := {kinds[member]: member for member in members}) > 1:
        message = _("This archive holds files of several kinds: {names}. Unpack it, and open each.")
        raise VedetteError(message.format(names=_named(list(different.values()))))
    return members, [member for member in files if not kinds[member]]


def _is_hidden(name: str) -> bool:
    return name.startswith("__MACOSX/") or name.rpartition("/")[2] in (".DS_Store", "Thumbs.db")


def _joined(copy: IO[bytes], archive: "zipfile.ZipFile", members: list["zipfile.ZipInfo"]) -> Iterator[bytes]:
    with copy:
        for rank, member in enumerate(members):
            if rank:
                yield b"\n\n"
            yield from _content(archive, member)


def _content(archive: "zipfile.ZipFile", member: "zipfile.ZipInfo") -> Iterator[bytes]:
    import zipfile

    # Python unpacks the rarer methods with no bound on the memory that one step takes.
    if member.flag_bits & 1 or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise VedetteError(_("This archive has a password, or an unusual compression. Unpack it first."))
    try:
        with archive.open(member) as stream:
            while chunk := stream.read(_STEP):
                yield chunk
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError):
        raise damaged() from None


def _limited(chunks: Iterable[bytes]) -> Iterator[bytes]:
    size = 0
    for chunk in chunks:
        size += len(chunk)
        if size > UNPACKED_LIMIT:
            raise _too_large()
        yield chunk


def _named(members: list["zipfile.ZipInfo"]) -> str:
    names = [excerpt(member.filename) for member in members[:_MOST_NAMED]]
    return ", ".join(names + ["…"] * (len(members) > _MOST_NAMED))


def _too_large() -> VedetteError:
    message = _("Unpacked, this archive is over the limit of {limit} MB. If you trust it, unpack it first.")
    return VedetteError(message.format(limit=UNPACKED_LIMIT // MEGABYTE))


def damaged() -> VedetteError:
    return VedetteError(_("This archive is damaged or cut short."))
