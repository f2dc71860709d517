"""What a trainee is shown after an answer: their zone beside the model, and why."""

from html import escape

from vedette.i18n import _
from vedette.record import GUIDE_TAG, Zone
from vedette.training.comparison import Pair, Point
from vedette.training.exercise import Answer, Attempt, Exercise
from vedette.training.marking import Mark
from vedette.ui.kit import theme
from vedette.ui.kit.markup import coloured, line_html, text_html, zone_html


def verdict(mark: Mark) -> str:
    if mark.score == 1:
        return "✓ " + _("Right")
    if mark.score:
        return "◐ " + _("Partly right: {percent}%").format(percent=min(round(100 * mark.score), 99))
    return "✕ " + _("Not right")


def outcome(attempt: Attempt, mark: Mark) -> str:
    """The verdict, as the end of a series recalls it."""
    if attempt.answer is None:
        return "✕ " + _("No answer")
    return "✓ " + _("Right at the second try") if mark.score == 1 and attempt.tries > 1 else verdict(mark)


def total_text(attempts: list[Attempt]) -> str:
    right = sum(attempt.score == 1 and attempt.tries == 1 for attempt in attempts)
    percent = round(100 * sum(attempt.score for attempt in attempts) / max(len(attempts), 1))
    text = _("Right at the first try: {right} of {total}. Score: {percent}%.")
    return text.format(right=right, total=len(attempts), percent=percent)


def retry_html(mark: Mark) -> str:
    """The mistakes of a first try, without the model."""
    heading = coloured(f"{verdict(mark)} — {_('you have a second try.')}", _role(mark))
    return "<br>".join([f"<b>{heading}</b>", *(_point_html(point, False) for point in mark.mistakes)])


def feedback_html(exercise: Exercise, answer: Answer, mark: Mark, *, own: bool = True) -> str:
    heading = coloured(verdict(mark), _role(mark))
    if exercise.right is None:
        rows = [_pair_cells(pair) for pair in mark.pairs]
    else:
        given = str(exercise.options[answer]) if isinstance(answer, int) else "—"
        right = str(exercise.options[exercise.right])
        rows = [(line_html(given, right, "s"), line_html(right, given, "u"))]
    tint = theme.colour(theme.TINT).name()
    titles = "".join(
        f'<td width="50%" bgcolor="{tint}"><b>{escape(title)}</b></td>'
        for title in (_("Your answer") if own else _("The trainee’s answer"), _("Model"))
    )
    body = "".join(f"<tr><td>{yours}</td><td>{model}</td></tr>" for yours, model in rows)
    table = (
        f'<table width="100%" cellpadding="5" cellspacing="0"><tr>{titles}</tr>{body}</table>' if rows else ""
    )
    said = [point.reason for point in mark.mistakes if point.reason] + [point.text for point in mark.mistakes]
    reasons = [escape(reason) for reason in mark.reasons if not any(reason.endswith(each) for each in said)]
    lines = "".join(f"<div>{text_html(line)}</div>" for line in exercise.given)
    return (
        f'<p style="font-size: large"><b>{heading}</b></p>{lines}{table}'
        + _listed(_("What is wrong"), [_point_html(point, True) for point in mark.mistakes])
        + _listed(_("Why"), reasons)
        + _listed(
            _("What is right"),
            [_point_html(point, True) for point in mark.points if point.right and mark.score < 1],
        )
    )


def _role(mark: Mark) -> theme.Role:
    return theme.SUCCESS if mark.score == 1 else theme.WARNING if mark.score else theme.ERROR


def _point_html(point: Point, with_model: bool) -> str:
    sign = coloured("✓", theme.SUCCESS) if point.right else coloured("✕", theme.ERROR)
    tag = f"<b>{escape(point.tag)}</b> " if point.tag not in ("", GUIDE_TAG) else ""
    wanted = (
        _("Expected: {text}.").format(text=point.wanted)
        if with_model and point.wanted and not point.right
        else ""
    )
    return f"{sign} {tag}{escape(point.text)} {escape(wanted)} {coloured(point.reason, theme.MUTED)}"


def _pair_cells(pair: Pair) -> tuple[str, str]:
    """Where the two differ, what is wrong is struck through and what is wanted is underlined."""
    none = coloured(_("(no such zone)"), theme.MUTED)
    yours = model = None
    if pair.yours and pair.model and not pair.right:
        yours, model = _accepting(pair, pair.yours, pair.model), _accepting(pair, pair.model, pair.yours)
    return (
        zone_html(pair.yours, model, "s") if pair.yours else none,
        zone_html(pair.model, yours) if pair.model else none,
    )


def _accepting(pair: Pair, zone: Zone, other: Zone) -> Zone:
    """The zone, in the other's spelling where that was marked right, so that it shows as no difference."""
    right, wrong = ({each.element for each in pair.points if each.right is side} for side in (True, False))
    spellings = {
        element[1:]: list(other.values(element[1:])) for element in right - wrong if element[0] == "$"
    }
    return zone.with_subfields(
        each._replace(value=spellings[each.code].pop(0)) if spellings.get(each.code) else each
        for each in zone.subfields
    )


def _listed(title: str, lines: list[str]) -> str:
    """`lines` are HTML."""
    items = "".join(f'<p style="margin: 2px 0 2px 12px">{line}</p>' for line in dict.fromkeys(lines))
    return f'<p style="margin-bottom: 2px"><b>{escape(title)}</b></p>{items}' if lines else ""
