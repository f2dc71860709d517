"""What the menus do. Each module declares its actions once, in `install`."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow


def install_all(window: "MainWindow") -> None:
    """In the order of the menus' items."""
    from vedette.ui.editor import commands as editing
    from vedette.ui.features import authorities, characters, display, links, tables, text_view, training
    from vedette.ui.features import batch as whole_file
    from vedette.ui.features import local_authorities as local
    from vedette.ui.features import server as sru
    from vedette.ui.features.files import opening as files
    from vedette.ui.features.help import about as help
    from vedette.ui.features.help import palette
    from vedette.ui.features.records import clipboard, templates
    from vedette.ui.features.records import navigation as records

    files.install(window)
    templates.install(window)
    records.install(window)
    editing.install(window.commands, window.editor)
    clipboard.install(window)
    characters.install(window)
    text_view.install(window)
    display.install(window)
    authorities.install(window)
    links.install(window)
    local.install(window)
    sru.install(window)
    whole_file.install(window)
    tables.install(window)
    training.install(window)
    palette.install(window.commands, window)
    help.install(window.commands, window.editor)
