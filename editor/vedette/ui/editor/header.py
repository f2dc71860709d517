"""What stands above the form: which record this is, and its material and type."""

from functools import partial

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from vedette.editing.summary import author_of, year_of
from vedette.i18n import _
from vedette.record import Record
from vedette.record.display import title_of
from vedette.record.numbers import LOCAL_PREFIX, LOCAL_RECORD_PREFIX, number_of
from vedette.transfer.authority import heading_label
from vedette.ui.editor.selectors import Selectors
from vedette.ui.host.session import Session
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import ElidedLabel, column, isolated, row, visible

_LONGEST = 300  # letters of a title


def name_of(record: Record | None) -> str:
    """A record's title, fit to be shown on one line."""
    return (
        _("(damaged record)") if record is None else visible(title_of(record)[:_LONGEST]) or _("(no title)")
    )


def authority_kind(record: Record) -> str:
    tag = max((zone.tag for zone in record.zones if zone.tag.startswith("1")), default=None)
    return " · ".join(filter(None, (_("Authority"), str(heading_label(tag)))))


def details_of(record: Record) -> str:
    number = number_of(record.identifier)
    is_local = (number or "").startswith((LOCAL_RECORD_PREFIX, LOCAL_PREFIX))
    numbered = _("local no. {number}") if is_local else _("no. {number}")
    parts = (
        authority_kind(record) if record.is_authority else isolated(visible(author_of(record))),
        year_of(record),
        numbered.format(number=number) if number else visible(record.identifier),
    )
    return " · ".join(filter(None, parts))


class Header(QWidget):
    """The open record's title, author, year and number, beside its selectors."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.setAutoFillBackground(True)
        self.setBackgroundRole(theme.Role.Base)
        self.title = ElidedLabel(theme.Role.Text, style=partial(theme.scaled, factor=1.22, bold=True))
        self.details = ElidedLabel(theme.MUTED, style=theme.small)
        self.selectors = Selectors(session)
        layout = row(column(self.title, self.details, spacing=0), self.selectors, spacing=12)
        layout.setStretch(0, 1)
        layout.setContentsMargins(14, 6, 14, 8)
        self.setLayout(layout)
        session.changed.connect(self._show)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(0, self.height() - 1, self.width(), 1, theme.colour(theme.LINE))

    def _show(self) -> None:
        record = self._session.record
        self.title.set_text(_("No record") if self._session.key is None else isolated(name_of(record)))
        self.details.set_text(details_of(record) if record else "")
