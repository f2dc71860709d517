"""What a window shows until a file is open."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QFontMetrics, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QCommandLinkButton, QLayout, QWidget

from vedette.i18n import _
from vedette.ui.editor.panes.column import INSET, PaintedList
from vedette.ui.kit import theme
from vedette.ui.kit.icons import paint_icon
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.way import Way
from vedette.ui.kit.widgets import ElidedLabel, column, label, panel, row


class RecentFiles(PaintedList):
    """Each recent file's name, over its folder."""

    def __init__(self) -> None:
        self.paths: list[Path] = []
        super().__init__(_("Recent files"))
        self.viewport().setBackgroundRole(theme.Role.Base)

    def show_paths(self, paths: list[Path]) -> None:
        self.clear()
        self.paths = paths
        self.show_lines([f"{path.name}\n{path.parent}" for path in paths])

    def line_height(self, line: int, width: int) -> int:
        return 2 * self.fontMetrics().height() + 8

    def paint_line(self, painter: QPainter, line: int, box: QRect) -> None:
        path, height = self.paths[line], self.fontMetrics().height()
        paint_icon(painter, QRectF(box.left(), box.top(), height, box.height()), "file", theme.MUTED)
        words = QRect(box.left() + height + 8, box.top() + 4, box.width() - height - 8, height)
        lines = (
            (path.name, self.font(), theme.ACCENT),
            (str(path.parent), theme.small(self.font()), theme.MUTED),
        )
        for text, font, role in lines:
            painter.setFont(font)
            painter.setPen(theme.colour(role))
            painter.drawText(
                words, 0, QFontMetrics(font).elidedText(text, Qt.TextElideMode.ElideMiddle, words.width())
            )
            words.translate(0, height)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.paths:
            theme.paint_advice(self.viewport(), _("The files that you open will be listed here."))


class StartPage(QWidget):
    """The ways to begin, and the recent files."""

    recent_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setAutoFillBackground(True)
        self.setBackgroundRole(theme.Role.Base)
        self.buttons: list[QCommandLinkButton] = []
        self._buttons = column(spacing=8)
        self.recent = RecentFiles()
        self.recent.itemClicked.connect(self._open_recent)
        logo = label()
        logo.setPixmap(QApplication.windowIcon().pixmap(56, 56))
        title = ElidedLabel(theme.Role.Text, style=partial(theme.scaled, factor=2.1, bold=True))
        title.set_text("Vedette")
        subtitle = ElidedLabel(theme.MUTED)
        subtitle.set_text(_("Edit INTERMARC records, with the BnF’s rules at your side."))
        body = row(
            column(_caption(_("Start")), self._buttons, None),
            column(_caption(_("Recent files"), INSET), self.recent),
            spacing=36,
        )
        body.setStretch(0, 5)
        body.setStretch(1, 4)
        advice = ElidedLabel(theme.MUTED, style=theme.small)
        advice.set_text(_("You can also drop a file on this window, or paste records into it."))
        page = column(
            row(logo, column(title, subtitle, spacing=0), None, spacing=16), body, advice, spacing=26
        )
        page.setStretch(1, 1)
        self._page = panel(page)
        self._page.setParent(self)

    def add_way(self, text: str, description: str, slot: Callable[[], object], icon: str) -> None:
        button = Way(text, description, icon)
        button.clicked.connect(lambda: slot())
        self._buttons.addWidget(button)
        QWidget.setTabOrder(self.buttons[-1] if self.buttons else self.recent, button)
        self.buttons.append(button)

    def event(self, event: QEvent) -> bool:
        """The page keeps a readable width, a little above the middle of any window."""
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            width = min(48 * self.fontMetrics().height(), self.width() - 40)
            height = min(max(self._page.heightForWidth(width), self.height() * 3 // 5), self.height())
            self._page.setGeometry(
                (self.width() - width) // 2, (self.height() - height) * 2 // 5, width, height
            )
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        focus = self.focusWidget()
        if event.key() not in ENTER:
            super().keyPressEvent(event)
        elif isinstance(focus, QCommandLinkButton):
            focus.click()
        else:
            self._open_recent()

    def _open_recent(self) -> None:
        if 0 <= self.recent.currentRow() < len(self.recent.paths):
            self.recent_chosen.emit(self.recent.paths[self.recent.currentRow()])


def _caption(text: str, indent: int = 0) -> QLayout:
    caption = ElidedLabel(theme.MUTED, style=theme.caption)
    caption.set_text(text)
    layout = row(caption)
    layout.setContentsMargins(indent, 0, 0, 0)
    return layout
