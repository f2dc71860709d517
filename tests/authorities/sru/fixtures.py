"""Fixtures for every test that can open a connection."""

import os
import shutil
import socket

import pytest

from tests.authorities.sru import servers
from tests.support import shared
from vedette.authorities.sru import address, client


@pytest.fixture
def server():
    with servers.replaying() as replay:
        yield replay


@pytest.fixture(autouse=True)
def guard(server, monkeypatch):
    """`server` stands in for the BnF, no proxy is set, and only the tests' own servers can be reached."""
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr(address, "BNF", server.address)
    resolve, strays = socket.getaddrinfo, []

    def ours_only(host, port, *arguments, **options):
        if host != servers.HOST or port not in servers.OURS:
            strays.append((host, port))
            raise OSError("not one of the tests' servers")
        return resolve(host, port, *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", ours_only)
    yield
    assert not strays


@pytest.fixture(scope="module")
def zebra(tmp_path_factory):
    servers.need_zebra()
    folder = tmp_path_factory.mktemp("zebra")
    for file in shared("zebra").iterdir():
        shutil.copyfile(file, folder / file.name)
    with servers.zebra_in(folder) as at:
        yield at


@pytest.fixture(params=servers.FAULTS)
def fault(request, server, monkeypatch):
    """The server plays a fault. Gives words that the status must hold."""
    act, words = servers.FAULTS[request.param]
    server.play(act)
    if words == servers.SLOW:
        monkeypatch.setattr(client, "TIME_LIMIT", 0.25)
    return words
