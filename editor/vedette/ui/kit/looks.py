"""The colours and the text size, which all windows share."""

from functools import cache

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QToolTip

from vedette.settings import Settings, user_settings
from vedette.ui.kit import theme
from vedette.ui.kit.style import Flat
from vedette.ui.kit.theme import CONTRAST, DARK, LIGHT, palette_of

# Fusion on every system: the native styles ignore parts of a palette.
QT_ARGUMENTS = ["vedette", "-style", "fusion"]
SYSTEM = "system"
THEMES = (SYSTEM, LIGHT, DARK, CONTRAST)
ZOOMS = (100, 110, 125, 150, 175, 200)


class Looks(QObject):
    """Applies the chosen colours and text size, and follows the system's."""

    zoomed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.theme, self.zoom = SYSTEM, ZOOMS[0]
        self._shown = ""
        self._font = QApplication.font()
        # Kept: with its wrapper, PySide would drop that of the accessibility hints.
        self._hints = hints = QApplication.styleHints()
        self._scheme = hints.colorScheme()
        # Some desktops name no scheme, but give their palette.
        self._began_dark = theme.colour(theme.Role.Base).lightness() < 128
        hints.colorSchemeChanged.connect(self._follow_scheme)
        # Qt tells of the system's high contrast from version 6.10.
        self._needs = hints.accessibility() if hasattr(hints, "accessibility") else None
        if self._needs:
            self._needs.contrastPreferenceChanged.connect(self._paint)

    def restore(self, settings: Settings) -> None:
        self.theme = settings.text("theme") if settings.text("theme") in THEMES else SYSTEM
        self._paint()
        self._scale(min(ZOOMS, key=lambda zoom: abs(zoom - settings.number("zoom"))))

    def choose_theme(self, name: str) -> None:
        self.theme = name
        self._paint()
        user_settings().set(theme=name)

    def step_zoom(self, steps: int) -> None:
        self._scale(ZOOMS[max(0, min(ZOOMS.index(self.zoom) + steps, len(ZOOMS) - 1))])
        user_settings().set(zoom=self.zoom)

    def _scale(self, zoom: int) -> None:
        if zoom == self.zoom:
            return
        self.zoom = zoom
        QApplication.setFont(theme.scaled(self._font, zoom / 100))
        self.zoomed.emit()

    def _follow_scheme(self, scheme: Qt.ColorScheme) -> None:
        self._scheme = scheme
        self._paint()

    def _system_theme(self) -> str:
        if self._needs and self._needs.contrastPreference() == Qt.ContrastPreference.HighContrast:
            return CONTRAST
        unknown = self._scheme == Qt.ColorScheme.Unknown
        return DARK if self._scheme == Qt.ColorScheme.Dark or (unknown and self._began_dark) else LIGHT

    def _paint(self) -> None:
        name = self._system_theme() if self.theme == SYSTEM else self.theme
        before, self._shown = self._shown, name
        if name == before:
            return
        if before:
            from vedette.ui.kit.recolouring import change_palette

            change_palette(palette_of(name))
        else:
            QApplication.setStyle(Flat())
            QApplication.setPalette(palette_of(name))
        QToolTip.setPalette(palette_of(name))


@cache
def looks() -> Looks:
    return Looks()
