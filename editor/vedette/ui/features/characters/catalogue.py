"""The characters of resources/characters.toml, and the search among them."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from vedette.editing.text_lines import spelt_out
from vedette.i18n import Label
from vedette.paths import RESOURCES
from vedette.record.display import folded
from vedette.settings import user_settings
from vedette.ui.kit.choices import Choice

_RECENT_KEY, _MOST_RECENT = "recent_characters", 12
_CODE_POINT = re.compile(r"(?:U\+?|0x)([0-9a-f]{2,6})|((?=.*[0-9])[0-9a-f]{4,6})", re.IGNORECASE)


class _Entry(NamedTuple):
    name: Label
    words: frozenset[str]


def recent() -> list[str]:
    return [text for text in user_settings().texts(_RECENT_KEY) if text and _insertable(text)]


def remember(text: str) -> None:
    user_settings().set(**{_RECENT_KEY: list(dict.fromkeys([text, *recent()]))[:_MOST_RECENT]})


def search(query: str, recent: Sequence[str]) -> list[Choice]:
    """A single letter must be a whole word: `h point` finds ḥ, and not every `haut`."""
    entries, words, query = _entries(), folded(query).split(), query.strip()
    texts = list(dict.fromkeys([*recent, *entries]))
    if not query:
        return [_choice(text) for text in texts]

    def fits(text: str) -> bool:
        known = entries[text].words if text in entries else folded(_name(text)).split()
        return all(
            word in known or (len(word) > 1 and any(other.startswith(word) for other in known))
            for word in words
        )

    found = [text for text in texts if words and fits(text)]
    capital = query.split()[0].isupper() and len(query.split()[0]) <= 2
    found.sort(key=lambda text: (text not in recent, text.isupper() != capital))
    exact = [query] if query in entries else _by_code_point(query)
    return [_choice(text) for text in dict.fromkeys([*exact, *found])]


def _by_code_point(query: str) -> list[str]:
    match = _CODE_POINT.fullmatch(query)
    number = int(match[1] or match[2], 16) if match else 0
    return [chr(number)] if number <= 0x10FFFF and _insertable(chr(number)) else []


def _insertable(text: str) -> bool:
    """No control, no direction mark, and nothing that a file could not hold."""
    return spelt_out(text) == text and not any(
        unicodedata.category(letter) in ("Cc", "Cs", "Cn") for letter in text
    )


def _name(text: str) -> str:
    entry = _entries().get(text)
    return str(entry.name) if entry else ", ".join(unicodedata.name(letter, "").lower() for letter in text)


def _choice(text: str) -> Choice:
    category = unicodedata.category(text[0])
    sign = "◌" + text if category.startswith("M") else "␣" if category in ("Zs", "Cf") else text
    return Choice(sign, _name(text), text, " ".join(f"U+{ord(letter):04X}" for letter in text))


@cache
def _entries() -> dict[str, _Entry]:
    return {
        text: _Entry(name, frozenset(folded(f"{name[0]} {name[1]} {more}").split()))
        for text, name, more in _listed()
    }


def _listed() -> Iterator[tuple[str, Label, str]]:
    """Each character, its names, and more words that find it."""
    facts = tomllib.loads((RESOURCES / "characters.toml").read_text("utf-8"))
    for text, (french, english) in facts["signs"].items():
        yield text, Label(french, english), unicodedata.name(text, "") if len(text) == 1 else ""
    for text, (french, english) in facts["letters"].items():
        yield text, Label(french, english), text
        if (capital := text[0].upper() + text[1:]) != text and not capital.isascii():
            yield capital, Label(f"{french}, majuscule", f"{english}, capital"), text
    for mark, (french, english, letters) in facts["accents"].items():
        for letter in letters + letters.upper():
            text = unicodedata.normalize("NFC", letter + mark)
            case = "majuscule capital" if letter.isupper() else "minuscule small"
            yield text, Label(f"{letter} {french}", f"{letter} {english}"), case
    for mark, (french, english, _letters) in facts["accents"].items():
        yield mark, Label(f"{french}, à combiner", f"combining {english}"), ""
