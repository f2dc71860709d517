"""The toolbar's control that says where headings come from, and leads to more of them."""

from PySide6.QtCore import QTimer

from vedette.i18n import _, ngettext
from vedette.ui.host.host import Host
from vedette.ui.host.network import network_of
from vedette.ui.kit.buttons import Pill
from vedette.ui.kit.tasks import Latest
from vedette.ui.kit.widgets import grouped, tooltip

# An empty name is a separator.
_MENU = (
    "load",
    "learn",
    "browse",
    "",
    "online",
    "verify",
    "verify_file",
    "network",
    "",
    "practice",
    "forget",
)


class SourcesControl(Pill):
    """Reads, for example, “Authorities: 112 seen headings · BnF offline”."""

    def __init__(self, host: Host) -> None:
        super().__init__("", self.open_menu)
        self._host, self._network = host, network_of(host.application)
        self._counting = Latest()
        self._counts = (0, 0)
        self._network.switched.connect(self._show)
        self._network.trouble_changed.connect(self._show)
        host.session.rules_changed.connect(self.count)
        host.session.document_replaced.connect(self._count_soon)
        host.closing.connect(self._stop)
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self.count)
        self._closed = False
        self._count_soon()
        self._show()

    def open_menu(self) -> None:
        menu = self._host.actions.menu(*(name and f"authorities.{name}" for name in _MENU))
        corner = self.mapToGlobal(self.rect().bottomRight())
        corner.setX(corner.x() - menu.sizeHint().width())
        menu.popup(corner)

    def count(self) -> None:
        """Counting a large store takes a moment, so it is done in the background."""
        if not self._closed:
            self._counting.run(self._host.session.authorities.counts, self._counted)

    def _count_soon(self) -> None:
        self._soon.start()

    def _stop(self) -> None:
        self._closed = True
        self._counting.abandon()

    def _counted(self, counts: tuple[int, int]) -> None:
        self._counts = counts
        self._show()

    def _show(self) -> None:
        (records, seen), network = self._counts, self._network
        at_hand = [
            ngettext("{count} record", "{count} records", records).format(count=grouped(records))
            if records
            else "",
            ngettext("{count} seen heading", "{count} seen headings", seen).format(count=grouped(seen))
            if seen
            else "",
            _("practice") if self._host.session.authorities.offers_practice else "",
        ]
        if not network.is_on:
            state = _("{server} offline")
        else:
            state = _("{server} not answering") if network.trouble else _("{server} online")
        parts = [*filter(None, at_hand)] or [_("none at hand")]
        parts.append(state.format(server=network.server if network.uses_own else "BnF"))
        self.setText(_("Authorities: {sources}").format(sources=" · ".join(parts)))
        advice = _(
            "Where headings come from: authority records that you have loaded, headings seen in the files "
            "that you have opened, and the BnF. Click to add more."
        )
        self.setToolTip(tooltip(network.trouble or advice))
        self.updateGeometry()
