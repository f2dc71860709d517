"""A bibliographic record as the target of a link. It stands where an authority does in the transfer."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from vedette.record import Record, Subfield, Zone
from vedette.record.display import shown, title_of
from vedette.record.family import is_analytic
from vedette.record.numbers import LOCAL_RECORD_PREFIX, number_of, record_identifier
from vedette.tables import LinkRule, Spec
from vedette.tables.model import LINK_CODE
from vedette.transfer.authority import Authority, Origin, Script
from vedette.transfer.composing import Composed, composed

# The text that names a record in a list of hits.
NAME = "key-title"


class RecordTarget(Authority):
    """A record that others can link to. Its `tag` is its record type, which link rules name."""

    def __init__(self, record: Record, record_type: str | None) -> None:
        super().__init__(record)
        self.tag, self.headings = record_type, []

    @property
    def display(self) -> str:
        return shown(self.text(NAME).text) or title_of(self.record)

    @property
    def is_local(self) -> bool:
        return self.number.startswith(LOCAL_RECORD_PREFIX)

    @property
    def linkable(self) -> bool:
        return True

    @property
    def rejected_forms(self) -> list[Zone]:
        return []

    def advises_against(self, use: str, as_head: bool) -> str | None:
        return None

    def form_in(self, script: Script) -> Zone | None:
        return None

    def text(self, name: str, heading: Zone | None = None) -> Composed:
        return composed(name, self.record)

    def forms_for(self, rule: LinkRule) -> list[Zone]:
        """Empty for a record that gives nothing for the rule's first subfield, which is the title."""
        subfields = [Subfield(code, self.text(name).text) for code, name in rule.mapped.items()]
        return [Zone("", subfields=tuple(subfields))] if subfields and subfields[0].value else []


class SeenRecord(RecordTarget):
    """A record known only through a link to it. That is enough to make another link, but not to judge one."""

    def __init__(self, number: str, record_type: str, texts: Mapping[str, str]) -> None:
        """`texts` are those of the link, by their names in spec/transfers.toml, the title first."""
        super().__init__(Record(zones=(Zone("001", text=record_identifier(number)),)), record_type)
        self._texts = texts

    @property
    def origin(self) -> Origin:
        return Origin.SEEN

    @property
    def display(self) -> str:
        return shown(next(iter(self._texts.values())))

    def text(self, name: str, heading: Zone | None = None) -> Composed:
        return Composed(self._texts.get(name, ""))


class RecordLink(NamedTuple):
    """A zone that links to a bibliographic record. `at` is its index in its own record."""

    at: int
    zone: Zone
    rule: LinkRule
    number: str


def target_of(record: Record, spec: Spec) -> RecordTarget | None:
    """None unless it is a bibliographic record with a number of its own. An ANL has its parent's."""
    rules = spec.rules_for(record)
    if not (rules.is_bibliographic and number_of(record.identifier)) or is_analytic(record):
        return None
    return RecordTarget(record, rules.record_type)


def record_links(record: Record, spec: Spec) -> Iterator[RecordLink]:
    rules = spec.rules_for(record)
    for at, zone in enumerate(record.zones) if rules.is_bibliographic else ():
        number = (zone.first(LINK_CODE) or "").strip()
        if number and (table := rules.tables.get(zone.tag)) and table.link and table.link.to_records:
            yield RecordLink(at, zone, table.link, number)
