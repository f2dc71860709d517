"""Record numbers, the BnF's and ours: 8 digits, the 001 and the ark."""

import re

_ARK_ALPHABET = "0123456789bcdfghjkmnpqrstvwxz"
NUMBER_PATTERN = "[0-9]{8}"
_NUMBER = re.compile(NUMBER_PATTERN)
_IN_TEXT = re.compile(
    r"(?:FRBNF|LOCAL)(?P<digits>[0-9]{8}(?:[0-9]{6})?)(?P<check>[0-9X])?"
    r"|(?:\S*ark:/12148/)?cb(?P<name>[0-9]{8})(?P<ark_check>\w)?(?:[/.#?]\S*)?",
    re.IGNORECASE,
)
# The first digit of our own numbers: bibliographic records, authorities, and the practice set.
LOCAL_RECORD_PREFIX = "7"
# The BnF’s bibliographic records start with 3 or 4. Its authorities start with 1, and 2 is left for them.
BNF_AUTHORITY_PREFIXES = ("1", "2")
LOCAL_PREFIX = "8"
PRACTICE_PREFIX = "9"
# What a 001 starts with. Ours is as long as the BnF's, so that the number stands at the same place.
_BNF, _LOCAL = "FRBNF", "LOCAL"
LAST_RANK = 999


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def is_public(number: str) -> bool:
    """Whether a server may know the record of this number: it is neither a local nor a practice one."""
    return is_number(number) and not number.startswith((LOCAL_RECORD_PREFIX, PRACTICE_PREFIX))


def is_from_bnf(identifier: str) -> bool:
    return identifier.startswith(_BNF)


def number_of(identifier: str) -> str | None:
    """The 8 digits that a `$3` holds, from a 001."""
    digits = identifier[5:13]
    return digits if identifier.startswith((_BNF, _LOCAL)) and is_number(digits) else None


def rank_of(identifier: str) -> int:
    """An ANL's rank in its family, from its 001. It is 0 for any other record."""
    digits = identifier[13:16]
    return int(digits) if number_of(identifier) and re.fullmatch("[0-9]{3}", digits) else 0


def record_identifier(number: str, rank: int = 0) -> str:
    """The 001 of a bibliographic record, or of its ANL of that rank.

    >>> record_identifier("38503128", 2), record_identifier("70000001")
    ('FRBNF385031280020001', 'LOCAL700000010000004')
    """
    identifier = identifier_for(f"{number}{rank:03}000")
    return identifier.replace(_BNF, _LOCAL) if number.startswith(LOCAL_RECORD_PREFIX) else identifier


def is_identifier(text: str) -> bool:
    """Whether it is written as a 001, an ark or a catalogue URL, whatever its check character."""
    return _IN_TEXT.fullmatch(text.strip()) is not None


def parse_number(text: str) -> str | None:
    """The 8 digits of a number, a 001, an ark or a catalogue URL. None if its check character is wrong."""
    text = text.strip()
    match = _IN_TEXT.fullmatch(text)
    if match is None:
        return text if is_number(text) else None
    if digits := match["digits"]:
        given, expected = match["check"], identifier_for(digits)[-1]
    else:
        digits = match["name"]
        given, expected = match["ark_check"], ark_for(digits)[-1]
    return digits[:8] if given is None or given.lower() == expected.lower() else None


def identifier_for(digits: str) -> str:
    """A 001 with its check character.

    >>> identifier_for("11907966")
    'FRBNF119079660'
    """
    check = sum(int(digit) * position for position, digit in enumerate(digits, 1)) % 11
    return f"FRBNF{digits}{'X' if check == 10 else check}"


def ark_for(number: str) -> str:
    name = f"cb{number}"
    check = sum(position * _ARK_ALPHABET.index(letter) for position, letter in enumerate(name, 1)) % 29
    return f"ark:/12148/{name}{_ARK_ALPHABET[check]}"
