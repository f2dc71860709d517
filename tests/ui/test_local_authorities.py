import pytest
from PySide6.QtWidgets import QApplication

from tests.ui.support import (
    answering,
    button,
    file_named,
    focus,
    lines,
    pick,
    picker,
    press,
    rules,
    settle,
    wait_until,
    write,
)
from vedette import formats
from vedette.document.backups import usual_backup
from vedette.ui.app.window import Window
from vedette.ui.features.local_authorities.listing import LocalList
from vedette.ui.kit import dialogs


def on_top(kind):
    wait_until(lambda: isinstance(QApplication.activeModalWidget(), kind))
    wait_until(QApplication.activeModalWidget().isActiveWindow)
    return QApplication.activeModalWidget()


def questions(*steps):
    """As `answering`, for the dialogs that open over the present modal window."""
    answers = answering(*steps)
    answers.handled += [each for each in QApplication.topLevelWidgets() if each.isVisible()]
    return answers


def stored(window):
    return window.session.authorities.local_authorities()


def create(text):
    write(text)
    press("Ctrl+Shift+A")
    return on_top(Window)


@pytest.fixture
def window(edit):
    window = edit("245 1# $a Titre")
    pick("Ctrl+Return", "606")
    yield window
    for form in window.findChildren(Window):
        form.session.undo_stack.setIndex(0)
        form.close()


@pytest.fixture
def listing(window):
    create("Zostères")
    press("Ctrl+S")
    window.host.actions["authorities.list_local"].trigger()
    yield on_top(LocalList)
    window.findChild(LocalList).reject()


def test_the_last_line_makes_an_authority_and_links_it(window):
    write("Zostères")
    press("PgDown", "PgDown", "Return")
    form = on_top(Window)
    assert focus().value == "Zostères"
    assert not form.editor.selectors.isVisible() and not form.editor.preview.isVisible()
    press("Return")
    write("plantes")
    press("Ctrl+R")
    write("Herbes de mer")
    press("Ctrl+T")
    write("Vu à Brest")
    assert not form.session.findings
    press("Ctrl+S")
    [authority] = stored(window)
    assert lines(window, "606") == [f"606 ## $3 {authority.number} $a Zostères $g plantes"]
    assert authority.record.first("600").first("a") == "Vu à Brest"
    assert window.session.authorities.search("herbes de mer")[0].authority.number == authority.number
    assert focus() is window.editor.zone_editor.rows[-1].box
    assert not window.editor.zone_editor.rows[0].box.textCursor().hasSelection()
    press("Ctrl+Z")
    assert lines(window, "606") == []


def test_a_subdivision_asks_for_its_kind(window):
    write("Phares")
    press("Return")
    write("Kerzo")
    press("Ctrl+Shift+A")
    assert [choice.code for choice in picker(window).list.choices] == ["166", "167", "168"]
    press("Down", "Return")
    on_top(Window)
    press("Ctrl+S")
    assert lines(window, "606")[0].endswith(f"$a Phares $3 {stored(window)[0].number} $y Kerzo")


def test_outside_a_link_the_authority_is_only_stored(window):
    press("Ctrl+Up")
    pick("Ctrl+Shift+A", "100")
    on_top(Window)
    with questions(button("Close", "The heading is empty")):
        press("Ctrl+S")
    assert not stored(window)
    write("Le Gall")
    press("Return")
    write("Anne")
    press("Ctrl+S")
    assert [each.display for each in stored(window)] == ["Le Gall, Anne"]
    assert lines(window) == ["245 1# $a Titre"]


def test_work_is_discarded_only_on_demand_and_the_search_comes_back(window):
    form = create("Zostères")
    write(" naines")
    with questions(button("Go on editing")):
        press("Ctrl+W")
    assert form.isVisible()
    with questions(button("Discard it")):
        press("Ctrl+W")
    assert not stored(window) and not lines(window, "606")
    assert focus().value == "Zostères"


@pytest.mark.parametrize("mine", [False, True])
def test_a_namesake_is_offered_instead(window, mine):
    create("Zostères")
    press("Ctrl+S")
    first = stored(window)[0].number
    pick("Ctrl+Return", "606")
    create("zosteres")
    with questions(button("Save mine too" if mine else f"Link to {first} instead", "Zostères")):
        press("Ctrl+S")
    assert len(stored(window)) == 1 + mine
    assert (first in lines(window, "606")[1]) != mine


def test_an_edit_makes_the_linked_zone_stale(window, listing):
    assert "link-stale" not in rules(window)
    press("Return")
    on_top(Window)
    write(" naines")
    press("Ctrl+S")
    assert [choice.text for choice in listing.list.choices] == ["Zostères naines"]
    assert "link-stale" in rules(window)
    assert lines(window, "606")[0].endswith("$a Zostères")


def test_an_export_keeps_the_file_that_it_replaces(listing, tmp_path, monkeypatch):
    (path := tmp_path / "ours.not").write_bytes(b"a day's work")
    monkeypatch.setattr(dialogs, "choose_target_and_filter", lambda *_arguments: (path, 0))
    listing.export_button.click()
    assert len(list(formats.read_records(path))) == 1
    assert usual_backup(path).read_bytes() == b"a day's work" and "is kept as" in listing.status.text()


def test_the_list_filters_exports_and_deletes(window, listing, tmp_path):
    write("zostx")
    assert not listing.list.choices
    press("Backspace")
    with questions(file_named(tmp_path / "ours.not")):
        listing.export_button.click()
    [exported] = formats.read_records(tmp_path / "ours.not")
    assert exported.zones == stored(window)[0].record.zones
    with questions(button("Keep it", "Zostères")):
        listing.delete_button.click()
    assert stored(window)
    with questions(button("Delete it")):
        listing.delete_button.click()
    settle()
    assert not stored(window) and not listing.list.choices
    assert "link-unresolved" in rules(window)
