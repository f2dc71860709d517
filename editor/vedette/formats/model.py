"""What the readers and writers of every format share."""

from enum import StrEnum
from typing import NamedTuple

from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.record import Record

MEGABYTE = 1 << 20
RECORD_LIMIT = 16 * MEGABYTE
NESTING_LIMIT = 64


class Format(StrEnum):
    """The file formats that Vedette reads and writes."""

    ISO2709 = "iso2709"
    MARCXCHANGE = "marcxchange"
    TEXT = "text"
    JSON = "json"


class Problem(NamedTuple):
    """Something wrong that was met while reading. If it is `fatal`, the record could not be read."""

    message: str
    fatal: bool


class Entry(NamedTuple):
    """One result of reading a file: a record, where it was found, and its problems."""

    number: int  # of the top-level record, from 1; an embedded ANL has its parent's
    offset: int
    record: Record | None  # None if damaged, or if an SRU diagnostic stands in its place
    problems: tuple[Problem, ...] = ()


class Piece(NamedTuple):
    """One top-level record cut from a file, not yet decoded.

    A file's last piece has neither data nor fault: its lead is what follows the last record.
    """

    offset: int
    lead: bytes  # what lies between the record before and this one
    data: bytes
    fault: str = ""  # why there is no record here
    line: int = 0


class Decoded(NamedTuple):
    """The records that one piece of a file holds, and the warnings about them."""

    records: list[Record]  # a record, then those embedded in it
    warnings: tuple[str, ...] = ()


class Damaged(Exception):
    """One record cannot be read. The message is translated, and gives the cause but not the place."""


class Unfit(Exception):
    """Raised by an encoder when its format cannot hold a record. It reaches the user as `Unwritable`."""

    def __init__(self, record: Record, tag: str | None, reason: str) -> None:
        super().__init__(reason)
        self.record, self.tag, self.reason = record, tag, reason


class Unwritable(VedetteError):
    """A record does not fit the format asked for. `offer` is a format that can hold it."""

    def __init__(self, message: str, number: int = 0, offer: Format = Format.MARCXCHANGE) -> None:
        super().__init__(message)
        self.number, self.offer = number, offer


class Diagnostic(VedetteError):
    """An SRU server answered with an error in place of records."""


def too_large(offset: int) -> VedetteError:
    message = _("The record at byte {offset} is over the limit of {limit} MB.")
    return VedetteError(message.format(offset=offset, limit=RECORD_LIMIT // MEGABYTE))


def utf8(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        message = _("byte 0x{byte:02X}, at position {position} in the record, is not UTF-8")
        raise Damaged(message.format(byte=data[error.start], position=error.start)) from None


def excerpt(text: str) -> str:
    """The start of some input, safe to quote on one line of a message."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:60]).strip()
    return shown + "…" if len(text) > 60 else shown
