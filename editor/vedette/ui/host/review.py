"""Finds changes in a record or the whole file, has them reviewed, and applies those that are kept."""

from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import groupby

from PySide6.QtWidgets import QWidget

from vedette.document import Key
from vedette.document.overlay import Version
from vedette.editing.changes import Change, applied
from vedette.i18n import _, ngettext
from vedette.record import Record
from vedette.ui.host.record_files import walk
from vedette.ui.host.review_item import Item, items_for
from vedette.ui.host.session import Session
from vedette.ui.kit.dialogs import run_dialog
from vedette.ui.kit.tasks import Progress, run_and_wait

Propose = Callable[[Key, Record], Iterable[Change]]


def in_record(session: Session, propose: Propose) -> list[Item]:
    key, record = session.key, session.record
    if key is None or record is None:
        return []
    return items_for(key, session.document.number(key), record, list(propose(key, record)))


def in_file(
    parent: QWidget, session: Session, propose: Propose, keys: Sequence[Key] | None = None
) -> list[Item]:
    """In these records, or in all. `propose` runs on a worker thread."""
    document = session.document

    def work(progress: Progress) -> list[Item]:
        items = []
        for key, record in walk(document, keys, progress):
            items += items_for(key, document.number(key), record, list(propose(key, record)))
        return items

    return run_and_wait(parent, _("Reading the records…"), work)


def review(
    parent: QWidget, session: Session, title: str, items: list[Item], nothing: str, remark: str = ""
) -> Collection[Key]:
    """Returns the records that were changed. `remark` is shown above the changes, and with the outcome."""
    from vedette.ui.host.review_dialog import ReviewDialog

    if not items:
        session.say(f"{nothing} {remark}".strip())
        return ()
    dialog = ReviewDialog(parent, title, items, remark)
    if not run_dialog(dialog):
        return ()
    kept = dialog.kept()
    records, count = run_and_wait(parent, title, lambda progress: _changed_records(session, kept, progress))
    session.apply_many(records, title[:1].lower() + title[1:])
    text = ngettext(
        "{count} zone changed. One undo takes it back.",
        "{count} zones changed. One undo takes them back.",
        count,
    )
    session.say(f"{text.format(count=count)} {remark}".strip())
    return records.keys()


def _changed_records(
    session: Session, kept: list[Item], progress: Progress
) -> tuple[dict[Key, Version], int]:
    """The records, and how many changes they took. Items of one record follow one another."""
    records, done, count, checker = {}, 0, 0, session.new_checker()
    for key, group in groupby(kept, lambda item: item.key):
        changes = [item.change for item in group]
        progress(done / len(kept))
        done += len(changes)
        if before := session.document.record(key):
            # A pending link may have completed itself during the review: that zone is left as it now is.
            changes = [change for change in changes if _still_fits(change, before)]
            after = applied(before, changes)
            session.count_as_linked(key, checker.given_links(after, before, None, by_link=False))
            records[key] = session.prepare(key, after)
            count += len(changes)
    return records, count


def _still_fits(change: Change, record: Record) -> bool:
    return change.before is None or record.zones[change.at : change.at + 1] == (change.before,)


def skipped_text(count: int) -> str:
    text = ngettext(
        "{count} match was skipped: it is in protected text (links, transferred, coded or load-only data).",
        "{count} matches were skipped: they are in protected text "
        "(links, transferred, coded or load-only data).",
        count,
    )
    return text.format(count=count) if count else ""
