"""What a delivery will do, shown before anything is written."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QPushButton, QWidget

from vedette.checks import Severity
from vedette.document import Key
from vedette.document.delivery import Delivery
from vedette.i18n import _, ngettext
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import column, fit_window, isolated, label, named, row, visible

_MOST_LISTED = 500
_MOST_REASONS = 6


class Wanted(NamedTuple):
    """The records that the user asks to see instead of delivering, and the one to open."""

    name: str
    keys: Sequence[Key]
    first: Key


class DeliveryDialog(QDialog):
    """Lists the records that stay and what goes out with the others. Each line leads to its records."""

    def __init__(self, parent: QWidget, title: str, delivery: Delivery) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.wanted: Wanted | None = None
        self._lines: dict[QListWidget, list[Wanted]] = {}
        self.summary = label(delivery.summary(), wrap=True)
        self.summary.setFont(theme.scaled(self.font(), 1.25, bold=True))
        self.setAccessibleDescription(delivery.summary())
        self.staying, self.going = self._list(_("What stays, and why")), self._list(_("What goes out too"))
        self._list_withheld(delivery)
        for remark in delivery.remarks:
            wanted = Wanted(remark.name, remark.keys, remark.keys[0])
            self._add(self.going, remark.severity, f"{remark.name} – {remark.extent}", wanted)
        text = ngettext("Deliver {count} record…", "Deliver {count} records…", delivery.going)
        self.deliver = QPushButton(text.format(count=delivery.going))
        self.deliver.clicked.connect(self.accept)
        self.cancel = QPushButton(_("Cancel") if delivery.going else _("Close"))
        self.cancel.clicked.connect(self.reject)
        self._lay_out(bool(delivery.going))

    def _list(self, name: str) -> QListWidget:
        listing = named(QListWidget(), name)
        listing.setWordWrap(True)
        listing.setSpacing(2)
        listing.setTextElideMode(Qt.TextElideMode.ElideNone)
        listing.setResizeMode(QListWidget.ResizeMode.Adjust)
        listing.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        listing.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        listing.itemActivated.connect(lambda item: self._show(listing, listing.row(item)))
        self._lines[listing] = []
        return listing

    def _list_withheld(self, delivery: Delivery) -> None:
        keys = list(delivery.withheld)
        for key, withheld in islice(delivery.withheld.items(), _MOST_LISTED):
            reasons = withheld.reasons[:_MOST_REASONS]
            if more := len(withheld.reasons) - len(reasons):
                reasons.append(_("… and {count} more").format(count=more))
            lines = [f"{withheld.number}. {isolated(withheld.title or withheld.identifier)}", *reasons]
            wanted = Wanted(_("Not delivered"), keys, key)
            self._add(self.staying, Severity.ERROR, "\n".join(map(visible, lines)), wanted)
        if len(keys) > _MOST_LISTED:
            text = _("… and {count} more").format(count=len(keys) - _MOST_LISTED)
            self._add(
                self.staying, Severity.ERROR, text, Wanted(_("Not delivered"), keys, keys[_MOST_LISTED])
            )

    def _add(self, listing: QListWidget, severity: Severity, text: str, wanted: Wanted) -> None:
        QListWidgetItem(theme.badge(severity), text, listing)
        self._lines[listing].append(wanted)

    def _lay_out(self, can_deliver: bool) -> None:
        layout, lines = column(self.summary, margin=16, spacing=8), 7
        for listing in (self.staying, self.going):
            if listing.count():
                height = min(listing.count(), 5) * (3 if listing is self.staying else 1) + 2
                heading = label(listing.accessibleName(), theme.MUTED)
                heading.setFont(theme.caption(self.font()))
                layout.addSpacing(4)
                layout.addWidget(heading)
                layout.addWidget(listing, height)
                lines += height + 3
        listed = self.staying.count() or self.going.count()
        advice = _("Double-click a line, or press Enter on it, to see its records.")
        plain = _("Every link is verified, and there is no warning.") if can_deliver else ""
        layout.addWidget(label(advice if listed else plain, theme.MUTED, wrap=True))
        layout.addLayout(row(None, self.deliver, self.cancel))
        self.setLayout(layout)
        self.deliver.setVisible(can_deliver)
        default = self.deliver if can_deliver else self.cancel
        default.setDefault(True)
        default.setFocus()
        fit_window(self, 110 if listed else 70, lines)

    def accept(self) -> None:
        # Enter in a list reaches the default button too.
        if self.wanted is None:
            super().accept()

    def _show(self, listing: QListWidget, line: int) -> None:
        self.wanted = self._lines[listing][line]
        self.reject()
