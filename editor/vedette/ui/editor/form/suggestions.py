"""The hits under a row: authorities for a link, or the codes of a list."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from vedette.authorities import Hit
from vedette.authorities.sources import for_place
from vedette.editing.layout import FormRow
from vedette.i18n import Label, _
from vedette.tables import LinkRule
from vedette.tables.data_files import code_list, function_codes
from vedette.transfer.authority import Authority, heading_label
from vedette.ui.editor.form.row_text import FUNCTION
from vedette.ui.host.session import Session
from vedette.ui.host.suggestions import InPlace, Query, SuggestionSource, hit_choice
from vedette.ui.kit import theme
from vedette.ui.kit.choices import Choice, ChoiceList, matching
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.tasks import Latest
from vedette.ui.kit.widgets import column, label

_LINES = 7
_MOST_CODES = 60
_LISTS = {"language": "languages", "country": "countries"}


def codes_of(row: FormRow) -> dict[str, Label]:
    """The list that a row's value is picked from; empty if it has none."""
    if row.span:
        return row.span.codes
    kind = row.value_kind
    if kind and kind.name == FUNCTION:
        return function_codes(kind.options)
    return code_list(_LISTS[kind.name]) if kind and kind.name in _LISTS else {}


class Suggestions(QWidget):
    """The list that opens under the row being typed in."""

    accepted = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._search = Latest()
        self.is_open = False
        self.sources: list[SuggestionSource] = []
        self.query: Query | None = None
        # None until the search of the store has ended.
        self._hits: list[Hit] | None = None
        self.list = ChoiceList(_("Suggestions"))
        self.status = label(role=theme.MUTED, wrap=True)
        self.setLayout(column(self.list, self.status, spacing=2))
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.list.itemClicked.connect(self.accept)
        self.hide()

    def add_source(self, source: SuggestionSource) -> None:
        self.sources.append(source)
        source.changed.connect(self.refresh)
        self.accepted.connect(source.taken)

    def offer_codes(self, codes: dict[str, Label], text: str) -> None:
        self._abandon()
        choices = matching((Choice(code, str(name), code) for code, name in codes.items()), text)
        self._show(
            choices[: _MOST_CODES if text else None], "" if choices else _("No code of the list matches.")
        )

    def search(self, text: str, tags: Sequence[str], rule: LinkRule, place: int) -> None:
        self._abandon()
        self.is_open, self.query = True, (query := Query(text, tags, rule, place))
        find: Callable[[str, Sequence[str]], list[Hit]] = self._session.authorities.search

        def show(hits: list[Hit]) -> None:
            self._hits = for_place(hits, rule, place)
            # Enter on an empty search must not take an extra line unasked.
            self._show(*self._lines(query, self._hits), 0 if self._hits else -1)

        self._search.run(lambda: find(text, tags) if tags else [], show)
        for source in self.sources:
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

    def accept(self) -> bool:
        choice = self.list.current
        if choice and isinstance(choice.value, InPlace):
            if not choice.value.keeps_highlight:
                self.list.setCurrentRow(-1)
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

    def _lines(self, query: Query, hits: list[Hit]) -> tuple[list[Choice], str]:
        choices = [hit_choice(hit, query.rule, query.place) for hit in hits]
        choices += [choice for source in self.sources for choice in source.lines(query, hits)]
        kinds = ", ".join(f"{tag} {heading_label(tag)}" for tag in query.tags)
        nothing = _("No authority at hand matches. This place takes: {kinds}.").format(kinds=kinds)
        found = any(isinstance(choice.value, Authority) for choice in choices)
        statuses = ["" if found else nothing, *(source.status for source in self.sources)]
        return choices, "\n".join(filter(None, statuses))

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
        self.list.setFixedHeight(
            min(len(choices), _LINES) * self.list.line_height() + 2 * self.list.frameWidth()
        )
        self.list.setVisible(bool(choices))
        self.status.setText(status)
        self.status.setVisible(bool(status))
        self.show()
        self.list.offer(choices, current)


def _is_same(one: Choice, other: Choice) -> bool:
    return one.value is other.value if isinstance(other.value, Authority) else one[:2] == other[:2]
