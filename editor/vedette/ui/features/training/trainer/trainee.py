"""The trainee's side: play a bundle, and hand the results back."""

from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtWidgets import QInputDialog

from vedette import paths
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.training.exercise import Attempt
from vedette.training.trainer.bundle import read_bundle
from vedette.training.trainer.envelope import RESULTS as SUFFIX
from vedette.training.trainer.results import Results, write_results
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.player import play
from vedette.ui.features.training.trainer.parts import BUNDLES, RESULTS, file_name
from vedette.ui.kit.dialogs import ask, choose_files, choose_target, run_dialog, tell
from vedette.ui.kit.tasks import run_and_wait


def play_bundle(bench: Bench) -> None:
    title = _("Open a bundle")
    if not (chosen := choose_files(bench, title, [_(BUNDLES)])):
        return
    bundle = run_and_wait(bench, title, lambda _progress: read_bundle(chosen[0]))
    if not (total := len(bundle.exercises)):
        raise VedetteError(_("{file} holds no exercise.").format(file=chosen[0]))
    if not (trainee := _name_of_trainee(bench)):
        return

    def done(attempts: list[Attempt]) -> None:
        name = bundle.title or chosen[0].stem
        _hand_back(bench, Results(trainee, name, total, tuple(attempts), bundle.authorities))

    play(bench, bundle.exercises, total, exam=bundle.exam, authorities=bundle.authorities, then=done)


def _name_of_trainee(bench: Bench) -> str:
    """Asked for if there is none yet: a trainer must be able to tell the results apart."""
    if bench.progress.name != _("Trainee"):
        return bench.progress.name
    dialog = QInputDialog(bench)
    dialog.setWindowTitle(_("Open a bundle"))
    dialog.setLabelText(_("Your name, as your trainer will see it:"))
    return (dialog.textValue().strip() or bench.progress.name) if run_dialog(dialog) else ""


def _hand_back(bench: Bench, results: Results) -> None:
    title, name = _("Save your results for your trainer"), file_name(f"{results.trainee} - {results.title}")
    copy = _keep_copy(results, name)
    if copy:
        unsaved = _("Your trainer needs this file. If you do not save it now, a copy stays in {file}.")
    else:
        unsaved = _("Your trainer needs this file. If you do not save it now, these results are lost.")
    while True:
        try:
            if path := choose_target(bench, title, name, [_(RESULTS)]):
                write_results(path, results)
                bench.session.say(_("Results saved in {file}.").format(file=path))
                return
        except VedetteError as error:
            tell(bench, title, str(error))
        answer = ask(bench, title, unsaved.format(file=copy), _("Save…"), _("Do not save"))
        if answer == 1 or (answer is None and copy):
            return


def _keep_copy(results: Results, name: str) -> Path | None:
    path = paths.home() / "training" / "results" / f"{name} {datetime.now():%Y%m%d-%H%M%S-%f}.{SUFFIX}"
    with suppress(OSError, VedetteError):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_results(path, results)
        return path
    return None
