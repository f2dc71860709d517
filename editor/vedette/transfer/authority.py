"""An authority record, read as spec/authorities.toml says."""

from collections.abc import Callable, Iterable
from enum import StrEnum
from typing import Any

from vedette.i18n import Label
from vedette.record import Record, Subfield, Zone
from vedette.record.numbers import LOCAL_PREFIX, PRACTICE_PREFIX, identifier_for, number_of
from vedette.tables import LinkRule
from vedette.tables.data_files import spec_data
from vedette.transfer.composing import Composed, composed
from vedette.transfer.display import heading_text


class Script(StrEnum):
    """Which of an authority's parallel forms to transfer: the first, or the one in a given script."""

    FIRST = "first"
    TRANSLITERATED = "transliterated"
    ORIGINAL = "original"


class Origin(StrEnum):
    """Where a heading comes from. Only the first three rest on an authority record."""

    RECORD = "record"
    LOCAL = "local"
    PRACTICE = "practice"
    # Read in a linked zone of a bibliographic record.
    SEEN = "seen"
    # A number alone, whose heading is not known yet.
    PENDING = "pending"


def authority_facts() -> dict[str, Any]:
    return spec_data("authorities")


def heading_label(tag: str | None) -> Label:
    """The name of a kind of heading or, for a link to a record, of a record type."""
    entry = authority_facts()["headings"].get(tag) or spec_data("guide")["record_types"].get(tag, {})
    return Label(entry.get("fr", ""), entry.get("en", ""))


class Authority:
    """An authority record, with its number, its heading and its other forms."""

    def __init__(self, record: Record) -> None:
        facts = authority_facts()
        self.record = record
        self.number = number_of(record.identifier) or ""
        block = [zone for zone in record.zones if zone.tag.startswith(facts["heading_block"])]
        titles = [zone for zone in block if zone.tag in facts["titles"]]
        self.tag = (titles or block)[0].tag if block else None
        # The heading, then its parallel forms.
        self.headings = [zone for zone in block if zone.tag == self.tag]

    @classmethod
    def seen(cls, number: str, zones: Iterable[Zone]) -> "Authority":
        """Stands in for an authority of which a bibliographic record has shown these zones."""
        return cls._stand_in(number, zones, Origin.SEEN)

    @classmethod
    def pending(cls, number: str) -> "Authority":
        """Stands in for an authority of which only the number is known."""
        return cls._stand_in(number, (), Origin.PENDING)

    @classmethod
    def _stand_in(cls, number: str, zones: Iterable[Zone], origin: Origin) -> "Authority":
        facts = authority_facts()["stand_in"]
        mark = Zone(facts["tag"], subfields=(Subfield(facts["code"], origin.value),))
        return cls(Record(facts["guide"], (Zone("001", text=identifier_for(number)), *zones, mark)))

    @property
    def origin(self) -> Origin:
        facts = authority_facts()["stand_in"]
        mark = self.record.first(facts["tag"])
        if mark and (value := mark.first(facts["code"])) in (Origin.SEEN, Origin.PENDING):
            return Origin(value)
        return Origin.PRACTICE if self.is_practice else Origin.LOCAL if self.is_local else Origin.RECORD

    @property
    def is_seen(self) -> bool:
        return self.origin is Origin.SEEN

    @property
    def display(self) -> str:
        return heading_text(self.headings[0].subfields, self.tag) if self.headings else ""

    @property
    def is_practice(self) -> bool:
        return self.number.startswith(PRACTICE_PREFIX)

    @property
    def is_local(self) -> bool:
        return self.number.startswith(LOCAL_PREFIX)

    @property
    def linkable(self) -> bool:
        mark = authority_facts()["unlinkable"]
        return bool(self.record.guide[mark["position"] :][:1] != mark["value"])

    @property
    def isni(self) -> str | None:
        """The ISNI as a bibliographic zone holds it, prefix included."""
        place = authority_facts()["isni"]
        values = [value for zone in self.record.all(place["tag"]) for value in zone.values(place["code"])]
        digits = next(filter(None, ("".join(value.split()) for value in values)), None)
        return f"{place['prefix']}{digits}" if digits else None

    @property
    def rejected_forms(self) -> list[Zone]:
        block = authority_facts()["rejected_block"]
        return [zone for zone in self.record.zones if zone.tag.startswith(block)]

    def other_numbers(self, kind: str) -> list[str]:
        """`former`: its numbers in the former system. `merged`: the records that it replaces."""
        place = authority_facts()["other_numbers"][kind]
        zones = (zone for zone in self.record.all(place["tag"]) if zone.first("o") == place["source"])
        return [value.strip() for zone in zones for value in zone.values("a")]

    def advises_against(self, use: str, as_head: bool) -> str | None:
        """The use that the record advises against, if it applies to this link. See `usage` in the spec."""
        usage = authority_facts()["usage"]
        coded = self.record.control(usage["tag"]) or ""
        uses = (use, "head" if as_head else "subdivision") if use == "subject" else (use,)
        for advice in usage["against"]:
            if advice["use"] in uses and coded[advice["position"] :][:1] == advice["value"]:
                return str(advice["use"])
        return None

    def form_in(self, script: Script) -> Zone | None:
        """The first heading in that script, if there is one."""
        return next((zone for zone in self.headings if script in (Script.FIRST, script_of(zone))), None)

    def text(self, name: str, heading: Zone | None = None) -> Composed:
        """One of the texts of spec/transfers.toml."""
        return composed(name, self.record, heading or next(iter(self.headings), None))

    def forms_for(self, rule: LinkRule) -> list[Zone]:
        """What a link rule transfers: the headings as they are, or the author's followed by the title.

        Empty where the rule wants an author, and the work has none.
        """
        if not (rule.mapped and self.tag in authority_facts()["titles"]):
            return self.headings
        authors = (zone for zone in self.record.zones if zone.tag in authority_facts()["authors"])
        if (author := next(authors, None)) is None:
            return []
        name = [part for part in author.subfields if not part.code.isdigit() and part.value.strip()]
        title = [Subfield(code, self.text(text).text) for code, text in rule.mapped.items()]
        return [author.with_subfields(name + title)]


def script_of(zone: Zone) -> Script:
    """What `$w`/4-5 says of a form; FIRST where it is plain Latin, or silent."""
    coded = (zone.first("w") or "").replace(".", " ").replace("#", " ").ljust(6)
    if coded[4] == "b":
        return Script.FIRST if coded[5] == " " else Script.TRANSLITERATED
    return Script.FIRST if coded[4] == " " else Script.ORIGINAL


Lookup = Callable[[str], Authority | None]
