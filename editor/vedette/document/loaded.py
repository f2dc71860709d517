"""Tells loaded data from keyed data. Some zones and subfields may come from a load, but not be keyed."""

from vedette.checks import Checker, Finding, LoadedData, loaded_data
from vedette.checks.checker import plain_finding, problem_findings
from vedette.checks.protection import is_keyed_link
from vedette.document.document import Document
from vedette.document.families import is_orphan
from vedette.document.overlay import Key
from vedette.formats.double_encoding import repaired
from vedette.record import Record


class Loads:
    """What counts as loaded in each record of a document: what the file held, and what `add` was given."""

    def __init__(self, document: Document) -> None:
        self.document = document

    def of(self, key: Key) -> LoadedData:
        record, added = self.document.original(key), self.document.loaded.get(key)
        original = loaded_data(record)
        if record and any(problem.repairable for problem in self.document.problems(key)):
            original |= loaded_data(repaired(record))  # repairing a link's text is not typing in it
        return original | added if added else original

    def add(self, key: Key, data: LoadedData) -> None:
        """Count this as loaded too: it comes from another file, a server, a link or migration mode."""
        added = self.document.loaded.get(key)
        self.document.loaded[key] = added | data if added else data

    def not_keyed(self, key: Key, record: Record, checker: Checker) -> LoadedData:
        """What a copy of this record, or of its zones, may count as loaded or linked."""
        if not self.document.is_modified(key):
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
            if loaded is None and self.document.is_modified(key):
                loaded = self.of(key)
            findings += checker.check(record, loaded)
        return findings
