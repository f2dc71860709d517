import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.authorities.sru import servers
from tests.authorities.sru.servers import held, paged, replay
from tests.ui import support
from tests.ui.support import answering, button, lines, pick, press, rules, settle, wait_until, write
from vedette.authorities import AuthoritySources
from vedette.settings import Settings
from vedette.transfer import Authority
from vedette.ui.features.authorities.control import SourcesControl
from vedette.ui.features.server import type_ahead, verification
from vedette.ui.host.suggestions import SuggestionSource


@pytest.fixture
def subject(edit, monkeypatch):
    """Opens a new 606, and gives the window and its suggestions."""
    monkeypatch.setattr(type_ahead, "PAUSE", 30)

    def subject(**settings):
        Settings().set(**settings)
        window = edit("245 1# $a Le port")
        pick("Ctrl+Return", "606")
        return window, window.editor.zone_editor.input.suggestions

    return subject


def paste(text):
    """Type at once, and wait for nothing."""
    support.focus().selectAll()
    support.focus().insertPlainText(text)


def until(suggestions, words):
    wait_until(lambda: words in suggestions.status.text(), 10)


def online(suggestions):
    return [choice.value.number for choice in suggestions.list.choices if "online" in choice.note]


def choose(suggestions, words):
    row = next(at for at, choice in enumerate(suggestions.list.choices) if words in choice.text)
    press(*["Down"] * (row - suggestions.list.currentRow()), "Return")


def test_the_network_is_off_until_the_user_agrees_and_what_is_linked_is_kept(subject, server):
    server.play(replay("aut-subjects.xml"))
    window, suggestions = subject()
    write("art populaire")
    QTest.qWait(100)
    with answering(lambda _question: press("Return")):
        choose(suggestions, "Search the BnF for “art populaire”")
    assert not server.requests and not Settings().flag("network")
    with answering(
        button("Turn on", f"{servers.HOST}:{server.server_port}", "words that you search", "($3)")
    ):
        choose(suggestions, "Search the BnF")
    until(suggestions, "results read")
    assert suggestions.list.current is None and Settings().flag("network")
    other = online(suggestions)[1]
    press("Down", "Return")
    assert lines(window, "606") == ["606 ## $3 11942239 $a Art populaire"]
    assert "link-unresolved" not in rules(window)
    assert AuthoritySources().get("11942239") and not AuthoritySources().get(other)


def test_linking_from_zebra(subject, zebra, server):
    window, suggestions = subject(network=True, sru_own=True, sru_address=zebra)
    paste("populaire ar")
    until(suggestions, "results read")
    choose(suggestions, "Art populaire")
    assert lines(window, "606") == ["606 ## $3 11942239 $a Art populaire"] and not server.requests


def test_a_burst_of_keys_makes_one_search(subject, server):
    _window, suggestions = subject(network=True)
    for text in ("zzz", "zzzy", "zzzyx"):
        paste(text)
    until(suggestions, "found nothing")
    assert [request["query"].split('"')[1] for request in server.requests] == ["zzzyx*", "zzzyx"]


def test_each_fault_gives_a_status_and_editing_goes_on(subject, server, fault):
    window, suggestions = subject(network=True)
    paste("bretagne")
    until(suggestions, fault)
    assert any(choice.text.startswith("Try ") for choice in suggestions.list.choices)
    press("Return")
    assert "Bretagne" in lines(window, "606")[0]


def test_more_adds_a_page_in_the_place_of_its_line(subject, server):
    server.play(paged("aut-subjects.xml", 4))
    _window, suggestions = subject(network=True)
    paste("zzz")
    until(suggestions, "4 of")
    first = online(suggestions)
    choose(suggestions, "More from")
    until(suggestions, "8 of")
    assert online(suggestions)[: len(first)] == first != online(suggestions)
    assert suggestions.list.currentRow() == len(first)
    assert isinstance(suggestions.list.current.value, Authority)


def test_late_hits_leave_the_highlight_alone(subject, server):
    server.play(held(release := threading.Event(), replay("aut-subjects.xml")))
    _window, suggestions = subject(network=True)
    another = SuggestionSource(suggestions)
    another.lines = lambda _query, _hits: [type_ahead.Choice("", "Another way", print)]
    suggestions.add_source(another)
    paste("bretagne")
    wait_until(lambda: server.requests and suggestions.list.count())
    for _step in suggestions.list.choices:
        QTest.keyClick(support.focus(), Qt.Key.Key_Down)
    release.set()
    until(suggestions, "results read")
    assert online(suggestions) and suggestions.list.current.text == "Another way"


def test_a_reply_to_an_earlier_text_is_ignored(subject, server):
    server.play(held(release := threading.Event(), replay("aut-subjects.xml")), servers.empty)
    _window, suggestions = subject(network=True)
    paste("art pop")
    wait_until(lambda: server.requests)
    paste("zzz")
    until(suggestions, "found nothing")
    release.set()
    QTest.qWait(100)
    settle()
    assert not online(suggestions) and "found nothing" in suggestions.status.text()


def test_enter_does_not_wait_for_the_server(subject, server):
    server.play(servers.silence)
    window, suggestions = subject(network=True)
    paste("bretagne")
    wait_until(lambda: server.requests)
    QTest.keyClick(support.focus(), Qt.Key.Key_Return)
    assert "Bretagne" in lines(window, "606")[0] and not suggestions.is_open


def test_the_settings_refuse_a_bad_address_and_keep_a_good_one(start, server):
    def fill(dialog):
        press("Space", "Tab", "Tab")
        write("nowhere")
        press("Return")
        assert "http://" in dialog.fault.text() and not Settings().flag("network")
        press("Ctrl+A")
        write(server.address)
        press("Return")

    window = start()
    with answering(fill):
        window.host.actions["authorities.network"].trigger()
    kept = Settings()
    assert kept.flag("network") and kept.flag("sru_own") and kept.text("sru_address") == server.address


def test_fetching_the_linked_authorities(edit, zebra):
    Settings().set(sru_own=True, sru_address=zebra)
    window = edit("410 ## $3 34222222", "606 ## $3 11942239 $a Art populaire", "606 ## $3 10000000 $a Rien")
    assert rules(window).count("link-unresolved") == 2
    with answering(button("Turn on", servers.HOST), button("Close", "1 authority fetched, of 2", "10000000")):
        window.host.actions["authorities.verify_file"].trigger()
    assert rules(window).count("link-unresolved") == 1


def test_declining_sends_nothing(edit, server):
    window = edit("606 ## $3 11942239 $a Art populaire")
    for name in ("authorities.verify", "authorities.verify_file", "authorities.online", "record.from_server"):
        with answering(button("Cancel")):
            window.host.actions[name].trigger()
    assert not server.requests and not Settings().flag("network")
    assert not window.host.actions["authorities.online"].isChecked()


def test_starting_a_record_from_the_bnfs_after_a_fault(start, server):
    server.play(servers.web_page, paged("bib-flaubert.xml", 3))
    Settings().set(network=True)
    window, shown = start(), []

    def search(dialog):
        write("madame bovary")
        press("Return")
        wait_until(lambda: "web page" in dialog.status.text())
        press("Return")
        wait_until(lambda: dialog.list.count() == 3)
        assert dialog.list.current.note == "BoD - Books on Demand, 2026"
        dialog.more.click()
        wait_until(lambda: dialog.list.count() == 6)
        press("Down")
        shown.append(dialog.list.current.value[0])
        assert shown[0].identifier in dialog.preview.toPlainText()
        press("Return")

    with answering(search):
        press("Ctrl+Shift+B")
    assert window.session.record == shown[0]
    press("Ctrl+Z")
    assert len(window.session.document) == 0


@pytest.mark.parametrize("truncation", servers.TRUNCATIONS)
def test_hugo_is_found_whatever_the_server_makes_of_a_truncated_word(edit, server, monkeypatch, truncation):
    monkeypatch.setattr(type_ahead, "PAUSE", 30)
    server.play(servers.truncating(truncation))
    Settings().set(network=True)
    window = edit("245 1# $a Le port")
    pick("Ctrl+Return", "600")
    suggestions = window.editor.zone_editor.input.suggestions
    paste("hugo")
    until(suggestions, "results read")
    press(*["Down"] * next(at for at, one in enumerate(suggestions.list.choices) if "online" in one.note))
    press("Return")
    assert lines(window, "600") == ["600 ## $3 11907966 $a Hugo $m Victor"]


def test_the_open_records_links_are_verified_once_the_network_is_on(edit, server, monkeypatch):
    monkeypatch.setattr(verification, "PAUSE", 10)
    server.play(servers.person)
    window = edit("600 ## $3 11907966 $a Ugo", "606 ## $3 10000000 $a Rien", "785 #0 $3 32724935 $t Suite")
    control = window.findChild(SourcesControl)
    QTest.qWait(50)
    assert not server.requests and control.text().endswith("BnF offline")
    with answering(button("Turn on")):
        window.host.actions["authorities.online"].trigger()
    wait_until(lambda: "link-stale" in rules(window))
    QTest.qWait(100)
    (request,) = server.requests
    assert request["query"].startswith('aut.recordid any "10000000 11907966"')
    assert control.text().endswith("BnF online") and window.session.undo_stack.isClean()


def test_a_failed_verification_is_quiet_and_is_not_repeated(edit, server, monkeypatch):
    monkeypatch.setattr(verification, "PAUSE", 10)
    server.play(servers.status(500))
    Settings().set(network=True)
    window = edit("600 ## $3 11907966 $a Hugo")
    control = window.findChild(SourcesControl)
    wait_until(lambda: "not answering" in control.text())
    window.session.redraw()
    QTest.qWait(100)
    assert len(server.requests) == 1 and "HTTP error 500" in control.toolTip()
