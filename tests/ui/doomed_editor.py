"""A real editor that recovers, types and saves until it is killed. It prints each step that it has reached.

Usage: python -m tests.ui.doomed_editor FILE SEED. It waits for a line on its input before starting.
"""

import faulthandler
import os
import random
import sys
import time

from PySide6.QtWidgets import QApplication

from tests.ui.support import answering, button, wait_until, write
from vedette.ui.app.application import Application
from vedette.ui.features.files.saving import Saving


def say(*words):
    os.write(1, (" ".join(map(str, words)) + "\n").encode())


def typed(window):
    return window.session.record.first("245").first("a")


def main(path, seed):
    chance, _qt = random.Random(seed), QApplication(["vedette"])
    if not sys.stdin.readline():
        return
    with answering(button("Recover")) as offer:
        window = Application.start([path]).windows[0]
        offer.steps.clear()
    window.activateWindow()
    say("started", typed(window), window.isWindowModified())
    end = time.monotonic() + 30  # so that it cannot outlive a test that failed
    while time.monotonic() < end:
        wait_until(QApplication.focusWidget)  # a window gets the focus late, and a slow save may take it
        letter = chance.choice("abcdefgh")
        say("typing", typed(window) + letter)
        write(letter)
        if chance.random() < 0.3:
            window.session.document.journal.flush()
            say("journalled", typed(window))
        if chance.random() < 0.3:
            say("saving", typed(window))
            saving = Saving(window.host)
            saving.save()
            say("saved", typed(window))
            saving.stop_counting()  # the count of errors would take all our time


if __name__ == "__main__":
    faulthandler.enable()
    main(sys.argv[1], int(sys.argv[2]))
