"""A real editor that opens an exam, answers its first exercise, and dies without closing anything.

Usage: python -m tests.ui.training.doomed_trainee EXAM NAME OPTION
"""

import os
import sys

from PySide6.QtWidgets import QApplication

from tests.ui.support import answering, button, press, show_at, write
from vedette.ui.app.application import Application
from vedette.ui.host.host import Purpose

DEATH = 9


def main(exam, name, option):
    _qt = QApplication(["vedette"])
    with answering(lambda _dialog: (write(name), press("Return")), button("Take the exam", name)):
        application = Application.start([exam])
    show_at(application.hosts(Purpose.TRAINING)[0].window)
    press(option, "Return")
    os._exit(DEATH)


if __name__ == "__main__":
    main(*sys.argv[1:])
