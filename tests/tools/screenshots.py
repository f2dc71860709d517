"""Remakes the manual's pictures from the real window, in both languages.

Those of real records need the reference folder; the others show the sample and practice data.

python -m tests.tools.screenshots [FOLDER]      docs/images by default
"""

import os
import sys
import tempfile
from collections import Counter
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtGui import QFont, QImage
from PySide6.QtWidgets import QApplication

from tests.support import ROOT, SHARED
from tests.ui.screens import ILLUSTRATED, close_all, link_real_subject, open_real_record
from tests.ui.support import settle, show_at
from vedette import i18n
from vedette.ui.app.application import Application
from vedette.ui.kit.looks import looks

# A window that fills a screen of 1366×768, and one of 1920×1080.
SMALL, LARGE = (1366, 740), (1920, 1050)
REAL = {
    "largest": (LARGE, "light"),
    "arabic": (SMALL, "light"),
    "periodical": (SMALL, "dark"),
    "authority": (LARGE, "dark"),
}


def save(widget, path):
    settle()
    # For PNG, the lowest quality is the highest compression.
    assert in_few_colours(widget.grab().toImage()).save(str(path), quality=0)


def in_few_colours(picture):
    """With a palette of 256 colours, the file is several times smaller."""
    picture = picture.convertToFormat(QImage.Format.Format_RGB32)
    colours = [colour for colour, _count in Counter(picture.constBits().cast("I")).most_common()]
    # The commonest stay exact. Each of the others stands for its neighbours, so that a rare red has a place.
    shades = {}
    for colour in colours:
        shades.setdefault(colour & 0xF0F0F0, colour)
    palette = list(dict.fromkeys([*colours[:32], *shades.values()]))[:256]
    return picture.convertToFormat(QImage.Format.Format_Indexed8, palette)


def play(scene, path):
    application = Application.start([])
    window = application.windows[0]
    show_at(window)
    window.host.actions["file.sample"].trigger()
    settle()
    try:
        scene(window, lambda widget: save(widget, path))
    finally:
        close_all()


def play_real(name, size, colours, path):
    window = Application.start([]).windows[0]
    looks().choose_theme(colours)
    show_at(window, *size)
    try:
        open_real_record(window, name)
        window.workspace.record_pane.list.records.start_judging()
        save(window, path)
    finally:
        close_all()


def play_linking(path):
    window = Application.start([]).windows[0]
    show_at(window, *SMALL)
    try:
        link_real_subject(window)
        save(window, path)
    finally:
        close_all()


@contextmanager
def fresh_home(language):
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ.update(VEDETTE_HOME=home, VEDETTE_LANG=language)
        i18n.prefer_language(None)
        yield


def main(folder):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ.pop("VEDETTE_TABLES", None)
    qt = QApplication(["vedette"])
    font = QFont("Noto Sans", 10)
    # Coloured fringes would blur the text once a picture is scaled.
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    qt.setFont(font)
    qt.setCursorFlashTime(0)
    folder.mkdir(parents=True, exist_ok=True)
    for language in i18n.LANGUAGES:
        for scene in ILLUSTRATED:
            with fresh_home(language):
                play(scene, folder / f"{scene.__name__.replace('_', '-')}-{language}.png")
        if not (SHARED / "corpus").is_dir():
            continue
        with fresh_home(language):
            play_linking(folder / f"editor-{language}.png")
        for name, (size, colours) in REAL.items():
            with fresh_home(language):
                play_real(name, size, colours, folder / f"real-{name}-{language}.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "docs" / "images")
