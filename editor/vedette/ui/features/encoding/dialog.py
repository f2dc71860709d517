"""Lists the encodings, and shows the file's text in the one that is highlighted."""

from PySide6.QtWidgets import QDialog, QListWidget, QPushButton, QTextBrowser, QWidget

from vedette.formats.decoding import NAMES
from vedette.formats.preview import EncodingSample
from vedette.i18n import N_, _
from vedette.record import Zone
from vedette.ui.kit import theme
from vedette.ui.kit.markup import coloured, zone_html
from vedette.ui.kit.widgets import column, fit_window, label, named, row

_USES = {
    "utf-8": N_("nearly all recent files"),
    "iso5426": N_("the BnF’s older files"),
    "cp1252": N_("Windows, Latin-1"),
    "marc8": N_("older MARC 21 files"),
    "cp1250": N_("Central European"),
    "cp1251": N_("Cyrillic"),
    "cp1253": N_("Greek"),
    "cp1255": N_("Hebrew"),
    "cp1256": N_("Arabic"),
}
_MOST_ZONES = 8  # of one record


class EncodingDialog(QDialog):
    """Chooses the encoding in which a file is read again."""

    def __init__(self, parent: QWidget, preview: EncodingSample, current: str | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Reopen in another encoding"))
        self._preview, self._encodings = preview, [None, *NAMES]
        self.choices = named(QListWidget(), _("Encodings"))
        self.choices.addItem(_("Automatic, record by record"))
        self.choices.addItems(
            [f"{name} ({_(_USES[code])})" if code in _USES else name for code, name in NAMES.items()]
        )
        self.choices.setSpacing(2)
        self.choices.setFixedWidth(self.choices.sizeHintForColumn(0) + 2 * self.fontMetrics().height())
        self.text = named(QTextBrowser(), _("Preview"))
        self.text.setTabChangesFocus(True)
        reopen, cancel = QPushButton(_("Reopen"), default=True), QPushButton(_("Cancel"), autoDefault=False)
        reopen.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        advice = label(
            _("Choose the encoding in which the accents are right. The file itself is not changed."),
            wrap=True,
        )
        self.setLayout(
            column(advice, row(self.choices, self.text), row(None, reopen, cancel), margin=16, spacing=10)
        )
        self.choices.currentRowChanged.connect(self._show)
        self.choices.itemDoubleClicked.connect(self.accept)
        self.choices.setCurrentRow(self._encodings.index(current) if current in self._encodings else 0)
        self.choices.setFocus()
        fit_window(self, 150, 30)

    @property
    def encoding(self) -> str | None:
        return self._encodings[self.choices.currentRow()]

    def _show(self) -> None:
        blocks = []
        for entry in self._preview.entries(self.encoding):
            zones = [zone for zone in (entry.record.zones if entry.record else ()) if _is_telling(zone)]
            lines = [coloured(_("Record {number}").format(number=entry.number), theme.MUTED)]
            lines += map(zone_html, zones[:_MOST_ZONES])
            lines += [coloured(problem.message, theme.WARNING) for problem in entry.problems[:1]]
            blocks += [f"<p>{'<br>'.join(lines)}</p>"] if len(lines) > 1 else []
        # The same lines stay in view, so that two encodings can be compared.
        bar = self.text.verticalScrollBar()
        position = bar.value()
        self.text.setHtml("".join(blocks))
        bar.setValue(position)


def _is_telling(zone: Zone) -> bool:
    return any(not value.isascii() or "{0x" in value or "\x1b" in value for _code, value in zone.subfields)
