"""Learns headings from the linked zones of records, by running the transfer backwards."""

from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from vedette import formats
from vedette.authorities.importing import ImportReport
from vedette.authorities.seen import SeenFile, SeenHeadings, Sighting
from vedette.checks import Severity
from vedette.checks.zone import check_zone
from vedette.document.keyed import keyed_zones
from vedette.errors import VedetteError
from vedette.formats.atomic import Signature, signature_of
from vedette.formats.reading import OnProgress
from vedette.i18n import _
from vedette.record import Record, Subfield, Zone
from vedette.record.dialect import Dialect, dialect_of
from vedette.record.numbers import PRACTICE_PREFIX, is_number
from vedette.tables import LinkRule, Spec
from vedette.tables.model import ENTRY_CODE, LINK_CODE
from vedette.transfer import Authority, Segment, segments_of
from vedette.transfer.authority import authority_facts
from vedette.transfer.linking import is_isni
from vedette.transfer.segments import HEAD, MALFORMED

_RECORDS_A_BATCH = 5000
# 008 opens with the day of creation, as YYMMDD. Years from this one on are of the 20th century.
_FIRST_YEAR = "60"
_UNREADABLE = "\ufffd"


def seen_in(records: Iterable[Record], spec: Spec) -> list[Authority]:
    """The headings that these records hold, one for each number."""
    return [sighting.heading for sighting in sightings(records, spec)]


def sightings(records: Iterable[Record], spec: Spec) -> list[Sighting]:
    """Where a number has several texts, a name zone's wins, since it has `$w`; then the latest record's.

    A zone that the user keyed and saved teaches nothing.
    """
    found: dict[str, Sighting] = {}
    day = ""
    for record in map(keyed_zones().left_out_of, records):
        # An ANL has no 008, and takes the day of the parent that it follows.
        day = _day_of(record) or day
        counted = set()
        for number, zones, trust in _headings(record, spec):
            precedence, known = f"{trust}{day}", found.get(number)
            first_here = number not in counted
            # Within a record, the first zone is kept: parallel forms come after it.
            if (
                known is None
                or precedence > known.precedence
                or (precedence == known.precedence and first_here)
            ):
                found[number] = Sighting(
                    Authority.seen(number, zones), precedence, known.uses if known else 0
                )
            found[number].uses += first_here
            counted.add(number)
    return list(found.values())


def seen_file(path: Path, signature: Signature | None, encoding: str | None = None) -> SeenFile:
    """A file that is read in another encoding is learnt again."""
    # SQLite takes no file name that is not valid Unicode.
    return SeenFile(
        str(path.absolute()).encode(errors="replace").decode(), repr((*(signature or ()), encoding))
    )


def learn_file(
    path: Path, spec: Spec, seen: SeenHeadings, progress: OnProgress, report: ImportReport
) -> None:
    """Learn a whole file. The records that are left out are counted in the report."""
    file, entries = seen_file(path, signature_of(path)), formats.read(path, progress=progress)
    done = bibliographic = 0

    def batch() -> Iterator[Record]:
        nonlocal done, bibliographic
        for entry in islice(entries, _RECORDS_A_BATCH):
            done += 1
            if entry.record is None:
                report.damaged += 1
                report.note(path, " ".join(problem.message for problem in entry.problems))
            elif dialect_of(entry.record) != Dialect.INTERMARC:
                report.other_dialects += 1
            elif not entry.record.is_authority:
                bibliographic += 1
                yield entry.record

    while True:
        start, found = done, sightings(batch(), spec)
        if done == start:
            break
        seen.learn(file, range(start, done), found)
    if not bibliographic:
        raise VedetteError(_("{file} holds no bibliographic record in INTERMARC.").format(file=path))


def _day_of(record: Record) -> str:
    day = (record.control("008") or "")[:6]
    if len(day) < 6 or not day.isdigit():
        return ""
    return ("19" if day >= _FIRST_YEAR else "20") + day


def _headings(record: Record, spec: Spec) -> Iterator[tuple[str, list[Zone], int]]:
    """Each link's number, the zones that its authority must have, and how far they can be trusted."""
    context = spec.rules_for(record)
    for zone in record.zones if context.is_bibliographic else ():
        rules = context.for_zone(zone.tag) if zone.first(LINK_CODE) else None
        if rules is None or (rule := rules.table.link) is None or rule.to_records:
            continue
        segments = segments_of(zone, rule)
        if any(segment.kind == MALFORMED for segment in segments) or any(
            finding.severity == Severity.ERROR for finding in check_zone(zone, rules, context.record_type)
        ):
            continue
        for segment in segments:
            number = segment.number or ""
            real = is_number(number) and not number.startswith(PRACTICE_PREFIX)
            if real and (zones := _transferred_back(zone, rule, segment)):
                yield number, zones, _trust(zones[-1], rule)


def _trust(heading: Zone, rule: LinkRule) -> int:
    """A name zone drops nothing. A topical term comes last: some real records write a place in `$x`."""
    if not rule.dropped:
        return 2
    return int(heading.tag != authority_facts()["seen"]["least_sure"])


def _transferred_back(zone: Zone, rule: LinkRule, segment: Segment) -> list[Zone]:
    """Empty if the segment's text is missing or damaged, or if its kind of heading cannot be told."""
    held = [zone.subfields[at] for at in segment.positions if at != segment.link]
    text = [
        Subfield(code, value if code == "w" else value.strip())
        for code, value in held
        if code != rule.isni_code
    ]
    if segment.kind != HEAD:
        text[0] = Subfield(ENTRY_CODE, text[0].value)
    codes = [code for code, _value in text]
    tag = _head_tag(rule, codes) if segment.kind == HEAD else rule.subdivisions[segment.kind]
    damaged = LINK_CODE in codes or any(not value.strip() or _UNREADABLE in value for _code, value in text)
    if tag is None or damaged or ENTRY_CODE not in codes:
        return []
    heading = Zone(tag, " " + (zone.indicators[1:2] if segment.kind == HEAD else " "), tuple(text))
    place = authority_facts()["isni"]
    isnis = [one.value.removeprefix(place["prefix"]) for one in held if is_isni(one, rule)]
    return [*(Zone(place["tag"], subfields=(Subfield(place["code"], isni),)) for isni in isnis[:1]), heading]


def _head_tag(rule: LinkRule, codes: list[str]) -> str | None:
    name, *others = rule.head_from
    if rule.mapped:
        # Its text is composed from an author and a title, which cannot be told apart again.
        return None
    if not others:
        return name
    subject: str | None = authority_facts()["seen"]["as_subject"].get(name)
    if others != [subject]:
        return None
    return subject if any(code in rule.subdivisions for code in codes) else name
