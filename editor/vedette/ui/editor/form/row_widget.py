"""One row of the open zone. Rows are reused from zone to zone."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPoint, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QEnterEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from vedette.checks import Finding, Severity
from vedette.checks.findings import worst
from vedette.checks.wording import SYMBOLS
from vedette.editing.layout import FormRow, Role
from vedette.i18n import _
from vedette.tables.spec import Tables
from vedette.ui.editor.form.columns import MARGIN, Columns
from vedette.ui.editor.form.notes import Notes
from vedette.ui.editor.form.row_text import RowText, codes_of
from vedette.ui.editor.form.value_box import ValueBox
from vedette.ui.kit import theme
from vedette.ui.kit.buttons import IconButton
from vedette.ui.kit.icons import paint_icon
from vedette.ui.kit.widgets import ElidedLabel, label

# Between a box's frame and its text.
_PADDING = 6


class RowWidget(QWidget):
    """One row of the open zone: its label, its box, a grip to drag it by, and its findings."""

    list_asked = Signal()
    removal_asked = Signal()
    menu_asked = Signal(QPoint)
    # A point of the parent: where the grip is held, and where it is let go.
    dragged = Signal(QPoint)
    dropped = Signal(QPoint)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        # In the layout's rows.
        self.index = 0
        self.row, self.text = FormRow(Role.TEXT, "", ""), RowText("", "")
        self.findings: Sequence[Finding] = ()
        self.frame, self.grip = QRect(), QRect()
        self._shown: object = None
        self._arranged: object = None
        # The place and value that the box was last filled with. It is not refilled until they change.
        self._filled: tuple[object, str] | None = None
        self._spoken: object = None
        self.introduction = ""
        self._dragging = False
        self.name = label(wrap=True)
        self.code = ElidedLabel(theme.ACCENT)
        self.box = ValueBox(self)
        self.detail = ElidedLabel(theme.MUTED, style=theme.small)
        self.side = ElidedLabel(theme.MUTED, style=theme.small)
        self.opener = IconButton("down", _("Open the list (F3)"), self.list_asked.emit)
        self.cross = IconButton("close", _("Remove the row"), self.removal_asked.emit)
        for widget in (self.name, self.code, self.detail, self.side, self.opener, self.cross):
            widget.setParent(self)
        self.notes = Notes(self)
        self.setMouseTracking(True)
        for signal in (self.box.entered, self.box.left):
            signal.connect(self._show_tools)

    @property
    def movable(self) -> bool:
        row = self.row
        return row.position is not None and row.role != Role.SPAN and row.place != 0

    def show_row(
        self, place: object, row: FormRow, text: RowText, findings: Sequence[Finding], tables: Tables
    ) -> None:
        """`place` tells this row from the same row of another zone or record."""
        identity = (place, self.index, row.role, row.code, row.span, row.position is None)
        # A code that is being typed gives way to its name only once it is complete, or left.
        is_typed_in = row.role != Role.LINK and self.box.hasFocus() and not self.box.face
        changed = text.held != self.text.held or (text.face != self.text.face and not is_typed_in)
        self.row, self.text, self.findings = row, text, findings
        if self._filled != (identity, row.value) or changed:
            self._filled = (identity, row.value)
            self.refill()
        shown = (row._replace(value=""), text, findings, tables, identity)
        if shown != self._shown:
            self._shown = shown
            self._dress(row, text, findings, tables)
            self._describe((identity, [finding.rule for finding in findings], text.note))

    def expect(self, value: str) -> None:
        """Note that this value was typed in the row's own box, so that showing it does not refill the box."""
        self._filled = self._filled and (self._filled[0], value)

    def hold(self, search: str) -> None:
        """Note what is being searched for in this link's box."""
        self.text = self.text._replace(held=search)
        self._show_tools()

    def refill(self) -> None:
        row, text = self.row, self.text
        if text.face and not text.held:
            self.box.set_face(text.face)
        else:
            self.box.set_value(text.held or (row.span.read(row.value) if row.span else row.value))

    def introduce(self, words: str) -> None:
        """Have a screen reader say these words before the row's name, when the caret comes to it.

        Nothing is renamed as the caret leaves: Orca would say that too.
        """
        self.introduction = words
        self._name_box()
        self._describe(None)

    def label_end(self) -> int:
        """Where the box must begin for the label to fit on one line."""
        return self.fontMetrics().horizontalAdvance(self.name.text()) + MARGIN + 2 * _PADDING + 2

    def arrange(self, columns: Columns, left: int, top: int, width: int) -> int:
        """The box begins at `left`. Returns the height that the row takes."""
        if self._arranged != (columns, left, width, self._shown, self.box.height()):
            height = self._lay_out(columns, left, width)
            self._arranged = (columns, left, width, self._shown, self.box.height())
            self.resize(width, height)
            self.update()
        self.move(0, top)
        return self.height()

    def paintEvent(self, event: QPaintEvent) -> None:
        focused, frame = self._has_caret(), QRectF(self.frame)
        severity = worst(self.findings)
        if self.text.note_role != theme.MUTED:
            outline = self.text.note_role
        elif severity in (Severity.ERROR, Severity.WARNING) and not self.notes.isHidden():
            outline = theme.SEVERITY_ROLES[severity]
        else:
            outline = theme.ACCENT if focused else theme.LINE if self._is_tinted() else theme.OUTLINE
        with QPainter(self) as painter:
            theme.paint_box(painter, frame, theme.TINT if self._is_tinted() else theme.Role.Base, outline)
            if focused:
                theme.paint_box(painter, frame.adjusted(1, 1, -1, -1), None, outline, theme.RADIUS - 1)
            if self.movable and (focused or self.underMouse()):
                paint_icon(painter, QRectF(self.grip).adjusted(3, 3, -3, -3), "grip", theme.MUTED)

    def enterEvent(self, event: QEnterEvent) -> None:
        self._show_tools()

    def leaveEvent(self, event: QEvent) -> None:
        self._show_tools()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.box.setFocus(Qt.FocusReason.MouseFocusReason)
        self._dragging = event.button() == Qt.MouseButton.LeftButton and self._is_handle(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._dragging:
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self.dragged.emit(self.mapToParent(event.position().toPoint()))
        elif self.movable and self.grip.contains(event.position().toPoint()):
            self.setCursor(Qt.CursorShape.OpenHandCursor)
        else:
            self.unsetCursor()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._dragging:
            self._dragging = False
            self.unsetCursor()
            self.dropped.emit(self.mapToParent(event.position().toPoint()))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_asked.emit(event.globalPos())

    def _is_handle(self, event: QMouseEvent) -> bool:
        """A row is dragged by its grip or by its label."""
        point = event.position().toPoint()
        return self.movable and (self.grip.contains(point) or point.x() < self.frame.left())

    def _has_caret(self) -> bool:
        return self.window().focusWidget() is self.box

    def _is_tinted(self) -> bool:
        """What cannot be edited letter by letter has a ground: a link, or a protected value."""
        return bool(self.row.lock or (self.row.role == Role.LINK and self.row.value and not self.text.held))

    def _show_tools(self) -> None:
        removable = self.row.removable or self.row.role == Role.HELD
        self.cross.setVisible(removable and (self._has_caret() or self.underMouse()))
        self.box.viewport().setAutoFillBackground(not self._is_tinted())
        self.update()

    def _lay_out(self, columns: Columns, left: int, width: int) -> int:
        line = columns.line + 7
        tool = self.cross.sizeHint().width()
        end = right = max(width - 2 * tool - 8, left + 60)
        self.grip = QRect(right + 3, 2, tool, line - 2)
        self.cross.setGeometry(self.grip.right(), 1 + (line - tool) // 2, tool, tool)
        if not self.opener.isHidden():
            end -= tool + 2
            self.opener.setGeometry(end, self.cross.y(), tool, tool)
        start = left + _PADDING
        if self.code.text():
            self.code.setGeometry(start, 0, self.code.sizeHint().width(), line)
            start += max(
                self.code.width(), columns.metrics.horizontalAdvance("00-00  " if self.row.span else "$m")
            )
        for widget in (self.side, self.detail):
            room = min(widget.sizeHint().width(), (end - start) // 3) if widget.text() else 0
            end -= room and room + _PADDING
            widget.setGeometry(end, 0, room, line)
        self.box.setGeometry(start, 3, end - start - _PADDING, self.box.height())
        self.frame = QRect(left, 1, right - left, self.box.height() + 4)
        name_width = left - MARGIN - _PADDING - 2
        name_height = max(self.name.heightForWidth(name_width), line)
        self.name.setGeometry(MARGIN + 2, 0, name_width, name_height)
        below = self.frame.bottom() + 2
        return (
            max(below + self.notes.arrange(left + _PADDING, below, width - left - 2 * MARGIN), name_height)
            + 1
        )

    def _dress(self, row: FormRow, text: RowText, findings: Sequence[Finding], tables: Tables) -> None:
        # The words in the box say when it must be filled, or when its link is not verified.
        asked = [found for found in findings if found.rule == "subfield-missing" and not row.value]
        noted = [found for found in findings if found not in asked and found.rule != "link-unresolved"]
        missing = asked[0] if asked else None
        self.code.set_text(text.code)
        self.name.setText(text.name + ("\u00a0∗" if row.mandatory else ""))
        self.detail.set_text(text.detail)
        self.side.set_text(f"{SYMBOLS[missing.severity]} {_('mandatory')}" if missing else text.side)
        self.side.setForegroundRole(theme.SEVERITY_ROLES[missing.severity] if missing else text.side_role)
        self.box.set_locked(row.lock is not None)
        self.box.takes_codes = bool(row.code)
        self.box.setPlaceholderText(text.placeholder)
        is_empty_link = row.role == Role.LINK and not row.value
        self.opener.setVisible(row.lock is None and (is_empty_link or row.is_coded or bool(codes_of(row))))
        self.notes.show_findings([] if text.held else noted, tables, text.note, text.note_role)
        self._name_box()
        self._show_tools()

    def _name_box(self) -> None:
        words = (self.text.code, self.text.name, _("mandatory") if self.row.mandatory else "")
        name = " ".join(filter(None, words)) or _("Value")
        self.box.setAccessibleName(f"{self.introduction} {name}".strip())

    def _describe(self, subject: object) -> None:
        """A screen reader says each new description. One that quotes the value would be said at every key."""
        if subject is None or subject != self._spoken or not self.box.hasFocus():
            self._spoken = subject or self._spoken
            words = (self.detail.text(), self.side.text(), self.notes.text.text())
            self.box.setAccessibleDescription(" ".join(filter(None, words)))
