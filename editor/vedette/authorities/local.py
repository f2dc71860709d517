"""The authorities that users make themselves: as the form holds them, and as they are stored."""

from collections.abc import Sequence
from datetime import date
from itertools import count
from pathlib import Path
from random import SystemRandom
from typing import Any

from vedette import paths
from vedette.authorities.importing import Conflict
from vedette.authorities.sources import AuthoritySources
from vedette.authorities.store import Hit
from vedette.errors import VedetteError
from vedette.formats import Format
from vedette.formats.atomic import atomic_write, cause_of
from vedette.formats.writing import write
from vedette.i18n import _
from vedette.record import Record, Subfield, Zone
from vedette.record.display import folded
from vedette.record.numbers import LOCAL_PREFIX, identifier_for
from vedette.tables import Spec
from vedette.tables.model import ENTRY_CODE
from vedette.transfer import Authority, Lookup
from vedette.transfer.authority import authority_facts

_DIGITS = 7
_DAY = "%y%m%d"


def creatable(tags: Sequence[str] | None = None) -> list[str]:
    """The headings that can be made, among these or among all."""
    known = _facts()["headings"]
    return [tag for tag in (known if tags is None else tags) if tag in known]


def rejected_tag(heading_tag: str | None) -> str | None:
    return _facts()["headings"].get(heading_tag, {}).get("rejected")  # type: ignore[no-any-return]


def note_tag() -> str:
    return str(_facts()["note"])


def new_number(lookup: Lookup) -> str:
    """A free local number. It is random, so that colleagues who share their authorities rarely collide."""
    while True:
        number = f"{LOCAL_PREFIX}{SystemRandom().randrange(10**_DIGITS):0{_DIGITS}}"
        if lookup(number) is None:
            return number


def form_zone(spec: Spec, tag: str, text: str = "") -> Zone:
    """A zone with its table's usual rows. The coded data is filled in, and comes after the text."""
    table, coded = spec.authority.get(tag), _facts()["coded"]
    values = {ENTRY_CODE: text, coded["code"]: coded["value"]}
    codes = table.usual if table else (ENTRY_CODE,)
    subfields = tuple(Subfield(code, values.get(code, "")) for code in codes)
    return _with_coded(Zone(tag, subfields=subfields, draft=True), first=False)


def new_draft(spec: Spec, tag: str, text: str, today: date) -> Record:
    """What the form opens with. A draft has no identifier, so that it cannot be mistyped."""
    general = _facts()["general"]
    coded = _put(" " * general["length"], general["usage"], _facts()["headings"][tag]["usage"])
    for place in ("created", "changed"):
        coded = _put(coded, general[place], today.strftime(_DAY))
    zones = (Zone(general["tag"], text=coded), form_zone(spec, tag, text.strip()))
    return Record(_guide(_facts()["guide"], tag), zones)


def draft_of(authority: Authority) -> Record:
    zones = (zone for zone in authority.record.zones if zone.tag != _facts()["identifier"])
    return authority.record.with_zones(_with_coded(zone, first=False) for zone in zones)


def finished(draft: Record, tag: str, number: str, today: date) -> Authority:
    """The authority to store. Refuses a draft that has no heading of that tag."""
    facts, general = _facts(), _facts()["general"]
    zones = []
    for zone in draft.settled().zones:
        if zone.tag == general["tag"] and zone.text:
            zones.append(zone._replace(text=_put(zone.text, general["changed"], today.strftime(_DAY))))
        elif zone.tag != facts["identifier"] and not _is_blank(zone):
            zones.append(_with_coded(zone, first=True))
    identifier = Zone(facts["identifier"], text=identifier_for(number))
    authority = Authority(draft.with_guide(_guide(draft.guide, tag)).with_zones([identifier, *zones]))
    if authority.tag not in (tag, None):
        message = _("This authority’s heading is a {tag}: remove zone {other}.")
        raise VedetteError(message.format(tag=tag, other=authority.tag))
    if not authority.headings or not all(folded(zone.first(ENTRY_CODE) or "") for zone in authority.headings):
        message = _("The heading is empty: type it in ${code} of zone {tag}.")
        raise VedetteError(message.format(code=ENTRY_CODE, tag=tag))
    return authority


def namesakes(authority: Authority, sources: AuthoritySources) -> list[Hit]:
    """Other authorities of the same kind, practice ones aside, with this heading or rejected form."""
    return [
        hit
        for hit in sources.search(authority.display, [authority.tag or ""])
        if folded(hit.text) == folded(authority.display)
        and hit.authority.number != authority.number
        and not hit.authority.is_practice
    ]


def replace(conflicts: Sequence[Conflict], sources: AuthoritySources) -> Path:
    """Take a file's local authorities in place of the user's. Returns the file in which those are kept."""
    folder = paths.home() / "replaced-authorities"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        message = _("{file} cannot be used: {cause}")
        raise VedetteError(message.format(file=folder, cause=cause_of(error))) from error
    names = (folder / f"{date.today()}-{rank}.txt" for rank in count(1))
    path = next(name for name in names if not name.exists())
    mine = {conflict.mine.number: conflict.mine.record for conflict in conflicts}
    with atomic_write(path) as stream:
        write(mine.values(), stream, Format.TEXT)
    sources.add(conflict.theirs.record for conflict in conflicts)
    return path


def _facts() -> dict[str, Any]:
    facts: dict[str, Any] = authority_facts()["local"]
    return facts


def _guide(guide: str, tag: str) -> str:
    """The Guide, with the positions that say “an authority of this kind” restored if they were edited."""
    at = _facts()["kind_position"]
    kind = authority_facts()["headings"].get(tag, {}).get("kind", guide[at : at + 1])
    return _put(guide, at - 1, _facts()["guide"][at - 1] + kind)


def _put(value: str, at: int, text: str) -> str:
    return value[:at].ljust(at) + text + value[at + len(text) :]


def _is_blank(zone: Zone) -> bool:
    code = _facts()["coded"]["code"]
    return not zone.is_control and not any(value.strip() for other, value in zone.subfields if other != code)


def _with_coded(zone: Zone, *, first: bool) -> Zone:
    """Moves the coded data of a heading or a rejected form to one end."""
    facts, code = authority_facts(), _facts()["coded"]["code"]
    if not zone.tag.startswith((facts["heading_block"], facts["rejected_block"])):
        return zone
    return zone.with_subfields(sorted(zone.subfields, key=lambda subfield: (subfield.code == code) != first))
