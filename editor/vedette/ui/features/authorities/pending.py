"""Pending links: a number is linked before its authority is at hand, and gets its text when that arrives."""

from collections.abc import Iterable

from PySide6.QtCore import Qt

from vedette.authorities import Hit
from vedette.document import Key
from vedette.editing.relinking import completed
from vedette.i18n import _, ngettext
from vedette.record import Record
from vedette.record.display import title_of
from vedette.record.numbers import BNF_AUTHORITY_PREFIXES, is_identifier, parse_number
from vedette.transfer import Authority
from vedette.ui.host.host import Host
from vedette.ui.host.session import Session
from vedette.ui.host.suggestions import Query, SuggestionSource
from vedette.ui.kit import dialogs
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.tasks import Progress, run_and_wait

# An edit of more records at once is a batch edit, in which no pending link is typed.
_MOST_BY_HAND = 200
# A larger file is not read through after each load: refreshing it completes its links.
_MOST_SEARCHED = 2000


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
        if not number and is_identifier(query.text):
            self.status = _("This number is mistyped: its last character does not agree with its digits.")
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
        _complete(self._session, self._edited, typed_only=True)


def offer_completion(host: Host) -> None:
    """Authorities have been loaded. The pending links that came with the file are completed only if asked."""
    session, document = host.session, host.session.document
    if not document.complete or len(document) > _MOST_SEARCHED:
        return
    spec, lookup = session.spec, session.authorities.get

    def waiting(progress: Progress) -> dict[Key, str]:
        return {
            key: title_of(record) or _("(no title)")
            for key, record in document.walk(progress)
            if record
            and (whole := completed(record, None, spec, lookup)) != record
            and whole != completed(record, document.original(key), spec, lookup)
        }

    if titles := run_and_wait(host.window, _("Reading the records…"), waiting):
        text = ngettext(
            "{count} record of this file has pending links whose authorities are now at hand.",
            "{count} records of this file have pending links whose authorities are now at hand.",
            len(titles),
        ).format(count=len(titles))
        title, details = _("Complete the pending links?"), "\n".join(titles.values())
        if dialogs.ask(host.window, title, text, _("Complete the links"), details=details) == 0:
            _complete(session, titles, typed_only=False)


def _complete(session: Session, keys: Iterable[Key], *, typed_only: bool) -> None:
    document = session.document
    changed: dict[Key, Record | None] = {}
    for key in keys:
        if record := document.record(key):
            original = document.original(key) if typed_only else None
            if (after := completed(record, original, session.spec, session.authorities.get)) != record:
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
