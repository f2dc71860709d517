"""Tells a file's format by its first bytes, and says what it looks like when it holds no record."""

import codecs
import re

from vedette.errors import VedetteError
from vedette.formats.model import Foreign, Format, excerpt
from vedette.i18n import N_, _

HEAD = 1 << 16
_MOST_STRAY_ZEROS = 32  # in the first kilobyte; with more, it is not text
_JSON = re.compile(rb'(?:\[\s*)?\{\s*"|\[\s*(?:\{\s*\}\s*)?\]\s*\Z')
_JSON_LINE = re.compile(rb"\{[^\r\n]*\}[ \t]*(?:[\r\n]|\Z)")
_XML = re.compile(rb"<(?:\?|!(?!-- Record \d)|[\w.:-]+(?:\s+[\w.:-]+\s*=|\s*/>|\s*>\s*<))")
_INTERXMARC = re.compile(rb"""format=["']InterXMarc|[<:]Pos\s+Code=""", re.IGNORECASE)
_BURIED = re.compile(rb'"leader"\s*:|[<:]leader>')
_DIRECTORY_END = re.compile(rb"[0-9]{9}\x1e|\A\s*[0-9]{5}[ -~]{19}(?:\x1e|[0-9]{12})")
_BINARY = {
    rb"%PDF": N_("a PDF document"),
    rb"\xd0\xcf\x11\xe0|\{\\rtf": N_("an office document; save it as plain text"),
    rb"7z\xbc\xaf|Rar!|BZh[1-9]|\xfd7zXZ|PK\x03\x04|\x1f\x8b|(?s:.{257})ustar": N_("an archive; unpack it"),
    rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*": N_("an image"),
    rb"SQLite format": N_("a database"),
}
_TEXTUAL = {
    rb"[\[{]\s*[\"{\[]": N_("JSON, but not MARC-in-JSON"),
    rb"(?s:.*?)^(?:TY  - |@\w+\{)": N_("a bibliography in RIS or BibTeX"),
    rb"(?s:.{0,1000}?)[\0-\x08]": N_("a binary file"),
    rb"[^\n]*([;,\t])[^\n]*\n(?:[^\n]*\1[^\n]*(?:\n|\Z)){1,3}": N_("a table in CSV, or from a spreadsheet"),
}


def is_iso2709(head: bytes) -> bool:
    start = _start(head)
    if _XML.match(start) or _JSON.match(start) or _looks_like(head, _BINARY):
        return False
    # A mail may have cut the directory into lines.
    return bool(_DIRECTORY_END.search(start) or re.search(rb"[0-9]{9}\x1e", start.translate(None, b"\r\n")))


def textual_format(head: bytes) -> Format | Foreign | None:
    """None if the file is empty. Raises VedetteError if it is in no format of ours."""
    start = _start(head)
    if not start:
        return None
    if looks := _looks_like(head, _BINARY):
        raise _no_record(looks)
    if _XML.match(start):
        return Foreign.INTERXMARC if _INTERXMARC.search(start) else Format.MARCXCHANGE
    if _JSON.match(start) and (b'"fields"' in start or b'"leader"' in start or b'"' not in start):
        return Format.JSONL if _JSON_LINE.match(start) else Format.JSON
    if start.rstrip(b"\0").count(0, 0, 1024) <= _MOST_STRAY_ZEROS and (found := _format_of_lines(start)):
        return found
    if _BURIED.search(start):
        raise VedetteError(_("Other text stands before the XML or JSON. Remove it, and try again."))
    first_line = excerpt(start.splitlines()[0].decode(errors="replace"))
    raise _no_record(_looks_like(start, _TEXTUAL) or _("ordinary text: “{text}”").format(text=first_line))


def _format_of_lines(start: bytes) -> Format | Foreign | None:
    from vedette.formats import aleph, mrk, text_split, yaz_lines

    signs: dict[Format | Foreign, re.Pattern[bytes]] = {
        Format.MRK: mrk.ZONE_LINE,
        Foreign.ALEPH: aleph.ZONE_LINE,
        Foreign.YAZ: yaz_lines.GUIDE_LINE,
        Format.TEXT: text_split.ZONE_LINE,
    }
    return next(
        (format for line in start.splitlines() for format, sign in signs.items() if sign.match(line)), None
    )


def _start(head: bytes) -> bytes:
    return head[:HEAD].removeprefix(codecs.BOM_UTF8).lstrip() or head[HEAD:].lstrip()


def _looks_like(head: bytes, signs: dict[bytes, str]) -> str | None:
    return next((_(name) for sign, name in signs.items() if re.match(sign, head[:2048], re.MULTILINE)), None)


def _no_record(looks: str) -> VedetteError:
    message = _(
        "No record was found. This looks like {kind}. Vedette reads ISO 2709, MARC in XML or JSON, "
        "and records as text (the BnF’s, MarcEdit’s, yaz’s or Aleph’s)."
    )
    return VedetteError(message.format(kind=looks))
