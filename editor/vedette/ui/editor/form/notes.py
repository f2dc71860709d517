"""What is said under a row or a zone: its findings, or why its text is held."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from vedette.checks import Finding
from vedette.checks.findings import worst
from vedette.checks.wording import SYMBOLS, message
from vedette.editing.fixes import fix_name
from vedette.tables.spec import Tables
from vedette.ui.kit import theme
from vedette.ui.kit.buttons import LinkButton
from vedette.ui.kit.keys import with_key
from vedette.ui.kit.widgets import label

_GAP = 12


class Notes(QWidget):
    """Shows the findings of a row or a zone, and offers their fix."""

    fix_asked = Signal(object)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._fixable: Finding | None = None
        self.text = label(wrap=True)
        self.text.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.fix = LinkButton("", lambda: self.fix_asked.emit(self._fixable))
        for widget in (self.text, self.fix):
            widget.setParent(self)
        self.hide()

    def show_findings(
        self, findings: Sequence[Finding], tables: Tables, otherwise: str = "", role: theme.Role = theme.MUTED
    ) -> None:
        # The fix stands beside the first line, so its finding comes first.
        findings = sorted(findings, key=lambda found: found.fix is None)
        lines = dict.fromkeys(f"{SYMBOLS[found.severity]}  {message(found, tables)}" for found in findings)
        severity = worst(findings)
        self.text.setForegroundRole(theme.SEVERITY_ROLES[severity] if severity else role)
        self.text.setText("\n".join(lines) or otherwise)
        self._fixable = next((finding for finding in findings if finding.fix), None)
        if self._fixable and self._fixable.fix:
            self.fix.setText(with_key(fix_name(self._fixable.fix.kind), "F7"))
        self.fix.setVisible(self._fixable is not None)
        self.setVisible(bool(self.text.text()))

    def arrange(self, left: int, top: int, width: int) -> int:
        """Returns the height that it takes. The fix follows the text."""
        if self.isHidden():
            return 0
        button, metrics = self.fix.sizeHint(), self.fontMetrics()
        longest = max(map(metrics.horizontalAdvance, self.text.text().split("\n"))) + 4
        room = max(min(longest, width - (button.width() + _GAP if self._fixable else 0)), 40)
        height = self.text.heightForWidth(room) + 3
        self.text.setGeometry(0, 1, room, height - 1)
        self.fix.setGeometry(room + _GAP, 0, button.width(), button.height())
        self.setGeometry(left, top, width, height)
        return height
