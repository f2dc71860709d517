"""The trainer's work in hand. It outlives the pages that show it, until the window closes."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, QTimer

from vedette.authorities import AuthoritySources
from vedette.document.backups import ChangedOnDisk, kept_text
from vedette.document.document import same_file
from vedette.errors import VedetteError
from vedette.formats.atomic import Signature, WriteFailed, signature_of
from vedette.i18n import _
from vedette.record import Record
from vedette.training.exercise import Attempt, Exercise
from vedette.training.progress import Transcript
from vedette.training.trainer.bundle import Bundle, read_trainers_copy, save_bundle, sources_of
from vedette.training.trainer.custom import draft_of
from vedette.training.trainer.envelope import MOST_EXERCISES
from vedette.training.trainer.headings import carried_by
from vedette.training.trainer.papers import has_key, keep_key
from vedette.training.trainer.proof import unsolvable
from vedette.training.trainer.unsaved import DeskJournal, ExerciseDraft, Work, lost_journals
from vedette.ui.features.training.bench import Bench
from vedette.ui.features.training.player import play
from vedette.ui.features.training.trainer.parts import BUNDLES, file_name
from vedette.ui.kit.dialogs import ask, choose_files, choose_target, tell
from vedette.ui.kit.tasks import Cancelled, Progress, Task, run_and_wait

_JOURNAL_AFTER = 500


class Desk(QObject):
    """The bundle being made and the exercise being edited. Both go to a journal as they change."""

    _bundle: Bundle
    # As its file has it.
    saved: Bundle
    path: Path | None
    _signature: Signature | None
    # All that the bundle's records may link to, apart from the user's store.
    authorities: AuthoritySources
    _carried: list[Record]

    def __init__(self, bench: Bench, show_page: Callable[["Desk", int], object]) -> None:
        super().__init__(bench)
        self.bench, self._show_page = bench, show_page
        # Whether the draft is on screen.
        self.is_editing = False
        self._draft: ExerciseDraft | None = None
        self._journal = DeskJournal()
        self._noting = QTimer(self, singleShot=True, interval=_JOURNAL_AFTER)
        self._noting.timeout.connect(self._note)
        self._take(Work(Bundle()))
        bench.host.add_close_check(lambda: self.may_drop_draft() and self._may_drop_bundle())
        bench.host.closing.connect(self._close)

    @property
    def bundle(self) -> Bundle:
        return self._bundle

    @bundle.setter
    def bundle(self, bundle: Bundle) -> None:
        self._bundle = bundle
        self._note_soon()

    @property
    def draft(self) -> ExerciseDraft | None:
        return self._draft

    @draft.setter
    def draft(self, draft: ExerciseDraft | None) -> None:
        self._draft = draft
        self._note_soon()

    @property
    def modified(self) -> bool:
        return self.bundle != self.saved

    def enter(self) -> None:
        self._offer_lost_work()
        self.show()

    def show(self, rank: int = 0) -> None:
        """The exercise that was being edited, or else the bundle."""
        self._show_page(self, rank)

    def room(self) -> int:
        """How many more exercises the bundle can take. Raises VedetteError if none."""
        if len(self.bundle.exercises) >= MOST_EXERCISES:
            raise VedetteError(_("A bundle holds {count} exercises at most.").format(count=MOST_EXERCISES))
        return MOST_EXERCISES - len(self.bundle.exercises)

    def edit(self, rank: int, exercise: Exercise) -> None:
        self.draft = ExerciseDraft(rank, exercise, exercise)
        self.show()

    def begin(self, exercise: Exercise) -> None:
        """Edit an exercise that will go at the end."""
        self.room()
        self.edit(len(self.bundle.exercises), exercise)

    def adopt(self, record: Record, source: AuthoritySources) -> None:
        """Start a new exercise from a record, with the headings that `source` or the record itself gives."""
        self._offer_lost_work()
        if self.may_drop_draft():
            spec = self.bench.session.spec
            found = run_and_wait(
                self.bench, _("Trainer’s desk"), lambda _at: carried_by(record, source, spec)
            )
            self.authorities.add(found)
            self._carried += found
            self.begin(draft_of(record))

    def splice(self, start: int, end: int, *exercises: Exercise) -> None:
        old = self.bundle.exercises
        self.bundle = self.bundle._replace(exercises=(*old[:start], *exercises, *old[end:]))

    def new(self) -> None:
        if self._may_drop_bundle():
            self._take(Work(Bundle()))
            self.show()

    def open(self, path: Path | None = None) -> None:
        title = _("Open a bundle")
        if not (self.may_drop_draft() and self._may_drop_bundle()):
            return
        if chosen := [path] if path else choose_files(self.bench, title, [_(BUNDLES)]):
            self._take(run_and_wait(self.bench, title, lambda _progress: _read(chosen[0])))
            self.show()

    def save(self, *, elsewhere: bool = False) -> bool:
        title = _("Save the bundle")
        packed = self._proved(title, _("Save all the same"))
        if packed is None:
            return False
        path, overwrite = None if elsewhere else self.path, False
        while path := path or choose_target(self.bench, title, file_name(packed.title), [_(BUNDLES)]):
            try:
                self._write(path, packed, overwrite)
                return True
            except (ChangedOnDisk, WriteFailed) as error:
                overwrite = isinstance(error, ChangedOnDisk)
                again = _("Overwrite, keeping their version as a backup") if overwrite else _("Try again")
                comfort = _("The file on disk is untouched, and your changes are still in this window.")
                text = f"{error}\n\n{comfort}"
                answer = ask(self.bench, _("Nothing was written"), text, _("Save elsewhere…"), again)
            if answer is None:
                break
            path, overwrite = (path, overwrite) if answer else (None, False)
        return False

    def hand_out(self) -> None:
        """Write the trainees' copy, and keep the answers that their results will be marked against."""
        title = _("Copy for the trainees…").rstrip("…")
        if not self.bundle.title.strip():
            raise VedetteError(_("Give the bundle a title: results are listed under it."))
        if (packed := self._proved(title)) is None:
            return
        name = file_name(_("{title} - trainees").format(title=packed.title[:35]))
        if not (path := choose_target(self.bench, title, name, [_(BUNDLES)])):
            return
        if self._is_own(path) or (packed.exam and _holds_answers(path)):
            text = _("{file} is a trainer’s copy, with its answers. Choose another name.")
            raise VedetteError(text.format(file=path))

        def write(_progress: Progress) -> None:
            keep_key(packed)
            save_bundle(path, packed.for_trainees())

        run_and_wait(self.bench, title, write)
        text = (
            _("{file} is for the trainees: it holds no answers.")
            if packed.exam
            else _("Bundle saved in {file}.")
        )
        self.bench.session.say(text.format(file=path))

    def rehearse(self, rank: int) -> None:
        """Play from this exercise on, without counting in anyone's progress, then come back."""
        bench, progress = self.bench, self.bench.progress
        bundle = run_and_wait(bench, _("Try from here"), lambda _at: self.bundle.packed(self.authorities))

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
            with suppress(Cancelled):
                return self.save() if answer == 0 else answer == 1
        except VedetteError as error:
            tell(self.bench, title, str(error))
        return False

    def _proved(self, title: str, *anyway: str) -> Bundle | None:
        """The packed bundle. None if an exercise cannot be solved, unless the trainer insists."""
        bundle, spec = self.bundle, self.bench.session.spec

        def prove(progress: Progress) -> tuple[Bundle, list[tuple[int, str]]]:
            packed = bundle.packed(self.authorities)
            return packed, list(unsolvable(packed, spec, progress))

        packed, faults = run_and_wait(self.bench, title, prove)
        if not faults:
            return packed
        details = "\n".join(f"{rank + 1}. {reason}" for rank, reason in faults)
        text = _("Trainees could not solve these exercises.")
        answer = ask(self.bench, title, text, _("Edit the exercise"), *anyway, details=details)
        if answer == 0:
            self.edit(faults[0][0], bundle.exercises[faults[0][0]])
        return packed if answer == 1 else None

    def _write(self, path: Path, packed: Bundle, overwrite: bool) -> None:
        known = self._signature if self._is_own(path) and not overwrite else None
        backups: list[Path] = []
        self._signature = run_and_wait(
            self.bench, _("Save the bundle"), lambda _at: save_bundle(path, packed, known, backups.append)
        )
        said = [_("Bundle saved in {file}.").format(file=path), *(() if known else map(kept_text, backups))]
        self.path, self.saved = path, self.bundle
        self._note()
        # A model that is corrected after the exam changes the marks.
        if has_key(packed):
            try:
                keep_key(packed)
            except VedetteError as error:
                said.append(str(error))
        self.bench.session.say(" ".join(said))

    def _is_own(self, path: Path) -> bool:
        return self.path is not None and same_file(self.path, path)

    def _take(self, work: Work) -> None:
        self.authorities = run_and_wait(
            self.bench, _("Open a bundle"), lambda _at: sources_of(work.bundle.authorities)
        )
        self._carried = list(work.bundle.authorities)
        self.bundle = self.saved = work.bundle
        self.path, self._signature, self.draft = work.path, work.signature, work.draft

    def _offer_lost_work(self) -> None:
        """Only onto an empty desk. What the trainer leaves for later is offered again."""
        journals = [] if self.modified or self.draft else lost_journals()
        try:
            for journal in journals:
                if self._recover(journal):
                    break
        finally:
            for journal in journals:
                if journal is not self._journal:
                    journal.release()

    def _recover(self, journal: DeskJournal) -> bool:
        title = _("Recover unsaved work…").rstrip("…")
        try:
            work = journal.read()
        except VedetteError as error:
            if ask(self.bench, title, str(error), _("Keep for later"), _("Discard")) == 1:
                journal.discard()
            return False
        text = _("Vedette stopped before the bundle “{title}” was saved. Exercises in it: {count}.")
        text = text.format(title=work.bundle.title or _("untitled"), count=len(work.bundle.exercises))
        answer = ask(self.bench, title, text, _("Recover"), _("Discard"))
        if answer == 0:
            self._take(work)
            self._journal.discard()
            self._journal, self.saved = journal, Bundle()
        elif answer == 1:
            journal.discard()
        return answer == 0

    def _note_soon(self) -> None:
        if not self._noting.isActive():
            self._noting.start()

    def _note(self) -> None:
        self._noting.stop()
        unsaved = self.modified or (self.draft and self.draft.new != self.draft.old)
        whole, journal = self.bundle._replace(authorities=tuple(self._carried)), self._journal
        journal.note(Work(whole, self.path, self._signature, self.draft) if unsaved else None)
        Task(lambda _progress: journal.flush(), self._noted)

    def _noted(self, task: Task[None]) -> None:
        try:
            task.result()
        except VedetteError as error:
            text = _("Your work would not outlive a crash: save it. {reason}")
            self.bench.session.say(text.format(reason=error))

    def _close(self) -> None:
        self._noting.stop()
        self._journal.discard()


class _Rehearsal(Transcript):
    def record(self, attempt: Attempt) -> None:
        """A trainer's try is nobody's progress."""


def _read(path: Path) -> Work:
    # Taken first: a change made while the file is read must count as someone else's.
    signature = signature_of(path)
    return Work(read_trainers_copy(path), path, signature)


def _holds_answers(path: Path) -> bool:
    with suppress(VedetteError):
        return bool(read_trainers_copy(path).exercises)
    return False
