"""Where the window's headings come from: the open file, the store, the practice set, or a number alone."""

import pytest
from PySide6.QtWidgets import QApplication

from tests.authorities.test_seen import book
from tests.authorities.test_store import records, text_of
from tests.support import corpus
from tests.ui.support import (
    answering,
    button,
    copy_of,
    file_named,
    go_to,
    lines,
    pick,
    press,
    rules,
    settle,
    wait_until,
    write,
)
from vedette import formats
from vedette.authorities import AuthoritySources
from vedette.checks.wording import message
from vedette.record.numbers import ark_for
from vedette.ui.editor.panes.preview import Preview
from vedette.ui.features.authorities import learning
from vedette.ui.features.authorities.control import SourcesControl


@pytest.fixture
def open_books(start, tmp_path):
    def open_books(*books, name="books.txt"):
        (file := tmp_path / name).write_text("".join(books), "utf-8")
        return start(file, practice=False)

    return open_books


def offered(window):
    return window.editor.zone_editor.input.suggestions.list.choices


def headings(window):
    return [choice.text for choice in offered(window) if hasattr(choice.value, "number")]


def load(window, tmp_path, *texts, then=()):
    (file := tmp_path / "authorities.txt").write_text("".join(texts), "utf-8")
    with answering(file_named(file), *then):
        press("Ctrl+L")


def test_a_real_heading_is_built_from_the_open_file_with_nothing_set_up(start, tmp_path, home):
    assert not list(home.iterdir())
    window = start(copy_of(corpus("sru/bib-hugo.xml"), tmp_path), practice=False)
    real = "606 ## $3 12647510 $a Marginaux $3 12042317 $x Langage $3 11943195 $y Bolivie"
    press("Ctrl+PgDown")
    assert "Marginaux" not in "".join(lines(window))
    pick("Ctrl+Return", "606")
    preview, chain = window.findChild(Preview), []
    for text, heading in (("marginaux", "Marginaux"), ("langage", "Langage"), ("bolivie", "Bolivie")):
        write(text)
        chain.append(heading)
        assert offered(window)[0].text == heading and "seen in" in offered(window)[0].note
        assert " -- ".join(chain) in preview.toPlainText() and "seen" in preview.toPlainText()
        assert offered(window)[0].value.number in preview.toPlainText()
        press("Return")
    assert real in lines(window, "606") and not rules(window, "error")
    assert "seen headings · BnF offline" in window.findChild(SourcesControl).text()


def test_seen_headings_outlive_their_file_until_they_are_forgotten(open_books):
    open_books(book("606 ## $3 10000001 $a Havres"), name="first.txt").close()
    window = open_books(book("245 1# $a Le port"))
    pick("Ctrl+Return", "606")
    write("hav")
    assert headings(window) == ["Havres"] and "1 seen heading" in window.findChild(SourcesControl).text()
    with answering(button("Forget them")):
        window.host.actions["authorities.forget"].trigger()
    assert not window.session.authorities.search("hav")
    assert "none at hand" in window.findChild(SourcesControl).text()


def test_one_heading_is_forgotten_from_its_card(open_books):
    window = open_books(book("606 ## $3 10000001 $a Havres $3 10000002 $x Quais"))

    def forget(browser):
        assert "seen in bibliographic records" in browser.card.text.toPlainText()
        press("Ctrl+Shift+D", "Escape")

    with answering(forget):
        press("Shift+F3")
    assert [hit.text for hit in window.session.authorities.search("")] == ["Quais"]


def test_a_large_file_is_learnt_by_slices_and_goes_on_where_it_stopped(start, tmp_path, monkeypatch):
    for name, value in {"FIRST": 2, "SLICE": 3, "PAUSE": 0, "_AFTER_A_KEY": 60_000}.items():
        monkeypatch.setattr(learning, name, value)
    note = "300 ## $a " + "x" * 150_000
    books = (book(note, f"606 ## $3 1000000{at} $a Zq{at} $3 11000000 $x Tous") for at in range(10))
    (file := tmp_path / "large.txt").write_text("".join(book("245 1# $a Zq") + one for one in books), "utf-8")
    start(file).close()
    sources = AuthoritySources()
    assert sources.counts() == (0, 2)
    monkeypatch.setattr(learning, "_AFTER_A_KEY", 0)
    start(file)
    wait_until(lambda: sources.counts() == (0, 11))
    assert sources.search("tous")[0].uses == 10


def test_the_headings_of_other_files_are_learnt_on_request(open_books, tmp_path):
    window = open_books(book("245 1# $a Le port"))
    (file := tmp_path / "other.txt").write_text(book("607 ## $3 10000001 $a Brest"), "utf-8")
    with answering(file_named(file)):
        window.host.actions["authorities.learn"].trigger()
    assert "1 seen heading" in window.findChild(SourcesControl).text()


def test_practice_is_offered_in_the_sample_and_on_request_alone(open_books):
    window = open_books(book("245 1# $a Le port"))
    pick("Ctrl+Return", "606")
    for text in ("histoire", "90000001"):
        press("Ctrl+A")
        write(text)
        assert not headings(window)
    window.host.actions["file.sample"].trigger()
    settle()
    sample = window.host.application.windows[-1]
    assert sample.session.authorities.search("histoire") and not window.session.authorities.search("histoire")
    window.host.actions["authorities.practice"].trigger()
    assert window.session.authorities.search("histoire")
    settle()
    assert "practice" in window.findChild(SourcesControl).text()


def test_the_control_leads_to_a_file_and_to_the_bnf(open_books):
    open_books(book("245 1# $a Le port"))
    press("Ctrl+F3")
    menu = QApplication.activePopupWidget()
    assert {"Load authorities from a file…", "Use the network"} <= {one.text() for one in menu.actions()}
    menu.close()


def test_pending_links_are_completed_when_their_authorities_arrive(open_books, tmp_path):
    loaded = "730 ## $3 10000003 $4 3250"
    window = open_books(book("245 1# $a Le port", loaded), book("245 1# $a Autre"))
    pick("Ctrl+Return", "606")
    for text in ("10000001", ark_for("10000002")):
        write(text)
        assert offered(window)[0].note == "pending"
        press("Return")
    assert lines(window, "606") == ["606 ## $3 10000001 $3 10000002"]
    press("Ctrl+PgDown")
    headings = ("166 ## $a Ports", "167 ## $a Brest", "110 ## $a Éditeur")
    texts = (text_of(number, line) for number, line in enumerate(headings, 10000001))
    load(window, tmp_path, *texts, then=[button("Cancel", "1 record", "Le port")])
    assert lines(window, "245") == ["245 1# $a Autre"]
    press("Ctrl+PgUp")
    assert lines(window, "606") == ["606 ## $3 10000001 $a Ports $3 10000002 $y Brest"]
    assert lines(window, "730") == [loaded] and not rules(window, "error")
    press("Ctrl+Z", "Ctrl+PgUp")
    assert lines(window, "606") == ["606 ## $3 10000001 $3 10000002"]


@pytest.mark.parametrize("answer", ["Complete the links", "Cancel"])
def test_a_pending_link_that_came_with_the_file_is_completed_when_asked(open_books, tmp_path, answer):
    def said():
        return [message(found, window.session.tables) for found in window.session.findings]

    window = open_books(book("245 1# $a Le port", "606 ## $3 10000001"))
    assert "This link has no heading yet: only its number is there." in said()
    load(window, tmp_path, text_of(10000001, "166 ## $a Ports"), then=[button(answer, "Le port")])
    if answer == "Cancel":
        assert "The heading of the link 10000001 has arrived: “Ports”." in said()
        go_to(window, "606")
        press("F7")
    assert lines(window, "606") == ["606 ## $3 10000001 $a Ports"] and not rules(window, "error")


def test_a_mistyped_ark_is_called_so_and_names_no_local_authority(open_books):
    window = open_books(book("245 1# $a Le port"))
    pick("Ctrl+Return", "606")
    write(ark_for("10000002").replace("10000002", "10000003"))
    assert "mistyped" in window.editor.zone_editor.input.suggestions.status.text()
    assert not [choice for choice in offered(window) if "local" in choice.text]


def test_an_open_editor_sees_what_another_program_imports(open_books):
    AuthoritySources().add(records(text_of(10000001, "166 ## $a Old")))
    window = open_books(book("606 ## $3 10000001 $a New"))
    assert "link-stale" in rules(window)
    AuthoritySources().add(records(text_of(10000001, "166 ## $a New")))
    wait_until(lambda: "link-stale" not in rules(window))
    AuthoritySources().add(records(text_of(10000001, "166 ## $a Newer")))
    with answering(lambda _review: press("Return")):
        window.host.actions["authorities.refresh_zone"].trigger()
    assert lines(window, "606") == ["606 ## $3 10000001 $a Newer"]


@pytest.mark.parametrize("replace", [False, True])
def test_a_colleagues_local_authorities_replace_only_those_ticked(open_books, tmp_path, home, replace):
    def version(word):
        return [text_of(80000000 + at, f"166 ## $a {word} {at}") for at in (1, 2)]

    def decide(dialog):
        assert [dialog.list.topLevelItem(0).text(at) for at in (1, 2)] == ["Mine 1", "Theirs 1"]
        assert dialog.details.toPlainText() == "- 166 ## $a Mine 1\n+ 166 ## $a Theirs 1"
        press("Space")
        dialog.replace.click() if replace else press("Return")

    AuthoritySources().add(records(*version("Mine")))
    window = open_books(book("245 1# $a Le port"))
    load(window, tmp_path, *version("Theirs"), then=[decide, *[button("Close", "are kept in")] * replace])
    held = [one.display for one in AuthoritySources().local_authorities()]
    kept = [record for copy in home.glob("replaced-authorities/*") for record in formats.read_records(copy)]
    assert (
        held == ["Mine 1", "Theirs 2" if replace else "Mine 2"]
        and kept == records(version("Mine")[1]) * replace
    )


def test_headings_that_arrive_in_the_background_leave_a_search_alone(open_books):
    window = open_books(book("245 1# $a Le port", "607 ## $3 10000001 $a Brest"))
    pick("Ctrl+Return", "607")
    write("bre")
    window.session.redraw()
    window.host.application.recheck()
    write("s")
    assert window.host.editor.link_row().search_text == "bres" and headings(window) == ["Brest"]
