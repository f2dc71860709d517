"""The file's records. Only the rows in view are read and checked."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, QTimer

from vedette.checks import Finding, Severity
from vedette.checks.findings import count, worst
from vedette.checks.wording import SYMBOLS, severity_word
from vedette.document import Key
from vedette.i18n import _
from vedette.record import Record
from vedette.record.display import title_of
from vedette.ui.host.session import Session
from vedette.ui.kit import theme
from vedette.ui.kit.choices import NO_INDEX, Index
from vedette.ui.kit.widgets import isolated, tooltip, visible

ItemRole = Qt.ItemDataRole
_FIRST_LOOK = 200  # milliseconds before the rows in view are first checked


class Summary(NamedTuple):
    """What the list shows of one record. `judged` is false until the record has been checked."""

    title: str
    severity: Severity | None
    total: int
    modified: bool
    judged: bool = True


class RecordModel(QAbstractTableModel):
    """The file's records as rows of three columns: number, state and title."""

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._rows = 0
        # The keys that pass the filter, in order; None without one. A search may still be adding to it.
        self._keys: Sequence[Key] | None = None
        self._checker = session.new_checker()
        self._summary = lru_cache(maxsize=256)(self._summarise)
        self._open: tuple[Key, Summary] | None = None
        # Checking the rows in view reads dozens of tables: the first record must not wait for that.
        self._judging = False
        self._first_look = QTimer(self, singleShot=True, interval=_FIRST_LOOK)
        self._first_look.timeout.connect(self.start_judging)

    @property
    def is_filtered(self) -> bool:
        return self._keys is not None

    def key_at(self, row: int) -> Key:
        return self._session.document.key_at(row) if self._keys is None else self._keys[row]

    def row_of(self, key: Key) -> int | None:
        row = self._session.document.row_of(key) if self._keys is None else bisect_left(self._keys, key)
        return row if row < self._rows and self.key_at(row) == key else None

    def start_judging(self) -> None:
        self._judging = True
        self._summary.cache_clear()
        if self._rows:
            self.dataChanged.emit(self.index(0, 1), self.index(self._rows - 1, 1))

    def show_only(self, keys: Sequence[Key] | None) -> None:
        self._keys = keys
        self.reset()

    def reset(self) -> None:
        self.beginResetModel()
        self._rows, self._open = self._available(), None
        self._checker = self._session.new_checker()
        self._summary.cache_clear()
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
            self.dataChanged.emit(self.index(row, 0), self.index(row, 2))

    def rowCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = NO_INDEX) -> int:
        return 0 if parent.isValid() else 3

    def data(self, index: Index, role: int = ItemRole.DisplayRole) -> Any:
        if role not in _ANSWERED or index.row() >= self._available():
            return None
        key, column = self.key_at(index.row()), index.column()
        if key not in self._session.document:
            return None
        summary = self._open[1] if self._open and self._open[0] == key else self._summary(key)
        if role == ItemRole.DisplayRole:
            if column == 0:
                return str(self._session.document.number(key))
            if column == 1 and not summary.judged:
                return ""
            if column == 1:
                return f"{SYMBOLS[summary.severity]}{summary.total}" if summary.severity else "✓"
            return ("✎ " if summary.modified else "") + isolated(summary.title)
        if role == ItemRole.ForegroundRole:
            ink = theme.SEVERITY_ROLES[summary.severity] if summary.severity and column else theme.MUTED
            return None if column == 2 else theme.colour(ink)
        if role == ItemRole.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignVCenter | (
                Qt.AlignmentFlag.AlignLeft if column else Qt.AlignmentFlag.AlignRight
            )
        state = f" — {severity_word(summary.severity)} × {summary.total}" if summary.severity else ""
        text = summary.title + state + (f" — {_('modified')}" if summary.modified else "")
        return tooltip(text) if role == ItemRole.ToolTipRole else text

    def _summarise(self, key: Key) -> Summary:
        record = self._session.document.record(key)
        if not self._judging:
            self._first_look.start()
            return self._summary_from(key, record, [])._replace(judged=False)
        return self._summary_from(key, record, self._session.findings_of(key, record, self._checker))

    def _summary_from(self, key: Key, record: Record | None, findings: list[Finding]) -> Summary:
        title = (
            _("(damaged record)") if record is None else visible(title_of(record)[:200]) or _("(no title)")
        )
        severity = worst(findings)
        severity = None if severity == Severity.INFO else severity
        modified = self._session.document.is_modified(key)
        prefix = "↳ " if record and record.embedding else ""
        return Summary(prefix + title, severity, count(findings, severity) if severity else 0, modified)


_ANSWERED = {
    ItemRole.DisplayRole,
    ItemRole.ForegroundRole,
    ItemRole.TextAlignmentRole,
    ItemRole.ToolTipRole,
    ItemRole.AccessibleTextRole,
}
