"""Remakes the manual's pictures from the real window, in both languages, on the sample and practice data.

python -m tests.tools.screenshots [FOLDER]      docs/images by default
"""

import os
import sys
import tempfile
from pathlib import Path

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication

from tests.support import ROOT
from tests.ui.screens import ILLUSTRATED, close_all
from tests.ui.support import settle, show_at
from vedette import i18n
from vedette.ui.app.application import Application


def save(widget, path):
    settle()
    # For PNG, the lowest quality is the highest compression.
    assert widget.grab().save(str(path), quality=0)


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


def main(folder):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ.pop("VEDETTE_TABLES", None)
    qt = QApplication(["vedette"])
    qt.setFont(QFont("Noto Sans", 10))
    qt.setCursorFlashTime(0)
    folder.mkdir(parents=True, exist_ok=True)
    for language in i18n.LANGUAGES:
        for scene in ILLUSTRATED:
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
                os.environ.update(VEDETTE_HOME=home, VEDETTE_LANG=language)
                i18n.prefer_language(None)
                play(scene, folder / f"{scene.__name__.replace('_', '-')}-{language}.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else ROOT / "docs" / "images")
