"""Proposes to replace what a search finds."""

from itertools import groupby

from vedette.editing.changes import Change
from vedette.editing.offers import Mode
from vedette.editing.protection import is_own_zone, is_protected, stored_rows
from vedette.editing.searching import Search, TextMatch
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.record import Record, Subfield
from vedette.tables import Spec


class Replacer:
    """Proposes a replacement for each match of a search, record by record.

    `skipped` counts the matches met so far in protected text.
    """

    def __init__(self, search: Search, replacement: str, spec: Spec, mode: Mode) -> None:
        if not search.text:
            raise VedetteError(_("Type the text to find."))
        _refuse_controls(replacement, "")
        self._search, self._replacement, self._spec, self._mode = search, replacement, spec, mode
        self.skipped = 0

    def changes(self, record: Record) -> list[Change]:
        by_zone = groupby(self._search.matches(record), lambda match: match.zone)
        changes = (self._change(record, index, list(matches)) for index, matches in by_zone)
        return [change for change in changes if change.after != change.before]

    def _change(self, record: Record, index: int, matches: list[TextMatch]) -> Change:
        zone = record.zones[index]
        rows = stored_rows(zone, self._spec.rules_for(record).for_zone(zone.tag), self._mode)
        subfields, emptied = list(zone.subfields), False
        for _zone, position, spans in reversed(matches):
            # Control zones hold identifiers and fixed positions, which a replacement would shift.
            if position is None or is_own_zone(zone, self._spec) or is_protected(rows[position]):
                self.skipped += len(spans)
                continue
            code, value = subfields[position]
            value = self._search.replaced(value, self._replacement)
            # A regular expression's replacement can write one as `\n`.
            _refuse_controls(value, subfields[position].value)
            subfields[position] = Subfield(code, value)
            emptied = emptied or not value
            if not value and rows[position].removable:
                del subfields[position]
        after = zone.with_subfields(subfields) if subfields or zone.is_control else None
        return Change(index, zone, after, _("A subfield loses all its text.") if emptied else "", not emptied)


def _refuse_controls(text: str, before: str) -> None:
    if any(letter < " " and letter not in before for letter in text):
        raise VedetteError(_("The replacement holds a control character, such as a tab or a line break."))
