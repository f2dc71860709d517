"""The record as a scrolling sheet."""

from bisect import bisect_right
from itertools import accumulate

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QToolTip, QWidget

from vedette.checks import Severity
from vedette.checks.wording import message
from vedette.i18n import _
from vedette.record import Zone
from vedette.ui.editor.form.compact import CompactZone, LineMetrics
from vedette.ui.editor.form.zone_editor import ZoneEditor
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import GUIDE, Caret, Session
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import tooltip

GAP = 3
_RANKS = {severity: rank for rank, severity in enumerate(Severity)}


class Form(QScrollArea):
    """Scrolls the canvas, and keeps the caret in view."""

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self.canvas = Canvas(session, actions)
        self.editor = self.canvas.editor
        self._session = session
        self._shown_key: object = None
        self._attended: QWidget | None = None
        # Sizes settle only once the event loop has laid the rows out.
        self._scrolling = QTimer(self, singleShot=True)
        self._scrolling.timeout.connect(self._scroll)
        self.setAccessibleName(_("Record"))
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setBackgroundRole(theme.Role.Base)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        # A bar that comes and goes would wrap every line anew, under the user's eyes.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setWidgetResizable(True)
        self.setWidget(self.canvas)
        self.editor.attended.connect(self._attend)
        session.changed.connect(self._show_record)
        session.focus_requested.connect(self._take_caret)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._take_caret()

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
        self.canvas.arrange()
        room = self.contentsRect().height()
        self.canvas.resize(self.canvas.width(), max(self.canvas.minimumHeight(), room))
        whole_fits = self.editor.height() < room - 20
        if (widget := self.editor if whole_fits else self._attended) and widget.isVisible():
            top = widget.mapTo(self.canvas, QPoint(0, 0)).y()
            self.ensureVisible(0, top + widget.height(), 0, 10)
            self.ensureVisible(0, top, 0, 10)


class Canvas(QWidget):
    """Paints the compact zones, and leaves room for the editor among them. Line 0 is the Guide."""

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__()
        self._session = session
        self._columns = LineMetrics(self.font(), self.width())
        self._guide = Zone("000", text="")
        self.lines: list[CompactZone] = []
        self._tops: list[int] = [0]
        self._marks: dict[int, Severity] = {}
        self._painted: object = None
        self._names: object = None
        self.editor = ZoneEditor(session, actions, self)
        self.editor.hide()
        self.setBackgroundRole(theme.Role.Base)

    def show_record(self) -> None:
        record = self._session.record
        if record:
            self.editor.show_zone()
        self.editor.setVisible(record is not None)
        self._marks = {}
        for finding in self._session.findings:
            # Most real links are not at hand: a mark on each would drown the others.
            if finding.rule != "link-unresolved" and (finding.zone is not None or finding.tag is None):
                index = GUIDE if finding.zone is None else finding.zone
                self._marks[index] = min(
                    self._marks.get(index, finding.severity), finding.severity, key=_RANKS.__getitem__
                )
        self._make_lines()
        self.arrange()

    def arrange(self) -> None:
        opened = self._session.caret.zone + 1
        heights = [line.height for line in self.lines]
        width = self.width() - 2 * GAP
        if opened < len(heights):
            layout = self.editor.layout()
            assert layout is not None
            layout.activate()
            height = max(layout.totalHeightForWidth(width), layout.totalMinimumSize().height())
            heights[opened] = height + 2 * GAP
        self._tops = list(accumulate(heights, initial=GAP))
        if opened < len(heights):
            self.editor.setGeometry(GAP, self._tops[opened] + GAP, width, heights[opened] - 2 * GAP)
        self.setMinimumHeight(self._tops[-1] + GAP)
        # A keystroke changes none of this, so it repaints its own box alone.
        marks = {index: mark for index, mark in self._marks.items() if index != opened - 1}
        painted = (self.lines[:opened], self.lines[opened + 1 :], self._tops, marks, self._session.key)
        if painted != self._painted:
            self._painted = painted
            self.update()

    def event(self, event: QEvent) -> bool:
        kind = event.type()
        if kind in (QEvent.Type.FontChange, QEvent.Type.PaletteChange, QEvent.Type.Resize):
            if kind != QEvent.Type.Resize or self.width() != self.editor.width() + 2 * GAP:
                self._columns, self.lines = LineMetrics(self.font(), self.width()), []
                self.editor.fit(self.width())
                self._make_lines()
                self.arrange()
        elif kind == QEvent.Type.LayoutRequest:
            self.arrange()
        elif kind == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            # A zone's name may be cut short.
            rank = bisect_right(self._tops, event.y()) - 1
            on_name = 0 <= rank < len(self.lines) and event.x() < self._columns.text
            QToolTip.showText(event.globalPos(), tooltip(self.lines[rank].name if on_name else ""), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.lines:
            theme.paint_advice(self, self._why_empty())
        with QPainter(self) as painter:
            first = max(bisect_right(self._tops, event.rect().top()) - 1, 0)
            for rank in range(first, min(bisect_right(self._tops, event.rect().bottom()), len(self.lines))):
                if rank != self._session.caret.zone + 1:
                    self.lines[rank].paint(painter, self._tops[rank], self._marks.get(rank - 1))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        rank = bisect_right(self._tops, point.y()) - 1
        if 0 <= rank < len(self.lines) and rank != self._session.caret.zone + 1:
            position = self.lines[rank].position_at(point.x(), point.y() - self._tops[rank])
            self._session.move_to(Caret(rank - 1, position))

    def _make_lines(self) -> None:
        record, tables, opened = self._session.record, self._session.tables, self._session.caret.zone + 1
        if record is None:
            self.lines = []
            return
        if self._guide.text != record.guide:
            self._guide = Zone("000", text=record.guide)
        zones = (self._guide, *record.zones)
        # Keyed by id(): each line holds its zone, so that the id cannot be reused.
        known = {id(line.zone): line for line in self.lines} if self._names is tables else {}
        if opened < len(self.lines):
            # The open zone is not painted: its line can wait until the caret leaves it.
            waiting = self.lines[opened]
            self.lines = [
                known.get(id(zone)) or (waiting if rank == opened else self._line(zone))
                for rank, zone in enumerate(zones)
            ]
        else:
            self.lines = [known.get(id(zone)) or self._line(zone) for zone in zones]
        self._names = tables

    def _line(self, zone: Zone) -> CompactZone:
        table = self._session.tables.get(zone.tag)
        name = _("Guide") if zone is self._guide else table.name if table else ""
        return CompactZone(zone, name, self._columns)

    def _why_empty(self) -> str:
        if self._session.key is None:
            return _("This file has no record yet. Add one from the Record menu.")
        causes = "\n".join(message(finding, self._session.tables) for finding in self._session.findings)
        return _("This record cannot be read. Saving keeps it as it is.") + "\n\n" + causes
