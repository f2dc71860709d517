"""Searching a server from the window. Nothing is sent until the user turns the network on."""

from importlib import import_module
from typing import TYPE_CHECKING

from vedette.i18n import _
from vedette.ui.features.server.network import network_of
from vedette.ui.features.server.type_ahead import RemoteHits

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow


def install(window: "MainWindow") -> None:
    network, add = network_of(window.application), window.commands.add
    suggestions = window.editor.zone_editor.input.suggestions
    suggestions.remote = RemoteHits(window, suggestions, network)

    def run(module: str) -> None:
        import_module(f"{__name__}.{module}").run(window, network)

    add("record.from_server", _("New record from the BnF…"), lambda: run("record_search"), "Ctrl+Shift+B")
    window.commands.move("record.from_server", before="record.duplicate")
    window.commands.separate("authorities")
    add(
        "authorities.fetch",
        _("Fetch the linked authorities"),
        lambda: run("fetching"),
        when=lambda: window.has_file,
    )
    add("authorities.network", _("Network and server…"), lambda: run("settings_dialog"))
