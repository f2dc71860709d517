"""What a delivery will do, shown before anything is written."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon, QPixmap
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
        listing.setIconSize(QSize(1, 1) * self.fontMetrics().height())
        listing.setTextElideMode(Qt.TextElideMode.ElideNone)
        listing.setResizeMode(QListWidget.ResizeMode.Adjust)
        listing.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        listing.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        listing.itemActivated.connect(lambda item: self._show(listing, listing.row(item)))
        self._lines[listing] = []
        return listing

    def _list_withheld(self, delivery: Delivery) -> None:
        """The records at fault. The rest of their families is only counted."""
        keys, name = list(delivery.withheld), _("Not delivered")
        relatives = Counter(withheld.culprit for withheld in delivery.withheld.values())
        faulty = [key for key, withheld in delivery.withheld.items() if withheld.culprit is None]
        for key in faulty[:_MOST_LISTED]:
            withheld, wanted = delivery.withheld[key], Wanted(name, keys, key)
            reasons = withheld.reasons[:_MOST_REASONS]
            if more := len(withheld.reasons) - len(reasons):
                reasons.append(_("… and {count} more").format(count=more))
            if count := relatives[key]:
                text = ngettext(
                    "{count} other record of its family stays with it.",
                    "{count} other records of its family stay with it.",
                    count,
                )
                reasons.append(text.format(count=count))
            title = f"{withheld.number}. {isolated(visible(withheld.title or withheld.identifier))}"
            item = self._add(self.staying, Severity.ERROR, title, wanted)
            item.setFont(theme.scaled(self.font(), 1, bold=True))
            self._add(self.staying, None, "\n".join(map(visible, reasons)), wanted)
        if more_keys := faulty[_MOST_LISTED:]:
            text = _("… and {count} more").format(count=len(more_keys))
            self._add(self.staying, Severity.ERROR, text, Wanted(name, keys, more_keys[0]))

    def _add(
        self, listing: QListWidget, severity: Severity | None, text: str, wanted: Wanted
    ) -> QListWidgetItem:
        """Without a severity, the line is indented under the one before."""
        blank = QPixmap(listing.iconSize())
        blank.fill(Qt.GlobalColor.transparent)
        self._lines[listing].append(wanted)
        return QListWidgetItem(theme.badge(severity) if severity else QIcon(blank), text, listing)

    def _lay_out(self, can_deliver: bool) -> None:
        layout, lines = column(self.summary, margin=16, spacing=8), 7
        for listing in (self.staying, self.going):
            if listing.count():
                height = min(listing.count(), 6) * (3 if listing is self.staying else 1) + 2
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
