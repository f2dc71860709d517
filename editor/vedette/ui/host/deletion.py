"""Deleting records, without leaving their ANL behind unasked."""

from collections.abc import Iterable

from vedette.document import Document, Key
from vedette.document.families import children_of
from vedette.i18n import _, ngettext
from vedette.record.display import title_of
from vedette.ui.host.host import Host
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import Progress, run_and_wait

_MOST_LISTED = 200


def delete_records(host: Host, keys: Iterable[Key]) -> bool:
    """Delete these records in one undo step. False if the user, asked about their ANL, cancels."""
    session, chosen = host.session, dict.fromkeys(keys)
    document = session.document

    def left_behind(progress: Progress) -> list[Key]:
        found = []
        for rank, key in enumerate(chosen):
            progress(rank / len(chosen))
            found += [child for child in children_of(document, key) if child not in chosen]
        return found

    if children := run_and_wait(host.window, _("Reading the records…"), left_behind):
        answer = _ask_about(host, document, children)
        if answer is None:
            return False
        if answer == 0:
            chosen |= dict.fromkeys(children)
    count = len(chosen)
    session.apply_many(chosen, _("deleting the record") if count == 1 else _("deleting records"))
    many = _("{count} records are deleted. Undo brings them back.").format(count=count)
    session.say(_("The record is deleted. Undo brings it back.") if count == 1 else many)
    return True


def _ask_about(host: Host, document: Document, children: list[Key]) -> int | None:
    count = len(children)
    text = ngettext(
        "{count} sub-record (ANL) belongs to what you are deleting. If it stays, it has no parent.",
        "{count} sub-records (ANL) belong to what you are deleting. If they stay, they have no parent.",
        count,
    )
    records = filter(None, map(document.record, children[:_MOST_LISTED]))
    titles = [title_of(record) or _("(no title)") for record in records]
    return dialogs.ask(
        host.window,
        _("Delete the sub-records too?"),
        text.format(count=count),
        _("Delete them too"),
        _("Keep the sub-records"),
        details="\n".join([*titles, "…"] if count > _MOST_LISTED else titles),
    )
