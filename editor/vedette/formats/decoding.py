"""Tells which encoding a file is in, and turns text files into UTF-8 as they stream."""

import codecs
import re
from collections.abc import Iterable, Iterator

from vedette.errors import VedetteError
from vedette.i18n import _

UTF8, ISO5426, WINDOWS = "utf-8", "iso5426", "cp1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, UTF8),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)""")
_ASCII = bytes(range(128))
# é and è inside a word, as Windows writes them, and as DOS and the old Mac OS do.
_WINDOWS_ACCENT = re.compile(rb"[a-z][\xe0\xe7-\xea]")
_OTHER_ACCENT = re.compile(rb"[A-Za-z][\x82\x8a\x8e\x8f]")
_ISO5426_ACCENT = re.compile(rb"[\xc1-\xdb][A-Za-z]")


def canonical(name: str) -> str:
    """The name that we use for an encoding, from any spelling that the user may give."""
    if re.sub(r"[\W_]", "", name.lower()) == ISO5426:
        return ISO5426
    try:
        "a".encode(name)
        found = codecs.lookup(name).name
    except (LookupError, ValueError):
        message = _("The encoding “{name}” is unknown. Try utf-8, iso5426, utf-16 or windows-1252.")
        raise VedetteError(message.format(name=name)) from None
    return UTF8 if found == "utf-8-sig" else found


def display_name(encoding: str) -> str:
    return {ISO5426: "ISO 5426", WINDOWS: "Windows-1252"}.get(encoding, encoding.upper())


def marked(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or UTF-16's zeros, show."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    start = head[:400]
    for name, high, low in (("utf-16-le", start[1::2], start[::2]), ("utf-16-be", start[::2], start[1::2])):
        if high.count(0) > len(high) / 2 > low.count(0):
            return name
    return None


def mostly_utf8(data: bytes) -> bool:
    """True of UTF-8, even with a few broken bytes."""
    text = data.decode(errors="ignore")
    whole = len(text) - (len(data) - len(data.translate(None, _ASCII)))
    return whole >= len(data) - len(text.encode())


def is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def legacy_encoding(data: bytes) -> str:
    """Which of the two 8-bit encodings of ISO 2709 files this is."""
    windows = len(_WINDOWS_ACCENT.findall(data))
    return WINDOWS if windows and windows > len(_ISO5426_ACCENT.findall(data)) else ISO5426


class Transcoder:
    """Converts a stream of text to UTF-8.

    If there is no byte-order mark and the user named no encoding, the first non-ASCII bytes decide.
    """

    def __init__(self, head: bytes, encoding: str | None) -> None:
        mark = marked(head)
        self.encoding = mark if mark and (not encoding or encoding.startswith("utf")) else encoding
        declared = _DECLARED.match(head)
        self._declared = declared[1].decode() if declared else ""
        if self.encoding == ISO5426:
            raise VedetteError(_("ISO 5426 is read only in ISO 2709 files, and this is not one."))

    def __call__(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        decoder, held = None, b""
        for chunk in chunks:
            chunk, held = held + chunk, b""
            if self.encoding is None and not chunk.isascii():
                if chunk[:-3].isascii():  # perhaps half a character: too little to judge by
                    held = chunk
                    continue
                self.encoding = self._guess(chunk)
            if self.encoding is None or self.encoding == UTF8:
                yield chunk
                continue
            decoder = decoder or codecs.getincrementaldecoder(self.encoding)("surrogateescape")
            yield self._recoded(decoder, chunk, final=False)
        if decoder:
            yield self._recoded(decoder, b"", final=True)
        elif held:
            self.encoding = self._guess(held)
            yield from self([held])

    def _guess(self, data: bytes) -> str:
        if mostly_utf8(data):
            return UTF8
        # An editor that saves in another encoding leaves the declaration as it was.
        if self._declared and not self._declared.lower().startswith("utf"):
            return canonical(self._declared)
        if len(_OTHER_ACCENT.findall(data)) > len(_WINDOWS_ACCENT.findall(data)):
            raise VedetteError(
                _(
                    "The encoding is neither UTF-8, UTF-16 nor Windows-1252. Save the file as UTF-8, "
                    "or convert it with --encoding (cp850 or mac-roman, for example)."
                )
            )
        return WINDOWS

    def _recoded(self, decoder: codecs.IncrementalDecoder, data: bytes, final: bool) -> bytes:
        # An undefined byte is passed on unchanged, so that only its own record is reported as damaged.
        try:
            return decoder.decode(data, final).encode(errors="surrogateescape")
        except UnicodeError:
            raise self.mismatch() from None

    def mismatch(self) -> VedetteError:
        message = _("The file is cut short, or is not in {encoding}.")
        return VedetteError(message.format(encoding=display_name(self.encoding or UTF8)))
