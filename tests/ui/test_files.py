"""Starting, saving, exporting and closing."""

from tests.ui.support import GUIDES, answering, button, file_named, lines, pick, press, write
from vedette import formats
from vedette.record.display import title_of


def titles(path):
    return [title_of(record) for record in formats.read_records(path)]


def test_saving_takes_the_text_being_typed_and_counts_errors(edit, tmp_path):
    window = edit("245 1# $a Titre", "606 ## $a Ports")
    write(" neuf")
    press("Ctrl+S")
    assert titles(tmp_path / "record.txt") == ["Titre neuf"]
    assert window.statusBar().currentMessage() == "record.txt is saved. 1 error remains."
    assert not window.isWindowModified()


def test_saving_with_no_change_writes_nothing_unless_the_file_is_gone(edit, tmp_path):
    window = edit("245 1# $a Titre")
    path = tmp_path / "record.txt"
    before = path.stat()
    press("Ctrl+S")
    assert (path.stat().st_ino, path.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)
    assert window.statusBar().currentMessage() == "record.txt is saved. No error remains."
    path.unlink()
    press("Ctrl+S")
    assert titles(path) == ["Titre"]


def test_closing_with_unsaved_work_asks(edit, tmp_path):
    window = edit("245 1# $a Titre")
    write("s")
    with answering(button("Cancel")):
        press("Ctrl+W")
    assert window.isVisible() and titles(tmp_path / "record.txt") == ["Titre"]
    with answering(button("Save")):
        press("Ctrl+W")
    assert titles(tmp_path / "record.txt") == ["Titres"]


def test_a_delivery_shows_what_stays_and_what_goes_out_before_it_writes(edit, tmp_path):
    window = edit("245 1# $a Bonne", "", f"000 {GUIDES['IMP']}", "245 1# $a Fautive", "606 ## $a Ports")

    def read_then_deliver(dialog):
        assert dialog.summary.text() == "1 record goes out. 1 record stays."
        assert dialog.staying.item(0).text() == "2. Fautive" and "$3" in dialog.staying.item(1).text()
        assert dialog.going.item(0).text() == "Usual zone missing – 1 in 1 record"
        press("Return")

    with answering(read_then_deliver, file_named(tmp_path / "out.xml")):
        press("Ctrl+E")
    assert titles(tmp_path / "out.xml") == ["Bonne"]
    with answering(lambda _dialog: press("Shift+Tab", "Shift+Tab", "Return")):
        press("Ctrl+E")
    assert lines(window, "245") == ["245 1# $a Fautive"]


def test_a_new_record_from_the_start_page_is_saved_under_a_name(start, tmp_path):
    window = start()
    press("Tab", "Return")
    write("OBJ")
    press("Return", "Return")
    pick("Ctrl+Return", "987")
    write("Une lanterne")
    with answering(file_named(tmp_path / "new")):
        press("Ctrl+S")
    [record] = formats.read_records(tmp_path / "new.not")
    assert window.session.spec.kinds.of(record) == ("OBJ", "MON")
    assert record.first("987").first("a") == "Une lanterne"


def test_the_sample_opens_and_a_recent_file_is_offered(edit, start):
    edit("245 1# $a Titre")
    window = start()
    press("Shift+Tab", "Home", "Return")
    assert lines(window) == ["245 1# $a Titre"]
    window = start()
    press("Tab", "Tab", "Return")
    assert len(window.session.document) == 13 and window.session.document.path is None


def test_a_deleted_record_comes_back_in_its_place(edit):
    window = edit("245 1# $a Un", "", f"000 {GUIDES['IMP']}", "245 1# $a Deux")
    window.host.actions["record.delete"].trigger()
    assert lines(window) == ["245 1# $a Deux"] and window.workspace.record_pane.list.records.rowCount() == 1
    press("Ctrl+Z")
    assert lines(window) == ["245 1# $a Un"] and window.workspace.record_pane.list.records.rowCount() == 2


def test_a_file_that_cannot_be_read_says_so(start, tmp_path):
    with answering(button("Close", "absent.not", "no such file")):
        window = start(tmp_path / "absent.not")
    assert not window.workspace.has_file


def test_the_window_speaks_french(french, start):
    window = start()
    assert window.workspace.start_page.buttons[0].text() == "Ouvrir un fichier…"
