"""What a server's reply holds."""

import re
from itertools import groupby
from typing import NamedTuple

from vedette import formats
from vedette.authorities.sru.transport import cut_short
from vedette.authorities.store import is_intermarc_authority
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.record import Record
from vedette.transfer import Authority

_ROOT = re.compile(rb"<(?:[\w.-]{1,40}:)?searchRetrieveResponse[\s>]")
_END = re.compile(rb"</(?:[\w.-]{1,40}:)?searchRetrieveResponse\s*>")
_TOTAL = re.compile(rb"<(?:[\w.-]{1,40}:)?numberOfRecords[^<>]*>\s*([0-9]{1,15})")
_PAGE = re.compile(rb"<(?:!doctype\s+)?html", re.IGNORECASE)
_CODE = re.compile(r"info:srw/diagnostic/1/([0-9]{1,4})")
_UNKNOWN_INDEX = (15, 16)
_EDGE = 4096


class Refused(VedetteError):
    """The server has answered with a diagnostic."""

    def __init__(self, server: str, text: str) -> None:
        super().__init__(_("{server} refused the search: {reason}").format(server=server, reason=text))
        self.unknown_index = any(int(code) in _UNKNOWN_INDEX for code in _CODE.findall(text))


class ResultPage(NamedTuple):
    """One page of a server's results. `total` counts the records of all the pages."""

    query: str
    # Each is a record, then those embedded in it.
    families: list[list[Record]]
    total: int
    following: int | None  # where the next page starts
    unreadable: int

    @property
    def records(self) -> list[Record]:
        return [family[0] for family in self.families]

    @property
    def authorities(self) -> list[Authority]:
        """A server may send another MARC format than it is asked for: those records are left out."""
        return [Authority(record) for record in self.records if is_intermarc_authority(record)]


def read_page(body: bytes, server: str, query: str, start: int) -> ResultPage:
    if not _ROOT.search(body, 0, _EDGE):
        message = (
            _("{server} sent a web page instead of records. Check the address, or sign in to the network.")
            if _PAGE.search(body, 0, _EDGE)
            else _("{server} did not send an SRU response. Check the address.")
        )
        raise VedetteError(message.format(server=server))
    if not _END.search(body[-_EDGE:]):
        raise VedetteError(cut_short(server))
    try:
        entries = list(formats.read_bytes(body))
    except formats.Diagnostic as error:
        # The message starts with words about a file: keep only the cause, after the colon.
        raise Refused(server, str(error).partition(":")[2].strip()) from error
    except VedetteError as error:
        raise VedetteError(_("{file}: {message}").format(file=server, message=error)) from error
    groups = groupby(entries, lambda entry: entry.number)
    sent = [[entry.record for entry in group if entry.record] for _number, group in groups]
    families = [family for family in sent if family]
    total = int(found[1]) if (found := _TOTAL.search(body)) else len(sent)
    # Counted here, so that a wrong nextRecordPosition can neither loop nor skip.
    following = start + len(sent) if sent and start + len(sent) <= total else None
    return ResultPage(query, families, total, following, len(sent) - len(families))
