"""The file's records. Only the rows in view are read and checked."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, QTimer

from vedette.checks import Finding, Severity
from vedette.checks.findings import count, worst
from vedette.checks.wording import SYMBOLS, severity_word
from vedette.document import Key
from vedette.document.families import children_of
from vedette.editing.summary import author_of, year_of
from vedette.i18n import N_, _, ngettext
from vedette.record import Record
from vedette.record.family import is_analytic
from vedette.ui.editor.header import authority_kind, name_of
from vedette.ui.host.session import Session
from vedette.ui.kit.choices import NO_INDEX, Index
from vedette.ui.kit.widgets import isolated, tooltip, visible

ItemRole = Qt.ItemDataRole
_FIRST_LOOK = 200  # milliseconds before the rows in view are first checked
_USUAL_TYPE = "MON"


class Column(IntEnum):
    """The columns of the list. A narrow list has the title's alone, which then shows all."""

    NUMBER = 0
    STATE = 1
    TITLE = 2
    AUTHOR = 3
    YEAR = 4
    MATERIAL = 5


_HEADERS = (N_("No."), N_("State"), N_("Title"), N_("Author"), N_("Year"), N_("Type"))


class Summary(NamedTuple):
    """What the list shows of one record. It has no severity until it has been checked."""

    title: str
    author: str
    year: str
    material: str
    analytic: bool
    children: int
    modified: bool
    severity: Severity | None
    total: int

    @property
    def state(self) -> str:
        return f"{SYMBOLS[self.severity]} {self.total}" if self.severity else ""

    @property
    def family(self) -> str:
        text = ngettext("{count} sub-record", "{count} sub-records", self.children)
        return text.format(count=self.children) if self.children else ""

    @property
    def facts(self) -> str:
        """All but the title and the author."""
        return " · ".join(filter(None, (self.year, self.material, _("modified") if self.modified else "")))

    @property
    def spoken(self) -> str:
        state = f"{severity_word(self.severity)} × {self.total}" if self.severity else ""
        return " — ".join(filter(None, (self.title, self.author, self.facts, self.family, state)))


class RecordModel(QAbstractTableModel):
    """The file's records that pass the filter, a row each."""

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._rows = 0
        # The keys that pass the filter, in order; None without one. A search may still be adding to it.
        self._keys: Sequence[Key] | None = None
        self._checker = session.new_checker()
        self._summary = lru_cache(maxsize=256)(self._summarise)
        self._children = lru_cache(maxsize=256)(self._find_children)
        self._last_row = 0
        self._absent: tuple[Key, int] | None = None
        self._open: tuple[Key, Summary] | None = None
        # Checking the rows in view reads dozens of tables: the first record must not wait for that.
        self._judging = False
        self._first_look = QTimer(self, singleShot=True, interval=_FIRST_LOOK)
        self._first_look.timeout.connect(self.start_judging)

    @property
    def keys(self) -> Sequence[Key] | None:
        """None while the whole file is listed, in its own order."""
        return self._keys

    def key_at(self, row: int) -> Key:
        return self._session.document.key_at(row) if self._keys is None else self._keys[row]

    def row_of(self, key: Key) -> int | None:
        if self._keys is None:
            row = self._session.document.row_of(key)
            return row if row < self._rows and self.key_at(row) == key else None
        # The keys are in any order. Most look-ups are for the last one, or for its neighbour.
        near = range(max(0, self._last_row - 1), min(self._rows, self._last_row + 2))
        for row in near:
            if self._keys[row] == key:
                self._last_row = row
                return row
        if self._absent != (key, self._rows):
            with suppress(ValueError):
                self._last_row = self._keys.index(key, 0, self._rows)
                return self._last_row
            self._absent = (key, self._rows)
        return None

    def keys_of(self, rows: range) -> Iterable[Key]:
        return map(self.key_at, rows) if self._keys is None else self._keys[rows.start : rows.stop]

    def summary(self, row: int) -> Summary | None:
        """None for a record that has just been deleted."""
        if row >= self._available() or (key := self.key_at(row)) not in self._session.document:
            return None
        return self._open[1] if self._open and self._open[0] == key else self._summary(key)

    def listed_children(self, row: int) -> range:
        """The rows of a record's ANL, as far as the filter keeps them."""
        children, end = set(self._children(self.key_at(row))), row + 1
        while end < self._rows and self.key_at(end) in children:
            end += 1
        return range(row + 1, end)

    def start_judging(self) -> None:
        self._judging = True
        self._summary.cache_clear()
        if self._rows:
            self.dataChanged.emit(self.index(0, 1), self.index(self._rows - 1, Column.TITLE))

    def show_only(self, keys: Sequence[Key] | None) -> None:
        self._keys = keys
        self.reset()

    def reset(self) -> None:
        self.beginResetModel()
        self._rows, self._open = self._available(), None
        self._checker = self._session.new_checker()
        self._absent = None
        self._summary.cache_clear()
        self._children.cache_clear()
        self.endResetModel()

    def grow(self) -> None:
        """Show the rows that indexing, or the filter, has found since the last call."""
        rows = self._available()
        if rows > self._rows:
            self.beginInsertRows(NO_INDEX, self._rows, rows - 1)
            self._rows = rows
            self.endInsertRows()

    def _available(self) -> int:
        return len(self._session.document if self._keys is None else self._keys)

    def follow_open_record(self) -> None:
        """Update the open record's row from the session's findings, so that it is not checked twice."""
        key, was = self._session.key, self._open
        self._open = (
            None
            if key is None
            else (key, self._summary_from(key, self._session.record, self._session.findings))
        )
        if was and was[0] == key and self._open != was:
            self._summary.cache_clear()
        if key is not None and self._open != was and (row := self.row_of(key)) is not None:
            self.dataChanged.emit(self.index(row, 0), self.index(row, Column.MATERIAL))

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else len(Column)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = ItemRole.DisplayRole) -> Any:
        named = role == ItemRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return _(_HEADERS[section]) if named else None

    def data(self, index: Index, role: int = ItemRole.DisplayRole) -> Any:
        if role not in _ANSWERED or (summary := self.summary(index.row())) is None:
            return None
        if role != ItemRole.DisplayRole:
            return tooltip(summary.spoken) if role == ItemRole.ToolTipRole else summary.spoken
        number = self._session.document.number(self.key_at(index.row()))
        title = (
            ("✎ " if summary.modified else "") + ("↳ " if summary.analytic else "") + isolated(summary.title)
        )
        cells = (str(number), summary.state, title, isolated(summary.author), summary.year, summary.material)
        return cells[index.column()]

    def _find_children(self, key: Key) -> list[Key]:
        return children_of(self._session.document, key)

    def _summarise(self, key: Key) -> Summary:
        record = self._session.document.record(key)
        if not self._judging:
            self._first_look.start()
            return self._summary_from(key, record, [])
        return self._summary_from(key, record, self._session.findings_of(key, record, self._checker))

    def _summary_from(self, key: Key, record: Record | None, findings: list[Finding]) -> Summary:
        severity = worst(findings)
        severity = None if severity == Severity.INFO else severity
        return Summary(
            name_of(record),
            visible(author_of(record)) if record else "",
            year_of(record) if record else "",
            self._material(record) if record else "",
            analytic=bool(record and is_analytic(record)),
            children=len(self._children(key)),
            modified=self._session.document.is_modified(key),
            severity=severity,
            total=count(findings, severity) if severity else 0,
        )

    def _material(self, record: Record) -> str:
        """With the record type, unless it is the usual one."""
        if record.is_authority:
            return authority_kind(record)
        rules = self._session.spec.rules_for(record)
        return " ".join(code for code in (rules.material, rules.record_type) if code and code != _USUAL_TYPE)


_ANSWERED = {
    ItemRole.DisplayRole,
    ItemRole.ToolTipRole,
    ItemRole.AccessibleTextRole,
}
