"""Buttons, tables and file choosers that the trainer's pages share."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from vedette.formats.atomic import atomic_write
from vedette.i18n import N_, Label, _
from vedette.ui.features.training.bench import Bench
from vedette.ui.kit.dialogs import choose_target
from vedette.ui.kit.keys import key_button, key_name
from vedette.ui.kit.tasks import run_and_wait
from vedette.ui.kit.widgets import named, tooltip, visible

BUNDLES = N_("Bundles of exercises (*.vedette-bundle)")
RESULTS = N_("Result files (*.vedette-results)")


class _Entry(QAction):
    """A button's twin in the Training menu. It lives as long as the button, which listens for the key."""

    def __init__(self, menu: QMenu, twin: QPushButton, text: str) -> None:
        super().__init__(text, twin)
        self._twin = twin
        self.triggered.connect(twin.click)
        menu.addAction(self)
        menu.aboutToShow.connect(self._follow)

    def _follow(self) -> None:
        self.setEnabled(self._twin.isEnabled() and self._twin.isVisible())


def button(bench: Bench, text: str, slot: Callable[[], object], key: str = "") -> QPushButton:
    widget = named(key_button(text, lambda: bench.host.actions.guarded(slot, text), key), text)
    # Outside a dialog, this only lets Enter press it.
    widget.setAutoDefault(True)
    _Entry(bench.host.actions.menus["training"], widget, f"{text}\t{key_name(key)}" if key else text)
    return widget


def menu_button(bench: Bench) -> QPushButton:
    return bench.host.actions.button("training.home", _("Training menu"))


def typed(text: str, old: Label) -> Label:
    """A text that the trainer has rewritten is shown as it is in both languages."""
    return old if text == str(old) else Label(text, text)


def table(name: str, header: Sequence[str]) -> QTreeWidget:
    widget = named(QTreeWidget(), name)
    widget.setRootIsDecorated(False)
    widget.setUniformRowHeights(True)
    widget.setAllColumnsShowFocus(True)
    widget.setHeaderLabels(list(header))
    return widget


def fill(widget: QTreeWidget, rows: Sequence[Sequence[object]], current: int = 0) -> None:
    widget.clear()
    last = widget.columnCount() - 1
    items = [QTreeWidgetItem([visible(str(cell).replace("\n", " ")) for cell in cells]) for cells in rows]
    for item in items:
        item.setToolTip(last, tooltip(item.text(last)))
    widget.addTopLevelItems(items)
    for index in range(last):
        widget.resizeColumnToContents(index)
        widget.setColumnWidth(index, widget.columnWidth(index) + 12)
    if items:
        widget.setCurrentItem(items[max(0, min(current, len(items) - 1))])


def file_name(text: str) -> str:
    """A name that every system takes, and to which the chooser can add its suffix."""
    return re.sub(r"[^\w-]+", " ", text).strip()[:50] or "vedette"


def export(parent: QWidget, title: str, name: str, kind: str, text: Callable[[], str]) -> Path | None:
    def write(path: Path) -> None:
        with atomic_write(path) as stream:
            stream.write(text().encode(errors="replace"))

    if path := choose_target(parent, title, file_name(name), [kind]):
        run_and_wait(parent, title, lambda _progress: write(path))
    return path
