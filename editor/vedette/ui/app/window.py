"""A window on one file."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QStackedWidget

from vedette import paths
from vedette.document import Document
from vedette.i18n import _
from vedette.ui.app import features as commands
from vedette.ui.app.arrangement import Arrangement
from vedette.ui.app.start_page import StartPage
from vedette.ui.editor.listing.pane import RecordPane
from vedette.ui.editor.record_editor import RecordEditor
from vedette.ui.features.appearance import menu
from vedette.ui.features.files.opening import Files
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import Session

if TYPE_CHECKING:
    from vedette.ui.app.application import Application


class MainWindow(QMainWindow):
    def __init__(self, application: "Application") -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.application = application
        self.session = Session(application.spec, application.authorities, self)
        self.commands = Actions(self)
        self.start_page = StartPage()
        self.record_pane = RecordPane(self.session)
        self.record_list = self.record_pane.list
        self.editor = RecordEditor(self.session, self.commands)
        self.editor.panes.insert(0, self.record_list)
        self.workspace = QSplitter()
        self.workspace.setContentsMargins(6, 4, 6, 0)
        self.workspace.addWidget(self.record_pane)
        self.workspace.addWidget(self.editor)
        self.workspace.setChildrenCollapsible(False)
        self.workspace.setStretchFactor(1, 1)
        self.workspace.setSizes([220, 1140])
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.workspace)
        self.setCentralWidget(self._pages)
        self.files = Files(self)
        commands.install_all(self)
        self.arrangement = Arrangement(self)
        menu.install(self.commands, self)
        self.session.said.connect(self.commands.say)
        self.session.undo_stack.cleanChanged.connect(self.show_title)
        self.record_list.entered_record.connect(self.editor.focus_view)
        self.statusBar()
        self.show_title()
        self.start_page.buttons[0].setFocus()

    @property
    def has_file(self) -> bool:
        return self._pages.currentWidget() is self.workspace

    def show_document(self, document: Document) -> None:
        self._pages.setCurrentWidget(self.workspace)
        self.session.open(document)
        self.show_title()
        self.editor.focus_view()

    def open_file(self, path: Path) -> None:
        self.commands.guarded(lambda: self.files.open(path), _("Open"))

    def open_sample(self) -> None:
        document = Document.open(paths.RESOURCES / "samples" / "sample.txt")
        # Saving must ask for a place: the sample belongs to the product.
        document.path = None
        self.files.free_window().show_document(document)

    def show_title(self) -> None:
        path = self.session.document.path
        name = (path.name if path else _("Untitled")).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] — Vedette" if self.has_file else "Vedette[*]")
        self.setWindowModified(not self.session.undo_stack.isClean())

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_close():
            event.ignore()
            return
        self.arrangement.remember()
        # Its destruction would signal to widgets that are already gone.
        self.session.undo_stack.blockSignals(True)
        self.session.open(Document.new())
        self.application.forget(self)
