"""Whether an edit may be made. It is judged by `Checker`, so no route has rules of its own."""

from collections import Counter
from collections.abc import Iterable

from vedette.checks import Checker, Finding, LoadedData, Severity, loaded_data
from vedette.checks.protection import is_keyed_link
from vedette.checks.unfinished import held
from vedette.checks.wording import message
from vedette.editing.offers import Mode
from vedette.i18n import _
from vedette.record import Record, Zone


class Judge:
    """Refuses an edit that brings a new error into a record, or keys what only a link may give.

    Faults that the record already had are no reason to refuse. A worker thread needs a judge of its own.
    """

    def __init__(self, checker: Checker, mode: Mode) -> None:
        self._checker, self._mode = checker, mode

    def refusal(self, before: Record, after: Record) -> str:
        """Why this edit may not be made; empty if it may."""
        if any(held(zone) and zone not in after.zones for zone in before.zones):
            return _("This zone keeps an unfinished line of the text view. Finish or delete it there.")
        objections = self.objections(before, after)
        return message(objections[0], self._checker.spec.tables_for(after)) if objections else ""

    def objections(self, before: Record, after: Record) -> list[Finding]:
        """The findings that count against the edit. Their zone is an index in `after`."""
        tags = self._tags_concerned(before, after)
        kept = [at for at, zone in enumerate(after.zones) if zone.tag in tags]
        old = before.with_zones(zone for zone in before.zones if zone.tag in tags)
        new = after.with_zones(after.zones[at] for at in kept)
        loaded = loaded_data(old)
        if self._mode.migration:
            loaded |= LoadedData(loaded_data(new).subfields)
        if not (faults := self._faults(new, loaded)):
            return []
        excused, objections = Counter(map(_nature, self._faults(old, loaded))), []
        # The faults of the zones that did not change use up their excuses first.
        for found in sorted(faults, key=lambda one: one.zone is None or new.zones[one.zone] not in old.zones):
            excused[_nature(found)] -= 1
            if excused[_nature(found)] < 0:
                objections.append(found if found.zone is None else found.in_zone(kept[found.zone]))
        return objections

    def _faults(self, record: Record, loaded: LoadedData) -> list[Finding]:
        return [found for found in self._checker.check(record, loaded) if self._counts(found)]

    def _counts(self, found: Finding) -> bool:
        # The form locks transferred text under every table, and in an exercise too.
        return is_keyed_link(found) or (found.severity == Severity.ERROR and not self._mode.permissive)

    def _tags_concerned(self, before: Record, after: Record) -> set[str]:
        """Zones of other tags cannot gain a fault. Leaving them out makes an edit of many records quick."""
        kinds = self._checker.spec.kinds
        if kinds.of(before) != kinds.of(after):
            return _tags(before.zones + after.zones)
        old, new = Counter(before.zones), Counter(after.zones)
        return _tags((old - new) + (new - old)) | {"001", kinds.local_tag}


def _tags(zones: Iterable[Zone]) -> set[str]:
    return {zone.tag for zone in zones}


def _nature(found: Finding) -> tuple[object, ...]:
    return found.rule, found.tag, found.code, found.indicator, found.element, found.reason
