"""Searching one server, no more often than it allows."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from email.utils import mktime_tz, parsedate_tz
from urllib.parse import quote, urlencode

from vedette.authorities.sru import cql, transport
from vedette.authorities.sru.address import checked, server_name
from vedette.authorities.sru.response import Refused, ResultPage, read_page
from vedette.errors import VedetteError
from vedette.formats.model import MEGABYTE
from vedette.i18n import _
from vedette.record.numbers import parse_number

# Called often while a request lasts. It cancels by raising.
Check = Callable[[], object]
PAGE_SIZE = 20
TIME_LIMIT = 20.0
SIZE_LIMIT = 16 * MEGABYTE
_LONGEST_PAUSE = 3600


class Busy(VedetteError):
    """The server has asked us to wait `seconds` before the next request."""

    def __init__(self, server: str, seconds: float) -> None:
        message = _("{server} is busy. Try again in {seconds} s.")
        super().__init__(message.format(server=server, seconds=math.ceil(seconds)))
        self.seconds = seconds


class ServerFailed(VedetteError):
    """The server has answered with an HTTP error of its own: 500 or above."""


class Client:
    """Sends searches to one SRU server, and waits when the server asks it to."""

    def __init__(self, address: str) -> None:
        self.address = checked(address)
        self.name = server_name(address.strip())
        self._quiet_until = 0.0
        self._refusals = 0
        # How many optional clauses a kind of query has to do without on this server.
        self._dropped: dict[int, int] = {}

    def page(self, query: str, check: Check, start: int = 1, size: int = PAGE_SIZE) -> ResultPage:
        if (left := round(self._quiet_until - time.monotonic(), 3)) > 0:
            raise Busy(self.name, left)
        reply = transport.get(self._url(query, start, size), TIME_LIMIT, SIZE_LIMIT, check)
        if reply.status in (429, 503):
            self._refusals += 1
            pause = _pause(reply.headers.get("Retry-After", ""), self._refusals)
            self._quiet_until = time.monotonic() + pause
            raise Busy(self.name, pause)
        self._refusals = 0
        if reply.status == 407:
            raise VedetteError(transport.proxy_refusal())
        if reply.status != 200 and b"info:srw/diagnostic/" not in reply.body:
            message = _("{server} answered with HTTP error {status}.")
            kind = ServerFailed if reply.status >= 500 else VedetteError
            raise kind(message.format(server=self.name, status=reply.status))
        return read_page(reply.body, self.name, query, start)

    def authorities(self, text: str, tags: Sequence[str], check: Check) -> ResultPage:
        """The first page for a heading's words or a number. It may hold other headings than `tags`."""
        if number := parse_number(text):
            return self.numbered([number], check)
        clauses = list(filter(None, (cql.ANY_STATUS, cql.of_types(tags))))
        # A server that cannot truncate a word may find nothing, send any diagnostic, or fail.
        with suppress(Refused, ServerFailed):
            page = self._narrowed(cql.heading(text, truncated=True), clauses, check, PAGE_SIZE)
            if page.total:
                return page
        return self._narrowed(cql.heading(text, truncated=False), clauses, check, PAGE_SIZE)

    def numbered(self, numbers: Sequence[str], check: Check) -> ResultPage:
        return self._narrowed(cql.numbered(numbers), [cql.ANY_STATUS], check, len(numbers))

    def bibliographic(self, text: str, check: Check) -> ResultPage:
        *preferred, last = cql.bibliographic(text)
        for query in preferred:
            try:
                return self.page(query, check)
            except Refused:
                continue
        return self.page(last, check)

    def _narrowed(self, query: str, clauses: list[str], check: Check, size: int) -> ResultPage:
        """Search with the optional clauses. While the server refuses, drop the last one and retry."""
        dropped, for_good = self._dropped.get(len(clauses), 0), True
        while True:
            kept = clauses[: len(clauses) - dropped]
            try:
                page = self.page(" and ".join([query, *kept]), check, size=size)
            except Refused as refusal:
                if not kept:
                    raise
                # A missing index will still be missing next time. Another refusal may be of this query alone.
                dropped, for_good = dropped + 1, for_good and refusal.unknown_index
            else:
                if for_good:
                    self._dropped[len(clauses)] = dropped
                return page

    def _url(self, query: str, start: int, size: int) -> str:
        parameters = {
            "version": "1.2",
            "operation": "searchRetrieve",
            "query": query,
            "recordSchema": "intermarcxchange",
            "startRecord": start,
            "maximumRecords": size,
        }
        return f"{self.address}{'&' if '?' in self.address else '?'}{urlencode(parameters, quote_via=quote)}"


def _pause(retry_after: str, refusals: int) -> float:
    """What the server asks for, in seconds or as a date; else twice as long at each refusal."""
    try:
        date = parsedate_tz(retry_after)
        asked = mktime_tz(date) - time.time() if date else int(retry_after)
    except (ValueError, OverflowError):
        asked = 0
    return min(asked, _LONGEST_PAUSE) if asked > 0 else float(2 ** min(refusals, 6))
