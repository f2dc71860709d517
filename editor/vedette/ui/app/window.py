"""Assembles a window, whether it is for a file, for training or for a local authority."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QWidget

from vedette.authorities import AuthoritySources
from vedette.document import Document
from vedette.ui.app.arrangement import Arrangement
from vedette.ui.app.features import install_features
from vedette.ui.app.toolbar import fill_toolbar
from vedette.ui.app.workspace import FileWorkspace
from vedette.ui.editor.record_editor import RecordEditor
from vedette.ui.features.files.opening import open_file
from vedette.ui.host.actions import Actions
from vedette.ui.host.host import Application, Host, Purpose
from vedette.ui.host.session import Session


class Window(QMainWindow):
    """A session, its editor, and the features that its purpose calls for. With a parent, it is modal."""

    def __init__(
        self, application: Application, purpose: Purpose, sources: AuthoritySources, parent: QWidget | None
    ) -> None:
        super().__init__(parent, Qt.WindowType.Dialog if parent else Qt.WindowType.Window)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if parent:
            self.setWindowModality(Qt.WindowModality.ApplicationModal)
        self.session = Session(application.spec, sources, self, practising=purpose is Purpose.TRAINING)
        actions = Actions(self)
        self.editor = RecordEditor(self.session, actions)
        self.workspace = FileWorkspace(self.editor, actions)
        self.host = Host(application, purpose, self, self.session, actions, self.editor, self.workspace)
        self.setCentralWidget(self.workspace)
        self.session.said.connect(actions.say)
        for signal in (self.session.document_replaced, self.session.saved):
            signal.connect(self._note_file)
        if purpose is not Purpose.FILE:
            self.workspace.show_editor_alone()
        install_features(self.host, self.editor)
        fill_toolbar(self.host, self.editor)
        if purpose is Purpose.FILE:
            Arrangement(self.host, self.editor, self.workspace)
            self.workspace.start_page.buttons[0].setFocus()

    def open_file(self, path: Path) -> None:
        open_file(self.host, path)

    def _note_file(self) -> None:
        """File dialogs start beside it."""
        self.setWindowFilePath(str(self.session.document.path or ""))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.host.may_close():
            event.ignore()
            return
        self.host.closing.emit()
        # When the undo stack is destroyed, it would signal to widgets that are already gone.
        self.session.undo_stack.blockSignals(True)
        self.session.open(Document.new())
