"""A new record's 008, which follows from what is typed and from the user's usual country and language."""

import re
from typing import NamedTuple

from vedette.record import Record
from vedette.settings import user_settings
from vedette.tables import Spec
from vedette.tables.data_files import code_list, spec_data
from vedette.tables.positions import control_spans

# As in 008, dots stand for the digits that are not known: `19..`.
_YEAR = r"(?<!\d)((?:1\d|20)(?:\d\d|\d\.|\.\.))(?!\d)"
_YEARS = re.compile(rf"{_YEAR}(?:[\]? ]*([-–])[\[ ]*(?:{_YEAR})?)?")


class UsualCodes(NamedTuple):
    """The codes of the country and language in which the user mostly catalogues. Either may be empty."""

    country: str = "fr"
    language: str = "fre"

    @classmethod
    def of_user(cls) -> "UsualCodes":
        settings, default = user_settings(), cls()
        return cls(
            settings.text("usual_country", default.country), settings.text("usual_language", default.language)
        )

    def store(self) -> bool:
        return user_settings().set(usual_country=self.country, usual_language=self.language)


def started(spec: Spec, record: Record, usual: UsualCodes) -> Record:
    """A record made from a template, with the blank positions of its 008 filled as far as they can be."""
    return _updated(record, {}, _implied(spec, record, usual))


def following(spec: Spec, before: Record, after: Record, usual: UsualCodes) -> Record:
    """The edited record, with its 008 in step.

    A position changes only if it is blank, or still holds what `before` implied. Anything else is the user's.
    """
    return _updated(after, _implied(spec, before, usual), _implied(spec, after, usual))


def _updated(record: Record, old: dict[str, str], new: dict[str, str]) -> Record:
    facts = spec_data("positions")["following"]
    zone = record.first(facts["tag"])
    if zone is None or zone.text is None or old == new:
        return record
    spans, text = {span.start: span for span in control_spans(zone.tag, authority=False)}, zone.text
    for name, value in new.items():
        span, previous = spans[facts["at"][name]], old.get(name, "")
        if value != previous and span.read(text) in ("", previous):
            text = span.written(text, value)
    return (
        record if text == zone.text else record.with_zone(record.zones.index(zone), zone._replace(text=text))
    )


def _implied(spec: Spec, record: Record, usual: UsualCodes) -> dict[str, str]:
    """What each position should hold, by its name in spec/positions.toml."""
    facts, rules = spec_data("positions")["following"], spec.rules_for(record)
    if not rules.is_bibliographic:
        return {}
    languages = list({code for code in _values(record, facts["languages"]) if code in code_list("languages")})
    language = "" if rules.material in facts["wordless"] else usual.language
    if languages:
        language = languages[0] if len(languages) == 1 else facts["several_languages"]
    dates = (_YEARS.search(value) for place in facts["dates"] for value in _values(record, place))
    first, hyphen, second = found.groups("") if (found := next(filter(None, dates), None)) else ("", "", "")
    if rules.record_type in facts["serials"]:
        date_type = "ended_serial" if second else "running_serial"
    else:
        date_type = "range" if hyphen else "single"
    return {
        "date_type": facts["date_types"][date_type] if first else "",
        "first_year": first,
        "second_year": second,
        "country": usual.country,
        "language": language,
    }


def _values(record: Record, place: str) -> list[str]:
    """`place` is a tag and a code: `260d`."""
    return [value.strip() for zone in record.all(place[:3]) for value in zone.values(place[3])]
