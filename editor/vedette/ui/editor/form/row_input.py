"""What typing in a row does: a value, a search, a code from a list, or the next subfield."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout

from vedette.editing.layout import Role
from vedette.editing.offers import headings_for
from vedette.i18n import _
from vedette.transfer import Authority, Script, segments_of
from vedette.transfer.display import heading_text
from vedette.ui.editor.form.row_widget import RowWidget
from vedette.ui.editor.form.suggestions import Suggestions, codes_of
from vedette.ui.editor.form.value_box import ValueBox
from vedette.ui.editor.form.zone_edits import ZoneEdits
from vedette.ui.host.session import Proposal
from vedette.ui.kit.keys import ENTER


class RowInput:
    """Listens to the open zone's boxes, and owns their list of suggestions."""

    def __init__(self, edits: ZoneEdits, rows_layout: QVBoxLayout, advance: Callable[[], None]) -> None:
        self._edits, self._session = edits, edits.session
        self._rows_layout, self._advance = rows_layout, advance
        # The row that the suggestions are for.
        self.owner: RowWidget | None = None
        self.suggestions = Suggestions(edits.session)
        rows_layout.addWidget(self.suggestions)
        self.suggestions.accepted.connect(self.accept)
        self.suggestions.list.highlighted.connect(self._propose)

    def listen_to(self, widget: RowWidget) -> None:
        hint = _("Now type the subfield’s code, or $ again for a dollar sign.")
        widget.box.typed.connect(lambda text: self._typed(widget, text))
        widget.box.subfield_asked.connect(lambda *parts: self._start_subfield(widget, *parts))
        widget.box.dollar_typed.connect(lambda: self._session.say(hint))
        widget.box.left.connect(lambda: self._give_up(widget))

    def is_searching(self, widget: RowWidget) -> bool:
        return self.suggestions.is_open and widget is self.owner

    def handle(self, widget: RowWidget, key: int) -> bool:
        """Take the keys that do more than edit text."""
        row = widget.row
        if key == Qt.Key.Key_Escape:
            self._give_up(widget)
            widget.box.selectAll() if row.role == Role.LINK else None
            return True
        if self.is_searching(widget):
            # With no hit, Enter must not walk away from a link that was not made.
            stays = row.role == Role.LINK and key in ENTER
            return self.suggestions.handle(key) or stays
        if key == Qt.Key.Key_Backspace and not row.value and not widget.box.value and row.removable:
            self._edits.remove(row)
            return True
        return False

    def open_list(self, widget: RowWidget) -> None:
        """Show a row's choices unasked by typing: all its codes, or the authorities like its text."""
        row, zone, rule = widget.row, self._edits.layout.zone, self._edits.link_rule
        if row.role != Role.LINK:
            self._attach(widget)
            self.suggestions.offer_codes(codes_of(row), "")
        elif rule and row.position is not None:
            positions = segments_of(zone, rule)[row.place or 0].positions
            text = heading_text((zone.subfields[at] for at in positions), rule.head_from[0])
            if text and not self.is_searching(widget):
                widget.box.set_value(text)
                widget.box.selectAll()
                self._search(widget, text)

    def accept(self, value: Authority | str) -> None:
        """Apply an authority or a code to the row that asked for it, and move on."""
        if (widget := self.owner) is None:
            return
        row = widget.row
        if isinstance(value, Authority):
            self._edits.link(row, value)
        else:
            self._edits.set_value(
                row, row.span.written(row.value, value) if row.span else value, widget.index + 1
            )
        widget.refill()
        self._session.redraw()
        self._advance()

    def choose_script(self, script: Script) -> None:
        self._session.set_script(script)
        if self._session.proposal:
            self._propose()
        else:
            self._edits.transfer_again()
        self._session.redraw()

    def _typed(self, widget: RowWidget, text: str) -> None:
        row = widget.row
        if row.role == Role.LINK:
            return self._search(widget, text)
        codes = codes_of(row)
        if codes and text and not text.endswith("$"):
            self._attach(widget)
            self.suggestions.offer_codes(codes, text)
        else:
            self.suggestions.close_list()
        # Past its size, a span's text is only a search in its list.
        value = row.span.written(row.value, text) if row.span else text
        if row.span and len(text) > row.span.size:
            return None if codes else widget.refill()
        widget.expect(value)
        return self._edits.set_value(row, value, widget.index + 1)

    def _search(self, widget: RowWidget, text: str) -> None:
        rules, rule, place = self._session.rules, self._edits.link_rule, widget.row.place or 0
        if rules and rule and text.strip(" $"):
            self._attach(widget)
            tags = headings_for(self._edits.layout.zone, rules, place, self._session.mode)
            self.suggestions.search(text, tags, rule, place)
        else:
            self.suggestions.close_list()

    def _attach(self, widget: RowWidget) -> None:
        layout = self._rows_layout
        self.owner = widget
        if layout.indexOf(self.suggestions) != layout.indexOf(widget) + 1:
            layout.removeWidget(self.suggestions)
            layout.insertWidget(layout.indexOf(widget) + 1, self.suggestions)
        self.suggestions.setContentsMargins(widget.name.x(), 0, 4, 2)

    def _propose(self) -> None:
        choice, widget = self.suggestions.list.current, self.owner
        proposal = None
        if widget and choice and isinstance(choice.value, Authority) and self.suggestions.is_open:
            proposal = Proposal(self._edits.linked(widget.row, choice.value), choice.value)
        if widget and choice:
            widget.box.setAccessibleDescription(f"{choice.text} {choice.note}")
        if proposal != self._session.proposal:
            self._session.point(self._session.element, proposal)

    def _give_up(self, widget: RowWidget) -> None:
        was_searching = self.is_searching(widget)
        if was_searching:
            self.suggestions.close_list()
        widget.refill()
        if was_searching:
            # The row's findings were held back while its list was open.
            self._session.redraw()

    def _start_subfield(self, widget: RowWidget, code: str, before: str, after: str) -> None:
        row = widget.row
        self._give_up(widget)
        splits = row.role == Role.TEXT and row.lock is None
        if self._edits.add_subfield(code, row, before if splits else None, after if splits else ""):
            self._session.say("")
            box = widget.window().focusWidget()
            if isinstance(box, ValueBox):
                box.start_subfield()
