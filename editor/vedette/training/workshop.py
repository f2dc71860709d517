"""Makes the valid zones and records that exercises start from, out of documents written as data."""

import re
import tomllib
from functools import cache
from random import Random
from typing import Any, NamedTuple, TypeVar

from vedette import formats, paths
from vedette.authorities import AuthoritySources, Store
from vedette.checks import Checker, Finding, Severity
from vedette.editing.subfields import adding, new_zone, with_indicator
from vedette.i18n import N_, Label, both
from vedette.record import Record, Subfield, Zone
from vedette.record.numbers import identifier_for
from vedette.tables import Row, Rules, Spec, Status, Table
from vedette.tables.data_files import function_codes
from vedette.tables.model import LINK_CODE
from vedette.transfer import Authority, link

T = TypeVar("T")
USABLE = (Status.MANDATORY, Status.APPLICABLE, Status.OPTIONAL)
# The record has a practice number, so that its links to practice authorities are not reported.
IDENTIFIER = Zone("001", text=identifier_for("99900001000000"))
SUBJECT = "subject"
_RICHNESS = 0.7
ADAPT_TASK = N_(
    "This record was made for the material {source}, but the document is a {target}. Change the "
    "material (F9), then mend what the tables no longer allow. Keep the rest."
)


class Unsuited(Exception):
    """This zone or material gives no exercise of this kind: another must be drawn."""


@cache
def content(name: str) -> dict[str, Any]:
    """The texts that exercises are written from: one file of resources/training."""
    return tomllib.loads((paths.RESOURCES / "training" / f"{name}.toml").read_text("utf-8"))


@cache
def practice_authorities() -> dict[str, Authority]:
    records = formats.read_records(paths.RESOURCES / "practice" / "authorities.txt")
    return {authority.number: authority for authority in map(Authority, records)}


class SampleDocument(NamedTuple):
    """A made-up document of resources/training/documents.toml, which says what each field is."""

    title: str
    about: Label
    subject: tuple[Authority, ...]
    loose: str
    picture: bool
    author: Authority
    function: str

    def chain(self, table: Table) -> list[Authority]:
        """The authorities that this zone takes from the document, the head first. Empty if none fits."""
        rule = table.link
        head, *others = self.subject if rule and rule.use == SUBJECT else (self.author,)
        if rule is None or head.tag not in rule.head_from:
            return []
        return [head, *(each for each in others if each.tag in rule.subdivisions.values())]


@cache
def documents() -> tuple[SampleDocument, ...]:
    known = practice_authorities()
    return tuple(
        SampleDocument(
            data["title"],
            Label(**data["about"]),
            tuple(known[str(number)] for number in data["subject"]),
            data["loose"],
            data.get("picture", False),
            known[str(data["author"][0])],
            data["author"][1],
        )
        for data in content("documents")["document"]
    )


def official_tables(spec: Spec) -> list[Table]:
    """Those that exercises are drawn from. A link whose text is composed is left to written briefs."""
    return [table for table in spec.bibliographic.official if not (table.link and table.link.mapped)]


def varies(table: Table, row: Row) -> bool:
    """Whether a row differs between the materials that allow the zone: where people go wrong."""
    cells = zip(row.cells, table.zone_row.cells, strict=True)
    return len({cell for cell, zone in cells if zone != Status.FORBIDDEN or row is table.zone_row}) > 1


def typed_rows(rules: Rules) -> list[Row]:
    """The subfield rows that a cataloguer fills in, rather than an authority."""
    rows = (row for row in rules.subfield_rows if not row.kind and not rules.is_protected(row))
    return [row for row in rows if not (rules.table.link and row.code == LINK_CODE)]


def is_function(table: Table, code: str) -> bool:
    """Whether the subfield holds a function, which a generated brief tells."""
    return code in table.values and table.values[code].name == "function"


def coded_data(year: str = "", origin: str = "") -> Zone:
    """The zone is given, since no exercise is about it. `origin` is a country's code, then a language's."""
    coded = content("exercises")["coded"]
    date = coded["dated"].format(year=year) if year else ""
    return Zone(coded["tag"], text=coded["text"].format(date=date, origin=origin or coded["origin"]))


def record_of(
    spec: Spec, material: str, record_type: str, title: str, *zones: Zone, coded: Zone | None = None
) -> Record:
    """A record with these zones, and that title unless they hold one."""
    place, kinds = content("exercises")["title"], spec.kinds
    record = kinds.with_record_type(kinds.with_material(Record(zones=(IDENTIFIER,)), material), record_type)
    if record_type not in content("exercises")["coded"]["except"]:
        record = record.adding(coded or coded_data())
    if all(zone.tag != place["tag"] for zone in zones):
        title = re.sub(place["article"], r"\g<0>|", title)
        record = record.adding(Zone(place["tag"], place["indicators"], (Subfield(place["code"], title),)))
    for zone in zones:
        record = record.adding(zone)
    return record


def material_name(spec: Spec, material: str) -> Label:
    return Label(*(f"{material} ({name})" for name in spec.kinds.materials[material].label))


class Workshop:
    """Builds valid zones and records for exercises, about documents drawn by chance."""

    def __init__(self, spec: Spec, random: Random) -> None:
        self.spec, self.random = spec, random
        self.authorities = AuthoritySources(Store())
        self._checker = Checker(spec, self.authorities, practising=True)
        self._drawn: dict[object, list[object]] = {}

    def pick(self, options: list[T], weights: list[int] | None = None) -> T:
        if not options:
            raise Unsuited
        return self.random.choices(options, weights)[0]

    def pick_without_run(self, series: object, options: list[T]) -> T:
        """Never draws the same thrice running, so that one answer seldom makes a streak."""
        last = self._drawn.get(series, [])
        chosen = self.pick([each for each in options if last != [each, each]] or options)
        self._drawn[series] = [*last[-1:], chosen]
        return chosen

    def faults(self, record: Record) -> list[Finding]:
        return [found for found in self._checker.check(record) if found.severity != Severity.INFO]

    def rules(self, table: Table, material: str) -> Rules:
        return self.spec.bibliographic.rules(table.tag, material) or Rules(table, material)

    def materials(self, table: Table) -> list[str]:
        """The materials that have a column in the table. Exercises never ask about an inferred cell."""
        return [material for material in self.spec.kinds.materials if table.covers(material)]

    def allowing(self, table: Table) -> Rules:
        columns = [self.rules(table, material) for material in self.materials(table)]
        return self.pick([rules for rules in columns if rules.zone_status != Status.FORBIDDEN])

    def record_type(self, table: Table, *materials: str) -> str:
        """One that suits the table and each of these materials."""
        allowed = list(table.record_types or self.spec.kinds.record_types)
        usual = content("exercises")["record_types"]
        suited = [code for code in allowed if all(code in usual.get(each, ["MON"]) for each in materials)]
        return self.pick(suited or allowed[:1])

    def document(self, rules: Rules) -> SampleDocument:
        """A document that gives this zone something to say. It is a picture only where the table allows."""
        table = rules.table
        fitting = [each for each in documents() if not table.link or each.chain(table)]
        document = self.pick(fitting) if fitting else self._bare_document(table)
        is_subject = table.link is not None and table.link.use == SUBJECT
        allowed = is_subject and content("exercises")["picture"]["indicator"] in rules.allowed_indicators(1)
        return document._replace(picture=document.picture and allowed)

    def _bare_document(self, table: Table) -> SampleDocument:
        """For an imported table whose kind of heading no written document has."""
        tags = table.link.head_from if table.link else ()
        head = self.pick(
            [each for each in practice_authorities().values() if each.tag in tags and each.linkable]
        )
        name = head.display
        return self.pick(list(documents()))._replace(
            title=name, about=Label(name, name), subject=(head,), loose=name, picture=False, author=head
        )

    def value(self, table: Table, code: str, document: SampleDocument) -> str:
        kind, values = table.values.get(code), content("exercises")["values"]
        if kind and kind.name == "function":
            codes = function_codes(kind.options)
            return str(
                next((each for each in (document.function, *codes) if each in codes), document.function)
            )
        return str(self.pick(values.get(kind.name if kind else code, values["other"])))

    def with_row(self, zone: Zone, table: Table, code: str, document: SampleDocument) -> Zone:
        return adding(zone, table.link, None, Subfield(code, self.value(table, code, document)))[0]

    def zone(self, rules: Rules, document: SampleDocument, *, rich: bool = False) -> Zone:
        """A valid zone. If `rich`, it may also hold what this material allows and others forbid."""
        table = rules.table
        zone = Zone(table.tag, new_zone(table.tag, rules).indicators)
        if table.link:
            for place, authority in enumerate(document.chain(table)):
                zone = link(zone, table.link, place, authority)
        rows = typed_rows(rules)
        wanted = [row for row in rows if rules.status(row) == Status.MANDATORY]
        if rich:
            others = [row for row in rows if row not in wanted and rules.status(row) in USABLE]
            wanted += [row for row in others if varies(table, row) and self.random.random() < _RICHNESS]
        if not (wanted or table.link):
            wanted = sorted(rows, key=lambda row: (rules.status(row) == Status.FORBIDDEN, row.code != "a"))[
                :1
            ]
        for row in wanted:
            zone = self.with_row(zone, table, row.code, document)
        shows = document.picture and table.link and table.link.use == SUBJECT
        return with_indicator(zone, 1, content("exercises")["picture"]["indicator"]) if shows else zone

    def companion(self, table: Table, document: SampleDocument, *materials: str) -> Rules | None:
        """The document's author beside its subject, or its subject beside its author."""
        columns = [
            self.rules(other, materials[0])
            for other in official_tables(self.spec)
            if other.link
            and (other.link.use == SUBJECT) != (table.link is None or table.link.use == SUBJECT)
            and document.chain(other)
            and all(map(other.covers, materials))
        ]
        return next((rules for rules in columns if rules.zone_status in USABLE), None)

    def record(self, material: str, record_type: str, document: SampleDocument, *zones: Zone) -> Record:
        """A record with a title, and a sound zone for each one that an official table requires."""
        record = record_of(self.spec, material, record_type, document.title, *zones)
        for rules in self.spec.bibliographic.mandatory(material):
            if rules.table.official and not record.first(rules.table.tag):
                record = record.adding(self.zone(rules, document))
        return record

    def prompt(self, task: Label, document: SampleDocument, record: Record) -> Label:
        """The task, then what the trainee must know of the document in order to choose."""
        text = N_("What its pictures show: {about}.") if document.picture else N_("Its subject: {about}.")
        facts = [both(text, about=document.about)]
        if any(document.author.number in zone.values(LINK_CODE) for zone in record.zones):
            role = function_codes(())[document.function]
            facts.append(
                both(N_("{author} took part in it as: {role}."), author=document.author.display, role=role)
            )
        return Label(*(f"{first}\n{' '.join(others)}" for first, *others in zip(task, *facts, strict=True)))
