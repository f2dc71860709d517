"""Which records a filter keeps."""

from enum import Enum
from typing import NamedTuple

from vedette.checks import Checker, Severity
from vedette.document import Key
from vedette.i18n import N_
from vedette.record import Record
from vedette.record.display import folded, title_of
from vedette.record.numbers import parse_number
from vedette.ui.host.session import Session


class RecordState(Enum):
    """The states by which the record list can be filtered."""

    ANY = N_("All records")
    ERRORS = N_("With errors")
    WARNINGS = N_("With warnings")
    SOUND = N_("Without errors or warnings")
    MODIFIED = N_("Modified or new")
    DAMAGED = N_("Damaged")


class Criteria(NamedTuple):
    """What the user asked of the record list's filter: some text, and a state."""

    text: str = ""
    state: RecordState = RecordState.ANY


class Matcher:
    """Tests records against the filter's criteria. It is safe to use on a worker thread."""

    def __init__(self, session: Session, criteria: Criteria) -> None:
        self._session, self._document, self._state = session, session.document, criteria.state
        self._checker: Checker = session.new_checker()
        self._text = criteria.text.strip()
        self._words = [f" {word}" for word in folded(self._text).split()]
        # A short number means a position in the file. Searched as text, it would match almost any 001.
        self._identifier = parse_number(self._text) or (self._text.upper() if len(self._text) > 5 else None)

    def keeps(self, key: Key, record: Record | None) -> bool:
        return (not self._text or self._has_text(key, record)) and self._has_state(key, record)

    def _has_text(self, key: Key, record: Record | None) -> bool:
        if self._text.isdigit() and self._text == str(self._document.number(key)):
            return True
        if record is None:
            return False
        if self._identifier and self._identifier in record.identifier.upper():
            return True
        title = f" {folded(title_of(record))}"
        return bool(self._words) and all(word in title for word in self._words)

    def _has_state(self, key: Key, record: Record | None) -> bool:
        match self._state:
            case RecordState.ANY:
                return True
            case RecordState.DAMAGED:
                return record is None
            case RecordState.MODIFIED:
                return self._session.document.is_modified(key)
        found = {finding.severity for finding in self._session.findings_of(key, record, self._checker)}
        if self._state == RecordState.SOUND:
            return found <= {Severity.INFO}
        return (Severity.ERROR if self._state == RecordState.ERRORS else Severity.WARNING) in found
