"""What typing in a row does: a value, a search, a code from a list, or the next subfield."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QTextCursor

from vedette.editing.layout import FormRow, Role
from vedette.editing.offers import headings_for
from vedette.editing.subfields import split_at_codes
from vedette.i18n import _
from vedette.transfer import Authority, Script
from vedette.transfer.display import heading_text
from vedette.transfer.provenance import zone_display
from vedette.ui.editor.form.held import HeldTexts, Slot
from vedette.ui.editor.form.row_text import codes_of
from vedette.ui.editor.form.row_widget import RowWidget
from vedette.ui.editor.form.speech import speak_at_caret
from vedette.ui.editor.form.suggestions import Suggestions
from vedette.ui.editor.form.value_box import ValueBox
from vedette.ui.editor.form.zone_edits import ZoneEdits
from vedette.ui.host.session import Caret, Proposal
from vedette.ui.kit.keys import ENTER

_ERASING = (Qt.Key.Key_Backspace, Qt.Key.Key_Delete)


class RowInput:
    """Listens to the open zone's boxes, and to their list of suggestions."""

    def __init__(
        self, edits: ZoneEdits, held: HeldTexts, suggestions: Suggestions, advance: Callable[[], None]
    ) -> None:
        self._edits, self._session, self._held = edits, edits.session, held
        self._advance = advance
        # The row that the suggestions are for.
        self.owner: RowWidget | None = None
        self.suggestions = suggestions
        suggestions.accepted.connect(self.accept)
        suggestions.list.highlighted.connect(self._propose)

    def listen_to(self, widget: RowWidget) -> None:
        hint = _("Now type the subfield’s code, or $ again for a dollar sign.")
        box = widget.box
        box.typed.connect(lambda text: self._typed(widget, text))
        box.subfield_asked.connect(lambda *parts: self._start_subfield(widget, *parts))
        box.dollar_typed.connect(lambda: self._session.say(hint))
        box.pasted.connect(lambda start, end: self._split_pasted(widget, start, end))
        box.zones_pasted.connect(self._session.request_paste)
        box.clicked.connect(lambda: self._clicked(widget))
        box.left.connect(lambda: self._leave(widget))

    def is_searching(self, widget: RowWidget) -> bool:
        return self.suggestions.is_open and widget is self.owner

    def handle(self, widget: RowWidget, event: QKeyEvent) -> bool:
        """Take the keys that do more than edit text."""
        row, key = widget.row, event.key()
        if key == Qt.Key.Key_Escape:
            self._give_up(widget)
            return True
        if self.is_searching(widget):
            # With no hit, Enter must not walk away from a link that was not made.
            stays = row.role == Role.LINK and key in ENTER
            return self.suggestions.handle(key) or stays
        if key in ENTER and widget.text.held:
            self._search(widget, widget.text.held)
        elif key in ENTER and row.role == Role.HELD and not self._edits.refusal(row.code):
            self.recode(row, row.code)
        elif key in _ERASING and widget.box.face:
            self._erase_face(widget, event)
        elif key == Qt.Key.Key_Backspace and not (row.value or widget.box.value) and not event.isAutoRepeat():
            self.remove(row) if row.removable else None
        else:
            return False
        return True

    def open_list(self, widget: RowWidget) -> None:
        """Show a row's choices unasked by typing: all its codes, or the authorities like its text."""
        row, zone, rule = widget.row, self._edits.layout.zone, self._edits.link_rule
        if row.role != Role.LINK:
            self.owner = widget
            self.suggestions.offer_codes(codes := codes_of(row), "")
            value = row.span.read(row.value) if row.span else row.value
            self.suggestions.list.setCurrentRow(list(codes).index(value) if value in codes else 0)
        elif rule and not self.is_searching(widget):
            text = widget.text.held
            if row.position is not None and not text:
                positions = self._edits.layout.segments[row.place or 0].positions
                text = heading_text((zone.subfields[at] for at in positions), rule.head_from[0])
            widget.box.set_value(text)
            widget.box.selectAll()
            self._search(widget, text)

    def accept(self, value: Authority | str) -> None:
        """Apply an authority or a code to the row that asked for it, and move on."""
        if (widget := self.owner) is None:
            return
        row = widget.row
        if isinstance(value, Authority):
            self.link(widget, value)
        else:
            self._edits.set_value(
                row, row.span.written(row.value, value) if row.span else value, widget.index + 1
            )
        widget.refill()
        self._session.redraw()
        self._advance()

    def link(self, widget: RowWidget, authority: Authority) -> None:
        self.suggestions.close_list()
        self._held.drop(self._held.get(Slot.of(widget.row)))
        self._edits.link(widget.row, authority)

    def undo_search(self) -> bool:
        """A search is not an edit, but Undo takes it back first, as the last thing that was typed."""
        typing = self.owner is not None and self.suggestions.is_open and bool(self.owner.text.held)
        if typing and self.owner:
            self._give_up(self.owner)
        return typing

    def remove(self, row: FormRow) -> None:
        if row.role != Role.HELD:
            self._edits.remove(row)
            return
        self._held.drop(self._held.get(Slot.of(row)))
        self._go_to_row(max((self._session.caret.row or 0) - 1, 0))

    def recode(self, row: FormRow, code: str) -> None:
        """Give a row another code. A held text so enters the record."""
        if row.role != Role.HELD:
            self._edits.recode(row, code)
            return
        self._held.drop(self._held.get(Slot.of(row)))
        self._edits.add_typed(row, code, row.value)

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
            return self._typed_search(widget, text)
        if row.role == Role.HELD:
            widget.expect(text)
            self._held.keep(Slot.of(row), text, row.after)
            return self._session.redraw()
        codes = codes_of(row)
        if codes and text and not text.endswith("$"):
            self.owner = widget
            self.suggestions.offer_codes(codes, text)
        else:
            self.suggestions.close_list()
        # Past its size, a span's text is only a search in its list.
        value = row.span.written(row.value, text) if row.span else text
        if row.span and len(text) > row.span.size:
            return None if codes else widget.refill()
        widget.expect(value)
        return self._edits.set_value(row, value, widget.index + 1)

    def _typed_search(self, widget: RowWidget, text: str) -> None:
        if text.strip(" $"):
            widget.hold(text)
            self._held.keep(Slot.of(widget.row), text)
            self._search(widget, text)
            # The row's notes make way for the list.
            self._session.redraw() if not widget.notes.isHidden() else None
        elif not text:
            self._give_up(widget)

    def _search(self, widget: RowWidget, text: str) -> None:
        rules, rule, place = self._session.rules, self._edits.link_rule, widget.row.place or 0
        if rules and rule:
            self.owner = widget
            tags = headings_for(self._edits.layout.zone, rules, place, self._session.mode)
            self.suggestions.search(text, tags, rule, place)

    def _clicked(self, widget: RowWidget) -> None:
        if widget.row.role == Role.LINK and not (widget.row.value or widget.row.lock):
            self.open_list(widget)

    def _propose(self) -> None:
        hits, widget, rule = self.suggestions.list, self.owner, self._edits.link_rule
        choice, proposal = hits.current, None
        if widget and choice and isinstance(choice.value, Authority) and self.suggestions.is_open:
            proposal = Proposal(self._edits.linked(widget.row, choice.value)[0], choice.value)
        if widget and self.suggestions.is_open:
            said = self.suggestions.status.text()
            if choice:
                rank = _("{number} of {total}").format(number=hits.currentRow() + 1, total=hits.count())
                said = ", ".join(filter(None, (choice.text, choice.note, rank))) + "."
            if proposal and rule:
                said += " " + _("Preview: {heading}").format(heading=zone_display(proposal.zone, rule))
            speak_at_caret(widget.window(), said)
        if proposal != self._session.proposal:
            self._session.point(self._session.element, proposal)

    def _erase_face(self, widget: RowWidget, event: QKeyEvent) -> None:
        row = widget.row
        if row.lock:
            return
        if row.role != Role.LINK:
            widget.box.set_value("")
            self._typed(widget, "")
        elif row.place and event.key() == Qt.Key.Key_Delete and not event.isAutoRepeat():
            # Not Backspace: one too many, while erasing a search, would take the link with it.
            self._edits.remove(row)
        else:
            self._session.say(_("A heading is not edited: type a few letters to link another."))

    def _leave(self, widget: RowWidget) -> None:
        """What was typed and not linked stays in the row, which now says so."""
        was_searching = self.is_searching(widget)
        if was_searching:
            self.suggestions.close_list()
        self._held.end_typing()
        widget.refill()
        if was_searching:
            self._session.redraw()

    def _give_up(self, widget: RowWidget) -> None:
        """Esc: the user drops what was typed, or only closes a list of codes."""
        row = widget.row
        if row.role == Role.HELD:
            self.remove(row)
            return
        self.suggestions.close_list()
        if row.role == Role.LINK:
            self._held.drop(self._held.get(Slot.of(row)))
        self._session.redraw()
        widget.refill()

    def _start_subfield(self, widget: RowWidget, code: str, before: str, after: str) -> None:
        if widget.box.value != before + after:
            widget.box.set_value(before + after)
            self._typed(widget, before + after)
        self._session.say("")
        row, existing = widget.row, self._edits.only_row_for(code)
        if existing is not None and existing != widget.index:
            self._go_to_existing(existing)
        elif existing is not None and row.role == Role.LINK:
            # The caret is already in the row that takes it. The search goes on.
            return
        elif self._edits.refusal(code):
            self._hold(code, row.end)
        else:
            self._edits.add_subfield(code, row, after if row.role == Role.TEXT else "")
            if box := _focused_box(widget):
                box.moveCursor(QTextCursor.MoveOperation.Start)
        if box := _focused_box(widget):
            box.start_subfield()

    def _go_to_existing(self, index: int) -> None:
        row = self._edits.layout.rows[index]
        self._go_to_row(index)
        if row.role == Role.TEXT and (box := _focused_box(self.suggestions)):
            box.selectAll() if not box.face else None
            said = _("${code} cannot repeat. Typing replaces this one; End keeps it.")
            self._session.say(said.format(code=row.code))

    def _hold(self, code: str, after: int | None, text: str = "") -> None:
        """Open a row for a code that is refused, so that what follows is not typed into another value."""
        former = self._held.get(Slot(code))
        self._held.keep(Slot(code), f"{former.text} {text}" if former and former.text else text, after)
        self._session.redraw()
        rows = self._edits.layout.rows
        self._go_to_row(next(at for at, row in enumerate(rows) if (row.role, row.code) == (Role.HELD, code)))

    def _split_pasted(self, widget: RowWidget, start: int, end: int) -> None:
        """The split is a step of its own, so that Undo gives the text back whole."""
        row = widget.row
        if row.role != Role.TEXT or row.position is None:
            return
        first, parts = split_at_codes(row.value[start:end], self._session.rules)
        if not parts:
            return
        self.suggestions.close_list()
        parts[-1] = parts[-1]._replace(value=parts[-1].value + row.value[end:])
        for code, value in self._edits.split(row, (row.value[:start] + first).rstrip(), parts):
            self._hold(code, None, value)
        said = _("The pasted text was split at {codes}. Undo keeps it whole.")
        self._session.say(said.format(codes=", ".join(f"${part.code}" for part in parts)))

    def _go_to_row(self, index: int) -> None:
        self._session.move_to(Caret(self._session.caret.zone, row=index))


def _focused_box(widget: RowWidget | Suggestions) -> ValueBox | None:
    box = widget.window().focusWidget()
    return box if isinstance(box, ValueBox) else None
