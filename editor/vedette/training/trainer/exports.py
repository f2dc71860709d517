"""A group's results as CSV and HTML, and quiz questions in Moodle's GIFT format."""

import re
from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

from vedette.formats.text import zone_line
from vedette.i18n import _, language
from vedette.record import Record
from vedette.spreadsheet import BYTE_ORDER_MARK, csv_row
from vedette.training.exercise import Answer, Attempt, Exercise
from vedette.training.trainer.results import Results, most_missed

_STYLE = (
    "body{font-family:sans-serif}table{border-collapse:collapse}"
    "td,th{border:1px solid #999;padding:.3em .6em;text-align:left;vertical-align:top;white-space:pre-wrap}"
)


class ResultTable(NamedTuple):
    """A titled table of results, to be written as CSV or HTML."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]


def trainee_sheet(group: Sequence[Results]) -> ResultTable:
    header = (_("Trainee"), _("Bundle"), _("Exercises done"), _("Out of"), _("Score (%)"))
    rows = [(one.trainee, one.title, len(one.attempts), one.total, round(100 * one.score)) for one in group]
    return ResultTable(_("Trainees"), header, rows)


def missed_sheet(group: Sequence[Results]) -> ResultTable:
    header = (_("Zone"), _("Rule"), _("Missed"), _("Tried"), _("Missed by"))
    rows = [
        (row.skill.zone, row.skill.topic.word, row.missed, row.tried, ", ".join(row.trainees))
        for row in most_missed(group)
    ]
    return ResultTable(_("Rules missed most"), header, rows)


def attempt_sheet(group: Sequence[Results]) -> ResultTable:
    header = (
        *(_("Trainee"), _("Exercise"), _("Zone"), _("Score (%)"), _("Hints"), _("Kind of exercise")),
        *(_("Bundle"), _("Date"), _("Rules missed"), _("Brief"), _("Answer"), _("Model")),
    )
    rows = [
        _attempt_row(results, number, attempt)
        for results in group
        for number, attempt in enumerate(results.attempts, 1)
    ]
    return ResultTable(_("Attempts"), header, rows)


def results_csv(group: Sequence[Results]) -> str:
    sheet = attempt_sheet(group)
    return BYTE_ORDER_MARK + "".join(map(csv_row, [sheet.header, *sheet.rows]))


def results_html(group: Sequence[Results]) -> str:
    title = escape(_("Results of the group"))
    tables = "".join(_table(sheet(group)) for sheet in (trainee_sheet, missed_sheet, attempt_sheet))
    return (
        f'<!DOCTYPE html>\n<html lang="{language()}"><head><meta charset="utf-8"><title>{title}</title>'
        f"<style>{_STYLE}</style></head>\n<body><h1>{title}</h1>\n{tables}</body></html>\n"
    )


def gift(exercises: Iterable[Exercise]) -> str:
    """One multiple-choice question for each exercise that has options."""
    return "\n".join(_question(number, each) for number, each in enumerate(exercises, 1) if each.options)


def _question(number: int, exercise: Exercise) -> str:
    name = _gift_text(f"{number}. {exercise.zone} {exercise.kind.word}")
    text = _gift_text("\n".join([str(exercise.prompt), *exercise.given]))
    # The format marker also stops Moodle from reading an option that starts with %50% as a weight.
    lines = [
        f"\t{'=' if rank == exercise.right else '~'}[html]{_gift_text(str(option))}"
        for rank, option in enumerate(exercise.options)
    ]
    lines += [f"\t####[html]{_gift_text(str(exercise.explanation))}"] if exercise.explanation else []
    return "\n".join([f"::{name}::[html]{text} {{", *lines, "}", ""])


def _gift_text(text: str) -> str:
    # Escaping > also stops Moodle from reading -> as a matching question.
    html = "<br>".join(escape(text, quote=False).splitlines())
    return re.sub(r"[\\~=#{}:]", r"\\\g<0>", html)


def _attempt_row(results: Results, number: int, attempt: Attempt) -> tuple[object, ...]:
    exercise = attempt.exercise
    return (
        *(results.trainee, number, exercise.zone, round(100 * attempt.score), attempt.hints),
        *(exercise.kind.word, results.title, f"{attempt.when:%Y-%m-%d %H:%M}"),
        ", ".join(f"{skill.zone} {skill.topic.word}" for skill in attempt.missed),
        str(exercise.prompt),
        _answer_text(attempt, attempt.answer),
        _answer_text(attempt, exercise.model),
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


def _table(sheet: ResultTable) -> str:
    def line(cells: Sequence[object], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>\n"

    body = "".join(line(row, "td") for row in sheet.rows)
    return f"<h2>{escape(sheet.title)}</h2>\n<table>\n{line(sheet.header, 'th')}{body}</table>\n"
