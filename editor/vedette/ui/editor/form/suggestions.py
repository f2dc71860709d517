"""The hits under a row: authorities for a link, or the codes of a list."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QLayout, QWidget

from vedette.authorities import Hit
from vedette.authorities.sources import for_place
from vedette.i18n import Label, _
from vedette.tables import LinkRule
from vedette.transfer.authority import Authority, heading_label
from vedette.ui.editor.form.hit_list import HitList, is_hit
from vedette.ui.host.session import Session
from vedette.ui.host.suggestions import InPlace, Query, SuggestionSource, hit_choice
from vedette.ui.kit import theme
from vedette.ui.kit.choices import Choice, matching
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.tasks import Latest
from vedette.ui.kit.widgets import column, label

_LINES = 8
_MOST_CODES = 60
_DOT = " · "
# The room around the frame for its shadow, and within the frame for its round corners.
_SHADOW, _INSET = 6, 4


class Suggestions(QWidget):
    """The list that opens under the row being typed in, over what follows."""

    accepted = Signal(object)
    resized = Signal()

    def __init__(self, session: Session, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._session = session
        self._search = Latest()
        self.is_open = False
        self.sources: list[SuggestionSource] = []
        self.query: Query | None = None
        # None until the search of the store has ended.
        self._hits: list[Hit] | None = None
        self.list = HitList()
        self.status = label(role=theme.MUTED, wrap=True)
        self.status.setContentsMargins(10, 4, 10, 4)
        self._layout = column(self.list, self.status, spacing=0)
        self._layout.setContentsMargins(_SHADOW + 1, _INSET, _SHADOW + 1, _INSET + _SHADOW + 2)
        self._layout.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setLayout(self._layout)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.list.itemClicked.connect(self.accept)
        self.hide()

    def place_under(self, box: QRect) -> None:
        width = box.width() + 2 * _SHADOW
        self._layout.invalidate()
        height = max(self._layout.totalHeightForWidth(width), self._layout.totalMinimumSize().height())
        self.setGeometry(box.left() - _SHADOW, box.bottom() + 4, width, height)
        self.raise_()

    def paintEvent(self, event: QPaintEvent) -> None:
        frame = QRectF(self.rect()).adjusted(_SHADOW, 0, -_SHADOW, -_SHADOW - 2)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(0, 0, 0, 9))
            for spread in range(1, _SHADOW + 1):
                radius = theme.RADIUS + spread
                painter.drawRoundedRect(frame.adjusted(-spread, 2, spread, spread + 2), radius, radius)
            theme.paint_box(painter, frame, theme.Role.Base, theme.OUTLINE)

    def add_source(self, source: SuggestionSource) -> None:
        self.sources.append(source)
        source.changed.connect(self.refresh)
        self.accepted.connect(source.taken)

    def offer_codes(self, codes: dict[str, Label], text: str) -> None:
        self._abandon()
        self.query, self.list.typed = None, text
        choices = matching((Choice(code, str(name), code) for code, name in codes.items()), text)
        self._show(
            choices[: _MOST_CODES if text else None], "" if choices else _("No code of the list matches.")
        )

    def search(self, text: str, tags: Sequence[str], rule: LinkRule, place: int) -> None:
        self._abandon()
        self.is_open, self.query = True, (query := Query(text, tags, rule, place))
        self.list.typed, find = text, self._session.search

        def show(hits: list[Hit]) -> None:
            self._hits = for_place(hits, rule, place)
            # Enter must not take a command unasked, nor a heading when nothing was typed.
            choices, status = self._lines(query, self._hits)
            self._show(choices, status, 0 if text and choices and is_hit(choices[0]) else -1)

        self._search.run(lambda: find(text, tags, rule) if tags else [], show)
        for source in self.sources if text else ():
            source.start(query)

    def refresh(self) -> None:
        """Show the lines again. The highlight stays where it is, so that Enter does what the user saw."""
        if self.query is None or self._hits is None:
            return
        choices, status = self._lines(self.query, self._hits)
        row, current, bar = self.list.currentRow(), self.list.current, self.list.verticalScrollBar()
        same = (at for at, choice in enumerate(choices) if current and _is_same(choice, current))
        # The hits that a line has asked for take its place.
        replaced = current and isinstance(current.value, InPlace) and row < len(choices)
        kept = row if replaced and isinstance(choices[row].value, Authority | InPlace) else next(same, -1)
        scrolled = bar.value()
        self._show(choices, status, kept)
        self.list.doItemsLayout()
        bar.setValue(scrolled)
        if kept >= 0:
            self.list.scrollToItem(self.list.item(kept))

    def handle(self, key: int) -> bool:
        """Take the keys that belong to an open list."""
        if not self.is_open:
            return False
        if key == Qt.Key.Key_Escape:
            self.close_list()
            return True
        if key not in (*ENTER, Qt.Key.Key_Up, Qt.Key.Key_Down):
            return self.list.steer(key)
        self._search.finish()
        return self.list.steer(key) or self.accept()

    def take_hit(self) -> bool:
        """What Tab does: as Enter, but it never runs a command of the list."""
        self._search.finish()
        return self.is_open and is_hit(self.list.current) and self.accept()

    def accept(self) -> bool:
        choice = self.list.current
        if choice and isinstance(choice.value, InPlace):
            choice.value.run()
        elif choice:
            self.close_list()
            choice.value() if callable(choice.value) else self.accepted.emit(choice.value)
        return choice is not None

    def close_list(self) -> None:
        self._abandon()
        if self.is_open:
            self.is_open = False
            self.hide()
            self.list.offer([])
            self.resized.emit()

    def _lines(self, query: Query, hits: list[Hit]) -> tuple[list[Choice], str]:
        choices = [self._hit_line(hit, query) for hit in hits]
        if query.text:
            choices += [choice for source in self.sources for choice in source.lines(query, hits)]
        kinds = ", ".join(f"{tag} {heading_label(tag)}" for tag in query.tags)
        if not query.text:
            nothing = _("Type a few letters, or a number. This place takes: {kinds}.")
        elif query.rule.to_records:
            nothing = _("No record of this file matches. This zone links to: {kinds}.")
        else:
            nothing = _("No authority at hand matches. This place takes: {kinds}.")
        found = any(isinstance(choice.value, Authority) for choice in choices)
        statuses = ["" if found else nothing.format(kinds=kinds), *(source.status for source in self.sources)]
        return choices, "\n".join(filter(None, statuses))

    def _hit_line(self, hit: Hit, query: Query) -> Choice:
        """A hit says its kind where several fit. Its number is in the preview."""
        choice, hidden = hit_choice(hit, query.rule, query.place), ("", hit.authority.number)
        marks = [str(heading_label(choice.code)) if len(query.tags) > 1 else "", *choice.note.split(_DOT)]
        shown = (
            filter(None, marks) if self._session.codes_shown else (one for one in marks if one not in hidden)
        )
        return choice._replace(note=_DOT.join(shown))

    def _abandon(self) -> None:
        self._hits = None
        for source in self.sources:
            source.stop()
        self._search.abandon()

    def _show(self, choices: Sequence[Choice], status: str, current: int = 0) -> None:
        self.is_open = True
        # A click in the list must leave the caret in its box, or the list would close under the mouse.
        if (box := self.window().focusWidget()) is not self:
            self.setFocusProxy(box)
        self.list.setFixedHeight(min(len(choices), _LINES) * self.list.line_height())
        self.list.setVisible(bool(choices))
        self.status.setText(status)
        self.status.setVisible(bool(status))
        self.show()
        self.list.rest_pointer()
        self.list.offer(choices, current)
        self.resized.emit()


def _is_same(one: Choice, other: Choice) -> bool:
    return one.value is other.value if isinstance(other.value, Authority) else one[:2] == other[:2]
