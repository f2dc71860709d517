"""Walks the printed pages, and gathers the matrix and the comments."""

import re

from vedette.i18n import Label, _
from vedette.tables.kinds import Kinds
from vedette.tables.model import ANY_SUBDIVISION, LINK_CODE, Row
from vedette.tables.printed.columns import PrintedColumns, is_title_fragment, letters_at_end
from vedette.tables.printed.lines import PrintedError, PrintedLine, folded

_PAGE_MARK = re.compile(
    r"(#+ )?zone \d\w\d( intermarc.*)?|(#+ )?intermarc ?\(.*|(page |p\. ?)?\d+ ?(/|sur) ?\d+|page \d+"
    r"|- ?\d+ ?-|©.*|[-:= ]{3,}"
)
_COMMENTS = re.compile(r"(#+ )?(commentaires?|definition) ?:?|(commentaires? ?: ?)?cette zone s’applique.*")
_SECTION = re.compile(r"indicateurs?|sous-zones?( de la tete( de vedette)?| des subdivisions)?")
_SUBFIELD = re.compile(r"\$[0-9a-zA-Z][a-z]?")
_POSITION = re.compile(r"\d\d(-\d\d)?")
_SEVERAL_LETTERS = 3


class Pages:
    """Reads the lines of a printed table, page after page, into rows and comments."""

    def __init__(self, lines: list[PrintedLine], kinds: Kinds) -> None:
        self.tag = ""
        self.columns = PrintedColumns((), False, 0)
        self.rows: dict[str, Row] = {}
        self.line_of: dict[str, int] = {}
        self.comments: list[PrintedLine] = []
        self.marks: list[PrintedLine] = []
        # Lines about the positions inside a value, which a zone's table does not hold.
        self.skipped: list[int] = []
        self._found: list[tuple[str, PrintedLine, Row]] = []
        self._open: tuple[str, PrintedLine] | None = None
        self._indicator = self._kind = ""
        self._in_positions = False
        for line in lines:
            self._take(line, kinds)
        self._close()
        if not self.columns.materials:
            raise PrintedError(1, _("the column titles are missing: “Zone … Libellé Rép. IMP SON …”"))
        if not self.tag:
            raise PrintedError(lines[-1].number, _("the matrix has no “zone” row"))
        for element, line, row in self._found:
            self._add(element, line, row)

    def _take(self, line: PrintedLine, kinds: Kinds) -> None:
        plain = folded(line.text)
        if columns := PrintedColumns.of(line, kinds):
            if self.columns.materials and columns[:2] != self.columns[:2]:
                raise PrintedError(line.number, _("these columns differ from those of the first page"))
            self.columns = columns
        elif _PAGE_MARK.fullmatch(plain):
            self.marks.append(line)
        elif not self.columns.materials or is_title_fragment(line):
            return
        elif self.comments or (self.tag and _COMMENTS.fullmatch(plain)):
            if len(letters_at_end(line.text)) >= max(len(self.columns.materials), _SEVERAL_LETTERS):
                raise PrintedError(line.number, _("a row follows the comments; import one table at a time"))
            self.comments.append(line)
        elif _SECTION.fullmatch(plain) and (line.text.isupper() or line.text.istitle() or " " in plain):
            self._close()
            self._kind = ANY_SUBDIVISION if "subdivisions" in plain else ""
        else:
            self._matrix_line(line)

    def _matrix_line(self, line: PrintedLine) -> None:
        lettered = len(letters_at_end(line.text)) >= min(_SEVERAL_LETTERS, len(self.columns.materials))
        if line.text.isdecimal() and len(line.cells) == 1 and self._found and not self._open:
            return  # A page number.
        if element := self._element(line, lettered):
            self._close()
            self._open, self._in_positions = (element, line), False
        elif self._open:
            element, first = self._open
            self._open = element, PrintedLine(first.number, (f"{first.text} {line.text}",))
        elif self._in_positions or (lettered and self.tag and _POSITION.fullmatch(line.text.split()[0])):
            self._in_positions = True
            self.skipped.append(line.number)
        elif lettered or not self._found:
            cause = _(
                "a row starts with the tag, an indicator such as ~1, its value, or a subfield such as $a"
            )
            raise PrintedError(line.number, cause)
        else:
            element, first, row = self._found[-1]
            joint = "" if re.search(r"\w-$", row.label.fr) else " "
            self._found[-1] = element, first, row._replace(label=Label(row.label.fr + joint + line.text))
        if self._open and len(letters_at_end(self._open[1].text)) >= len(self.columns.materials):
            self._close()

    def _element(self, line: PrintedLine, lettered: bool) -> str:
        """The element whose row starts on this line, if one does."""
        word, after_label = line.text.split()[0], self.columns.after_label
        in_label_column = self.columns.width > after_label + 1 and not any(
            line.cells[: self.columns.width - after_label - 1]
        )
        if in_label_column or (not lettered and self._found and self._found[-1][2].label.fr.endswith(" en")):
            return ""
        if re.fullmatch(r"\d[0-9A-Z]{2}", word) and not self._open and (lettered or not self.tag):
            if self.tag and word != self.tag:
                raise PrintedError(line.number, _("a second zone starts here; import one table at a time"))
            self.tag = word
            return "zone"
        if not self.tag:
            return ""
        if word in ("~1", "~2"):
            self._indicator = word
            return word
        if _SUBFIELD.fullmatch(word):
            if self._open and self._open[1].text.endswith(" en"):
                return ""
            self._indicator = ""
            return word if len(word) == 3 else word + self._kind
        if self._indicator and re.fullmatch("[#0-9a-z]", word):
            return f"{self._indicator}={word}"
        return ""

    def _close(self) -> None:
        if self._open is None:
            return
        (element, line), self._open = self._open, None
        try:
            cells = self.columns.cut(line, element)
        except ValueError as error:
            cause = _("row {row}: {cause}").format(row=element.rstrip(ANY_SUBDIVISION), cause=error)
            raise PrintedError(line.number, cause) from None
        code, _space, label = " ".join(cells.start.split()).partition(" ")
        if label.startswith(f"{code} ") and code[0] == "$":
            label = label[len(code) + 1 :]
        row = Row(element, cells.statuses, Label(label), cells.repeatable, cells.protected)
        self._found.append((element, line, row))

    def _add(self, element: str, line: PrintedLine, row: Row) -> None:
        label = row.label.fr.strip()
        opening = re.search(r" en \$([a-z])$", label)
        if opening and element.rstrip(ANY_SUBDIVISION) == f"${LINK_CODE}":
            element, label = f"${LINK_CODE}{opening[1]}", label[: opening.start()]
        label = label.capitalize() if element == "zone" and label.isupper() else label[:1].upper() + label[1:]
        # A bar would end the label's column in a zone's file.
        row = row._replace(element=element, label=Label(label.replace("|", "¦")))
        if self.rows.setdefault(element, row) != row:
            raise PrintedError(line.number, _("“{text}” is given twice").format(text=element))
        self.line_of.setdefault(element, line.number)
