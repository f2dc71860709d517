"""The link rule: what the labels and comments say of it, and what the user answers."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from vedette.errors import VedetteError
from vedette.i18n import N_, _
from vedette.tables.data_files import spec_data
from vedette.tables.model import ANY_SUBDIVISION, LINK_CODE, LinkRule, Row
from vedette.tables.printed.lines import PrintedLine, folded


class Field(NamedTuple):
    """One field of a link rule, as the user is asked for it."""

    label: str
    example: str
    pattern: str


# By their keys in a zone's file.
LINK_FIELDS = {
    "head from": Field(N_("Headings of the head"), "110 161", r"\d{3}( \d{3})*"),
    "subdivisions": Field(N_("Subdivisions"), "x=166 y=167", r"([a-z]=\d{3}( |$))*"),
    "own": Field(N_("Record’s own subfields"), "4 7", r"(\w( |$))*"),
    "dropped": Field(N_("Subfields not transferred"), "w", r"(\w( |$))*"),
    "isni": Field(N_("Subfield for the ISNI"), "1", r"\w?"),
    "scripts": Field(N_("Offer the other scripts"), "yes | no", "yes|no|"),
    "use": Field(N_("Subject heading"), "name | subject", "name|subject|"),
}
_HEADING = re.compile(r"\b1\d\d\b")


def read_link(rows: Mapping[str, Row], comments: list[PrintedLine]) -> tuple[dict[str, str], set[str]] | None:
    """The rule's fields, and those of them that are guesses. None if the zone plainly has no such link."""
    prose = folded(" ".join(line.text for line in comments))
    number = rows.get(f"${LINK_CODE}")
    if number is None or "notice bibliographique" in folded(number.label.fr):
        return None
    hints = spec_data("printed")
    labels = {row.code: folded(row.label.fr) for row in rows.values() if row.is_subfield and not row.kind}
    guessed = {"use"}
    heads = _HEADING.findall(number.label.fr) or re.findall(r"\(vedette (1\d\d)\)", _about_head(prose))
    if not heads:
        types = re.findall(r"d’autorite de type (\w+)", prose)
        heads = [hints["headings"][name] for name in map(str.upper, types) if name in hints["headings"]]
        guessed.add("head from")
    own = _stated_own(rows, comments)
    if own is None:
        own = [code for code, label in labels.items() if label.startswith(tuple(hints["own"]))]
        guessed.add("own")
    openings = {row.kind: _HEADING.findall(row.label.fr) for row in rows.values() if _opens(row)}
    fields = {
        "head from": " ".join(dict.fromkeys(heads)),
        "subdivisions": " ".join(f"{kind}={tags[0]}" for kind, tags in openings.items() if len(tags) == 1),
        "own": " ".join(sorted(set(own) & set(labels) - {LINK_CODE})),
        "dropped": " ".join(code for code in hints["dropped"] if code not in labels),
        "isni": next((code for code, label in labels.items() if re.search(r"\bisni\b", label)), ""),
        "scripts": "yes" if "caracteres non latins" in prose else "no",
        "use": "subject" if "matiere" in folded(rows["zone"].label.fr) else "name",
    }
    return fields, guessed | ({"dropped"} if fields["dropped"] else set())


def rule_from(fields: Mapping[str, str]) -> LinkRule:
    values = {key: " ".join(re.sub("[$,;]", " ", fields.get(key, "")).split()) for key in LINK_FIELDS}
    for key, field in LINK_FIELDS.items():
        if not re.fullmatch(field.pattern, values[key], re.ASCII):
            message = _("{field}: “{text}” is not understood. Example: {example}")
            raise VedetteError(message.format(field=_(field.label), text=fields[key], example=field.example))
    return LinkRule(
        head_from=tuple(values["head from"].split()),
        subdivisions={word[0]: word[2:] for word in values["subdivisions"].split()},
        own=frozenset(values["own"].split()),
        dropped=frozenset(values["dropped"].split()),
        isni_code=values["isni"] or None,
        scripts=values["scripts"] == "yes",
        use=values["use"] or "name",
    )


def _opens(row: Row) -> bool:
    return row.is_subfield and row.code == LINK_CODE and row.kind not in ("", ANY_SUBDIVISION)


def _about_head(prose: str) -> str:
    return " ".join(re.findall(r"premiere notice d’autorite liee[^.]*", prose))


def _stated_own(rows: Mapping[str, Row], comments: list[PrintedLine]) -> list[str] | None:
    subfields = [row for row in rows.values() if row.is_subfield and not row.kind]
    if any(row.protected for row in subfields):
        return [row.code for row in subfields if row.protected is False]
    text = "\n".join(folded(line.text).lstrip("# ") for line in comments)
    section = re.search(
        r"sous-zones? propres? a la notice(.*?)(^historique|\Z)", text, re.DOTALL | re.MULTILINE
    )
    return (re.findall(r"^\$(\w)(?: ?:.*)?$", section[1], re.MULTILINE) or None) if section else None
