"""What a printed table says, and the table that it gives once the link rule is settled."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from vedette import paths
from vedette.errors import VedetteError
from vedette.i18n import Label, _
from vedette.tables.data_files import spec_data
from vedette.tables.kinds import Kinds
from vedette.tables.model import ANY_SUBDIVISION, LINK_CODE, Row, Table, ValueKind
from vedette.tables.printed.lines import PrintedError, PrintedLine, folded, lines_of
from vedette.tables.printed.link import LINK_FIELDS, read_link, rule_from
from vedette.tables.printed.matrix import Pages
from vedette.tables.zone_file import read_table, read_text

_LARGEST_FILE = 1 << 20
_MONTHS = ("janv", "fev", "mars", "avr", "mai", "juin", "juil", "aou", "sep", "oct", "nov", "dec")


class LinkNeeded(VedetteError):
    """The table does not give this field of its link rule."""

    def __init__(self, key: str, question: str) -> None:
        super().__init__(question)
        self.key = key


@dataclass(frozen=True)
class Reading:
    """What was read from a printed table: a draft, our guesses, and notes for the user."""

    # Without its link rule.
    draft: Table
    # The fields of the link rule, as text; None for a zone that has no link.
    link: dict[str, str] | None
    guessed: frozenset[str]
    notes: tuple[str, ...]

    def table(self, link: Mapping[str, str] | None) -> Table:
        """The table with this link rule. Raises LinkNeeded where the rule is incomplete."""
        kinds = {row.kind for row in self.draft.rows if row.is_subfield and row.kind}
        if link is None:
            if kinds:
                raise VedetteError(_("This table has rows for subdivisions, so it needs a link rule."))
            return self.draft
        if f"${LINK_CODE}" not in self.draft.by_element:
            raise VedetteError(_("This table has no $3 row, so it cannot have a link rule."))
        if not link.get("head from", "").strip():
            raise LinkNeeded("head from", _("Which authority headings does $3 link to? Example: 110 161"))
        rule = rule_from(link)
        if kinds - {*rule.subdivisions, *([ANY_SUBDIVISION] if rule.subdivisions else [])}:
            question = _("Which heading gives each kind of subdivision? Example: x=166 y=167 z=168")
            raise LinkNeeded("subdivisions", question)
        return replace(self.draft, link=rule)

    def guesses(self, link: Mapping[str, str] | None) -> list[str]:
        """The keys that still hold a guess of ours."""
        read = self.link or {}
        return [key for key in LINK_FIELDS if link and key in self.guessed and link.get(key) == read[key]]


def printed_text(path: Path) -> str:
    """The text of a file that should hold one table. A large one is refused unread."""
    if path.stat().st_size > _LARGEST_FILE:
        raise VedetteError(_("{file} is over 1 MB: it is too long to be one table.").format(file=path))
    return read_text(path)


def read_printed(text: str, kinds: Kinds) -> Reading:
    pages = Pages(lines_of(text), kinds)
    for mark in pages.marks:
        if "intermarc (a)" in folded(mark.text):
            raise PrintedError(mark.number, _("only tables of the bibliographic format can be imported"))
    path = paths.SPEC / "zones" / f"{pages.tag}.txt"
    ours = read_table(path, kinds) if path.is_file() else None
    rows = tuple(_with_our_label(row, ours) for row in pages.rows.values())
    codes = {row.code for row in rows if row.is_subfield}
    same_zone = ours is not None and rows[0].label == ours.zone_row.label
    draft = Table(
        tag=pages.tag,
        columns=pages.columns.materials,
        rows=rows,
        official=True,
        source=f"BnF, INTERMARC (B), zone {pages.tag}",
        version=_version(pages.marks),
        record_types=_record_types(pages.comments, kinds),
        values=_values(rows)
        | {code: kind for code, kind in (ours.values if ours else {}).items() if code in codes},
        usual=tuple(code for code in (ours.usual if ours else ()) if code in codes),
        help=ours.help if ours and ours.official and same_zone else Label(),
    )
    link, guessed = read_link(pages.rows, pages.comments) or (None, set())
    return Reading(draft, link, frozenset(guessed), tuple(_notes(pages, draft, ours)))


def _notes(pages: Pages, draft: Table, ours: Table | None) -> list[str]:
    notes = []
    if not draft.record_types:
        notes.append(_("The text names no record types, so all are allowed. Is its end missing?"))
    if ours and (
        lost := [row.element for row in ours.rows if row.is_subfield and row.element not in pages.rows]
    ):
        notes.append(_("Rows of Vedette’s table that this one lacks: {rows}.").format(rows=" ".join(lost)))
    if pages.skipped:
        lines = ", ".join(map(str, pages.skipped))
        notes.append(_("Positions inside a value are not imported (lines {lines}).").format(lines=lines))
    return notes


def _with_our_label(row: Row, ours: Table | None) -> Row:
    """Use our own label if it is the same: it has accents, which printed capitals lack, and English."""
    known = ours.by_element.get(row.element) if ours else None
    return (
        row._replace(label=known.label) if known and folded(known.label.fr) == folded(row.label.fr) else row
    )


def _values(rows: tuple[Row, ...]) -> dict[str, ValueKind]:
    return {
        row.code: ValueKind(kind)
        for row in rows
        for start, kind in spec_data("printed")["values"].items()
        if row.is_subfield
        and folded(row.label.fr).startswith(start)
        and (kind != "number" or row.code == LINK_CODE)
    }


def _version(marks: list[PrintedLine]) -> str:
    for mark in marks:
        if found := re.search(r"version (\d+(?:\.\d+)*)(?:\W+([a-z]+)\.? (\d{4}))?", folded(mark.text)):
            month = next((at for at, name in enumerate(_MONTHS, 1) if (found[2] or "").startswith(name)), 0)
            return f"{found[1]} ({found[3]}-{month:02})" if month else found[1]
    return ""


def _record_types(comments: list[PrintedLine], kinds: Kinds) -> tuple[str, ...]:
    for at, line in enumerate(comments):
        if "cette zone s’applique" in folded(line.text):
            text = " ".join(following.text for following in comments[at : at + 3])
            sentence = text.partition("applique")[2].partition(".")[0]
            if re.search(r"\b(pas|sauf|exception)\b", sentence):
                return ()
            types = tuple(map(kinds.canonical, re.findall(r"\b[A-Z]{3}\b", sentence)))
            for name in types:
                if name not in kinds.record_types:
                    raise PrintedError(line.number, _("“{text}” is not a record type").format(text=name))
            return types
    return ()
