"""The editor's colours. Each is stored in a palette role, so that widgets follow a change of palette."""

from functools import lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtWidgets import QApplication, QWidget

from vedette.checks import Severity
from vedette.checks.wording import SYMBOLS

Role = QPalette.ColorRole
ACCENT, MUTED, ERROR, WARNING = Role.Link, Role.PlaceholderText, Role.BrightText, Role.LinkVisited
TINT = Role.AlternateBase
SEVERITY_ROLES = {Severity.ERROR: ERROR, Severity.WARNING: WARNING, Severity.INFO: MUTED}


def colour(role: QPalette.ColorRole) -> QColor:
    return QApplication.palette().color(role)


def paint_advice(empty: QWidget, text: str) -> None:
    """Paint a line of advice in the middle of an empty pane. Call it from the paint event."""
    with QPainter(empty) as painter:
        painter.setPen(colour(MUTED))
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        painter.drawText(empty.rect().adjusted(20, 0, -20, 0), flags, text)


def paint_badge(painter: QPainter, box: QRectF, severity: Severity) -> None:
    """A severity's sign on its colour."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour(SEVERITY_ROLES[severity]))
    painter.drawEllipse(box)
    font = QFont(painter.font())
    font.setBold(True)
    font.setPixelSize(max(1, round(box.height() * 0.72)))
    painter.setFont(font)
    painter.setPen(colour(Role.Base))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, SYMBOLS[severity])
    painter.restore()


def badge(severity: Severity) -> QIcon:
    return _badge(severity, colour(SEVERITY_ROLES[severity]).name())


@lru_cache(maxsize=16)
def _badge(severity: Severity, _palette_key: str) -> QIcon:
    pixmap = QPixmap(64, 64)
    pixmap.fill(Qt.GlobalColor.transparent)
    painter = QPainter(pixmap)
    paint_badge(painter, QRectF(4, 4, 56, 56), severity)
    painter.end()
    return QIcon(pixmap)
