"""Training, in a window of its own that cannot reach real files or the real authority store."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QApplication

from vedette.i18n import _

if TYPE_CHECKING:
    from vedette.ui.app.window import MainWindow
    from vedette.ui.features.training.bench import TrainingWindow


def install(window: "MainWindow") -> None:
    action = window.commands.add(
        "training.open", _("Lessons and exercises"), lambda: open_training(window), "F12"
    )
    window.commands.add(
        "training.from_record",
        _("Turn the record into an exercise"),
        lambda: _make_exercise(window),
        when=lambda: window.session.record and window.session.tables is window.session.spec.bibliographic,
    )
    window.start_page.add_way(
        _("Learn the format"), _("Lessons, exercises and the rule book"), action.trigger
    )


def open_training(window: "MainWindow") -> "TrainingWindow":
    from vedette.ui.features.training.bench import TrainingWindow

    shown = (
        found
        for found in QApplication.topLevelWidgets()
        if isinstance(found, TrainingWindow) and found.isVisible()
    )
    training = next(shown, None) or TrainingWindow(window.application.spec, window.size())
    training.show()
    training.raise_()
    training.activateWindow()
    return training


def _make_exercise(window: "MainWindow") -> None:
    from vedette.training.trainer.bundle import linked_authorities
    from vedette.ui.features.training.trainer import desk_of

    if record := window.session.record:
        authorities = linked_authorities([record], window.session.authorities)
        desk_of(open_training(window)).adopt(record, authorities)
