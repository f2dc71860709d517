"""Against a real Zebra, which has neither aut.type nor bibliographic indexes."""

import re

import pytest

from tests.authorities.sru import servers
from tests.support import ROOT, corpus
from vedette import formats
from vedette.authorities import AuthoritySources
from vedette.authorities.sru import linked
from vedette.authorities.sru.client import Client
from vedette.authorities.sru.hits import find
from vedette.authorities.sru.response import Refused
from vedette.transfer import Authority


def go_on(*_share):
    pass


def numbers(at, text, *tags):
    return [hit.authority.number for hit in find(Client(at), text, tags, go_on).hits]


@pytest.mark.parametrize(
    "text", ["victor hug", "HUGO, Victor (1802", 'hugo" \\ ^victor?*', "11907966", "ark:/12148/cb11907966z"]
)
def test_words_and_numbers_find_an_authority(zebra, text):
    assert numbers(zebra, text, "100") == ["11907966"]


def test_what_does_not_fit_or_match_is_not_a_hit(zebra):
    assert numbers(zebra, "victor hugo", "166") == []
    assert numbers(zebra, 'zzz" or aut.accesspoint all "hugo', "100") == []


def test_pages_give_each_record_once(zebra):
    client = Client(zebra)
    page = client.page('aut.accesspoint all "bibliothèque"', go_on, size=3)
    seen = page.records
    while page.following:
        page = client.page(page.query, go_on, page.following, 3)
        seen += page.records
    assert len({record.identifier for record in seen}) == len(seen) == page.total > 3


def test_a_missing_index_is_a_diagnostic(zebra):
    with pytest.raises(Refused, match="refused the search"):
        Client(zebra).bibliographic("bovary", go_on)


def test_fetched_authorities_are_the_corpus_own(zebra, monkeypatch):
    monkeypatch.setattr(linked, "BATCH", 15)
    records = [record for name in servers.AUTHORITY_FILES for record in formats.read_records(corpus(name))]
    wanted = {Authority(record).number: record.zones for record in records}
    sources, tally = AuthoritySources(), linked.FetchReport()
    linked.fetch(Client(zebra), [*wanted, "10000000"], sources, tally, go_on)
    assert tally == linked.FetchReport(len(wanted), ["10000000"])
    assert {number: sources.get(number).record.zones for number in wanted} == wanted


def test_the_manuals_set_up_works(tmp_path):
    servers.need_zebra()
    manual = (ROOT / "docs" / "sru.md").read_text("utf-8")
    for name, text in re.findall(
        r"^`([\w.-]+)`[^\n]*:\n\n```\w*\n(.*?)```", manual, re.DOTALL | re.MULTILINE
    ):
        (tmp_path / name).write_text(text, "utf-8")
    with servers.zebra_in(tmp_path) as at:
        assert numbers(at, "victor hug", "100") == numbers(at, "11907966", "100") == ["11907966"]
        assert numbers(at, "delegation strategie", "110") == numbers(at, "Délégation stratégie", "110") != []
        assert numbers(at, "Bible. A.T.", "141") == numbers(at, "bible a t", "141") == ["10000002"]


def test_without_zebra_these_tests_fail_in_ci(monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("CI", "true")
    with pytest.raises((AssertionError, pytest.skip.Exception)) as caught:
        servers.need_zebra()
    assert caught.type is AssertionError
