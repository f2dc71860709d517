"""What the toolbar holds. A window shows the buttons of the commands that it has."""

from PySide6.QtGui import QActionGroup

from vedette.i18n import N_, _
from vedette.ui.editor.record_editor import RecordEditor
from vedette.ui.host.host import Host
from vedette.ui.kit.buttons import Switch

# Each button's command, icon and word.
_BEFORE_VIEWS = (
    (("record.new", "new", N_("New")), ("file.open", "open", N_("Open")), ("file.save", "save", N_("Save"))),
    (("edit.undo", "undo", ""), ("edit.redo", "redo", "")),
    (("zone.add", "add", N_("Zone")),),
)
_AFTER_VIEWS = (
    ("tools.check_file", "check", N_("Check the file")),
    ("file.export", "deliver", N_("Deliver")),
)
_VIEWS = {"view.form": N_("Form"), "view.text": N_("Text"), "view.public": N_("Public")}


def fill_toolbar(host: Host, editor: RecordEditor) -> None:
    for group in _BEFORE_VIEWS:
        _add_buttons(host, group)
    if "view.text" in host.actions.by_name:
        _add_views(host, editor)
    _add_buttons(host, _AFTER_VIEWS)


def _add_buttons(host: Host, group: tuple[tuple[str, str, str], ...]) -> None:
    actions = host.actions
    if present := [button for button in group if button[0] in actions.by_name]:
        actions.toolbar.add_group()
        for name, icon, text in present:
            actions.toolbar.add_button(actions[name], icon, text and _(text))


def _add_views(host: Host, editor: RecordEditor) -> None:
    """The key of the view that is shown goes back to the form."""
    actions = host.actions

    def follow() -> None:
        form.setChecked(editor.views.currentWidget() is editor.form)

    def show_form() -> None:
        editor.show_view(None)
        follow()

    form = actions.add(
        "view.form", _("Form view"), show_form, "Ctrl+Shift+T", when=host.has_file, checked=True
    )
    actions.move("view.form", before="view.text")
    group = QActionGroup(host)
    group.setExclusionPolicy(QActionGroup.ExclusionPolicy.ExclusiveOptional)
    for name in _VIEWS:
        group.addAction(actions[name])
    editor.views.currentChanged.connect(follow)
    actions.toolbar.add_group(Switch({_(text): actions[name] for name, text in _VIEWS.items()}))
