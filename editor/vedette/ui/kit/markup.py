"""Records as rich text. Everything that comes from a user or a file is escaped here."""

import re
from html import escape

from PySide6.QtGui import QPalette

from vedette.i18n import _
from vedette.record import Zone
from vedette.ui.kit import theme
from vedette.ui.kit.widgets import isolated, visible


def text_html(text: str) -> str:
    return escape(isolated(visible(text)))


def coloured(text: str, role: QPalette.ColorRole) -> str:
    return f'<span style="color: {theme.colour(role).name()}">{escape(text)}</span>' if text else ""


def zone_html(zone: Zone, against: Zone | None = None, mark: str = "u") -> str:
    """A zone's MARC line. What the zone `against` does not hold is put in the `mark` element."""
    return _marked(_parts(zone), _parts(against), mark) if against else " ".join(_parts(zone))


def line_html(line: str, against: str, mark: str) -> str:
    """The same for text, which may be a MARC line."""
    parts, others = ([text_html(part) for part in re.split(r" (?=\$)", each)] for each in (line, against))
    return _marked(parts, others, mark) if len(parts) > 1 else text_html(line)


def difference_html(before: Zone | None, after: Zone | None) -> str:
    """Two lines: what goes is struck through, and what comes is underlined."""
    nothing = coloured("—", theme.MUTED)
    lines = (
        (_("Before"), zone_html(before, after or Zone(""), "s") if before else nothing),
        (_("After"), zone_html(after, before or Zone("")) if after else nothing),
    )
    cells = (
        f"<tr><td>{coloured(name, theme.MUTED)}&nbsp;&nbsp;</td><td>{line}</td></tr>" for name, line in lines
    )
    return f'<table cellpadding="2">{"".join(cells)}</table>'


def _marked(parts: list[str], others: list[str], mark: str) -> str:
    from difflib import SequenceMatcher

    blocks = SequenceMatcher(None, parts, others, autojunk=False).get_matching_blocks()
    same = {start + at for start, _other, size in blocks for at in range(size)}
    return " ".join(
        part if at in same else f"<{mark}><b>{part}</b></{mark}>" for at, part in enumerate(parts)
    )


def _parts(zone: Zone) -> list[str]:
    tag = f"<b>{text_html(zone.tag)}</b>"
    if zone.text is not None:
        return [tag, text_html(zone.text.replace(" ", "·"))]
    subfields = (
        f"{coloured(f'${code}', theme.ACCENT)}&nbsp;{text_html(value)}" for code, value in zone.subfields
    )
    return [tag, text_html(zone.indicators.replace(" ", "#")), *subfields]
