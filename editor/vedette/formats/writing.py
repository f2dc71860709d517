"""Writes records in any of the formats."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import PurePath
from typing import BinaryIO, NamedTuple

from vedette.formats import pymarc_bridge, text
from vedette.formats.model import NAMESPACE, Format, Unfit, Unwritable, excerpt
from vedette.i18n import _
from vedette.record import Record


class Frame(NamedTuple):
    """What a file has before its records, between them and after them."""

    start: bytes
    separator: bytes
    end: bytes


_COLLECTION = f'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="{NAMESPACE}">\n'
FRAMES = {
    Format.ISO2709: Frame(b"", b"", b""),
    Format.MARCXCHANGE: Frame(_COLLECTION.encode(), b"\n", b"\n</collection>\n"),
    Format.TEXT: Frame(b"", b"\n\n", b"\n"),
    Format.JSON: Frame(b"[\n", b",\n", b"\n]\n"),
    Format.JSONL: Frame(b"", b"\n", b"\n"),
    Format.MRK: Frame(b"", b"\n\n", b"\n\n"),
}
FRAMES[Format.FLAT_XML] = FRAMES[Format.MARCXCHANGE]
_SUFFIXES = {".xml": Format.MARCXCHANGE, ".txt": Format.TEXT, ".json": Format.JSON, ".mrk": Format.MRK}
_SUFFIXES |= dict.fromkeys((".jsonl", ".ndjson"), Format.JSONL)
_SUFFIXES |= dict.fromkeys((".not", ".mrc", ".marc", ".iso", ".iso2709"), Format.ISO2709)


def format_for_name(name: str | PurePath) -> Format | None:
    """The format that a file's name suggests, for writing. Reading goes by content."""
    return _SUFFIXES.get(PurePath(name).suffix.lower())


def suffix_of(format: Format) -> str:
    return next((suffix for suffix, named in _SUFFIXES.items() if named is format), ".xml")


def as_named(format: Format, name: str | PurePath) -> Format:
    """The format to write under this name: JSON goes a record a line into a `.jsonl` file."""
    return Format.JSONL if format == Format.JSON and format_for_name(name) is Format.JSONL else format


def write(records: Iterable[Record], stream: BinaryIO, format: Format) -> None:
    """Raises `Unwritable` part-way if a record does not fit: write files through `atomic_write`."""
    write_numbered(enumerate(records, 1), stream, format)


def write_numbered(records: Iterable[tuple[int, Record]], stream: BinaryIO, format: Format) -> None:
    """As `write`, each record coming with the number by which a refusal is to name it."""
    format = Format(format)
    frame, started = FRAMES[format], False
    for number, family in _families(records, format):
        stream.write((frame.separator if started else frame.start) + encode(family, format, number))
        started = True
    stream.write(frame.end if started else frame.start + frame.end)


def encode(family: Sequence[Record], format: Format, number: int, namespace: str | None = None) -> bytes:
    """A record and its ANL records: inside it in XML, after it elsewhere. `number` is for messages."""
    records = [record.settled() for record in family]
    try:
        if format in (Format.MARCXCHANGE, Format.FLAT_XML):
            from vedette.formats import marcxchange

            return marcxchange.encode(records, namespace)
        return FRAMES[format].separator.join(map(_encoder(format), records))
    except Unfit as unfit:
        raise _refusal(unfit, number) from None


def holds_code(format: Format, code: str) -> bool:
    """Whether the format can write a subfield of this code. Real records have a few, such as `$00`."""
    if format is Format.ISO2709:
        return pymarc_bridge.holds_code(code)
    from vedette.formats import mrk

    return format is not Format.MRK or mrk.holds_code(code)


def _text(record: Record) -> bytes:
    return text.record_text(record)[:-1].encode()


def _encoder(format: Format) -> Callable[[Record], bytes]:
    if format == Format.ISO2709:
        return pymarc_bridge.encode
    if format == Format.TEXT:
        return _text
    from vedette.formats import marcjson, mrk

    return {Format.MRK: mrk.encode, Format.JSON: marcjson.encode, Format.JSONL: marcjson.encode}[format]


def _families(records: Iterable[tuple[int, Record]], format: Format) -> Iterator[tuple[int, list[Record]]]:
    from vedette.formats.marcxchange import belongs_in

    first = 0
    family: list[Record] = []
    for number, record in records:
        if family and format is Format.MARCXCHANGE and belongs_in(record, family[0]):
            family.append(record)
            continue
        if family:
            yield first, family
        first, family = number, [record]
    if family:
        yield first, family


def _refusal(unfit: Unfit, number: int) -> Unwritable:
    from vedette.formats import marcxchange

    identifier = excerpt(unfit.record.identifier)
    name = f"{number} ({identifier})" if identifier else str(number)
    try:
        marcxchange.encode([unfit.record])
        offer, advice = Format.MARCXCHANGE, _("MarcXchange (XML) can hold this record.")
    except Unfit:
        offer, advice = (
            Format.TEXT,
            _("Remove any control character, or use the text form: XML cannot hold them."),
        )
    if unfit.tag is None:
        message = _("Record {name}, Guide: {reason}.")
    else:
        message = _("Record {name}, zone {tag}: {reason}.")
    place = message.format(name=name, tag=excerpt(unfit.tag or ""), reason=unfit.reason)
    return Unwritable(f"{place} {advice}", number, offer)
