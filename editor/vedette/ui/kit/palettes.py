"""The three palettes. In each, every ink is readable on every ground (WCAG AA; AAA for high contrast)."""

from PySide6.QtGui import QColor, QPalette

from vedette.ui.kit.theme import ACCENT, ERROR, MUTED, TINT, WARNING, Role

LIGHT, DARK, CONTRAST = "light", "dark", "contrast"
# Text colours must all differ: recolouring finds a text's role from its colour.
_COLOURS = {
    (Role.Text, Role.WindowText, Role.ButtonText, Role.ToolTipText): ("#16181c", "#eceef1", "#ffffff"),
    (MUTED,): ("#535962", "#b6bcc5", "#dcdcdc"),
    (ACCENT,): ("#1a56b0", "#8fbcff", "#6fe3ff"),
    (ERROR,): ("#b3261e", "#ff9d94", "#ffb0b0"),
    (WARNING,): ("#855400", "#f2c063", "#ffd94a"),
    (Role.Base, Role.ToolTipBase): ("#ffffff", "#1b1d21", "#000000"),
    (Role.Window,): ("#f1f2f4", "#2f3238", "#000000"),
    (Role.Button,): ("#f1f2f4", "#383c43", "#000000"),
    (TINT,): ("#eaf1fb", "#27303d", "#14213a"),
    (Role.Highlight, Role.Accent): ("#1a56b0", "#8fbcff", "#ffff00"),
    (Role.HighlightedText,): ("#ffffff", "#101216", "#000000"),
    (Role.Light,): ("#ffffff", "#4a4f58", "#505050"),
    (Role.Midlight,): ("#e0e2e6", "#42464e", "#404040"),
    (Role.Mid,): ("#b9bec6", "#585e68", "#555555"),
    (Role.Dark,): ("#848a94", "#8a909a", "#ffffff"),
    (Role.Shadow,): ("#5a6069", "#000000", "#ffffff"),
}
_DISABLED = ("#666c75", "#a2a8b1", "#a8a8a8")


def palette_of(name: str) -> QPalette:
    rank, palette = (LIGHT, DARK, CONTRAST).index(name), QPalette()
    for roles, colours in _COLOURS.items():
        for role in roles:
            palette.setColor(role, QColor(colours[rank]))
    for role in (Role.Text, Role.WindowText, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(_DISABLED[rank]))
    return palette
