"""Chooses an encoding for a file, and then for each of its records, since files get joined."""

import re
from enum import Enum, auto
from typing import NamedTuple

from vedette.formats.charsets import MARC8_ESCAPE
from vedette.formats.decoding import MARC8, UTF8, decode, display_name
from vedette.formats.model import excerpt
from vedette.formats.plausibility import RARITY, costs, is_plainly
from vedette.i18n import _

# Costs are in the units of `plausibility`. An encoding is uncertain if the next is within `_CLOSE` of it,
# and a text whose mean cost is over `_IMPLAUSIBLE` is in no language.
_CLOSE, _IMPLAUSIBLE = 3, 10
# A file's encoding is evident if it wins by `_SURE`. A record must then gain `_CHANGE` to be read in another.
_SURE, _CHANGE = 12, 4
_MARC8_GUIDE = re.compile(rb"[a-z]{2}..[ \\^]22[0-9]{5}...4500")
_WORD_BREAK = re.compile(r'\x1f.|[\x00-\x20<>"]')


class Evidence(Enum):
    """Why a file is taken to be in an encoding."""

    CHOSEN = auto()  # by the user: it holds for every record
    DECLARED = auto()  # by the file: it holds for every record that is not UTF-8
    EVIDENT = auto()
    LIKELY = auto()


class UsualEncoding(NamedTuple):
    """The encoding of a file, as its first records show it. There is no name while all are ASCII."""

    name: str | None = None
    basis: Evidence = Evidence.LIKELY


class DecodedText(NamedTuple):
    """A record's bytes as text. `unread` are those that stay in it as `{0xB3}`."""

    text: str
    encoding: str
    unread: bytes = b""
    warning: str = ""


def usual_encoding(parts: list[bytes]) -> UsualEncoding:
    """What most of these records, or lines, are in."""
    if (text := _utf8_text(b"\n".join(parts))) is not None:
        return UsualEncoding() if text.isascii() else UsualEncoding(UTF8, Evidence.EVIDENT)
    in_utf8, others = 0, []
    for part in parts:
        if _utf8_text(part) is None:
            others.append(part)
        elif not part.isascii():
            in_utf8 += 1
    if in_utf8 > len(others) or not others:
        return UsualEncoding(UTF8, Evidence.EVIDENT) if in_utf8 else UsualEncoding()
    sample = b"\n\n".join(others)
    totals = _with_rarity(costs(sample)[0], sample, sample)
    best, second = sorted(totals, key=totals.__getitem__)[:2]
    # Encodings that share their common letters, such as ISO 5426 and 6937, need not be told apart here.
    lead = sorted(totals.values())[2 if totals[second] - totals[best] <= RARITY[second] else 1] - totals[best]
    return UsualEncoding(best, Evidence.EVIDENT if lead >= _SURE and len(others) > 1 else Evidence.LIKELY)


def read(data: bytes, usual: UsualEncoding, start: bytes = b"") -> DecodedText:
    """One record's text. `start` holds its Guide, if `data` does not."""
    name, basis = usual
    if basis is Evidence.CHOSEN and name:
        return _reading(data, name)
    if (text := _utf8_text(data)) is not None:
        if name in (None, UTF8) or basis is Evidence.DECLARED or data.isascii():
            return tuple.__new__(DecodedText, (text, UTF8, b"", ""))  # twice as fast as the constructor
        return DecodedText(text, UTF8, warning=_differs(UTF8, name))
    if basis is Evidence.DECLARED and name:
        return _reading(data, name)
    if basis is Evidence.EVIDENT and name and b"\x1b" not in data and is_plainly(data, name):
        return _reading(data, name)
    return _judged(data, usual, start or data)


def _utf8_text(data: bytes) -> str | None:
    if b"\x1b" in data and data.isascii() and MARC8_ESCAPE.search(data):
        return None
    try:
        return data.decode()
    except UnicodeDecodeError:
        return None


def _reading(data: bytes, encoding: str) -> DecodedText:
    text, unread = decode(data, encoding)
    return DecodedText(text, encoding, unread)


def _with_rarity(found: dict[str, int], data: bytes, start: bytes) -> dict[str, int]:
    totals = {name: cost + RARITY[name] for name, cost in found.items()}
    if _MARC8_GUIDE.search(start, 0, 400):
        totals[MARC8] -= 2 * RARITY[MARC8]
    if b"\x1b" in data and MARC8_ESCAPE.search(data):
        totals[MARC8] -= _SURE
    return totals


def _judged(data: bytes, usual: UsualEncoding, start: bytes) -> DecodedText:
    found, runs = costs(data)
    alone = _with_rarity(found, data, start)
    totals = dict(alone)
    if usual.basis is Evidence.EVIDENT and usual.name:
        alone[usual.name] -= RARITY[usual.name]
        totals[usual.name] = alone[usual.name] - _CHANGE
    best, *others = sorted(totals, key=totals.__getitem__)
    reading = _reading(data, best)
    for other in others:
        # The file's encoding may tip the choice, but not in silence against the record's own evidence.
        close = totals[other] - totals[best] < _CLOSE or alone[other] < alone[best]
        # Nor may the rarity of an encoding, where the file shows nothing.
        close = close or (usual.basis is Evidence.LIKELY and found[other] <= found[best])
        if close and (rival := _reading(data, other)).text != reading.text:
            return reading._replace(warning=_uncertain(reading, rival))
    if best != UTF8 and not reading.unread and found[best] > _IMPLAUSIBLE * runs:
        message = _("it was read as {encoding}, but its text looks wrong: it may be in another encoding")
        return reading._replace(warning=message.format(encoding=display_name(best)))
    if usual.name and usual.name != best and decode(data, usual.name)[0] != reading.text:
        return reading._replace(warning=_differs(best, usual.name))
    return reading


def _differs(own: str, usual: str) -> str:
    message = _("it was read as {encoding}, while the file starts in {usual}")
    return message.format(encoding=display_name(own), usual=display_name(usual))


def _uncertain(chosen: DecodedText, rival: DecodedText) -> str:
    pairs = zip(_WORD_BREAK.split(chosen.text), _WORD_BREAK.split(rival.text), strict=False)
    word, other_word = next((pair for pair in pairs if pair[0] != pair[1]), ("", ""))
    message = _(
        "its encoding is uncertain: {encoding} was used and gives “{word}”, {other} gives “{other_word}”"
    )
    return message.format(
        encoding=display_name(chosen.encoding),
        word=excerpt(word),
        other=display_name(rival.encoding),
        other_word=excerpt(other_word),
    )
