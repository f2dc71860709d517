"""The tables' signs, in plain words."""

from vedette.i18n import N_, _
from vedette.tables import Row, Rules, Status, Table
from vedette.tables.describing import link_lines, provenance
from vedette.tables.model import EVERY_MATERIAL

_MEANINGS = {
    Status.MANDATORY: N_("it must be there"),
    Status.APPLICABLE: N_("give it whenever it applies"),
    Status.OPTIONAL: N_("give it if you wish"),
    Status.FORBIDDEN: N_("it must not be there"),
    Status.LOAD_ONLY: N_("it comes from a load or a migration, and is never keyed"),
}


def inferred_note() -> str:
    return _("In brackets: inferred from the other columns, since the table has none for that material.")


def marked(text: str, table: Table, material: str) -> str:
    return text if table.covers(material) else f"({text})"


def zone_title(table: Table) -> str:
    return f"{table.tag} {table.name}"


def legend_lines(table: Table) -> list[str]:
    letters = (_pair(f"{status.value} {status.word}", _(_MEANINGS[status])) for status in Status)
    signs = [_("R: repeatable. NR: not repeatable. ~1, ~2: the indicators. #: a blank.")]
    if any(row.is_subfield and row.kind for row in table.rows):
        signs.append(_("A second sign after a code names the subdivision that it stands in; * is any."))
    if Status.FORBIDDEN in table.zone_row.cells:
        signs.append(_("Where the zone is forbidden, so are all its rows."))
    return [" · ".join(letters), " ".join(signs)]


def fact_lines(table: Table) -> list[str]:
    types = ", ".join(table.record_types)
    return [
        " · ".join(link_lines(table)),
        *([_("Record types: {types}").format(types=types)] if types else []),
        provenance(table),
    ]


def cell_sentence(table: Table, row: Row, material: str | None, material_name: str) -> str:
    """What one cell means for the cataloguer."""
    rules = Rules(table, material)
    status = rules.status(row)
    meaning = _(_MEANINGS[status])
    if status != table.status(row, material):
        meaning = _("the whole zone is forbidden for this material")
    elif "=" in row.element and status == Status.MANDATORY:
        meaning = _("the only possible value")
    element = table.tag if row is table.zone_row else f"{table.tag} {row.element}"
    where = _("every material") if material == EVERY_MATERIAL else material_name
    parts = [f"{element} {row.name}".strip(), where, _pair(status.word, meaning)]
    if row is not table.zone_row and rules.is_protected(row):
        parts.append(_("protected: it comes from the authority"))
    if not table.covers(material):
        parts.append(_("inferred: the table has no column for this material"))
    return " — ".join(filter(None, parts))


def _pair(field: str, value: str) -> str:
    return _("{field}: {value}").format(field=field, value=value)
