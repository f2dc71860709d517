"""Which records the list keeps, and in what order."""

import heapq
import re
from array import array
from collections.abc import Container, Iterable, Iterator, Sequence
from enum import Enum
from io import BytesIO
from itertools import islice
from typing import NamedTuple

from vedette.checks import Checker, Severity
from vedette.document import Key
from vedette.document.families import Member, families
from vedette.editing.summary import access_words, author_of, compact, filing_title, standard_numbers, year_of
from vedette.i18n import N_
from vedette.record import Record
from vedette.record.display import folded
from vedette.record.numbers import parse_number
from vedette.ui.host.session import Session

_SHORTEST_NUMBER = 6
# Records sorted in one go. Sorting holds up the interface, and each entry weighs more until it is packed.
_RUN = 20_000
_DIGITS = re.compile(r"\d+")
_LAST_RANK = 0xFFFFFFFF


class RecordState(Enum):
    """The states by which the record list can be filtered."""

    ANY = N_("All records")
    ERRORS = N_("With errors")
    WARNINGS = N_("With warnings")
    SOUND = N_("Without errors or warnings")
    MODIFIED = N_("Modified or new")
    DAMAGED = N_("Damaged")


class Order(Enum):
    """The orders in which the records can be listed. The file itself keeps its own."""

    FILE = N_("Order of the file")
    TITLE = N_("By title")
    AUTHOR = N_("By author")
    OLDEST = N_("Oldest first")
    NEWEST = N_("Newest first")
    MATERIAL = N_("By material")
    STATE = N_("Errors first")


class Criteria(NamedTuple):
    """What the user asked of the record list's filter: some text, a state and an order."""

    text: str = ""
    state: RecordState = RecordState.ANY
    order: Order = Order.FILE

    @property
    def filters(self) -> bool:
        return bool(self.text) or self.state != RecordState.ANY


class Matcher:
    """Tests records against the filter's criteria. It is safe to use on a worker thread."""

    def __init__(self, session: Session, criteria: Criteria, within: Container[Key] | None = None) -> None:
        self._order, self._within = criteria.order, within
        self._session, self._document, self._state = session, session.document, criteria.state
        self._checker: Checker = session.new_checker()
        self._text = criteria.text.strip()
        self._words = [f" {word}" for word in folded(self._text).split()]
        # A short number means a position in the file. Searched as text, it would match almost any 001.
        self._identifier = parse_number(self._text) or (self._text.upper() if len(self._text) > 5 else None)
        self._number = compact(self._text) if any(map(str.isdigit, self._text)) else ""

    def keeps(self, key: Key, record: Record | None) -> bool:
        if self._within is not None and key not in self._within:
            return False
        return (not self._text or self._has_text(key, record)) and self._has_state(key, record)

    def in_order(self, rows: Iterable[Member]) -> Sequence[Key]:
        """The records that are kept, sorted. ANL stay under their parent; what has no value comes last."""
        keys, backwards = array("i"), self._order == Order.NEWEST

        def entries() -> Iterator[bytes]:
            for family in families(rows):
                if kept := [key for key, record in family if self.keeps(key, record)]:
                    value = self._sort_value(*family[0])
                    for key in kept:
                        rank = _LAST_RANK - len(keys) if backwards else len(keys)
                        keys.append(key)
                        yield f"{bool(value) == backwards:d}{value}\t{rank:08x}\n".encode(errors="replace")

        stream, runs = entries(), []
        while run := sorted(islice(stream, _RUN), reverse=backwards):
            runs.append(BytesIO(b"".join(run)))
        ranks = (int(entry[-9:], 16) for entry in heapq.merge(*runs, reverse=backwards))
        return array("i", (keys[_LAST_RANK - rank if backwards else rank] for rank in ranks))

    def _sort_value(self, key: Key, record: Record | None) -> str:
        if self._order == Order.STATE:
            found = self._severities(key, record)
            return "a" if Severity.ERROR in found else "b" if Severity.WARNING in found else ""
        if record is None:
            return ""
        if self._order == Order.MATERIAL:
            return " ".join(filter(None, self._session.spec.kinds.of(record)))
        if self._order in (Order.OLDEST, Order.NEWEST):
            return year_of(record)
        words = folded(filing_title(record) if self._order == Order.TITLE else author_of(record))
        # Volume 2 comes before volume 10.
        return _DIGITS.sub(lambda digits: digits[0].zfill(6), words[:120])

    def _has_text(self, key: Key, record: Record | None) -> bool:
        if self._text.isdigit() and self._text == str(self._document.number(key)):
            return True
        if record is None:
            return False
        if self._identifier and self._identifier in record.identifier.upper():
            return True
        if len(self._number) >= _SHORTEST_NUMBER and any(
            self._number in one for one in standard_numbers(record)
        ):
            return True
        words = f" {folded(access_words(record))}"
        return bool(self._words) and all(word in words for word in self._words)

    def _has_state(self, key: Key, record: Record | None) -> bool:
        match self._state:
            case RecordState.ANY:
                return True
            case RecordState.DAMAGED:
                return record is None
            case RecordState.MODIFIED:
                return self._session.document.is_modified(key)
        found = self._severities(key, record)
        if self._state == RecordState.SOUND:
            return found <= {Severity.INFO}
        return (Severity.ERROR if self._state == RecordState.ERRORS else Severity.WARNING) in found

    def _severities(self, key: Key, record: Record | None) -> set[Severity]:
        return {finding.severity for finding in self._session.findings_of(key, record, self._checker)}
