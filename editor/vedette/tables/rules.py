"""One column of a table: what a zone may hold for one material."""

from vedette.tables.model import ANY_SUBDIVISION, LINK_CODE, Row, Status, Table


class Rules:
    """A zone's table, read for one material."""

    def __init__(self, table: Table, material: str | None) -> None:
        self.table = table
        self.material = material
        self.zone_status = table.status(table.zone_row, material)
        self.repeatable = table.zone_row.repeatable is not False
        forbidden = self.zone_status == Status.FORBIDDEN
        self.statuses = {
            row.element: Status.FORBIDDEN if forbidden else table.status(row, material) for row in table.rows
        }
        self.subfield_rows = [row for row in table.rows if row.is_subfield]
        self.mandatory_rows = [row for row in self.subfield_rows if self.status(row) == Status.MANDATORY]
        self._indicator_rows = {number: self._values_of(number) for number in (1, 2)}
        self._allowed = {number: self._allowed_in(number) for number in (1, 2)}

    def status(self, row: Row) -> Status:
        return self.statuses[row.element]

    def row_for(self, code: str, kind: str = "") -> Row | None:
        """The row of a subfield in the head, or in a subdivision of that kind."""
        if len(code) != 1:
            return None
        rows = self.table.by_element
        return rows.get(f"${code}{kind}") or (rows.get(f"${code}{ANY_SUBDIVISION}") if kind else None)

    def indicator_row(self, number: int) -> Row | None:
        return self.table.by_element.get(f"~{number}")

    def indicator_values(self, number: int) -> dict[str, Row]:
        """Every listed value, allowed or not. Empty where the table does not say."""
        return self._indicator_rows[number]

    def allowed_indicators(self, number: int) -> list[str]:
        return self._allowed[number]

    @property
    def usual_indicators(self) -> str:
        """What a new zone opens with: the table's usual ones, or else a blank or the first allowed value."""
        firsts = (" " if " " in values or not values else values[0] for values in self._allowed.values())
        return self.table.usual_indicators or "".join(firsts)

    def is_protected(self, row: Row) -> bool:
        """Whether the element comes from what the zone links to. The link itself does not."""
        if row.protected is not None:
            return row.protected
        link = self.table.link
        if link is None:
            return False
        if row.element == "~2":
            return not link.to_records
        return row.is_subfield and row.code != LINK_CODE and row.code not in link.own

    def _values_of(self, number: int) -> dict[str, Row]:
        rows = (row for row in self.table.rows if row.element.startswith(f"~{number}="))
        return {row.element[3].replace("#", " "): row for row in rows}

    def _allowed_in(self, number: int) -> list[str]:
        values = self._indicator_rows[number]
        only = [value for value, row in values.items() if self.status(row) == Status.MANDATORY]
        return only or [value for value, row in values.items() if self.status(row) != Status.FORBIDDEN]
