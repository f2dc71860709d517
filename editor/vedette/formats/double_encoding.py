"""Text that was encoded twice: UTF-8 that a program read as Windows-1252 and saved, so that é became Ã©."""

import re

from vedette.formats.model import excerpt
from vedette.record import Record, Subfield, Zone

# Each byte as Windows-1252 shows it, and as Latin-1 does.
_BYTES = {bytes([byte]).decode("cp1252", "ignore") or chr(byte): byte for byte in range(0x80, 0x100)}
_BYTES |= {chr(byte): byte for byte in range(0x80, 0xA0)}
_NEXT = "[" + "".join(letter for letter, byte in _BYTES.items() if byte < 0xC0) + "]"
_SEQUENCE = re.compile(f"[Â-ß]{_NEXT}|[à-ï]{_NEXT}{{2}}|[ð-ô]{_NEXT}{{3}}")
# How Latin letters, their accents and punctuation start. Other sequences also occur in sound text: `É»`.
# Nor does sound text hold the controls that Latin-1 gives for some bytes.
_TELLING = re.compile("[ÂÃÄÅÌ]|Ê[¹º¼¾¿]|â[€‚]|á[¸¹º»]|.+[\x80-\x9f]").match
_FALSE_BLANKS = "\x85\xa0"  # the last bytes of à, م and х, among others
# A quick look at a record's UTF-8, to spare most records the search in each value.
may_be_in = re.compile(rb"\xc3[\x82-\xb4][\xc2\xc5\xc6\xcb\xe2]").search


def repaired_text(text: str) -> str:
    """
    >>> repaired_text("Le gÃ©nÃ©ral"), repaired_text("«ÉTÉ»")
    ('Le général', '«ÉTÉ»')
    """
    found = _SEQUENCE.findall(text)
    if not found:
        return text
    throughout = len(found) > 1 and _SEQUENCE.sub("", text).isascii()

    def mended(match: re.Match[str]) -> str:
        try:
            letter = bytes(map(_BYTES.__getitem__, match[0])).decode()
        except UnicodeDecodeError:
            return match[0]
        return letter if (throughout and match[0][0] != "É") or _TELLING(match[0]) else match[0]

    result = _SEQUENCE.sub(mended, text)
    return text if result == text else repaired_text(result)  # it may have happened three times


def stripped(text: str) -> str:
    """Without the blanks around it, but for those that end a letter encoded twice."""
    whole, bare = text.lstrip(), text.strip()
    for end in range(len(bare), min(len(whole), len(bare) + 3)):
        if whole[end] not in _FALSE_BLANKS:
            break
        if repaired_text(whole[: end + 1])[-1] not in _FALSE_BLANKS:
            return whole[: end + 1]
    return bare


def repaired_zone(zone: Zone) -> Zone:
    if zone.text is not None:
        return zone._replace(text=repaired_text(zone.text))
    return zone.with_subfields(Subfield(code, repaired_text(value)) for code, value in zone.subfields)


def repaired(record: Record) -> Record:
    return record.with_zones(map(repaired_zone, record.zones))


def example(zone: Zone) -> tuple[str, str] | None:
    """A word of the zone that was encoded twice, and the word repaired, to quote in a message."""
    for value in (zone.text or "", *(value for _code, value in zone.subfields)):
        if (better := repaired_text(value)) != value:
            pairs = zip(value.split(" "), better.split(" "), strict=True)
            found, meant = next(pair for pair in pairs if pair[0] != pair[1])
            return excerpt(found), excerpt(meant)
    return None
