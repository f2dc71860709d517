"""The File menu: opening and closing."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence

from vedette.document import Document, locks
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.settings import Settings
from vedette.ui.features.files.autosave import Autosave
from vedette.ui.features.files.delivery import Exporting
from vedette.ui.features.files.recovery import offer_lost_work
from vedette.ui.features.files.saving import Saving
from vedette.ui.host.record_files import window_on
from vedette.ui.kit import dialogs
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker
from vedette.ui.kit.tasks import Cancelled

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow

Standard = QKeySequence.StandardKey
_MOST_RECENT = 10


def install(window: "MainWindow") -> None:
    files, add, page = window.files, window.commands.add, window.start_page

    def has_file() -> bool:
        return window.has_file

    add("file.open", _("Open…"), files.choose, Standard.Open)
    add("file.recent", _("Open a recent file…"), files.choose_recent, "Ctrl+Shift+O")
    add("file.recover", _("Recover unsaved work…"), lambda: offer_lost_work(window, asked=True))
    add("file.sample", _("Try the sample"), window.open_sample)
    window.commands.separate("file")
    add("file.save", _("Save"), files.save, Standard.Save, when=has_file)
    add("file.save_as", _("Save as…"), files.save_as, "Ctrl+Shift+S", when=has_file)
    add("file.export", _("Export for delivery…"), Exporting(window).export, "Ctrl+E", when=has_file)
    window.commands.separate("file")
    add("file.close", _("Close the window"), window.close, "Ctrl+W")
    add("file.quit", _("Quit"), window.application.close_all, "Ctrl+Q")
    page.add_way(
        _("Open a file…"), _("ISO 2709, MarcXchange, JSON or text"), window.commands["file.open"].trigger
    )
    page.add_way(
        _("New record…"), _("Choose a material, and start"), lambda: window.commands["record.new"].trigger()
    )
    page.add_way(
        _("Try the sample"), _("A record for each material, with practice authorities"), window.open_sample
    )
    page.show_recent(recent_files())
    page.recent_chosen.connect(window.open_file)


def recent_files() -> list[Path]:
    return [Path(name) for name in Settings().texts("recent")]


class Files:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._session = window, window.session
        self._saving, self._autosave = Saving(window), Autosave(window)

    def free_window(self) -> "MainWindow":
        return self._window.application.new_window() if self._window.has_file else self._window

    def choose(self) -> None:
        for path in dialogs.choose_files(self._window, _("Open")):
            self._window.open_file(path)

    def choose_recent(self) -> None:
        choices = [Choice("", path.name, path, str(path.parent)) for path in recent_files()]
        if choices:
            Picker(
                self._window, _("Recent files"), choices, lambda choice: self._window.open_file(choice.value)
            )
        else:
            self._session.said.emit(_("No file has been opened yet."))

    def open(self, path: Path) -> None:
        if other := window_on(self._window, path):
            other.setWindowState(other.windowState() & ~Qt.WindowState.WindowMinimized)
            other.raise_()
            other.activateWindow()
            other.session.said.emit(_("{file} is already open.").format(file=path.name))
        elif not locks.claimed_elsewhere(path) or self._opens_anyway(path):
            document = Document.open(path)
            self.free_window().show_document(document)
            self._remember(path)

    def save(self) -> bool:
        return self._saving.save()

    def save_as(self) -> bool:
        return self._saving.save_as()

    def saved(self, path: Path) -> None:
        self._autosave.follow_file()
        self._window.show_title()
        self._remember(path)

    def may_close(self) -> bool:
        if not self._session.undo_stack.isClean():
            text = _("This file has changes that are not saved.")
            answer = dialogs.ask(
                self._window, _("Save before closing?"), text, _("Save"), _("Close without saving")
            )
            try:
                if answer is None or (answer == 0 and not self.save()):
                    return False
            except Cancelled:
                return False
            except VedetteError as error:
                dialogs.tell(self._window, _("Save"), str(error))
                return False
        self._saving.stop_counting()
        return True

    def _opens_anyway(self, path: Path) -> bool:
        text = _(
            "{file} is open in another Vedette. If both change it, "
            "the second to save will be asked what to do with the other version."
        )
        return dialogs.ask(self._window, _("Open"), text.format(file=path), _("Open anyway")) is not None

    def _remember(self, path: Path) -> None:
        names = dict.fromkeys([str(path.absolute()), *map(str, recent_files())])
        Settings().set(recent=list(names)[:_MOST_RECENT])
