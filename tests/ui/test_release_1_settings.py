"""The window obeys the settings that release 1 stored."""

import shutil

import pytest
from PySide6.QtWidgets import QApplication

from tests.checks.building import SAMPLE
from tests.ui.support import copy_of


def test_the_window_is_french_dark_zoomed_and_without_its_preview(start, request, tmp_path, monkeypatch):
    start()
    usual_size = QApplication.font().pointSizeF()
    shutil.rmtree(request.getfixturevalue("release_1_home") / "recovery")
    monkeypatch.delenv("VEDETTE_LANG")
    window = start(copy_of(SAMPLE, tmp_path))
    assert window.menuBar().actions()[0].text().replace("&", "") == "Fichier"
    assert QApplication.palette().window().color().lightness() < 128
    assert QApplication.font().pointSizeF() == pytest.approx(1.1 * usual_size)
    assert not window.editor.preview.isVisible() and window.editor.rule.isVisible()
