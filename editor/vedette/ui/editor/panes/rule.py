"""The rule of the open zone, for the record's material."""

from typing import NamedTuple

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QResizeEvent

from vedette.i18n import _
from vedette.tables import Row, Rules, Status
from vedette.tables.describing import caveat
from vedette.tables.model import ANY_SUBDIVISION, LINK_CODE
from vedette.tables.positions import Span, control_spans, guide_spans
from vedette.ui.editor.panes.column import WRAPPED, PaintedList, Section, refit
from vedette.ui.editor.panes.matrix import repeats
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import Session
from vedette.ui.kit import theme
from vedette.ui.kit.buttons import LinkButton
from vedette.ui.kit.keys import with_key
from vedette.ui.kit.widgets import Remark

_INKS = {Status.FORBIDDEN: theme.ERROR, Status.LOAD_ONLY: theme.WARNING, Status.MANDATORY: theme.Role.Text}
_PADDING, _GAP = 1, 10


class RuleLine(NamedTuple):
    """An element of the zone, or a position of coded data. `detail` is for the tooltip and screen readers."""

    element: str
    code: str
    label: str
    status: Status | None = None
    detail: str = ""

    @property
    def word(self) -> str:
        if self.status is None:
            return ""
        return f"✕ {self.status.word}" if self.status == Status.FORBIDDEN else self.status.word

    @property
    def spoken(self) -> str:
        return ", ".join(filter(None, (self.code, self.label, self.status and self.status.word, self.detail)))


def zone_lines(rules: Rules, kind: str) -> list[RuleLine]:
    """The zone, the indicators that offer a choice, and the subfields.

    Those of a subdivision are listed only while the caret is in one of that `kind`.
    """
    table = rules.table
    rows = [table.zone_row]
    for number in (1, 2):
        values = list(rules.indicator_values(number).values())
        rows += values if len(values) > 1 else []
    head = {row.code for row in rules.subfield_rows if not row.kind}
    kinds = {"", kind, ANY_SUBDIVISION} if kind else {""}
    subfields = [row for row in rules.subfield_rows if row.kind in kinds or row.code not in head]
    # As in a zone, a link comes before what it gives.
    rows += sorted(subfields, key=lambda row: (bool(row.kind), not (table.link and row.code == LINK_CODE)))
    return [
        RuleLine(row.element, _code(row, table.tag), row.name, rules.status(row), repeats(row))
        for row in rows
    ]


def _code(row: Row, tag: str) -> str:
    if row.element.startswith("~"):
        return f"{_('ind.')}{row.element[1]} {row.element[3:]}"
    return row.element if row.is_subfield else tag


class RuleList(PaintedList):
    """The elements of the open zone, with the one under the caret lit."""

    def __init__(self) -> None:
        self.lines: list[RuleLine] = []
        super().__init__(_("Rule of the zone"))
        self._columns: dict[str, tuple[int, int]] = {}

    @property
    def lit(self) -> RuleLine | None:
        return self.lines[self.currentRow()] if 0 <= self.currentRow() < len(self.lines) else None

    def show_rule(self, lines: list[RuleLine]) -> None:
        if lines != self.lines:
            self.clear()
            self.lines, self._columns = lines, {}
            self.show_lines([line.spoken for line in lines])

    def light(self, element: str | None) -> None:
        """An indicator lights its first value, if its own is not listed."""
        elements = [line.element for line in self.lines]
        near = (at for at, other in enumerate(elements) if element and other[:2] == element[:2])
        at = elements.index(element) if element in elements else next(near, -1)
        if at != self.currentRow():
            self.setCurrentRow(at)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scrollToTop()
        self.scrollTo(self.currentIndex())

    def line_height(self, line: int, width: int) -> int:
        room = self._label_box(QRect(0, 0, width, 0))
        label = self.lines[line].label or " "
        return QFontMetrics(self._font()).boundingRect(room, WRAPPED, label).height() + 2 * _PADDING

    def paint_line(self, painter: QPainter, line: int, box: QRect) -> None:
        said, box = self.lines[line], box.adjusted(0, _PADDING, 0, 0)
        painter.setFont(self._font())
        painter.setPen(theme.colour(theme.ACCENT))
        painter.drawText(box, Qt.AlignmentFlag.AlignLeft, said.code)
        painter.setPen(theme.colour(theme.Role.Text))
        painter.drawText(self._label_box(box), WRAPPED, said.label)
        if said.status:
            painter.setFont(self._font(said.status))
            painter.setPen(theme.colour(_INKS.get(said.status, theme.MUTED)))
            box.setLeft(box.right() - self._widths()[1])
            painter.drawText(box, Qt.AlignmentFlag.AlignLeft, said.word)

    def _font(self, status: Status | None = None) -> QFont:
        font = theme.small(self.font())
        font.setBold(status == Status.MANDATORY)
        return font

    def _label_box(self, box: QRect) -> QRect:
        codes, words = self._widths()
        return box.adjusted(codes + _GAP, 0, -words - _GAP // 2, 0)

    def _widths(self) -> tuple[int, int]:
        """Of the column of codes, and of that of statuses."""
        font = self.font().key()
        if font not in self._columns:
            metrics, words = QFontMetrics(self._font()), {line.status: line.word for line in self.lines}
            self._columns[font] = (
                max(metrics.horizontalAdvance(line.code) for line in self.lines),
                max(QFontMetrics(self._font(key)).horizontalAdvance(word) for key, word in words.items()),
            )
        return self._columns[font]


class RulePane(Section):
    """The rule's list, a link to the whole table, and one line on how far the table can be trusted."""

    def __init__(self, session: Session, actions: Actions) -> None:
        listing, remark = RuleList(), Remark()
        whole = LinkButton(
            with_key(_("Whole table"), "F1"), lambda: actions["help.rule"].trigger(), small=True
        )
        super().__init__(listing, corner=whole, foot=remark)
        self._session, self.list, self.remark, self.whole_table = session, listing, remark, whole
        self._shown: object = None
        session.changed.connect(self._show)
        session.pointed.connect(self._show)

    def _show(self) -> None:
        before = (self.list.lines, self.remark.text())
        self._fill()
        if (self.list.lines, self.remark.text()) != before:
            refit(self.list)

    def _fill(self) -> None:
        session, zone, rules = self._session, self._session.zone, self._session.rules
        if rules and zone and not zone.is_control:
            self._show_table(rules, session.element or "")
            return
        self._shown = None
        self.whole_table.hide()
        spans = self._spans()
        self.list.show_rule([_span_line(span) for span in spans])
        self.list.setVisible(bool(self.list.lines))
        if spans:
            self.title.set_text(
                _("Positions of {tag}").format(tag=zone.tag) if zone else _("Positions of the Guide")
            )
            self.remark.setText(_doubt(spans))
            return
        self.title.set_text(_("Rule of the zone"))
        if zone and rules:
            self.remark.setText(str(rules.table.help) or rules.table.name)
        elif zone:
            text = _("Zone {tag} has no table: it can be edited freely, and is not checked.")
            self.remark.setText(text.format(tag=zone.tag))
        else:
            self.remark.setText(_("Put the caret in a zone to see its table."))

    def _show_table(self, rules: Rules, element: str) -> None:
        table, material = rules.table, rules.material
        kind = element[2:] if element.startswith("$") else ""
        if (rules, kind) != self._shown:
            self._shown = (rules, kind)
            self.list.show_rule(zone_lines(rules, kind))
            self.list.show()
            self.whole_table.show()
            title = _("Rule of {tag} for {material}") if material else _("Rule of {tag}")
            self.title.set_text(title.format(tag=table.tag, material=material))
        self.list.light(element)
        inferred = "" if table.covers(material) else _("inferred: the table has no column for this material")
        self.remark.setText(
            " · ".join(filter(None, (caveat(table, table.by_element.get(element)), inferred)))
        )

    def _spans(self) -> tuple[Span, ...]:
        session, zone = self._session, self._session.zone
        if session.record is None or not session.tables.by_tag:
            return ()
        if zone is None:
            return guide_spans(session.record.is_authority, session.spec.kinds)
        return control_spans(zone.tag, session.record.is_authority, zone.text or "")


def _span_line(span: Span) -> RuleLine:
    name = (
        span.name if span.label or span.numbers == span.all_numbers else f"{span.name} ({span.all_numbers})"
    )
    return RuleLine(span.numbers, span.numbers, name)


def _doubt(spans: tuple[Span, ...]) -> str:
    doubtful = [span.numbers for span in spans if span.label and not span.confirmed]
    text = _("No BnF document confirms our reading of {positions}.")
    return text.format(positions=", ".join(doubtful)) if doubtful else ""
