"""Asks what to find or change, where, and on what condition."""

from collections.abc import Mapping
from enum import Enum, auto

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QFormLayout,
    QLineEdit,
    QMenu,
    QPushButton,
    QWidget,
)

from vedette.editing.batch import BatchEdit, BatchEditor, Operation, RecordCondition, Selector
from vedette.editing.saved_edits import save_edit, saved_edits
from vedette.errors import VedetteError
from vedette.formats.text import zone_line
from vedette.i18n import N_, _
from vedette.ui.host.session import Session
from vedette.ui.kit import dialogs, theme
from vedette.ui.kit.buttons import Pill
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker
from vedette.ui.kit.widgets import Remark, column, grouped, label, named, panel, row

OPERATIONS = {
    Operation.REPLACE: N_("Find or replace text"),
    Operation.ADD_ZONE: N_("Add a zone"),
    Operation.REMOVE_ZONES: N_("Remove zones"),
    Operation.ADD_SUBFIELD: N_("Add a subfield"),
    Operation.REMOVE_SUBFIELDS: N_("Remove subfields"),
}
_ADVICE = {
    Operation.REPLACE: N_("Links, transferred text and coded data are found, but never replaced."),
    Operation.ADD_ZONE: N_("A record that already has this very zone is left alone."),
    Operation.REMOVE_ZONES: N_("With some text or a subfield, only the zones that hold it are removed."),
    Operation.ADD_SUBFIELD: N_("With some text or a subfield, only the zones that hold it get the new one."),
    Operation.REMOVE_SUBFIELDS: N_("With some text, only the subfields that hold it are removed."),
}
_CONDITIONS = {
    RecordCondition.NONE: N_("No condition"),
    RecordCondition.HAS: N_("The record has…"),
    RecordCondition.LACKS: N_("The record lacks…"),
}


class Scope(Enum):
    """The records that a search or an edit goes through."""

    FILE = auto()
    RECORD = auto()
    SELECTION = auto()


class FindDialog(QDialog):
    """Once accepted, `edit` is what was asked, and `changing` whether it is more than a search."""

    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Find, replace and edit"))
        self._session = session
        self.changing = False
        self._name = ""
        self.operation = _combo({key: _(text) for key, text in OPERATIONS.items()})
        self.text, self.replacement, self.addition = QLineEdit(), QLineEdit(), QLineEdit()
        self.tags = QLineEdit(placeholderText=_("Any zone; or tags, with X for any digit: 3XX 6XX"))
        self.codes = QLineEdit(placeholderText=_("Any subfield; or codes: a e"))
        self.scope = QComboBox()
        materials = {code: kind.name for code, kind in session.spec.kinds.materials.items()}
        self.material = _combo({"": _("Any material"), **materials})
        self.condition = _combo({key: _(text) for key, text in _CONDITIONS.items()})
        self.condition_tags, self.condition_codes, self.condition_text = (
            named(QLineEdit(placeholderText=hint), f"{_('Condition')} — {hint}")
            for hint in (_("zone"), _("subfield"), _("containing this text"))
        )
        self.match_case, self.words = QCheckBox(_("Match &case")), QCheckBox(_("&Whole words"))
        self.pattern = QCheckBox(_("Regular e&xpression"))
        self.advice, self.fault = Remark(), label(role=theme.ERROR, wrap=True)
        self.saved, self.saved_menu = Pill(_("Saved edits")), QMenu(self)
        self.list_button, self.replace_button = QPushButton(_("&Find")), QPushButton()
        self._lay_out()
        self.saved.setMenu(self.saved_menu)
        self.saved.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.saved_menu.aboutToShow.connect(self._list_saved)
        self.list_button.clicked.connect(lambda: self._submit(changing=False))
        self.replace_button.clicked.connect(lambda: self._submit(changing=True))
        self.operation.activated.connect(self._start_operation)
        for changed in (self.operation.currentIndexChanged, self.condition.currentIndexChanged):
            changed.connect(self._adapt)
        self.pattern.toggled.connect(self._adapt)
        self.replacement.textChanged.connect(self._choose_default)

    @property
    def edit(self) -> BatchEdit:
        return BatchEdit(
            Operation(self.operation.currentData()),
            self.text.text(),
            self.replacement.text(),
            self.tags.text(),
            self.codes.text(),
            self.addition.text(),
            self.match_case.isChecked(),
            self.words.isChecked(),
            self.pattern.isChecked(),
            RecordCondition(self.condition.currentData()),
            self.condition_tags.text(),
            self.condition_codes.text(),
            self.condition_text.text(),
            self.material.currentData(),
        )

    @property
    def chosen_scope(self) -> Scope:
        return list(Scope)[self.scope.currentIndex()]

    def show_edit(self, edit: BatchEdit, name: str = "") -> None:
        """Each of the edit's fields has a control of the same name."""
        self._name = name
        if self.material.findData(edit.material) < 0:
            self.material.addItem(edit.material, edit.material)
        for field, value in edit._asdict().items():
            control = getattr(self, field)
            if isinstance(control, QComboBox):
                control.setCurrentIndex(control.findData(str(value)))
            else:
                control.setChecked(value) if isinstance(control, QCheckBox) else control.setText(value)

    def ask(self, selected: int, *, finding: bool) -> bool:
        """The dialog is kept, and opens again on the last edit. Selected records are its first choice."""
        was = self.scope.currentIndex()
        self.scope.clear()
        self.scope.addItems([_("The whole file"), _("This record")])
        if selected > 1:
            self.scope.addItem(_("The {count} selected records").format(count=grouped(selected)))
        self.scope.setCurrentIndex(2 if selected > 1 else int(was == 1))
        if finding:
            self.operation.setCurrentIndex(0)
        self.fault.clear()
        self._adapt()
        (self.text if finding else self.operation).setFocus()
        self.text.selectAll()
        accepted = self.exec() == QDialog.DialogCode.Accepted
        if parent := self.parentWidget():
            parent.activateWindow()
        return accepted

    def _lay_out(self) -> None:
        self._form = form = QFormLayout()
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.setVerticalSpacing(8)
        for text, box in (
            (_("&Do"), self.operation),
            (_("To &add"), self.addition),
            (_("&Text to find"), self.text),
            (_("Re&place with"), self.replacement),
            (_("&Zones"), self.tags),
            (_("&Subfields"), self.codes),
            (_("&In"), self.scope),
            (_("&Material"), self.material),
            (_("Conditio&n"), self.condition),
        ):
            form.addRow(text, named(box, text.replace("&", "")))
        terms = row(self.condition_tags, self.condition_codes, self.condition_text)
        for at, share in enumerate((1, 1, 3)):
            terms.setStretch(at, share)
        self._terms = panel(terms)
        form.addRow("", self._terms)
        form.addRow("", panel(row(self.match_case, self.words, self.pattern, None, spacing=14)))
        cancel = QPushButton(_("Cancel"))
        cancel.clicked.connect(self.reject)
        buttons = row(self.saved, None, self.list_button, self.replace_button, cancel)
        self.setLayout(column(form, self.advice, self.fault, None, buttons, margin=16, spacing=10))
        line = self.fontMetrics().height()
        self.setMinimumSize(35 * line, 24 * line)

    def _start_operation(self) -> None:
        """The open zone is the likeliest one to add to other records, with its link."""
        zone = self._session.zone and self._session.zone.settled()
        offered = self.edit.operation == Operation.ADD_ZONE and zone and not zone.is_control
        self.addition.setText(zone_line(zone) if offered and zone else "")
        self.addition.setCursorPosition(0)

    def _adapt(self) -> None:
        operation = self.edit.operation
        replacing, whole_zone = operation == Operation.REPLACE, operation == Operation.ADD_ZONE
        for box in (self.text, self.tags, self.codes):
            self._form.setRowVisible(box, not whole_zone)
        self._form.setRowVisible(self.replacement, replacing)
        self._form.setRowVisible(self.addition, whole_zone or operation == Operation.ADD_SUBFIELD)
        self._form.setRowVisible(self._terms, self.edit.condition != RecordCondition.NONE)
        self.addition.setPlaceholderText("300 ## $a …" if whole_zone else "$a …")
        self.text.setPlaceholderText("" if replacing else _("Any text"))
        groups = _("\\1 stands for the first group in brackets")
        self.replacement.setPlaceholderText(groups if self.pattern.isChecked() else "")
        self.advice.setText(f"{_(_ADVICE[operation])} {_('You will see each change before it is made.')}")
        self.list_button.setVisible(replacing)
        self.replace_button.setText(_("&Replace…") if replacing else _("P&review…"))
        self._choose_default()

    def _choose_default(self) -> None:
        finding = self.edit.operation == Operation.REPLACE and not self.replacement.text()
        (self.list_button if finding else self.replace_button).setDefault(True)

    def _is_sound(self, *, changing: bool) -> bool:
        """If not, the dialog says why."""
        session, edit = self._session, self.edit
        try:
            if changing:
                BatchEditor(edit, session.spec, session.mode, session.new_judge())
            elif any(
                (edit.text, edit.tags, edit.codes, edit.material, edit.condition != RecordCondition.NONE)
            ):
                edit.search()
                Selector(edit, session.spec)
            else:
                raise VedetteError(_("Type the text to find."))
        except VedetteError as error:
            self.fault.setText(str(error))
            return False
        self.fault.clear()
        return True

    def _submit(self, *, changing: bool) -> None:
        self.changing = changing
        if self._is_sound(changing=changing):
            self.accept()

    def _list_saved(self) -> None:
        menu = self.saved_menu
        menu.clear()
        try:
            edits = saved_edits()
        except VedetteError as error:
            self.fault.setText(str(error))
            return
        for name, edit in edits.items():
            menu.addAction(name.replace("&", "&&"), lambda name=name, edit=edit: self.show_edit(edit, name))  # type: ignore[misc]
        menu.addSeparator()
        menu.addAction(_("Save this edit…"), lambda: self._ask_name(edits))
        if self._name in edits:
            menu.addAction(_("Remove “{name}”…").format(name=self._name.replace("&", "&&")), self._remove)

    def _ask_name(self, edits: Mapping[str, BatchEdit]) -> None:
        def named_so(text: str) -> list[Choice]:
            name = text.strip() or self._name or self.operation.currentText()
            return [Choice("★", name, name, _("replaces the edit of that name") if name in edits else "")]

        if self._is_sound(changing=True):
            picker = Picker(
                self, _("Name of the edit"), named_so, lambda choice: self._store(choice.value, self.edit)
            )
            picker.query.setPlaceholderText(_("Type a name, or keep this one"))

    def _remove(self) -> None:
        text = _("The edit “{name}” will be deleted for good.").format(name=self._name)
        if dialogs.ask(self, _("Saved edits"), text, _("Remove")) == 0:
            self._store(self._name, None)

    def _store(self, name: str, edit: BatchEdit | None) -> None:
        try:
            save_edit(name, edit)
        except VedetteError as error:
            self.fault.setText(str(error))
        else:
            self._name = name
            done = _("The edit “{name}” is saved.") if edit else _("The edit “{name}” is removed.")
            self.advice.setText(done.format(name=name))


def _combo(choices: Mapping[str, str]) -> QComboBox:
    box = QComboBox()
    for key, text in choices.items():
        box.addItem(text, str(key))
    return box
