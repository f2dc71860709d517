"""The search for a heading, which the link key opens under the text view."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from vedette.editing.layout import FormRow, Role
from vedette.editing.offers import headings_for
from vedette.i18n import _
from vedette.record import Zone
from vedette.tables import LinkRule
from vedette.tables.model import LINK_CODE
from vedette.transfer import Authority, link, segments_of
from vedette.transfer.display import heading_text
from vedette.ui.editor.form.suggestions import Suggestions
from vedette.ui.host.session import Caret, Proposal, Session
from vedette.ui.host.suggestions import SuggestionSource
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.widgets import column, label, mouse_button, row

_PASSING = (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason)


class LinkPlace(NamedTuple):
    """The head (place 0) or a subdivision of one zone: the text view's `LinkRow`."""

    search: "LinkSearch"
    at: int
    zone: Zone
    rule: LinkRule
    place: int

    @property
    def row(self) -> FormRow:
        numbers = [segment.number for segment in segments_of(self.zone, self.rule)[self.place :]]
        return FormRow(Role.LINK, LINK_CODE, next(iter(numbers), None) or "", place=self.place)

    @property
    def has_caret(self) -> bool:
        return True

    @property
    def search_text(self) -> str:
        return self.search.query.text() if self.search.isVisible() else ""

    @property
    def heading(self) -> str:
        """The text that the place holds now, linked or typed."""
        segments = segments_of(self.zone, self.rule)[self.place : self.place + 1]
        held = (self.zone.subfields[at] for segment in segments for at in segment.positions)
        return heading_text(held, self.rule.head_from[0])

    def link(self, authority: Authority) -> None:
        self.search.link(self, authority)

    def resume(self, text: str, authority: Authority | None) -> None:
        self.link(authority) if authority else self.search.start(self, text)


class LinkSearch(QWidget):
    """A box to type in, with the same hits and the same preview as a link row of the form."""

    # The search is over, and the caret can go back to the text.
    ended = Signal()
    linked = Signal()
    shown = Signal(bool)

    def __init__(self, session: Session, sources: Sequence[SuggestionSource]) -> None:
        super().__init__()
        self._session = session
        self.place: LinkPlace | None = None
        self.title, self.query = label(bold=True), QLineEdit(placeholderText=_("Type to search"))
        self.suggestions = Suggestions(session)
        for source in sources:
            self.suggestions.add_source(source)
        cancel = mouse_button(_("Cancel (Esc)"), _("Cancel"), self.stop)
        self.setLayout(column(row(self.title, self.query, cancel), self.suggestions, margin=6, spacing=2))
        self.query.installEventFilter(self)
        self.query.textEdited.connect(self._search)
        self.suggestions.accepted.connect(self._accept)
        self.suggestions.list.highlighted.connect(self._propose)
        self.hide()

    def start(self, place: LinkPlace, text: str) -> None:
        self.place = place
        title = _("Subdivision of zone {tag}") if place.place else _("Link of zone {tag}")
        self.title.setText(title.format(tag=place.zone.tag))
        self.query.setAccessibleName(self.title.text())
        self.query.setText(text)
        self.query.selectAll()
        self.show()
        self.shown.emit(True)
        self.query.setFocus()
        self._search(text)

    def stop(self) -> None:
        if self.place is None:
            return
        self.place = None
        self.suggestions.close_list()
        if self.window().focusWidget() is self.query:
            self.ended.emit()
        self.hide()
        self.shown.emit(False)
        self._session.point(self._session.element)

    def link(self, place: LinkPlace, authority: Authority) -> None:
        self.stop()
        session = self._session
        # Another window may have been in front meanwhile.
        if session.record and session.record.zones[place.at : place.at + 1] == (place.zone,):
            session.note_caret(Caret(place.at))
            text = _("linking {heading}").format(heading=authority.display)
            session.apply_zone(self._linked(place, authority), text, Caret(place.at))
            self.linked.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFocusEvent) and event.lostFocus() and event.reason() not in _PASSING:
            self.stop()
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            key = Qt.Key.Key_Return if event.key() == Qt.Key.Key_Tab else event.key()
            if key == Qt.Key.Key_Escape:
                self.stop()
                return True
            return self.suggestions.handle(key) or key in ENTER
        return False

    def _search(self, text: str) -> None:
        if (place := self.place) and (rules := self._session.rules):
            tags = headings_for(place.zone, rules, place.place, self._session.mode)
            self.suggestions.search(text, tags, place.rule, place.place)

    def _linked(self, place: LinkPlace, authority: Authority) -> Zone:
        return link(place.zone, place.rule, place.place, authority, self._session.script)

    def _accept(self, value: object) -> None:
        if self.place and isinstance(value, Authority):
            self.link(self.place, value)

    def _propose(self) -> None:
        choice, proposal = self.suggestions.list.current, None
        if self.place and choice and isinstance(choice.value, Authority) and self.suggestions.is_open:
            proposal = Proposal(self._linked(self.place, choice.value), choice.value)
        if choice:
            self.query.setAccessibleDescription(f"{choice.text} {choice.note}")
        if proposal != self._session.proposal:
            self._session.point(self._session.element, proposal)
