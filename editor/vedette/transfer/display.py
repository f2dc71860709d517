"""The public display form of a heading."""

from collections.abc import Iterable
from typing import Any

from vedette.record import Subfield
from vedette.record.display import shown
from vedette.tables.data_files import spec_data


def heading_text(subfields: Iterable[Subfield], heading_tag: str | None) -> str:
    """Punctuate subfields as those of that kind of heading: `Ports -- Bretagne (France)`.

    For a link to a record, `heading_tag` is a record type.
    """
    style = _style(heading_tag)
    text, in_brackets = "", False
    for code, value in heading_subfields(subfields, heading_tag):
        if not text:
            text = value
        elif code in style["qualifiers"]:
            text = f"{text[:-1]} ; {value})" if in_brackets else f"{text} ({value})"
            in_brackets = True
        else:
            before = style["before"].get(code, " ")
            text += (" " if before == ". " and text.endswith(".") else before) + value
            in_brackets = False
    return text


def heading_subfields(subfields: Iterable[Subfield], heading_tag: str | None) -> list[Subfield]:
    """What people read of a heading: no number, no coded data and no sort key."""
    hidden = _style(heading_tag)["hidden"]
    return [Subfield(code, value) for code, raw in subfields if code not in hidden and (value := shown(raw))]


def _style(heading_tag: str | None) -> Any:
    facts = spec_data("authorities")
    usual = "record" if heading_tag and not heading_tag.isdigit() else "subject"
    return facts["styles"][facts["headings"].get(heading_tag, {}).get("style", usual)]
