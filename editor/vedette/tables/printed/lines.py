"""Undoes what a PDF reader, a spreadsheet or Markdown did to the text."""

import csv
import re
import unicodedata
from typing import NamedTuple

from vedette.i18n import _
from vedette.tables.zone_file import SpecError

_SIGNS = str.maketrans({"\ufeff": "", "\u200b": "", "\xad": "", "'": "’", "˜": "~", "∼": "~", "\x1a": ""})
_DELIMITER = re.compile(r"r.{1,2}p\.?\"? *([\t;,|]) *\"?(?:prot\.?|[a-z]{2,3})\"? *\1", re.IGNORECASE)


class PrintedError(SpecError):
    """A line of a printed table that cannot be read, and why."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(_("Line {line}: {cause}").format(line=line, cause=cause))
        self.line, self.cause = line, cause


class PrintedLine(NamedTuple):
    """A line of a printed table, with its number in the text."""

    number: int
    cells: tuple[str, ...]

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))


def folded(text: str) -> str:
    """Lower case without accents, for comparing."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def lines_of(text: str) -> list[PrintedLine]:
    """The lines that hold something, cut into cells where the text has any."""
    text = unicodedata.normalize("NFC", text).translate(_SIGNS).replace("**", "")
    text = re.sub(r"\\(?=[$~#*|])", "", text)
    found = _DELIMITER.search(text)
    lines = []
    for number, raw in _records(re.split(r"\r\n|\r|\n", text), found[1] if found else "\t"):
        cells = [" ".join(cell.split()) for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if any("\ufffd" in cell for cell in cells):
            raise PrintedError(number, _("a character is damaged (\ufffd); type it again"))
        if cells:
            lines.append(PrintedLine(number, tuple(cells)))
    return lines


def _records(lines: list[str], delimiter: str) -> list[tuple[int, list[str]]]:
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, strict=True)
    records, start = [], 1
    try:
        for cells in reader:
            records.append((start, cells))
            start = reader.line_num + 1
    except csv.Error:
        # The quotation marks are the text's own, not a spreadsheet's.
        return [(number, line.split(delimiter)) for number, line in enumerate(lines, 1)]
    return records
