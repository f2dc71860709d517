"""Our icons: the SVG files of `resources/icons`, drawn in a colour of the theme."""

from functools import cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from vedette import paths
from vedette.ui.kit import theme

_SIZES = (16, 32, 64)
# What each icon was made from, by its cache key.
_made: dict[int, tuple[str, theme.Role]] = {}


def icon(name: str, role: theme.Role = theme.Role.Text) -> QIcon:
    """For a button or an action, on which it follows a change of theme."""
    return _icon(name, role, theme.colour(role).name())


def paint_icon(painter: QPainter, box: QRectF, name: str, role: theme.Role = theme.Role.Text) -> None:
    """Draw an icon in the middle of `box`, as large as fits."""
    side = min(box.width(), box.height())
    square = QRectF(0, 0, side, side)
    square.moveCenter(box.center())
    _drawing(name, theme.colour(role).name()).render(painter, square)


def recoloured(old: QIcon) -> QIcon | None:
    """The same icon in the present theme; None if it is not one of ours."""
    source = _made.get(old.cacheKey())
    return icon(*source) if source else None


@cache
def _drawing(name: str, colour: str) -> QSvgRenderer:
    source = (paths.RESOURCES / "icons" / f"{name}.svg").read_bytes()
    return QSvgRenderer(source.replace(b"currentColor", colour.encode()))


@cache
def _icon(name: str, role: theme.Role, colour: str) -> QIcon:
    made = QIcon()
    for size in _SIZES:
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            _drawing(name, colour).render(painter)
        made.addPixmap(pixmap)
    _made[made.cacheKey()] = (name, role)
    return made
