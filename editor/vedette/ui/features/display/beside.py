"""A second record beside the open one, from which zones are copied across."""

from functools import partial
from math import ceil
from typing import NamedTuple

from PySide6.QtCore import QRect, Qt, Signal
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QContextMenuEvent,
    QFocusEvent,
    QFontMetrics,
    QHideEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QTextDocument,
)
from PySide6.QtWidgets import QMenu, QWidget

from vedette.checks.protection import is_keyed_link
from vedette.checks.wording import message
from vedette.document import Key
from vedette.editing.protection import is_own_zone
from vedette.formats.text import zone_line
from vedette.i18n import N_, _, ngettext
from vedette.record import Record, Zone
from vedette.tables import Rules
from vedette.tables.coded import control_in_words, value_in_words
from vedette.transfer.provenance import zone_display
from vedette.ui.editor.header import details_of, name_of
from vedette.ui.editor.panes.column import INSET, MARGIN, PaintedList
from vedette.ui.host.host import Host
from vedette.ui.host.session import Caret, Session
from vedette.ui.kit import theme
from vedette.ui.kit.buttons import IconButton, LinkButton, Pill
from vedette.ui.kit.keys import ENTER, key_name, with_key
from vedette.ui.kit.markup import coloured, text_html
from vedette.ui.kit.widgets import ElidedLabel, column, isolated, row

# They say which record this is, and cannot serve another.
_IDENTIFIERS = ("001", "003")
_COPY, _REPLACE, _SAME = N_("← Copy"), N_("← Replace"), N_("same")
_PADDING = 2


class _Line(NamedTuple):
    zone: Zone
    html: str
    # What can be done with the zone, given the open record: one of the words above, or nothing.
    offer: str


class ZoneList(PaintedList):
    """A record's zones, each with what copying it would do. Several can be selected."""

    copy_asked = Signal(list)

    def __init__(self) -> None:
        self.lines: list[_Line] = []
        super().__init__(_("Zones of the record beside"))
        self.setSelectionMode(PaintedList.SelectionMode.ExtendedSelection)
        self._text = QTextDocument(self)
        self._text.setDocumentMargin(0)

    def show_zones(self, lines: list[_Line]) -> None:
        if lines == self.lines:
            return
        same_zones = [line.zone for line in lines] == [line.zone for line in self.lines]
        current, scrolled = self.currentRow(), self.verticalScrollBar().value()
        self.clear()
        self.lines = lines
        self.show_lines([f"{zone_line(line.zone)} {line.offer and _(line.offer)}".strip() for line in lines])
        if same_zones:
            self.setCurrentRow(current)
            self.doItemsLayout()
            self.verticalScrollBar().setValue(scrolled)

    def offer_area(self, line: int) -> QRect:
        box = self.line_box(line)
        return QRect(box.left(), box.top(), self._gutter(), box.height())

    def line_height(self, line: int, width: int) -> int:
        return ceil(self._laid_out(line, width).size().height()) + 2 * _PADDING

    def paint_line(self, painter: QPainter, line: int, box: QRect) -> None:
        said, box = self.lines[line], box.adjusted(0, _PADDING, 0, 0)
        painter.setFont(theme.small(self.font()))
        painter.setPen(theme.colour(theme.MUTED if said.offer == _SAME else theme.ACCENT))
        first_line = QRect(box.left(), box.top(), box.width(), self.fontMetrics().height())
        painter.drawText(first_line, Qt.AlignmentFlag.AlignVCenter, said.offer and _(said.offer))
        painter.setFont(theme.scaled(self.font(), 1, bold=True))
        painter.setPen(theme.colour(theme.MUTED if said.offer == _SAME else theme.Role.Text))
        painter.drawText(
            first_line.translated(self._gutter(), 0), Qt.AlignmentFlag.AlignVCenter, said.zone.tag
        )
        context = QAbstractTextDocumentLayout.PaintContext()
        palette = self.palette()
        palette.setColor(theme.Role.Text, painter.pen().color())
        context.palette = palette
        painter.translate(box.left() + self._indent(), box.top())
        self._laid_out(line, box.width()).documentLayout().draw(painter, context)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (*ENTER, Qt.Key.Key_Left):
            self._ask(_REPLACE if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else "")
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.addAction(_("Add to the open record"), lambda: self._ask(_COPY))
        menu.addAction(
            with_key(_("Replace the zone of the same tag"), "Shift+Enter"), lambda: self._ask(_REPLACE)
        )
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(event.globalPos())

    def _ask(self, offer: str) -> None:
        """For the selected zones: what each offers, or else this."""
        lines = (self.lines[at] for at in sorted(index.row() for index in self.selectedIndexes()))
        self.copy_asked.emit(
            [line._replace(offer=offer or line.offer) for line in lines if line.offer in (_COPY, _REPLACE)]
        )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        line = self.indexAt(point).row()
        if (
            event.button() == Qt.MouseButton.LeftButton
            and line >= 0
            and self.offer_area(line).contains(point)
        ):
            self.setCurrentRow(line)
            self.copy_asked.emit([self.lines[line]])
        else:
            super().mousePressEvent(event)

    def _gutter(self) -> int:
        return QFontMetrics(theme.small(self.font())).horizontalAdvance(_(_REPLACE)) + 2 * INSET

    def _indent(self) -> int:
        return self._gutter() + self.fontMetrics().horizontalAdvance("00000")

    def _laid_out(self, line: int, width: int) -> QTextDocument:
        self._text.setDefaultFont(self.font())
        self._text.setTextWidth(max(width - self._indent(), 50))
        self._text.setHtml(f'<div dir="ltr">{self.lines[line].html}</div>')
        return self._text


class Beside(QWidget):
    """The pane of the second record. One of this file follows its edits; one of another window is a copy."""

    closed = Signal()

    def __init__(self, host: Host) -> None:
        super().__init__()
        self._host, self._session = host, host.session
        self._key: Key | None = None
        self._record = Record()
        # Those of its zones whose transferred text was not keyed.
        self._sound: tuple[Zone, ...] = ()
        self.title = ElidedLabel(theme.Role.Text, style=lambda font: theme.scaled(font, 1.1, bold=True))
        self.details = ElidedLabel(theme.MUTED, style=theme.small)
        self.zones = ZoneList()
        self.others, self.others_menu = Pill(_("Another record"), bare=True), QMenu(self)
        self.others.setMenu(self.others_menu)
        self.swap = LinkButton(_("Swap"), self._swap, small=True)
        self._lay_out()
        self.hide()
        self.others_menu.aboutToShow.connect(self._list_others)
        self.zones.copy_asked.connect(self._copy)
        self._session.changed.connect(self._show)
        self._session.edited.connect(self._follow_edit)
        self._session.document_replaced.connect(self.put_away)
        host.actions.hint(
            self,
            (key_name("Enter"), _("copy the selected zones across")),
            (key_name("Shift+Enter"), _("replace the zone of the same tag")),
            (key_name("Esc"), _("close")),
        )
        host.add_pane(self)

    def bring_out(self) -> None:
        """With two records selected, the one that is not open; else the open one, until another is opened."""
        session, chosen = self._session, self._host.workspace.chosen_keys()
        others = [key for key in chosen[:2] if key != session.key and session.document.record(key)]
        self._keep(session, others[0] if others else session.key)
        self._host.editor.replace_rule(self, wide=True)
        self._show()
        if not others:
            session.say(_("This record stays beside. Open another to compare them, and copy zones across."))

    def put_away(self) -> None:
        if not self.isHidden():
            had_caret = self.zones.hasFocus()
            self._host.editor.replace_rule(None)
            if had_caret:
                self._host.editor.focus_view()

    def focusInEvent(self, event: QFocusEvent) -> None:
        # Not a focus proxy, with which Qt drops the list from the Tab order.
        self.zones.setFocus(event.reason())

    def hideEvent(self, event: QHideEvent) -> None:
        if self.isHidden():
            self.closed.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.put_away() if event.key() == Qt.Key.Key_Escape else super().keyPressEvent(event)

    def _lay_out(self) -> None:
        name = ElidedLabel(theme.MUTED, style=theme.caption)
        name.set_text(_("Record beside"))
        close = IconButton("close", _("Close"), self.put_away)
        head = column(
            row(name, None, self.swap, self.others, close, spacing=8), self.title, self.details, spacing=0
        )
        head.setContentsMargins(INSET, 0, 0, 0)
        layout = column(head, self.zones)
        layout.setContentsMargins(MARGIN - INSET, 5, MARGIN - INSET, 0)
        self.setLayout(layout)

    def _keep(self, source: Session, key: Key | None) -> None:
        if key is not None and (record := source.document.record(key)):
            self._key, self._record = key if source is self._session else None, record.settled()
            self._sound = source.loads.not_keyed(key, self._record, source.new_checker()).zones or ()
            self._show()

    def _follow_edit(self, keys: list[Key]) -> None:
        if self._key is not None and not self.isHidden() and self._key in keys:
            self._keep(self._session, self._key) if self._key in self._session.document else self.put_away()

    def _swap(self) -> None:
        kept = self._key
        self._keep(self._session, self._session.key)
        self._session.show_record(kept)

    def _list_others(self) -> None:
        """The record that is open in each window."""
        self.others_menu.clear()
        for host in self._host.application.hosts():
            session, path = host.session, host.session.document.path
            if session.record:
                text = f"{name_of(session.record)[:60]} — {path.name if path else _('Untitled')}"
                self.others_menu.addAction(text.replace("&", "&&"), partial(self._keep, session, session.key))

    def _show(self) -> None:
        session, record = self._session, self._record
        if self.isHidden():
            return
        self.title.set_text(isolated(name_of(record)))
        self.details.set_text(details_of(record))
        self.swap.setVisible(self._key not in (None, session.key))
        rules = session.spec.rules_for(record)
        self.zones.show_zones(
            [
                _Line(zone, _in_words(zone, rules.for_zone(zone.tag), record), self._offer(zone))
                for zone in record.zones
            ]
        )

    def _offer(self, zone: Zone) -> str:
        session, record = self._session, self._session.record
        if record is None or zone.tag in _IDENTIFIERS or is_own_zone(zone, session.spec):
            return ""
        present = [other.settled() for other in record.all(zone.tag)]
        if zone in present:
            return _SAME
        rules = session.tables.rules(zone.tag, session.material)
        single = zone.is_control or (rules and not rules.repeatable)
        # A zone that was only started is filled, rather than left beside the copy.
        return _REPLACE if present == [None] or (single and len(present) == 1) else _COPY

    def _copy(self, lines: list[_Line]) -> None:
        session, before = self._session, self._session.record
        lines = [line for line in lines if line.offer in (_COPY, _REPLACE)]
        if before is None or session.key is None or not lines:
            session.say(_("Select zones that the open record lacks."))
            return
        after, index, replaced = before, 0, set()
        for zone, _html, offer in lines:
            if offer == _REPLACE and zone.tag not in replaced and before.first(zone.tag):
                replaced.add(zone.tag)
                # Of several, the one that has the caret.
                old = (
                    session.zone if session.zone and session.zone.tag == zone.tag else before.first(zone.tag)
                )
                index = next(at for at, other in enumerate(after.zones) if other is old)
                after = after.with_zone(index, zone)
            else:
                index = after.place_for(zone.tag)
                after = after.inserting(index, zone)
        for found in session.new_judge().objections(before, after):
            if not (
                is_keyed_link(found) and found.zone is not None and after.zones[found.zone] in self._sound
            ):
                session.say(_("Nothing is copied. {reason}").format(reason=message(found, session.tables)))
                return
        had_caret = self.zones.hasFocus()
        session.count_as_linked(session.key, (line.zone for line in lines if line.zone in self._sound))
        name = ngettext("copying {count} zone across", "copying {count} zones across", len(lines))
        session.apply(after, name.format(count=len(lines)), Caret(index))
        session.say(
            ngettext("{count} zone is copied.", "{count} zones are copied.", len(lines)).format(
                count=len(lines)
            )
        )
        if had_caret:
            self.zones.setFocus()


def _in_words(zone: Zone, rules: Rules | None, record: Record) -> str:
    """A link as its heading, and coded data as what it says."""
    if zone.is_control:
        return text_html(control_in_words(zone, record.is_authority) or zone.text or "")
    link, kinds = (rules.table.link, rules.table.values) if rules else (None, {})
    heading = (
        zone_display(zone.with_subfields(one for one in zone.subfields if one.code not in link.own), link)
        if link
        else ""
    )
    subfields = (
        f"{coloured(f'${code}', theme.ACCENT)}&nbsp;{text_html(value_in_words(value, kinds.get(code)))}"
        for code, value in zone.subfields
        if not (link and heading) or code in link.own
    )
    return " ".join([text_html(heading), *subfields]).strip()
