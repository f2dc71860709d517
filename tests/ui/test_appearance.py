"""Colours, zoom, the remembered layout, and dropped files."""

from itertools import product

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QPalette
from PySide6.QtWidgets import QApplication

from tests.checks.building import SAMPLE
from tests.ui.support import answering, button, copy_of, focus, go_to, lines, pick, press, rows, settle, write
from vedette.settings import Settings
from vedette.ui.app.application import Application
from vedette.ui.kit import theme
from vedette.ui.kit.looks import looks
from vedette.ui.kit.theme import CONTRAST, DARK, LIGHT, palette_of

Role = theme.Role
INKS = (
    Role.Text,
    Role.WindowText,
    Role.ButtonText,
    theme.MUTED,
    theme.ACCENT,
    theme.ERROR,
    theme.WARNING,
    theme.SUCCESS,
)
GROUNDS = (Role.Base, Role.Window, Role.Button, theme.SIDE, theme.TINT)


@pytest.fixture(autouse=True)
def usual_looks(qapp):
    yield
    Settings().set(theme=LIGHT, zoom=100)
    looks().restore(Settings())


def contrast(*colours):
    """As WCAG 2 defines it."""

    def luminance(colour):
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour.getRgbF()[:3]]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    darker, lighter = sorted(map(luminance, colours))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize(("name", "least"), [(LIGHT, 4.5), (DARK, 4.5), (CONTRAST, 7)])
def test_every_ink_can_be_read_on_every_ground(name, least):
    palette = palette_of(name)
    pairs = [*product(INKS, GROUNDS), (Role.HighlightedText, Role.Highlight)]
    assert [pair for pair in pairs if contrast(*map(palette.color, pair)) < least] == []
    disabled = palette.color(QPalette.ColorGroup.Disabled, Role.Text)
    assert min(contrast(disabled, palette.color(ground)) for ground in GROUNDS) >= 4.5
    assert (
        min(contrast(palette.color(mark), palette.color(Role.Base)) for mark in (Role.Highlight, Role.Dark))
        >= 3
    )


def test_other_colours_reach_what_is_already_shown_and_are_remembered(start):
    window = start(SAMPLE)
    go_to(window, "606")
    light, dark = (palette_of(name).color(theme.ACCENT).name() for name in (LIGHT, DARK))
    assert light in window.editor.preview.toHtml()
    pick("Ctrl+K", "colours")
    write("dark")
    press("Return")
    html = window.editor.preview.toHtml()
    assert dark in html and light not in html
    assert window.editor.form.grab().toImage().pixelColor(5, 5) == palette_of(DARK).color(Role.Base)
    looks().restore(Settings())
    assert looks().theme == DARK


def test_text_zooms_to_twice_its_size_and_a_number_still_fits_its_box(start):
    window = start(SAMPLE)
    go_to(window, "606")
    box, widgets = (
        focus(),
        (focus(), window.workspace.record_pane.list, window.editor.preview, window.editor.findings),
    )
    before = [widget.font().pointSizeF() for widget in widgets]
    press(*["Ctrl+="] * 7)
    assert [widget.font().pointSizeF() for widget in widgets] == [2 * size for size in before]
    assert focus() is box and Settings().number("zoom") == 200
    assert window.width() == 1366 and rows(window)[0].box.document().size().height() == 1
    press("Ctrl+0")
    assert [widget.font().pointSizeF() for widget in widgets] == before


def test_the_layout_is_remembered(start):
    window = start(SAMPLE)
    window.resize(760, 600)
    pick("Ctrl+K", "rule of the zone")
    window.workspace.splitter.setSizes([200, 559])
    settle()
    size, sizes = window.size(), window.workspace.splitter.sizes()
    window.close()
    again = Application.start([str(SAMPLE)]).windows[0]
    settle()
    assert not again.editor.rule.isVisible() and again.editor.preview.isVisible()
    assert (again.height(), again.workspace.splitter.sizes()[0]) == (size.height(), sizes[0])
    again.close()


def test_the_form_alone_and_back(start):
    window = start(SAMPLE)
    press("Ctrl+Shift+F")
    assert window.editor.form.width() > 1300
    press("Ctrl+F")
    assert focus() is window.workspace.record_pane.filter and not window.editor.preview.isVisible()
    press("Ctrl+Shift+F", "Ctrl+Shift+F")
    assert window.editor.preview.isVisible() and window.editor.form.isAncestorOf(focus())


def test_the_chosen_language_holds_from_the_next_start(start, monkeypatch):
    monkeypatch.delenv("VEDETTE_LANG")
    monkeypatch.setenv("LANGUAGE", "en")
    start()
    pick("Ctrl+K", "language")
    write("fran")
    with answering(button("Close", "next time")):
        press("Return")
    assert start().workspace.start_page.buttons[0].text() == "Ouvrir un fichier…"


def test_a_file_dropped_on_a_box_opens_and_is_never_moved(edit, tmp_path):
    window, dropped, data = edit("245 1# $a Titre"), copy_of(SAMPLE, tmp_path), QMimeData()
    data.setUrls([QUrl.fromLocalFile(dropped)])
    place, actions = focus().mapTo(window, QPointF(5, 5)), Qt.DropAction.CopyAction | Qt.DropAction.MoveAction
    for kind in (QDragEnterEvent, QDropEvent):
        event = kind(place, actions, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier)
        QApplication.sendEvent(window.windowHandle(), event)
        assert event.isAccepted() and event.dropAction() == Qt.DropAction.CopyAction
    settle()
    assert window.host.application.windows[-1].session.document.path == dropped
    assert lines(window) == ["245 1# $a Titre"]


def test_the_application_has_an_icon(start):
    assert not start().windowIcon().pixmap(32).isNull()


def test_the_counts_of_a_check_do_not_put_the_rule_away_for_good(start):
    start(SAMPLE)
    press("Ctrl+Shift+F8")
    pick("Ctrl+K", "transfer preview")
    assert Settings().texts("hidden_panes") == ["preview"]
