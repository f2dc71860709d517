"""The transfer preview: the zone as it is, or as the highlighted authority would make it."""

import re
from collections.abc import Callable
from functools import lru_cache
from html import escape
from math import ceil

from PySide6.QtCore import QSizeF, Qt
from PySide6.QtGui import QFontMetrics, QKeyEvent, QTextCursor
from PySide6.QtWidgets import QApplication, QTextBrowser

from vedette.editing.conversion import is_convertible
from vedette.i18n import N_, _, language
from vedette.record import GUIDE_TAG, Zone
from vedette.tables import LinkRule
from vedette.transfer import Authority, LinkState, Lookup, Origin, Script
from vedette.transfer.authority import heading_label
from vedette.transfer.provenance import Fate, Part, Provenance, TransferStep, provenance
from vedette.ui.editor.form.row_text import STATE_WORDS
from vedette.ui.editor.panes.column import INSET, Section, refit
from vedette.ui.host.actions import Actions
from vedette.ui.host.session import Session
from vedette.ui.host.suggestions import origin_word
from vedette.ui.kit import theme
from vedette.ui.kit.keys import ENTER, key_name
from vedette.ui.kit.markup import coloured, text_html, zone_html
from vedette.ui.kit.widgets import isolated, visible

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
_TALL = 50  # lines of text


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
    """The open zone as a file holds it: its transfer, or what the highlighted authority would give."""

    def __init__(self, session: Session, position: Callable[[], int | None]) -> None:
        """`position` gives the subfield that has the caret."""
        super().__init__()
        self._session, self._position = session, position
        self._height = 0
        # Whether the user asked for the whole transfer. Until they ask, a tall window shows it.
        self._asked: bool | None = None
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.viewport().setBackgroundRole(theme.SIDE)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setViewportMargins(INSET, 0, INSET, 0)
        self.document().setDocumentMargin(0)
        self.setOpenLinks(False)
        self.setTextInteractionFlags(
            Qt.TextInteractionFlag.TextSelectableByMouse | Qt.TextInteractionFlag.LinksAccessibleByMouse
        )
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.anchorClicked.connect(self._fold)
        self.document().documentLayout().documentSizeChanged.connect(self._follow_size)
        session.changed.connect(self._show)
        session.pointed.connect(self._show)

    @property
    def _unfolded(self) -> bool:
        is_tall = self.window().height() > _TALL * self.fontMetrics().height()
        return is_tall if self._asked is None else self._asked

    def heightForWidth(self, width: int) -> int:
        return self._height

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._fold() if event.key() in ENTER else super().keyPressEvent(event)

    def _follow_size(self, size: QSizeF) -> None:
        if ceil(size.height()) != self._height:
            self._height = ceil(size.height())
            self.updateGeometry()

    def _fold(self) -> None:
        self._asked = not self._unfolded
        self._show()

    def _show(self) -> None:
        before = self._height
        self.show_html(self._content())
        self._follow_size(self.document().size())
        if self._height != before:
            refit(self)

    def _content(self) -> str:
        session = self._session
        table = session.rules.table if session.rules else None
        proposal, zone = session.proposal, session.zone
        if table and table.link and proposal:
            lookup = _preferring(proposal.authority, session.heading)
            html = self._transfer(proposal.zone, table.link, lookup, proposal.authority)
            if (
                table.link.scripts
                and session.script != Script.FIRST
                and not proposal.authority.form_in(session.script)
            ):
                missing = "! " + _("The authority has no such form: its first one is used.")
                return f"<div>{coloured(missing, theme.WARNING)}</div>{html}"
            return html
        if table and table.link and zone and zone.settled():
            return self._transfer(zone, table.link, session.heading)
        if zone is None and session.record:
            zone = Zone(GUIDE_TAG, text=session.record.guide)
        advice = ""
        if table and table.link:
            advice = _("Type a few letters in the link row. Each hit that you highlight is previewed here.")
        elif table and is_convertible(zone):
            advice = _("Press F3 to turn this zone into a linked one. You will see the result first.")
        remarks = (coloured(text, theme.MUTED) for text in (str(table.help) if table else "", advice) if text)
        line = f"<div>{zone_html(zone.settled() or zone)}</div>" if zone else ""
        return line + "".join(f'<div style="margin-top: 5px">{remark}</div>' for remark in remarks)

    def _transfer(self, zone: Zone, rule: LinkRule, lookup: Lookup, proposed: Authority | None = None) -> str:
        """Explains the link that is proposed, or the one under the caret. The others are a click away."""
        origin, position = provenance(zone, rule, lookup), self._position()
        pointed = [
            part
            for part in origin.parts
            if (part.segment.number == proposed.number if proposed else position in part.segment.positions)
        ]
        parts = origin.parts if self._unfolded else pointed[-1:] or origin.parts[:1]
        # An exercise must not be given away by the state of a link.
        html = (
            _heading(origin.display, proposed) + _line(zone) + _explained(parts, self._session.findings_shown)
        )
        if self._unfolded:
            return html + _own(origin) + _link(_("Only this link") + " ▴")
        return html + _link(_("The whole transfer") + " ▸")


class PreviewSection(Section):
    """The preview under its title, which says whether it shows what is, or what would be."""

    def __init__(self, session: Session, actions: Actions, position: Callable[[], int | None]) -> None:
        view = Preview(session, position)
        super().__init__(view)
        self._session, self.view = session, view
        actions.hint(view, (key_name("Enter"), _("the whole transfer, or only one link")))
        session.changed.connect(self._name)
        session.pointed.connect(self._name)

    def _name(self) -> None:
        rules = self._session.rules
        if self._session.proposal:
            self.title.set_text(_("Transfer preview: if you link this"))
        else:
            self.title.set_text(_("Transfer preview") if rules and rules.table.link else _("In the file"))


def transfer_html(zone: Zone, rule: LinkRule, lookup: Lookup) -> str:
    origin = provenance(zone, rule, lookup)
    return _heading(origin.display) + _line(zone) + _explained(origin.parts, True) + _own(origin)


def _heading(display: str, proposed: Authority | None = None) -> str:
    """What the proposed authority brings is in the accent."""
    before, new, after = (
        display.rpartition(proposed.display) if proposed and proposed.display else ("", "", display)
    )
    words = escape(visible(before)) + coloured(visible(new), theme.ACCENT) + escape(visible(after))
    return f'<div style="font-size: large"><b>{isolated(words)}</b></div>'


def _line(zone: Zone) -> str:
    return f'<div style="margin: 2px 0 6px 0">{zone_html(zone.settled() or zone)}</div>'


def _explained(parts: list[Part], judged: bool) -> str:
    return "".join(line for part in parts for line in (_part_row(part, judged), *map(_step_row, part.steps)))


def _own(origin: Provenance) -> str:
    own = [
        *((f"~{number}", value.replace(" ", "#")) for number, value in enumerate(origin.own_indicators, 1)),
        *((f"${code}", value) for code, value in origin.own),
    ]
    return _band(f"<b>{escape(_('The record’s own'))}</b>") + "".join(
        _cells("", text_html(value), _element(name), coloured(_("kept"), theme.MUTED)) for name, value in own
    )


def _link(text: str) -> str:
    return f'<div><a href="fold" style="text-decoration: none">{coloured(text, theme.ACCENT)}</a></div>'


def _preferring(authority: Authority, lookup: Lookup) -> Lookup:
    """A look-up that also knows this authority: a server's hit is not stored until it is linked."""
    return lambda number: authority if number == authority.number else lookup(number)


def _part_row(part: Part, judged: bool) -> str:
    place = _("Subdivision") if part.segment.kind else _("Linked record") if part.is_record else _("Head")
    tag = part.authority.tag if part.authority else None
    source = f"{tag} {heading_label(tag)}" if tag else ""
    state = "" if part.state == LinkState.CURRENT or not judged else _(STATE_WORDS[part.state])
    if part.segment.number is None:
        state = _("not linked")
    elif judged and part.authority and part.authority.origin in (Origin.SEEN, Origin.PENDING):
        state = origin_word(part.authority)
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
