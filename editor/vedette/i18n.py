"""French and English, through gettext. Source texts are English."""

import gettext
import locale
import os
import sys
from functools import cache
from typing import NamedTuple

from vedette.paths import RESOURCES

LANGUAGES = ("fr", "en")
_preferred: list[str] = []


def prefer_language(code: str | None) -> None:
    """Use this language unless VEDETTE_LANG names one; None follows the system."""
    _preferred[:] = [code] if code in LANGUAGES else []
    language.cache_clear()


@cache
def language() -> str:
    forced = os.environ.get("VEDETTE_LANG", "").lower()[:2]
    if forced in LANGUAGES:
        return forced
    if _preferred:
        return _preferred[0]
    return "fr" if _system_locale().lower().startswith("fr") else "en"


def _system_locale() -> str:
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(variable):
            # LANGUAGE lists several, by preference.
            return next((name for name in value.split(":") if name[:2] in LANGUAGES), value)
    if sys.platform == "win32":
        import ctypes

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return locale.getlocale()[0] or ""


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    path = RESOURCES / "translations" / f"{code}.mo"
    if not path.exists():
        return gettext.NullTranslations()
    with path.open("rb") as stream:
        return gettext.GNUTranslations(stream)


def _(message: str) -> str:
    return _translated(language(), message)


@cache
def _translated(code: str, message: str) -> str:
    return _catalogue(code).gettext(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue(language()).ngettext(singular, plural, count)


def N_(message: str) -> str:
    """Mark a text for the catalogue; `_` translates it later, when it is shown."""
    return message


class Label(NamedTuple):
    """A text that data files give in both languages. `str()` picks the user's."""

    fr: str = ""
    en: str = ""

    def __str__(self) -> str:
        return (self.fr or self.en) if language() == "fr" else (self.en or self.fr)

    def __bool__(self) -> bool:
        return bool(self.fr or self.en)


def both(message: str, **values: object) -> Label:
    """A text marked with `N_`, formatted in both languages, for what is stored and read later."""

    def filled(code: str) -> str:
        own = {
            name: getattr(value, code) if isinstance(value, Label) else value
            for name, value in values.items()
        }
        return _translated(code, message).format(**own)

    return Label(filled("fr"), filled("en"))
