"""What surrounds the form: the toolbar, the header, the side panes, the status line, dialogs and keys."""

import re
from collections import Counter

import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QAccessible, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QFileDialog, QLabel, QTreeView, QWidget

from tests.checks.building import SAMPLE
from tests.ui import screens
from tests.ui.support import (
    answering,
    copy_of,
    file_named,
    go_to,
    lines,
    open_training,
    press,
    settle,
    show_at,
    write,
)
from vedette.settings import user_settings
from vedette.ui.editor.panes.column import Section, shares
from vedette.ui.editor.panes.matrix import Matrix
from vedette.ui.host.bars import Toolbar
from vedette.ui.kit.buttons import Switch
from vedette.ui.kit.keys import key_button, sequences
from vedette.ui.kit.widgets import tooltip

TITLE, SUBJECT = "245 1# $a Le |port", "606 ## $3 11111111 $a Marées $3 22222222 $y Brest"


def click(widget, place=None):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=place or widget.rect().center())
    settle()


def test_the_toolbar_runs_commands_and_its_switch_follows_the_view(edit):
    window = edit(TITLE)
    buttons = {button.accessibleName(): button for button in window.findChild(Toolbar).buttons}
    assert not buttons["Undo"].isEnabled()
    write("s")
    click(buttons["Undo"])
    assert lines(window) == [TITLE]
    form, text, public = segments = window.findChild(Toolbar).findChild(Switch).buttons

    def shown():
        return [one.text() for one in segments if one.isChecked()], type(
            window.editor.views.currentWidget()
        ).__name__

    click(text)
    click(text)
    assert shown() == (["Text"], "TextView")
    click(public)
    assert shown() == (["Public"], "PublicView")
    click(form)
    assert shown() == (["Form"], "Form")
    press("Ctrl+T", "Ctrl+T")
    assert shown() == (["Form"], "Form")


def test_the_header_names_the_record(edit):
    header = edit(
        "001 FRBNF384934630000001", "100 ## $a Roux $m Anne", TITLE, "260 ## $d DL 1999"
    ).editor.header
    assert (header.title.text(), header.details.text()) == ("Le port", "Roux, Anne · 1999 · no. 38493463")


def test_a_finding_is_fixed_by_a_click_and_unverified_links_take_one_line(edit):
    window = edit(TITLE, f"{SUBJECT} $n f. 12")
    findings = window.editor.findings
    assert "link-unresolved" not in [found.rule for found in findings.findings]
    assert window.editor.unverified.text.text() == "2 links not verified."
    assert window.editor.unverified.verify.isVisible()
    assert findings.mapTo(window, QPoint()).y() < window.editor.preview.mapTo(window, QPoint()).y()
    click(findings.viewport(), findings.line_box(0).topLeft() + QPoint(30, 8))
    assert window.session.zone.tag == "606" and window.session.undo_stack.count() == 0
    click(findings.viewport(), findings.fix_area(0).center())
    assert lines(window, "606") == [SUBJECT]


def test_the_file_s_web_report_has_one_line_for_unverified_links(edit, tmp_path):
    window = edit(TITLE, SUBJECT)
    with answering(file_named(tmp_path / "report.html")):
        window.host.actions["tools.export_report"].trigger()
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "2 links not verified." in page and "11111111" not in page


def test_the_rule_pane_lists_this_zone_for_this_material_and_says_once_how_far_to_trust_it(edit):
    window = edit(TITLE, SUBJECT)
    rule = window.editor.rule
    assert rule.remark.text().startswith("Provisional table")
    assert not any("(?)" in line.label for line in rule.list.lines)
    go_to(window, "606")
    spoken = [rule.list.item(at).text() for at in range(rule.list.count())]
    assert "$a, Entry element, mandatory, not repeatable" in spoken
    assert "$n, Location in the document, forbidden, not repeatable" in spoken
    assert (rule.title.text(), rule.remark.text(), rule.list.lit.element) == (
        "Rule of 606 for IMP",
        "Official BnF table",
        "$3",
    )

    def read(book):
        matrix = next(one for one in book.findChildren(Matrix) if one.isVisible()).matrix
        row = [one.element for one in matrix.table.rows].index("$n")
        said = matrix.index(row, matrix.lit_column()).data(Qt.ItemDataRole.AccessibleTextRole)
        assert said == "$n Location in the document — forbidden (IMP)"
        book.reject()

    with answering(read):
        click(rule.whole_table)


def test_the_preview_explains_the_link_under_the_caret_and_the_rest_on_demand(edit):
    window = edit(TITLE, SUBJECT)
    preview = window.editor.preview
    assert "245 1# $a Le |port" in preview.toPlainText()
    go_to(window, "606")
    assert "Head" in preview.toPlainText() and "Subdivision" not in preview.toPlainText()
    press("Down")
    assert "Head" not in preview.toPlainText() and "Subdivision" in preview.toPlainText()
    press("F6", "F6", "Return")
    assert "Head" in preview.toPlainText() and "Subdivision" in preview.toPlainText()


@pytest.mark.parametrize(
    ("wanted", "given"),
    [([10, 20, 30], [10, 20, 30]), ([10, 500, 30], [10, 60, 30]), ([90, 10, 80], [45, 10, 45])],
)
def test_the_tallest_panes_give_way(wanted, given):
    assert shares(wanted, 100) == given


def test_the_status_line_has_the_keys_of_the_place_unless_there_is_a_message(edit):
    window = edit(TITLE)
    hints = window.statusBar().hints
    press("Ctrl+F")
    assert "list all the records" in hints.text()
    window.session.say("Done.")
    assert hints.text() == "Done."
    window.statusBar().clearMessage()
    assert "list all the records" in hints.text()


@pytest.mark.parametrize("name", screens.REAL_RECORDS)
def test_nothing_around_a_real_record_is_cut(french, start, name):
    window = start()
    screens.open_real_record(window, name)
    editor = window.editor
    for size in ((1366, 705), (1920, 1010)):
        show_at(window, *size)
        assert (window.width(), window.height()) == size and window.findChild(Toolbar).buttons[0].worded
        parts = (window.findChild(Toolbar), editor.header, editor.side, window.workspace.record_pane)
        controls = [button for part in parts for button in part.findChildren(QAbstractButton)]
        controls += [section.title for section in editor.side.findChildren(Section)]
        cut = [
            control.text()
            for control in controls
            if control.isVisible()
            and (
                control.width() < control.sizeHint().width()
                or not window.rect().contains(QRect(control.mapTo(window, QPoint()), control.size()))
            )
        ]
        assert cut == [] and editor.form.width() > size[0] / 2


def test_nothing_that_a_screen_reader_says_holds_markup(start):
    window = start(SAMPLE)
    go_to(window, "606")
    faces = filter(None, map(QAccessible.queryAccessibleInterface, window.findChildren(QWidget)))
    said = [
        face.text(kind) for face in faces for kind in (QAccessible.Text.Name, QAccessible.Text.Description)
    ]
    assert sum(map(bool, said)) > 40 and [text for text in said if re.search("</?[a-z]+>", text)] == []


@pytest.mark.parametrize("text", ["<b>gras</b>", "a &lt; b", "<qt>x", "mot " * 60])
def test_a_tooltip_is_never_read_as_markup_and_wraps(qapp, text):
    shown = QLabel(tooltip(text))
    plain = QLabel(tooltip(text), textFormat=Qt.TextFormat.PlainText)
    assert shown.sizeHint() == plain.sizeHint() and max(map(len, tooltip(text).splitlines())) <= 90
    assert tooltip(text).replace("\u2060", "").split() == text.split()


def test_a_file_dialog_is_in_french_and_starts_beside_the_open_file(french, start, tmp_path):
    (folder := tmp_path / "fonds").mkdir()
    user_settings().set(folder=str(tmp_path))
    start(copy_of(SAMPLE, folder))

    def look(dialog):
        assert isinstance(dialog, QFileDialog) and folder.samefile(dialog.directory().path())
        words = " ".join(
            one.text() for kind in (QLabel, QAbstractButton) for one in dialog.findChildren(kind)
        )
        assert "Annuler" in words and not re.search("Look|File|Cancel|Open|Save", words.replace("&", ""))
        dialog.reject()

    for key in ("Ctrl+O", "Ctrl+Shift+S"):
        with answering(look):
            press(key)


@pytest.mark.parametrize("system", ["linux", "darwin"])
def test_no_two_commands_share_a_key_and_none_takes_one_of_macos(start, monkeypatch, system):
    start()
    with monkeypatch.context() as patch:
        patch.setattr("vedette.ui.kit.keys.sys", type("System", (), {"platform": system}))
        window = start(SAMPLE)
    for each in (window, open_training(window)):
        actions = each.host.actions.by_name.values()
        keys = Counter(key.toString() for action in actions for key in action.shortcuts())
        assert [key for key, count in keys.items() if count > 1] == []
        if each is window:
            assert {"Ctrl+H", "Ctrl+F5"} & set(keys) == (
                set() if system == "darwin" else {"Ctrl+H", "Ctrl+F5"}
            )
    screens.close_all()


@pytest.mark.parametrize(("digit", "french_key"), [("1", "&"), ("2", "É")])
def test_a_digit_s_key_needs_no_shift_on_a_french_keyboard(qtbot, digit, french_key):
    clicks = []
    button = key_button("Model", lambda: clicks.append(digit), f"Ctrl+{digit}")
    qtbot.addWidget(button)
    button.show()
    button.activateWindow()
    settle()
    assert sequences(f"Ctrl+{digit}")[1] == QKeySequence(f"Ctrl+{french_key}")
    for key in (digit, french_key):
        QTest.sendKeyEvent(
            QTest.KeyAction.Click, button, Qt.Key(ord(key)), "", Qt.KeyboardModifier.ControlModifier
        )
    assert clicks == [digit, digit]


def test_the_file_dialog_shows_names_and_dates_uncut(edit):
    def look(dialog):
        files = dialog.findChild(QTreeView, "treeView")
        assert [at for at in range(4) if not files.isColumnHidden(at)] == [0, 3]
        assert files.columnWidth(3) >= files.header().sectionSizeHint(3)
        dialog.reject()

    edit("245 1# $a Titre")
    with answering(look):
        press("Ctrl+O")
