"""A file's findings as a spreadsheet or a web page, written as they come."""

import shutil
import tempfile
from collections.abc import Iterable, Iterator
from html import escape
from typing import BinaryIO, NamedTuple

from vedette.checks.findings import Finding
from vedette.checks.report import lines_of
from vedette.checks.tally import UNVERIFIED, Tally, rule_name, unverified_text
from vedette.checks.wording import severity_word
from vedette.i18n import N_, _, language
from vedette.record import Record
from vedette.record.display import title_of
from vedette.spreadsheet import BYTE_ORDER_MARK, csv_row
from vedette.tables import Spec

_HEADERS = (
    N_("Record"),
    N_("Identifier"),
    N_("Title"),
    N_("Zone"),
    N_("Occurrence"),
    N_("Indicator"),
    N_("Subfield"),
    N_("Severity"),
    N_("Rule"),
    N_("Message"),
)
_HEAD = """<!DOCTYPE html>
<html lang="{language}"><head><meta charset="utf-8"><title>{title}</title><style>
body {{ font: 14px sans-serif; margin: 2em }} table {{ border-collapse: collapse }} th {{ background: #eee }}
th, td {{ border: 1px solid #bbb; padding: .2em .5em; text-align: start; unicode-bidi: plaintext }}
</style></head><body><h1>{title}</h1><p>{summary}</p>
"""


class Checked(NamedTuple):
    """A record and its findings, ready to be written in a report."""

    key: int
    number: int
    record: Record | None
    findings: list[Finding]


def write_csv(stream: BinaryIO, _name: str, records: Iterable[Checked], spec: Spec) -> None:
    stream.write(_encoded(BYTE_ORDER_MARK + csv_row(map(_, _HEADERS))))
    for checked in records:
        stream.writelines(_encoded(csv_row(cells)) for cells in _rows(checked, spec))


def write_html(stream: BinaryIO, name: str, records: Iterable[Checked], spec: Spec) -> None:
    tally = Tally()
    # The page opens with the totals, known only at the end, so the details go to a temporary file.
    with tempfile.TemporaryFile() as details:
        for checked in records:
            tally.add(checked.key, checked.findings)
            listed = checked._replace(
                findings=[found for found in checked.findings if found.rule != UNVERIFIED]
            )
            details.writelines(_encoded(_html_row(cells)) for cells in _rows(listed, spec))
        summary = " ".join(
            [tally.summary(), *([unverified_text(tally.unverified)] if tally.unverified else [])]
        )
        title = escape(_("Check of {file}").format(file=name))
        stream.write(_encoded(_HEAD.format(language=language(), title=title, summary=escape(summary))))
        stream.write(_encoded(_counts(tally) + _opening(_("Findings"), map(_, _HEADERS))))
        details.seek(0)
        shutil.copyfileobj(details, stream)
    stream.write(b"</table></body></html>\n")


def _rows(checked: Checked, spec: Spec) -> Iterator[tuple[object, ...]]:
    _key, number, record, findings = checked
    for line in lines_of("", number, record, findings, spec) if findings else ():
        place = (line.tag, line.occurrence, line.indicator, line.subfield)
        verdict = (severity_word(line.severity), rule_name(line.rule), line.message)
        yield number, line.id, title_of(record) if record else "", *place, *verdict


def _counts(tally: Tally) -> str:
    headers = (_("Severity"), _("Rule"), _("Zone"), _("Findings"), _("Records"))
    text = _opening(_("Counts by rule and zone"), headers)
    for rule in tally.rules():
        for group in tally.zones(rule) or [rule]:
            count, words = tally.counts[group], (severity_word(group.severity), rule_name(group.rule))
            text += _html_row((*words, group.tag, count.findings, len(count.keys)))
    return text + "</table>\n"


def _opening(title: str, headers: Iterable[str]) -> str:
    return f"<h2>{escape(title)}</h2><table><thead>{_html_row(headers, 'th')}</thead>\n"


def _html_row(cells: Iterable[object], element: str = "td") -> str:
    texts = ("" if cell is None else escape(str(cell)) for cell in cells)
    return "<tr>" + "".join(f"<{element}>{text}</{element}>" for text in texts) + "</tr>\n"


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "replace")
