"""Bundles: the trainee plays them; the trainer makes them at a desk, and reads the results."""

from pathlib import Path
from typing import TYPE_CHECKING

from vedette.authorities import AuthoritySources
from vedette.i18n import _
from vedette.record import Record
from vedette.training.trainer.envelope import RESULTS
from vedette.training.trainer.sitting import exams_under_way
from vedette.training.trainer.unsaved import has_lost_work
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.trainer import trainee
from vedette.ui.features.training.trainer.parts import BUNDLES
from vedette.ui.kit.dialogs import ask, choose_files

if TYPE_CHECKING:
    from vedette.ui.features.training.trainer.desk import Desk


def add_ways(bench: Bench) -> None:
    def resume() -> None:
        for path in exams_under_way(bench.progress.name)[:1]:
            trainee.play_bundle(bench, trainee.read(bench, path), _("Exam"))

    def choose() -> None:
        for path in choose_files(bench, _("Open a bundle"), [_(BUNDLES)])[:1]:
            _open_bundle(bench, path)

    def refresh() -> None:
        exam.setVisible(bool(exams_under_way(bench.progress.name)))
        desk.setDescription(_("Unsaved work is waiting to be recovered") if has_lost_work() else purpose)

    add, purpose = bench.home.add_way, _("Make bundles of exercises, and read results")
    add(_("Open a bundle…"), _("Do the exercises that your trainer gave you"), choose)
    exam = add(_("Resume the exam"), _("Your answers have been kept"), resume)
    bench.home.turn_column()
    add(
        _("Save my progress…"),
        _("A file for your trainer, with your lessons and your practice"),
        lambda: trainee.send_progress(bench),
    )
    desk = add(_("Trainer’s desk"), purpose, lambda: desk_of(bench).enter())
    bench.home.refreshed.connect(refresh)


def open_file(bench: Bench, path: Path) -> None:
    """A bundle is played, and a result file goes to the desk."""
    from vedette.ui.features.training.trainer.results_page import ResultsPage

    if not _is_free(bench):
        return
    if path.suffix.lower() == f".{RESULTS}":
        ResultsPage(desk_of(bench)).add_files([path])
    else:
        _open_bundle(bench, path)


def _open_bundle(bench: Bench, path: Path) -> None:
    bundle = trainee.read(bench, path)
    if bundle.exam and not bundle.is_sealed:
        text = _("This is the trainer’s copy of the exam “{title}”: it holds the answers.")
        answers = (_("Take the exam"), _("Open it at the trainer’s desk"))
        answer = ask(bench, _("Open a bundle"), text.format(title=bundle.title or path.stem), *answers)
        if answer == 1:
            desk_of(bench).open(path)
        if answer != 0:
            return
    trainee.play_bundle(bench, bundle, path.stem)


def make_exercise(bench: Bench, record: Record, authorities: AuthoritySources) -> None:
    if _is_free(bench):
        desk_of(bench).adopt(record, authorities)


def desk_of(bench: Bench) -> "Desk":
    from vedette.ui.features.training.trainer.desk import Desk

    return bench.findChild(Desk) or Desk(bench, _show_page)


def _is_free(bench: Bench) -> bool:
    """Stops what is being played, if the trainee agrees."""
    bench.stop()
    return bench.coach is None


def _show_page(desk: "Desk", rank: int) -> None:
    from vedette.ui.features.training.trainer.bundle_page import BundlePage
    from vedette.ui.features.training.trainer.exercise_editor import ExerciseEditor

    if desk.draft:
        ExerciseEditor(desk, desk.draft)
    else:
        BundlePage(desk, rank)
