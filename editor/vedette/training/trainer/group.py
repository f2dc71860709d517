"""A group of trainees: a folder with the result files handed in, and what the trainer adds to them."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from vedette import paths
from vedette.errors import VedetteError
from vedette.formats.atomic import WriteFailed, in_new_folder
from vedette.formats.reading import OnProgress
from vedette.tables import Spec
from vedette.training.trainer.bundle import Bundle
from vedette.training.trainer.envelope import GROUP, RESULTS, Envelope, digest, write_envelope
from vedette.training.trainer.papers import Basis, Paper, Review, key_for, marked_again
from vedette.training.trainer.results import MOST_ATTEMPTS, Results, person, read_results, write_results

PASS_MARK = 60
_FILE = f"group.{GROUP}"


class Group:
    """Every change is stored at once, over what another window may have stored meanwhile."""

    def __init__(self, name: str) -> None:
        self.name, self._folder = name, _folder() / digest(name)
        # In per cent.
        self.pass_mark = PASS_MARK
        # By `person`.
        self.comments: dict[str, str] = {}
        # By the paper's name, then by the attempt's rank.
        self._reviews: dict[str, dict[int, Review]] = {}
        self._papers: list[Paper] = []
        # Why some of the folder's files were left out by `mark`.
        self.faults: list[str] = []
        self._read()

    @property
    def papers(self) -> list[Paper]:
        """As of the last `mark`: by trainee, then from the oldest."""
        return [paper._replace(reviews=self._reviews.get(paper.name, {})) for paper in self._papers]

    def add(self, results: Results, spec: Spec, progress: OnProgress = lambda _share: None) -> None:
        """The same file twice counts once. A trainee's progress joins what they sent before."""
        if results.is_progress:
            path = self._path(digest(person(results.trainee)))
            old = read_results(path) if path.exists() else results._replace(attempts=())
            known = {attempt.when for attempt in old.attempts}
            new = results._replace(
                attempts=tuple(each for each in results.attempts if each.when not in known)
            )
            # Practice has no key that could change, and is long: it is marked once, here.
            attempts = old.attempts + marked_again("", new, None, spec, progress).results.attempts
            results = results._replace(
                attempts=tuple(sorted(attempts, key=lambda each: each.when))[-MOST_ATTEMPTS:],
                lessons=tuple(sorted({*old.lessons, *results.lessons})),
            )
        else:
            path = self._path(digest(results.to_data()))
        self._read()
        self._write()
        write_results(path, results)

    def remove(self, paper: Paper) -> None:
        try:
            self._path(paper.name).unlink(missing_ok=True)
        except OSError as error:
            raise WriteFailed.of(self._folder, error) from error
        self._papers = [each for each in self._papers if each.name != paper.name]

    def mark(self, spec: Spec, progress: OnProgress = lambda _share: None) -> None:
        """Read the folder, and mark each file against the key that is now kept for it."""
        self._read()
        files, papers, faults = sorted(self._folder.glob(f"*.{RESULTS}")), [], []
        keys: dict[str, Bundle] = {}
        for rank, path in enumerate(files):
            progress(rank / len(files))
            try:
                results = read_results(path)
            except VedetteError as error:
                faults.append(str(error))
                continue
            if results.is_progress:
                papers.append(Paper(path.stem, results, Basis.FILE, False, {}))
            else:
                key = keys.get(results.edition) or key_for(results)
                keys |= {key.edition: key} if key else {}
                papers.append(marked_again(path.stem, results, key, spec))
        self._papers, self.faults = sorted(papers, key=_order), faults

    def rename(self, name: str) -> None:
        self._read()
        self._write()
        folder = _folder() / digest(name)
        try:
            self._folder.rename(folder)
        except OSError as error:
            raise WriteFailed.of(folder, error) from error
        self.name, self._folder = name, folder
        self._write()

    def set_pass_mark(self, percent: int) -> None:
        self._read()
        self.pass_mark = percent
        self._write()

    def set_comment(self, trainee: str, text: str) -> None:
        self._read()
        self.comments[person(trainee)] = text
        self._write()

    def set_review(self, paper: Paper, rank: int, review: Review) -> None:
        self._read()
        self._reviews.setdefault(paper.name, {})[rank] = review
        self._write()

    def _path(self, name: str) -> Path:
        return self._folder / f"{name}.{RESULTS}"

    def _read(self) -> None:
        if (self._folder / _FILE).exists():
            file = Envelope(self._folder / _FILE, GROUP)
            self.pass_mark = file.field("pass_mark", int)
            self.comments = file.parsed("comments", _comments)
            self._reviews = file.parsed("reviews", _reviews)

    def _write(self) -> None:
        fields = {"name": self.name, "pass_mark": self.pass_mark, "comments": self.comments}
        write_envelope(in_new_folder(self._folder / _FILE), GROUP, fields | {"reviews": self._reviews})


def groups() -> list[str]:
    names = []
    for path in _folder().glob(f"*/{_FILE}"):
        with suppress(VedetteError):
            names.append(Envelope(path, GROUP).field("name", str))
    return sorted(names)


def _comments(data: Any) -> dict[str, str]:
    return {who: text.strip() for who, text in data.items()}


def _reviews(data: Any) -> dict[str, dict[int, Review]]:
    return {name: {int(rank): _review(*one) for rank, one in each.items()} for name, each in data.items()}


def _review(score: Any, comment: Any) -> Review:
    if score is not None and not 0 <= score <= 1:
        raise ValueError("score")
    return Review(score, comment.strip())


def _order(paper: Paper) -> tuple[str, float]:
    times = (attempt.when.timestamp() for attempt in paper.results.attempts)
    return person(paper.results.trainee), max(times, default=0)


def _folder() -> Path:
    return paths.home() / "training" / "groups"
