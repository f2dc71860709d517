"""The large buttons of the start page and of training's menu."""

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QFont, QFontInfo, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QApplication, QCommandLinkButton

from vedette.ui.kit import theme
from vedette.ui.kit.looks import looks


class Way(QCommandLinkButton):
    """A way in. Qt writes it in 9 points, whatever the zoom, unless it is given a size."""

    def __init__(self, text: str, description: str) -> None:
        super().__init__(text, description)
        self._fit()
        self._point()
        looks().zoomed.connect(self._fit)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._point()

    def _point(self) -> None:
        """Qt's own arrow is black, whatever the palette."""
        arrow = QPixmap(48, 48)
        arrow.fill(Qt.GlobalColor.transparent)
        with QPainter(arrow) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(theme.colour(theme.ACCENT), 6, c=Qt.PenCapStyle.RoundCap))
            painter.drawPolyline([QPoint(18, 10), QPoint(32, 24), QPoint(18, 38)])
        self.setIcon(arrow)

    def _fit(self) -> None:
        font = QFont()
        font.setPointSizeF(QFontInfo(QApplication.font()).pointSizeF())
        self.setFont(font)
