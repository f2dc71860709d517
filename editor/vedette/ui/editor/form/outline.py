"""The record from top to bottom: the title of each block, and the line of each zone."""

from bisect import bisect_right
from functools import partial
from itertools import accumulate

from PySide6.QtGui import QFont

from vedette.checks import Finding
from vedette.i18n import _
from vedette.record import GUIDE_TAG, Zone
from vedette.ui.editor.form.columns import Columns
from vedette.ui.editor.form.compact import CompactZone
from vedette.ui.editor.form.held import HeldTexts
from vedette.ui.editor.form.phrases import phrases_of
from vedette.ui.host.session import GUIDE, Session

# The one control zone that says something about the document. The others fold away.
_ALWAYS_SHOWN = "008"
_TOP = 2


class Outline:
    """Where each zone stands. A zone's rank is its index plus one: rank 0 is the Guide."""

    def __init__(self, session: Session, held: HeldTexts) -> None:
        self._session, self._held = session, held
        self.columns = Columns(QFont(), 0)
        self.lines: list[CompactZone] = []
        self.titles: dict[int, str] = {}
        self.findings: dict[int, list[Finding]] = {}
        # The zones that can fold, and whether the user has asked to see them.
        self.foldable: list[int] = []
        self.unfolded = False
        self.folded: set[int] = set()
        self._guide = Zone(GUIDE_TAG, text="")
        # What the lines, the columns and the places were last made from.
        self._made: tuple[object, ...] = ()
        self._measured: object = None
        self._style: object = None
        self._with_held: set[int] = set()
        self._heights: list[int] = []
        self._tops: list[int] = [_TOP]

    @property
    def opened(self) -> int:
        return self._session.caret.zone + 1

    @property
    def bottom(self) -> int:
        return self._tops[-1]

    @property
    def title_height(self) -> int:
        return self.columns.title_height

    def top_of(self, rank: int) -> int:
        """Below the title of its block, if it opens one."""
        return self._tops[rank] + (self.title_height if rank in self.titles else 0)

    def height_of(self, rank: int) -> int:
        return self._tops[rank + 1] - self.top_of(rank)

    def ranks_between(self, top: int, bottom: int) -> range:
        return range(
            max(bisect_right(self._tops, top) - 1, 0), min(bisect_right(self._tops, bottom), len(self.lines))
        )

    def rank_at(self, y: int) -> int | None:
        return next(
            (rank for rank in self.ranks_between(y, y) if self.top_of(rank) <= y < self._tops[rank + 1]), None
        )

    def forget(self) -> None:
        """The colours or the size of the text have changed."""
        self._made, self._measured = (), None

    def follow(self, font: QFont, width: int, *, airy: bool) -> bool:
        """Catch up with the session. Returns False if only the open zone has changed, as at a keystroke."""
        session, record, opened = self._session, self._session.record, self.opened
        if record and self._guide.text != record.guide:
            self._guide = Zone(GUIDE_TAG, text=record.guide)
        zones = (self._guide, *record.zones) if record else ()
        findings = self._findings_by_rank(zones)
        held = [one for one in self._held.texts if one.key == session.key and one.zone_index + 1 != opened]
        style = (font, width, airy, session.tables, session.material, session.codes_shown)
        others = (zones[:opened], [zone.tag for zone in zones[opened : opened + 1]], zones[opened + 1 :])
        made = (session.key, style, others, findings, held, self.unfolded)
        if made == self._made:
            return False
        self._made, self.findings = made, findings
        self._make_columns(zones, font, width, airy)
        self._make_lines(zones, style)
        self._make_blocks(zones)
        return True

    def place(self, open_height: int) -> bool:
        """Leave this room for the open zone. Returns whether anything has moved."""
        if self.opened < len(self._heights):
            height = open_height + (self.title_height if self.opened in self.titles else 0)
            if self._heights[self.opened] == height and len(self._tops) > 1:
                return False
            self._heights[self.opened] = height
        self._tops = list(accumulate(self._heights, initial=_TOP))
        return True

    def _findings_by_rank(self, zones: tuple[Zone, ...]) -> dict[int, list[Finding]]:
        """Those that mark a closed zone. A zone that is only started is not marked."""
        by_rank: dict[int, list[Finding]] = {}
        for found in self._session.findings if zones else ():
            # Most real links are not at hand: a mark on each would drown the others.
            if found.rule != "link-unresolved" and (found.zone is not None or found.tag is None):
                by_rank.setdefault((GUIDE if found.zone is None else found.zone) + 1, []).append(found)
        return {rank: own for rank, own in by_rank.items() if rank != self.opened and zones[rank].settled()}

    def _make_columns(self, zones: tuple[Zone, ...], font: QFont, width: int, airy: bool) -> None:
        columns = Columns(font, width, map(self._name, {zone.tag for zone in zones}), airy=airy)
        if (measured := (font, width, airy, columns.name_width)) != self._measured:
            self.columns, self._measured, self._style = columns, measured, None

    def _name(self, tag: str) -> str:
        return _("Guide") if tag == GUIDE_TAG else self._session.tables.short_name(tag)

    def _line(self, zone: Zone, rank: int) -> CompactZone:
        phrases = partial(phrases_of, zone, self._session, self._held.in_zone(rank - 1))
        return CompactZone(zone, self._name(zone.tag), phrases, self.columns)

    def _make_lines(self, zones: tuple[Zone, ...], style: object) -> None:
        # Keyed by id(): each line holds its zone, so that the id cannot be reused.
        known = {id(line.zone): line for line in self.lines[1:]} if style == self._style else {}
        # A line that shows a held text, or did, is made anew.
        holders = {id(zones[one.zone_index + 1]) for one in self._held.texts if one.key == self._session.key}
        for gone in self._with_held | holders:
            known.pop(gone, None)
        self._style, self._with_held = style, holders
        self.lines = [known.get(id(zone)) or self._line(zone, rank) for rank, zone in enumerate(zones)]

    def _make_blocks(self, zones: tuple[Zone, ...]) -> None:
        session = self._session
        blocks = {tag: session.tables.block(tag) for tag in {zone.tag for zone in zones}}
        ordered = [blocks[zone.tag] for zone in zones]
        self.titles = {
            rank: str(block.name)
            for rank, block in enumerate(ordered)
            if block and (not rank or block != ordered[rank - 1])
        }
        leading = next((rank for rank, zone in enumerate(zones) if not zone.is_control), len(zones))
        # While the caret is among them, they all show.
        folds = self.titles and not session.codes_shown and self.opened >= leading
        self.foldable = [
            rank
            for rank in range(leading if folds else 0)
            if zones[rank].tag != _ALWAYS_SHOWN and rank not in self.findings
        ]
        self.folded = set() if self.unfolded else set(self.foldable)
        self._heights = [
            (0 if rank in self.folded or rank == self.opened else line.height)
            + (self.title_height if rank in self.titles else 0)
            for rank, line in enumerate(self.lines)
        ]
        self._tops = [_TOP]
