"""A list of choices that another widget's keys drive."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyledItemDelegate, QStyleOptionViewItem

from vedette.record.display import folded
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import isolated, tooltip, visible

Index = QModelIndex | QPersistentModelIndex
NO_INDEX = QModelIndex()
_ISO_CODE = re.compile("[a-z]{2,3}")


class Choice(NamedTuple):
    """One line of a list of choices. `value` is what choosing it gives."""

    code: str
    text: str
    value: Any = None
    note: str = ""
    # Shown, with its reason in `note`, but cannot be chosen.
    refused: bool = False


def matching(choices: Iterable[Choice], query: str) -> list[Choice]:
    """The choices that have every word of the query at the start of a word: exact ones first."""
    key = folded(query)
    ranked = []
    for choice in choices:
        code, text = folded(choice.code), folded(choice.text)
        if all(f" {word}" in f" {code} {text}" for word in key.split()):
            # Among languages or countries, the shorter name is the likelier: `angl` is not Anglo-Saxon.
            length = len(text) if _ISO_CODE.fullmatch(choice.code) else 0
            rank = (code != key, text != key, not code.startswith(key), not text.startswith(key), length)
            ranked.append((rank, choice))
    return [choice for _rank, choice in (sorted(ranked, key=lambda pair: pair[0]) if key else ranked)]


class ChoiceList(QListWidget):
    """A list of choices, steered by the keys typed in another widget. When empty, it shows `if_empty`."""

    highlighted = Signal()

    def __init__(self, name: str, if_empty: str = "") -> None:
        super().__init__()
        self.if_empty = if_empty
        self.choices: list[Choice] = []
        self.code_width = 0
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setUniformItemSizes(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegate(_Delegate(self))
        self.currentRowChanged.connect(self.highlighted)

    @property
    def current(self) -> Choice | None:
        return self.choices[self.currentRow()] if 0 <= self.currentRow() < len(self.choices) else None

    def line_height(self) -> int:
        return self.fontMetrics().height() + 6

    def offer(self, choices: Sequence[Choice], current: int = 0) -> None:
        self.blockSignals(True)
        self.clear()
        self.choices = list(choices)
        longest = max((choice.code for choice in choices), key=len, default="")
        self.code_width = self.fontMetrics().horizontalAdvance(longest) * 5 // 4 + 14 if longest else 0
        for choice in choices:
            item = QListWidgetItem(" ".join(filter(None, (choice.code, choice.text, choice.note))), self)
            item.setToolTip(tooltip(item.text()))
        self.setCurrentRow(current)
        self.blockSignals(False)
        self.highlighted.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.choices:
            theme.paint_advice(self.viewport(), self.if_empty)

    def steer(self, key: int) -> bool:
        """Move the highlight if this key does that."""
        steps: dict[int, int] = {
            Qt.Key.Key_Down: 1,
            Qt.Key.Key_Up: -1,
            Qt.Key.Key_PageDown: 8,
            Qt.Key.Key_PageUp: -8,
        }
        if key in steps and self.choices:
            self.setCurrentRow(max(0, min(self.count() - 1, self.currentRow() + steps[key])))
        return key in steps


class _Delegate(QStyledItemDelegate):
    def __init__(self, owner: ChoiceList) -> None:
        super().__init__(owner)
        self._owner = owner

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(50, self._owner.line_height())

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        choice, metrics = self._owner.choices[index.row()], self._owner.fontMetrics()
        selected = index.row() == self._owner.currentRow()
        if selected:
            painter.fillRect(option.rect, theme.colour(theme.Role.Highlight))

        def write(text: str, role: theme.Role, start: int, width: int, right: bool = False) -> None:
            painter.setPen(theme.colour(theme.Role.HighlightedText if selected else role))
            side = Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft
            elided = metrics.elidedText(visible(text), Qt.TextElideMode.ElideRight, width)
            box = (option.rect.left() + start, option.rect.top(), width, option.rect.height())
            painter.drawText(*box, side | Qt.AlignmentFlag.AlignVCenter, isolated(elided))

        painter.save()
        painter.setFont(QFont(self._owner.font()))
        left, right = self._owner.code_width + 6, option.rect.width() - 6
        note_width = min(metrics.horizontalAdvance(choice.note) + 2, (right - left) // 2)
        write(choice.code, theme.MUTED if choice.refused else theme.ACCENT, 6, left)
        write(
            choice.text,
            theme.MUTED if choice.refused else theme.Role.Text,
            left,
            right - left - note_width - 8,
        )
        write(choice.note, theme.MUTED, right - note_width, note_width, right=True)
        painter.restore()
