"""The findings shown beside a row or under a zone."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from vedette.checks import Finding
from vedette.checks.findings import worst
from vedette.checks.wording import SYMBOLS, full_message
from vedette.editing.fixes import fix_name
from vedette.i18n import _
from vedette.tables.spec import Tables
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import label, mouse_button, row


class Notes(QWidget):
    """Shows the findings of a row or a zone, and offers their fix."""

    fix_asked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.text = label(wrap=True)
        self._fixable: Finding | None = None
        self.fix = mouse_button("", _("Apply the fix (F7)"), lambda: self.fix_asked.emit(self._fixable))
        self.fix.setAutoRaise(False)
        layout = row(self.text, self.fix)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def show_findings(self, findings: Sequence[Finding], tables: Tables, otherwise: str = "") -> None:
        lines = [f"{SYMBOLS[finding.severity]}  {full_message(finding, tables)}" for finding in findings]
        severity = worst(findings)
        self.text.setForegroundRole(theme.SEVERITY_ROLES[severity] if severity else theme.MUTED)
        self.text.setText("\n".join(lines) or otherwise)
        self._fixable = next((finding for finding in findings if finding.fix), None)
        if self._fixable and self._fixable.fix:
            self.fix.setText(f"{fix_name(self._fixable.fix.kind)} (F7)")
        self.fix.setVisible(self._fixable is not None)
        self.setVisible(bool(self.text.text()))
