"""The middle of a window: the start page, and then the list of records beside the editor."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeySequence, QShortcut
from PySide6.QtWidgets import QStackedWidget

from vedette.document import Document, Key
from vedette.ui.app.start_page import StartPage
from vedette.ui.editor.listing.pane import RecordPane
from vedette.ui.editor.listing.view import WIDE
from vedette.ui.editor.record_editor import RecordEditor
from vedette.ui.host.actions import Actions
from vedette.ui.kit.style import Splitter


class FileWorkspace(QStackedWidget):
    """The implementation of `Workspace`."""

    # A command needs the list, which the user may have hidden.
    list_needed = Signal()

    def __init__(self, editor: RecordEditor, actions: Actions) -> None:
        super().__init__()
        self._editor = editor
        self.start_page = StartPage()
        self.record_pane = RecordPane(editor.session, actions)
        self.splitter = Splitter()
        self.splitter.addWidget(self.record_pane)
        self.splitter.addWidget(editor)
        self.splitter.setChildrenCollapsible(False)
        self.widen_list(False)
        self.addWidget(self.start_page)
        self.addWidget(self.splitter)
        editor.add_focus_stop(self.record_pane.list)
        self.record_pane.list.entered_record.connect(editor.focus_view)

    @property
    def has_file(self) -> bool:
        return self.currentWidget() is self.splitter

    def show_editor_alone(self) -> None:
        """For a window that edits one record, and no file."""
        self.record_pane.hide()
        # A stack is as large as its largest page, shown or not.
        self.removeWidget(self.start_page)

    def widen_list(self, wide: bool) -> None:
        room = self.splitter.width()
        width = max(room * 2 // 5, (WIDE + 1) * self.fontMetrics().height())
        # Qt reads sizes larger than the window as proportions.
        self.splitter.setSizes([width, room - width] if wide else [1750, 8250])

    def show_document(self, document: Document) -> None:
        self.setCurrentWidget(self.splitter)
        self._editor.session.open(document)
        self._editor.focus_view()

    def show_only(self, name: str, keys: Sequence[Key]) -> None:
        self.record_pane.show_only(name, keys)

    def step(self, count: int) -> None:
        self.record_pane.list.step(count)

    def chosen_keys(self) -> Sequence[Key]:
        key, listing = self._editor.session.key, self.record_pane.list
        several = listing.isVisible() and listing.selected_count() > 1
        return listing.selected_keys() if several else [] if key is None else [key]

    def on_selection(self, slot: Callable[[int], object]) -> None:
        self.record_pane.selection_changed.connect(slot)

    def choose_order(self) -> None:
        self.list_needed.emit()
        self.record_pane.order.pop_up()

    def focus_filter(self) -> None:
        self.list_needed.emit()
        self.record_pane.filter.setFocus()
        self.record_pane.filter.selectAll()

    def add_start_way(self, text: str, description: str, slot: Callable[[], object], icon: str) -> None:
        self.start_page.add_way(text, description, slot, icon)

    def show_recent(self, paths: list[Path], open_file: Callable[[Path], object]) -> None:
        self.start_page.recent.show_paths(paths)
        self.start_page.recent_chosen.connect(open_file)

    def add_shortcut(self, key: QKeySequence.StandardKey, action: QAction) -> None:
        for widget in (self.start_page, self.record_pane.list):
            shortcut = QShortcut(key, widget)
            shortcut.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            shortcut.activated.connect(action.trigger)
