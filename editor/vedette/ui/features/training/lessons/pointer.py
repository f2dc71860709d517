"""A frame and an arrow around the widget that a step speaks of."""

from PySide6.QtCore import QPoint, QRect, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QPolygon
from PySide6.QtWidgets import QWidget

from vedette.editing.layout import FormRow, Role
from vedette.training.lessons.conditions import NEW_SUBDIVISION, Place
from vedette.ui.editor.record_editor import RecordEditor
from vedette.ui.kit import theme
from vedette.ui.kit.picker import Picker

_MARGIN = 12
_FOLLOW_EVERY = 60
# The sheet leaves this much around the open zone.
_GAP = 3


def part_of(row: FormRow) -> str:
    return NEW_SUBDIVISION if row.role == Role.LINK and row.position is None else f"${row.code}"


def open_picker(window: QWidget) -> Picker | None:
    return next((picker for picker in window.findChildren(Picker) if picker.isVisible()), None)


class Pointer(QWidget):
    def __init__(self, editor: RecordEditor) -> None:
        super().__init__(editor.window())
        self._editor = editor
        self._place: Place | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        # Scrolling, resizing and every edit move the target, and no one signal tells of them all.
        self._following = QTimer(self, interval=_FOLLOW_EVERY)
        self._following.timeout.connect(self.follow)
        self.hide()

    def point_at(self, place: Place | None) -> None:
        self._place = place
        self._following.start() if place else self._following.stop()
        self.follow()

    def follow(self) -> None:
        # A list of choices covers the form, and is what the trainee must look at.
        area = self._area(self._place) if self._place and not open_picker(self.window()) else QRect()
        if not area.isEmpty():
            self.setGeometry(area.adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN))
        self.setVisible(not area.isEmpty())

    def paintEvent(self, event: QPaintEvent) -> None:
        colour, inset, middle = theme.colour(theme.WARNING), _MARGIN - 2, self.height() // 2
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(colour, 3, Qt.PenStyle.DashLine))
            painter.drawRoundedRect(self.rect().adjusted(inset, inset, -inset, -inset), 4, 4)
            painter.setPen(theme.colour(theme.Role.Base))
            painter.setBrush(colour)
            tip = QPoint(_MARGIN + 2, middle)
            painter.drawPolygon(QPolygon([QPoint(0, middle - 11), tip, QPoint(0, middle + 11)]))

    def _area(self, place: Place) -> QRect:
        editor = self._editor
        if place.is_zone:
            return self._zone_area(place) & self._area_of(editor.form.viewport())
        panes = {
            "form": editor.form,
            "material": editor.selectors.material,
            "preview": editor.preview,
            "rule": editor.rule,
            "findings": editor.findings,
        }
        return self._area_of(panes[place.name])

    def _zone_area(self, place: Place) -> QRect:
        session, zone_editor = self._editor.session, self._editor.zone_editor
        if session.zone is None or session.zone.tag != place.name:
            tags = [zone.tag for zone in session.record.zones] if session.record else []
            return self._line_area(tags.index(place.name)) if place.name in tags else QRect()
        header, row_input = zone_editor.header, zone_editor.input
        if row_input.owner and row_input.suggestions.is_open and part_of(row_input.owner.row) == place.part:
            return self._area_of(row_input.owner) | self._area_of(row_input.suggestions)
        parts: dict[str, QWidget] = {part_of(widget.row): widget for widget in reversed(zone_editor.rows)}
        parts |= {f"~{indicator.number}": indicator for indicator in header.indicators}
        parts["script"] = header.script
        return self._area_of(parts.get(place.part, zone_editor))

    def _line_area(self, index: int) -> QRect:
        """A closed zone is painted by the sheet, above or below the open one."""
        heights = [line.height for line in self._editor.form.canvas.lines]
        rank, opened = index + 1, self._editor.session.caret.zone + 1
        around = self._area_of(self._editor.zone_editor)
        if rank < opened:
            top = around.top() - _GAP - sum(heights[rank:opened])
        else:
            top = around.bottom() + 1 + _GAP + sum(heights[opened + 1 : rank])
        return QRect(around.left(), top, around.width(), heights[rank])

    def _area_of(self, widget: QWidget) -> QRect:
        return QRect(widget.mapTo(self.window(), QPoint()), widget.size()) if widget.isVisible() else QRect()
