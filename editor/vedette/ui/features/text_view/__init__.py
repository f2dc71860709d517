"""The record in the text form, as a second view beside the form."""

from functools import cache

from PySide6.QtWidgets import QWidget

from vedette.i18n import _
from vedette.ui.host.host import Host


def install(host: Host) -> None:
    @cache
    def text_view() -> QWidget:
        from vedette.ui.features.text_view.view import TextView

        view = TextView(host)
        host.add_view(view)
        return view

    def toggle() -> None:
        host.editor.show_view(text_view() if action.isChecked() else None)

    action = host.actions.add(
        "view.text", _("Text view"), toggle, "Ctrl+T", when=host.has_file, checked=False
    )
