"""A delivery: the records that may go out, those that stay and why, and what the receiver should know."""

from array import array
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import BinaryIO, NamedTuple

from vedette.checks import Checker, Finding, Severity
from vedette.checks.tally import rule_name
from vedette.checks.wording import message
from vedette.document.document import Document
from vedette.document.families import Member, families
from vedette.document.loaded import Loads
from vedette.document.overlay import Key
from vedette.formats import Format
from vedette.formats.reading import OnProgress
from vedette.formats.writing import write_numbered
from vedette.i18n import N_, _, ngettext
from vedette.record import Record
from vedette.record.display import title_of
from vedette.record.family import belongs_to, is_analytic
from vedette.record.numbers import LOCAL_PREFIX, LOCAL_RECORD_PREFIX, number_of
from vedette.tables.model import LINK_CODE
from vedette.transfer import Origin

# Where the heading of a number comes from; None if nothing is at hand.
FindOrigin = Callable[[str], Origin | None]
_NOTES = {
    "local": N_("Link to a local authority"),
    "local-record": N_("Link to a record that has a local number"),
    "local-number": N_("Record that has a local number, not the BnF’s"),
    "seen": N_("Link to a heading that was only seen in records"),
    "unverified": N_("Link that could not be verified"),
    "own-zone": N_("Vedette’s own zone {tag}"),
    "no-parent": N_("Sub-record whose parent is not in the file"),
}


class Withheld(NamedTuple):
    """A record that stays, and the reasons why."""

    number: int
    identifier: str
    title: str
    reasons: list[str]
    # The record of its family that keeps it back, if it has no fault of its own.
    culprit: Key | None = None

    @property
    def name(self) -> str:
        return f"{self.number}. {self.title or self.identifier}".strip()


@dataclass
class DeliveryRemark:
    """Something that goes out with the records: how many times, and in which of them."""

    name: str
    severity: Severity
    count: int = 0
    keys: "array[int]" = field(default_factory=lambda: array("i"))

    @property
    def extent(self) -> str:
        text = ngettext("{count} in {records} record", "{count} in {records} records", len(self.keys))
        return text.format(count=self.count, records=len(self.keys))


class Delivery:
    """What delivering a document would do. Nothing is written until `write`."""

    def __init__(self, loads: Loads, checker: Checker, origin: FindOrigin, progress: OnProgress) -> None:
        self._loads, self._checker, self._origin = loads, checker, origin
        self.going = 0
        self.withheld: dict[Key, Withheld] = {}
        self._remarks: dict[str, DeliveryRemark] = {}
        # The local numbers of the records that go out, and those that they link to.
        self._local_numbers: set[str] = set()
        self._local_links: list[tuple[Key, str]] = []
        for family in _whole_families(self._document.walk(progress)):
            self._sort(family)
        for key, number in self._local_links:
            if number not in self._local_numbers:
                self._count(key, _("Link to a local record that is not in the delivery"), Severity.WARNING)

    @property
    def remarks(self) -> list[DeliveryRemark]:
        """The warnings by rule, the most frequent first, then the notes."""
        return sorted(self._remarks.values(), key=lambda one: (one.severity == Severity.INFO, -one.count))

    def summary(self) -> str:
        going = ngettext("{count} record goes out.", "{count} records go out.", self.going)
        staying = ngettext("{count} record stays.", "{count} records stay.", len(self.withheld))
        first = going.format(count=self.going) if self.going else _("No record can go out.")
        return f"{first} {staying.format(count=len(self.withheld))}" if self.withheld else first

    def write(self, stream: BinaryIO, format: Format, progress: OnProgress) -> None:
        records = (
            (self._document.number(key), record)
            for key, record in self._document.walk(progress)
            if record and key not in self.withheld
        )
        write_numbered(records, stream, format)

    @property
    def _document(self) -> Document:
        return self._loads.document

    def _sort(self, family: list[Member]) -> None:
        """A parent and its ANL go together or not at all."""
        # A zone in which nothing was typed is never written, so it keeps no record back.
        settled = ((key, record and record.settled()) for key, record in family)
        judged = [(key, record, self._loads.findings(key, record, self._checker)) for key, record in settled]
        reasons = {key: self._reasons(record, findings) for key, record, findings in judged}
        culprit = next((member for member in family if reasons[member[0]]), None)
        for key, record, findings in judged:
            if reasons[key]:
                self.withheld[key] = self._described(key, record, reasons[key])
            elif culprit:
                withheld = self._described(key, record, [self._family_reason(culprit, family[0])])
                self.withheld[key] = withheld._replace(culprit=culprit[0])
            elif record:
                self.going += 1
                self._note(key, record, findings, alone=key == family[0][0] and is_analytic(record))

    def _reasons(self, record: Record | None, findings: list[Finding]) -> list[str]:
        tables = self._checker.spec.tables_for(record or Record())
        reasons = [
            _placed(found.tag, message(found, tables))
            for found in findings
            if found.severity == Severity.ERROR or found.rule == "parent-missing"
        ]
        # The checks excuse practice links in the sample, and do not look at other dialects.
        practice = _("Authority {value} is practice data, not a real authority.")
        return reasons + [
            _placed(tag, practice.format(value=number))
            for tag, number in _links(record)
            if self._origin(number) == Origin.PRACTICE
        ]

    def _family_reason(self, culprit: Member, head: Member) -> str:
        if culprit is head:
            text = _("It stays with its parent: {record}")
        else:
            text = _("Its family goes out whole or not at all, and this sub-record stays: {record}")
        return text.format(record=self._described(*culprit, []).name)

    def _described(self, key: Key, record: Record | None, reasons: list[str]) -> Withheld:
        identifier, title = (record.identifier, title_of(record)) if record else ("", _("(damaged record)"))
        return Withheld(self._document.number(key), identifier, title, reasons)

    def _note(self, key: Key, record: Record, findings: list[Finding], alone: bool) -> None:
        for found in findings:
            if found.severity == Severity.WARNING:
                self._count(key, rule_name(found.rule), Severity.WARNING)
        unresolved = {found.value for found in findings if found.rule == "link-unresolved"}
        notes = [self._link_note(number, number in unresolved) for _tag, number in _links(record)]
        own_tag = self._checker.spec.kinds.local_tag
        if self._checker.spec.rules_for(record).is_bibliographic and record.first(own_tag):
            notes.append("own-zone")
        if (own := number_of(record.identifier) or "").startswith(LOCAL_RECORD_PREFIX):
            notes.append("local-number")
            self._local_numbers.add(own)
        self._local_links += [
            (key, one) for _tag, one in _links(record) if one.startswith(LOCAL_RECORD_PREFIX)
        ]
        for note in filter(None, [*notes, "no-parent" if alone else None]):
            self._count(key, _(_NOTES[note]).format(tag=own_tag), Severity.INFO)

    def _link_note(self, number: str, unresolved: bool) -> str | None:
        if number.startswith(LOCAL_RECORD_PREFIX):
            return "local-record"
        origin = self._origin(number)
        # A colleague's local authority may not be in this user's store.
        if origin == Origin.LOCAL or (unresolved and number.startswith(LOCAL_PREFIX)):
            return "local"
        return "seen" if origin == Origin.SEEN else "unverified" if unresolved else None

    def _count(self, key: Key, name: str, severity: Severity) -> None:
        remark = self._remarks.get(name) or self._remarks.setdefault(name, DeliveryRemark(name, severity))
        remark.count += 1
        if not remark.keys or remark.keys[-1] != key:
            remark.keys.append(key)


def _links(record: Record | None) -> Iterator[tuple[str, str]]:
    for zone in record.zones if record else ():
        yield from ((zone.tag, value.strip()) for value in zone.values(LINK_CODE) if value.strip())


def _placed(tag: str | None, text: str) -> str:
    return f"{tag} · {text}" if tag else text


def _whole_families(rows: Iterable[Member]) -> Iterator[list[Member]]:
    """As `families`, but a damaged record that ANL follow is taken for their parent, or for their sibling."""
    family: list[Member] = []
    damaged: list[Member] = []
    for run in families(rows):
        record = run[0][1]
        if record is None:
            damaged += run
            continue
        head = family[0][1] if family else None
        if is_analytic(record) and head and belongs_to(record, head):
            family += damaged + run
        elif is_analytic(record) and family and head is None and not damaged:
            family += run
        else:
            parent = [damaged.pop()] if damaged and is_analytic(record) else []
            yield from filter(None, [family, *([member] for member in damaged)])
            family = parent + run
        damaged = []
    yield from filter(None, [family, *([member] for member in damaged)])
