"""Converts between the session's caret and a row and column of the text view."""

import re
from collections.abc import Sequence

from vedette.editing.text_lines import CODE, TextLine
from vedette.ui.host.session import GUIDE, Caret

_HEAD = re.compile(r"\s*\S{0,3} ?")


def rows_of(lines: Sequence[TextLine]) -> dict[int, int]:
    """The row of each zone, and of the Guide."""
    rows = dict(enumerate(row for row, line in enumerate(lines) for _zone in line.stored))
    return rows | {GUIDE: next((row for row, line in enumerate(lines) if line.guide is not None), 0)}


def caret_at(lines: Sequence[TextLine], row: int, column: int) -> Caret:
    """The caret for a row and column. On a blank line, it stays in the zone above."""
    line, index = lines[row], sum(len(line.stored) for line in lines[:row])
    if line.guide is not None:
        return Caret(GUIDE)
    if not line.stored:
        return Caret(index - 1)
    before = sum(start <= column for start, _end in _subfields(line))
    return Caret(index, before - 1 if before else None)


def span_of(line: TextLine, position: int | None, indicator: int | None) -> tuple[int, int]:
    """The columns of a subfield or an indicator; else those of the tag."""
    subfields, head = _subfields(line), _HEAD.match(line.text)
    after_tag = head.end() if head else 0
    if line.unfinished:
        return 0, len(line.text)
    if position is not None and position < len(subfields):
        return subfields[position]
    if indicator:
        return after_tag + indicator - 1, after_tag + indicator
    return 0, len(line.text[:after_tag].rstrip())


def column_of(line: TextLine, caret: Caret) -> int:
    """Where one would type: before an indicator, or at the end of a value."""
    subfields = line.zones[0].subfields if line.zones else ()
    wanted = (at for at, (code, value) in enumerate(subfields) if not value and caret.code in (None, code))
    position = next(wanted, None) if caret.position is None else caret.position
    start, end = span_of(line, position, caret.indicator)
    return start if caret.indicator else len(line.text) if position is None else end


def _subfields(line: TextLine) -> list[tuple[int, int]]:
    if line.unfinished or not line.zones:
        return []
    # A `$` inside a value starts nothing: keep the codes that the zone really has.
    matches = CODE.finditer(line.text)
    found = (
        next((match.start() for match in matches if match[0][1:] == code or match[0][1] == "{"), None)
        for code, _value in line.zones[0].subfields
    )
    starts = [start for start in found if start is not None]
    return list(zip(starts, [*(start - 1 for start in starts[1:]), len(line.text)], strict=False))
