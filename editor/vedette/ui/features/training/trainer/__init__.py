"""Bundles: the trainee plays them; the trainer makes them at a desk, and reads the results."""

from typing import TYPE_CHECKING

from vedette.i18n import _
from vedette.ui.features.training.bench import Bench

if TYPE_CHECKING:
    from vedette.ui.features.training.trainer.desk import Desk


def add_ways(bench: Bench) -> None:
    def open_bundle() -> None:
        from vedette.ui.features.training.trainer.trainee import play_bundle

        play_bundle(bench)

    add = bench.home.add_way
    add(_("Open a bundle…"), _("Do the exercises that your trainer gave you"), open_bundle)
    add(_("Trainer’s desk"), _("Make bundles of exercises, and read results"), lambda: desk_of(bench).show())


def desk_of(bench: Bench) -> "Desk":
    from vedette.ui.features.training.trainer.desk import Desk

    return bench.findChild(Desk) or Desk(bench, _show_page)


def _show_page(desk: "Desk", rank: int) -> None:
    from vedette.ui.features.training.trainer.bundle_page import BundlePage
    from vedette.ui.features.training.trainer.exercise_editor import ExerciseEditor

    if desk.draft:
        ExerciseEditor(desk, desk.draft)
    else:
        BundlePage(desk, rank)
