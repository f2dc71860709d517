"""The columns of the form, which closed zones and the rows of the open one share."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics, QTextCharFormat, QTextOption

from vedette.ui.kit import theme

# Between the edge of the form and the frame of the open zone, and again between that frame and its text.
MARGIN = 10


class Columns:
    """Where each part of a line begins, for one font and width. The names' column fits the longest name."""

    def __init__(self, font: QFont, width: int, names: Iterable[str] = (), *, airy: bool = False) -> None:
        self.font, self.bold = QFont(font), theme.scaled(font, 1, bold=True)
        self.metrics = metrics = QFontMetrics(font)
        self.line = line = metrics.height()
        # Above and below each line. A tall window has room for more.
        self.padding = 2 + (line // 8 if airy else 0)
        self.title_height = line + (line // 2 if airy else 0)
        self.tag = 2 * MARGIN + line // 6
        self.indicators = self.tag + QFontMetrics(self.bold).horizontalAdvance("000") + line // 2
        self.name = self.indicators + metrics.horizontalAdvance("##") + line // 2
        usual = min(max(7 * line, width // 6), 13 * line)
        longest = max(map(metrics.horizontalAdvance, names), default=0) + 2
        self.name_width = min(max(usual, longest), width // 4)
        self.text = self.name + self.name_width + line * 2 // 3
        self.text_width = max(width - self.text - MARGIN - line, 40)
        self.inks = {role: _ink(role) for role in (theme.ACCENT, theme.MUTED, theme.WARNING, theme.ERROR)}
        self.option = QTextOption()
        # Codes keep their order from left to right, even between values in Arabic or Hebrew.
        self.option.setTextDirection(Qt.LayoutDirection.LeftToRight)
        self.option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)


def _ink(role: theme.Role) -> QTextCharFormat:
    style = QTextCharFormat()
    style.setForeground(theme.colour(role))
    return style
