"""Training, in a window of its own that cannot reach real files or the real authority store."""

from pathlib import Path
from typing import TYPE_CHECKING

from vedette.i18n import _
from vedette.ui.host.host import Host, Purpose

if TYPE_CHECKING:
    from vedette.ui.features.training.bench import Bench


def install(host: Host) -> None:
    if host.purpose is Purpose.TRAINING:
        from vedette.ui.features.training.menu import set_up

        set_up(host)
        return
    action = host.actions.add("training.open", _("Lessons and exercises"), lambda: open_training(host), "F12")
    host.actions.add(
        "training.from_record",
        _("Turn the record into an exercise"),
        lambda: _make_exercise(host),
        when=lambda: host.session.tables in (host.session.spec.bibliographic, host.session.spec.authority),
    )
    for suffix in (".vedette-bundle", ".vedette-results"):
        host.add_opener(suffix, lambda path: _open_file(host, path))
    host.workspace.add_start_way(
        _("Learn the format"), _("Lessons, exercises and the rule book"), action.trigger, "learn"
    )


def open_training(host: Host) -> "Bench":
    """Bring the training window to the front. There is one at most."""
    from vedette.ui.features.training.bench import Bench

    application = host.application
    if not application.hosts(Purpose.TRAINING):
        application.open_window(Purpose.TRAINING).window.resize(host.window.size())
    window = application.hosts(Purpose.TRAINING)[0].window
    window.show()
    window.raise_()
    window.activateWindow()
    bench = window.centralWidget()
    assert isinstance(bench, Bench)
    return bench


def _make_exercise(host: Host) -> None:
    from vedette.ui.features.training.trainer import make_exercise

    if record := host.session.record:
        make_exercise(open_training(host), record, host.session.authorities)


def _open_file(host: Host, path: Path) -> None:
    from vedette.ui.features.training.trainer import open_file

    bench = open_training(host)
    bench.host.actions.guarded(lambda: open_file(bench, path), _("Open"))
