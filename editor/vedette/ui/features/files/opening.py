"""Opening files, and the list of recent ones."""

from pathlib import Path

from PySide6.QtCore import Qt

from vedette import paths
from vedette.document import Document, locks
from vedette.i18n import _
from vedette.settings import user_settings
from vedette.ui.host.host import Host
from vedette.ui.host.record_files import host_on
from vedette.ui.kit import dialogs
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker

_MOST_RECENT = 10


def recent_files() -> list[Path]:
    return [Path(name) for name in user_settings().texts("recent")]


def choose_files(host: Host) -> None:
    for path in dialogs.choose_files(host.window, _("Open")):
        open_file(host, path)


def choose_recent(host: Host) -> None:
    choices = [Choice("", path.name, path, str(path.parent)) for path in recent_files()]
    if choices:
        Picker(host.window, _("Recent files"), choices, lambda choice: open_file(host, choice.value))
    else:
        host.session.say(_("No file has been opened yet."))


def open_file(host: Host, path: Path) -> None:
    """Open a file in a free window, or tell the user why it cannot be."""
    host.actions.guarded(lambda: _open(host, path), _("This file cannot be opened"))


def open_sample(host: Host) -> None:
    document = Document.open(paths.RESOURCES / "samples" / "sample.txt")
    # Saving must ask for a place: the sample belongs to the product.
    document.path = None
    host.free_host().workspace.show_document(document)


def _open(host: Host, path: Path) -> None:
    if opener := host.openers.get(path.suffix.lower()):
        opener(path)
    elif other := host_on(host, path):
        other.window.setWindowState(other.window.windowState() & ~Qt.WindowState.WindowMinimized)
        other.window.raise_()
        other.window.activateWindow()
        other.session.say(_("{file} is already open.").format(file=path.name))
    elif not locks.claimed_elsewhere(path) or _opens_anyway(host, path):
        document = Document.open(path)
        host.free_host().workspace.show_document(document)
        remember_file(path)


def _opens_anyway(host: Host, path: Path) -> bool:
    text = _(
        "{file} is open in another Vedette. If both change it, "
        "the second to save will be asked what to do with the other version."
    )
    return dialogs.ask(host.window, _("Open"), text.format(file=path), _("Open anyway")) is not None


def remember_file(path: Path) -> None:
    names = dict.fromkeys([str(path.absolute()), *map(str, recent_files())])
    user_settings().set(recent=list(names)[:_MOST_RECENT])
