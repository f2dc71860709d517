"""A bibliographic record as the target of a link. It stands where an authority does in the transfer."""

from collections.abc import Mapping

from vedette.record import Record, Subfield, Zone
from vedette.record.display import shown, title_of
from vedette.record.numbers import LOCAL_RECORD_PREFIX, record_identifier
from vedette.tables import LinkRule
from vedette.transfer.authority import Authority, Script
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
    def display(self) -> str:
        return shown(next(iter(self._texts.values())))

    def text(self, name: str, heading: Zone | None = None) -> Composed:
        return Composed(self._texts.get(name, ""))
