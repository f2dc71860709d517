"""What a window shows until a file is open."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCommandLinkButton, QListWidget, QListWidgetItem, QWidget

from vedette.i18n import _
from vedette.ui.kit import theme
from vedette.ui.kit.keys import ENTER
from vedette.ui.kit.way import Way
from vedette.ui.kit.widgets import column, label, named, row, tooltip


class StartPage(QWidget):
    """The ways to begin, and the recent files."""

    recent_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setAutoFillBackground(True)
        self.setBackgroundRole(theme.Role.Base)
        self.buttons: list[QCommandLinkButton] = []
        self._paths: list[Path] = []
        self._buttons = column(spacing=4)
        self.recent = named(QListWidget(), _("Recent files"))
        self.recent.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.setSpacing(2)
        self.recent.itemClicked.connect(self._open_recent)
        title = label()
        title.setTextFormat(Qt.TextFormat.RichText)
        title.setText('<span style="font-size: xx-large"><b>Vedette</b></span>')
        subtitle = label(
            _("Edit INTERMARC records, with the BnF’s rules at your side."), theme.MUTED, wrap=True
        )
        body = row(
            column(self._buttons, None), column(label(_("Recent files"), bold=True), self.recent), spacing=40
        )
        body.setStretch(0, 5)
        body.setStretch(1, 4)
        page = column(None, title, subtitle, body, None, None, margin=20, spacing=12)
        page.setStretch(3, 3)
        centred = row(None, page, None)
        centred.setStretch(1, 6)
        self.setLayout(centred)

    def add_way(self, text: str, description: str, slot: Callable[[], object]) -> None:
        button = Way(text, description)
        button.clicked.connect(lambda: slot())
        self._buttons.addWidget(button)
        QWidget.setTabOrder(self.buttons[-1] if self.buttons else self.recent, button)
        self.buttons.append(button)

    def show_recent(self, paths: list[Path]) -> None:
        self._paths = paths
        self.recent.clear()
        for path in paths:
            QListWidgetItem(f"{path.name}\n{path.parent}", self.recent).setToolTip(tooltip(str(path)))
        if not paths:
            item = QListWidgetItem(_("The files that you open will be listed here."), self.recent)
            item.setForeground(theme.colour(theme.MUTED))
        self.recent.setWordWrap(not paths)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        focus = self.focusWidget()
        if event.key() not in ENTER:
            super().keyPressEvent(event)
        elif isinstance(focus, QCommandLinkButton):
            focus.click()
        else:
            self._open_recent()

    def _open_recent(self) -> None:
        if 0 <= self.recent.currentRow() < len(self._paths):
            self.recent_chosen.emit(self._paths[self.recent.currentRow()])
