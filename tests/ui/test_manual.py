"""The manual, from the Help menu; and the script that makes its pictures."""

import subprocess
import sys

import pytest
from PySide6.QtCore import QUrl

from tests.support import ROOT, child_environment, shared
from tests.ui.support import pick, press, write
from vedette.ui.features.help.manual import Viewer


@pytest.mark.parametrize(
    ("language", "words", "title"),
    [
        ("en", "guide cata", "Guide for cataloguers"),
        ("en", "guide train", "Training: a guide for trainers"),
        ("fr", "guide cata", "Guide du catalogueur"),
        ("fr", "guide formateur", "Formation"),
    ],
)
def test_each_guide_opens_with_its_pictures(start, request, language, words, title):
    if language == "fr":
        request.getfixturevalue("french")
    window = start()
    pick("Ctrl+K", words)
    viewer = window.findChild(Viewer)
    assert viewer.windowTitle().startswith(title)
    pictures = viewer.path.read_text("utf-8").count("![")
    assert viewer.page.toHtml().count('src="picture:') == pictures > 3


def test_it_follows_a_link_comes_back_and_finds_words(start):
    window = start()
    pick("Ctrl+K", "guide cata")
    viewer = window.findChild(Viewer)
    viewer.follow(QUrl("rules.md#rule-ids"))
    assert viewer.page.textCursor().block().text() == "Rule ids"
    press("Alt+Left", "Ctrl+F")
    write("power cut")
    press("Return")
    assert (viewer.path.name, viewer.page.textCursor().selectedText()) == ("guide.md", "power cut")


def test_the_script_remakes_every_picture(tmp_path):
    assert shared("corpus").is_dir()
    command = [sys.executable, "-m", "tests.tools.screenshots", tmp_path]
    done = subprocess.run(command, cwd=ROOT, env=child_environment(), capture_output=True, timeout=300)
    assert done.returncode == 0, done.stderr.decode()
    assert {path.name for path in tmp_path.iterdir()} == {path.name for path in ROOT.glob("docs/images/*")}
