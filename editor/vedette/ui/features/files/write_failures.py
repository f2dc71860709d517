"""The choices that the user has when records cannot be written."""

from bisect import bisect_left
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from vedette.document.backups import ChangedOnDisk, replacing
from vedette.editing.changes import Change
from vedette.errors import VedetteError
from vedette.formats import Format, Unwritable
from vedette.formats.atomic import WriteFailed
from vedette.formats.writing import encode, holds_code, suffix_of, write
from vedette.i18n import N_, _
from vedette.record import Record
from vedette.ui.host.host import Host
from vedette.ui.host.record_files import NameTaken, choose_record_file, refuse_if_open
from vedette.ui.host.session import GUIDE, Caret
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import run_and_wait

_OFFERS = {
    Format.MARCXCHANGE: N_("Save as XML…"),
    Format.TEXT: N_("Save as text…"),
    Format.ISO2709: N_("Save as ISO 2709…"),
    Format.JSON: N_("Save as JSON…"),
    Format.JSONL: N_("Save as JSON…"),
    Format.MRK: N_("Save as MarcEdit text…"),
}


class Destination(NamedTuple):
    """Where and how to write. `overwrite` goes on even if someone else has changed the file."""

    path: Path
    format: Format
    overwrite: bool = False


def persist(host: Host, first: Destination, attempt: Callable[[Destination], object]) -> bool:
    """Attempts until it works, or until the user gives up."""
    target: Destination | None = first
    while target:
        try:
            attempt(target)
        except Unwritable as error:
            target = _after_refusal(host, target, error)
        except ChangedOnDisk as error:
            target = _after_conflict(host, target, error)
        except WriteFailed as error:
            answer = _ask(host, error, _("Try again"), _("Save elsewhere…"))
            target = None if answer is None else _elsewhere(host, target) if answer else target
        except NameTaken as error:
            target = None if _ask(host, error, _("Save elsewhere…")) is None else _elsewhere(host, target)
        else:
            return True
    return False


def rescue_edits(host: Host, error: VedetteError) -> None:
    """The rest of the file can no longer be read, but the edited records can still be written."""
    document = host.session.document
    records = [record for _key, record in sorted(document.changes().items()) if record]

    def write_to(target: Destination) -> None:
        with replacing(target.path, starting=document.note_temporary) as stream:
            write(records, stream, target.format)

    def attempt(target: Destination) -> None:
        refuse_if_open(host, target.path)
        run_and_wait(host.window, _("Saving…"), lambda _progress: write_to(target))
        host.session.say(_("{file} is saved.").format(file=target.path.name))

    answer = _ask(host, error, _("Save only the edited records…"))
    if answer is not None and (chosen := choose_record_file(host, _("Save as"), "", document.format)):
        persist(host, Destination(*chosen), attempt)


def _after_conflict(host: Host, target: Destination, error: ChangedOnDisk) -> Destination | None:
    answer = _ask(host, error, _("Save elsewhere…"), _("Overwrite, keeping their version as a backup"))
    if answer is None:
        return None
    return target._replace(overwrite=True) if answer else _elsewhere(host, target)


def _after_refusal(host: Host, target: Destination, error: Unwritable) -> Destination | None:
    _show_culprit(host, error.number, target.format)
    answers, record = [_(_OFFERS[error.offer])], host.session.record
    if record and _without_odd_codes(record, target.format):
        answers.append(_("Leave that subfield out…"))
    answer = _ask(host, error, *answers)
    if answer is None:
        return None
    if answer:
        return target if _leave_out_odd_codes(host, target.format) else None
    return _elsewhere(host, Destination(target.path.with_suffix(suffix_of(error.offer)), error.offer))


def _leave_out_odd_codes(host: Host, format: Format) -> bool:
    """Has the user review, in the whole file, the subfields whose code the format cannot hold."""
    from vedette.ui.host.review import in_file, review

    items = in_file(host.window, host.session, lambda _key, record: _without_odd_codes(record, format))
    return bool(review(host.window, host.session, _("Leaving out subfields"), items, ""))


def _without_odd_codes(record: Record, format: Format) -> list[Change]:
    changes = []
    for at, zone in enumerate(record.zones):
        kept = [each for each in zone.subfields if holds_code(format, each.code)]
        if len(kept) < len(zone.subfields):
            changes.append(Change(at, zone, zone.with_subfields(kept) if kept else None))
    return changes


def _ask(host: Host, error: VedetteError, *answers: str) -> int | None:
    comfort = _("The file on disk is untouched, and your changes are still in this window.")
    return dialogs.ask(host.window, _("Nothing was written"), f"{error}\n\n{comfort}", *answers)


def _elsewhere(host: Host, target: Destination) -> Destination | None:
    chosen = choose_record_file(host, _("Save as"), str(target.path), target.format)
    return Destination(*chosen) if chosen else None


def _show_culprit(host: Host, number: int, format: Format) -> None:
    session = host.session
    for key in session.document.keys_numbered(number):
        record = session.document.record(key)
        if record is None:
            return session.show_record(key)
        if not _fits(record, format):
            return session.show_record(key, Caret(_first_misfit(record, format)))
    return None


def _first_misfit(record: Record, format: Format) -> int:
    """The zone with which the record stops fitting, whether by its own fault or by the total length."""
    sizes = range(len(record.zones) + 1)
    size = bisect_left(
        sizes, True, key=lambda size: not _fits(record.with_zones(record.zones[:size]), format)
    )
    return size - 1 if size else GUIDE


def _fits(record: Record, format: Format) -> bool:
    try:
        encode([record], format, 0)
    except Unwritable:
        return False
    return True
