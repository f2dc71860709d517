"""The record's findings, in a list that jumps to each."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from vedette.checks import Finding, Severity
from vedette.checks.findings import count
from vedette.checks.wording import citation, message, severity_word
from vedette.i18n import _, ngettext
from vedette.ui.host.session import Session
from vedette.ui.kit import theme
from vedette.ui.kit.keys import ENTER

_MOST_SHOWN = 100


def counted(findings: list[Finding]) -> str:
    """By severity, so that many links that are not at hand do not read as many faults."""
    errors, warnings, notes = (count(findings, severity) for severity in Severity)
    parts = (
        (errors, ngettext("{count} error", "{count} errors", errors)),
        (warnings, ngettext("{count} warning", "{count} warnings", warnings)),
        (notes, ngettext("{count} note", "{count} notes", notes)),
    )
    return ", ".join(text.format(count=number) for number, text in parts if number) or "0"


class FindingList(QListWidget):
    """The open record's findings, the gravest first."""

    chosen = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._shown: object = None
        self.findings: list[Finding] = []
        self.setAccessibleName(_("Findings"))
        self.setWordWrap(True)
        self.setSpacing(1)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemClicked.connect(self._choose)
        session.changed.connect(self._show)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER:
            self._choose()
        else:
            super().keyPressEvent(event)

    def _choose(self) -> None:
        if 0 <= self.currentRow() < len(self.findings):
            self.chosen.emit(self.findings[self.currentRow()])

    def _show(self) -> None:
        session = self._session
        shown = (session.findings, session.findings_shown, session.record is None, theme.colour(theme.ERROR))
        if shown == self._shown:
            return
        self._shown = shown
        self.clear()
        self.setIconSize(QSize(self.fontMetrics().height(), self.fontMetrics().height()))
        ranked = [found for severity in Severity for found in session.findings if found.severity == severity]
        self.findings = ranked[:_MOST_SHOWN]
        for finding in self.findings:
            where = f"{finding.tag} · " if finding.tag else ""
            text = "\n".join(
                filter(None, (where + message(finding, session.tables), citation(finding, session.tables)))
            )
            item = QListWidgetItem(theme.badge(finding.severity), text, self)
            item.setData(Qt.ItemDataRole.AccessibleTextRole, f"{severity_word(finding.severity)}, {text}")
        if len(ranked) > _MOST_SHOWN:
            self.addItem(_("… and {count} more").format(count=len(ranked) - _MOST_SHOWN))
        elif not ranked and session.record:
            self.addItem(
                _("✓ Nothing to report.")
                if session.findings_shown
                else _("Findings are held back until you ask for them.")
            )
