"""Cuts the text form into records."""

import re
from collections.abc import Iterable, Iterator

from vedette.formats.lines import raw_lines
from vedette.formats.model import RECORD_LIMIT, Piece, too_large

# In UTF-8: white space, the no-break and typographic spaces, and a byte-order mark.
_BLANK = rb"(?:[\s\x00\x1a]|\xc2\xa0|\xe2\x80[\x80-\x8a\xaf]|\xef\xbb\xbf)"
_START = re.compile(_BLANK + rb"*+(?:(\Z)|([0-9]{3})|)")
# What ends a title: a control zone, a line with a subfield, or a tag and its indicators.
ZONE_LINE = re.compile(
    rb"%b*+(?:00[0-9]%b|\{000\}|(?:[0-9]{3}(?![0-9])|\[\w+\]).{0,40}\$|[0-9]{3} [#0-9]{2}\s*\Z)"
    % (_BLANK, _BLANK)
)
_GUIDE = b"000"


def split(chunks: Iterable[bytes]) -> Iterator[Piece]:
    """A record ends at an empty line or at the next Guide. A title above the first is its lead."""
    lead, body, gap = bytearray(), bytearray(), bytearray()
    offset = first_line = 0
    first_tag = last_tag = b""
    double_spaced = True
    for number, line in enumerate(raw_lines(chunks), 1):
        start = _START.match(line)
        assert start
        tag = start[2] or b""
        if len(body) + len(gap) > RECORD_LIMIT:
            raise too_large(offset)
        if start[1] is not None or not (body or ZONE_LINE.match(line)):
            gap += line
            continue
        apart = bool(gap) and bytes(gap) not in (b"\n", b"\r\n", b"\r")
        # An empty line does not end a record that began with a Guide, if its zones clearly continue below.
        goes_on = first_tag == _GUIDE and tag > b"001" and (double_spaced or tag >= last_tag)
        goes_on = goes_on or (first_tag == last_tag == _GUIDE and line.lstrip().startswith((b"001", b"{")))
        if not body or tag == _GUIDE or (apart and not goes_on):
            if body:
                yield Piece(offset, bytes(lead), bytes(body), line=first_line)
            offset += len(body) + len(gap)
            lead, body, first_line, first_tag, double_spaced = gap, bytearray(), number, tag, True
        else:
            body += gap
            double_spaced = double_spaced and apart
        text = line.rstrip(b"\r\n")
        body += text
        gap, last_tag = bytearray(line[len(text) :]), tag or last_tag
    if body:
        yield Piece(offset, bytes(lead), bytes(body), line=first_line)
    yield Piece(offset + len(body) + len(gap), bytes(gap), b"")
