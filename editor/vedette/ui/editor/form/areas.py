"""Names the parts of a zone, and finds them on screen, so that a lesson can point at them."""

from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QWidget

from vedette.editing.layout import FormRow, Role
from vedette.ui.editor.form.canvas import Form

# The part that lessons name for the empty row in which a subdivision is added.
NEW_SUBDIVISION = "+"


def part_of(row: FormRow) -> str:
    return NEW_SUBDIVISION if row.role == Role.LINK and row.position is None else f"${row.code}"


def widget_area(widget: QWidget) -> QRect:
    """In the window's coordinates."""
    return QRect(widget.mapTo(widget.window(), QPoint()), widget.size()) if widget.isVisible() else QRect()


def zone_area(form: Form, tag: str, part: str) -> QRect:
    editor, session = form.editor, form.editor.session
    if session.zone is None or session.zone.tag != tag:
        tags = [zone.tag for zone in session.record.zones] if session.record else []
        return _line_area(form, tags.index(tag)) if tag in tags else QRect()
    header, row_input = editor.header, editor.input
    if row_input.owner and row_input.suggestions.is_open and part_of(row_input.owner.row) == part:
        return widget_area(row_input.owner) | widget_area(row_input.suggestions)
    parts: dict[str, QWidget] = {
        name: widget
        for widget in reversed(editor.rows)
        for name in (
            part_of(widget.row),
            *(f"${code}" for code, _text in editor.edits.layout.heading(widget.row)),
        )
    }
    parts |= {f"~{indicator.number}": indicator for indicator in header.indicators}
    parts["script"] = header.script
    # An option that leaves nothing to choose is not shown.
    found = parts.get(part, editor)
    return widget_area(found if found.isVisible() else header)


def _line_area(form: Form, index: int) -> QRect:
    """A closed zone has no widget: it is painted on the canvas."""
    return form.canvas.line_box(index + 1).translated(form.canvas.mapTo(form.window(), QPoint()))
