"""MARC-in-JSON: an array of records, one record, or records one after another."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from vedette.formats import guides
from vedette.formats.model import RECORD_LIMIT, Damaged, Decoded, Piece, excerpt, too_large
from vedette.i18n import _
from vedette.record import Record, Subfield, Zone

_BETWEEN = re.compile(r"(?:[ \t\r\n,\[\]\x1a]|\xef\xbb\xbf)*+")
# Quotes inside a string are escaped, so this cannot match there.
_RECORD_START = re.compile(r'\{\s*"(?:leader|fields)"\s*:')
_SCANNER = json.JSONDecoder(strict=False)
# Objects as tuples of pairs, so that a repeated key loses nothing. A number stays as it is written.
_DECODER = json.JSONDecoder(object_pairs_hook=tuple, strict=False, parse_int=str, parse_float=str)


def split(chunks: Iterable[bytes]) -> Iterator[Piece]:
    # Latin-1 gives one character for each byte, so offsets stay right. JSON's punctuation is all ASCII.
    stream, text, base, at, ended, depth = iter(chunks), "", 0, 0, False, 0
    while True:
        between = _BETWEEN.match(text, at)
        assert between
        start = between.end()
        end = _end_of_record(text, start, ended)
        if end is None and not ended:
            if len(text) - at > RECORD_LIMIT:
                raise too_large(base + start)
            chunk = next(stream, None)
            text, base, at, ended = text[at:] + (chunk or b"").decode("latin-1"), base + at, 0, chunk is None
            continue
        lead = between[0].encode("latin-1")
        depth += lead.count(b"[") - lead.count(b"]")
        if end is None:
            if depth > 0:
                yield Piece(base + start, b"", b"", _("the file is cut short"))
            yield Piece(base + start, b"]" if depth > 0 else lead, b"")
            return
        data = text[start:end].encode("latin-1")
        if ended and not text[end:].strip() and _end_of_object(text, start) is None:
            depth = 0  # this record is reported as cut short, so do not report the file as well
        yield Piece(base + start, lead, data)
        at = end


def _end_of_record(text: str, start: int, ended: bool) -> int | None:
    """Where the record ends. None if more input is needed to know, or if no record is left."""
    if start == len(text):
        return None
    if (end := _end_of_object(text, start)) is not None:
        return end
    following = _RECORD_START.search(text, start + 1)
    if following:
        return start + len(text[start : following.start()].rstrip(" \t\r\n,"))
    return start + len(text[start:].rstrip(" \t\r\n").removesuffix("]").rstrip(" \t\r\n")) if ended else None


def _end_of_object(text: str, start: int) -> int | None:
    try:
        return _SCANNER.raw_decode(text, start)[1] if text[start] == "{" else None
    except (ValueError, RecursionError):
        return None


def decode(text: str) -> Decoded:
    try:
        pairs = _DECODER.decode(text)
    except (ValueError, RecursionError) as error:
        near = error.doc[max(error.pos - 20, 0) :] if isinstance(error, json.JSONDecodeError) else "{"
        raise Damaged(_("its JSON is malformed near “{text}”").format(text=excerpt(near))) from None
    members = dict(pairs) if isinstance(pairs, tuple) else {}
    guide, fields = members.get("leader", ""), members.get("fields")
    if not isinstance(guide, str) or not isinstance(fields, list) or len(members) != len(pairs):
        raise Damaged(_("it is not MARC-in-JSON, which has one “leader” and one list of “fields”"))
    warnings: list[str] = []
    guide = guides.checked(guide, warnings)
    for at, field in enumerate(fields):  # an object holds one zone: any other key is not a tag
        if isinstance(field, tuple) and len(field) > 1:
            fields[at] = tuple(pair for pair in field if len(pair[0]) == 3)
            if len(fields[at]) != 1:
                raise _misshapen(field[1][0])
            warnings += (_unknown(name) for name, _content in field if len(name) != 3)
    zones = [_zone(tag, content, warnings) for tag, content in _pairs(fields, "fields")]
    return Decoded([Record(guide, tuple(zones))], tuple(warnings))


def _unknown(name: str) -> str:
    return _("its member “{name}” is unknown, and was left out").format(name=excerpt(name))


def _pairs(objects: Any, tag: str) -> list[tuple[str, Any]]:
    if not isinstance(objects, list) or not all(isinstance(item, tuple) for item in objects):
        raise _misshapen(tag)
    return [pair for item in objects for pair in item]


def _zone(tag: str, content: Any, warnings: list[str]) -> Zone:
    if isinstance(content, str):
        return Zone(tag, text=content)
    members = dict(content) if isinstance(content, tuple) else None
    if members is None or len(members) != len(content):
        raise _misshapen(tag)
    if unknown := members.keys() - {"ind1", "ind2", "subfields"}:
        if "subfields" not in members:
            raise _misshapen(tag)
        warnings += map(_unknown, sorted(unknown))
    marks = [" " if members.get(name) in (None, "", "#") else members[name] for name in ("ind1", "ind2")]
    objects = members.get("subfields", [])
    subfields = tuple(map(Subfield._make, _pairs(objects, tag)))
    if len(subfields) > len(objects):  # an object holds one subfield: a word beside it is not a code
        warnings += (_unknown(code) for code, _value in subfields if len(code) > 2)
        subfields = tuple(subfield for subfield in subfields if len(subfield.code) <= 2)
    if not all(isinstance(mark, str) and len(mark) == 1 for mark in marks):
        raise _misshapen(tag)
    if not all(isinstance(value, str) for _code, value in subfields):
        if not all(isinstance(value, str | None) for _code, value in subfields):
            raise _misshapen(tag)
        warnings.append(_("zone {tag} has a null value, which was read as empty").format(tag=excerpt(tag)))
        subfields = tuple(Subfield(code, value or "") for code, value in subfields)
    return Zone(tag, "".join(marks), subfields)


def _misshapen(tag: str) -> Damaged:
    return Damaged(_("“{name}” does not have the shape that MARC-in-JSON gives it").format(name=excerpt(tag)))


def encode(record: Record) -> bytes:
    content = {"leader": record.guide, "fields": [{zone.tag: _content(zone)} for zone in record.zones]}
    # A lone surrogate cannot be encoded. Python escapes it as \udXXX, which is also valid JSON.
    return json.dumps(content, ensure_ascii=False).encode(errors="backslashreplace")


def _content(zone: Zone) -> object:
    if zone.text is not None:
        return zone.text
    first, second = zone.indicators[:1] or " ", zone.indicators[1:] or " "
    return {"ind1": first, "ind2": second, "subfields": [{code: value} for code, value in zone.subfields]}
