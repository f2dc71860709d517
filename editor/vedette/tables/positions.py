"""Values of fixed length, by named position: the Guide, 008, 009 and `$w`."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import groupby
from typing import Any

from vedette.i18n import Label, _
from vedette.tables.data_files import code_list, spec_data
from vedette.tables.kinds import Kinds

_BY_LETTER = "by_letter"
# How far a value can be typed when its length is not known.
_LONGEST = 60


@dataclass(frozen=True)
class Span:
    """Positions of a value that have one meaning. The unnamed ones share a span with no label."""

    places: tuple[int, ...]
    # The length of the whole value; 0 if it is not known.
    length: int
    blank: str = " "
    label: Label = field(default_factory=Label)
    computed: bool = False
    list_name: str = ""
    listed: tuple[tuple[str, Label], ...] = ()
    confirmed: bool = True
    # What joins it to the part before in a summary. Empty if it is no part of one.
    joint: str = ""
    # For the letter that chooses the layout: the length that goes with each letter.
    lengths: tuple[tuple[str, int], ...] = ()

    @property
    def start(self) -> int:
        return self.places[0]

    @property
    def size(self) -> int:
        return len(self.places)

    @property
    def numbers(self) -> str:
        """`08-11`. Scattered positions would not fit where this is shown, so `all_numbers` gives them."""
        runs = _runs(self.places)
        return runs[0] if len(runs) == 1 else "…"

    @property
    def name(self) -> str:
        return str(self.label) or _("Other positions")

    @property
    def all_numbers(self) -> str:
        """`07, 12, 40-41`."""
        return ", ".join(_runs(self.places))

    @property
    def codes(self) -> dict[str, Label]:
        return code_list(self.list_name) if self.list_name else dict(self.listed)

    def read(self, value: str) -> str:
        text = "".join(value[at : at + 1] for at in self.places).rstrip(f" #{self.blank}")
        # Among unnamed positions, only the blanks tell where a letter stands.
        return text if self.label else text.replace(" ", "#")

    def meaning(self, value: str) -> str:
        return str(self.codes.get(self.read(value).replace(" ", "#") or "#", ""))

    def written(self, value: str, text: str) -> str:
        """The value with this span changed, at its full length. Only blanks are ever cut."""
        length = dict(self.lengths).get(text[:1]) or max(self.length, len(value))
        letters = list(value.ljust(self.places[-1] + 1, self.blank))
        for at, letter in zip(self.places, text.ljust(self.size, "#"), strict=False):
            letters[at] = self.blank if letter == "#" else letter
        value = "".join(letters)
        return value[:length].ljust(length, self.blank) + value[length:].rstrip(self.blank)


@lru_cache(maxsize=64)
def spans_of(name: str, found_length: int = 0) -> tuple[Span, ...]:
    """The named spans of a layout, then one for all the other positions of a value of that length."""
    return _laid_out(spec_data("positions")[name], (), found_length)


def control_spans(tag: str, authority: bool, text: str = "") -> tuple[Span, ...]:
    """The spans of a control zone that holds this text. Empty for a zone that has no positions."""
    name = spec_data("positions")["zones"]["authority" if authority else "bibliographic"].get(tag)
    if name == _BY_LETTER:
        return _spans_by_letter(text[:1], len(text))
    return spans_of(name, len(text)) if name else ()


@lru_cache(maxsize=4)
def guide_spans(authority: bool, kinds: Kinds) -> tuple[Span, ...]:
    if authority:
        return spans_of("authority_guide")
    letters = kinds.letters()
    return tuple(replace(span, listed=letters.get(span.start, span.listed)) for span in spans_of("guide"))


def explanation(value: str, layout: str) -> str:
    """The named positions that are filled: `04 Script: b Latin`."""
    filled = (span for span in spans_of(layout) if span.label and span.read(value))
    return " · ".join(
        _("{positions} {name}: {code}").format(
            positions=span.numbers, name=span.label, code=f"{span.read(value)} {span.meaning(value)}".strip()
        )
        for span in filled
    )


def summary(value: str, spans: Sequence[Span]) -> str:
    """What the main positions say: `1925 · France · français`."""
    return " · ".join(summary_parts(value, spans).values())


def summary_parts(value: str, spans: Sequence[Span]) -> dict[int, str]:
    """Each part of a summary, under the position at which it starts."""
    parts: dict[int, str] = {}
    start, follows = 0, False
    for span in (span for span in spans if span.joint):
        # Real records fill unused positions with dots.
        said = span.meaning(value) or span.read(value) if span.read(value).strip(". ") else ""
        # A second year is joined by its hyphen only to a first one.
        if said and follows and span.joint != " · ":
            parts[start] += span.joint + said
        elif said:
            start = span.start
            parts[start] = said
        follows = bool(said)
    return parts


@lru_cache(maxsize=64)
def _spans_by_letter(letter: str, found_length: int) -> tuple[Span, ...]:
    family = spec_data("positions")[_BY_LETTER]
    layouts = dict(sorted(family["layouts"].items()))
    layout = layouts.get(letter, {})
    first = Span(
        (0,),
        layout.get("length", 0),
        label=_label(family),
        listed=tuple((code, _label(each)) for code, each in layouts.items()),
        joint=" · ",
        lengths=tuple((code, each.get("length", 0)) for code, each in layouts.items()),
    )
    return _laid_out(layout, (first,), found_length)


def _laid_out(layout: dict[str, Any], first: tuple[Span, ...], found_length: int) -> tuple[Span, ...]:
    length, blank = layout.get("length", 0), layout.get("blank", " ")
    named = (*first, *(_named(entry, length, blank) for entry in layout.get("spans", ())))
    taken = {at for span in named for at in span.places}
    # A value that is too long shows whole.
    others = tuple(at for at in range(max(length or _LONGEST, found_length)) if at not in taken)
    return (*named, Span(others, length, blank)) if others else named


def _named(entry: dict[str, Any], length: int, blank: str) -> Span:
    return Span(
        places=tuple(range(entry["at"], entry["at"] + entry.get("size", 1))),
        length=length,
        blank=blank,
        label=_label(entry),
        computed=entry.get("computed", False),
        list_name=entry.get("list", ""),
        listed=tuple((code, Label(*labels)) for code, labels in entry.get("codes", {}).items()),
        confirmed=entry.get("confirmed", True),
        joint=entry.get("summary", ""),
    )


def _label(entry: dict[str, Any]) -> Label:
    return Label(entry["fr"], entry["en"])


def _runs(places: Sequence[int]) -> list[str]:
    runs = (
        [at for _rank, at in run] for _key, run in groupby(enumerate(places), lambda each: each[1] - each[0])
    )
    return [f"{run[0]:02}" + (f"-{run[-1]:02}" if len(run) > 1 else "") for run in runs]
