"""The book on paper. A zone's sheet and a material's take exactly one page."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QFont, QPdfWriter, QTextDocument

from vedette.i18n import _
from vedette.tables import Spec, Status, Table
from vedette.tables.describing import marked_name
from vedette.tables.model import EVERY_MATERIAL
from vedette.ui.editor.panes.matrix import columns_of, repeatability
from vedette.ui.features.rule_book import wording
from vedette.ui.features.rule_book.answers import AnswerLine, AnswerTable, about_material

_DPI = 96
# What both A4 and Letter leave inside the margins, less a little for a printer's own metrics.
_WIDTH, _HEIGHT = (millimetres * _DPI / 25.4 for millimetres in (168, 236))
_LARGEST, _SMALLEST, _STEP = 10.0, 1.0, 0.95
_GRID = '<table width="100%" border="1" cellspacing="0" cellpadding="1" style="border-collapse: collapse">'


class RuleSheet(NamedTuple):
    """A part of the rule book, ready to print or to save as PDF."""

    title: str
    html: str
    file_name: str


def zone_sheet(table: Table, materials: Sequence[str]) -> RuleSheet:
    columns = columns_of(table, materials)
    names = [_("All") if name == EVERY_MATERIAL else wording.marked(name, table, name) for name in columns]
    lines = []
    for row in table.rows:
        letters = (wording.marked(table.status(row, name).value, table, name) for name in columns)
        cells = "".join(map(_letter, (repeatability(row), *letters)))
        lines.append(f"<td><b>{escape(row.element)}</b></td><td>{escape(marked_name(row))}</td>{cells}")
    notes = wording.legend_lines(table) + wording.fact_lines(table)
    if not all(map(table.covers, columns)):
        notes.insert(0, wording.inferred_note())
    grid = _grid(["", _("Label"), _("Rep."), *names], lines)
    title = wording.zone_title(table)
    body = _paragraphs([str(table.help)]) + grid + _paragraphs(notes)
    return RuleSheet(title, _on_one_page(title, body), f"{table.tag}.pdf")


def material_sheet(spec: Spec, material: str) -> RuleSheet:
    """The official zones in full; the provisional ones, which are many, in brief."""
    answer = about_material(spec, material)
    body = _answer_html(answer._replace(lines=[line for line in answer.lines if line.table.official]))
    if provisional := [line for line in answer.lines if not line.table.official]:
        body += f"<p><b>{escape(_('Provisional tables, which give warnings at most'))}</b></p>"
        body += _in_brief(provisional, answer.headers)
    return RuleSheet(answer.title, _on_one_page(answer.title, body), f"{material}.pdf")


def answer_sheet(answer: AnswerTable, name: str) -> RuleSheet:
    """As many pages as the answer needs."""
    return RuleSheet(answer.title, _page(answer.title, _answer_html(answer), 9), f"{name}.pdf")


def _in_brief(lines: list[AnswerLine], headers: list[str]) -> str:
    ordinary, parts = (Status.APPLICABLE.word, Status.OPTIONAL.word), []
    for column in range(1, len(headers) - 1):
        entries = [
            f"<b>{escape(line.table.tag)}</b>&nbsp;{escape(line.cells[column])}"
            for line in lines
            if line.cells[column] and line.cells[column].strip("()") not in ordinary
        ]
        if entries:
            parts.append(f"<p><u>{escape(headers[column])}</u> — {' · '.join(entries)}</p>")
    return "".join(parts)


def _answer_html(answer: AnswerTable) -> str:
    lines = ("".join(f"<td>{escape(cell)}</td>" for cell in line.cells) for line in answer.lines)
    return _paragraphs([answer.note]) + _grid(answer.headers, (line.replace("\n", "<br>") for line in lines))


def _letter(text: str) -> str:
    shade = ' bgcolor="#dddddd"' if text.strip("()") == Status.FORBIDDEN else ""
    shown = f"<b>{text}</b>" if text.strip("()") == Status.MANDATORY else text
    return f'<td align="center"{shade}><nobr>{shown}</nobr></td>'


def _grid(headers: Iterable[str], lines: Iterable[str]) -> str:
    head = "".join(f"<th><nobr>{escape(header)}</nobr></th>" for header in headers)
    return f"{_GRID}<thead><tr>{head}</tr></thead>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"


def _paragraphs(texts: Iterable[str]) -> str:
    return "".join(f"<p>{escape(text)}</p>" for text in texts if text)


def _page(title: str, body: str, points: float) -> str:
    style = (
        f"p, td {{font-size: {points:.2f}pt}} th {{font-size: {points * 0.85:.2f}pt}}"
        " p {margin-top: 4px; margin-bottom: 4px} td, th {border: 1px solid #999999}"
    )
    heading = f'<div style="font-size: 14pt; font-weight: bold">{escape(title)}</div>'
    return f"<html><head><style>{style}</style></head><body>{heading}{body}</body></html>"


def _on_one_page(title: str, body: str) -> str:
    """The sheet's HTML, in the largest type that fits on one page."""
    buffer = QBuffer()
    paper, document = QPdfWriter(buffer), QTextDocument()
    paper.setResolution(_DPI)
    document.setDefaultFont(QFont())
    document.documentLayout().setPaintDevice(paper)
    points = _LARGEST
    while True:
        html = _page(title, body, points)
        document.setHtml(html)
        document.setTextWidth(_WIDTH)
        size = document.size()
        if points <= _SMALLEST or (size.height() <= _HEIGHT and size.width() <= _WIDTH + 1):
            return html
        points *= _STEP
