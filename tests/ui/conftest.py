import random
import secrets

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from tests.ui.support import GUIDES, settle, show_at
from vedette.settings import user_settings
from vedette.ui.app.application import Application
from vedette.ui.features.authorities import PRACTICE_SETTING


@pytest.fixture(autouse=True)
def seeded_exercises(monkeypatch):
    """Training draws a new seed for each series. A test gets the same ones at every run."""
    monkeypatch.setattr(secrets, "randbits", random.Random(606).getrandbits)


@pytest.fixture
def start(qtbot, qapp):
    """Starts the editor on some files, and returns its window.

    Most tests link practice authorities, so they are asked for, unless `practice` is off.
    """
    applications = []

    def start(*files, practice=True):
        if practice:
            # In memory alone: some tests look at the settings' file.
            user_settings()._unwritten[PRACTICE_SETTING] = True
        applications.append(Application.start([str(file) for file in files]))
        window = applications[-1].windows[-1]
        show_at(window)
        return window

    yield start
    for application in applications:
        for window in list(application.windows):
            window.session.undo_stack.setClean()
            window.editor.form.held.clear()
            window.close()
    settle()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def edit(start, tmp_path):
    """Opens one record, given as lines of the text form."""

    def edit(*lines, guide=GUIDES["IMP"]):
        path = tmp_path / "record.txt"
        path.write_text("\n".join([f"000 {guide}", *lines]) + "\n", "utf-8")
        return start(path)

    return edit
