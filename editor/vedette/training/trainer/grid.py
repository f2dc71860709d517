"""What a group's papers say together: one line a trainee, with their marks and each rule."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from vedette.training.exercise import Attempt, Skill
from vedette.training.trainer.bundle import question_of
from vedette.training.trainer.group import Group
from vedette.training.trainer.papers import Basis, Paper
from vedette.training.trainer.results import person


class GridColumn(NamedTuple):
    """A bundle that some trainee has answered."""

    title: str
    edition: str
    exam: bool
    basis: Basis

    @classmethod
    def of(cls, paper: Paper) -> "GridColumn":
        return cls(paper.results.title, paper.results.edition, paper.exam, paper.basis)


class Ratio(NamedTuple):
    """How often a rule was applied rightly without help, and how often it came up."""

    right: int
    tried: int


class GridLine(NamedTuple):
    """All that the desk knows of one trainee."""

    trainee: str
    # None if they have not sent their progress.
    lessons: frozenset[str] | None
    practice: tuple[Attempt, ...]
    # The paper that counts for each bundle: the first sitting of an exam, else the latest.
    papers: dict[GridColumn, Paper]
    rules: dict[Skill, Ratio]
    # In per cent. None if they have handed in nothing that counts.
    mark: int | None
    passed: bool
    comment: str


class Grid:
    """Trainees by bundles and by rules.

    The overall mark is the mean of the exams or, if the group has had none, of the bundles. One that a
    trainee has not handed in counts for nothing.
    """

    def __init__(self, group: Group) -> None:
        self.name, self.pass_mark = group.name, group.pass_mark
        self.papers = [paper for paper in group.papers if not paper.results.is_progress]
        self.columns = sorted(set(map(GridColumn.of, self.papers)), key=lambda one: (one.exam, one[:2]))
        keyed = [column for column in self.columns if column.basis is Basis.KEY]
        self.counted = [column for column in keyed if column.exam] or keyed
        self.lines = [
            self._line(list(papers), group.comments.get(who, ""))
            for who, papers in groupby(group.papers, lambda paper: person(paper.results.trainee))
        ]
        self.skills = sorted({skill for line in self.lines for skill in line.rules})

    def total(self, skill: Skill) -> Ratio:
        ratios = [line.rules[skill] for line in self.lines if skill in line.rules]
        return Ratio(sum(each.right for each in ratios), sum(each.tried for each in ratios))

    def _line(self, papers: Sequence[Paper], comment: str) -> GridLine:
        progress = next((paper.results for paper in papers if paper.results.is_progress), None)
        counting: dict[GridColumn, Paper] = {}
        for paper in papers:
            if not (paper.results.is_progress or (paper.exam and GridColumn.of(paper) in counting)):
                counting[GridColumn.of(paper)] = paper
        attempts = [attempt for paper in counting.values() for attempt in paper.reviewed.attempts]
        # A bundle's exercises are in the trainee's progress too.
        asked = {question_of(attempt.exercise) for attempt in attempts}
        own = progress.attempts if progress else ()
        practice = tuple(each for each in own if question_of(each.exercise) not in asked)
        scores = [counting[column].reviewed.score for column in self.counted if column in counting]
        mark = round(100 * sum(scores) / len(self.counted)) if scores else None
        return GridLine(
            papers[0].results.trainee,
            frozenset(progress.lessons) if progress else None,
            practice,
            counting,
            _ratios([*attempts, *practice]),
            mark,
            mark is not None and mark >= self.pass_mark,
            comment,
        )


def _ratios(attempts: Iterable[Attempt]) -> dict[Skill, Ratio]:
    right: Counter[Skill] = Counter()
    tried: Counter[Skill] = Counter()
    for attempt in attempts:
        skills = {*attempt.exercise.skills, *attempt.missed}
        tried.update(skills)
        right.update(() if attempt.helped else skills.difference(attempt.missed))
    return {skill: Ratio(right[skill], count) for skill, count in tried.items()}
