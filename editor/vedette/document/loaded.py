"""Tells loaded data from keyed data. Some zones and subfields may come from a load, but not be keyed."""

from collections import Counter

from vedette.checks import Checker, Finding, LoadedData, loaded_data
from vedette.checks.checker import plain_finding, problem_findings
from vedette.checks.links import excusing_seen
from vedette.checks.protection import is_keyed_link
from vedette.checks.record_findings import LOAD_ONLY
from vedette.document.document import Document
from vedette.document.families import is_orphan
from vedette.document.keyed import KeyedZone, keyed_zones, remember
from vedette.document.overlay import Key
from vedette.formats.double_encoding import repaired
from vedette.formats.reading import OnProgress
from vedette.record import Record, Zone


class Loads:
    """What counts as loaded in each record of a document: what the file held, and what `add` was given.

    Zones that were keyed before the file was saved are the exception: see `remember_keyed`.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        self.keyed = keyed_zones()

    def of(self, key: Key) -> LoadedData:
        record, added = self.document.original(key), self.document.loaded.get(key)
        original = self.keyed.loaded_in(record)
        if record and any(problem.repairable for problem in self.document.problems(key)):
            # Repairing a link's text is not typing in it.
            original |= loaded_data(repaired(self.keyed.left_out_of(record)))
        return original | added if added else original

    def add(self, key: Key, data: LoadedData) -> None:
        """Count this as loaded too: it comes from another file, a server, a link or migration mode."""
        added = self.document.loaded.get(key)
        self.document.loaded[key] = added | data if added else data

    def not_keyed(self, key: Key, record: Record, checker: Checker) -> LoadedData:
        """What a copy of this record, or of its zones, may count as loaded or linked."""
        if not self._may_hold_keyed(key, record):
            return loaded_data(record)
        loaded = self.of(key)
        keyed = {found.zone for found in checker.check(record, loaded) if is_keyed_link(found)}
        return LoadedData(
            loaded.subfields, tuple(zone for at, zone in enumerate(record.zones) if at not in keyed)
        )

    def findings(
        self, key: Key, record: Record | None, checker: Checker, loaded: LoadedData | None = None
    ) -> list[Finding]:
        """A record's reading problems, then its findings. A worker thread needs a checker of its own.

        `loaded` is `of(key)`, for a caller that keeps it: `Checker` is quicker when it gets the same one.
        """
        findings = problem_findings(self.document.problems(key), record)
        if record:
            if is_orphan(self.document, key):
                findings.append(plain_finding("parent-missing"))
            if loaded is None and self._may_hold_keyed(key, record):
                loaded = self.of(key)
            findings += excusing_seen(checker.check(record, loaded), record, checker.authorities)
        return findings

    def remember_keyed(self, checker: Checker, progress: OnProgress) -> None:
        """Call it before records are written, so that what was keyed still counts so once they are reopened.

        A zone that has been mended stays remembered, since a backup or a copy may still hold it. One is
        forgotten when that very text has since been given by a link or a migration.
        """
        document, self.keyed = self.document, keyed_zones()
        changes: dict[KeyedZone, LoadedData | None] = {}
        keys = sorted({*document.changes(), *document.loaded})
        for rank, key in enumerate(keys):
            progress(rank / len(keys))
            if key in document and (record := document.record(key)):
                record = record.settled()
                for zone in self.keyed.among(record):
                    changes.setdefault(KeyedZone.of(record, zone), None)
                changes.update(self._keyed_in(key, record, checker))
        if changes:
            remember(changes)
            self.keyed = keyed_zones()

    def _may_hold_keyed(self, key: Key, record: Record) -> bool:
        return self.document.is_modified(key) or bool(self.keyed and self.keyed.among(record))

    def _keyed_in(self, key: Key, record: Record, checker: Checker) -> dict[KeyedZone, LoadedData]:
        # After an edit of many records, judging only their new zones spares most of them the whole check.
        original, context = self.document.original(key), checker.context_of(record)[0]
        new = Counter(record.zones) - Counter(self.keyed.left_out_of(original).zones if original else ())
        if context is None or not new:
            return {}
        loaded = self.of(key)
        judged = (found for zone in new for found in checker.judge_zone(zone, context, loaded).findings)
        if not any(is_keyed_link(found) or found.rule in LOAD_ONLY for found in judged):
            return {}
        zones = [
            record.zones[found.zone]
            for found in checker.check(record, loaded)
            if found.zone is not None and (is_keyed_link(found) or found.reason == "keyed")
        ]
        return {KeyedZone.of(record, zone): _bearing_on(zone, record, loaded) for zone in zones}


def _bearing_on(zone: Zone, record: Record, loaded: LoadedData) -> LoadedData:
    """What the checks need of `loaded` to judge this zone, and to restore its text."""
    used = loaded.used_in(record.with_zones([zone]))
    return LoadedData(Counter({datum: loaded.subfields[datum] for datum in used.subfields}), used.zones)
