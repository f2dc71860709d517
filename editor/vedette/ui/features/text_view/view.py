"""The text view: it turns what is typed into edits of the session, and shows the session's record."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from vedette.checks import Finding, Severity
from vedette.checks.wording import SYMBOLS, message, severity_word
from vedette.editing.subfields import new_zone
from vedette.editing.text_lines import TextLine, bare_tag, line_of, lines_of, record_of, retyped, trouble
from vedette.i18n import _
from vedette.record import Record
from vedette.transfer import segments_of
from vedette.ui.editor.form.value_box import changed_range
from vedette.ui.features.text_view import places
from vedette.ui.features.text_view.box import LineBox
from vedette.ui.features.text_view.link_search import LinkPlace, LinkSearch
from vedette.ui.features.text_view.marks import Gutter, Underline
from vedette.ui.host.host import Host
from vedette.ui.host.session import GUIDE, Caret
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import column, label, named, row

_MOST_MESSAGES = 2


class TextView(QWidget):
    """The open record as lines of text, with its findings underlined."""

    def __init__(self, host: Host) -> None:
        super().__init__()
        self._editor, self._session = host.editor, host.session
        self.box = named(LineBox(), _("Text view"))
        self._rows = places.Rows([TextLine("")])
        self._findings: dict[int, list[Finding]] = {}
        self.gutter = Gutter(self.box, self._marks_on)
        self.search = LinkSearch(self._session, host.editor.suggestion_sources)
        self.message = label(wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        # Room for its usual lines, so that the text does not move as messages come and go.
        self.message.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.message.setIndent(self.gutter.width())
        self._record: Record | None = None
        self._opened: object = None
        self._typing, self._row = object(), 0
        # The session is reporting what this view has just told it.
        self._telling = False
        # The caret stands at what an undo has just changed, which is finer than the session's.
        self._at_change = False
        layout = column(row(self.gutter, self.box, spacing=0), self.search, self.message, spacing=4)
        layout.setStretch(0, 1)
        layout.setContentsMargins(0, 6, 8, 0)
        self.setLayout(layout)
        # One sheet, as the form is.
        self.box.setFrameShape(LineBox.Shape.NoFrame)
        self.setBackgroundRole(theme.Role.Base)
        self.setAutoFillBackground(True)
        self.setFocusProxy(self.box)
        self.box.typed.connect(self._write)
        self.box.moved.connect(self._follow)
        self.box.paused.connect(self._end_step)
        self.search.ended.connect(self.box.setFocus)
        self.search.shown.connect(self.message.setHidden)
        self.search.linked.connect(self._go_to_caret)
        host.actions.hint(self.box, (host.actions.key_of("authorities.link"), _("link")))
        self._session.changed.connect(self._show_record)
        self._session.focus_requested.connect(self._take_caret)

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self._show_record()
            self._go_to_caret()

    def open_search(self) -> bool:
        """Search for the heading of the place under the caret. False if its zone takes no link."""
        self._start_zone()
        if place := self.link_row():
            self.search.start(place, place.search_text or place.heading)
        return place is not None

    def link_row(self) -> LinkPlace | None:
        """The head or subdivision under the caret. At the end of a linked line, a new subdivision."""
        session, (row, column) = self._session, self.box.place()
        zone, rule, line = session.zone, session.rules and session.rules.table.link, self._rows.lines[row]
        if self.search.place or not (zone and rule) or line.unfinished or not line.zones:
            return self.search.place
        segments, position = segments_of(zone, rule), session.caret.position or 0
        place = sum(segment.end <= position for segment in segments[:-1])
        if rule.subdivisions and segments[-1].number and column >= len(line.text.rstrip()):
            place = len(segments)
        return LinkPlace(self.search, session.caret.zone, zone, rule, place)

    def close_suggestions(self) -> None:
        self.search.stop()

    def _start_zone(self) -> None:
        """Turn a line that is only the tag of a linked zone into that zone, waiting for its link."""
        session, (row, _column), lines = self._session, self.box.place(), list(self._rows.lines)
        tag, indicators = bare_tag(lines[row]) or ("", "")
        rules = session.tables.rules(tag, session.material)
        if session.record and rules and rules.table.link:
            zone = new_zone(tag, rules)
            lines[row] = TextLine("", (zone._replace(indicators=indicators or zone.indicators),))
            caret = Caret(self._rows.caret_at(row, 0).zone)
            session.apply(record_of(lines, session.record), _("adding zone {tag}").format(tag=tag), caret)

    def _end_step(self) -> None:
        self._typing = object()

    def _write(self) -> None:
        session = self._session
        if session.record is None:
            return
        lines = list(retyped(self._rows.lines, self.box.texts))
        self._follow_up(lines, session.record)
        self._rows = places.Rows(lines)
        self._record = record_of(lines, session.record)
        self._row = self.box.place()[0]
        self._telling = True
        try:
            caret = self._rows.caret_at(*self.box.place())
            session.apply(self._record, _("typing in the text view"), caret, typing=self._typing)
        finally:
            self._telling = False
        self._point()

    def _follow_up(self, lines: list[TextLine], record: Record) -> None:
        """Rewrite the lines that follow from the one being typed, such as a new record's 008."""
        typed = record_of(lines, record)
        if (followed := self._session.followed(typed)) is typed:
            return
        changed = {id(old): new for old, new in zip(typed.zones, followed.zones, strict=True) if old != new}
        for at, line in enumerate(lines):
            if not line.unfinished and len(line.zones) == 1 and (zone := changed.get(id(line.zones[0]))):
                lines[at] = line_of(zone)
                self.box.set_text(at, lines[at].text)

    def _follow(self) -> None:
        row, column = self.box.place()
        if row != self._row:
            self._row = row
            self._end_step()
        caret = self._rows.caret_at(row, column)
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
            self.search.stop()
            self._render(same=opened == self._opened)
            self._opened = opened
        self._findings = {}
        for found in session.findings if session.record else ():
            self._findings.setdefault(GUIDE if found.zone is None else found.zone, []).append(found)
        self.gutter.show_marks()
        self._say()

    def _render(self, same: bool) -> None:
        self._record = record = self._session.record
        self._rows, self._findings = places.Rows(lines_of(record) if record else [TextLine("")]), {}
        self._end_step()
        before, scrolled = "\n".join(self.box.texts), self.box.verticalScrollBar().value()
        self.box.set_texts([line.text for line in self._rows.lines])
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

    def _marks_on(self, row: int) -> list[Underline]:
        """A row's findings, the most severe first."""
        # The box scrolls as a line is added, just before it reports the change.
        if len(self._rows.lines) != len(self.box.texts):
            return []
        line = self._rows.lines[row]
        if line.unfinished:
            return [Underline(row, 0, len(line.text), Severity.WARNING, trouble(line))]
        findings = [found for zone in self._rows.zones_on(row) for found in self._findings.get(zone, ())]
        return [self._mark(one, row) for severity in Severity for one in findings if one.severity == severity]

    def _mark(self, finding: Finding, at: int) -> Underline:
        start, end = places.span_of(self._rows.lines[at], finding.position, finding.indicator)
        severity = finding.severity
        text = f"{SYMBOLS[severity]} {severity_word(severity)} · {message(finding, self._session.tables)}"
        return Underline(at, start, end, severity, text, finding.rule == "link-unresolved")

    def _take_caret(self) -> None:
        if self.isVisible() and not self._telling:
            at = self._rows.row_of(self._session.caret.zone)
            if not (self._at_change and self.box.place()[0] == at):
                self._go_to_caret()
            self.box.setFocus()

    def _go_to_caret(self) -> None:
        caret = self._session.caret
        self._row = self._rows.row_of(caret.zone)
        self.box.go_to(self._row, places.column_of(self._rows.lines[self._row], caret))
        self._end_step()
        self._say()

    def _say(self) -> None:
        """The line's findings, those under the caret first."""
        row, column = self.box.place()
        marks = self._marks_on(row)
        marks.sort(key=lambda mark: (mark.quiet, not mark.start <= column <= mark.end))
        text = "\n".join(mark.text for mark in marks[:_MOST_MESSAGES])
        hint = _("One zone a line. # is a blank indicator, and {escape} a real dollar sign.")
        usual = hint.format(escape="{dollar}") if self._record else _("There is no record to show.")
        self.message.setText(text or usual)
        self.message.setForegroundRole(theme.SEVERITY_ROLES[marks[0].severity] if marks else theme.MUTED)
        self.box.setAccessibleDescription(text)
