"""The local zone that keeps a line of the text view until it can be read."""

from collections.abc import Sequence
from zlib import crc32

from vedette.formats.text import zone_line
from vedette.record import Subfield, Zone
from vedette.tables.data_files import spec_data

FOR_GUIDE = "guide"


def holder(text: str, replaces: str) -> Zone:
    facts = spec_data("text_view")["unfinished"]
    subfields = (
        Subfield(facts["text"], text),
        Subfield(facts["replaces"], replaces),
        Subfield(**facts["signature"]),
    )
    return Zone(facts["tag"], subfields=tuple(subfield for subfield in subfields if subfield.value))


def holder_tag() -> str:
    return str(spec_data("text_view")["unfinished"]["tag"])


def held(zone: Zone) -> tuple[str, str] | None:
    """The unfinished line kept in this zone, and what it replaces. None for an ordinary zone."""
    facts = spec_data("text_view")["unfinished"]
    if zone.tag != facts["tag"]:
        return None
    text, replaces = zone.first(facts["text"]) or "", zone.first(facts["replaces"]) or ""
    return (text, replaces) if text.strip() and zone.settled() == holder(text, replaces) else None


def fingerprint(zones: Sequence[Zone]) -> str:
    """A checksum of these zones, so that an unfinished line never replaces zones changed since."""
    text = "\n".join(map(zone_line, zones))
    return f"{len(zones)}-{crc32(text.encode(errors='replace')):08x}" if zones else ""
