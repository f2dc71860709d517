"""Pending links: a number is linked before its authority is at hand, and gets its text when that arrives."""

from PySide6.QtCore import Qt

from vedette.authorities import Hit
from vedette.document import Key
from vedette.editing.relinking import completed
from vedette.i18n import _, ngettext
from vedette.record import Record
from vedette.record.numbers import BNF_AUTHORITY_PREFIXES, parse_number
from vedette.transfer import Authority
from vedette.ui.host.host import Host
from vedette.ui.host.suggestions import Query, SuggestionSource
from vedette.ui.kit.choices import Choice

# An edit of more records at once is a batch edit, in which no pending link is typed.
_MOST_BY_HAND = 200


class PendingLinks(SuggestionSource):
    """Offers the pending link, and completes those of the records that the user has edited."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._session = session = host.session
        self._edited: set[Key] = set()
        self._offered: Authority | None = None
        session.document_replaced.connect(self._begin)
        session.edited.connect(self._note)
        # Queued, so that the edit is not made in the middle of a recheck.
        session.rules_changed.connect(self._complete, Qt.ConnectionType.QueuedConnection)

    def start(self, query: Query) -> None:
        number, sources = parse_number(query.text) or "", self._session.authorities
        self._offered = None
        if not query.tags or query.rule.to_records or not number.startswith(BNF_AUTHORITY_PREFIXES):
            return
        if not (known := sources.get(number)):
            self._offered = Authority.pending(number)
        elif known.tag not in query.tags:
            text = _("{number} is “{heading}”, a {tag}, which this place does not take.")
            self.status = text.format(number=number, heading=known.display, tag=known.tag or "?")

    def stop(self) -> None:
        self.status = ""

    def lines(self, query: Query, hits: list[Hit]) -> list[Choice]:
        if hits or self._offered is None:
            return []
        text = _("Link {number} now, and get its heading later").format(number=self._offered.number)
        return [Choice("", text, self._offered, _("pending"))]

    def _begin(self) -> None:
        """Recovered work comes with its edits already made."""
        self._edited = set()
        self._note(list(self._session.document.changes()))

    def _note(self, keys: list[Key]) -> None:
        if len(keys) <= _MOST_BY_HAND:
            self._edited.update(keys)

    def _complete(self) -> None:
        session, document = self._session, self._session.document
        changed: dict[Key, Record | None] = {}
        for key in self._edited:
            if record := document.record(key):
                after = completed(record, document.original(key), session.spec, session.authorities.get)
                if after != record:
                    changed[key] = after
        if count := len(changed):
            # With the open record in the edit, the window stays on it.
            staying = {session.key: session.record} if session.key is not None and session.record else {}
            session.apply_many(staying | changed, _("completing pending links"))
            text = ngettext(
                "Pending links were completed in {count} record.",
                "Pending links were completed in {count} records.",
                count,
            )
            session.say(text.format(count=count))
