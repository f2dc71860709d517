"""Tells loaded data from keyed data. Some zones and subfields may come from a load, but not be keyed."""

from vedette.checks import Checker, Finding, LoadedData, loaded_data
from vedette.checks.checker import problem_findings
from vedette.document.document import Document
from vedette.document.overlay import Key
from vedette.record import Record


class Loads:
    """What counts as loaded in each record of a document: what the file held, and what `add` was given."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self._added: dict[Key, LoadedData] = {}

    def of(self, key: Key) -> LoadedData:
        return self._added.get(key) or loaded_data(self.document.original(key))

    def add(self, key: Key, record: Record) -> None:
        """Count this record's data as loaded: it comes from a file, a server or migration mode."""
        # A new value each time, which is how `Checker` sees that it has changed.
        self._added[key] = self.of(key) | loaded_data(record)

    def findings(self, key: Key, record: Record | None, checker: Checker) -> list[Finding]:
        """A record's reading problems, then its findings. A worker thread needs a checker of its own."""
        loaded = self.of(key) if self.document.is_modified(key) else None
        found = checker.check(record, loaded) if record else []
        return problem_findings(self.document.problems(key)) + found
