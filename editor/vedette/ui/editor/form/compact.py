"""A zone that is not open: one painted line, or a few."""

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QTextCharFormat, QTextLayout, QTextOption

from vedette.checks import Severity
from vedette.record import Zone
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import isolated, utf16_length, visible

_MOST_LINES = 3
_MOST_LETTERS = 400
_PADDING = 2


class LineMetrics:
    """Where the parts of a line go, for one font and width."""

    def __init__(self, font: QFont, width: int) -> None:
        self.font, self.bold = QFont(font), QFont(font)
        self.bold.setBold(True)
        self.metrics = metrics = QFontMetrics(font)
        self.line = metrics.height()
        self.tag = self.line + 4
        self.indicators = self.tag + QFontMetrics(self.bold).horizontalAdvance("000 ") + 2
        self.name = self.indicators + metrics.horizontalAdvance("## ") + 2
        self.text = self.name + min(40 * metrics.averageCharWidth(), width // 5)
        self.text_width = max(width - self.text - 8, 40)
        self.code_format = QTextCharFormat()
        self.code_format.setForeground(theme.colour(theme.ACCENT))
        self.option = QTextOption()
        self.option.setTextDirection(Qt.LayoutDirection.LeftToRight)
        self.option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)


class CompactZone:
    """Lays out and paints a zone that is not open. It is not a widget, so long records stay quick."""

    def __init__(self, zone: Zone, name: str, columns: LineMetrics) -> None:
        self.zone, self.name, self._columns = zone, name, columns
        self._starts: list[int] = []
        self._layout = self._laid_out()
        self.height = max(self._layout.lineCount(), 1) * columns.line + 2 * _PADDING

    def position_at(self, x: float, y: float) -> int | None:
        """The subfield under a point."""
        columns = self._columns
        if x < columns.text or not self._starts:
            return None
        line = self._layout.lineAt(max(0, min(int(y // columns.line), self._layout.lineCount() - 1)))
        offset = line.xToCursor(x - columns.text)
        return max(at for at, start in enumerate(self._starts) if start <= offset)

    def paint(self, painter: QPainter, top: int, severity: Severity | None) -> None:
        columns, zone, top = self._columns, self.zone, top + _PADDING
        if severity:
            theme.paint_badge(painter, QRectF(3, top + 1.5, columns.line - 3, columns.line - 3), severity)
        baseline = top + columns.metrics.ascent()
        painter.setPen(theme.colour(theme.Role.Text))
        painter.setFont(columns.bold)
        painter.drawText(columns.tag, baseline, visible(zone.tag))
        painter.setFont(columns.font)
        self._layout.draw(painter, QPointF(columns.text, top))
        painter.setPen(theme.colour(theme.MUTED))
        if not zone.is_control:
            painter.drawText(columns.indicators, baseline, visible(zone.indicators).replace(" ", "#"))
        room = QRect(columns.name, top, columns.text - columns.name - 8, columns.line)
        painter.drawText(
            room, columns.metrics.elidedText(self.name, Qt.TextElideMode.ElideRight, room.width())
        )

    def _laid_out(self) -> QTextLayout:
        columns = self._columns
        text, ranges = self._text()
        layout = QTextLayout(text, columns.font)
        layout.setTextOption(columns.option)
        layout.setFormats(ranges)
        layout.setCacheEnabled(True)
        end = self._break_lines(layout)
        if end < utf16_length(text):
            cut = text.encode("utf-16-le", "replace")[: 2 * max(end - 4, 0)].decode("utf-16-le", "ignore")
            layout.setText(cut + "…")
            self._break_lines(layout)
        return layout

    def _break_lines(self, layout: QTextLayout) -> int:
        """Returns how much of the text fits."""
        columns, end = self._columns, 0
        layout.beginLayout()
        for rank in range(_MOST_LINES):
            if not (line := layout.createLine()).isValid():
                break
            line.setLineWidth(columns.text_width)
            line.setPosition(QPointF(0, rank * columns.line + columns.metrics.ascent() - line.ascent()))
            end = line.textStart() + line.textLength()
        layout.endLayout()
        return end

    def _text(self) -> tuple[str, list[QTextLayout.FormatRange]]:
        if self.zone.text is not None:
            return visible(self.zone.text[:_MOST_LETTERS]).replace(" ", "·"), []
        parts, ranges, length = [], [], 0
        for code, value in self.zone.subfields:
            if length > 2 * _MOST_LETTERS:
                break
            mark = QTextLayout.FormatRange()
            mark.start, mark.length, mark.format = length, len(code) + 1, self._columns.code_format
            ranges.append(mark)
            self._starts.append(length)
            cut = value if len(value) <= _MOST_LETTERS else value[:_MOST_LETTERS] + "…"
            parts.append(f"${visible(code)}\u00a0{isolated(visible(cut))}  ")
            length += utf16_length(parts[-1])
        return "".join(parts).rstrip(" "), ranges
