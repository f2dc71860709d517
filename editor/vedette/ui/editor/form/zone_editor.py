"""The zone under the caret, opened out. One editor serves every zone, and keeps its widgets."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QTextCursor
from PySide6.QtWidgets import QWidget

from vedette.checks import Finding
from vedette.editing.layout import Layout, Role, control_layout, zone_layout
from vedette.i18n import _
from vedette.record import Zone
from vedette.tables.positions import control_spans, guide_spans
from vedette.ui.editor.form.notes import Notes
from vedette.ui.editor.form.row_input import RowInput
from vedette.ui.editor.form.row_text import row_text
from vedette.ui.editor.form.row_widget import RowWidget
from vedette.ui.editor.form.zone_edits import ZoneEdits
from vedette.ui.editor.form.zone_header import SCRIPT_NAMES, ZoneHeader, action_buttons
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import GUIDE, Caret, Session
from vedette.ui.kit import theme
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.widgets import column, panel, row

# As `Caret.row`: the zone's last row.
LAST_ROW = -1


class ZoneEditor(QWidget):
    """The header, rows and notes of the open zone."""

    fix_asked = Signal(object)
    # A widget that must now be in view.
    attended = Signal(QWidget)

    def __init__(self, session: Session, actions: Actions, parent: QWidget) -> None:
        super().__init__(parent)
        self.session = session
        self.edits = ZoneEdits(session)
        self.header = ZoneHeader(actions)
        self.rows: list[RowWidget] = []
        self._pool: list[RowWidget] = []
        self._place: object = None
        self._letters = 100
        self._rows_layout = column(spacing=0)
        self.input = RowInput(self.edits, self._rows_layout, self.advance)
        self.notes = Notes()
        self.notes.setContentsMargins(10, 2, 4, 0)
        add = ("+ " + _("subfield"), _("Add a subfield…"), "zone.add_subfield")
        row_buttons = (
            ("↑ " + _("row"), _("Move the row up"), "zone.row_up"),
            ("↓ " + _("row"), _("Move the row down"), "zone.row_down"),
            ("✕ " + _("row"), _("Remove the row"), "zone.remove_row"),
        )
        self.footer = panel(
            row(*action_buttons(actions, add), None, *action_buttons(actions, *row_buttons), spacing=0)
        )
        self.setLayout(column(self.header, self._rows_layout, self.notes, self.footer, margin=4, spacing=0))
        self.notes.fix_asked.connect(self.fix_asked)
        self.header.script.activated.connect(lambda at: self.input.choose_script(list(SCRIPT_NAMES)[at]))
        self.input.suggestions.list.highlighted.connect(self._attend_suggestions)
        for indicator in self.header.indicators:
            indicator.chosen.connect(self.edits.set_indicator)
            indicator.entered.connect(self._enter_indicator)

    @property
    def current(self) -> RowWidget | None:
        """The row that has the caret, or had it last."""
        index = self.session.caret.row
        return self.rows[index] if index is not None and 0 <= index < len(self.rows) else None

    def show_zone(self) -> None:
        session = self.session
        self.edits.layout = layout = self._layout()
        place = (session.key, session.caret.zone, layout.zone.tag)
        moved, self._place = place != self._place, place
        focus = self.window().focusWidget()
        if moved:
            self.input.suggestions.close_list()
        if focus and self.isAncestorOf(focus) and (moved or self._is_going(focus, layout)):
            # Hiding the widget that has the caret would send it elsewhere.
            self.setFocus()
        self.header.show_zone(session, self.edits.shown_script())
        self._resize_pool(len(layout.rows))
        by_row = self._findings_by_row(layout)
        for widget, form_row in zip(self.rows, layout.rows, strict=True):
            text = row_text(form_row, layout, self.edits.link_rule, session.authorities.get)
            findings = [] if self.input.is_searching(widget) else by_row.get(widget.index, [])
            widget.show_row(place, form_row, text, findings, session.tables)
        self.notes.show_findings(by_row.get(None, []), session.tables)
        self.footer.setVisible(not layout.zone.is_control)
        if self.window().focusWidget() is self:
            self.take_caret()

    def take_caret(self) -> None:
        """Give the keyboard to the widget that the session's caret names."""
        caret = self.session.caret
        indicator = self.header.indicators[caret.indicator - 1].control if caret.indicator else None
        if indicator in self.header.controls() and indicator:
            indicator.setFocus()
        elif self.rows:
            widget = self.rows[self._row_for(caret)]
            if not widget.box.hasFocus():
                widget.box.moveCursor(QTextCursor.MoveOperation.End)
            widget.box.setFocus()
            self._enter_row(widget)

    def advance(self) -> None:
        """What Enter does: on to the next box that can be typed in."""
        start = self.current.index + 1 if self.current else 0
        following = next((widget for widget in self.rows[start:] if widget.row.lock is None), None)
        self._go(Caret(self.session.caret.zone, row=following.index) if following else self._neighbour(1))

    def findings_at_caret(self) -> list[Finding]:
        """Those of the row first, then the rest of the zone's."""
        own = list(self.current.findings) if self.current else []
        return own + [found for found in self.session.findings if found.zone == self.session.caret.zone]

    def focusNextPrevChild(self, forward: bool) -> bool:
        stops = [*self.header.controls(), *(widget.box for widget in self.rows)]
        focus = self.window().focusWidget()
        if not self.isVisible() or focus not in stops or focus is None:
            return super().focusNextPrevChild(forward)
        at = stops.index(focus) + (1 if forward else -1)
        if 0 <= at < len(stops):
            stops[at].setFocus(Qt.FocusReason.TabFocusReason)
            return True
        return self._go(self._neighbour(1 if forward else -1)) or self._leave(forward)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent) or not self.current:
            return False
        widget, key = self.current, event.key()
        if event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier:
            return False
        if self.input.handle(widget, key):
            return True
        if key in (Qt.Key.Key_Up, Qt.Key.Key_Down) and widget.box.at_edge(key == Qt.Key.Key_Down):
            step = 1 if key == Qt.Key.Key_Down else -1
            within = 0 <= widget.index + step < len(self.rows)
            self._go(
                Caret(self.session.caret.zone, row=widget.index + step) if within else self._neighbour(step)
            )
            return True
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            self.advance()
        else:
            super().keyPressEvent(event)

    def fit(self, width: int) -> None:
        self._letters = width // self.fontMetrics().averageCharWidth()
        for widget in self._pool:
            widget.fit(self._letters)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.colour(theme.ACCENT))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)

    def _layout(self) -> Layout:
        record, zone = self.session.record, self.session.zone
        authority = bool(record and record.is_authority)
        if zone is None:
            return control_layout(
                Zone("000", text=record.guide if record else ""),
                guide_spans(authority, self.session.spec.kinds),
            )
        if zone.is_control:
            return control_layout(
                zone, control_spans(zone.tag, authority) if self.session.tables.by_tag else ()
            )
        return zone_layout(zone, self.session.rules, self.session.mode)

    def _is_going(self, focus: QWidget, layout: Layout) -> bool:
        """Whether the widget that has the caret may be hidden or disabled by this layout."""
        in_header = self.header.isAncestorOf(focus) and focus is not self.header.script
        return in_header or any(widget.box is focus for widget in self.rows[len(layout.rows) :])

    def _resize_pool(self, count: int) -> None:
        while len(self._pool) < count:
            widget = RowWidget(len(self._pool))
            widget.fit(self._letters)
            widget.box.installEventFilter(self)
            widget.box.entered.connect(lambda widget=widget: self._enter_row(widget))
            widget.notes.fix_asked.connect(self.fix_asked)
            self.input.listen_to(widget)
            self._rows_layout.addWidget(widget)
            QWidget.setTabOrder(self._pool[-1].box if self._pool else self.header.script, widget.box)
            self._pool.append(widget)
        for widget in self._pool[min(count, len(self.rows)) : max(count, len(self.rows))]:
            widget.setVisible(widget.index < count)
        self.rows = self._pool[:count]

    def _findings_by_row(self, layout: Layout) -> dict[int | None, list[Finding]]:
        by_row: dict[int | None, list[Finding]] = {}
        index = self.session.caret.zone
        for finding in self.session.findings:
            if finding.zone == index or (index == GUIDE and finding.tag is None):
                at = _row_of(layout, finding.position, finding.code)
                by_row.setdefault(at, []).append(finding)
        return by_row

    def _row_for(self, caret: Caret) -> int:
        if caret.row is not None:
            return len(self.rows) - 1 if caret.row == LAST_ROW else min(caret.row, len(self.rows) - 1)
        at = _row_of(self.edits.layout, caret.position, caret.code)
        if at is not None and self.rows[at].row.lock is None:
            return at
        editable = (widget.index for widget in self.rows if widget.row.lock is None)
        return next(editable, 0) if at is None else at

    def _enter_row(self, widget: RowWidget) -> None:
        self.session.note_caret(Caret(self.session.caret.zone, row=widget.index))
        if not self.input.is_searching(widget):
            if widget.row.role != Role.TEXT:
                widget.box.selectAll()
            self.session.point(widget.row.row.element if widget.row.row else None)
        self.attended.emit(widget)

    def _enter_indicator(self, number: int) -> None:
        self.session.note_caret(Caret(self.session.caret.zone, indicator=number))
        value = self.edits.layout.zone.indicators[number - 1 : number].replace(" ", "#")
        self.session.point(f"~{number}={value}")
        self.attended.emit(self.header)

    def _attend_suggestions(self) -> None:
        if self.input.suggestions.is_open:
            self.attended.emit(self.input.suggestions)

    def _neighbour(self, step: int) -> Caret | None:
        index, record = self.session.caret.zone + step, self.session.record
        if record is None or not GUIDE <= index < len(record.zones):
            return None
        return Caret(index, row=LAST_ROW if step < 0 else None)

    def _go(self, caret: Caret | None) -> bool:
        if caret:
            self.session.move_to(caret)
        return caret is not None

    def _leave(self, forward: bool) -> bool:
        """Past the record's first or last row, Tab goes on to the rest of the window."""
        widget: QWidget | None = self
        while widget := widget and (widget.nextInFocusChain() if forward else widget.previousInFocusChain()):
            if widget is self:
                break
            tabbable = widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy()
            if tabbable and widget.isVisible() and widget.isEnabled() and not self.isAncestorOf(widget):
                widget.setFocus(Qt.FocusReason.TabFocusReason)
                break
        return True


def _row_of(layout: Layout, position: int | None, code: str | None) -> int | None:
    """The row of a stored subfield, or the empty one of a code that is missing."""
    if position is not None:
        return layout.row_at(position)
    return next(
        (at for at, row in enumerate(layout.rows) if code and row.code == code and not row.value), None
    )
