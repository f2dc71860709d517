"""The book's answers as lines of text, for the screen and for paper alike."""

from typing import NamedTuple

from vedette.i18n import _
from vedette.tables import Row, Spec, Status, Table, queries
from vedette.tables.describing import standing
from vedette.ui.features.rule_book.wording import inferred_note, marked, zone_title


class AnswerLine(NamedTuple):
    """One line of an answer, and the table cell that it comes from."""

    cells: list[str]
    # The cell of the tables that the line rests on.
    table: Table
    element: str
    material: str | None


class AnswerTable(NamedTuple):
    """The rule book's answer to a question, as a titled table."""

    title: str
    headers: list[str]
    lines: list[AnswerLine]
    note: str


def about_material(spec: Spec, material: str) -> AnswerTable:
    lines = []
    for zone in queries.demands(spec.bibliographic, material):
        lists = (_elements(rows) for rows in (zone.mandatory, zone.forbidden, zone.load_only))
        cells = [marked(text, zone.table, material) if text else "" for text in (zone.status.word, *lists)]
        lines.append(_line(zone.table, zone.table.zone_row, material, cells))
    title = _("What {material} needs and forbids").format(material=spec.kinds.materials[material].name)
    headers = [_("The zone is"), _("It needs"), _("It forbids"), Status.LOAD_ONLY.word.capitalize()]
    note = _("What a zone needs is asked only when the zone is there.")
    return _answer(title, headers, lines, [material], note)


def comparison(spec: Spec, first: str, second: str) -> AnswerTable:
    lines = []
    for table, row, one, other in queries.differences(spec.bibliographic, first, second):
        element = _("the whole zone") if row is table.zone_row else f"{row.element} {row.name}"
        cells = [element, marked(one.word, table, first), marked(other.word, table, second)]
        lines.append(_line(table, row, first, cells))
    title = _("What differs between {first} and {second}").format(first=first, second=second)
    note = "" if lines else _("The tables ask the same of both.")
    return _answer(title, [_("Element"), first, second], lines, [first, second], note)


def about_code(spec: Spec, code: str) -> AnswerTable:
    materials, lines = list(spec.kinds.materials), []
    for table, row, by_status in queries.uses(spec.bibliographic, code, materials):
        parts = (
            _("{field}: {value}").format(field=status.word, value=_materials(table, by_status, status))
            for status in Status
            if status in by_status
        )
        lines.append(_line(table, row, None, [f"{row.element} {row.name}", "\n".join(parts)]))
    note = _("In a zone that is not listed, the table does not know this code.")
    if not lines:
        note = _("No table has this code.") if code else _("Type a subfield code.")
    title = _("Where is ${code} allowed?").format(code=code or "…")
    return _answer(title, [_("Element"), _("Materials")], lines, materials, note)


def _materials(table: Table, by_status: dict[Status, list[str]], status: Status) -> str:
    if len(by_status) == 1 and all(map(table.covers, by_status[status])):
        return _("every material")
    return " ".join(marked(material, table, material) for material in by_status[status])


def _elements(rows: list[Row]) -> str:
    return " ".join(row.element for row in rows)


def _line(table: Table, row: Row, material: str | None, cells: list[str]) -> AnswerLine:
    return AnswerLine([zone_title(table), *cells, standing(table)], table, row.element, material)


def _answer(
    title: str, headers: list[str], lines: list[AnswerLine], materials: list[str], note: str
) -> AnswerTable:
    inferred = any(not line.table.covers(material) for line in lines for material in materials)
    note = f"{note} {inferred_note()}".strip() if inferred else note
    return AnswerTable(title, [_("Zone"), *headers, _("Table")], lines, note)
