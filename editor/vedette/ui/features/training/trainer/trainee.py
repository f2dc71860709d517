"""The trainee's side: play a bundle, keep an exam's answers as they come, and hand the results back."""

from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtWidgets import QInputDialog

from vedette import paths
from vedette.errors import VedetteError
from vedette.formats.atomic import in_new_folder
from vedette.i18n import _
from vedette.training.exercise import Answer, Attempt
from vedette.training.trainer.bundle import Bundle, read_bundle
from vedette.training.trainer.envelope import RESULTS as SUFFIX
from vedette.training.trainer.results import Results, write_results
from vedette.training.trainer.sitting import Sitting
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.player import play
from vedette.ui.features.training.trainer.parts import RESULTS, file_name
from vedette.ui.kit.dialogs import ask, choose_target, run_dialog, tell
from vedette.ui.kit.tasks import run_and_wait


def read(bench: Bench, path: Path) -> Bundle:
    bundle = run_and_wait(bench, _("Open a bundle"), lambda _progress: read_bundle(path))
    if not bundle.exercises:
        raise VedetteError(_("{file} holds no exercise.").format(file=path))
    return bundle


def play_bundle(bench: Bench, bundle: Bundle, name: str) -> None:
    """`name` serves if the bundle has no title."""
    if not _has_name(bench):
        return
    trainee, title = bench.progress.name, bundle.title or name
    sitting = Sitting(trainee, bundle)
    answers = _answers_so_far(bench, bundle, title, sitting) if bundle.exam else []
    if answers is None:
        return

    def keep(answers: list[Answer]) -> None:
        try:
            sitting.keep(answers)
        except VedetteError as error:
            text = _("Your answers would not outlive a crash: do not stop before the end. {reason}")
            bench.session.say(text.format(reason=error))

    def done(attempts: list[Attempt]) -> None:
        results = Results.of_bundle(trainee, bundle, attempts)._replace(title=title)
        copy = _keep_copy(results)
        with suppress(VedetteError):
            if bundle.exam:
                sitting.end(results)
        _hand_back(bench, results, copy)

    play(
        bench,
        bundle.exercises,
        len(bundle.exercises),
        exam=bundle.exam,
        authorities=bundle.authorities,
        then=done,
        answers=answers,
        kept=keep,
    )


def send_progress(bench: Bench) -> None:
    if _has_name(bench):
        _save(bench, Results.of_progress(bench.progress))


def _has_name(bench: Bench) -> bool:
    """Asked for once, if there is none yet: a trainer must be able to tell the results apart."""
    while bench.progress.is_anonymous:
        dialog = QInputDialog(bench)
        dialog.setWindowTitle(_("Training"))
        dialog.setLabelText(_("Your name, as your trainer will see it:"))
        if not run_dialog(dialog):
            return False
        if name := " ".join(dialog.textValue().split()):
            bench.home.become(name)
    return True


def _answers_so_far(bench: Bench, bundle: Bundle, title: str, sitting: Sitting) -> list[Answer] | None:
    """Says who is about to sit the exam, since computers are shared. None if it is not to be played."""
    names = {"trainee": bench.progress.name, "count": len(bundle.exercises)}
    if results := sitting.handed_in():
        text = _("{trainee} has already handed in this exam. Only the first sitting counts.")
        answer = ask(
            bench, title, text.format(**names), _("Save the results again…"), _("Take the exam again")
        )
        if answer == 0:
            _save(bench, results)
        return [] if answer == 1 else None
    try:
        answers = sitting.answers()
    except VedetteError as error:
        return [] if ask(bench, title, str(error), _("Take the exam again")) == 0 else None
    if answers:
        text, start = (
            _("{trainee} has begun this exam. Answers kept: {done} of {count}."),
            _("Resume the exam"),
        )
    else:
        start = _("Take the exam")
        text = _(
            "{trainee}, this exam has no hints. Exercises: {count}. Each answer is saved as you go, "
            "and you can change it until you hand the exam in."
        )
    text = text.format(done=sum(each is not None for each in answers), **names)
    return answers if ask(bench, title, text, start) == 0 else None


def _hand_back(bench: Bench, results: Results, copy: Path | None) -> None:
    title = _("Save your results for your trainer")
    if copy:
        unsaved = _("Your trainer needs this file. If you do not save it now, a copy stays in {file}.")
    else:
        unsaved = _("Your trainer needs this file. If you do not save it now, these results are lost.")
    while True:
        try:
            if _save(bench, results):
                return
        except VedetteError as error:
            tell(bench, title, str(error))
        answer = ask(bench, title, unsaved.format(file=copy), _("Save…"), _("Do not save"))
        if answer == 1 or (answer is None and copy):
            return


def _save(bench: Bench, results: Results) -> bool:
    title = _("Save your results for your trainer")
    if path := choose_target(bench, title, _name_of(results), [_(RESULTS)]):
        run_and_wait(bench, title, lambda _progress: write_results(path, results))
        bench.session.say(_("Results saved in {file}.").format(file=path))
    return bool(path)


def _name_of(results: Results) -> str:
    title = _("progress") if results.is_progress else results.title
    return file_name(f"{results.trainee} - {title}")


def _keep_copy(results: Results) -> Path | None:
    name = f"{_name_of(results)} {datetime.now():%Y%m%d-%H%M%S-%f}.{SUFFIX}"
    with suppress(VedetteError):
        write_results(path := in_new_folder(paths.home() / "training" / "results" / name), results)
        return path
    return None
