"""The record's findings, each with its fix, and one line for the links that could not be verified."""

from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QWidget

from vedette.checks import Finding, Severity
from vedette.checks.findings import count
from vedette.checks.tally import UNVERIFIED, unverified_text
from vedette.checks.wording import SYMBOLS, citation, message, severity_word
from vedette.editing.fixes import fix_name
from vedette.i18n import _, ngettext
from vedette.ui.editor.panes.column import WRAPPED, PaintedList, Section, refit
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import Session
from vedette.ui.kit import theme
from vedette.ui.kit.buttons import LinkButton
from vedette.ui.kit.keys import ENTER, key_name, with_key
from vedette.ui.kit.widgets import ElidedLabel, row, visible

_MOST_SHOWN = 100
_PADDING, _GAP = 3, 12


def counted(findings: list[Finding]) -> str:
    errors, warnings, notes = (count(findings, severity) for severity in Severity)
    parts = (
        (errors, ngettext("{count} error", "{count} errors", errors)),
        (warnings, ngettext("{count} warning", "{count} warnings", warnings)),
        (notes, ngettext("{count} note", "{count} notes", notes)),
    )
    return ", ".join(text.format(count=number) for number, text in parts if number)


class UnverifiedLinks(QWidget):
    """How many links have no authority at hand, with the command that verifies them if the window has it."""

    def __init__(self, actions: Actions, command: str) -> None:
        super().__init__()
        self._actions, self._command = actions, command
        self.text = ElidedLabel(theme.MUTED, style=theme.small)
        self.verify = LinkButton(_("Verify at the BnF…"), lambda: actions[command].trigger(), small=True)
        self.setLayout(row(self.text, self.verify, None, spacing=3))
        self.hide()

    def show_count(self, links: int) -> None:
        self.text.set_text(unverified_text(links))
        self.verify.setVisible(self._command in self._actions.by_name)
        self.setVisible(bool(links))


class _Line(NamedTuple):
    severity: Severity | None
    tag: str
    text: str
    source: str = ""
    fix: str = ""


class _Places(NamedTuple):
    text: QRect
    source: QRect
    fix: QRect


class FindingList(PaintedList):
    """The open record's findings, the gravest first. A click goes to one, or applies its fix."""

    chosen = Signal(object)
    fix_asked = Signal(object)

    def __init__(self, session: Session) -> None:
        self._lines: list[_Line] = []
        super().__init__(_("Findings"))
        self._session = session
        self.findings: list[Finding] = []
        self.setMouseTracking(True)

    def show_findings(self, findings: list[Finding], otherwise: str) -> None:
        self.clear()
        ranked = [found for severity in Severity for found in findings if found.severity == severity]
        self.findings = ranked[:_MOST_SHOWN]
        self._lines = [self._line(finding) for finding in self.findings]
        if len(ranked) > _MOST_SHOWN:
            self._lines.append(
                _Line(None, "", _("… and {count} more").format(count=len(ranked) - _MOST_SHOWN))
            )
        elif not ranked:
            self._lines.append(_Line(None, "", otherwise))
        self.show_lines(
            [
                ", ".join(filter(None, (line.severity and severity_word(line.severity), *line[1:])))
                for line in self._lines
            ]
        )

    def fix_area(self, line: int) -> QRect:
        """Where a finding's fix is written. Empty if it has none."""
        return self._places(line, self.line_box(line)).fix

    def line_height(self, line: int, width: int) -> int:
        return max(place.bottom() for place in self._places(line, QRect(0, 0, width, 0))) + _PADDING + 1

    def paint_line(self, painter: QPainter, line: int, box: QRect) -> None:
        said, places = self._lines[line], self._places(line, box)
        if said.severity:
            painter.setFont(theme.scaled(self.font(), 1, bold=True))
            painter.setPen(theme.colour(theme.SEVERITY_ROLES[said.severity]))
            sign = QRect(box.left(), places.text.top(), self._sign_width() - 6, self.fontMetrics().height())
            painter.drawText(sign, Qt.AlignmentFlag.AlignCenter, SYMBOLS[said.severity])
            painter.setPen(theme.colour(theme.Role.Text))
            painter.drawText(
                QRect(sign).translated(self._sign_width(), 0), Qt.TextFlag.TextDontClip, said.tag
            )
        small = theme.small(self.font())
        for place, text, font, role in (
            (
                places.text,
                self._indented(said),
                self.font(),
                theme.Role.Text if said.severity else theme.MUTED,
            ),
            (places.source, said.source, small, theme.MUTED),
            (places.fix, said.fix, small, theme.ACCENT),
        ):
            painter.setFont(font)
            painter.setPen(theme.colour(role))
            painter.drawText(place, WRAPPED, text)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in ENTER:
            super().keyPressEvent(event)
        elif 0 <= self.currentRow() < len(self.findings):
            self.chosen.emit(self.findings[self.currentRow()])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        over_fix = self._is_on_fix(event.position().toPoint())
        self.viewport().setCursor(
            Qt.CursorShape.PointingHandCursor if over_fix else Qt.CursorShape.ArrowCursor
        )

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Do nothing: the first click has applied a fix, and the next finding now stands in its place."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        line = self.indexAt(point).row()
        if event.button() == Qt.MouseButton.LeftButton and 0 <= line < len(self.findings):
            on_fix = self._is_on_fix(point)
            self.setCurrentRow(line)
            (self.fix_asked if on_fix else self.chosen).emit(self.findings[line])

    def _is_on_fix(self, point: QPoint) -> bool:
        line = self.indexAt(point).row()
        return line >= 0 and self.fix_area(line).contains(point)

    def _line(self, finding: Finding) -> _Line:
        tables = self._session.tables
        fix = with_key(fix_name(finding.fix.kind), "F7") if finding.fix else ""
        text = visible(message(finding, tables))
        # Most messages about a whole zone name it themselves.
        tag = finding.tag if finding.tag and finding.tag not in text else ""
        return _Line(finding.severity, tag, text, citation(finding, tables), fix)

    def _sign_width(self) -> int:
        return self.fontMetrics().height() + 1

    def _indented(self, line: _Line) -> str:
        """The message, after as many spaces as its tag covers in bold."""
        bold = QFontMetrics(theme.scaled(self.font(), 1, bold=True))
        spaces = round(bold.horizontalAdvance(line.tag + " ") / self.fontMetrics().horizontalAdvance(" "))
        return "\u00a0" * spaces + line.text if line.tag else line.text

    def _places(self, line: int, box: QRect) -> _Places:
        said, small = self._lines[line], theme.small(self.font())
        left = box.left() + (self._sign_width() if said.severity else 0)

        def measured(text: str, font: QFont, top: int) -> QRect:
            room = QRect(left, top, box.right() + 1 - left, 0)
            return QFontMetrics(font).boundingRect(room, WRAPPED, text) if text else QRect(left, top, 0, 0)

        text = measured(self._indented(said), self.font(), box.top() + _PADDING)
        text.setRight(box.right())
        source = measured(said.source, small, text.bottom() + 1).adjusted(0, 0, 2 * bool(said.source), 0)
        fix = measured(said.fix, small, source.bottom() + 1).adjusted(0, 0, 2 * bool(said.fix), 0)
        if said.source and said.fix and source.right() + _GAP + fix.width() <= box.right():
            fix.moveTopLeft(QPoint(source.right() + _GAP, source.top()))
        return _Places(text, source, fix)


class FindingsSection(Section):
    """The findings' pane, with its title and its line of unverified links."""

    def __init__(self, session: Session, actions: Actions) -> None:
        listing, unverified = FindingList(session), UnverifiedLinks(actions, "authorities.verify")
        next_one = LinkButton(key_name("F8"), lambda: actions["record.next_finding"].trigger(), small=True)
        super().__init__(listing, corner=next_one, foot=unverified)
        self._session, self.list, self.unverified = session, listing, unverified
        self._shown: object = None
        next_one.setAccessibleName(_("Next finding"))
        next_one.setToolTip(_("Next finding"))
        actions.hint(
            listing, (key_name("Enter"), _("go to the finding")), (key_name("F7"), _("apply its fix"))
        )
        session.changed.connect(self._show)

    def _show(self) -> None:
        session = self._session
        shown = (session.findings, session.findings_shown, session.record is None, session.tables)
        if shown == self._shown:
            return
        self._shown = shown
        listed = [found for found in session.findings if found.rule != UNVERIFIED]
        held_back = _("Findings are held back until you ask for them.")
        self.list.show_findings(listed, _("Nothing to report.") if session.findings_shown else held_back)
        self.unverified.show_count(len(session.findings) - len(listed))
        self.title.set_text(" · ".join(filter(None, (_("Findings"), counted(listed)))))
        refit(self.list)
