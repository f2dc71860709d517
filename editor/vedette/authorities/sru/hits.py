"""A server's authorities, as hits for one place in a zone."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from vedette.authorities import Hit
from vedette.authorities.sru.client import Check, Client
from vedette.authorities.sru.response import ResultPage
from vedette.record.display import folded
from vedette.transfer import Authority
from vedette.transfer.display import heading_text

_MOST_PAGES = 3


class Found(NamedTuple):
    """The hits of a search on a server, and how many of its records could not be read."""

    hits: list[Hit]
    page: ResultPage  # the last one read
    unreadable: int


def find(
    client: Client, text: str, tags: Sequence[str], check: Check, after: ResultPage | None = None
) -> Found:
    """The first hits, or those that follow a page."""

    def hits_of(page: ResultPage) -> list[Hit]:
        return [_hit(found, folded(text)) for found in page.authorities if _fits(found, tags)]

    return paged(client, lambda: client.authorities(text, tags, check), hits_of, check, after)


def paged(
    client: Client,
    first_page: Callable[[], ResultPage],
    hits_of: Callable[[ResultPage], list[Hit]],
    check: Check,
    after: ResultPage | None,
) -> Found:
    """A few pages on which nothing fits are passed over."""
    unreadable, page = 0, after
    for _turn in range(_MOST_PAGES):
        page = client.page(page.query, check, page.following) if page and page.following else first_page()
        unreadable += page.unreadable
        hits = hits_of(page)
        if hits or not page.following:
            break
    assert page is not None
    return Found(sorted(hits, key=lambda hit: (hit.rank, hit.rejected)), page, unreadable)


def _fits(authority: Authority, tags: Sequence[str]) -> bool:
    return (
        bool(authority.number) and authority.tag in tags and authority.linkable and not authority.is_practice
    )


def _hit(authority: Authority, key: str) -> Hit:
    """A hit under the form that best matches the text. The server does not say which form matched."""
    hits = [Hit(authority, authority.display, rank=3)]
    for rejected, zones in enumerate((authority.headings, authority.rejected_forms)):
        for zone in zones:
            text = heading_text(zone.subfields, authority.tag)
            form = folded(text)
            if all(f" {word}" in f" {form}" for word in key.split()):
                hits.append(Hit(authority, text, bool(rejected), (form != key) + (not form.startswith(key))))
    return min(hits, key=lambda hit: (hit.rank, hit.rejected))
