"""The names of encodings, and bytes turned into text once the encoding is known."""

import codecs
import re
from collections.abc import Iterable, Iterator

from vedette.errors import VedetteError
from vedette.formats import charsets
from vedette.i18n import _

UTF8, WINDOWS, ISO5426, ISO6937, MARC8 = "utf-8", "cp1252", "iso5426", "iso6937", "marc8"
LATIN9, DOS, MAC = "iso8859-15", "cp850", "mac-roman"
# Those that the window offers. The command line also takes any other that Python knows.
NAMES = {
    UTF8: "UTF-8",
    ISO5426: "ISO 5426",
    WINDOWS: "Windows-1252",
    MARC8: "MARC-8",
    ISO6937: "ISO 6937",
    LATIN9: "ISO 8859-15",
    DOS: "DOS 850",
    MAC: "Mac OS Roman",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "cp1253": "Windows-1253",
    "cp1255": "Windows-1255",
    "cp1256": "Windows-1256",
}
_CHARSETS = {ISO5426: charsets.iso5426, ISO6937: charsets.iso6937, MARC8: charsets.marc8}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")
_ESCAPED_BYTES = re.compile("[\udc80-\udcff]+")


def canonical(name: str) -> str:
    """The name that we use for an encoding, from any spelling that the user may give."""
    plain = _plain(name)
    if plain == "ansi":  # as Notepad calls it
        return WINDOWS
    if known := next((code for code, shown in NAMES.items() if plain == _plain(shown)), None):
        return known
    try:
        "a".encode(name)
        found = codecs.lookup(name).name
    except (LookupError, ValueError):
        message = _("The encoding “{name}” is unknown. Try {names}.")
        names = "utf-8, iso5426, windows-1252, marc8, iso6937, utf-16"
        raise VedetteError(message.format(name=name, names=names)) from None
    return UTF8 if found == "utf-8-sig" else found


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def display_name(encoding: str) -> str:
    return NAMES.get(encoding, encoding.upper())


def decode(data: bytes, encoding: str) -> tuple[str, bytes]:
    """The text, and the bytes that the encoding does not define, which stay in it as `{0xB3}`."""
    if encoding in _CHARSETS:
        return _CHARSETS[encoding](data)
    try:
        return data.decode(encoding), b""
    except UnicodeError:
        unread = bytearray()

    def spelt(match: re.Match[str]) -> str:
        raw = match[0].encode(errors="surrogateescape")
        unread.extend(raw)
        return charsets.spelt(raw)

    try:
        return _ESCAPED_BYTES.sub(spelt, data.decode(encoding, "surrogateescape")), bytes(unread)
    except UnicodeError:
        raise _mismatch(encoding) from None


def wide_encoding(head: bytes) -> str | None:
    """UTF-16 or UTF-32, if a byte-order mark or the zeros show one."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    start = head[:400]
    for name, high, low in (("utf-16-le", start[1::2], start[::2]), ("utf-16-be", start[::2], start[1::2])):
        if high.count(0) > len(high) / 2 > low.count(0):
            return name
    return None


def declared_encoding(head: bytes) -> str | None:
    """What an XML declaration names. UTF does not count: editors that save in another encoding leave it."""
    match = _DECLARED.match(head)
    if not match or match[1].lower().startswith(b"utf"):
        return None
    try:
        name = canonical(match[1].decode())
    except VedetteError:
        return None
    # Files that say Latin-1 often hold Windows's ’ and œ, and never the controls that those bytes would be.
    return {"iso8859-1": WINDOWS, "ascii": None}.get(name, name)


def extends_ascii(encoding: str) -> bool:
    """Whether a file in this encoding can be cut into records before it is decoded."""
    if encoding in NAMES:
        return True
    try:
        text = bytes(range(256)).decode(encoding, "replace")
    except UnicodeError:
        return False
    return len(text) == 256 and text[:128] == bytes(range(128)).decode()


def as_utf8(chunks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    """Converts a whole stream. An undefined byte is passed on, to be reported with its own record."""
    try:
        for text in codecs.iterdecode(chunks, encoding, "surrogateescape"):
            yield text.encode(errors="surrogateescape")
    except UnicodeError:
        raise _mismatch(encoding) from None


def _mismatch(encoding: str) -> VedetteError:
    message = _("The file is cut short, or is not in {encoding}.")
    return VedetteError(message.format(encoding=display_name(encoding)))
