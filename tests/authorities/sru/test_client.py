import re
import shutil
import socket
import ssl
import subprocess
import sys
import threading
import time
from email.utils import formatdate

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.authorities.sru import servers
from tests.authorities.sru.servers import paged, replay, status
from tests.support import corpus, require
from vedette import formats
from vedette.authorities import AuthoritySources
from vedette.authorities.sru import cql, linked
from vedette.authorities.sru.client import Busy, Client
from vedette.authorities.sru.hits import find
from vedette.errors import VedetteError
from vedette.formats.text import parse_records

HUGO = "11907966"


def go_on(*_share):
    pass


@given(st.text() | st.text('"\\*?^ a'))
def test_any_text_stays_one_literal_term(text):
    quoted = cql.term(text)
    assert re.fullmatch(r'"(?:[^\\"*?^]|\\.)*"', quoted, re.DOTALL)
    assert re.sub(r"\\(.)", r"\1", quoted[1:-1]) == text


@pytest.mark.parametrize(
    ("text", "query"),
    [
        ("ISBN 978-2-07-036002-4", 'bib.fuzzyIsbn all "9782070360024"'),
        ("https://catalogue.bnf.fr/ark:/12148/cb11907966z", 'bib.persistentid any "ark:/12148/cb11907966z"'),
        ('L’été" or x="', 'bib.title all "L été or x"'),
        ("1984", 'bib.title all "1984"'),
    ],
)
def test_a_record_is_asked_for_by_isbn_ark_or_title(text, query):
    assert cql.bibliographic(text)[0] == query


def test_the_bnf_is_asked_with_its_own_indexes(server):
    server.play(replay("aut-hugo.xml"))
    found = find(Client(server.address), "Hugo, Vict", ["100"], go_on)
    assert [hit.authority.number for hit in found.hits] == [HUGO]
    assert server.requests[0]["query"] == (
        'aut.accesspoint all "Hugo Vict*" and aut.status any "validated sparse" and aut.type any "pep"'
    )


@pytest.mark.parametrize("truncation", servers.TRUNCATIONS)
def test_a_server_that_cannot_truncate_is_asked_for_whole_words(server, truncation):
    server.play(servers.truncating(truncation))
    client = Client(server.address)
    assert [hit.authority.number for hit in find(client, "hugo", ["100"], go_on).hits] == [HUGO]
    last = server.requests[-1]["query"]
    assert ('"hugo*"' in last) == (truncation == "works") and "aut.status" in last and "aut.type" in last


@pytest.mark.parametrize("refused", ["aut.type", "aut.status"])
def test_an_optional_clause_is_dropped_on_any_diagnostic(server, refused):
    server.play(
        lambda asker: (servers.diagnostic if refused in asker.asked["query"] else servers.person)(asker)
    )
    assert find(Client(server.address), "hugo", ["100"], go_on).hits
    assert '"hugo*"' in server.requests[-1]["query"]


def test_a_unimarc_authority_is_neither_a_hit_nor_stored(server):
    hit = servers.HIT.replace("<record ", '<record format="UNIMARC" type="Authority" ')
    server.play(lambda handler: handler.send(servers.response([hit.encode()], 1)))
    client, sources, tally = Client(server.address), AuthoritySources(), linked.FetchReport()
    linked.fetch(client, ["10000001"], sources, tally, go_on)
    assert not find(client, "cales", ["166"], go_on).hits and tally.missing == ["10000001"]


def test_the_numbers_of_records_are_not_asked_for_as_authorities():
    zones = [f"{tag} ## $3 10000{tag}" for tag in (410, 480, 606, 745, 760, 785, 790)]
    records = parse_records("\n".join(["000 00000n0 m 2200000   45a ", *zones]))
    assert linked.linked_numbers(records) == ["10000606", "10000745"]


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_a_proxy_that_wants_a_password_is_named(server, monkeypatch, scheme):
    with servers.replaying() as proxy:
        proxy.play(status(407))
        monkeypatch.delenv("no_proxy")
        monkeypatch.setenv(f"{scheme}_proxy", proxy.address.removesuffix("/sru"))
        with pytest.raises(VedetteError, match="proxy asks for a name and a password"):
            Client(server.address.replace("http", scheme)).page("x", go_on)


@pytest.mark.skipif(sys.platform != "linux", reason="only on Linux can a test name the system's certificates")
def test_https_trusts_the_systems_certificates_and_no_other(tmp_path, monkeypatch):
    require(shutil.which("openssl"), "openssl")
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=library"
    names = ["-addext", f"subjectAltName=IP:{servers.HOST}", "-keyout", key, "-out", certificate]
    subprocess.run([*request.split(), *names], check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    with servers.replaying(tls) as secure:
        secure.play(servers.person)
        with pytest.raises(VedetteError, match="certificate may not be trusted"):
            Client(secure.address).page("x", go_on)
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        assert Client(secure.address).page("x", go_on).total == 1


def test_each_fault_names_the_server_and_the_cause(server, fault):
    with pytest.raises(VedetteError, match=fault) as caught:
        Client(server.address).authorities("hugo", ["100"], go_on)
    assert servers.HOST in str(caught.value)


def test_a_real_diagnostic_of_the_bnf_is_quoted(server):
    server.play(replay("query-diagnostic.xml"))
    with pytest.raises(VedetteError, match="refused the search: Combinaison de relations et de termes"):
        Client(server.address).authorities("hugo", ["100"], go_on)


def test_a_server_that_is_down():
    with socket.socket() as deaf:
        deaf.bind((servers.HOST, 0))
        servers.OURS.add(port := deaf.getsockname()[1])
        with pytest.raises(VedetteError, match=r"cannot be reached|in time"):
            Client(f"http://{servers.HOST}:{port}").page("x", go_on)
        servers.OURS.discard(port)


def test_a_diagnostic_among_records_costs_only_its_own(server):
    server.play(replay("unimarc/sru-with-record-diagnostics.xml"))
    page = Client(server.address).page("x", go_on)
    assert page.records and page.unreadable


@pytest.mark.parametrize("name", ["dripping body", "dripping headers"])
def test_cancelling_hangs_up(server, name):
    server.play(servers.FAULTS[name][0])

    def stop_once_asked():
        if server.requests:
            raise KeyError

    with pytest.raises(KeyError):
        Client(server.address).page("x", stop_once_asked)
    assert server.hung_up.wait(10)


@pytest.mark.parametrize("as_date", [False, True])
def test_nothing_is_sent_during_the_pause_that_a_server_asks_for(server, as_date):
    server.play(status(429, Retry_After=formatdate(time.time() + 600, usegmt=True) if as_date else 600))
    client = Client(server.address)
    for _try in range(3):
        with pytest.raises(Busy) as caught:
            client.page("x", go_on)
        assert 500 < caught.value.seconds <= 600
    assert len(server.requests) == 1


def test_the_systems_proxy_is_used(server, monkeypatch):
    with servers.replaying() as proxy:
        monkeypatch.delenv("no_proxy")
        monkeypatch.setenv("http_proxy", proxy.address.removesuffix("/sru"))
        Client(server.address).page("x", go_on)
    assert proxy.paths[0].startswith(server.address) and not server.requests


def test_only_http_is_spoken(server, tmp_path):
    for address in (tmp_path.as_uri(), "", "http://", server.address.replace("http", "ftp"), "http://["):
        with pytest.raises(VedetteError, match="not a server’s address"):
            Client(address)
    server.play(status(302, Location=tmp_path.as_uri()))
    with pytest.raises(VedetteError, match="not followed"):
        Client(server.address).page("x", go_on)


def test_a_redirect_on_the_same_server_is_followed(server):
    server.play(status(301, Location="/moved"), replay("aut-hugo.xml"))
    assert Client(server.address).page("x", go_on).total == 1


def test_a_fetch_waits_for_a_busy_server_and_follows_its_pages(server):
    numbers = [record.identifier[5:13] for record in formats.read_records(corpus("sru/aut-subjects.xml"))][
        :20
    ]
    server.play(status(503, Retry_After=1), paged("aut-subjects.xml", 7))
    sources, tally = AuthoritySources(), linked.FetchReport()
    linked.fetch(Client(server.address), [*numbers, HUGO], sources, tally, go_on)
    assert tally == linked.FetchReport(len(numbers), [HUGO]) and all(map(sources.get, numbers))


def test_a_cancelled_fetch_keeps_its_first_batches(server, monkeypatch):
    monkeypatch.setattr(linked, "BATCH", 1)
    server.play(replay("aut-hugo.xml"), servers.held(threading.Event(), servers.empty))
    sources, tally = AuthoritySources(), linked.FetchReport()

    def stop_half_way(share):
        if share:
            raise KeyError

    with pytest.raises(KeyError):
        linked.fetch(Client(server.address), [HUGO, "11942239"], sources, tally, stop_half_way)
    assert tally == linked.FetchReport(1) and sources.get(HUGO)
