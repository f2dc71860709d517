"""What a trainee is shown after an answer: their zone beside the model, and why."""

from html import escape

from vedette.i18n import _
from vedette.training.exercise import Answer, Exercise
from vedette.training.marking import Mark, Pair
from vedette.ui.kit import theme
from vedette.ui.kit.markup import coloured, line_html, text_html, zone_html


def verdict(mark: Mark) -> str:
    if mark.score == 1:
        return "✓ " + _("Right")
    return "✕ " + (_("Partly right") if mark.score else _("Not right"))


def feedback_html(exercise: Exercise, answer: Answer, mark: Mark, *, own: bool = True) -> str:
    heading = coloured(verdict(mark), theme.ACCENT if mark.score == 1 else theme.ERROR)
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
    remarks = [remark for remark in mark.remarks if remark not in mark.reasons]
    lines = "".join(f"<div>{text_html(line)}</div>" for line in exercise.given)
    return (
        f'<p style="font-size: large"><b>{heading}</b></p>{lines}{table}'
        + _listed(_("What is wrong"), remarks)
        + _listed(_("Why"), mark.reasons)
    )


def _pair_cells(pair: Pair) -> tuple[str, str]:
    """Where the two differ, what is wrong is struck through and what is wanted is underlined."""
    none = coloured(_("(no such zone)"), theme.MUTED)
    yours, model = (None, None) if pair.right else (pair.yours, pair.model)
    return (
        zone_html(pair.yours, model, "s") if pair.yours else none,
        zone_html(pair.model, yours) if pair.model else none,
    )


def _listed(title: str, lines: list[str]) -> str:
    items = "".join(f"<li>{escape(line)}</li>" for line in dict.fromkeys(lines))
    return f"<p><b>{escape(title)}</b></p><ul>{items}</ul>" if lines else ""
