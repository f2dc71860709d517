"""LocalCreation a local authority from a link row, and linking it there."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QWidget

from vedette.authorities import Hit, local
from vedette.editing.layout import Role
from vedette.editing.offers import headings_for
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.record.numbers import parse_number
from vedette.transfer import Authority
from vedette.transfer.authority import heading_label
from vedette.ui.editor.form.row_widget import RowWidget
from vedette.ui.editor.form.suggestions import Query
from vedette.ui.host.session import Caret
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow


def choose_kind(anchor: QWidget, tags: Sequence[str], then: Callable[[str], object]) -> None:
    """Asks only if there is a choice."""
    if len(tags) == 1:
        then(tags[0])
    else:
        choices = [Choice(tag, str(heading_label(tag)), tag) for tag in tags]
        Picker(anchor, _("Which kind of local authority?"), choices, lambda choice: then(choice.value))


class LocalCreation:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._session, self._zone = window, window.session, window.editor.zone_editor

    def last_line(self, query: Query, _hits: list[Hit]) -> list[Choice]:
        tags, row = local.creatable(query.tags), self._zone.input.owner
        if not tags or parse_number(query.text):
            return []
        text = _("Create the local authority “{text}”…").format(text=query.text.strip())
        key = self._window.commands.key_of("authorities.new_local")
        return [Choice("+", text, lambda: self._begin(tags, query.text, row), key)]

    def at_caret(self) -> None:
        """From a link row, the authority is linked there. From anywhere else, it is only stored."""
        row, rules, typing = self._link_row(), self._session.rules, self._zone.input
        if row is None or rules is None:
            self._begin(local.creatable(), "", None)
            return
        wanted = headings_for(self._zone.edits.layout.zone, rules, row.row.place or 0, self._session.mode)
        if not (tags := local.creatable(wanted)):
            raise VedetteError(_("No kind of local authority fits this place."))
        text = row.box.value if typing.is_searching(row) else ""
        typing.suggestions.close_list()
        self._begin(tags, text, row)

    def _link_row(self) -> RowWidget | None:
        """The row under the caret if it is a link, else the zone's head if it is not linked yet."""
        if self._session.zone is None or not self._zone.isVisible():
            return None
        links = [each for each in self._zone.rows if each.row.role == Role.LINK and each.row.lock is None]
        if self._zone.current in links:
            return self._zone.current
        return next((each for each in links if not each.row.place and not each.row.value), None)

    def _begin(self, tags: Sequence[str], text: str, row: RowWidget | None) -> None:
        from vedette.ui.features.local_authorities.authority_form import AuthorityWindow

        def open_form(tag: str) -> None:
            form = AuthorityWindow.new(self._window, self._window, tag, text, linking=row is not None)
            if row:
                form.ended.connect(lambda authority: self._come_back(row, text, authority))

        choose_kind(self._window.editor, tags, open_form)

    def _come_back(self, row: RowWidget, text: str, authority: Authority | None) -> None:
        self._session.move_to(Caret(self._session.caret.zone, row=row.index))
        if authority:
            self._zone.input.owner = row
            self._window.commands.guarded(lambda: self._zone.input.accept(authority), _("Local authority"))
            # In a window that is not active yet, the box is not told to drop its selection.
            row.box.moveCursor(QTextCursor.MoveOperation.End)
        elif text:
            # The search goes on where it was left.
            row.box.set_value(text)
            row.box.typed.emit(text)
