"""Importing a printed table, pasted or from a file."""

from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QPushButton, QWidget

from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.tables import Table, describing, own_tables
from vedette.tables.printed import LinkNeeded, PrintedError, Reading, printed_text, read_printed
from vedette.ui.editor.panes.matrix import Matrix, legend
from vedette.ui.features.tables.link_form import LinkForm
from vedette.ui.host.host import Application, Host
from vedette.ui.kit import theme
from vedette.ui.kit.dialogs import choose_files, run_dialog, tell
from vedette.ui.kit.widgets import ElidedLabel, column, fit_window, label, named, row

# Many times the longest printed table; records pasted by mistake must not freeze the window.
_LONGEST = 500_000


def run(host: Host) -> None:
    run_dialog(ImportDialog(host.window, host.application))


class ImportDialog(QDialog):
    """Shows a printed table as it was read, before it is stored."""

    def __init__(self, parent: QWidget, application: Application) -> None:
        super().__init__(parent)
        self._application = application
        self._reading: Reading | None = None
        self._table: Table | None = None
        self._fault: VedetteError | None = None
        self._filled_from: object = None
        self.setWindowTitle(_("Import a table…").rstrip("…"))
        self.source = named(QPlainTextEdit(tabChangesFocus=True), _("Printed table"))
        self.source.setPlaceholderText(_("Paste one of the BnF’s tables here, with its titles and comments."))
        self.source.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.source.setTabStopDistance(3 * self.fontMetrics().averageCharWidth())
        self.summary, self.matrix, self.link = ElidedLabel(), Matrix(), LinkForm()
        self.message = label(bold=True, wrap=True)
        self.message.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.from_file, self.go = QPushButton(_("From a &file…")), QPushButton(_("&Go to the fault"))
        self.confirm, cancel = QPushButton(_("&Import the table")), QPushButton(_("Cancel"))
        self._lay_out(cancel)
        self.source.textChanged.connect(self._read)
        self.link.changed.connect(self._settle)
        self.from_file.clicked.connect(self._open)
        self.go.clicked.connect(self._go_to_fault)
        self.confirm.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        self._read()
        self.source.setFocus()

    def accept(self) -> None:
        if self._table is None or self._reading is None:
            return
        try:
            path, backups = own_tables.store(self._table, self._reading.guesses(self.link.fields()))
        except VedetteError as error:
            self.message.setText(str(error))
            return
        self._application.reload_tables(self)
        lines = [_("The table is stored in {file}.").format(file=path)]
        lines += [_("Your previous table is kept in {file}.").format(file=backup) for backup in backups]
        tell(self, self.windowTitle(), "\n".join(lines))
        super().accept()

    def _lay_out(self, cancel: QPushButton) -> None:
        sides = row(spacing=12)
        sides.addLayout(column(label(_("Printed table")), self.source), 1)
        sides.addLayout(column(self.summary, self.matrix, label(legend(), theme.MUTED)), 2)
        buttons = row(self.from_file, self.go, None, self.confirm, cancel)
        layout = column(sides, self.link, self.message, buttons, margin=16, spacing=10)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.confirm.setDefault(True)
        fit_window(self, 180, 38)

    def _open(self) -> None:
        for path in choose_files(self, self.windowTitle())[:1]:
            try:
                self.source.setPlainText(printed_text(path))
            except VedetteError as error:
                self.message.setText(str(error))
            except OSError as error:
                self.message.setText(
                    _("{file} cannot be used: {cause}").format(file=path, cause=error.strerror)
                )

    def _read(self) -> None:
        text, self._reading, self._fault = self.source.toPlainText(), None, None
        if len(text) > _LONGEST:
            self._fault = VedetteError(_("This is too long to be one table."))
        elif text.strip():
            try:
                self._reading = read_printed(text, self._application.spec.kinds)
            except PrintedError as error:
                self._fault = error
        # The user's answers stay for as long as the text says the same of the link.
        if self._reading and (said := (self._reading.draft.tag, self._reading.link)) != self._filled_from:
            self._filled_from = said
            self.link.fill(self._reading.link)
        self.matrix.show_table(self._reading.draft if self._reading else None, self._first_material())
        self.summary.set_text(describing.summary(self._reading.draft) if self._reading else _("Preview"))
        self._settle()

    def _first_material(self) -> str | None:
        return self._reading.draft.columns[0] if self._reading else None

    def _settle(self) -> None:
        reading, fields, self._table = self._reading, self.link.fields(), None
        if reading:
            try:
                self._table, self._fault = reading.table(fields), None
            except VedetteError as error:
                self._fault = error
        self.link.setEnabled(reading is not None)
        self.link.mark(reading.guesses(fields) if reading else ())
        self.message.setText(str(self._fault or " ".join(reading.notes if reading else ())))
        self.message.setForegroundRole(theme.ERROR if self._fault else theme.WARNING)
        self.source.setAccessibleDescription(self.message.text())
        self.go.setEnabled(isinstance(self._fault, PrintedError | LinkNeeded))
        self.confirm.setEnabled(self._table is not None)

    def _go_to_fault(self) -> None:
        if isinstance(self._fault, LinkNeeded):
            self.link.boxes[self._fault.key].setFocus()
        elif isinstance(self._fault, PrintedError):
            cursor = QTextCursor(self.source.document().findBlockByNumber(self._fault.line - 1))
            cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock)
            cursor.movePosition(QTextCursor.MoveOperation.StartOfBlock, QTextCursor.MoveMode.KeepAnchor)
            self.source.setTextCursor(cursor)
            self.source.centerCursor()
            self.source.setFocus()
