"""Puts a new record in the file, with its number: by itself, or as an ANL under its parent."""

from collections.abc import Sequence

from vedette.checks import LoadedData
from vedette.document import Key
from vedette.document.families import children_of, family_of, parent_of
from vedette.editing.general_data import UsualCodes, started
from vedette.editing.templates import blank_record, copy_of, joining, new_number, numbered
from vedette.i18n import _, ngettext
from vedette.record import Record, Zone
from vedette.record.display import title_of
from vedette.record.family import is_analytic
from vedette.record.numbers import rank_of
from vedette.ui.host.host import Host
from vedette.ui.host.session import Caret, Session
from vedette.ui.kit import dialogs

ANALYTIC = "ANL"


def open_parent(session: Session) -> Key | None:
    """The record under which a new ANL would go: the open one, or its parent."""
    if session.key is None or session.record is None:
        return None
    if not session.spec.rules_for(session.record).is_bibliographic:
        return None
    return parent_of(session.document, session.key) if is_analytic(session.record) else session.key


def needs_number(session: Session, record: Record | None) -> bool:
    if record is None or record.identifier.strip() or is_analytic(record):
        return False
    return session.spec.rules_for(record).is_bibliographic


def add_record(host: Host, record: Record, text: str) -> None:
    """Add a record made from a template. An ANL joins the open record's family, if it has one."""
    record = started(host.session.spec, record, UsualCodes.of_user())
    if is_analytic(record) and (parent := open_parent(host.session)) is not None:
        _add_under(host, parent, record, text, record.zones)
    else:
        _add_at_end(host, [_with_number(host.session, record)], text, record.zones)


def add_subrecord(host: Host) -> None:
    session = host.session
    parent = open_parent(session)
    if parent is None or not (record := session.document.record(parent)):
        session.say(_("This sub-record’s parent is not in the file."))
    elif material := session.spec.kinds.material_of(record):
        _add_under(host, parent, blank_record(session.spec, material, ANALYTIC), _("new sub-record"))
    else:
        session.say(_("Choose the record’s material first (F9)."))


def number_open_record(session: Session) -> None:
    if session.record:
        record = _with_number(session, session.record)
        moved = session.caret.zone >= record.place_for("001") - 1
        session.apply(
            record, _("numbering the record"), session.caret._replace(zone=session.caret.zone + moved)
        )
        session.say(_("The record’s local number is {value}.").format(value=record.identifier))


def duplicate(host: Host) -> None:
    session, text = host.session, _("duplicating the record")
    if session.key is None or session.record is None:
        return
    copy, children = copy_of(session.record), _records(session, children_of(session.document, session.key))
    if is_analytic(session.record) and (parent := open_parent(session)) is not None:
        _add_under(host, parent, copy, text, session.sound_links())
        return
    if children:
        question = ngettext(
            "This record has {count} sub-record (ANL).",
            "This record has {count} sub-records (ANL).",
            len(children),
        )
        answers = _("Copy the whole family"), _("Copy the record alone")
        answer = dialogs.ask(
            host.window, _("Duplicate the record"), question.format(count=len(children)), *answers
        )
        if answer is None:
            return
        children = children if answer == 0 else []
    family = [_with_number(session, copy)]
    for child in children:
        family.append(joining(copy_of(child), family[0], family[1:]))
    links = [*session.sound_links(), *(zone for child in children for zone in child.zones)]
    _add_at_end(host, family, text, links)
    session.say(_("The copy is at the end of the file, without the original’s numbers."))


def _add_at_end(host: Host, family: list[Record], text: str, links: Sequence[Zone]) -> None:
    """`links` are the zones whose transferred text was not keyed."""
    host.add_records(family, text, loaded=[LoadedData(zones=tuple(links))] * len(family))
    _start_typing(host, host.session.key, family[0])


def _add_under(host: Host, key: Key, child: Record, text: str, links: Sequence[Zone] = ()) -> None:
    """A parent that has no number gets one in the same step, since the ANL's is made from it."""
    session, document = host.session, host.session.document
    before, *siblings = _records(session, family_of(document, key))
    parent = _with_number(session, before)
    child = joining(child, parent, siblings)
    new = document.new_key(under=key)
    session.count_as_linked(new, links)
    session.apply_many({new: child} if parent is before else {key: parent, new: child}, text)
    _start_typing(host, new, child)
    said = _("Sub-record {rank} of “{title}”.")
    session.say(said.format(rank=rank_of(child.identifier), title=title_of(parent) or _("(no title)")))


def _start_typing(host: Host, key: Key | None, record: Record) -> None:
    """The caret passes over what is already filled in, such as 051 or an ANL's rank."""
    first = next((at for at, zone in enumerate(record.zones) if zone.settled() is None), None)
    host.session.show_record(key, None if first is None else Caret(first))
    host.editor.focus_view()


def _with_number(session: Session, record: Record) -> Record:
    if not needs_number(session, record):
        return record
    return numbered(record, new_number(lambda number: session.records.key_of(number) is not None))


def _records(session: Session, keys: list[Key]) -> list[Record]:
    return list(filter(None, map(session.document.record, keys)))
