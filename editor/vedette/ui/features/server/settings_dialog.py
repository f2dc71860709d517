"""Turning the network on or off, and choosing the server."""

from PySide6.QtWidgets import QCheckBox, QDialog, QLineEdit, QPushButton, QRadioButton, QWidget

from vedette.authorities.sru import address
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.ui.host.host import Host
from vedette.ui.host.network import Network, what_is_sent
from vedette.ui.kit import theme
from vedette.ui.kit.dialogs import run_dialog
from vedette.ui.kit.widgets import column, label, named, row


def run(host: Host, network: Network) -> None:
    host.editor.close_suggestions()
    run_dialog(NetworkDialog(host.window, network))


class NetworkDialog(QDialog):
    """Asks whether to use the network, and which server."""

    def __init__(self, parent: QWidget, network: Network) -> None:
        super().__init__(parent)
        self._network = network
        self.setWindowTitle(_("Network and server…").rstrip("…"))
        self.on = QCheckBox(_("Use the network"))
        self.bnf = QRadioButton(_("The BnF ({server})").format(server=address.server_name(address.BNF)))
        self.own = QRadioButton(_("The library’s own SRU server, at this address:"))
        self.address = named(
            QLineEdit(network.own_address, placeholderText="https://"), _("Server’s address")
        )
        self.fault = label(bold=True, wrap=True)
        self.on.setChecked(network.is_on)
        (self.own if network.uses_own else self.bnf).setChecked(True)
        self.address.textEdited.connect(lambda: self.own.setChecked(True))
        self.address.setMinimumWidth(70 * self.fontMetrics().averageCharWidth())
        self.fault.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        confirm, cancel = QPushButton(_("Apply")), QPushButton(_("Cancel"))
        confirm.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        top = column(self.on, label(what_is_sent(), theme.MUTED, wrap=True))
        servers = column(self.bnf, self.own, self.address, self.fault)
        self.setLayout(column(top, servers, row(None, confirm, cancel), margin=16, spacing=12))
        confirm.setDefault(True)
        self.on.setFocus()

    def accept(self) -> None:
        on, own, text = self.on.isChecked(), self.own.isChecked(), self.address.text().strip()
        try:
            # An empty address must not keep anyone from turning the network off.
            if own and (on or text):
                address.checked(text)
        except VedetteError as error:
            self.fault.setText(str(error))
            self.address.setAccessibleDescription(str(error))
            self.address.setFocus()
        else:
            self._network.set(on, own, text)
            super().accept()
