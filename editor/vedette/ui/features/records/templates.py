"""New records: from a material's template, from one of the user's, or as a duplicate."""

from PySide6.QtGui import QKeySequence

from vedette.editing.saved_templates import Template, save_template, saved_templates
from vedette.editing.templates import blank_record, copy_of
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.record import Record
from vedette.record.display import title_of
from vedette.ui.editor.selectors import kind_choices
from vedette.ui.features.records import creation
from vedette.ui.host.host import Host
from vedette.ui.kit import dialogs
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.picker import Picker


def add_actions(host: Host) -> None:
    session, add = host.session, host.actions.add

    def is_bibliographic() -> bool:
        return session.record is not None and session.spec.rules_for(session.record).is_bibliographic

    add("record.new", _("New record…"), lambda: _new_record(host), QKeySequence.StandardKey.New)
    add(
        "record.new_subrecord",
        _("New sub-record (ANL)"),
        lambda: creation.add_subrecord(host),
        "Ctrl+M",
        when=is_bibliographic,
    )
    add(
        "record.duplicate",
        _("Duplicate the record"),
        lambda: creation.duplicate(host),
        "Ctrl+Shift+N",
        when=lambda: session.record,
    )
    add(
        "record.number",
        _("Give the record a local number"),
        lambda: creation.number_open_record(session),
        when=lambda: creation.needs_number(session, session.record),
    )
    add(
        "record.save_template",
        _("Save the record as a template…"),
        lambda: _save(host),
        when=lambda: session.record,
    )
    add("record.remove_template", _("Remove a template…"), lambda: _remove(host))


def _template_choice(template: Template) -> Choice:
    return Choice("★", template.name, template, template.fault or _("your template"), template.record is None)


def _new_record(host: Host) -> None:
    spec = host.session.spec

    def add(record: Record) -> None:
        host.actions.guarded(lambda: creation.add_record(host, record, _("new record")), _("New record…"))

    def placed(record_type: Choice) -> Choice:
        if record_type.code != creation.ANALYTIC:
            return record_type
        if creation.open_parent(host.session) is None:
            return record_type._replace(note=_("open its parent first"), refused=True)
        return record_type._replace(note=_("in the open record’s family"))

    def go_on(first: Choice) -> None:
        def create(record_type: Choice) -> None:
            add(blank_record(spec, first.code, record_type.code))

        if not isinstance(first.value, Template):
            Picker(
                host.window,
                _("Record type"),
                list(map(placed, kind_choices(spec.kinds.record_types))),
                create,
            )
        elif first.value.record:
            add(copy_of(first.value.record))

    choices = kind_choices(spec.kinds.materials) + list(map(_template_choice, saved_templates()))
    Picker(host.window, _("Material of the new record, or one of your templates"), choices, go_on)


def _save(host: Host) -> None:
    record, names = host.session.record, [template.name for template in saved_templates()]
    if record and len(host.session.sound_links()) < len(record.zones):
        raise VedetteError(
            _("A template cannot keep transferred text that was typed by hand. Link that zone first.")
        )

    def named(text: str) -> list[Choice]:
        name = text.strip() or (title_of(record) if record else "") or _("Untitled")
        return [Choice("★", name, name, _("replaces the template of that name") if name in names else "")]

    def save(name: str) -> None:
        if record:
            save_template(name, record)
            host.session.say(_("The template “{name}” is saved. “New record” offers it.").format(name=name))

    title = _("Name of the template")
    picker = Picker(
        host.window, title, named, lambda choice: host.actions.guarded(lambda: save(choice.value), title)
    )
    picker.query.setPlaceholderText(_("Type a name, or keep this one"))


def _remove(host: Host) -> None:
    def remove(choice: Choice) -> None:
        text = _("The template “{name}” will be deleted for good.").format(name=choice.text)
        if dialogs.ask(host.window, title, text, _("Remove")) == 0:
            choice.value.path.unlink(missing_ok=True)

    title = _("Remove a template")
    if choices := [_template_choice(template)._replace(refused=False) for template in saved_templates()]:
        Picker(host.window, title, choices, remove)
    else:
        host.session.say(_("You have saved no template yet."))
