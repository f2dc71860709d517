"""What the readers and writers of every format share."""

import re
from enum import StrEnum
from typing import NamedTuple

from vedette.errors import VedetteError
from vedette.i18n import N_, _
from vedette.record import Record

MEGABYTE = 1 << 20
RECORD_LIMIT = 16 * MEGABYTE
NESTING_LIMIT = 64
NAMESPACE = "info:lc/xmlns/marcxchange-v2"
# What shows a record, whatever its format. Files of two formats get joined, and one reader sees both.
RECORD_SIGN = re.compile(
    rb"""[\x1d\x1e]|"leader"\s*:|[<:]leader>|=LDR  |\d{9} LDR |(?m:^(?:000 +)?\d{5}[a-z][ -~]{4}22)"""
)


class Format(StrEnum):
    """The file formats that Vedette reads and writes."""

    ISO2709 = "iso2709"
    MARCXCHANGE = "marcxchange"
    TEXT = "text"
    JSON = "json"
    MRK = "mrk"
    JSONL = "jsonl"
    # ANL records stand after their parent, not inside it. It is read back as MARCXCHANGE.
    FLAT_XML = "marcxchange-flat"


class Foreign(StrEnum):
    """The file formats that Vedette reads, but does not write."""

    INTERXMARC = "InterXMarc"
    YAZ = "yaz"
    ALEPH = "Aleph"


_NAMES: dict[Format | Foreign, str] = {
    Format.ISO2709: N_("ISO 2709"),
    Format.MARCXCHANGE: N_("MarcXchange"),
    Format.FLAT_XML: N_("flat MarcXchange"),
    Format.TEXT: N_("text"),
    Format.JSON: N_("MARC-in-JSON"),
    Format.JSONL: N_("JSON Lines"),
    Format.MRK: N_("MarcEdit text"),
    Foreign.INTERXMARC: N_("InterXMarc"),
    Foreign.YAZ: N_("yaz lines"),
    Foreign.ALEPH: N_("Aleph sequential"),
}


def format_name(format: Format | Foreign) -> str:
    return _(_NAMES[format])


class Problem(NamedTuple):
    """Something wrong that was met while reading. If it is `fatal`, the record could not be read."""

    message: str
    fatal: bool
    # The record holds text that was encoded twice, which `double_encoding.repaired` mends.
    repairable: bool = False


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


def other_format() -> str:
    return _("records in another format start here; put them in a file of their own")


def excerpt(text: str) -> str:
    """The start of some input, safe to quote on one line of a message. A control character is named."""
    shown = "".join(map(_shown, text[:60])).strip()
    return shown + "…" if len(text) > 60 else shown


def _shown(letter: str) -> str:
    if letter.isprintable():
        return letter
    return " " if letter.isspace() and not "\x1c" <= letter <= "\x1f" else f"{{U+{ord(letter):04X}}}"
