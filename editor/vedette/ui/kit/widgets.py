"""Small widgets, in which users' text always stays text."""

import re
from collections.abc import Callable
from datetime import datetime
from itertools import pairwise
from typing import TypeVar

from PySide6.QtCore import QDateTime, QLocale, QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QLabel, QLayout, QToolButton, QVBoxLayout, QWidget

from vedette.i18n import language
from vedette.ui.kit import theme

W = TypeVar("W", bound=QWidget)
_LETTER = 0.39  # of a line's height
# One visible sign for each character that a box would hide, break a line on, or swallow.
_PICTURES = (
    {code: 0x2400 + code for code in range(0x20)}
    | dict.fromkeys((*range(0x7F, 0xA0), 0xFDD0, 0xFDD1, 0xFFFC), 0x2426)
    | dict.fromkeys((0x2028, 0x2029), 0x2424)
)


def visible(text: str) -> str:
    """The text with each control character replaced by one visible sign, so positions do not move."""
    return text.translate(_PICTURES)


def isolated(text: str) -> str:
    """For display only: right-to-left text that will not reorder the codes around it."""
    return text if text.isascii() else f"\u2068{text}\u2069"


def tooltip(text: str) -> str:
    """Plain text, since a screen reader says a tooltip as it is, in lines of a readable length."""
    # An invisible joiner keeps Qt from taking a user's `<b>` for markup.
    text = re.sub("<|&(?=lt;)", "\\g<0>\u2060", text)
    return re.sub(r"(?m)(?=.{91})(.{40,90}) ", "\\1\n", text)


def grouped(number: int) -> str:
    return f"{number:,}".replace(",", "\u202f" if language() == "fr" else ",")


def moment_text(time: datetime, *, seconds: bool = False) -> str:
    """A date and a time, with the month named in the user's language."""
    moment = QDateTime.fromSecsSinceEpoch(int(time.timestamp()))
    return QLocale(language()).toString(moment, "d MMMM yyyy, HH:mm" + (":ss" if seconds else ""))


def utf16_length(text: str) -> int:
    return len(text) if text.isascii() else len(text.encode("utf-16-le", "surrogatepass")) // 2


def set_bold(widget: QWidget, bold: bool = True) -> None:
    # A font with nothing else set keeps following the application's size.
    font = QFont()
    font.setBold(bold)
    widget.setFont(font)


def label(
    text: str = "", role: QPalette.ColorRole | None = None, *, bold: bool = False, wrap: bool = False
) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    if role is not None:
        widget.setForegroundRole(role)
    if bold:
        set_bold(widget)
    return widget


class ElidedLabel(QLabel):
    """A one-line label that cuts long text short, and has it whole in its tooltip.

    `letters` sets its width, if given. `style` makes its font from the usual one, as `theme.small` does.
    """

    def __init__(
        self,
        role: QPalette.ColorRole | None = None,
        letters: int = 0,
        style: Callable[[QFont], QFont] = QFont,
    ) -> None:
        super().__init__()
        self._letters, self._style = letters, style
        self.setTextFormat(Qt.TextFormat.PlainText)
        if role is not None:
            self.setForegroundRole(role)

    def set_text(self, text: str) -> None:
        if text != self.text():
            self.setText(text)
            self.setToolTip(tooltip(text))

    def sizeHint(self) -> QSize:
        # Measure with the parent's font, so that a bold label stays aligned with the others.
        metrics, letter = self._metrics(), (self.parentWidget() or self).fontMetrics().averageCharWidth()
        width = self._letters * letter or metrics.horizontalAdvance(self.text()) + 2
        return QSize(width, metrics.height())

    def minimumSizeHint(self) -> QSize:
        return QSize(self.sizeHint().width() if self._letters else 0, self._metrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        text = self._metrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.setPen(self.palette().color(self.foregroundRole()))
            painter.setFont(self._style(self.font()))
            painter.drawText(self.rect(), self.alignment(), text)

    def _metrics(self) -> QFontMetrics:
        return QFontMetrics(self._style(self.font()))


class Remark(QLabel):
    """Small muted text that wraps, and takes no room while it is empty."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)

    def heightForWidth(self, width: int) -> int:
        margins = self.contentsMargins()
        room = QRect(0, 0, width - margins.left() - margins.right(), 0)
        metrics = QFontMetrics(theme.small(self.font()))
        return (
            metrics.boundingRect(room, int(Qt.TextFlag.TextWordWrap), self.text()).height()
            if self.text()
            else 0
        )

    def minimumSizeHint(self) -> QSize:
        return QSize(0, 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(theme.small(self.font()))
            painter.setPen(theme.colour(theme.MUTED))
            painter.drawText(self.contentsRect(), Qt.TextFlag.TextWordWrap, self.text())


def fit_window(window: QWidget, letters: int, lines: int) -> None:
    """Sized by its text, so as to follow the zoom, with room on the screen for its title bar."""
    line = window.fontMetrics().height()
    room = window.screen().availableSize()
    wanted = QSize(round(letters * line * _LETTER), lines * line)
    window.resize(wanted.boundedTo(QSize(room.width() * 96 // 100, room.height() * 88 // 100)))


def tab_after(first: QWidget, late: QWidget) -> None:
    """Put a pane that was built late after `first` in the tab order. Qt would put it at the end."""
    controls, widget = [], late.nextInFocusChain()
    while widget and widget is not late:
        if (
            late.isAncestorOf(widget)
            and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
            and not widget.focusProxy()
        ):
            controls.append(widget)
        widget = widget.nextInFocusChain()
    for before, after in pairwise([first, *(controls or [late])]):
        QWidget.setTabOrder(before, after)


def named(widget: W, name: str) -> W:
    """The widget, with the name that a screen reader gives it."""
    widget.setAccessibleName(name)
    return widget


def mouse_button(text: str, name: str, slot: Callable[[], object]) -> QToolButton:
    """A flat button for the mouse. It never takes the caret: its action has a key."""
    button = QToolButton()
    button.setText(text)
    button.setAccessibleName(name)
    button.setToolTip(tooltip(name))
    button.setAutoRaise(True)
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    button.clicked.connect(lambda: slot())
    return button


def row(*items: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QHBoxLayout:
    """Items side by side; None is a stretch."""
    layout = QHBoxLayout()
    _fill(layout, items, margin, spacing)
    return layout


def column(*items: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QVBoxLayout:
    layout = QVBoxLayout()
    _fill(layout, items, margin, spacing)
    return layout


def panel(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def _fill(layout: QBoxLayout, items: tuple[QWidget | QLayout | None, ...], margin: int, spacing: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
