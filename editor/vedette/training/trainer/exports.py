"""A group's results as tables, for the screen, CSV and HTML, and what is printed for one trainee."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from vedette.formats.text import zone_line
from vedette.i18n import _, language
from vedette.record import Record
from vedette.spreadsheet import BYTE_ORDER_MARK, csv_row
from vedette.training.exercise import Answer, Attempt
from vedette.training.lessons.course import course
from vedette.training.trainer.grid import Grid, GridColumn, GridLine, Ratio
from vedette.training.trainer.papers import Basis, Paper, Review

_STYLE = (
    "body{font-family:sans-serif}table{border-collapse:collapse}"
    "td,th{border:1px solid #999;padding:4px 8px;text-align:left;vertical-align:top;white-space:pre-wrap}"
)
_NEW_PAGE = ' style="page-break-before: always"'


class ResultTable(NamedTuple):
    """A titled table of results, to be shown, or written as CSV or HTML."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]


def percent(score: float) -> str:
    return _("{percent}%").format(percent=round(100 * score))


def grid_sheet(grid: Grid) -> ResultTable:
    """The rules come last. A cell reads `3 of 4`, which a spreadsheet does not take for a date."""
    header = (
        *(_("Trainee"), _("Overall mark"), _("Outcome"), _("Comment"), _("Lessons"), _("Practice")),
        *(f"{column.title}\n{_nature(column)}" for column in grid.columns),
        *(f"{skill.zone}\n{skill.topic.word}" for skill in grid.skills),
    )
    rows = [
        (
            *(line.trainee, "" if line.mark is None else percent(line.mark / 100), _outcome(line)),
            *(line.comment, _lessons(line), _practice(line)),
            *(_paper_mark(line.papers.get(column)) for column in grid.columns),
            *(_ratio(line.rules.get(skill)) for skill in grid.skills),
        )
        for line in grid.lines
    ]
    return ResultTable(_("Trainees by rules"), header, rows)


def missed_sheet(grid: Grid) -> ResultTable:
    """The rules that someone missed: by number of misses, then by share of the tries."""
    header, rows = (_("Zone"), _("Rule"), _("Missed"), _("Tried"), _("Missed by")), []
    for skill in grid.skills:
        right, tried = grid.total(skill)
        ratios = ((line.trainee, line.rules.get(skill)) for line in grid.lines)
        names = ", ".join(name for name, ratio in ratios if ratio and ratio.right < ratio.tried)
        rows += [(skill.zone, skill.topic.word, tried - right, tried, names)] if names else []
    return ResultTable(_("Rules missed most"), header, sorted(rows, key=lambda row: (-row[2], row[3])))


def attempt_sheet(grid: Grid) -> ResultTable:
    header = (
        *(_("Trainee"), _("Exercise"), _("Zone"), _("Score (%)"), _("Hints"), _("Kind of exercise")),
        *(_("Bundle"), _("Date"), _("Rules missed"), _("Brief"), _("Answer"), _("Model")),
        *(_("Remark"), _("Comment")),
    )
    rows = [
        _attempt_row(paper, rank, attempt)
        for paper in grid.papers
        for rank, attempt in enumerate(paper.reviewed.attempts)
    ]
    return ResultTable(_("Attempts"), header, rows)


SHEETS = (grid_sheet, attempt_sheet, missed_sheet)


def remark(paper: Paper, rank: int) -> str:
    """What the trainer should know of an answer's mark."""
    remarks = []
    if paper.reviews.get(rank, Review()).score is not None:
        remarks.append(_("Changed from {score}.").format(score=percent(paper.results.attempts[rank].score)))
    if rank in paper.claimed:
        remarks.append(_("The file claims {score}.").format(score=percent(paper.claimed[rank])))
    return " ".join(remarks)


def warnings(grid: Grid) -> list[str]:
    """What keeps the grid from being whole, and the files that cannot be taken at their word."""
    texts = {
        Basis.NOTHING: _(
            "“{title}” is not marked: add your own copy of that bundle with “Open result files”."
        ),
        Basis.FILE: _(
            "“{title}” does not count until you add your own copy of that bundle with “Open result files”."
        ),
    }
    found = [
        texts[column.basis].format(title=column.title) for column in grid.columns if column.basis in texts
    ]
    counting = {paper.name for line in grid.lines for paper in line.papers.values()}
    claims = _("{trainee}, “{title}”: the file’s scores are not the desk’s, and are ignored.")
    again = _("{trainee} handed in “{title}” more than once: the first sitting counts.")
    for paper in grid.papers:
        names = {"trainee": paper.results.trainee, "title": paper.results.title}
        found += [claims.format(**names)] if paper.claimed else []
        found += [again.format(**names)] if paper.exam and paper.name not in counting else []
    return list(dict.fromkeys(found))


def sheet_csv(sheet: ResultTable) -> str:
    header = [" ".join(name.split("\n")) for name in sheet.header]
    return BYTE_ORDER_MARK + "".join(map(csv_row, [header, *sheet.rows]))


def results_html(grid: Grid) -> str:
    parts = [f"<h1>{escape(grid.name)}</h1>", *(f"<p>{escape(text)}</p>" for text in warnings(grid))]
    parts += [f"<h2>{escape(each.title)}</h2>\n{_table(each)}" for each in (sheet(grid) for sheet in SHEETS)]
    return _page(_("Results of the group"), parts)


def attestations_html(grid: Grid, lines: Iterable[GridLine], day: str) -> str:
    """One page a trainee. Whoever has not reached the pass mark gets an attestation of attendance."""
    pages: list[str] = []
    caveat = _("This attestation is the trainer’s own. It is not issued by the BnF.")
    for line in lines:
        title = _("Attestation of achievement") if line.passed else _("Attestation of attendance")
        course_name = _("has followed the course “{group}”, on cataloguing in INTERMARC.")
        rows = [(column.title, _paper_mark(line.papers.get(column))) for column in grid.counted]
        rows += [(_("Lessons"), _lessons(line))] if line.lessons else []
        rows += [(_("Practice"), _practice(line))] if line.practice else []
        said = [course_name.format(group=grid.name)]
        if line.mark is not None:
            text = _("Overall mark: {mark}, for a pass mark of {least}.")
            said.append(text.format(mark=percent(line.mark / 100), least=percent(grid.pass_mark / 100)))
        signed = (
            _("Issued on {day}.").format(day=day),
            _("The trainer’s name and signature:"),
        )
        pages.append(
            f'<h1 align="center"{_NEW_PAGE if pages else ""}>{escape(title)}</h1><p>&nbsp;</p>'
            f'<h2 align="center">{escape(line.trainee)}</h2>'
            + "".join(f'<p align="center">{escape(text)}</p>' for text in said)
            + f"<p>&nbsp;</p>{_table(ResultTable('', (), rows))}"
            + "".join(f"<p>{escape(text)}</p>" for text in (line.comment, *signed) if text)
            + "<p>&nbsp;</p>" * 4
            + f"<p><small>{escape(caveat)}</small></p>"
        )
    return _page(_("Attestation"), pages)


def marked_paper_html(paper: Paper) -> str:
    """To give back to the trainee, who has not seen the models of an exam."""
    results = paper.reviewed
    parts = [f"<h1>{escape(results.trainee)} — {escape(results.title)} — {_paper_mark(paper)}</h1>"]
    for rank, attempt in enumerate(results.attempts):
        exercise = attempt.exercise
        rows = (
            (_("Brief"), "\n".join([str(exercise.prompt), *exercise.given])),
            (_("Answer"), _answer_text(attempt, attempt.answer) or "—"),
            (_("Model"), _answer_text(attempt, exercise.model)),
            (
                _("Why"),
                "\n".join(str(each) for each in (exercise.explanation, *dict(exercise.reasons).values())),
            ),
            (_("Comment"), paper.reviews.get(rank, Review()).comment),
        )
        table = ResultTable("", (), [(name, text.strip()) for name, text in rows if text.strip()])
        parts.append(
            f"<h3>{rank + 1}. {escape(exercise.kind.word)} — {percent(attempt.score)}</h3>{_table(table)}"
        )
    return _page(results.title, parts)


def _nature(column: GridColumn) -> str:
    nature = _("Exam") if column.exam else _("Bundle")
    return nature if column.basis is Basis.KEY else _("{bundle}, unchecked").format(bundle=nature)


def _outcome(line: GridLine) -> str:
    return "" if line.mark is None else "✓ " + _("passed") if line.passed else "✕ " + _("not passed")


def _ratio(ratio: Ratio | None) -> str:
    return _("{right} of {total}").format(right=ratio.right, total=ratio.tried) if ratio else ""


def _lessons(line: GridLine) -> str:
    lessons = {lesson.id for lesson in course()}
    return "" if line.lessons is None else _ratio(Ratio(len(line.lessons & lessons), len(lessons)))


def _practice(line: GridLine) -> str:
    right = sum(attempt.score == 1 and not attempt.helped for attempt in line.practice)
    return _ratio(Ratio(right, len(line.practice))) if line.practice else ""


def _paper_mark(paper: Paper | None) -> str:
    if paper is None:
        return _("not handed in")
    return _("not marked") if paper.basis is Basis.NOTHING else percent(paper.reviewed.score)


def _attempt_row(paper: Paper, rank: int, attempt: Attempt) -> tuple[object, ...]:
    exercise, results = attempt.exercise, paper.results
    score = "" if paper.basis is Basis.NOTHING else round(100 * attempt.score)
    return (
        *(results.trainee, rank + 1, exercise.zone, score, attempt.hints),
        *(exercise.kind.word, results.title, f"{attempt.when:%Y-%m-%d %H:%M}"),
        ", ".join(f"{skill.zone} {skill.topic.word}" for skill in attempt.missed),
        str(exercise.prompt),
        _answer_text(attempt, attempt.answer),
        _answer_text(attempt, exercise.model),
        remark(paper, rank),
        paper.reviews.get(rank, Review()).comment,
    )


def _answer_text(attempt: Attempt, answer: Answer) -> str:
    """An option, or the zones that the start, the model and the trainee's record do not all share."""
    if not isinstance(answer, Record):
        return "" if answer is None else str(attempt.exercise.options[answer])
    states = (attempt.exercise.record, attempt.exercise.solution, attempt.answer)
    records = [state for state in states if isinstance(state, Record)]
    guide = [f"000 {answer.guide}"] if len({record.guide for record in records}) > 1 else []
    zones = [zone for zone in answer.zones if any(zone not in record.zones for record in records)]
    return "\n".join([*guide, *map(zone_line, zones)])


def _page(title: str, parts: Iterable[str]) -> str:
    body = "\n".join(parts)
    return (
        f'<!DOCTYPE html>\n<html lang="{language()}"><head><meta charset="utf-8">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style></head>\n<body>{body}</body></html>\n"
    )


def _table(sheet: ResultTable) -> str:
    def line(cells: Sequence[object], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>\n"

    header = line(sheet.header, "th") if sheet.header else ""
    body = "".join(line(row, "td") for row in sheet.rows)
    return f'<table width="100%">\n{header}{body}</table>\n' if header or body else ""
