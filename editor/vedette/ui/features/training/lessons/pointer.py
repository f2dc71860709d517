"""A frame and an arrow around the widget that a step speaks of."""

from PySide6.QtCore import QPoint, QRect, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QPolygon
from PySide6.QtWidgets import QWidget

from vedette.training.lessons.conditions import Place
from vedette.ui.host.host import Host
from vedette.ui.kit import theme
from vedette.ui.kit.picker import Picker

_MARGIN = 12
_FOLLOW_EVERY = 60


def open_picker(anchor: QWidget) -> Picker | None:
    return next((picker for picker in anchor.window().findChildren(Picker) if picker.isVisible()), None)


class Pointer(QWidget):
    """Floats over the window, and follows its target."""

    def __init__(self, host: Host) -> None:
        super().__init__(host.window)
        self._editor = host.editor
        self._place: Place | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        # Scrolling, resizing and every edit move the target, and no one signal tells of them all.
        self._following = QTimer(self, interval=_FOLLOW_EVERY)
        self._following.timeout.connect(self.follow)
        self.hide()

    def point_at(self, place: Place | None) -> None:
        self._place = place
        if place:
            # The coach has just changed its height, and the form is laid out only after that.
            QTimer.singleShot(0, self, lambda: self._editor.bring_into_view(place.name, place.part))
        self._following.start() if place else self._following.stop()
        self.follow()

    def follow(self) -> None:
        # A list of choices covers the form, and is what the trainee must look at.
        place = None if open_picker(self) else self._place
        area = self._editor.area_of(place.name, place.part) if place else QRect()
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
