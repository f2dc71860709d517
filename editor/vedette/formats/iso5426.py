"""ISO 5426, the older character set of the BnF's files. The tables agree with `yaz-iconv`."""

import re
import unicodedata

_UNKNOWN = "\ufffd"
# From 0xA0, sixteen to a row. Rows C and D are accents, which stand before their letter.
_UPPER_HALF = (
    "\ufffd¡„£$¥†§′‘“«♭©℗®"
    "ʻʼ‚\ufffd\ufffd\ufffd‡·″’”»♯ʹʺ¿"
    "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c"
    "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d\ufffd\u0360\ufffd\ufffd"
    "\ufffdÆĐ\ufffd\ufffd\ufffdĲ\ufffdŁØŒ\ufffdÞ\ufffd\ufffd\ufffd"
    "\ufffdæđð\ufffdıĳ\ufffdłøœßþ\ufffd\ufffd\ufffd"
)
_LETTERS = {byte: chr(byte) for byte in range(0x1D, 0x7F)} | {0x88: "\x98", 0x89: "\x9c"}
_LETTERS |= {byte: letter for byte, letter in enumerate(_UPPER_HALF, 0xA0) if letter != _UNKNOWN}
_SPACING = b"\t\n\r"  # not in the character set, but their meaning is plain
_TABLE = [_LETTERS.get(byte) or f"{{0x{byte:02X}}}" for byte in range(256)]
for _byte in _SPACING:
    _TABLE[_byte] = chr(_byte)
_KNOWN = bytes(_LETTERS)
_ACCENT = rb"[\xc0-\xdb\xdd]"
_BASE = b"[%b]" % re.escape(bytes(byte for byte in _LETTERS if byte >= 0x20 and not 0xC0 <= byte <= 0xDF))
_ACCENTED = re.compile(rb"(%b++)(%b)?" % (_ACCENT, _BASE))
# ISO 5426 writes a double tilde as two halves. Unicode has one sign for both, so the second is dropped.
_SECOND_HALF = re.compile(rb"(\xdd%b{0,3}%b)\xdf" % (_ACCENT, _BASE))


def decode(data: bytes) -> tuple[str, bytes]:
    """The text in NFC, and the bytes that have no meaning, which stay in it as `{0xB3}`.

    >>> decode(b"\\xc2et\\xc2e")
    ('été', b'')
    """
    if b"\xdf" in data:
        data = _SECOND_HALF.sub(rb"\1", data)
    unread = bytearray(data.translate(None, _KNOWN))

    def letter_first(match: re.Match[bytes]) -> bytes:
        if match[2]:
            return match[2] + match[1]
        unread.extend(match[1])
        return b"".join(b"{0x%02X}" % byte for byte in match[1])

    text = _ACCENTED.sub(letter_first, data).decode("latin-1").translate(_TABLE)
    return unicodedata.normalize("NFC", text), bytes(unread)
