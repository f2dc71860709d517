"""Questions, messages and file choosers."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QDir, QLocale, QStandardPaths, Qt
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QHeaderView,
    QListView,
    QPlainTextEdit,
    QPushButton,
    QToolButton,
    QTreeView,
    QWidget,
)

from vedette.i18n import _, language
from vedette.settings import user_settings
from vedette.ui.kit.icons import icon
from vedette.ui.kit.widgets import column, fit_window, label, named, row


class Question(QDialog):
    """The first answer is the default. Escape gives none."""

    def __init__(
        self, parent: QWidget | None, title: str, text: str, answers: Sequence[str], details: str
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.answer: int | None = None
        self.text = label(text, wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.text.setMinimumWidth(70 * self.fontMetrics().averageCharWidth())
        self.setAccessibleDescription(text)
        self.details = named(QPlainTextEdit(details, readOnly=True, tabChangesFocus=True), _("Details"))
        self.buttons = [QPushButton(answer) for answer in answers]
        for rank, button in enumerate(self.buttons):
            button.clicked.connect(lambda _checked=False, rank=rank: self._give(rank))
        heading = label(title, bold=True, wrap=True)
        self.setLayout(
            column(heading, self.text, self.details, row(None, *self.buttons), margin=16, spacing=12)
        )
        self.details.setVisible(bool(details))
        self.buttons[0].setDefault(True)
        self.buttons[0].setFocus()

    def _give(self, rank: int) -> None:
        self.answer = rank
        self.accept()


def ask(
    parent: QWidget | None, title: str, text: str, *answers: str, details: str = "", cancel: bool = True
) -> int | None:
    """The rank of the answer chosen; None if the user cancels. `cancel` adds a button for that."""
    question = Question(parent, title, text, [*answers, _("Cancel")] if cancel else answers, details)
    run_dialog(question)
    return None if question.answer == len(answers) else question.answer


def tell(parent: QWidget | None, title: str, text: str, details: str = "") -> None:
    run_dialog(Question(parent, title, text, [_("Close")], details))


def run_dialog(dialog: QDialog) -> bool:
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    if parent := dialog.parentWidget():
        parent.activateWindow()
    dialog.deleteLater()
    return accepted


def choose_files(parent: QWidget, title: str, filters: Sequence[str] = ()) -> list[Path]:
    dialog = _chooser(parent, title, [*filters, _("All files (*)")])
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    return _chosen(dialog)


def choose_target(parent: QWidget, title: str, name: str, filters: Sequence[str]) -> Path | None:
    """Where to write. A filter reads `Name (*.suffix)`, and gives its suffix to a name that has none."""
    chosen = choose_target_and_filter(parent, title, name, filters)
    return chosen[0] if chosen else None


def choose_target_and_filter(
    parent: QWidget, title: str, name: str, filters: Sequence[str]
) -> tuple[Path, int] | None:
    """As `choose_target`, with the rank of the filter that was chosen."""
    dialog = _chooser(parent, title, filters)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)

    def follow(chosen: str) -> None:
        dialog.setDefaultSuffix(chosen.partition("*.")[2].split()[0].rstrip(")"))

    dialog.filterSelected.connect(follow)
    follow(filters[0])
    dialog.selectFile(name)
    paths, chosen = _chosen(dialog), dialog.selectedNameFilter()
    return (paths[0], list(filters).index(chosen) if chosen in filters else 0) if paths else None


def _chooser(parent: QWidget, title: str, filters: Sequence[str]) -> QFileDialog:
    dialog = QFileDialog(parent, title, _first_folder(parent))
    # The system's own dialog speaks the system's language; Qt's speaks ours.
    if QLocale.system().uiLanguages()[0][:2] != language() and language() != "en":
        dialog.setOption(QFileDialog.Option.DontUseNativeDialog)
    dialog.setNameFilters(list(filters))
    # Some versions of Qt have no French for these two.
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, _("&Look in:"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, _("Files of &type:"))
    # Its arrows are black, whatever the theme.
    for name, arrow in (("backButton", "back"), ("forwardButton", "forward"), ("toParentButton", "up")):
        if button := dialog.findChild(QToolButton, name):
            button.setIcon(icon(arrow))
    _tidy_lists(dialog)
    fit_window(dialog, 120, 28)
    return dialog


def _tidy_lists(dialog: QFileDialog) -> None:
    """Qt's own dialog cuts its columns, and gives sizes and types in the system's language."""
    if files := dialog.findChild(QTreeView, "treeView"):
        header = files.header()
        name, size, kind, date = range(4)
        header.hideSection(size)
        header.hideSection(kind)
        header.setStretchLastSection(False)
        header.setSectionResizeMode(name, QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(date, QHeaderView.ResizeMode.ResizeToContents)
    if places := dialog.findChild(QListView, "sidebar"):
        places.setMinimumWidth(20 * dialog.fontMetrics().averageCharWidth())


def _first_folder(widget: QWidget | None) -> str:
    """Beside the window's file; else where the last file was chosen; else among the user's documents."""
    while widget and not widget.windowFilePath():
        widget = widget.parentWidget()
    folders = (
        str(Path(widget.windowFilePath()).parent) if widget else "",
        user_settings().text("folder"),
        QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation),
    )
    return next((folder for folder in folders if folder and QDir(folder).exists()), QDir.homePath())


def _chosen(dialog: QFileDialog) -> list[Path]:
    paths = [Path(name) for name in dialog.selectedFiles()] if run_dialog(dialog) else []
    if paths:
        user_settings().set(folder=str(paths[0].parent))
    return paths
