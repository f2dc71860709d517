"""The text form's escapes in braces, for whatever would not survive as it is."""

import re

_NAMES = {"$": "dollar", "{": "lcub", "}": "rcub", " ": "space", "\xa0": "nbsp"}
_NAMES |= {"\n": "newline", "\r": "return", "\t": "tab"}
END = "{end}"  # closes a Guide that really is short, so that it is not padded
_LETTERS = {name: letter for letter, name in _NAMES.items()} | {"end": ""}
ESCAPE = r"\{(?:" + "|".join(_LETTERS) + r"|U\+(?:10|[0-9A-Fa-f])?[0-9A-Fa-f]{4})\}"
_ESCAPE = re.compile(ESCAPE)
_FRAGILE = r"[${}\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]"
_IN_VALUE = re.compile(rf"{_FRAGILE}|\A\s|\s\Z")
_IN_CONTROL = re.compile(rf"{_FRAGILE}|[^\S ]")


def braced(letter: str) -> str:
    return "{" + (_NAMES.get(letter) or f"U+{ord(letter):04X}") + "}"


def escape(value: str) -> str:
    """A subfield's value as the text form writes it.

    >>> escape("US$5 ")
    'US{dollar}5{space}'
    """
    return _IN_VALUE.sub(lambda match: braced(match[0]), value)


def escape_control(value: str) -> str:
    """As `escape`, for the Guide and control zones, whose blanks stay real spaces."""
    return _IN_CONTROL.sub(lambda match: braced(match[0]), value)


def unescape(text: str) -> str:
    """Replace each escape by its character. Other text in braces is kept as it is."""
    return _ESCAPE.sub(_letter, text) if "{" in text else text


def _letter(match: re.Match[str]) -> str:
    name = match[0][1:-1]
    return _LETTERS[name] if name in _LETTERS else chr(int(name[2:], 16))
