"""The line of column titles, and the cutting of a row by it."""

import re
from typing import NamedTuple

from vedette.i18n import _
from vedette.tables.kinds import Kinds
from vedette.tables.model import Status
from vedette.tables.printed.lines import PrintedError, PrintedLine, folded

_TITLES = re.compile(r"(?:^| )r[eé]p\.?( prot\.?)?((?: [a-z]{2,4})+)$", re.IGNORECASE)
_TITLE_WORDS = re.compile(r"(?:(?:zone|pos|ind|sz|valeur|valua|tion|libelle)|[ /-])+")
_REPEATABLE = {"R": True, "NR": False, "?": None, "": None}
_PROTECTED = {"O": True, "N": False, "": None}


class Cells(NamedTuple):
    """A printed row once it is cut: the text that starts it, then its cells."""

    start: str
    repeatable: bool | None
    protected: bool | None
    statuses: tuple[Status, ...]


def is_title_fragment(line: PrintedLine) -> bool:
    """A piece of the titles, which a PDF breaks over several lines."""
    text = line.text
    return text == "tion" or (text[:1].isupper() and bool(_TITLE_WORDS.fullmatch(folded(text))))


def letters_at_end(text: str) -> list[str]:
    words = text.split()
    start = len(words)
    while start and re.fullmatch("[A-Z]|NR", words[start - 1]):
        start -= 1
    return words[start:]


def _unknown_column(line: PrintedLine, kinds: Kinds, *, well_formed: bool) -> str | None:
    """In a line of column titles, the first title after the label's that we do not know."""
    titles = [cell for cell in line.cells if cell] if len(line.cells) > 1 else line.text.split()
    plain = [folded(title).rstrip(".") for title in titles]
    materials = [title for title in titles if kinds.canonical(title) in kinds.materials]
    if "rep" not in plain or not materials:
        return None
    at = plain.index("rep")
    start = plain.index("libelle") + 1 if "libelle" in plain[:at] else at
    if start == at and at and not _TITLE_WORDS.fullmatch(plain[at - 1]) and len(materials) < 2:
        return None  # a sentence of the comments
    # In a well-formed line, a short title is reported as a wrong material.
    doubtful = zip(titles[start : at if well_formed else None], plain[start:], strict=False)
    return next(
        (
            title
            for title, name in doubtful
            if name not in ("rep", "prot") and title not in materials and not _TITLE_WORDS.fullmatch(name)
        ),
        None,
    )


class PrintedColumns(NamedTuple):
    """The columns of a printed table, as its line of titles gives them."""

    materials: tuple[str, ...]
    has_protection: bool
    width: int

    @classmethod
    def of(cls, line: PrintedLine, kinds: Kinds) -> "PrintedColumns | None":
        found = _TITLES.search(line.text)
        if unknown := _unknown_column(line, kinds, well_formed=found is not None):
            message = _("the column “{text}” is unknown; remove it. Those after the label are: {known}")
            known = " ".join(["Rép.", "Prot.", *kinds.materials])
            raise PrintedError(line.number, message.format(text=unknown, known=known))
        if found is None:
            return None
        materials = tuple(map(kinds.canonical, found[2].split()))
        for material in materials:
            if material not in kinds.materials:
                raise PrintedError(line.number, _("“{text}” is not a material").format(text=material))
            if materials.count(material) > 1:
                raise PrintedError(line.number, _("“{text}” is given twice").format(text=material))
        return cls(materials, bool(found[1]), len(line.cells))

    @property
    def after_label(self) -> int:
        return 1 + self.has_protection + len(self.materials)

    def is_aligned(self, line: PrintedLine) -> bool:
        return len(line.cells) == self.width > self.after_label

    def cut(self, line: PrintedLine, element: str) -> Cells:
        """Raises ValueError with the cause."""
        if self.is_aligned(line):
            start, rest = (
                " ".join(line.cells[: -self.after_label]),
                [cell.upper() for cell in line.cells[-self.after_label :]],
            )
            repeatable, protected = rest.pop(0), rest.pop(0) if self.has_protection else ""
            letters = [cell for cell in rest if cell]
        else:
            start, repeatable, protected, letters = self._by_words(line.text, element)
        if repeatable not in _REPEATABLE:
            raise ValueError(_("repeatability is R, NR or ?, not “{text}”").format(text=repeatable))
        if protected not in _PROTECTED:
            raise ValueError(_("protection is O or N, not “{text}”").format(text=protected))
        for letter in letters:
            if letter not in set(Status):
                raise ValueError(_("“{text}” is not one of the letters O, A, F, I and C").format(text=letter))
        if len(letters) != len(self.materials):
            message = _("{found} letters for {expected} materials")
            raise ValueError(message.format(found=len(letters), expected=len(self.materials)))
        return Cells(start, _REPEATABLE[repeatable], _PROTECTED[protected], tuple(map(Status, letters)))

    def _by_words(self, text: str, element: str) -> tuple[str, str, str, list[str]]:
        """Empty cells have vanished, so a row must have every cell that its kind is printed with."""
        words, letters = text.split(), letters_at_end(text)
        repeatable = protected = ""
        if element[0] != "~":
            marks = [at for at, letter in enumerate(letters) if letter in ("R", "NR")]
            if not marks:
                raise ValueError(
                    _("the label must be followed by R or NR, then by a letter for each material")
                )
            letters = letters[marks[-1] :]
        start = " ".join(words[: len(words) - len(letters)])
        if element[0] != "~":
            repeatable = letters.pop(0)
        if self.has_protection and "=" not in element and letters:
            protected = letters.pop(0)
        return start, repeatable, protected, letters
