"""Thousands of seeded actions through the window, on real records."""

from random import Random

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support import corpus
from tests.ui.support import copy_of, focus, pick, press, settle, write
from vedette import formats
from vedette.editing.layout import Role
from vedette.formats.text import zone_line
from vedette.ui.editor.panes.preview import TransferView
from vedette.ui.kit.picker import Picker

ACTIONS = 700
WORDS = "a,é,œ ,שלום,بحر,港,<b>,{,|,0070,$$,$a,$e,$4,$7,$n,$w, "
SEARCHES = "por,bret,hist,19,bible,mus,verne,90003028,zzz,aut"
TAGS = "008,020,041,100,245,300,600,601,606,610,619,700,710,987,997"
KEYS = (
    "Up,Down,Down,Left,Right,Home,End,Tab,Shift+Tab,Return,Return,Escape,Backspace,Backspace,Delete,Ctrl+A,"
    "Ctrl+X,Ctrl+V,Ctrl+Up,Ctrl+Down,Ctrl+Down,Alt+Up,Alt+Down,Ctrl+Shift+Up,Ctrl+Shift+Down,Ctrl+Shift+D,"
    "Ctrl+Shift+K,Ctrl+I,F3,F4,F7,F7,F8,Shift+F8,F5,Ctrl+Z,Ctrl+Z,Ctrl+Y,Ctrl+PgDown,Ctrl+PgUp,Ctrl+Shift+C,"
    "Ctrl+Shift+X,Ctrl+Shift+I,Ctrl+Shift+Return,Ctrl+Shift+W,Ctrl+Shift+V,Ctrl+Shift+N"
)


def act(window, random):
    roll, editor = random.random(), window.editor
    if roll < 0.55:
        press(random.choice(KEYS.split(",")))
    elif roll < 0.72:
        write(random.choice(WORDS.split(",")))
    elif roll < 0.80:
        press("F3")
        write(random.choice(SEARCHES.split(",")))
        press(random.choice(["Return", "Return", "Down", "Escape"]))
    elif roll < 0.87:
        pick("Ctrl+Return", random.choice(TAGS.split(",")))
    elif roll < 0.92:
        press(
            random.choice(["Ctrl+D", "Ctrl+D", "F9", "Shift+F9", "Shift+F2", "Shift+F4", "Ctrl+Shift+Y"]),
            *["Down"] * random.randrange(9),
            "Return",
        )
    elif roll < 0.95:
        point = QPoint(random.randrange(600), random.randrange(editor.form.canvas.height()))
        QTest.mouseClick(editor.form.canvas, Qt.MouseButton.LeftButton, pos=point)
    elif roll < 0.97:
        QApplication.clipboard().setText(
            random.choice(["un\r\ndeux", "a\x1fb", "300 ## $a Note", "\u00a0", "un $e deux $n trois"])
        )
    elif roll < 0.99:
        press("Ctrl+T")
        for _step in range(6):
            press(random.choice(["Up", "Down", "End", "Backspace", "Return", "Ctrl+Z"]))
            write(random.choice(["", "x", "300 ## $a y"]))
        press("Ctrl+T")
    else:
        window.host.actions[random.choice(["record.delete", "tools.migration"])].trigger()
    if popup := QApplication.activePopupWidget():
        for key in (Qt.Key.Key_Down, Qt.Key.Key_Return):
            QTest.keyClick(popup.focusWidget(), key)
        popup.close()
    for picker in window.findChildren(Picker):
        picker.dismiss()
    settle()
    if focus() is None or not editor.views.isAncestorOf(focus()):
        window.activateWindow()
        editor.focus_view()
        settle()


def on_screen(window):
    """The record's zones, read back from the painted lines and from the open zone's boxes."""
    editor, opened = window.editor.zone_editor, window.session.caret.zone
    zones = [line.zone for line in window.editor.form.canvas.outline.lines[1:]]
    if opened >= 0:
        zone = editor.edits.layout.zone
        typed = {}
        for widget in editor.rows:
            row = widget.row
            # The box of a link or of a position may hold a search instead, and a code shows as its name.
            searching = widget.text.held or (row.role != Role.TEXT and widget.box.hasFocus())
            if widget.box.face:
                assert widget.box.face == widget.text.face
            else:
                assert searching or widget.box.value == (row.span.read(row.value) if row.span else row.value)
                assert len(widget.box.document().toRawText()) == len(widget.box.value)
            typed[row.position] = (row.code, row.value)
            typed |= {at: zone.subfields[at] for at in row.covers}
        if not zone.is_control:
            assert [typed[at] for at in range(len(zone.subfields))] == list(zone.subfields)
        zones[opened] = zone
    return [zone_line(kept) for zone in zones if (kept := zone._replace(draft=True).settled())]


def afresh(preview):
    """The preview patches its lines, and must end as if it had been filled anew."""
    view = TransferView()
    view.show_html("".join(preview._shown))
    return view


def looks_of(view):
    def runs(block):
        return [(run.length, run.format.font(), run.format.foreground()) for run in block.textFormats()]

    blocks = map(view.document().findBlockByNumber, range(view.document().blockCount()))
    return [
        (block.text(), block.blockFormat().leftMargin(), block.blockFormat().background(), runs(block))
        for block in blocks
    ]


def filled(record):
    return [zone_line(kept) for zone in record.zones if (kept := zone._replace(draft=True).settled())]


@pytest.mark.parametrize("seed", range(4))
def test_random_editing(start, tmp_path, seed):
    path = copy_of(corpus("iso2709/bib-utf8.not"), tmp_path)
    path.chmod(0o644)
    original, random = path.read_bytes(), Random(seed)
    window = start(path)
    session, suggestions = window.session, window.editor.zone_editor.input.suggestions
    # These lines of the type-ahead lead to a server and to another window, which have their own tests.
    suggestions.sources.clear()
    press(*["Ctrl+PgDown"] * (seed * 10))
    QApplication.clipboard().setText("x")
    dismisser = QTimer(interval=5)
    dismisser.timeout.connect(lambda: (dialog := QApplication.activeModalWidget()) and dialog.reject())
    dismisser.start()
    for _action in range(ACTIONS):
        act(window, random)
        assert session.record == session.document.record(session.key)
        assert on_screen(window) == filled(session.record)
        assert looks_of(window.editor.preview) == looks_of(afresh(window.editor.preview))
    assert session.undo_stack.count() > ACTIONS / 10

    session.document.save(tmp_path / "edited.json", formats.Format.JSON)
    saved = [record.zones for record in formats.read_records(tmp_path / "edited.json")]
    assert saved == [record.settled().zones for _key, record in session.document.items()]
    press("Escape", *["Ctrl+Z"] * session.undo_stack.index())
    assert not session.undo_stack.canUndo()
    dismisser.stop()
    session.document.save(tmp_path / "undone.not", formats.Format.ISO2709)
    assert (tmp_path / "undone.not").read_bytes() == original
