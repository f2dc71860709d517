"""Whether the network is on, and which server is asked. All the windows share it."""

from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from vedette.authorities.sru import address
from vedette.i18n import _, ngettext
from vedette.settings import user_settings
from vedette.ui.kit import dialogs

if TYPE_CHECKING:
    from vedette.authorities.sru.client import Client


class Network(QObject):
    """The network's switch, the chosen server, and a client for each server."""

    # The user has applied a choice: whether the network is now on.
    switched = Signal(bool)
    trouble_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        # Why the last request made in the background failed. Empty if it did not.
        self.trouble = ""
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
        self.trouble = ""
        self.switched.emit(on)

    def turn(self, on: bool) -> None:
        self.set(on, self.uses_own, self.own_address)

    def note_trouble(self, trouble: str) -> None:
        if trouble != self.trouble:
            self.trouble = trouble
            self.trouble_changed.emit()

    def allowed(self, parent: QWidget, title: str) -> bool:
        """Whether the network is on, having asked if it was not."""
        if not self.is_on:
            text = _("The network is off. Turn it on, to ask {server}?").format(server=self.server)
            # Cancel is the default, so that a key pressed once too often sends nothing.
            question = dialogs.Question(
                parent, title, f"{text}\n\n{what_is_sent()}", [_("Cancel"), _("Turn on")], ""
            )
            if dialogs.run_dialog(question) and question.answer:
                self.turn(True)
        return self.is_on


def what_is_sent() -> str:
    return _(
        "The server is sent the words that you search for, and the authority numbers ($3) of the records "
        "that you open or verify. Your records themselves are never sent."
    )


_networks: WeakKeyDictionary[object, Network] = WeakKeyDictionary()


def network_of(application: object) -> Network:
    return _networks.get(application) or _networks.setdefault(application, Network())


def unreadable_text(count: int) -> str:
    text = ngettext("{count} record could not be read.", "{count} records could not be read.", count)
    return text.format(count=count) if count else ""
