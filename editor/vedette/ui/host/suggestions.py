"""What a feature needs to add lines under a link row, or to make a link there."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol, runtime_checkable

from PySide6.QtCore import QObject, Signal

from vedette.authorities import Hit
from vedette.editing.layout import FormRow
from vedette.i18n import N_, _, ngettext
from vedette.tables import LinkRule
from vedette.transfer import Authority, Origin
from vedette.ui.kit.choices import Choice

_ORIGINS = {
    Origin.LOCAL: N_("local"),
    Origin.PRACTICE: N_("practice"),
    Origin.SEEN: N_("seen"),
    Origin.PENDING: N_("pending"),
}


class Query(NamedTuple):
    """What is typed in a link row, and the kinds of heading that its place takes. Place 0 is the head."""

    text: str
    tags: Sequence[str]
    rule: LinkRule
    place: int


class InPlace(NamedTuple):
    """The value of a line that acts on the list, and leaves it open."""

    run: Callable[[], object]


class SuggestionSource(QObject):
    """Gives lines to show under the store's hits. A slow source emits `changed` when it has new ones."""

    changed = Signal()
    # Shown under the list.
    status = ""

    def lines(self, query: Query, hits: list[Hit]) -> list[Choice]:
        """A line's value is an authority to link, a function to call, or an `InPlace`."""
        raise NotImplementedError

    def start(self, query: Query) -> None:
        """A search begins."""

    def stop(self) -> None:
        """The search has ended, or another replaces it."""

    def taken(self, value: object) -> None:
        """The user has taken a line, from this source or another."""


class LinkRow(Protocol):
    """The row in which a head or a subdivision is searched for and linked."""

    @property
    def row(self) -> FormRow: ...

    @property
    def has_caret(self) -> bool: ...

    @property
    def search_text(self) -> str:
        """What is being searched for; empty if no search is open."""

    def link(self, authority: Authority) -> None: ...

    def resume(self, text: str, authority: Authority | None) -> None:
        """Come back from another window: link what it gave and move on, or else go on searching."""


@runtime_checkable
class LinkingView(Protocol):
    """An added view that makes links itself. While it is shown, the editor asks it instead of the form."""

    def link_row(self) -> LinkRow | None: ...

    def close_suggestions(self) -> None: ...


def origin_word(authority: Authority) -> str:
    """Empty for an ordinary authority record."""
    return _(_ORIGINS[authority.origin]) if authority.origin in _ORIGINS else ""


def hit_choice(hit: Hit, rule: LinkRule | None, place: int) -> Choice:
    authority = hit.authority
    text = authority.display
    if hit.text != text:
        template = _("{form} → see {heading}") if hit.rejected else "{form} = {heading}"
        text = template.format(form=hit.text, heading=text)
    seen = ngettext("seen in {count} record", "seen in {count} records", hit.uses)
    marks = [
        _("! advised against here") if rule and authority.advises_against(rule.use, not place) else "",
        "" if authority.origin in (Origin.LOCAL, Origin.PRACTICE) else authority.number,
        seen.format(count=hit.uses) if authority.is_seen and hit.uses else origin_word(authority),
    ]
    return Choice(authority.tag or "", text, authority, " · ".join(filter(None, marks)))
