"""A server's bibliographic records, as targets of links."""

import re
from collections.abc import Iterable, Sequence

from vedette.authorities import Hit
from vedette.authorities.sru import cql
from vedette.authorities.sru.client import Check, Client
from vedette.authorities.sru.hits import Found, paged
from vedette.authorities.sru.response import ResultPage
from vedette.record import Record
from vedette.tables import LinkRule, Spec
from vedette.transfer.linking import fits
from vedette.transfer.records import RecordTarget, target_of

_ISSN = re.compile(r"[0-9]{4}-[0-9]{3}[0-9Xx]")


def find_records(
    client: Client, text: str, rule: LinkRule, spec: Spec, check: Check, after: ResultPage | None = None
) -> Found:
    """The first hits for words of a title, an ISSN, an ISBN or a number, or those that follow a page."""

    def first_page() -> ResultPage:
        if _ISSN.fullmatch(text.strip()):
            return client.page(f"bib.anywhere all {cql.term(text.strip())}", check)
        return client.bibliographic(text, check)

    def hits_of(page: ResultPage) -> list[Hit]:
        return [Hit(one, one.display) for one in _targets(page.records, spec) if fits(one, rule, 0)]

    return paged(client, first_page, hits_of, check, after)


def fetch_records(client: Client, numbers: Sequence[str], spec: Spec, check: Check) -> list[RecordTarget]:
    """The records that the server has under these numbers."""
    page = client.page(f"bib.recordid any {cql.term(' '.join(numbers))}", check, size=len(numbers))
    return [target for target in _targets(page.records, spec) if target.number in numbers]


def _targets(records: Iterable[Record], spec: Spec) -> list[RecordTarget]:
    return [target for record in records if (target := target_of(record, spec))]
