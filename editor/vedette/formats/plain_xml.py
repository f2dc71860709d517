"""A quick reader for XML records that are written in the usual way, as nearly all are.

It takes a third of the parser's time. Whatever is unusual is left to `marcxchange`, and a property test holds
the two equal.
"""

import re
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from vedette.formats import guides
from vedette.formats.iso2709 import Undecoded

_S = r"[ \t\r\n]*+"
_START = re.compile(
    rf'<((?:[A-Za-z_][A-Za-z0-9_.-]*:)?)record((?:[ \t\r\n]++[A-Za-z][A-Za-z:]*="[^"<>&\t\r\n]*")*+){_S}>'
    rf"{_S}<\1leader>([^<>&\r]*)</\1leader>{_S}"
)
_ATTRIBUTES = re.compile(r'([A-Za-z:]+)="([^"]*)"').findall
_ORDER = re.compile(r'datafield (tag|ind1|ind2)="[^"]*" (tag|ind1|ind2)="[^"]*" (tag|ind1|ind2)=')
_INDICATOR = r'([^"<>&#\t\r\n\x1f])'
_VALUES = {"tag": "((?!00)[0-9]{3})", "ind1": _INDICATOR, "ind2": _INDICATOR}
_ODD_CODE = re.compile(r'\x1f(?![0-9A-Za-z]">)').search
_ODD_ENTITY = re.compile("&(?!amp;|lt;|gt;|quot;|apos;)").search
_ENTITIES = {"&lt;": "<", "&gt;": ">", "&quot;": '"', "&apos;": "'", "&amp;": "&"}


class _Patterns(NamedTuple):
    between_subfields: re.Pattern[str]
    control_zone: re.Pattern[str]
    data_zone: re.Pattern[str]
    # Puts the columns that `data_zone` finds in the order tag, first indicator, second indicator.
    in_order: "itemgetter[tuple[int, int, int]]"


@lru_cache(maxsize=16)
def _patterns(prefix: str, order: tuple[str, ...]) -> _Patterns:
    p = re.escape(prefix)
    attributes = " ".join(f'{name}="{_VALUES[name]}"' for name in order)
    return _Patterns(
        re.compile(f'</{p}subfield>{_S}<{p}subfield code="'),
        re.compile(f'<{p}controlfield tag="(00[0-9])">([^<\x1f]*+)</{p}controlfield>{_S}'),
        re.compile(
            f'<{p}datafield {attributes}>{_S}<{p}subfield code="([^<]*+)</{p}subfield>{_S}</{p}datafield>{_S}'
        ),
        itemgetter(order.index("tag"), order.index("ind1"), order.index("ind2")),
    )


def cut(text: str) -> Undecoded | None:
    """The record in the shape of ISO 2709, or None if it is unusual. `text` has no control character."""
    start = _START.match(text)
    if not start or not guides.is_regular(start[3]):
        return None
    found = _ORDER.search(text)
    order = found.groups() if found and len(set(found.groups())) == 3 else tuple(_VALUES)
    patterns = _patterns(start[1], order)
    tags, texts, at = [], [], start.end()
    while control := patterns.control_zone.match(text, at):
        tags.append(control[1])
        texts.append(control[2])
        at = control.end()
    # Five items for each zone: what stands before it, its three attributes, and its subfields.
    parts = patterns.data_zone.split(patterns.between_subfields.sub("\x1f", text[at:]))
    if parts.pop() != f"</{start[1]}record>" or any(parts[::5]):
        return None
    data_tags, first, second = patterns.in_order((parts[1::5], parts[2::5], parts[3::5]))
    tags += data_tags
    texts += map("{}{}\x1f{}".format, first, second, parts[4::5])
    body = "\x1e".join(texts)
    if not tags or _ODD_CODE(body) or body.count(">") != body.count("\x1f") or "\r" in body:
        return None
    body = body.replace('">', "")
    if "&" in body:
        if _ODD_ENTITY(body):
            return None
        for entity, letter in _ENTITIES.items():
            body = body.replace(entity, letter)
    pairs = _ATTRIBUTES(start[2])
    attributes = tuple(pair for pair in pairs if ":" not in pair[0] and pair[0] != "xmlns")
    if len(dict(pairs)) != len(pairs) or "interxmarc" in dict(attributes).get("format", "").lower():
        return None
    return Undecoded(start[3], tags, body.split("\x1e"), body + "\x1e", attributes)
