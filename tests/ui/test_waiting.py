"""A long save takes no key from the user, and earlier states of a record come back."""

import errno
import threading

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest

from tests.ui.support import answering, button, focus, lines, press, wait_until, write
from vedette.document import document as document_module
from vedette.ui.kit.waiting import Banner


@pytest.fixture
def slow_save(monkeypatch):
    """Saves with Ctrl+S, on a disk that answers only once `meanwhile` has run."""

    def slow_save(window, meanwhile, error=None):
        go, real = threading.Event(), document_module.write_view

        def stalled(*arguments):
            assert go.wait(30)
            if error:
                raise error
            real(*arguments)

        def poll():
            if banner := next((found for found in window.findChildren(Banner) if found.isVisible()), None):
                timer.stop()
                try:
                    meanwhile(banner)
                finally:
                    go.set()

        monkeypatch.setattr(document_module, "write_view", stalled)
        timer = QTimer(window, interval=10)
        timer.timeout.connect(poll)
        timer.start()
        press("Ctrl+S")

    return slow_save


def test_what_is_typed_during_a_save_arrives_after_it(edit, slow_save, tmp_path):
    window = edit("245 1# $a Le")
    write(" phare")
    slow_save(window, lambda _banner: QTest.keyClicks(focus(), " du bout"))
    write("")
    wait_until(lambda: lines(window) == ["245 1# $a Le phare du bout"])
    assert "Le phare\n" in (tmp_path / "record.txt").read_text("utf-8") and window.isWindowModified()


def test_a_shortcut_typed_during_a_save_waits_its_turn(edit, slow_save, tmp_path):
    window = edit("245 1# $a Le")
    write("s")

    def type_and_save(_banner):
        QTest.keyClicks(focus(), " ports")
        QTest.keyClick(focus(), Qt.Key.Key_S, Qt.KeyboardModifier.ControlModifier)
        assert not window.close()

    slow_save(window, type_and_save)
    wait_until(lambda: "Les ports" in (tmp_path / "record.txt").read_text("utf-8"))
    wait_until(lambda: not window.isWindowModified())


@pytest.mark.parametrize("way", ["key", "mouse"])
def test_a_cancelled_save_says_so(edit, slow_save, tmp_path, way):
    window = edit("245 1# $a Le")
    write("s")
    ways = {
        "key": lambda _banner: QTest.keyClick(focus(), Qt.Key.Key_Escape),
        "mouse": lambda banner: QTest.mouseClick(banner.button, Qt.MouseButton.LeftButton),
    }
    slow_save(window, ways[way])
    assert "cancelled" in window.statusBar().currentMessage() and window.isWindowModified()
    assert "Les" not in (tmp_path / "record.txt").read_text("utf-8")


def test_typing_does_not_answer_the_question_of_a_failed_save(edit, slow_save):
    window = edit("245 1# $a Le")
    write("s")
    with answering(button("Cancel", "disk is full")):
        slow_save(window, lambda _banner: QTest.keyClicks(focus(), " ports"), OSError(errno.ENOSPC, "full"))
    wait_until(lambda: lines(window) == ["245 1# $a Les ports"])


def test_an_earlier_state_is_shown_and_brought_back(edit):
    window = edit("001 A", "245 1# $a Le")
    for text in (" phare", " perdu"):
        write(text)
        press("Ctrl+S")

    def go_back_twice(dialog):
        assert dialog.versions.count() == 3 and "same as now" in dialog.versions.item(0).text()
        assert "Le phare" in dialog.text.toPlainText()
        QTest.keyClick(dialog.versions, Qt.Key.Key_Down)
        QTest.keyClick(dialog.versions, Qt.Key.Key_Return)

    with answering(go_back_twice):
        press("Ctrl+Shift+F9")
    assert lines(window, "245") == ["245 1# $a Le"]
    press("Ctrl+Z")
    assert lines(window, "245") == ["245 1# $a Le phare perdu"]


def test_a_whole_earlier_version_opens_as_a_copy(edit):
    window = edit("001 A", "245 1# $a Le")
    write(" phare")
    press("Ctrl+S")
    with answering(lambda dialog: QTest.mouseClick(dialog.whole, Qt.MouseButton.LeftButton)):
        press("Ctrl+Shift+F9")
    copy = window.host.application.windows[-1]
    assert (lines(copy, "245"), copy.session.document.path) == (["245 1# $a Le"], None)
