"""Links to the records of a server."""

import pytest

from tests.authorities.sru.servers import replay
from tests.ui.support import answering, button, lines, pick, press, rules, wait_until, write
from vedette.settings import Settings
from vedette.ui.features.server import type_ahead

LINK = "785 #0 $3 32724935 $t Bulletin de la Société Victor Hugo $x 2555-4824"


@pytest.fixture
def online(server, monkeypatch):
    monkeypatch.setattr(type_ahead, "PAUSE", 30)
    server.play(replay("bib-hugo.xml"))
    Settings().set(network=True, sru_own=True, sru_address=server.address)
    return server


def test_a_serial_is_linked_from_the_server_and_not_stored_as_an_authority(online, edit):
    window = edit("245 1# $a Les Hugophiles")
    pick("Ctrl+Return", "785")
    write("bulletin")
    choices = window.editor.zone_editor.input.suggestions.list
    wait_until(lambda: any("32724935" in choice.note for choice in choices.choices))
    assert {choice.code for choice in choices.choices if "online" in choice.note} <= {"PER", "COL"}
    row = next(at for at, choice in enumerate(choices.choices) if "32724935" in choice.note)
    press(*["Down"] * (row - choices.currentRow()), "Return")
    assert lines(window, "785") == [LINK] and rules(window) == []
    assert all(request["query"].startswith("bib.") for request in online.requests)
    assert window.session.authorities.get("32724935") is None


def test_a_link_out_of_the_file_is_verified_refreshed_and_followed(online, edit):
    window = edit("245 1# $a Les Hugophiles", "785 #0 $3 32724935 $t Bulletin")
    assert rules(window) == []
    window.host.actions["record.verify_links"].trigger()
    assert [request["query"] for request in online.requests] == ['bib.recordid any "32724935"']
    press("F8", "F7")
    assert lines(window, "785") == [LINK]
    with answering(button("Add it to the file", "2555-4824")):
        press("Ctrl+Shift+L")
    assert window.session.record.identifier.startswith("FRBNF32724935")
    press("Ctrl+Shift+J")
    assert lines(window, "785") == [LINK]
