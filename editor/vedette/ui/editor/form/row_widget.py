"""One row of the open zone. Rows are reused from zone to zone."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from vedette.checks import Finding
from vedette.checks.wording import SYMBOLS
from vedette.editing.layout import FormRow, Role
from vedette.i18n import _
from vedette.tables.spec import Tables
from vedette.ui.editor.form.notes import Notes
from vedette.ui.editor.form.row_text import RowText
from vedette.ui.editor.form.value_box import ValueBox
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import ElidedLabel, set_bold


class RowWidget(QWidget):
    """One row of the open zone: its code, its label, its box and its findings."""

    def __init__(self, index: int) -> None:
        super().__init__()
        self.index = index
        self.row = FormRow(Role.TEXT, "", "")
        self.findings: Sequence[Finding] = ()
        self._shown: object = None
        # The place and value that the box was last filled with. It is not refilled until they change.
        self._filled: tuple[object, str] | None = None
        self.code = ElidedLabel(theme.ACCENT, letters=6)
        self.name = ElidedLabel(letters=26)
        self.box = ValueBox()
        self.side = ElidedLabel(theme.MUTED, letters=17)
        self.notes = Notes()
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(10, 1, 4, 1)
        self.grid.setHorizontalSpacing(6)
        self.grid.setVerticalSpacing(1)
        for at, widget in enumerate((self.code, self.name, self.box, self.side)):
            self.grid.addWidget(
                widget, 0, at, Qt.AlignmentFlag.AlignTop if widget is not self.box else Qt.AlignmentFlag(0)
            )
            if isinstance(widget, ElidedLabel):
                widget.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
                self.grid.setAlignment(widget, Qt.AlignmentFlag.AlignVCenter)
        self.grid.addWidget(self.notes, 1, 1, 1, 3)
        self.grid.setColumnStretch(2, 1)
        for signal in (self.box.entered, self.box.left):
            signal.connect(self.update)

    def show_row(
        self, place: object, row: FormRow, text: RowText, findings: Sequence[Finding], tables: Tables
    ) -> None:
        """`place` tells this row from the same row of another zone or record."""
        self.row, self.findings = row, findings
        identity = (place, row.role, row.code, row.span, row.position is None)
        if self._filled != (identity, row.value):
            self._filled = (identity, row.value)
            self.refill()
        shown = (row._replace(value=""), text, findings, tables)
        if shown != self._shown:
            self._shown = shown
            self._dress(row, text, findings, tables)

    def expect(self, value: str) -> None:
        """Note that this value was typed in the row's own box, so that showing it does not refill the box."""
        self._filled = self._filled and (self._filled[0], value)

    def refill(self) -> None:
        self.box.set_value(self.row.span.read(self.row.value) if self.row.span else self.row.value)

    def fit(self, letters: int) -> None:
        """Labels take a share of the row's width, which is given in letters."""
        self.name.set_letters(max(8, min(letters * 28 // 100, 50)))
        self.side.set_letters(max(6, min(letters * 17 // 100, 34)))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.row.place is not None and self.row.position is not None:
                # A head or a subdivision is one band, with a gap before the next.
                band = self.rect().adjusted(0, 2 if self.row.role == Role.LINK else 0, 0, 0)
                painter.fillRect(band, theme.colour(theme.TINT))
                painter.fillRect(0, band.top(), 3, band.height(), theme.colour(theme.ACCENT))
            if self.window().focusWidget() is self.box:
                # Qt marks the box that has the keyboard by its caret alone.
                painter.setPen(theme.colour(theme.ACCENT))
                painter.drawRect(self.box.geometry().adjusted(-1, -1, 0, 0))

    def _dress(self, row: FormRow, text: RowText, findings: Sequence[Finding], tables: Tables) -> None:
        missing = next((finding for finding in findings if finding.rule == "subfield-missing"), None)
        self.code.set_text(text.code + (" ∗" if row.mandatory else ""))
        self.name.set_text(text.name)
        set_bold(self.name, row.role == Role.LINK and row.position is not None)
        self.side.set_text(f"{SYMBOLS[missing.severity]} {_('mandatory')}" if missing else text.side)
        # Plain text keeps the whole width, whether or not it is missing.
        plain = row.role == Role.TEXT and not (row.lock or row.value_kind)
        self.side.setVisible(not plain)
        self.side.setForegroundRole(theme.SEVERITY_ROLES[missing.severity] if missing else theme.MUTED)
        self.grid.setContentsMargins(10, 4 if row.role == Role.LINK else 1, 4, 1)
        self.box.set_locked(row.lock is not None)
        self.box.takes_codes = bool(row.code)
        self.box.setPlaceholderText(self.side.text() if plain else text.placeholder)
        # The label beside the box already says when a value is missing or a link is unresolved.
        noted = [found for found in findings if found is not missing and found.rule != "link-unresolved"]
        self.notes.show_findings(noted, tables, text.explanation)
        name = (text.code, text.name, _("mandatory") if row.mandatory else "")
        self.box.setAccessibleName(" ".join(filter(None, name)) or _("Value"))
        self.box.setAccessibleDescription(f"{self.side.text()} {self.notes.text.text()}".strip())
        self.update()
