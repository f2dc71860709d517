"""The record as a scrolling sheet."""

from PySide6.QtCore import QEvent, QPoint, QRect, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QAccessible,
    QContextMenuEvent,
    QFocusEvent,
    QFontMetrics,
    QHelpEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QApplication, QFrame, QScrollArea, QToolTip, QWidget

from vedette.checks.wording import message, severity_word
from vedette.editing.zones import moving
from vedette.i18n import _
from vedette.ui.editor.form import menus
from vedette.ui.editor.form.columns import MARGIN
from vedette.ui.editor.form.held import HeldTexts, Reminder
from vedette.ui.editor.form.outline import Outline
from vedette.ui.editor.form.phrases import spoken
from vedette.ui.editor.form.speech import StandIns, announce, tell_focus
from vedette.ui.editor.form.zone_editor import ZoneEditor
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import Caret, Session
from vedette.ui.kit import theme
from vedette.ui.kit.buttons import LinkButton
from vedette.ui.kit.icons import paint_icon
from vedette.ui.kit.keys import key_name
from vedette.ui.kit.widgets import tooltip, visible

# Above and below the open zone.
_GAP = 3
# A form that is this many lines high spaces its zones out.
_AIRY_LINES = 44
_LEFT = Qt.AlignmentFlag.AlignLeft


class Form(QScrollArea):
    """Scrolls the canvas, and keeps the caret in view."""

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self.held = HeldTexts(session, self)
        self.canvas = Canvas(session, actions, self.held)
        self.editor = self.canvas.editor
        self.reminder = Reminder(session, self.held, self)
        self._session = session
        self._shown_key: object = None
        self._attended: QWidget | None = None
        # Sizes settle only once the event loop has laid the rows out.
        self._scrolling = QTimer(self, singleShot=True)
        self._scrolling.timeout.connect(self._scroll)
        self.setAccessibleName(_("Record"))
        # A click on a button or a scroll bar leaves the caret, and any search, where they are.
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setBackgroundRole(theme.Role.Base)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setWidget(self.canvas)
        self.editor.attended.connect(self._attend)
        self.canvas.resized.connect(self._fit)
        self.canvas.dragged.connect(lambda y: self.ensureVisible(0, y, 0, 20))
        self.reminder.resized.connect(self._place_reminder)
        session.changed.connect(self._show_record)
        session.focus_requested.connect(self._take_caret)
        session.said.connect(lambda text: announce(self.window(), text))

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._take_caret()
        QTimer.singleShot(0, self, lambda: tell_focus(self.window()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_reminder()
        self._fit()

    def _fit(self) -> None:
        # The scroll bar's room is always left free: its coming would wrap every line anew.
        self.canvas.set_room(
            self.width() - self.verticalScrollBar().sizeHint().width(), self.viewport().height()
        )

    def _place_reminder(self) -> None:
        height = 0 if self.reminder.isHidden() else self.reminder.heightForWidth(self.width())
        self.setViewportMargins(0, 0, 0, height)
        self.reminder.setGeometry(0, self.height() - height, self.viewport().width(), height)

    def _take_caret(self) -> None:
        if self._session.record and self.isVisibleTo(self.window()):
            self.editor.take_caret()

    def _show_record(self) -> None:
        self.canvas.show_record()
        if self.window().focusWidget() is self:
            # It held the keyboard while there was no record to type in.
            self._take_caret()
        if self._shown_key != self._session.key:
            self._shown_key = self._session.key
            self.verticalScrollBar().setValue(0)

    def _attend(self, widget: QWidget) -> None:
        self._attended = widget
        self._scrolling.start()

    def _scroll(self) -> None:
        whole_fits = self.editor.height() < self.viewport().height() - 20
        for widget in (self.editor if whole_fits else None, self._attended):
            if widget and widget.isVisible():
                top = widget.mapTo(self.canvas, QPoint(0, 0)).y()
                self.ensureVisible(0, top + widget.height(), 0, 10)
                self.ensureVisible(0, top, 0, self.canvas.outline.title_height + 10)


class Canvas(QWidget):
    """Paints the closed zones, and leaves room for the open one among them. A zone can be dragged."""

    resized = Signal()
    # The height at which a zone is being dragged.
    dragged = Signal(int)

    def __init__(self, session: Session, actions: Actions, held: HeldTexts) -> None:
        super().__init__()
        self._session, self._actions = session, actions
        self.outline = Outline(session, held)
        self._needed = 0
        self._looks = (self.font(), QApplication.palette())
        self._arranging = self._stale = self._airy = False
        # Ranks in the outline: under the mouse, pressed with the point of the press, and dragged onto.
        self._pointed: int | None = None
        self._pressed: tuple[int, QPoint] | None = None
        self._target: int | None = None
        self._stand_ins = StandIns(self)
        self.folder = LinkButton("", self._fold, small=True)
        self.editor = ZoneEditor(session, actions, held, self)
        self.adder = LinkButton("+ " + _("Add a zone"), lambda: actions["zone.add"].trigger())
        for widget in (self.folder, self.editor, self.adder):
            widget.setParent(self)
            widget.hide()
        self.editor.resized.connect(self.arrange)
        self.setBackgroundRole(theme.Role.Base)
        self.setMouseTracking(True)
        # Qt does not tell Python when a screen reader starts.
        self._listening = QTimer(self, interval=1000)
        self._listening.timeout.connect(self._wait_for_reader)
        self._listening.start()

    def line_box(self, rank: int) -> QRect:
        outline = self.outline
        return QRect(2, outline.top_of(rank), self.width() - 4, outline.height_of(rank))

    def set_room(self, width: int, height: int) -> None:
        airy = height > _AIRY_LINES * self.fontMetrics().height()
        changed, self._airy = (width, airy) != (self.width(), self._airy), airy
        self.resize(width, max(self._needed, height))
        if changed:
            self.arrange()

    def show_record(self) -> None:
        record = self._session.record
        # Rows that change height meanwhile are placed once, at the end.
        arranging, self._arranging = self._arranging, True
        try:
            if record:
                self.editor.show_zone()
            self.editor.setVisible(record is not None)
        finally:
            self._arranging = arranging
        self.adder.setVisible(record is not None)
        self.arrange()

    def arrange(self) -> None:
        self._stale = True
        if self._arranging:
            return
        self._arranging = True
        try:
            # A box that is given another width may wrap anew, and so ask for another turn.
            while self._stale:
                self._stale = False
                self._arrange()
        finally:
            self._arranging = False

    def event(self, event: QEvent) -> bool:
        kind = event.type()
        if kind in (QEvent.Type.FontChange, QEvent.Type.PaletteChange):
            # Deferred, so that the rows have the new font and colours first.
            QTimer.singleShot(0, self, self._restyle)
        elif kind == QEvent.Type.Leave:
            self._point_at(None)
        elif kind == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(self._tip(event.pos())), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        outline = self.outline
        if not outline.lines:
            theme.paint_advice(self, self._why_empty())
            return
        with QPainter(self) as painter:
            for rank in outline.ranks_between(event.rect().top(), event.rect().bottom()):
                if rank in outline.titles:
                    self._paint_title(painter, rank)
                if rank != outline.opened and rank not in outline.folded:
                    self._paint_line(painter, rank)
            painter.setFont(theme.small(self.font()))
            painter.setPen(theme.colour(theme.MUTED))
            beside = self.adder.geometry().translated(self.adder.width() + MARGIN, 0)
            painter.drawText(beside, _LEFT | Qt.AlignmentFlag.AlignVCenter, key_name("Ctrl+Enter"))
            if self._pressed and self._target not in (None, self._pressed[0]) and self._target:
                box = self.line_box(self._target)
                y = box.bottom() if self._target > self._pressed[0] else box.top()
                painter.fillRect(MARGIN, y - 1, self.width() - 2 * MARGIN, 2, theme.colour(theme.ACCENT))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        rank = self.outline.rank_at(point.y())
        self._pressed = None if rank is None or event.button() != Qt.MouseButton.LeftButton else (rank, point)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The first click has opened a zone, and so has moved another under the mouse."""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, outline = event.position().toPoint(), self.outline
        if self._pressed is None:
            self._point_at(outline.rank_at(point.y()))
            return
        rank, start = self._pressed
        if rank and (self._target or abs(point.y() - start.y()) >= QApplication.startDragDistance()):
            shown = (at for at in range(1, len(outline.lines)) if at not in outline.folded)
            self._target = outline.rank_at(point.y()) or min(
                shown, key=lambda at: abs(self.line_box(at).center().y() - point.y())
            )
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self.dragged.emit(point.y())
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        (pressed, self._pressed), (target, self._target) = (self._pressed, None), (self._target, None)
        session, record = self._session, self._session.record
        self.unsetCursor()
        self.update()
        if pressed is None or record is None or pressed[0] > len(record.zones):
            session.request_focus() if event.button() == Qt.MouseButton.LeftButton else None
            return
        rank, point = pressed
        if target and target != rank:
            text = _("moving zone {tag}").format(tag=record.zones[rank - 1].tag)
            session.apply(moving(record, rank - 1, target - 1), text, Caret(target - 1))
        else:
            self._open(rank, point)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if (rank := self.outline.rank_at(event.y())) is not None:
            self._open(rank, event.pos())
            menus.zone_menu(self._actions).popup(event.globalPos())
        elif self._session.record:
            self._actions.menu("zone.add", "zone.repeat", "edit.paste", "zone.sort").popup(event.globalPos())

    def _open(self, rank: int, point: QPoint) -> None:
        if rank != self.outline.opened:
            line = self.outline.lines[rank]
            position = line.position_at(point.x(), point.y() - self.outline.top_of(rank))
            self._session.move_to(Caret(rank - 1, None if line.zone.is_control else position))
            if line.zone.is_control and position is not None:
                rows = enumerate(self.editor.edits.layout.rows)
                clicked = next((at for at, row in rows if row.span and row.span.start == position), None)
                self._session.move_to(Caret(rank - 1, row=clicked))
        else:
            self._session.request_focus()

    def _restyle(self) -> None:
        # Qt also announces the font and the palette when it first shows the form.
        if (looks := (self.font(), QApplication.palette())) != self._looks:
            self._looks = looks
            self.outline.forget()
        self.arrange()

    def _fold(self) -> None:
        self.outline.unfolded = not self.outline.unfolded
        self.arrange()

    def _point_at(self, rank: int | None) -> None:
        for changed in {rank, self._pointed} if rank != self._pointed else ():
            if changed is not None and changed < len(self.outline.lines):
                self.update(self.line_box(changed))
        self._pointed = rank

    def _arrange(self) -> None:
        outline, editor, width = self.outline, self.editor, self.width() - MARGIN
        changed = outline.follow(self.font(), self.width(), airy=self._airy)
        height = editor.arrange(outline.columns, width) if outline.lines else 0
        # A keystroke moves nothing, so it repaints its own box alone.
        if outline.place(height + 2 * _GAP) or changed:
            if outline.lines:
                editor.setGeometry(MARGIN, outline.top_of(outline.opened) + _GAP, width, height)
            self._place_buttons()
            self._show_stand_ins()
            self.update()
        needed = self.adder.geometry().bottom() + MARGIN
        suggestions, owner = editor.input.suggestions, editor.input.owner
        if suggestions.is_open and owner:
            suggestions.place_under(owner.frame.translated(owner.mapTo(self, QPoint())))
            needed = max(needed, suggestions.geometry().bottom())
        if needed != self._needed:
            self._needed = needed
            self.resized.emit()

    def _place_buttons(self) -> None:
        outline = self.outline
        self.adder.setGeometry(
            QRect(QPoint(outline.columns.tag - 1, outline.bottom + _GAP), self.adder.sizeHint())
        )
        self.folder.setVisible(bool(outline.foldable))
        if outline.foldable:
            names = (outline.lines[rank].zone.tag if rank else _("Guide") for rank in outline.foldable)
            self.folder.setText(", ".join(dict.fromkeys(names)) + (" ▾" if outline.unfolded else " ▸"))
            title = QFontMetrics(theme.caption(self.font())).horizontalAdvance(outline.titles.get(0, ""))
            left, size = max(outline.columns.text - 1, title + 3 * MARGIN), self.folder.sizeHint()
            self.folder.setGeometry(
                QRect(QPoint(left, outline.top_of(0) - size.height() + 3 - outline.columns.padding), size)
            )

    def _paint_title(self, painter: QPainter, rank: int) -> None:
        painter.setFont(theme.caption(self.font()))
        painter.setPen(theme.colour(theme.MUTED))
        painter.drawText(
            MARGIN + 4,
            self.outline.top_of(rank) - 1 - self.outline.columns.padding,
            self.outline.titles[rank],
        )

    def _paint_line(self, painter: QPainter, rank: int) -> None:
        box, line = QRectF(self.line_box(rank)), self.outline.columns.line
        if rank == self._pointed:
            theme.paint_box(painter, box, theme.Role.Window)
            if rank:
                paint_icon(
                    painter,
                    QRectF(box.right() - line - 2, box.top() + 4, line - 4, line - 4),
                    "grip",
                    theme.MUTED,
                )
        self.outline.lines[rank].paint(painter, int(box.top()), self.outline.findings.get(rank, ()))

    def _tip(self, point: QPoint) -> str:
        """A closed zone's findings, or its full name."""
        rank, tables = self.outline.rank_at(point.y()), self._session.tables
        if rank is None or rank == self.outline.opened:
            return ""
        table = (
            tables.get(self.outline.lines[rank].zone.tag) if point.x() < self.outline.columns.text else None
        )
        faults = [message(found, tables) for found in self.outline.findings.get(rank, ())[:5]]
        return "\n".join([table.name, *faults] if table else faults)

    def _wait_for_reader(self) -> None:
        if QAccessible.isActive():
            self._listening.stop()
            self._show_stand_ins()

    def _show_stand_ins(self) -> None:
        outline, tables = self.outline, self._session.tables
        if not QAccessible.isActive():
            return
        lines = []
        for rank, line in enumerate(outline.lines):
            faults = (
                f"{severity_word(one.severity)}, {message(one, tables)}"
                for one in outline.findings.get(rank, ())
            )
            text = " ".join((f"{line.zone.tag} {line.name}: {visible(spoken(line.phrases))}.", *faults))
            lines += [(self.line_box(rank), text)] if rank != outline.opened else []
        self._stand_ins.show(lines, self.editor, outline.opened)

    def _why_empty(self) -> str:
        if self._session.key is None:
            return _("This file has no record yet. Add one from the Record menu.")
        causes = "\n".join(message(finding, self._session.tables) for finding in self._session.findings)
        return _("This record cannot be read. Saving keeps it as it is.") + "\n\n" + causes
