"""The transfer preview: the zone as it is, or as the highlighted authority would make it."""

import re
from functools import lru_cache
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics, QTextCursor
from PySide6.QtWidgets import QApplication, QTextBrowser

from vedette.editing.conversion import is_convertible
from vedette.i18n import N_, _, language
from vedette.record import Zone
from vedette.tables import LinkRule
from vedette.transfer import Authority, LinkState, Lookup, Script
from vedette.transfer.authority import heading_label
from vedette.transfer.provenance import Fate, Part, TransferStep, provenance
from vedette.ui.editor.form.row_text import STATE_WORDS
from vedette.ui.host.session import Session
from vedette.ui.kit import theme
from vedette.ui.kit.markup import coloured, text_html, zone_html

_FATES = {
    Fate.NUMBER: N_("link"),
    Fate.ISNI: N_("ISNI"),
    Fate.COPIED: N_("copied"),
    Fate.RENAMED: N_("renamed"),
    Fate.LEFT_OUT: N_("left out"),
    Fate.UNVERIFIED: N_("not verified"),
}
_AFTER_LINE = re.compile("(?<=</div>)(?=.)")
_FEW_LINES = 3


class TransferView(QTextBrowser):
    """A read-only view of a transfer, as `transfer_html` describes it."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: list[str] = []
        self.setAccessibleName(_("Transfer preview"))
        self.setTabChangesFocus(True)
        self.document().setUndoRedoEnabled(False)
        # Always show the scroll bar. If it came and went, each keystroke would lay the text out three times.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

    def show_html(self, html: str) -> None:
        before, self._shown = self._shown, _AFTER_LINE.split(html)
        if before == self._shown or self._patch(before):
            return
        if self.tabStopDistance() != _column_width():
            self.setTabStopDistance(_column_width())
        self.setHtml(html)

    def _patch(self, before: list[str]) -> bool:
        """Replace only the lines that changed. This is quicker than reloading, and does not scroll."""
        if not len(before) == len(self._shown) == self.document().blockCount():
            return False
        changed = [at for at, line in enumerate(self._shown) if line != before[at]]
        opening = [(before[at].partition(">")[0], self._shown[at].partition(">")[0]) for at in changed]
        if len(changed) > _FEW_LINES or any(old != new or not new.startswith("<div") for old, new in opening):
            return False
        cursor = QTextCursor(self.document())
        cursor.beginEditBlock()
        for at in changed:
            cursor.setPosition(self.document().findBlockByNumber(at).position())
            cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
            cursor.insertHtml(f"<span{self._shown[at].removeprefix('<div').removesuffix('</div>')}</span>")
        cursor.endEditBlock()
        return True


class Preview(TransferView):
    """The pane that shows the open zone's transfer, or what the highlighted authority would give."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        session.changed.connect(self._show)
        session.pointed.connect(self._show)

    def _show(self) -> None:
        self.show_html(self._content())

    def _content(self) -> str:
        session = self._session
        table = session.rules.table if session.rules else None
        proposal, zone = session.proposal, session.zone
        if table and table.link and proposal:
            lookup = _preferring(proposal.authority, session.authorities.get)
            note = coloured(_("If you press Enter, the zone becomes:"), theme.ACCENT)
            if (
                table.link.scripts
                and session.script != Script.FIRST
                and not proposal.authority.form_in(session.script)
            ):
                note += "<br>" + coloured(
                    "! " + _("The authority has no such form: its first one is used."), theme.WARNING
                )
            return f"<div>{note}</div>" + transfer_html(proposal.zone, table.link, lookup, proposal.authority)
        if table and table.link and zone and zone.settled():
            return transfer_html(zone, table.link, session.authorities.get)
        advice = (
            _("Type a few letters in the link row. Each hit that you highlight is previewed here.")
            if table and table.link
            else _(
                "In a zone that is linked to an authority, "
                "this pane shows what is transferred, and from where."
            )
        )
        if table and is_convertible(zone):
            advice = _("Press F3 to turn this zone into a linked one. You will see the result first.")
        help_text = f"<p>{escape(str(table.help))}</p>" if table and table.help else ""
        return f"{help_text}<p>{coloured(advice, theme.MUTED)}</p>"


def transfer_html(zone: Zone, rule: LinkRule, lookup: Lookup, proposed: Authority | None = None) -> str:
    origin = provenance(zone, rule, lookup)
    if proposed and len(origin.parts) > 2:
        # Show the proposed link first: as the last of three, it would be out of view.
        origin.parts.sort(key=lambda part: part.segment.number != proposed.number)
    rows = [line for part in origin.parts for line in (_part_row(part), *map(_step_row, part.steps))]
    rows.append(_band(f"<b>{escape(_('The record’s own'))}</b>"))
    own = [
        ("~1", zone.indicators[:1].replace(" ", "#")),
        *((f"${code}", value) for code, value in origin.own),
    ]
    rows += [
        _cells("", text_html(value), _element(name), coloured(_("kept"), theme.MUTED)) for name, value in own
    ]
    return (
        f'<div style="font-size: large"><b>{text_html(origin.display)}</b></div>'
        f'<div style="margin: 3px 0">{zone_html(zone.settled() or zone)}</div>'
        f"{''.join(rows)}"
    )


def _preferring(authority: Authority, lookup: Lookup) -> Lookup:
    """A look-up that also knows this authority: a server's hit is not stored until it is linked."""
    return lambda number: authority if number == authority.number else lookup(number)


def _part_row(part: Part) -> str:
    place = _("Subdivision") if part.segment.kind else _("Head")
    tag = part.authority.tag if part.authority else None
    source = f"{tag} {heading_label(tag)}" if tag else ""
    state = "" if part.state == LinkState.CURRENT else _(STATE_WORDS[part.state])
    if part.segment.number is None:
        state = _("not linked")
    return _band(f"<b>{escape(place)}</b> {escape(source)} {coloured(state, theme.MUTED)}")


def _step_row(step: TransferStep) -> str:
    value, fate = text_html(step.value), _(_FATES[step.fate])
    if step.fate == Fate.LEFT_OUT:
        return _cells(_element(step.source), f"<s>{value}</s>", "", coloured(fate, theme.MUTED))
    word = f"<b>{escape(fate)}</b>" if step.fate == Fate.RENAMED else coloured(fate, theme.MUTED)
    return _cells(_element(step.source), value, "→&nbsp;" + _element(step.target), word)


def _element(name: str) -> str:
    return coloured(f"{_('ind.')}\u00a0{name[1:]}".strip() if name.startswith("~") else name, theme.ACCENT)


def _band(content: str) -> str:
    return f'<div style="background-color: {theme.colour(theme.TINT).name()}">{content}</div>'


def _cells(source: str, value: str, target: str, fate: str) -> str:
    """Columns are tab stops: Qt takes much longer to lay out a table, on every keystroke."""
    indent = 2 * _column_width()
    style = f"white-space: pre-wrap; margin-left: {indent}px; text-indent: -{indent}px"
    return f'<div style="{style}">{" ".join(filter(None, (source, target)))}\t{fate}\t{value}</div>'


def _column_width() -> int:
    return _measured(QApplication.font().toString(), language())


@lru_cache(maxsize=4)
def _measured(_font: str, _language: str) -> int:
    longest = (f"{_('ind.')} 2 → {_('ind.')} 2", *map(_, _FATES.values()))
    return max(QFontMetrics(QApplication.font()).horizontalAdvance(f"{text}  ") for text in longest)
