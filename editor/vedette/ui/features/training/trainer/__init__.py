"""Bundles: the trainee plays them; the trainer makes them at a desk, and reads the results."""

from typing import TYPE_CHECKING

from vedette.i18n import _

if TYPE_CHECKING:
    from vedette.ui.features.training.bench import TrainingWindow
    from vedette.ui.features.training.trainer.desk import Desk


def install(window: "TrainingWindow") -> None:
    def open_bundle() -> None:
        from vedette.ui.features.training.trainer.trainee import play_bundle

        play_bundle(window)

    add = window.home.add_way
    add(_("Open a bundle…"), _("Do the exercises that your trainer gave you"), open_bundle)
    add(_("Trainer’s desk"), _("Make bundles of exercises, and read results"), lambda: desk_of(window).show())


def desk_of(window: "TrainingWindow") -> "Desk":
    from vedette.ui.features.training.trainer.desk import Desk

    return window.findChild(Desk) or Desk(window)
