"""Searching a server from the window. Nothing is sent until the user turns the network on."""

from vedette.i18n import _
from vedette.ui.features.server.type_ahead import RemoteHits
from vedette.ui.features.server.verification import BackgroundVerification
from vedette.ui.host.host import Host
from vedette.ui.host.network import network_of


def install(host: Host) -> None:
    network, add = network_of(host.application), host.actions.add
    host.add_suggestions(RemoteHits(host, network))

    def search_records() -> None:
        from vedette.ui.features.server import record_search

        record_search.run(host, network)

    def verify_record() -> None:
        from vedette.ui.features.server import fetching

        fetching.verify_record(host, network)

    def verify_file() -> None:
        from vedette.ui.features.server import fetching

        fetching.verify_file(host, network)

    def turn() -> None:
        if network.is_on:
            network.turn(False)
        else:
            network.allowed(host.window, _("Use the network"))
        switch.setChecked(network.is_on)

    def choose_server() -> None:
        from vedette.ui.features.server import settings_dialog

        settings_dialog.run(host, network)

    add("record.from_server", _("New record from the BnF…"), search_records, "Ctrl+Shift+B")
    host.actions.move("record.from_server", before="record.duplicate")
    host.actions.separate("authorities")
    verify = _("Verify the record’s links at the BnF…")
    add("authorities.verify", verify, verify_record, "Ctrl+Shift+F3", when=lambda: host.session.record)
    add("authorities.verify_file", _("Verify the file’s links at the BnF…"), verify_file, when=host.has_file)
    switch = add("authorities.online", _("Use the network"), turn, checked=network.is_on)
    add("authorities.network", _("Network and server…"), choose_server)
    network.switched.connect(switch.setChecked)
    BackgroundVerification(host, network)
