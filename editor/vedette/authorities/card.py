"""What an authority's card says, read as spec/authorities.toml describes."""

from typing import NamedTuple

from vedette.record import Zone
from vedette.record.display import shown
from vedette.record.numbers import parse_number
from vedette.tables.model import LINK_CODE
from vedette.transfer import Authority
from vedette.transfer.authority import authority_facts
from vedette.transfer.display import heading_text

OTHER = "other"
# The words that introduce a reference, such as “Après 1993, voir”.
_PHRASE = "r"
_NOT_PROSE = (LINK_CODE, "w", "9")


class Relation(NamedTuple):
    """A reference from one authority to another, such as a broader term."""

    kind: str  # broader, narrower, related or OTHER
    text: str
    number: str | None
    phrase: str


def forms_of(authority: Authority, zones: list[Zone]) -> list[str]:
    return [heading_text(zone.subfields, authority.tag) for zone in zones]


def notes_of(authority: Authority) -> list[str]:
    tags = authority_facts()["public_notes"]
    return [
        " — ".join(shown(value) for code, value in zone.subfields if code not in _NOT_PROSE)
        for zone in authority.record.zones
        if zone.tag in tags
    ]


def relations_of(authority: Authority) -> list[Relation]:
    """Broader, narrower and related terms, then the other links of the same blocks."""
    kinds = {tag: kind for kind, tag in authority_facts()["relations"].items()}
    blocks, order = {tag[0] for tag in kinds}, [*kinds.values(), OTHER]
    relations = [
        Relation(
            kinds.get(zone.tag, OTHER),
            heading_text(
                (one for one in zone.subfields if one.code != _PHRASE), zone.first("9") or authority.tag
            ),
            parse_number(zone.first(LINK_CODE) or ""),
            shown(zone.first(_PHRASE) or ""),
        )
        for zone in authority.record.zones
        if zone.tag in kinds or (zone.tag[:1] in blocks and zone.first(LINK_CODE))
    ]
    return sorted(relations, key=lambda relation: order.index(relation.kind))
