from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.authorities.test_store import DAMAGED, records, text_of
from tests.ui.support import (
    answering,
    button,
    file_named,
    focus,
    go_to,
    lines,
    press,
    settle,
    wait_until,
    write,
)
from vedette.authorities import AuthoritySources
from vedette.authorities.sources import store_path

PORTS = text_of(
    10000001,
    "166 ## $a Zports",
    "202 ## $a <b>Note</b>",
    "302 ## $3 10000009 $a Absents",
    "466 ## $a Zhavres",
    "502 ## $3 10000002 $a Ztransports",
)
TRANSPORTS = text_of(10000002, "166 ## $a Ztransports")
BODY = text_of(10000003, "110 ## $a Zsociété")


def on_subject(edit, line):
    AuthoritySources().add(records(PORTS, TRANSPORTS, BODY))
    window = edit("245 1# $a Titre", line)
    go_to(window, "606")
    return window


def test_it_opens_on_the_link_follows_terms_goes_back_and_links(edit):
    window = on_subject(edit, "606 ## $3 10000001 $a Zports")

    def browse(browser):
        assert all(words in browser.card.text.toPlainText() for words in ("Zports", "<b>Note</b>", "Zhavres"))
        press("Return", "Return")
        assert browser.shown.display == "Ztransports"
        press("Alt+Left", "Down", "Return")
        assert browser.shown.display == "Zports" and "10000009" in browser.status.text()
        terms = browser.card.terms
        QTest.mouseClick(
            terms.viewport(), Qt.MouseButton.LeftButton, pos=terms.visualItemRect(terms.item(0)).center()
        )
        press("Ctrl+Return")

    with answering(browse):
        press("Shift+F3")
    assert lines(window, "606") == ["606 ## $3 10000002 $a Ztransports"]


def test_it_opens_on_the_highlighted_hit_and_refuses_a_misfit(edit):
    window = on_subject(edit, "606 ## $3 10000001 $a Zports")
    focus().selectAll()
    write("ztrans")

    def browse(browser):
        assert browser.shown.display == "Ztransports" and browser.link.isEnabled()
        write("zsoc")
        wait_until(lambda: browser.shown.display == "Zsociété")
        assert not browser.link.isEnabled() and "166" in browser.status.text()
        browser.reject()

    with answering(browse):
        press("Shift+F3")
    assert lines(window, "606") == ["606 ## $3 10000001 $a Zports"]


def test_loading_says_what_was_left_out(start, tmp_path):
    window, file = start(), tmp_path / "authorities.txt"
    file.write_text(PORTS + DAMAGED, "utf-8")
    with answering(file_named(file), button("Close", "1 authority loaded.", "left out: 1.", "its Guide has")):
        press("Ctrl+L")
    assert window.statusBar().currentMessage() == "1 authority loaded."


def test_editing_goes_on_without_a_damaged_store(edit):
    store_path().parent.mkdir(parents=True, exist_ok=True)
    store_path().write_bytes(b"not a database" * 99)
    with answering(button("Close", "authorities.sqlite", "go on editing")):
        window = edit("245 1# $a Titre", "606 ## $3 10000001 $a Zports", "606 ## $3 10000002 $a Z")
        settle()
    write("s")
    assert lines(window, "245") == ["245 1# $a Titres"]
