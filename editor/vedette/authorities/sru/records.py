"""A server's bibliographic records, as targets of links."""

import re
from collections.abc import Iterable, Sequence

from vedette.authorities import Hit
from vedette.authorities.sru import cql
from vedette.authorities.sru.client import Check, Client
from vedette.authorities.sru.hits import Found
from vedette.authorities.sru.response import ResultPage
from vedette.record import Record
from vedette.tables import LinkRule, Spec
from vedette.transfer.linking import fits
from vedette.transfer.records import RecordTarget, target_of

_MOST_PAGES = 3
_ISSN = re.compile(r"[0-9]{4}-[0-9]{3}[0-9Xx]")


def find_records(
    client: Client, text: str, rule: LinkRule, spec: Spec, check: Check, after: ResultPage | None = None
) -> Found:
    """The first hits, or those that follow a page. A few pages on which nothing fits are passed over."""
    unreadable, page = 0, after
    for _turn in range(_MOST_PAGES):
        if page and page.following:
            page = client.page(page.query, check, page.following)
        elif _ISSN.fullmatch(text.strip()):
            page = client.page(f"bib.anywhere all {cql.term(text.strip())}", check)
        else:
            page = client.bibliographic(text, check)
        unreadable += page.unreadable
        hits = [Hit(one, one.display) for one in _targets(page.records, spec) if fits(one, rule, 0)]
        if hits or not page.following:
            break
    assert page is not None
    return Found(hits, page, unreadable)


def fetch_records(client: Client, numbers: Sequence[str], spec: Spec, check: Check) -> list[RecordTarget]:
    """The records that the server has under these numbers."""
    page = client.page(f"bib.recordid any {cql.term(' '.join(numbers))}", check, size=len(numbers))
    return [target for target in _targets(page.records, spec) if target.number in numbers]


def _targets(records: Iterable[Record], spec: Spec) -> list[RecordTarget]:
    return [target for record in records if (target := target_of(record, spec))]
