"""The record in the text form, as a second view beside the form."""

from functools import cache
from typing import TYPE_CHECKING

from vedette.i18n import _
from vedette.ui.host.host import Host

if TYPE_CHECKING:
    from vedette.ui.features.text_view.view import TextView


def install(host: Host) -> None:
    @cache
    def text_view() -> "TextView":
        from vedette.ui.features.text_view.view import TextView

        view = TextView(host)
        host.add_view(view)
        return view

    def link() -> bool:
        return action.isChecked() and text_view().open_search()

    def toggle() -> None:
        host.editor.show_view(text_view() if action.isChecked() else None)

    host.add_link_handler(link)
    action = host.actions.add(
        "view.text", _("Text view"), toggle, "Ctrl+T", when=host.has_file, checked=False
    )
