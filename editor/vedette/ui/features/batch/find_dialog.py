"""Asks what to find, where, and what to put in its place."""

from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QFormLayout, QLineEdit, QPushButton, QWidget

from vedette.editing.replacing import Replacer
from vedette.editing.searching import Search
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.ui.host.session import Session
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import column, label, named, row


class FindDialog(QDialog):
    """Once accepted, `search` is set, and `replacer` too if a replacement was asked for."""

    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Find and replace…").rstrip("…"))
        self._session = session
        self.search = Search("")
        self.replacer: Replacer | None = None
        self.text, self.replacement = QLineEdit(), QLineEdit()
        self.tags = QLineEdit(placeholderText=_("Any zone; or tags, with X for any digit: 3XX 6XX"))
        self.codes = QLineEdit(placeholderText=_("Any subfield; or codes: a e"))
        self.scope = QComboBox()
        self.scope.addItems([_("The whole file"), _("This record")])
        self.match_case, self.words = QCheckBox(_("Match &case")), QCheckBox(_("&Whole words"))
        self.fault = label(role=theme.ERROR, wrap=True)
        self.list_button, self.replace_button = QPushButton(_("&Find")), QPushButton(_("&Replace…"))
        cancel = QPushButton(_("Cancel"))
        buttons = row(None, self.list_button, self.replace_button, cancel)
        options = row(self.match_case, self.words, None)
        self.setLayout(column(self._form(), options, self.fault, buttons, margin=16, spacing=10))
        self.setMinimumWidth(85 * self.fontMetrics().averageCharWidth())
        self.list_button.clicked.connect(lambda: self._submit(replacing=False))
        self.replace_button.clicked.connect(lambda: self._submit(replacing=True))
        cancel.clicked.connect(self.reject)
        self.replacement.textChanged.connect(self._choose_default)

    @property
    def whole_file(self) -> bool:
        return self.scope.currentIndex() == 0

    def ask(self) -> bool:
        """The dialog is kept, and opens again on the last search."""
        self.fault.clear()
        self.text.setFocus()
        self.text.selectAll()
        self._choose_default()
        accepted = self.exec() == QDialog.DialogCode.Accepted
        if parent := self.parentWidget():
            parent.activateWindow()
        return accepted

    def _form(self) -> QFormLayout:
        form = QFormLayout()
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for text, box in (
            (_("&Text to find"), self.text),
            (_("Re&place with"), self.replacement),
            (_("&Zones"), self.tags),
            (_("&Subfields"), self.codes),
            (_("&In"), self.scope),
        ):
            form.addRow(text, named(box, text.replace("&", "")))
        return form

    def _choose_default(self) -> None:
        (self.replace_button if self.replacement.text() else self.list_button).setDefault(True)

    def _submit(self, *, replacing: bool) -> None:
        session, asked = self._session, (self.text.text(), self.tags.text(), self.codes.text())
        try:
            if not any(asked):
                raise VedetteError(_("Type the text to find."))
            self.search = Search(*asked, match_case=self.match_case.isChecked(), words=self.words.isChecked())
            self.replacer = (
                Replacer(self.search, self.replacement.text(), session.spec, session.mode)
                if replacing
                else None
            )
        except VedetteError as error:
            self.fault.setText(str(error))
        else:
            self.accept()
