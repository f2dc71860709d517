"""The large buttons of the start page and of training's menu."""

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QCommandLinkButton

from vedette.ui.kit import theme
from vedette.ui.kit.icons import paint_icon

_PADDING = 10
_WRAPPED = int(Qt.TextFlag.TextWordWrap)


class Way(QCommandLinkButton):
    """A way in: an icon, a name, and what it leads to."""

    def __init__(self, text: str, description: str, icon: str = "right") -> None:
        super().__init__(text, description)
        self._icon = icon

    def sizeHint(self) -> QSize:
        width = 22 * self.fontMetrics().height()
        return QSize(width, self.heightForWidth(width))

    def minimumSizeHint(self) -> QSize:
        return QSize(10 * self.fontMetrics().height(), self._side() + 2 * _PADDING)

    def heightForWidth(self, width: int) -> int:
        room = QRect(0, 0, width - self._side() - 3 * _PADDING, 0)
        description = QFontMetrics(QApplication.font()).boundingRect(room, _WRAPPED, self.description())
        return max(self._side(), QFontMetrics(_title_font()).height() + description.height()) + 2 * _PADDING

    def paintEvent(self, event: QPaintEvent) -> None:
        side, pointed = self._side(), self.underMouse() and self.isEnabled()
        tile = QRectF(_PADDING, _PADDING, side, side)
        words = self.rect().adjusted(side + 2 * _PADDING + 2, _PADDING, -_PADDING + 2, 0)
        with QPainter(self) as painter:
            painter.setOpacity(1 if self.isEnabled() else 0.55)
            outline = theme.ACCENT if self.hasFocus() or pointed else theme.LINE
            theme.paint_box(painter, QRectF(self.rect()), theme.SIDE, outline, 8)
            if self.hasFocus():
                theme.paint_box(painter, QRectF(self.rect()).adjusted(1, 1, -1, -1), None, outline, 7)
            theme.paint_box(painter, tile, theme.TINT, radius=7)
            paint_icon(
                painter, tile.adjusted(side / 4, side / 4, -side / 4, -side / 4), self._icon, theme.ACCENT
            )
            painter.setFont(_title_font())
            painter.setPen(theme.colour(theme.Role.Text))
            painter.drawText(words, Qt.TextFlag.TextHideMnemonic, self.text())
            painter.setFont(QApplication.font())
            painter.setPen(theme.colour(theme.MUTED))
            painter.drawText(
                words.adjusted(0, QFontMetrics(_title_font()).height(), 0, 0), _WRAPPED, self.description()
            )

    def _side(self) -> int:
        return 2 * QFontMetrics(QApplication.font()).height() + 2


def _title_font() -> QFont:
    return theme.scaled(QApplication.font(), 1.08, bold=True)
