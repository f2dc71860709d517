"""An edit of many records: what to do, where, and on what condition."""

from collections.abc import Iterator
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from vedette.editing.changes import Change, applied
from vedette.editing.judge import Judge
from vedette.editing.offers import Mode
from vedette.editing.protection import is_own_zone, is_protected, stored_rows
from vedette.editing.replacing import Replacer
from vedette.editing.searching import Search
from vedette.editing.subfields import adding
from vedette.errors import VedetteError
from vedette.formats.text import parse_zone
from vedette.i18n import _
from vedette.record import Record, Zone
from vedette.tables import Spec


class Operation(StrEnum):
    """What a batch edit does. The values are stored with saved edits."""

    REPLACE = "replace"
    ADD_ZONE = "add-zone"
    REMOVE_ZONES = "remove-zones"
    ADD_SUBFIELD = "add-subfield"
    REMOVE_SUBFIELDS = "remove-subfields"


class RecordCondition(StrEnum):
    """Whether a record must have, or must lack, what the condition's own search finds."""

    NONE = "none"
    HAS = "has"
    LACKS = "lacks"


class BatchEdit(NamedTuple):
    """An edit as the user described it.

    `text`, `tags` and `codes` find what is replaced or removed, or the zones that get a subfield.
    `addition` is a zone or a subfield, in the text form. The fields from `condition` on choose the records.
    """

    operation: Operation = Operation.REPLACE
    text: str = ""
    replacement: str = ""
    tags: str = ""
    codes: str = ""
    addition: str = ""
    match_case: bool = False
    words: bool = False
    pattern: bool = False
    condition: RecordCondition = RecordCondition.NONE
    condition_tags: str = ""
    condition_codes: str = ""
    condition_text: str = ""
    material: str = ""

    def search(self) -> Search:
        return self._search(self.text, self.tags, self.codes)

    def condition_search(self) -> Search | None:
        asked = (self.condition_text, self.condition_tags, self.condition_codes)
        if self.condition == RecordCondition.NONE:
            return None
        if not any(asked):
            raise VedetteError(_("Complete the condition: give a zone, a subfield or some text."))
        return self._search(*asked)

    def _search(self, text: str, tags: str, codes: str) -> Search:
        return Search(text, tags, codes, match_case=self.match_case, words=self.words, pattern=self.pattern)


class Selector:
    """Tells the records that meet an edit's condition. Raises VedetteError if that is incomplete."""

    def __init__(self, edit: BatchEdit, spec: Spec) -> None:
        self._edit, self._spec, self._search = edit, spec, edit.condition_search()

    def takes(self, record: Record) -> bool:
        if self._edit.material and self._spec.rules_for(record).material != self._edit.material:
            return False
        return self._search is None or any(self._search.matches(record)) == (
            self._edit.condition == RecordCondition.HAS
        )


class BatchEditor:
    """Proposes an edit's changes, record by record. Raises VedetteError if the edit is incomplete.

    A change that the judge refuses is proposed as no change, with the reason.
    """

    def __init__(self, edit: BatchEdit, spec: Spec, mode: Mode, judge: Judge) -> None:
        self._edit, self._spec, self._mode, self._judge = edit, spec, mode, judge
        self._selector, self._skipped = Selector(edit, spec), 0
        self._search = Search("") if edit.operation == Operation.ADD_ZONE else edit.search()
        replacing = edit.operation == Operation.REPLACE
        self._replacer = Replacer(self._search, edit.replacement, spec, mode) if replacing else None
        self._addition = _addition(edit)
        if edit.operation in (Operation.REMOVE_ZONES, Operation.ADD_SUBFIELD) and not edit.tags.strip():
            raise VedetteError(_("Give the tags of the zones."))
        if edit.operation == Operation.REMOVE_SUBFIELDS and not edit.codes.strip():
            raise VedetteError(_("Give the codes of the subfields."))

    @property
    def skipped(self) -> int:
        """How many matches were met so far in protected text."""
        return self._replacer.skipped if self._replacer else self._skipped

    def changes(self, record: Record) -> list[Change]:
        """Each is judged after those before it: removing every title is refused at the last one."""
        changes: list[Change] = []
        so_far = record
        for change in self._proposed(record) if self._selector.takes(record) else ():
            after = applied(record, [*changes, change])
            if refusal := self._judge.refusal(so_far, after):
                changes.append(change._replace(after=change.before, note=refusal, advised=False))
            else:
                changes.append(change)
                so_far = after
        return changes

    def _proposed(self, record: Record) -> Iterator[Change]:
        if self._replacer:
            yield from self._replacer.changes(record)
        elif self._edit.operation == Operation.ADD_ZONE:
            if self._addition not in record.settled().zones:
                yield Change(record.place_for(self._addition.tag), None, self._addition)
        else:
            for index, matches in groupby(self._search.matches(record), lambda match: match.zone):
                zone, positions = record.zones[index], [match.position for match in matches]
                if zone.is_control or is_own_zone(zone, self._spec):
                    self._skipped += 1
                elif (after := self._changed(record, zone, positions)) != zone:
                    yield Change(index, zone, after)

    def _changed(self, record: Record, zone: Zone, positions: list[int | None]) -> Zone | None:
        if self._edit.operation == Operation.REMOVE_ZONES:
            return None
        rules = self._spec.rules_for(record).for_zone(zone.tag)
        if self._edit.operation == Operation.ADD_SUBFIELD:
            for new in self._addition.subfields:
                if new not in zone.subfields:
                    zone = adding(zone, rules.table.link if rules else None, None, new)[0]
            return zone
        rows = stored_rows(zone, rules, self._mode)
        gone = {at for at in positions if at is not None and not is_protected(rows[at])}
        self._skipped += len(positions) - len(gone)
        kept = [subfield for at, subfield in enumerate(zone.subfields) if at not in gone]
        return zone.with_subfields(kept) if kept else None


def _addition(edit: BatchEdit) -> Zone:
    """The zone to add, or one that holds the subfields to add."""
    text = edit.addition.strip()
    if edit.operation == Operation.ADD_ZONE:
        advice = _("Write the zone as in the text view, such as: 300 ## $a Note")
    elif edit.operation == Operation.ADD_SUBFIELD:
        advice, text = _("Write the subfield with its code, such as: $4 0070"), f"300 ## {text}"
    else:
        return Zone("")
    try:
        zone = parse_zone(text)
    except VedetteError:
        raise VedetteError(advice) from None
    if not zone.subfields or not all(value for _code, value in zone.subfields):
        raise VedetteError(advice)
    return zone
