"""The displays as rich text."""

from html import escape
from unicodedata import bidirectional

from vedette.editing.comparison import compared
from vedette.editing.isbd import Paragraph, paragraphs
from vedette.i18n import _, ngettext
from vedette.record import Record, Zone
from vedette.record.dialect import Dialect, dialect_of
from vedette.record.display import title_of
from vedette.tables.spec import Tables
from vedette.ui.kit.markup import text_html, zone_html


def public_html(record: Record, tables: Tables) -> str:
    """What has no description, such as an authority, is shown by its zones."""
    described = dialect_of(record) == Dialect.INTERMARC and not record.is_authority
    found = list(paragraphs(record, tables)) if described else []
    if found:
        body = "".join(_opening(paragraph) for paragraph in found if not paragraph.label)
        rows = "".join(_labelled(paragraph) for paragraph in found if paragraph.label)
        body += f'<table style="margin-top: 10px" cellpadding="2">{rows}</table>' if rows else ""
        note = _("Vedette’s imitation of ISBD, not a BnF rule.")
    else:
        lines = "<br>".join(map(zone_html, record.settled().zones))
        body = f'<p dir="ltr"><b>{text_html(title_of(record))}</b></p><p dir="ltr">{lines}</p>'
        note = _("This record has no public display: its zones are shown.")
    footer = " · ".join(filter(None, (text_html(record.identifier), escape(note))))
    return f"{body}<hr><p><small>{footer}</small></p>"


def changes_html(before: Record | None, after: Record) -> str:
    pairs = compared(before, after)
    count = sum(old != new for old, new in pairs)
    if before is None:
        summary = _("This record is new: it was not in the file when you opened it.")
    elif count:
        summary = ngettext(
            "{count} difference since the file was opened. "
            "What goes is struck through, what comes is underlined.",
            "{count} differences since the file was opened. "
            "What goes is struck through, what comes is underlined.",
            count,
        ).format(count=count)
    else:
        summary = _("Nothing has changed in this record since the file was opened.")
    titles = "".join(
        f'<th align="left" width="45%">{escape(title)}</th>' for title in (_("Before"), _("After"))
    )
    rows = "".join(_pair(old, new) for old, new in pairs)
    return (
        f'<p><b>{escape(summary)}</b></p><table width="100%" cellspacing="0" cellpadding="3">'
        f'<thead><tr><th width="10%"></th>{titles}</tr></thead>{rows}</table>'
    )


def _line(pieces: list[str]) -> str:
    # The punctuation between areas must follow the paragraph's direction, so it is not isolated.
    return "".join(
        text_html(piece.replace("\n", " ")) if any(map(str.isalnum, piece)) else escape(piece)
        for piece in pieces
    )


def _direction(pieces: list[str]) -> str:
    strong = (kind for kind in map(bidirectional, "".join(pieces)) if kind in ("L", "R", "AL"))
    return "ltr" if next(strong, "L") == "L" else "rtl"


def _opening(paragraph: Paragraph) -> str:
    weight = "bold" if paragraph.role == "heading" else "normal"
    return "".join(
        f'<p dir="{_direction(line)}" style="font-weight: {weight}">{_line(line)}</p>'
        for line in paragraph.lines
    )


def _labelled(paragraph: Paragraph) -> str:
    labels = [escape(paragraph.label), *[""] * (len(paragraph.lines) - 1)]
    return "".join(
        f'<tr><td style="white-space: pre"><b>{label}</b>  </td><td dir="ltr">{_line(line)}</td></tr>'
        for label, line in zip(labels, paragraph.lines, strict=True)
    )


def _pair(old: Zone | None, new: Zone | None) -> str:
    word = "" if old == new else _("added") if old is None else _("removed") if new is None else _("changed")
    cells = (
        f'<a name="change"></a><b>{escape(word)}</b>' if word else "",
        zone_html(old, new or Zone(""), "s") if old else "",
        zone_html(new, old or Zone("")) if new else "",
    )
    # See-through, so that it suits a dark screen and white paper alike.
    tint = ' style="background-color: rgba(120, 150, 200, 0.18)"' if word else ""
    return "<tr>" + "".join(f'<td dir="ltr"{tint}>{cell}</td>' for cell in cells) + "</tr>"
