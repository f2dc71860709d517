"""Values of fixed length, by named position: the Guide, 008 and `$w`."""

from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from typing import Any

from vedette.i18n import Label, _
from vedette.tables.data_files import code_list, spec_data
from vedette.tables.kinds import Kinds


@dataclass(frozen=True)
class Span:
    """A run of positions with one meaning, in a value of fixed length."""

    start: int
    size: int
    # The length of the whole value.
    length: int
    blank: str = " "
    label: Label = field(default_factory=Label)
    computed: bool = False
    list_name: str = ""
    listed: tuple[tuple[str, Label], ...] = ()

    @property
    def numbers(self) -> str:
        return f"{self.start:02}" + (f"-{self.start + self.size - 1:02}" if self.size > 1 else "")

    @property
    def name(self) -> str:
        return str(self.label) or _("Meaning unknown to us")

    @property
    def codes(self) -> dict[str, Label]:
        return code_list(self.list_name) if self.list_name else dict(self.listed)

    def read(self, value: str) -> str:
        return value[self.start : self.start + self.size].rstrip(f" #{self.blank}")

    def meaning(self, value: str) -> str:
        return str(self.codes.get(self.read(value).replace(" ", "#") or "#", ""))

    def written(self, value: str, text: str) -> str:
        """The value with this span changed, at its full length."""
        value = value.ljust(self.length, self.blank)
        text = text[: self.size].replace("#", self.blank).ljust(self.size, self.blank)
        return value[: self.start] + text + value[self.start + self.size :]


@cache
def spans_of(name: str) -> tuple[Span, ...]:
    """Every position of a layout: the named spans, and the gaps between them."""
    layout = spec_data("positions")[name]
    length, blank = layout["length"], layout.get("blank", " ")
    spans: list[Span] = []
    end = 0
    for entry in [*layout["spans"], {"at": length}]:
        if entry["at"] > end:
            spans.append(Span(end, entry["at"] - end, length, blank))
        if "fr" in entry:
            spans.append(_named(entry, length, blank))
            end = entry["at"] + spans[-1].size
    return tuple(spans)


def control_spans(tag: str, authority: bool, text: str = "") -> tuple[Span, ...]:
    name = spec_data("positions")["zones"]["authority" if authority else "bibliographic"].get(tag)
    return spans_of(name) if name else ()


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


def summary(value: str, spans: tuple[Span, ...]) -> str:
    """What the main positions say: `1925 · France · français`."""
    said = (span.meaning(value) or span.read(value) for span in spans if span.list_name or span.size == 4)
    return " · ".join(filter(None, said))


def _named(entry: dict[str, Any], length: int, blank: str) -> Span:
    listed = tuple((code, Label(*labels)) for code, labels in entry.get("codes", {}).items())
    label, computed = Label(entry["fr"], entry["en"]), entry.get("computed", False)
    return Span(
        entry["at"], entry.get("size", 1), length, blank, label, computed, entry.get("list", ""), listed
    )
