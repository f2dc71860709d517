"""Turns a new window into the training window."""

from vedette.i18n import _
from vedette.ui.features.training import lessons, practice, trainer
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.glossary import show_glossary
from vedette.ui.host.host import Host


def set_up(host: Host) -> None:
    bench, actions = Bench(host), host.actions
    host.window.setWindowTitle(f"{_('Training')} — Vedette")
    actions.add("training.home", _("Back to the training menu"), bench.stop, "F12", when=lambda: bench.coach)
    actions.add("file.close", _("Close the window"), host.window.close, "Ctrl+W")
    # The home page's ways in, in their order.
    lessons.add_ways(bench)
    practice.add_ways(bench)
    trainer.add_ways(bench)
    bench.home.add_way(
        _("Rule book"),
        _("Browse the tables, compare materials, print a sheet"),
        lambda: actions["training.rule_book"].trigger(),
    )
    glossary = actions.add("training.glossary", _("Glossary"), lambda: show_glossary(bench), "Ctrl+L")
    bench.home.add_way(_("Glossary"), _("The words of cataloguing, each in a sentence"), glossary.trigger)
    bench.go_home()
