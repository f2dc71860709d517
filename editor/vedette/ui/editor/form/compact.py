"""A zone that is not open: one painted line, or a few."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QTextCharFormat, QTextLayout

from vedette.checks import Finding
from vedette.checks.findings import worst
from vedette.checks.wording import SYMBOLS
from vedette.record import Zone
from vedette.ui.editor.form.columns import Columns
from vedette.ui.editor.form.phrases import Phrase, Style
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import isolated, utf16_length, visible

# Only a very long note is cut. It shows whole once its zone is open.
_MOST_LINES = 8
_MOST_LETTERS = 1200
_INKS = {Style.JOINT: theme.MUTED, Style.HELD: theme.WARNING}
_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignTop
_INSET = "\u00a0\u202f"


class CompactZone:
    """Lays out and paints a zone that is not open. It is not a widget, so long records stay quick."""

    def __init__(
        self, zone: Zone, name: str, phrases: Callable[[], Sequence[Phrase]], columns: Columns
    ) -> None:
        """Nothing is worked out until it is needed: the zone may be folded away, or open."""
        self.zone, self.name, self._phrases, self._columns = zone, name, phrases, columns
        # Where each phrase begins and ends in the text, once it is laid out.
        self._extents: list[tuple[int, int, Phrase]] = []

    @cached_property
    def phrases(self) -> Sequence[Phrase]:
        return self._phrases()

    @cached_property
    def height(self) -> int:
        columns = self._columns
        height = columns.line + max(self._layout.lineCount() - 1, 0) * self._pitch
        if columns.metrics.horizontalAdvance(self.name) > columns.name_width:
            height = max(
                height,
                columns.metrics.boundingRect(0, 0, columns.name_width, 0, _WRAPPED, self.name).height(),
            )
        return height + 2 * columns.padding

    @cached_property
    def _pitch(self) -> int:
        """From one line to the next. The grounds of headings must not touch."""
        return self._columns.line + (3 if any(one.style == Style.HEADING for one in self.phrases) else 0)

    def position_at(self, x: float, y: float) -> int | None:
        """The subfield under a point."""
        if x < self._columns.text or not self._extents:
            return None
        line = self._layout.lineAt(max(0, min(int(y // self._pitch), self._layout.lineCount() - 1)))
        offset = line.xToCursor(x - self._columns.text)
        before = (one for start, _end, one in reversed(self._extents) if start <= offset and one.positions)
        return next((phrase.positions[0] for phrase in before), None)

    def paint(self, painter: QPainter, top: int, findings: Sequence[Finding]) -> None:
        columns, zone, top = self._columns, self.zone, top + self._columns.padding
        baseline, origin = top + columns.metrics.ascent(), QPointF(columns.text, top)
        painter.setFont(columns.bold)
        if severity := worst(findings):
            painter.setPen(theme.colour(theme.SEVERITY_ROLES[severity]))
            sign = QRect(2, top, columns.tag - 2, columns.line)
            painter.drawText(sign, Qt.AlignmentFlag.AlignCenter, SYMBOLS[severity])
        painter.setPen(theme.colour(theme.Role.Text))
        painter.drawText(columns.tag, baseline, visible(zone.tag))
        for start, end, phrase in self._extents:
            if phrase.style == Style.HEADING:
                for box in self._boxes(start, end):
                    theme.paint_box(painter, box.translated(origin), theme.TINT, radius=4)
        self._layout.draw(painter, origin, list(self._underlines(findings)))
        painter.setFont(columns.font)
        painter.setPen(theme.colour(theme.MUTED))
        if not zone.is_control:
            painter.drawText(columns.indicators, baseline, visible(zone.indicators).replace(" ", "#"))
        painter.drawText(QRect(columns.name, top, columns.name_width, self.height), _WRAPPED, self.name)

    def _boxes(self, start: int, end: int) -> Iterator[QRectF]:
        """The room that a stretch of the text takes on each of its lines."""
        for rank in range(self._layout.lineCount()):
            line = self._layout.lineAt(rank)
            first, last = line.textStart(), line.textStart() + line.textLength()
            if start < last and first < end:
                left = _x_of(line.cursorToX(start)) if start > first else 0
                right = _x_of(line.cursorToX(end)) if end < last else line.naturalTextWidth()
                yield QRectF(left - 1, rank * self._pitch - 1, right - left + 2, self._columns.line + 2)

    def _underlines(self, findings: Sequence[Finding]) -> Iterator[QTextLayout.FormatRange]:
        for start, end, phrase in self._extents if findings else ():
            if severity := worst(found for found in findings if found.position in phrase.positions):
                mark = self._inked(start, end, theme.SEVERITY_ROLES[severity])
                mark.format.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
                yield mark

    @cached_property
    def _layout(self) -> QTextLayout:
        text, inks = self._text()
        layout = QTextLayout(text, self._columns.font)
        layout.setTextOption(self._columns.option)
        layout.setFormats(inks)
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
            line.setPosition(QPointF(0, rank * self._pitch + columns.metrics.ascent() - line.ascent()))
            end = line.textStart() + line.textLength()
        layout.endLayout()
        return end

    def _text(self) -> tuple[str, list[QTextLayout.FormatRange]]:
        parts, inks, length = [], [], 0
        for phrase in self.phrases:
            if length > 2 * _MOST_LETTERS:
                break
            cut = phrase.text if len(phrase.text) <= _MOST_LETTERS else phrase.text[:_MOST_LETTERS] + "…"
            part = isolated(visible(cut))
            if phrase.code:
                part = f"${visible(phrase.code)}\u202f{part}"
                inks.append(self._inked(length, length + len(phrase.code) + 1, theme.ACCENT))
            elif phrase.style == Style.HEADING:
                part = _INSET + part + _INSET
            end = length + utf16_length(part)
            if phrase.style in _INKS:
                inks.append(self._inked(length, end, _INKS[phrase.style]))
            self._extents.append((length, end, phrase))
            parts.append(part + ("   " if phrase.code else "  "))
            length += utf16_length(parts[-1])
        return "".join(parts).rstrip(" "), inks

    def _inked(self, start: int, end: int, role: theme.Role) -> QTextLayout.FormatRange:
        mark = QTextLayout.FormatRange()
        mark.start, mark.length, mark.format = start, end - start, self._columns.inks[role]
        return mark


def _x_of(answer: object) -> float:
    """`cursorToX` gives the place, and the cursor again."""
    assert isinstance(answer, tuple)
    return float(answer[0])
