"""The text view: it turns what is typed into edits of the session, and shows the session's record."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from vedette.checks import Finding, Severity
from vedette.checks.wording import SYMBOLS, message, severity_word
from vedette.editing.text_lines import TextLine, lines_of, record_of, retyped, trouble
from vedette.i18n import _
from vedette.record import Record
from vedette.ui.editor.form.value_box import changed_range
from vedette.ui.features.text_view import places
from vedette.ui.features.text_view.box import LineBox
from vedette.ui.features.text_view.marks import Gutter, Underline
from vedette.ui.host.host import Host
from vedette.ui.host.session import GUIDE
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import column, label, named, row

_MOST_MESSAGES = 2


class TextView(QWidget):
    """The open record as lines of text, with its findings underlined."""

    def __init__(self, host: Host) -> None:
        super().__init__()
        self._editor, self._session = host.editor, host.session
        self.box = named(LineBox(), _("Text view"))
        self.gutter = Gutter(self.box)
        self.message = label(wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        # Room for its usual lines, so that the text does not move as messages come and go.
        self.message.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.message.setIndent(self.gutter.width())
        self._lines = [TextLine("")]
        self._marks: list[Underline] = []
        self._record: Record | None = None
        self._opened: object = None
        self._typing, self._row = object(), 0
        # The session is reporting what this view has just told it.
        self._telling = False
        # The caret stands at what an undo has just changed, which is finer than the session's.
        self._at_change = False
        layout = column(row(self.gutter, self.box, spacing=0), self.message, spacing=4)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.setFocusProxy(self.box)
        self.box.typed.connect(self._write)
        self.box.moved.connect(self._follow)
        self.box.paused.connect(self._end_step)
        self._session.changed.connect(self._show_record)
        self._session.focus_requested.connect(self._take_caret)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._show_record()
            self._go_to_caret()

    def _end_step(self) -> None:
        self._typing = object()

    def _write(self) -> None:
        session = self._session
        if session.record is None:
            return
        self._lines = retyped(self._lines, self.box.texts)
        self._record = record_of(self._lines, session.record)
        self._row = self.box.place()[0]
        self._telling = True
        try:
            caret = places.caret_at(self._lines, *self.box.place())
            session.apply(self._record, _("typing in the text view"), caret, typing=self._typing)
        finally:
            self._telling = False
        self._point()

    def _follow(self) -> None:
        row, column = self.box.place()
        if row != self._row:
            self._row = row
            self._end_step()
        caret = places.caret_at(self._lines, row, column)
        if self._session.record and caret != self._session.caret:
            self._telling = True
            try:
                self._session.move_to(caret)
            finally:
                self._telling = False
            self._point()
        self._say()

    def _point(self) -> None:
        self._session.point(self._editor.element_at(self._session.caret.position))

    def _show_record(self) -> None:
        if not self.isVisible():
            return
        session, self._at_change = self._session, False
        opened = (id(session.document), session.key)
        if opened != self._opened or session.record != self._record:
            self._render(same=opened == self._opened)
            self._opened = opened
        rows = places.rows_of(self._lines)
        self._marks = [
            Underline(at, 0, len(line.text), Severity.WARNING, trouble(line))
            for at, line in enumerate(self._lines)
            if line.unfinished
        ]
        for severity in Severity if session.record else ():
            marks = (self._mark(found, rows) for found in session.findings if found.severity == severity)
            self._marks += [mark for mark in marks if not self._lines[mark.row].unfinished]
        self.gutter.show_marks(self._marks)
        self._say()

    def _render(self, same: bool) -> None:
        self._record = record = self._session.record
        self._lines = lines_of(record) if record else [TextLine("")]
        self._end_step()
        before, scrolled = "\n".join(self.box.texts), self.box.verticalScrollBar().value()
        self.box.set_texts([line.text for line in self._lines])
        self.box.setReadOnly(record is None)
        if same:
            after = "\n".join(self.box.texts)
            start, end = changed_range(before, after)
            head = after[: len(after) - end]
            self.box.verticalScrollBar().setValue(scrolled)
            self.box.go_to(head.count("\n"), len(head.rpartition("\n")[2]))
            self._at_change = "\n" not in head[start:]
        else:
            self._go_to_caret()

    def _mark(self, finding: Finding, rows: dict[int, int]) -> Underline:
        at = rows[GUIDE if finding.zone is None else finding.zone]
        start, end = places.span_of(self._lines[at], finding.position, finding.indicator)
        severity = finding.severity
        text = f"{SYMBOLS[severity]} {severity_word(severity)} · {message(finding, self._session.tables)}"
        return Underline(at, start, end, severity, text, finding.rule == "link-unresolved")

    def _take_caret(self) -> None:
        if self.isVisible() and not self._telling:
            at = places.rows_of(self._lines).get(self._session.caret.zone, 0)
            if not (self._at_change and self.box.place()[0] == at):
                self._go_to_caret()
            self.box.setFocus()

    def _go_to_caret(self) -> None:
        caret = self._session.caret
        self._row = places.rows_of(self._lines).get(caret.zone, 0)
        self.box.go_to(self._row, places.column_of(self._lines[self._row], caret))
        self._end_step()
        self._say()

    def _say(self) -> None:
        """The line's findings, those under the caret first."""
        row, column = self.box.place()
        marks = [mark for mark in self._marks if mark.row == row]
        marks.sort(key=lambda mark: (mark.quiet, not mark.start <= column <= mark.end))
        text = "\n".join(mark.text for mark in marks[:_MOST_MESSAGES])
        hint = _("One zone a line. # is a blank indicator, and {escape} a real dollar sign.")
        usual = hint.format(escape="{dollar}") if self._record else _("There is no record to show.")
        self.message.setText(text or usual)
        self.message.setForegroundRole(theme.SEVERITY_ROLES[marks[0].severity] if marks else theme.MUTED)
        self.box.setAccessibleDescription(text)
