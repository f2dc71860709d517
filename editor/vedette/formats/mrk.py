"""MarcEdit's text form, `.mrk`: `=245  1\\$aTitle`."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from vedette.formats import guides, lines
from vedette.formats.model import Decoded, Piece, Unfit, excerpt
from vedette.i18n import _
from vedette.record import Record, Subfield, Zone

_MARGIN = rb"(?:\xef\xbb\xbf|\xc2\xa0|[ \t])*+"
ZONE_LINE = re.compile(_MARGIN + rb"=(LDR|[0-9]{3})(?:[ \t]|\xc2\xa0|\Z)")
_LINE = re.compile(r"[\s\ufeff]*=([0-9A-Za-z]{3})(?:\s\s?|\Z)(.*)", re.DOTALL)
_NAMES = {"$": "dollar", "{": "lcub", "}": "rcub", "\\": "bsol"}
_FRAGILE = re.compile(r"[${}\\\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff]")
# The mnemonics for MARC-8's characters. An accent stands before its letter. Most others are HTML's names.
_ACCENTS = {
    name: chr(0x300 + rank)
    for name, rank in {
        **{"grave": 0, "acute": 1, "circ": 2, "tilde": 3, "macr": 4, "breve": 6, "dot": 7, "uml": 8},
        **{"hooka": 9, "ring": 0xA, "dblac": 0xB, "caron": 0xC, "dotb": 0x23, "dbldotb": 0x24},
        **{"ringb": 0x25, "commab": 0x26, "cedil": 0x27, "ogon": 0x28, "breveb": 0x2E, "under": 0x32},
    }.items()
}
_LETTERS = {name: letter for letter, name in _NAMES.items()}
_LETTERS |= {"ayn": "ʻ", "mllhring": "ʻ", "alif": "ʼ", "mlrhring": "ʼ", "softsign": "ʹ", "hardsign": "ʺ"}
_LETTERS |= {"phono": "℗", "esc": "\x1b"}
_MNEMONIC = re.compile(r"\{(?:U\+((?:10|[0-9A-Fa-f])?[0-9A-Fa-f]{4})|([A-Za-z][0-9A-Za-z]{1,11}))\}")
_ACCENTED = re.compile(r"((?:\{(?:" + "|".join(_ACCENTS) + r")\}){1,4})([^\W\d_])")
_AFTER_GUIDE = re.compile(r"=LDR  [^\r\n]{24}([ \t]+)(?:[\r\n]|\Z)")


def split(chunks: Iterable[bytes]) -> Iterator[Piece]:
    return lines.split(chunks, _opens)


def _opens(line: bytes, first: bytes, apart: bool) -> bool:
    match = ZONE_LINE.match(line)
    if not match:
        return False
    # In a file whose records start with =LDR, an empty line is only spacing.
    return match[1] == b"LDR" or not first or (apart and b"=LDR" not in first[:20])


def decode(text: str, first_line: int) -> Decoded:
    warnings: list[str] = []
    guide: str | None = None
    zones: list[Zone] = []
    for _number, line in lines.unwrapped(
        lines.zone_lines(text, first_line, _AFTER_GUIDE), _LINE.match, warnings
    ):
        match = _LINE.match(line)
        assert match
        tag, rest = match.groups()
        if guide is None and not zones and tag in ("LDR", "000"):
            guide = guides.checked(_fixed(rest, warnings), warnings)
        elif _is_control(tag):
            zones.append(Zone(tag, text=_fixed(rest, warnings)))
        else:
            zones.append(_data_zone(tag, rest, warnings))
    guide = lines.missing_guide(warnings) if guide is None else guide
    return Decoded([Record(guide, tuple(zones))], tuple(warnings))


def _is_control(tag: str) -> bool:
    return tag < "010" and tag.isdigit()


def _data_zone(tag: str, rest: str, warnings: list[str]) -> Zone:
    head, *parts = rest.split("$")
    head = _fixed(head.replace("#", " "), warnings)
    if len(head) < 2:
        warnings.append(_("zone {tag} lacks an indicator; a blank is used").format(tag=tag))
    values = [_unescaped(part, warnings) for part in parts]
    if not all(values):
        warnings.append(_("zone {tag} has a $ with no code, which was left out").format(tag=tag))
    subfields = (Subfield(value[0], value[1:]) for value in values if value)
    return Zone(tag, head[:2].ljust(2), (*lines.loose_text(tag, head[2:], warnings), *subfields))


def _fixed(text: str, warnings: list[str]) -> str:
    return _unescaped(text.replace("\\", " ").replace("\xa0", " "), warnings)


def _unescaped(text: str, warnings: list[str]) -> str:
    if "{" not in text:
        return text
    from html.entities import html5

    def letter(match: re.Match[str]) -> str:
        if match[1]:
            return chr(int(match[1], 16))
        found = _LETTERS.get(match[2]) or html5.get(f"{match[2]};")
        if not found:
            warnings.append(_("the mnemonic {name} is unknown, and stays in the text").format(name=match[0]))
        return found or match[0]

    return _MNEMONIC.sub(letter, _ACCENTED.sub(_accented, text))


def _accented(match: re.Match[str]) -> str:
    accents = "".join(_ACCENTS[name] for name in match[1][1:-1].split("}{"))
    return unicodedata.normalize("NFC", match[2] + accents)


def encode(record: Record) -> bytes:
    rows = [f"=LDR  {_with_blanks(record.guide)}"]
    for zone in record.zones:
        if reason := _fault(zone):
            raise Unfit(record, zone.tag, reason)
        if zone.text is not None:
            rows.append(f"={zone.tag}  {_with_blanks(zone.text)}")
        else:
            indicators = _with_blanks(zone.indicators.ljust(2)).replace("#", "{U+0023}")
            subfields = "".join("$" + _escaped(code + value) for code, value in zone.subfields)
            rows.append(f"={zone.tag}  {indicators}{subfields}")
    return "\n".join(rows).encode()


def holds_code(code: str) -> bool:
    return len(code) == 1


def _fault(zone: Zone) -> str | None:
    plain = len(zone.tag) == 3 and zone.tag.isascii() and zone.tag.isalnum() and zone.tag != "LDR"
    if not plain or zone.is_control != _is_control(zone.tag):
        return _("MarcEdit’s form cannot hold this tag")
    if odd := [code for code, _value in zone.subfields if not holds_code(code)]:
        return _("MarcEdit’s form cannot hold the subfield code “{code}”").format(code=excerpt(odd[0]))
    return None


def _escaped(text: str) -> str:
    return _FRAGILE.sub(lambda match: "{" + _NAMES.get(match[0], f"U+{ord(match[0]):04X}") + "}", text)


def _with_blanks(text: str) -> str:
    return _escaped(text).replace(" ", "\\").replace("\xa0", "{U+00A0}")
