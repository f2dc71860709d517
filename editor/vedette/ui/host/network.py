"""Whether the network is on, and which server is asked. All the windows share it."""

from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from PySide6.QtWidgets import QWidget

from vedette.authorities.sru import address
from vedette.i18n import _, ngettext
from vedette.settings import user_settings
from vedette.ui.kit import dialogs

if TYPE_CHECKING:
    from vedette.authorities.sru.client import Client


class Network:
    """The network's switch, the chosen server, and a client for each server."""

    def __init__(self) -> None:
        self._settings = user_settings()
        # One client a server, so that a pause which it asks for holds for every window.
        self._clients: dict[str, Client] = {}

    @property
    def is_on(self) -> bool:
        return self._settings.flag("network")

    @property
    def uses_own(self) -> bool:
        return self._settings.flag("sru_own")

    @property
    def own_address(self) -> str:
        return self._settings.text("sru_address")

    @property
    def address(self) -> str:
        return self.own_address if self.uses_own else address.BNF

    @property
    def server(self) -> str:
        return address.server_name(self.address)

    def client(self, at: str | None = None) -> "Client":
        from vedette.authorities.sru.client import Client

        at = self.address if at is None else at
        return self._clients.get(at) or self._clients.setdefault(at, Client(at))

    def set(self, on: bool, uses_own: bool, own_address: str) -> None:
        self._settings.set(network=on, sru_own=uses_own, sru_address=own_address)

    def turn_on(self) -> None:
        self._settings.set(network=True)

    def allowed(self, parent: QWidget, title: str) -> bool:
        """Whether the network is on, having asked if it was not."""
        text = _("The network is off. If you turn it on, what you search for is sent to {server}.")
        if not self.is_on and dialogs.ask(parent, title, text.format(server=self.server), _("Turn on")) == 0:
            self.turn_on()
        return self.is_on


_networks: WeakKeyDictionary[object, Network] = WeakKeyDictionary()


def network_of(application: object) -> Network:
    return _networks.get(application) or _networks.setdefault(application, Network())


def unreadable_text(count: int) -> str:
    text = ngettext("{count} record could not be read.", "{count} records could not be read.", count)
    return text.format(count=count) if count else ""
