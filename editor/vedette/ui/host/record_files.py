"""Asks where records are to be written."""

from pathlib import Path
from typing import TYPE_CHECKING

from vedette import formats
from vedette.document.document import same_file
from vedette.errors import VedetteError
from vedette.formats import Format
from vedette.i18n import N_, _
from vedette.ui.kit import dialogs

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow

FILTERS = {
    Format.ISO2709: N_("ISO 2709 (*.not *.mrc *.iso)"),
    Format.MARCXCHANGE: N_("MarcXchange (*.xml)"),
    Format.TEXT: N_("Text (*.txt)"),
    Format.JSON: N_("MARC-in-JSON (*.json)"),
}


def choose_record_file(
    window: "MainWindow", title: str, name: str, format: Format
) -> tuple[Path, Format] | None:
    filters = [_(FILTERS[format]), *(_(text) for other, text in FILTERS.items() if other != format)]
    path = dialogs.choose_target(window, title, name, filters)
    return (path, formats.format_for_name(path) or format) if path else None


class NameTaken(VedetteError):
    """A window has that file open."""


def refuse_if_open(window: "MainWindow", export: Path) -> None:
    if window_on(window, export):
        raise NameTaken(_("An export cannot replace the file that is open. Choose another name."))


def window_on(window: "MainWindow", path: Path) -> "MainWindow | None":
    """The window of this editor that has the file open."""
    for other in (window, *window.application.windows):
        if (own := other.session.document.path) and same_file(own, path):
            return other
    return None
