"""What the formats that give a line to each zone have in common."""

import re
from collections.abc import Callable, Iterable, Iterator

from vedette.formats.model import RECORD_LIMIT, Damaged, Piece, excerpt, too_large
from vedette.i18n import _
from vedette.record import BLANK_GUIDE, Subfield

Line = tuple[int, str]  # with its number in the file
_LINE_END = re.compile(r"\r\n?|\n")
_IGNORED = b" \t\r\n\x00\x1a"


def raw_lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    rest, offset = b"", 0
    for chunk in chunks:
        lines = (rest + chunk).splitlines(keepends=True)
        offset += len(chunk)
        rest = lines.pop() if lines else b""
        if len(rest) > RECORD_LIMIT:
            raise too_large(offset - len(rest))
        yield from lines
    if rest:
        yield rest


def split(
    chunks: Iterable[bytes],
    opens: Callable[[bytes, bytes, bool], object],
    remark: re.Pattern[bytes] | None = None,
) -> Iterator[Piece]:
    """Cuts a file into records. A title above the first, and lines that match `remark`, are in none.

    `opens` tells whether a line starts a record. It is also given the first line of the record before,
    and whether an empty line stands between.
    """
    lead, body, gap = b"", bytearray(), bytearray()
    offset = first_number = 0
    first, apart = b"", True
    for number, line in enumerate(raw_lines(chunks), 1):
        if len(body) + len(gap) > RECORD_LIMIT:
            raise too_large(offset)
        text = line.rstrip(b"\r\n")
        if not text.strip(_IGNORED) or (apart and remark and remark.match(text)):
            gap += line
            apart = True
            continue
        if opens(text, first, apart):
            if body:
                yield Piece(offset, lead, bytes(body), line=first_number)
            offset += len(body) + len(gap)
            lead, body, first, first_number = bytes(gap), bytearray(), text, number
        elif body:
            body += gap
        else:
            gap += line
            continue
        body += text
        gap, apart = bytearray(line[len(text) :]), False
    if body:
        yield Piece(offset, lead, bytes(body), line=first_number)
    yield Piece(offset + len(body) + len(gap), bytes(gap), b"")


def numbered(text: str, first: int) -> list[Line]:
    """The lines that hold something."""
    lines = _LINE_END.split(text) if "\r" in text else text.split("\n")
    return [(number, line) for number, line in enumerate(lines, first) if line.strip()]


def unpadded(lines: list[Line], surplus: int) -> list[Line]:
    """Takes off the blanks that a text editor put at the end of every line.

    `surplus` is how many the Guide has too many: its length is fixed, so it shows them.
    """
    if surplus > 0 and all(line[-surplus:].isspace() for _number, line in lines):
        return [(number, line[:-surplus]) for number, line in lines]
    return lines


def zone_lines(text: str, first: int, guide: re.Pattern[str]) -> list[Line]:
    """A record's lines, unpadded. `guide` finds what follows the 24 characters of its Guide."""
    found = guide.search(text)
    return unpadded(numbered(text, first), len(found[1]) if found else 0)


def unwrapped(lines: list[Line], is_zone: Callable[[str], object], warnings: list[str]) -> list[Line]:
    """Joins each line that is no zone to the one above it, as a mail or a page must have cut them."""
    result: list[tuple[int, list[str]]] = []
    for number, line in lines:
        if is_zone(line):
            result.append((number, [line]))
            continue
        if not result:
            raise no_zone(number, line)
        message = _("line {line} is not a zone, and was joined to the line above: “{text}”")
        warnings.append(message.format(line=number, text=excerpt(line)))
        parts = result[-1][1]
        parts[-1] = parts[-1].rstrip()
        parts.append(line.lstrip())
    return [(number, " ".join(parts)) for number, parts in result]


def no_zone(number: int, line: str) -> Damaged:
    return Damaged(_("line {line} is not a zone: “{text}”").format(line=number, text=excerpt(line)))


def missing_guide(warnings: list[str]) -> str:
    warnings.append(_("it has no Guide line; a blank one is used"))
    return BLANK_GUIDE


def loose_text(tag: str, text: str, warnings: list[str]) -> tuple[Subfield, ...]:
    """What stands in a zone before its first subfield, as a subfield, so that it is not lost."""
    if not text.strip():
        return ()
    message = _("zone {tag} has text outside its subfields, which was put in $a: “{text}”")
    warnings.append(message.format(tag=excerpt(tag), text=excerpt(text)))
    return (Subfield("a", text.strip()),)
