"""Coded data by name: the codes to choose from, and what a value says in words."""

from vedette.i18n import Label
from vedette.record import Zone
from vedette.record.display import shown
from vedette.tables.data_files import code_list, function_codes
from vedette.tables.model import ValueKind
from vedette.tables.positions import control_spans, spans_of, summary
from vedette.tables.zone_file import LIST_KINDS

_LISTS = {"language": "languages", "country": "countries"}


def choices(kind: ValueKind | None) -> dict[str, Label]:
    """The codes that a subfield takes, with their names. Empty for free text."""
    if kind is None:
        return {}
    if kind.name == "function":
        return function_codes(kind.options)
    if kind.name in LIST_KINDS:
        return code_list(kind.options[0])
    return code_list(_LISTS[kind.name]) if kind.name in _LISTS else {}


def value_in_words(value: str, kind: ValueKind | None) -> str:
    """A subfield as people read it: a code by its name, a text without its sort key.

    A code that no list names is given as it is.
    """
    if kind and kind.name == "coded":
        return summary(value, spans_of("coded")) or value
    # A function of another family than the zone's is reported, but it still has a name.
    names = code_list("functions") if kind and kind.name == "function" else choices(kind)
    return str(names.get(value.strip(), "")) or shown(value)


def control_in_words(zone: Zone, authority: bool) -> str:
    """What a control zone says: `1925 · France · français`. One that has no positions is given as it is."""
    text = zone.text or ""
    spans = control_spans(zone.tag, authority, text)
    return summary(text, spans) if spans else text
