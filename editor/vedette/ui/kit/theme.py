"""The editor's colours. Each is stored in a palette role, so that widgets follow a change of palette."""

from functools import lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtWidgets import QApplication, QWidget

from vedette.checks import Severity
from vedette.checks.wording import SYMBOLS

Role = QPalette.ColorRole
ACCENT, MUTED, ERROR, WARNING = Role.Link, Role.PlaceholderText, Role.BrightText, Role.LinkVisited
# Qt has no role for success, or for a side pane: two that the style leaves unused serve.
SUCCESS, SIDE = Role.Shadow, Role.ToolTipBase
# The ground of a link or of a chosen line; a hairline between parts; the outline of a control.
TINT, LINE, OUTLINE = Role.AlternateBase, Role.Midlight, Role.Mid
RADIUS = 5
SEVERITY_ROLES = {Severity.ERROR: ERROR, Severity.WARNING: WARNING, Severity.INFO: MUTED}

# In each palette, every text colour is readable on every background (WCAG AA; AAA for high contrast).
LIGHT, DARK, CONTRAST = "light", "dark", "contrast"
# Text colours must all differ: recolouring finds a text's role from its colour.
_COLOURS = {
    (Role.Text, Role.WindowText, Role.ButtonText, Role.ToolTipText): ("#16181c", "#eceef1", "#ffffff"),
    (MUTED,): ("#535962", "#b6bcc5", "#dcdcdc"),
    (ACCENT,): ("#1a56b0", "#8fbcff", "#6fe3ff"),
    (ERROR,): ("#b3261e", "#ff9d94", "#ffb0b0"),
    (WARNING,): ("#855400", "#f2c063", "#ffd94a"),
    (SUCCESS,): ("#17703a", "#7fd69b", "#8dff9f"),
    (Role.Base,): ("#ffffff", "#1b1d21", "#000000"),
    (SIDE,): ("#fafbfc", "#212429", "#000000"),
    (Role.Window,): ("#f1f2f4", "#2a2d33", "#000000"),
    (Role.Button,): ("#f1f2f4", "#383c43", "#000000"),
    (TINT,): ("#e7effb", "#293548", "#14213a"),
    (Role.Highlight, Role.Accent): ("#1a56b0", "#8fbcff", "#ffff00"),
    (Role.HighlightedText,): ("#ffffff", "#101216", "#000000"),
    (Role.Light,): ("#ffffff", "#4a4f58", "#505050"),
    (LINE,): ("#dfe2e6", "#3a3e46", "#707070"),
    (OUTLINE,): ("#b9bec6", "#626873", "#c0c0c0"),
    (Role.Dark,): ("#8d939c", "#8a909a", "#ffffff"),
}
_DISABLED = ("#666c75", "#a2a8b1", "#a8a8a8")


def palette_of(name: str) -> QPalette:
    rank, palette = (LIGHT, DARK, CONTRAST).index(name), QPalette()
    for roles, colours in _COLOURS.items():
        for role in roles:
            palette.setColor(role, QColor(colours[rank]))
    for role in (Role.Text, Role.WindowText, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(_DISABLED[rank]))
    return palette


def colour(role: QPalette.ColorRole) -> QColor:
    return QApplication.palette().color(role)


def scaled(font: QFont, factor: float, *, bold: bool = False) -> QFont:
    font = QFont(font)
    if font.pointSizeF() > 0:
        font.setPointSizeF(font.pointSizeF() * factor)
    else:
        font.setPixelSize(round(font.pixelSize() * factor))
    font.setBold(bold)
    return font


def small(font: QFont) -> QFont:
    """For what comes second: a detail, a source, a key."""
    return scaled(font, 0.92)


def caption(font: QFont) -> QFont:
    """For the title of a pane, or of a block of zones."""
    font = scaled(font, 0.82, bold=True)
    font.setCapitalization(QFont.Capitalization.AllUppercase)
    font.setLetterSpacing(QFont.SpacingType.PercentageSpacing, 105)
    return font


def paint_box(
    painter: QPainter, box: QRectF, fill: Role | None, outline: Role | None = None, radius: float = RADIUS
) -> None:
    """A box with round corners, whose outline falls on whole pixels."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen) if outline is None else painter.setPen(colour(outline))
    painter.setBrush(Qt.BrushStyle.NoBrush) if fill is None else painter.setBrush(colour(fill))
    painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), radius, radius)
    painter.restore()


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
