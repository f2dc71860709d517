"""The character sets of libraries, which put an accent before its letter: ISO 5426, ISO 6937 and MARC-8."""

import codecs
import re
import unicodedata
from functools import cache

from vedette.formats import pymarc_bridge

_UNKNOWN = "\ufffd"
_UNMAPPED = "\ufffe"  # as `codecs.charmap_decode` wants it
# From 0xA0, sixteen to a row. This table agrees with `yaz-iconv`, and the next with glibc's `iconv`.
_ISO5426 = (
    "\ufffd¡„£$¥†§′‘“«♭©℗®"
    "ʻʼ‚\ufffd\ufffd\ufffd‡·″’”»♯ʹʺ¿"
    "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c"
    "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d\ufffd\u0360\ufffd\ufffd"
    "\ufffdÆĐ\ufffd\ufffd\ufffdĲ\ufffdŁØŒ\ufffdÞ\ufffd\ufffd\ufffd"
    "\ufffdæđð\ufffdıĳ\ufffdłøœßþ\ufffd\ufffd\ufffd"
)
_ISO6937 = (
    "\xa0¡¢£$¥#§¤‘“«←↑→↓"
    "°±²³×µ¶·÷’”»¼½¾¿"
    "\ufffd\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\ufffd\u030a\u0327\u0332\u030b\u0328\u030c"
    "—¹®©™♪¬¦\ufffd\ufffd\ufffd\ufffd⅛⅜⅝⅞"
    "ΩÆĐªĦ\ufffdĲĿŁØŒºÞŦŊŉ"
    "ĸæđðħıĳŀłøœßþŧŋ\xad"
)
_FILING_MARKS = {0x88: "\x98", 0x89: "\x9c"}
_ASCII = {byte: chr(byte) for byte in (*b"\t\n\r", *range(0x1D, 0x7F))}
# ISO 5426 writes a double tilde as two halves. Unicode has one sign for both, so the second is dropped.
_SECOND_HALF = re.compile(rb"(\xdd[\xc0-\xdb]{0,3}[ -~\xe0-\xff])\xdf")
# What switches MARC-8 to another script, or to raised and lowered digits.
MARC8_ESCAPE = re.compile(rb"\x1b(?:[(,)-][234NQS]|\$[,)-]?1|[gbp][^\x1b\x1e\x1f]{1,20}\x1bs)")
_MARC8_STRETCH = re.compile(rb"(\x1f.|[\t\n\r\x1d\x1e])", re.DOTALL)


def spelt(data: bytes) -> str:
    """How bytes that have no meaning stay in a text: `{0xB3}`."""
    return "".join(f"{{0x{byte:02X}}}" for byte in data)


def listed(data: bytes) -> str:
    """Bytes for a message, each once."""
    return " ".join(f"0x{byte:02X}" for byte in list(dict.fromkeys(data))[:12])


class _Charset:
    def __init__(self, upper_half: dict[int, str]) -> None:
        letters = _ASCII | {byte: letter for byte, letter in upper_half.items() if letter != _UNKNOWN}
        accents = bytes(byte for byte, letter in letters.items() if unicodedata.combining(letter))
        bases = bytes(byte for byte in letters if byte >= 0x20 and byte not in accents)
        self._known = bytes(letters)
        self._map = "".join(letters.get(byte, _UNMAPPED) for byte in range(256))
        self._spelling = [letters.get(byte) or spelt(bytes([byte])) for byte in range(256)]
        accent = b"[%b]" % re.escape(accents)
        self._accented = re.compile(b"(%b%b*+)([%b]?)" % (accent, accent, re.escape(bases)))

    def decode(self, data: bytes) -> tuple[str, bytes]:
        unread = data.translate(None, self._known)
        parts = self._accented.split(data)
        accents, bases = parts[1::3], parts[2::3]
        if not all(bases):
            for at in [at for at, base in enumerate(bases) if not base]:
                unread += accents[at]
                accents[at] = spelt(accents[at]).encode()
        parts[1::3], parts[2::3] = bases, accents
        data = b"".join(parts)
        if unread:
            text = data.decode("latin-1").translate(self._spelling)
        else:
            text = codecs.charmap_decode(data, "strict", self._map)[0]
        return unicodedata.normalize("NFC", text), unread


@cache
def _charset(upper_half: str) -> _Charset:
    return _Charset(dict(enumerate(upper_half, 0xA0)) | _FILING_MARKS)


@cache
def _ansel() -> _Charset:
    return _Charset(pymarc_bridge.marc8_latin())


def iso5426(data: bytes) -> tuple[str, bytes]:
    """The text in NFC, and the bytes that have no meaning, which stay in it as `{0xB3}`.

    >>> iso5426(b"\\xc2et\\xc2e")
    ('été', b'')
    """
    return _charset(_ISO5426).decode(_SECOND_HALF.sub(rb"\1", data) if b"\xdf" in data else data)


def iso6937(data: bytes) -> tuple[str, bytes]:
    return _charset(_ISO6937).decode(data)


def marc8(data: bytes) -> tuple[str, bytes]:
    if b"\x1b" not in data:
        return _ansel().decode(data)
    # pymarc drops delimiters and line ends, so it is given one value at a time.
    decoded = list(map(_marc8_value, _MARC8_STRETCH.split(data)))
    return "".join(text for text, _unread in decoded), b"".join(unread for _text, unread in decoded)


def _marc8_value(data: bytes) -> tuple[str, bytes]:
    text = pymarc_bridge.marc8_text(data) if b"\x1b" in data else None
    return _ansel().decode(data) if text is None else (text, b"")
