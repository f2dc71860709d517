"""The zone under the caret, opened out. One editor serves every zone, and keeps its widgets."""

from PySide6.QtCore import QEvent, QObject, QPoint, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QTextCursor
from PySide6.QtWidgets import QWidget

from vedette.checks import Finding
from vedette.editing.layout import Role
from vedette.i18n import _, ngettext
from vedette.record.display import title_of
from vedette.ui.editor.form import menus
from vedette.ui.editor.form.columns import MARGIN, Columns
from vedette.ui.editor.form.held import HeldTexts
from vedette.ui.editor.form.notes import Notes
from vedette.ui.editor.form.row_input import RowInput
from vedette.ui.editor.form.row_text import row_text
from vedette.ui.editor.form.row_widget import RowWidget
from vedette.ui.editor.form.suggestions import Suggestions
from vedette.ui.editor.form.zone_edits import ZoneEdits
from vedette.ui.editor.form.zone_header import SCRIPT_NAMES, ZoneHeader
from vedette.ui.editor.form.zone_rows import (
    LAST_ROW,
    Unfolded,
    findings_by_row,
    next_stop,
    open_layout,
    row_for,
    with_held,
)
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import GUIDE, Caret, Session
from vedette.ui.kit import theme
from vedette.ui.kit.buttons import LinkButton
from vedette.ui.kit.keys import ENTER

# A zone with more rows shows this many around the caret, so that entering it stays quick.
MOST_ROWS = 36
_PADDING = 4


class ZoneEditor(QWidget):
    """The header, rows and notes of the open zone."""

    fix_asked = Signal(object)
    # A widget that must now be in view.
    attended = Signal(QWidget)
    resized = Signal()

    def __init__(self, session: Session, actions: Actions, held: HeldTexts, parent: QWidget) -> None:
        super().__init__(parent)
        self.session, self._actions, self._held = session, actions, held
        self.edits = ZoneEdits(session)
        self.unfolded = Unfolded()
        self.header = ZoneHeader(self)
        # The rows in view, and the index of the first in the layout.
        self.rows: list[RowWidget] = []
        self._first = 0
        self._pool: list[RowWidget] = []
        self._place: tuple[object, ...] = (None,)
        self._introduction = ""
        # Where a dragged row would land.
        self._drop_line: int | None = None
        self.input = RowInput(self.edits, held, Suggestions(session, parent), self.advance)
        self.notes = Notes(self)
        self.earlier = LinkButton("", lambda: self._go_to_row(self._first - 1))
        self.later = LinkButton("", lambda: self._go_to_row(self._first + len(self.rows)))
        self.adder = LinkButton("+ " + _("Subfield"), lambda: actions["zone.add_subfield"].trigger())
        self.adder.setAccessibleName(_("Add a subfield…"))
        for button in (self.earlier, self.later, self.adder):
            button.setParent(self)
        self.notes.fix_asked.connect(self.fix_asked)
        self.header.menu_asked.connect(lambda point: menus.zone_menu(actions).popup(point))
        self.header.script.activated.connect(lambda at: self.input.choose_script(list(SCRIPT_NAMES)[at]))
        self.input.suggestions.resized.connect(self._follow_suggestions)
        for indicator in self.header.indicators:
            indicator.chosen.connect(self.edits.set_indicator)
            indicator.entered.connect(self._enter_indicator)

    @property
    def current(self) -> RowWidget | None:
        """The row that has the caret, or had it last."""
        index = self.session.caret.row
        return self.rows[index - self._first] if index is not None and self._in_view(index) else None

    def show_zone(self) -> None:
        session, zone = self.session, self.session.zone
        place = (session.key, session.caret.zone, zone and zone.tag)
        if moved := place != self._place:
            self.unfolded = Unfolded()
        self.unfolded.indicators |= {session.caret.indicator} if session.caret.indicator else set()
        held = self._held.in_zone(session.caret.zone)
        former, layout = self.edits.layout, open_layout(session, self.unfolded, held)
        if not moved and self.unfolded.subdivision_after is not None and former.zone != layout.zone:
            self.unfolded.subdivision_after = None
            layout = open_layout(session, self.unfolded, held)
        self.edits.layout = layout
        first = self._first_in_view(0 if moved else self._first)
        shifted, self._first = moved or first != self._first, first
        rows = layout.rows[first : first + MOST_ROWS]
        new_record, self._place = place[0] != self._place[0], place
        if shifted:
            self.input.suggestions.close_list()
        focus = self.window().focusWidget()
        script = self.edits.shown_script() if self.edits.has_scripts() else None
        stays = focus is self.header.script and script is not None
        if (
            focus
            and self.isAncestorOf(focus)
            and (shifted or (self._is_going(focus, len(rows)) and not stays))
        ):
            # Hiding the widget that has the caret would send it elsewhere.
            self.setFocus()
        self.header.show_zone(session, script, {1, 2} if session.codes_shown else self.unfolded.indicators)
        if moved:
            self._introduction = f"{self._record_name()} " * new_record + self._zone_name()
        self._resize_pool(len(rows))
        if moved:
            entered = row_for(layout, session.caret) - first
            for rank, widget in enumerate(self.rows):
                widget.introduction = self._introduction if rank == entered else ""
        by_row = findings_by_row(session, layout)
        for index, (widget, row) in enumerate(zip(self.rows, rows, strict=True), first):
            widget.index, searching = index, self.input.is_searching(widget)
            refusal = self.edits.refusal(row.code) if row.role == Role.HELD else ""
            text = with_held(row_text(row, layout, session), row, held, refusal, searching=searching)
            widget.show_row(place, row, text, [] if searching else by_row.get(index, []), session.tables)
        self.notes.show_findings(by_row.get(None, []), session.tables)
        self._show_buttons(len(layout.rows) - first - len(rows))
        if self.window().focusWidget() is self:
            self.take_caret()

    def arrange(self, columns: Columns, width: int) -> int:
        """Returns the height that the zone takes."""
        # The boxes are in line with the text of the closed zones, unless a label needs more room.
        longest = max((widget.label_end() for widget in self.rows), default=0)
        left = max(columns.text - MARGIN - 1, min(longest, width * 3 // 8))
        top = _PADDING + self.header.arrange(columns, _PADDING, width)
        top += self.notes.arrange(MARGIN + 2, top, width - 3 * MARGIN)
        for widget in (self.earlier, *self.rows, self.later, self.adder):
            if isinstance(widget, RowWidget):
                top += widget.arrange(columns, left, top, width)
            elif not widget.isHidden():
                size = widget.sizeHint()
                widget.setGeometry(
                    MARGIN + 1 if widget is self.adder else left, top, size.width(), size.height()
                )
                top += size.height()
        return top + _PADDING + 1

    def take_caret(self) -> None:
        """Give the keyboard to the widget that the session's caret names."""
        caret = self.session.caret
        indicator = self.header.indicators[caret.indicator - 1].control if caret.indicator else None
        if indicator in self.header.controls() and indicator:
            indicator.setFocus()
        elif self.rows and self._in_view(index := row_for(self.edits.layout, caret)):
            widget = self.rows[index - self._first]
            had_focus = widget.box.hasFocus()
            if not had_focus:
                widget.introduce(self._introduction)
            self._introduction = ""
            widget.box.setFocus()
            # After the focus: Orca says nothing of a box whose caret it has already seen move.
            if not had_focus and (widget.row.role != Role.SPAN or widget.box.face):
                widget.box.moveCursor(QTextCursor.MoveOperation.End)
            # A box that receives the focus says so itself. In a window that is not active, none does.
            if had_focus or not widget.box.hasFocus():
                self._enter_row(widget)

    def advance(self) -> None:
        """What Enter does: on to the next box that can be typed in."""
        following = next_stop(self.edits.layout, self.current.index + 1 if self.current else 0)
        self._go(self._neighbour(1)) if following is None else self._go_to_row(following)

    def open_list(self, widget: RowWidget) -> None:
        """Show what a row can be chosen from. For a `$w`, that is its positions."""
        self._go_to_row(widget.index)
        if not widget.row.is_coded:
            self.input.open_list(widget)
            return
        self.unfolded.positions = not self.unfolded.positions
        self._go_to_row(widget.index + self.unfolded.positions)

    def findings_at_caret(self) -> list[Finding]:
        """Those of the row first, then the rest of the zone's."""
        own = list(self.current.findings) if self.current else []
        return own + [found for found in self.session.findings if found.zone == self.session.caret.zone]

    def focusNextPrevChild(self, forward: bool) -> bool:
        controls, focus, widget = self.header.controls(), self.window().focusWidget(), self.current
        in_row = widget is not None and focus is widget.box
        if not self.isVisible() or focus is None or not (in_row or focus in controls):
            return super().focusNextPrevChild(forward)
        if forward and widget and self.input.is_searching(widget) and self.input.suggestions.take_hit():
            return True
        # The header's controls count as rows above the first.
        at = widget.index if widget and in_row else controls.index(focus) - len(controls)
        at += 1 if forward else -1
        if 0 <= at < len(self.edits.layout.rows):
            self._go_to_row(at)
        elif -len(controls) <= at < 0:
            controls[at].setFocus(Qt.FocusReason.TabFocusReason)
        elif not self._go(self._neighbour(1 if forward else -1)):
            self._leave(forward)
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent) or not self.current:
            return False
        widget, key = self.current, event.key()
        if event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier:
            return False
        if self.input.handle(widget, event):
            return True
        if key in (Qt.Key.Key_Up, Qt.Key.Key_Down) and widget.box.at_edge(key == Qt.Key.Key_Down):
            step = 1 if key == Qt.Key.Key_Down else -1
            within = 0 <= widget.index + step < len(self.edits.layout.rows)
            self._go_to_row(widget.index + step) if within else self._go(self._neighbour(step))
            return True
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            self.advance()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            theme.paint_box(painter, QRectF(self.rect()), None, theme.ACCENT, theme.RADIUS + 2)
            if self._drop_line is not None:
                painter.fillRect(
                    MARGIN, self._drop_line - 1, self.width() - 2 * MARGIN, 2, theme.colour(theme.ACCENT)
                )

    def _in_view(self, index: int) -> bool:
        return self._first <= index < self._first + len(self.rows)

    def _first_in_view(self, first: int) -> int:
        if (spare := len(self.edits.layout.rows) - MOST_ROWS) <= 0:
            return 0
        wanted = row_for(self.edits.layout, self.session.caret)
        if not first <= wanted < first + MOST_ROWS:
            first = wanted - MOST_ROWS // 2
        return max(0, min(first, spare))

    def _is_going(self, focus: QWidget, count: int) -> bool:
        """Whether the widget that has the caret may be hidden once there are `count` rows."""
        return self.header.isAncestorOf(focus) or any(widget.box is focus for widget in self.rows[count:])

    def _record_name(self) -> str:
        session, said = self.session, _("Record {number} of {total}, {title}.")
        if session.key is None or session.record is None or len(session.document) < 2:
            return ""
        number = session.document.row_of(session.key) + 1
        return said.format(number=number, total=len(session.document), title=title_of(session.record))

    def _zone_name(self) -> str:
        """Zones of one tag are told apart by their rank."""
        session, name = self.session, self.header.title.text()
        tags = [zone.tag for zone in session.record.zones] if session.record else []
        if session.zone and (total := tags.count(session.zone.tag)) > 1:
            number = tags[: session.caret.zone + 1].count(session.zone.tag)
            name += ", " + _("{number} of {total}").format(number=number, total=total)
        return f"{name}."

    def _show_buttons(self, below: int) -> None:
        for button, count, sign in ((self.earlier, self._first, "▴"), (self.later, below, "▾")):
            button.setVisible(count > 0)
            if count:
                more = ngettext("{count} more row", "{count} more rows", count)
                button.setText(f"{sign} {more.format(count=count)}")
        self.adder.setVisible(not self.edits.layout.zone.is_control)

    def _resize_pool(self, count: int) -> None:
        while len(self._pool) < count:
            self._pool.append(self._new_row())
        for rank in range(min(count, len(self.rows)), max(count, len(self.rows))):
            self._pool[rank].setVisible(rank < count)
        self.rows = self._pool[:count]

    def _new_row(self) -> RowWidget:
        widget = RowWidget(self)
        widget.stackUnder(self.later)
        widget.box.installEventFilter(self)
        widget.box.entered.connect(lambda: self._enter_row(widget))
        widget.box.grown.connect(self.resized)
        widget.notes.fix_asked.connect(self.fix_asked)
        widget.list_asked.connect(lambda: self.open_list(widget))
        widget.removal_asked.connect(lambda: self._remove(widget))
        widget.menu_asked.connect(lambda point: self._show_menu(widget, point))
        widget.dragged.connect(lambda point: self._drag(widget, point))
        widget.dropped.connect(lambda point: self._drop(widget, point))
        self.input.listen_to(widget)
        QWidget.setTabOrder(self._pool[-1].box if self._pool else self.header.script, widget.box)
        return widget

    def _show_menu(self, widget: RowWidget, point: QPoint) -> None:
        self._go_to_row(widget.index)
        menus.row_menu(self._actions, widget, self.edits.link_rule).popup(point)

    def _remove(self, widget: RowWidget) -> None:
        self._go_to_row(widget.index)
        self.input.remove(widget.row)

    def _target(self, point: QPoint) -> RowWidget:
        """The row whose place a dragged one would take."""
        movable = [widget for widget in self.rows if widget.movable]
        return min(movable, key=lambda widget: abs(widget.geometry().center().y() - point.y()))

    def _drag(self, widget: RowWidget, point: QPoint) -> None:
        target = self._target(point)
        edge = target.y() + (target.height() if target.index > widget.index else 0)
        self._drop_line = None if target is widget else edge
        self.update()

    def _drop(self, widget: RowWidget, point: QPoint) -> None:
        self._drop_line = None
        self.update()
        self.edits.move_onto(widget.row, self._target(point).row)

    def _enter_row(self, widget: RowWidget) -> None:
        self.session.note_caret(Caret(self.session.caret.zone, row=widget.index))
        if not self.input.is_searching(widget):
            row = widget.row
            if row.role == Role.SPAN and not widget.box.face:
                widget.box.selectAll()
            # A subdivision that is one row is known by its kind, not by its number.
            kind = self.session.rules.row_for(row.kind) if self.session.rules and row.covers else None
            self.session.point(rule.element if (rule := kind or row.row) else None)
        self._hint(widget)
        self.attended.emit(widget)

    def _enter_indicator(self, number: int) -> None:
        self.session.note_caret(Caret(self.session.caret.zone, indicator=number))
        value = self.edits.layout.zone.indicators[number - 1 : number].replace(" ", "#")
        self.session.point(f"~{number}={value}")
        self._hint(None)
        self.attended.emit(self.header)

    def _follow_suggestions(self) -> None:
        self.resized.emit()
        self._hint(self.current)
        if self.input.suggestions.is_open:
            self.attended.emit(self.input.suggestions)

    def _hint(self, widget: RowWidget | None) -> None:
        row = widget.row if widget else None
        searching = widget is not None and self.input.is_searching(widget)
        self._actions.hint(self, *menus.hints(row, self.edits.link_rule, searching=searching))

    def _neighbour(self, step: int) -> Caret | None:
        index, record = self.session.caret.zone + step, self.session.record
        if record is None or not GUIDE <= index < len(record.zones):
            return None
        return Caret(index, row=LAST_ROW if step < 0 else None)

    def _go_to_row(self, index: int) -> None:
        self.session.move_to(Caret(self.session.caret.zone, row=index))

    def _go(self, caret: Caret | None) -> bool:
        if caret:
            self.session.move_to(caret)
        return caret is not None

    def _leave(self, forward: bool) -> None:
        """Past the record's first or last row, Tab goes on to the rest of the window."""
        widget: QWidget | None = self
        while widget := widget and (widget.nextInFocusChain() if forward else widget.previousInFocusChain()):
            if widget is self:
                break
            tabbable = widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy()
            if tabbable and widget.isVisible() and widget.isEnabled() and not self.isAncestorOf(widget):
                widget.setFocus(Qt.FocusReason.TabFocusReason)
                break
