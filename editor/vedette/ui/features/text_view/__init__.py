"""The record in the text form, as a second view beside the form."""

from functools import cache
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from vedette.i18n import _
from vedette.ui.kit.widgets import tab_after

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow


def install(window: "MainWindow") -> None:
    editor = window.editor

    @cache
    def text_view() -> QWidget:
        from vedette.ui.features.text_view.view import TextView

        view = TextView(editor)
        editor.views.addWidget(view)
        tab_after(editor.selectors.record_type, view)
        return view

    def toggle() -> None:
        editor.views.setCurrentWidget(text_view() if action.isChecked() else editor.form)
        editor.focus_view()

    action = window.commands.add(
        "view.text", _("Text view"), toggle, "Ctrl+T", when=lambda: window.has_file, checked=False
    )
