"""Local authorities: creation one from a zone, and keeping them."""

from vedette.i18n import _
from vedette.ui.features.local_authorities.creation import LocalCreation
from vedette.ui.host.host import Host


def install(host: Host) -> None:
    creation, add = LocalCreation(host), host.actions.add
    host.add_suggestions(creation)
    host.actions.separate("authorities")
    add("authorities.new_local", _("Create a local authority…"), creation.at_caret, "Ctrl+Shift+A")
    add("authorities.list_local", _("Local authorities…"), lambda: _list(host))


def _list(host: Host) -> None:
    from vedette.ui.features.local_authorities.listing import LocalList

    LocalList(host).start()
