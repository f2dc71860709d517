"""The View menu's choices of text size, colours and language."""

from collections.abc import Callable

from PySide6.QtWidgets import QMainWindow

from vedette.i18n import _
from vedette.settings import user_settings
from vedette.ui.host.host import Host
from vedette.ui.kit import dialogs
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.looks import SYSTEM, THEMES, ZOOMS, looks
from vedette.ui.kit.picker import Picker


def install(host: Host) -> None:
    actions, window = host.actions, host.window

    def zoom(steps: int) -> None:
        looks().step_zoom(steps)
        actions.say(_("Text size: {percent}%").format(percent=looks().zoom))

    actions.separate("view")
    # The second key needs no Shift: + is above =.
    actions.add("view.zoom_in", _("Larger text"), lambda: zoom(1), "Ctrl++", "Ctrl+=")
    actions.add("view.zoom_out", _("Smaller text"), lambda: zoom(-1), "Ctrl+-")
    actions.add("view.zoom_reset", _("Normal text size"), lambda: zoom(-len(ZOOMS)), "Ctrl+0")
    actions.separate("view")
    actions.add("view.theme", _("Colours…"), lambda: _choose_theme(window))
    actions.add("view.language", _("Language…"), lambda: _choose_language(window))


def _choose_theme(window: QMainWindow) -> None:
    names = (_("Follow the system"), _("Light"), _("Dark"), _("High contrast"))
    _choose(window, _("Colours"), dict(zip(THEMES, names, strict=True)), looks().theme, looks().choose_theme)


def _choose_language(window: QMainWindow) -> None:
    def keep(code: str) -> None:
        stored = user_settings().set(language=code)
        failure = user_settings().refusal or _("This setting could not be stored.")
        text = _("The language will change the next time you start Vedette.") if stored else failure
        dialogs.tell(window, _("Language"), text)

    # Each language is named in itself, for whoever cannot read the present one.
    names = {SYSTEM: _("Follow the system"), "fr": "Français", "en": "English"}
    _choose(window, _("Language"), names, user_settings().text("language", SYSTEM), keep)


def _choose(
    window: QMainWindow, title: str, names: dict[str, str], current: str, then: Callable[[str], object]
) -> None:
    choices = [Choice("", name, key, "✓" if key == current else "") for key, name in names.items()]
    rank = list(names).index(current) if current in names else 0
    Picker(window, title, choices, lambda choice: then(choice.value), current=rank)
