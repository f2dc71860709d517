"""How the suggestions look, and how they follow the mouse."""

import re

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QMouseEvent, QPainter, QTextLayout, QTextOption
from PySide6.QtWidgets import QFrame, QStyledItemDelegate, QStyleOptionViewItem

from vedette.i18n import _
from vedette.record.display import folded
from vedette.transfer import Authority
from vedette.ui.kit import theme
from vedette.ui.kit.choices import Choice, ChoiceList, Index
from vedette.ui.kit.widgets import utf16_length, visible

_PADDING = 10
_WORD = re.compile(r"\w+")


def is_hit(choice: Choice | None) -> bool:
    """A hit is an authority or a code. The other lines are commands."""
    return choice is not None and isinstance(choice.value, Authority | str)


class HitList(ChoiceList):
    """The lines of the suggestions. Pointing at one highlights it, and so previews it."""

    def __init__(self) -> None:
        super().__init__(_("Suggestions"))
        # What was typed, which each hit shows in bold.
        self.typed = ""
        self._pointer = QPoint()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setItemDelegate(_Lines(self))
        self.setMouseTracking(True)

    def line_height(self) -> int:
        return self.fontMetrics().height() + 8

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        # A list that opens under a resting mouse must not change what Enter takes.
        pointer, self._pointer = self._pointer, event.globalPosition().toPoint()
        index = self.indexAt(event.position().toPoint())
        if pointer != self._pointer and index.isValid():
            self.setCurrentRow(index.row())

    def viewportEvent(self, event: QEvent) -> bool:
        choice = self.current if event.type() == QEvent.Type.ToolTip else None
        # A tooltip hides the next line, so it is only shown for one that may be cut.
        is_whole = (
            choice is not None and self.fontMetrics().horizontalAdvance(choice.text) < self.width() * 3 // 5
        )
        return is_whole or super().viewportEvent(event)

    def rest_pointer(self) -> None:
        self._pointer = self.cursor().pos()


class _Lines(QStyledItemDelegate):
    def __init__(self, owner: HitList) -> None:
        super().__init__(owner)
        self._owner = owner

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(50, self._owner.line_height())

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        owner, rank, box = self._owner, index.row(), QRect(option.rect)
        choice, selected = owner.choices[rank], rank == owner.currentRow()
        painter.save()
        if selected:
            painter.fillRect(box, theme.colour(theme.Role.Highlight))
        elif rank and is_hit(owner.choices[rank - 1]) and not is_hit(choice):
            painter.fillRect(box.left(), box.top(), box.width(), 1, theme.colour(theme.LINE))
        box.adjust(_PADDING, 0, -_PADDING, 0)
        # A code of a list comes second to its name, as a number does to a heading.
        note = choice.code if isinstance(choice.value, str) else choice.note
        painter.setFont(theme.small(owner.font()))
        spare = box.width() - owner.fontMetrics().horizontalAdvance(choice.text) - 4 * _PADDING
        note = painter.fontMetrics().elidedText(
            note, Qt.TextElideMode.ElideRight, max(spare, box.width() // 3)
        )
        painter.setPen(theme.colour(theme.Role.HighlightedText if selected else theme.MUTED))
        painter.drawText(box, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, note)
        box.setRight(box.right() - painter.fontMetrics().horizontalAdvance(note) - 2 * _PADDING)
        ink = theme.Role.Text if is_hit(choice) else theme.ACCENT
        painter.setPen(theme.colour(theme.Role.HighlightedText if selected else ink))
        self._write(painter, box, visible(choice.text), owner.typed if is_hit(choice) else "")
        painter.restore()

    def _write(self, painter: QPainter, box: QRect, text: str, typed: str) -> None:
        metrics = QFontMetrics(self._owner.font())
        text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, box.width())
        layout, option = QTextLayout(text, self._owner.font()), QTextOption()
        option.setWrapMode(QTextOption.WrapMode.NoWrap)
        option.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute)
        layout.setTextOption(option)
        layout.setFormats(_matches(text, typed))
        layout.beginLayout()
        line = layout.createLine()
        line.setLineWidth(box.width())
        layout.endLayout()
        baseline = box.top() + (box.height() - metrics.height()) / 2 + metrics.ascent()
        layout.draw(painter, QPointF(box.left(), baseline - line.ascent()))


def _matches(text: str, typed: str) -> list[QTextLayout.FormatRange]:
    """The beginnings of words that were typed."""
    starts, marks = folded(typed).split(), []
    for word in _WORD.finditer(text) if starts else ():
        if size := max((len(start) for start in starts if folded(word[0]).startswith(start)), default=0):
            mark = QTextLayout.FormatRange()
            mark.start, mark.length = utf16_length(text[: word.start()]), utf16_length(word[0][:size])
            mark.format.setFontWeight(QFont.Weight.Bold)
            marks.append(mark)
    return marks
