"""Converts between the session's caret and a row and column of the text view."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from vedette.editing.text_lines import CODE, TextLine, stored_by_line
from vedette.ui.host.session import GUIDE, Caret

_HEAD = re.compile(r"\s*\S{0,3} ?")


class Rows:
    """The lines of the text view, and which zones stand on each."""

    def __init__(self, lines: Sequence[TextLine]) -> None:
        self.lines = lines
        # The index of each row's first zone, and then the number of zones.
        self._starts = list(accumulate(map(len, stored_by_line(lines)), initial=0))
        self._guide = next((row for row, line in enumerate(lines) if line.guide is not None), 0)

    def row_of(self, zone: int) -> int:
        return bisect_right(self._starts, zone) - 1 if 0 <= zone < self._starts[-1] else self._guide

    def zones_on(self, row: int) -> list[int]:
        """The zones of a row, and GUIDE if the Guide stands there."""
        return [GUIDE] * (row == self._guide) + list(range(self._starts[row], self._starts[row + 1]))

    def caret_at(self, row: int, column: int) -> Caret:
        """The caret for a row and column. On a blank line, it stays in the zone above."""
        line, index = self.lines[row], self._starts[row]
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
