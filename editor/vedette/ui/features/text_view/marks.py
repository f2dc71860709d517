"""How the text view shows tags, codes and findings."""

import re
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QEvent, QRectF
from PySide6.QtGui import (
    QFont,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QSyntaxHighlighter,
    QTextCharFormat,
    QTextCursor,
)
from PySide6.QtWidgets import QTextEdit, QWidget

from vedette.checks import Severity
from vedette.editing.text_lines import CODE
from vedette.formats.escapes import ESCAPE
from vedette.ui.features.text_view.box import LineBox
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import utf16_length

_STYLES = (
    (re.compile(r"\A\s*[0-9]{3}"), theme.Role.Text, True),
    (CODE, theme.ACCENT, True),
    (re.compile(ESCAPE), theme.MUTED, False),
)
_FIXED_SPACE = re.compile("[\xa0\u202f]")
_UNDERLINES = {
    Severity.ERROR: QTextCharFormat.UnderlineStyle.WaveUnderline,
    Severity.WARNING: QTextCharFormat.UnderlineStyle.DashUnderline,
    Severity.INFO: QTextCharFormat.UnderlineStyle.DotLine,
}


class Underline(NamedTuple):
    """A finding's place in the text view, with its severity and its message."""

    row: int
    start: int
    end: int
    severity: Severity
    text: str
    # No sign in the gutter. Most real links are unresolved, and a sign on each would hide the others.
    quiet: bool = False


class Highlighter(QSyntaxHighlighter):
    """Colours the tags and codes of the text view, and shades no-break spaces."""

    def highlightBlock(self, text: str) -> None:
        for pattern, role, bold in _STYLES:
            style = QTextCharFormat()
            style.setForeground(theme.colour(role))
            style.setFontWeight(QFont.Weight.Bold if bold else QFont.Weight.Normal)
            self._apply(pattern, text, style)
        style = QTextCharFormat()
        style.setBackground(theme.colour(theme.Role.Mid))
        self._apply(_FIXED_SPACE, text, style)

    def _apply(self, pattern: re.Pattern[str], text: str, style: QTextCharFormat) -> None:
        for match in pattern.finditer(text):
            self.setFormat(utf16_length(text[: match.start()]), utf16_length(match[0]), style)


class Gutter(QWidget):
    """A sign beside each line that has a finding, and an underline at its place.

    Only the lines in view are marked, so that a long record costs no more than a short one.
    """

    def __init__(self, box: LineBox, marks_on: Callable[[int], list[Underline]]) -> None:
        """`marks_on` gives a row's findings, the most severe first."""
        super().__init__()
        self._box, self._marks_on = box, marks_on
        self._highlighter = Highlighter(box.document())
        self.signs: dict[int, Severity] = {}
        self._fit()
        box.updateRequest.connect(lambda *_area: self.update())
        box.verticalScrollBar().valueChanged.connect(lambda _value: self.show_marks())

    def show_marks(self) -> None:
        if self._box.is_filling:
            # Qt scrolls while the document is half replaced. The marks are shown once it is whole.
            return
        marks = [mark for row in self._box.rows_in_view() for mark in self._marks_on(row)]
        shown = [mark for mark in reversed(marks) if not mark.quiet]
        self.signs = {mark.row: mark.severity for mark in shown}
        self._box.setExtraSelections([self._underline(mark) for mark in shown])
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_marks()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._fit()
            self.show_marks()
        elif event.type() == QEvent.Type.PaletteChange:
            self._highlighter.rehighlight()

    def paintEvent(self, event: QPaintEvent) -> None:
        box, size = self._box, self.width() - 4
        with QPainter(self) as painter:
            for row, severity in self.signs.items():
                if row >= box.firstVisibleBlock().blockNumber():
                    line = box.cursorRect(QTextCursor(box.document().findBlockByNumber(row)))
                    top = line.center().y() + box.frameWidth() + 1 - size / 2
                    theme.paint_badge(painter, QRectF(1, top, size, size), severity)

    def _fit(self) -> None:
        self.setFixedWidth(self.fontMetrics().height() + 2)

    def _underline(self, mark: Underline) -> QTextEdit.ExtraSelection:
        cursor = self._box.cursor_at(mark.row, mark.start)
        cursor.setPosition(
            self._box.cursor_at(mark.row, mark.end).position(), QTextCursor.MoveMode.KeepAnchor
        )
        style = QTextCharFormat()
        style.setUnderlineStyle(_UNDERLINES[mark.severity])
        style.setUnderlineColor(theme.colour(theme.SEVERITY_ROLES[mark.severity]))
        selection = QTextEdit.ExtraSelection()
        selection.cursor, selection.format = cursor, style
        return selection
