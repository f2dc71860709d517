"""Values as people read and search them."""

import re
import unicodedata

from vedette.record.model import Record

# A sort key and its display text must stand apart from the words around them,
# so that `C++: le guide: tome 1` is not mistaken for one.
_SORT_KEY = re.compile(r"(?<![\w+])(?:\+[^+]+\+:(\S[^:]*):|:(\S[^:]*):\+[^+]+\+)")
_PUBLICATION, _PUBLISHER, _DATE = "260", "c", "d"
_NOT_A_WORD = re.compile(r"[\W_]+")
# Letters that no Unicode decomposition folds, and marks that only transliteration uses.
_UNFOLDED = str.maketrans(
    {"œ": "oe", "æ": "ae", "ł": "l", "ø": "o", "đ": "d", "ð": "d", "þ": "th", "ı": "i", "ħ": "h"}
    | dict.fromkeys("ʻʿʾʹʺ\u200b\u200c\u200d\u200e\u200f\u00ad\u0640", "")
    | {"ʼ": " "}
)
_TITLE_TAGS = ("245", "243", "222", "200")


class _FoldedLetters(dict[int, str]):
    """What each letter folds to, worked out when it is first met. Punctuation folds to a space."""

    def __missing__(self, code: int) -> str:
        plain = unicodedata.normalize("NFKD", chr(code).translate(_UNFOLDED)).casefold().translate(_UNFOLDED)
        bare = "".join(letter for letter in plain if not unicodedata.category(letter).startswith("M"))
        self[code] = _NOT_A_WORD.sub(" ", bare)
        return self[code]


_FOLDED = _FoldedLetters()


def shown(value: str) -> str:
    """A value without its filing bar and sort keys.

    >>> shown("+* 0500......- 1500......+:Moyen âge:")
    'Moyen âge'
    """
    if "+" in value:
        value = _SORT_KEY.sub(lambda match: match[1] or match[2] or "", value)
    return value.replace("|", "").replace("\x98", "").replace("\x9c", "").strip()


def folded(text: str) -> str:
    """Lower-case words without accents, ligatures or punctuation, for searching."""
    text = shown(text)
    return " ".join(text.translate(_FOLDED).split())


def title_of(record: Record) -> str:
    """What names a record in a list: its title, or an authority's heading."""
    if record.is_authority:
        headings = [zone for zone in record.zones if zone.tag.startswith("1")]
        # In a title authority the author comes first, under a lower tag.
        heading = max(headings, key=lambda zone: zone.tag, default=None)
        words = [value for code, value in heading.subfields if code not in "w13"] if heading else []
        return ", ".join(map(shown, words))
    for tag in _TITLE_TAGS:
        if (zone := record.first(tag)) and (title := zone.first("a")):
            return shown(title)
    return ""


def imprint(record: Record) -> str:
    """The publisher and the date, as far as given: they tell apart records that share a title."""
    zone = record.first(_PUBLICATION)
    parts = (zone.first(_PUBLISHER), zone.first(_DATE)) if zone else ()
    return ", ".join(shown(part) for part in parts if part)
