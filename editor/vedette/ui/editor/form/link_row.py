"""A link row, as it is handed to a feature."""

from vedette.editing.layout import FormRow
from vedette.transfer import Authority
from vedette.ui.editor.form.row_widget import RowWidget
from vedette.ui.editor.form.zone_editor import ZoneEditor
from vedette.ui.host.session import Caret


class FormLinkRow:
    """The form's implementation of `LinkRow`."""

    def __init__(self, editor: ZoneEditor, widget: RowWidget) -> None:
        self._editor, self._widget = editor, widget

    @property
    def row(self) -> FormRow:
        return self._widget.row

    @property
    def has_caret(self) -> bool:
        return self._editor.current is self._widget

    @property
    def search_text(self) -> str:
        return self._widget.box.value if self._editor.input.is_searching(self._widget) else ""

    def link(self, authority: Authority) -> None:
        self._editor.input.link(self._widget, authority)

    def resume(self, text: str, authority: Authority | None) -> None:
        session, widget = self._editor.session, self._widget
        session.move_to(Caret(session.caret.zone, row=widget.index))
        if authority:
            self._editor.input.owner = widget
            self._editor.input.accept(authority)
        elif text:
            widget.box.set_value(text)
            widget.box.typed.emit(text)
