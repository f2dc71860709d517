"""The trainer's work in hand. It outlives the pages that show it, until the window closes."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer

from vedette.authorities import AuthoritySources
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.record import Record
from vedette.training.exercise import Attempt, Exercise
from vedette.training.progress import Transcript
from vedette.training.trainer.bundle import Bundle, read_bundle, sources_of, write_bundle
from vedette.training.trainer.custom import draft_of
from vedette.training.trainer.results import Results
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.player import play
from vedette.ui.features.training.trainer.parts import BUNDLES, file_name
from vedette.ui.kit.dialogs import ask, choose_files, choose_target, tell
from vedette.ui.kit.tasks import run_and_wait


class Draft(NamedTuple):
    """An exercise being edited, as it was and as it is."""

    # Its place in the bundle, or the bundle's length if it is new.
    rank: int
    old: Exercise
    new: Exercise


class Desk(QObject):
    """The bundle being made, the exercise being edited, and the group's results."""

    bundle: Bundle
    _saved: Bundle
    path: Path | None
    # All that the bundle's records may link to, apart from the user's store.
    authorities: AuthoritySources

    def __init__(self, bench: Bench, show_page: Callable[["Desk", int], object]) -> None:
        super().__init__(bench)
        self.bench, self._show_page = bench, show_page
        # Whether the draft is on screen.
        self.is_editing = False
        self.group: list[Results] = []
        self.draft: Draft | None = None
        self._take(Bundle(), None)
        bench.host.add_close_check(lambda: self.may_drop_draft() and self._may_drop_bundle())

    @property
    def modified(self) -> bool:
        return self.bundle != self._saved

    def show(self, rank: int = 0) -> None:
        """The exercise that was being edited, or else the bundle."""
        self._show_page(self, rank)

    def edit(self, rank: int, exercise: Exercise) -> None:
        self.draft = Draft(rank, exercise, exercise)
        self.show()

    def adopt(self, record: Record, authorities: tuple[Record, ...]) -> None:
        """Start a new exercise from a record."""
        if self.may_drop_draft():
            self.authorities.add(authorities)
            self.edit(len(self.bundle.exercises), draft_of(record))

    def splice(self, start: int, end: int, *exercises: Exercise) -> None:
        old = self.bundle.exercises
        self.bundle = self.bundle._replace(exercises=(*old[:start], *exercises, *old[end:]))

    def new(self) -> None:
        if self._may_drop_bundle():
            self._take(Bundle(), None)
            self.show()

    def open(self) -> None:
        title = _("Open a bundle")
        if self._may_drop_bundle() and (chosen := choose_files(self.bench, title, [_(BUNDLES)])):
            self._take(run_and_wait(self.bench, title, lambda _progress: read_bundle(chosen[0])), chosen[0])
            self.show()

    def save(self, *, elsewhere: bool = False) -> bool:
        title, bundle = _("Save the bundle"), self.bundle
        known = None if elsewhere else self.path
        path = known or choose_target(self.bench, title, file_name(bundle.title), [_(BUNDLES)])
        if path:
            run_and_wait(self.bench, title, lambda _at: write_bundle(path, bundle.packed(self.authorities)))
            self.path, self._saved = path, bundle
            self.bench.session.say(_("Bundle saved in {file}.").format(file=path))
        return bool(path)

    def rehearse(self, rank: int) -> None:
        """Play from this exercise on, without counting in anyone's progress, then come back."""
        bench, progress, bundle = self.bench, self.bench.progress, self.bundle.packed(self.authorities)

        def show_again() -> None:
            if bench.isVisible() and not bench.coach:
                self.show(rank)

        def come_back() -> None:
            bench.left.disconnect(come_back)
            bench.home.progress = progress
            QTimer.singleShot(0, self, show_again)

        exercises = bundle.exercises[rank:]
        play(bench, exercises, len(exercises), exam=bundle.exam, authorities=bundle.authorities)
        bench.home.progress = _Rehearsal(progress.name)
        bench.left.connect(come_back)

    def may_drop_draft(self) -> bool:
        if self.draft is None or self.draft.new == self.draft.old:
            return True
        text = _("The exercise that you are editing is not in the bundle yet.")
        answer = ask(self.bench, _("Trainer’s desk"), text, _("Go on editing"), _("Discard the changes"))
        if answer == 0 and not self.is_editing:
            self.show()
        return answer == 1

    def _may_drop_bundle(self) -> bool:
        if not self.modified:
            return True
        title, text = _("Save the bundle"), _("The bundle has changes that are not saved.")
        answer = ask(self.bench, title, text, _("Save"), _("Do not save"))
        try:
            return self.save() if answer == 0 else answer == 1
        except VedetteError as error:
            tell(self.bench, title, str(error))
            return False

    def _take(self, bundle: Bundle, path: Path | None) -> None:
        self.bundle = self._saved = bundle
        self.path = path
        self.authorities = run_and_wait(
            self.bench, _("Open a bundle"), lambda _at: sources_of(bundle.authorities)
        )


class _Rehearsal(Transcript):
    def record(self, attempt: Attempt) -> None:
        """A trainer's try is nobody's progress."""
