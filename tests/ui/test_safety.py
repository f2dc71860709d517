"""Recovery, refused saves and unexpected errors, as the user meets them."""

import errno
import os
import sys
import threading

import pytest

from tests.document.crashes import crash
from tests.ui.support import GUIDES, answering, button, file_named, lines, press, settle, wait_until, write
from vedette import formats
from vedette.document import Document, journal_format, locks
from vedette.ui.app.error_reporter import ErrorReporter
from vedette.ui.features.files.saving import Saving


def journalled(home):
    return [journal_format.read(path) for path in home.glob("recovery/*/journal")]


def die(window, home):
    window.session.document.journal.flush()
    crash(window.session.document, home)
    window.session.undo_stack.setClean()
    window.close()


def test_edits_undo_and_redo_reach_the_journal_unasked(edit, home):
    edit("245 1# $a Titre")
    for act, changed in [
        (lambda: write("s"), 1),
        (lambda: press("Ctrl+Z"), 0),
        (lambda: press("Ctrl+Shift+Z"), 1),
    ]:
        act()
        wait_until(
            lambda n=changed: [(len(j.changes), j.state.modified) for j in journalled(home)] == [(n, bool(n))]
        )


def test_the_sample_is_kept_for_later_then_recovered_then_discarded(start, home):
    window = start()
    press("Tab", "Tab", "Return")
    write("zz")
    assert window.isWindowModified()
    expected = lines(window)
    die(window, home)
    with answering(button("Keep for later", "Untitled", "1 record changed")):
        window = start()
    with answering(button("Recover")):
        window.host.actions["file.recover"].trigger()
    assert lines(window) == expected and window.isWindowModified() and window.session.document.path is None
    die(window, home)
    with answering(button("Discard"), button("Discard", "for good")):
        start()
    assert not list(home.glob("recovery/*"))


def test_a_new_file_is_recovered(start, home):
    window = start()
    press("Tab", "Return")
    write("OBJ")
    press("Return", "Return")
    expected = window.session.record
    die(window, home)
    with answering(button("Recover")):
        assert start().session.record == expected is not None


def test_saved_work_is_not_offered(edit, start, home):
    window = edit("245 1# $a Titre")
    write("s")
    press("Ctrl+S")
    die(window, home)
    with answering():
        start()
    assert not list(home.glob("recovery/*"))


def test_someone_elses_version_is_kept(edit, tmp_path):
    window, path = edit("245 1# $a Titre"), tmp_path / "record.txt"
    write("s")
    path.write_text("theirs")
    with answering(button("Cancel", "someone else")):
        press("Ctrl+S")
    assert path.read_text() == "theirs" and window.isWindowModified()
    with answering(button("Overwrite, keeping their version as a backup"), button("Close", ".bak")):
        press("Ctrl+S")
    assert Saving(window.host).save() and "Titres" in path.read_text()
    assert "theirs" in [backup.read_text() for backup in tmp_path.glob("*.bak")]


@pytest.mark.parametrize(("code", "cause"), [(errno.ENOSPC, "disk is full"), (errno.EROFS, "read-only")])
def test_a_refused_save_is_tried_again_then_made_elsewhere(edit, tmp_path, monkeypatch, code, cause):
    window, path, real = edit("245 1# $a Titre"), tmp_path / "record.txt", type(tmp_path).open

    def refusing(self, *arguments, **options):
        if self.name.startswith(".record.txt"):
            raise OSError(code, os.strerror(code))
        return real(self, *arguments, **options)

    monkeypatch.setattr(type(tmp_path), "open", refusing)
    write("s")
    with answering(button("Try again", cause), button("Save elsewhere…"), file_named(tmp_path / "b.txt")):
        press("Ctrl+S")
    assert "Titres" not in path.read_text() and "Titres" in (tmp_path / "b.txt").read_text()
    assert not window.isWindowModified()


def test_a_record_too_long_for_iso_2709_is_shown_and_xml_is_offered(edit, tmp_path):
    window = edit("245 1# $a Un", "", f"000 {GUIDES['IMP']}", "245 1# $a Deux", "300 ## $a " + "é" * 5000)
    refusal = button("Save as XML…", "Record 2", "zone 300")
    with answering(file_named(tmp_path / "a.not"), refusal, file_named(tmp_path / "a.xml")):
        press("Ctrl+Shift+S")
    assert (window.session.key, window.session.zone.tag) == (1, "300")
    assert len(list(formats.read_records(tmp_path / "a.xml"))) == 2 and not (tmp_path / "a.not").exists()


def test_edits_are_rescued_from_a_file_that_changed_while_it_was_read(start, tmp_path):
    window, path = start(), tmp_path / "big.txt"
    path.write_text(f"000 {GUIDES['IMP']}\n245 1# $a Titre\n300 ## $a {'x' * 5000}\n\n" * 900, "utf-8")
    document = Document.open(path)
    path.write_text("theirs")
    with answering(button("Close", "Another program")) as report:
        window.workspace.show_document(document)
        settle()
        report.steps.clear()
    write("s")
    with answering(button("Save only the edited records…"), file_named(tmp_path / "mine.txt")):
        press("Ctrl+S")
    [record] = formats.read_records(tmp_path / "mine.txt")
    assert record.first("245").first("a") == "Titres" and path.read_text() == "theirs"


def test_a_file_is_not_opened_twice_unawares(edit, start, tmp_path, monkeypatch):
    window, path = edit("245 1# $a Titre"), tmp_path / "record.txt"
    window.open_file(path)
    assert window.host.application.windows == [window]
    monkeypatch.setattr(locks.os, "getpid", lambda: 0)
    with answering(button("Cancel", "another Vedette")):
        assert not start(path).workspace.has_file
    window.close()
    assert start(path).workspace.has_file


def test_newer_settings_are_reported(start, home):
    (home / "settings.json").write_text('{"format": 99}')
    with answering(button("Close", "newer version")):
        start()


def test_unexpected_errors_are_logged_and_shown_once(edit, home, monkeypatch):
    window, mishaps = edit("245 1# $a Titre"), ErrorReporter()
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    mishaps.install()
    faulty = window.host.actions.add("help.faulty", "Faulty", lambda: 1 / 0)
    with answering(button("Close", "errors.log", "ZeroDivisionError")):
        for _time in range(20):
            faulty.trigger()
        worker = threading.Thread(target=lambda: {}["absent"])
        worker.start()
        worker.join()
        settle()
    log = (home / "errors.log").read_text("utf-8")
    assert (log.count("ZeroDivisionError"), log.count("KeyError")) == (5, 1)
    write("s")
    assert lines(window) == ["245 1# $a Titres"]


def test_an_unreadable_journal_is_kept_until_it_is_discarded(start, home):
    (journal := home / "recovery/work-old/journal").parent.mkdir(parents=True)
    journal.write_bytes(bytes(100))
    with answering(button("Keep for later", "is damaged")):
        start()
    assert journal.exists()
    with answering(button("Discard"), button("Discard", "for good")):
        start()
    assert not list(home.glob("recovery/*"))


@pytest.mark.parametrize("saved", [False, True])
def test_recovery_knows_whether_the_file_was_converted(start, home, tmp_path, saved):
    path = tmp_path / "a.txt"
    path.write_bytes("000 00000n0 m 2200000   45a \n245 1# $a L'été à Noël\n".encode("cp1252"))
    window = start(path)
    if saved:
        with answering(button("Save", "Windows-1252")):
            press("Ctrl+S")
    write("s")
    for _crash in range(2):
        die(window, home)
        with answering(button("Recover")):
            window = start(path)
        assert "is recovered" in window.statusBar().currentMessage()
        assert (window.session.document.conversion_notice() is None) == saved
