"""Local authorities: making one from a zone, and keeping them."""

from typing import TYPE_CHECKING

from vedette.i18n import _
from vedette.ui.features.local_authorities.creation import LocalCreation

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow


def install(window: "MainWindow") -> None:
    making, add = LocalCreation(window), window.commands.add
    window.editor.zone_editor.input.suggestions.extras.append(making.last_line)
    window.commands.separate("authorities")
    add("authorities.new_local", _("Create a local authority…"), making.at_caret, "Ctrl+Shift+A")
    add("authorities.list_local", _("Local authorities…"), lambda: _list(window))


def _list(window: "MainWindow") -> None:
    from vedette.ui.features.local_authorities.listing import LocalList

    LocalList(window).start()
