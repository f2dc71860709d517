"""Searching a server from the window. Nothing is sent until the user turns the network on."""

from vedette.i18n import _
from vedette.ui.features.server.type_ahead import RemoteHits
from vedette.ui.host.host import Host
from vedette.ui.host.network import network_of


def install(host: Host) -> None:
    network, add = network_of(host.application), host.actions.add
    host.add_suggestions(RemoteHits(host, network))

    def search_records() -> None:
        from vedette.ui.features.server import record_search

        record_search.run(host, network)

    def fetch() -> None:
        from vedette.ui.features.server import fetching

        fetching.run(host, network)

    def choose_server() -> None:
        from vedette.ui.features.server import settings_dialog

        settings_dialog.run(host, network)

    add("record.from_server", _("New record from the BnF…"), search_records, "Ctrl+Shift+B")
    host.actions.move("record.from_server", before="record.duplicate")
    host.actions.separate("authorities")
    add(
        "authorities.fetch",
        _("Fetch the linked authorities"),
        fetch,
        when=host.has_file,
    )
    add("authorities.network", _("Network and server…"), choose_server)
