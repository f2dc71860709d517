"""Deleting records, without leaving behind unasked their ANL, or links that lead nowhere."""

from collections.abc import Iterable

from vedette.document import Document, Key
from vedette.document.families import children_of
from vedette.i18n import _, ngettext
from vedette.record.display import title_of
from vedette.record.family import is_analytic
from vedette.record.numbers import LOCAL_RECORD_PREFIX, number_of
from vedette.ui.host.host import Host
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import Progress, run_and_wait

_MOST_LISTED = 200


def delete_records(host: Host, keys: Iterable[Key]) -> bool:
    """Delete these records in one undo step. False if the user, when asked, cancels."""
    session, chosen = host.session, dict.fromkeys(keys)
    document = session.document

    def left_behind(progress: Progress) -> list[Key]:
        found = []
        for rank, key in enumerate(chosen):
            progress(rank / len(chosen))
            found += [child for child in children_of(document, key) if child not in chosen]
        return found

    def linking(progress: Progress) -> list[Key]:
        """A link to a BnF number still names a record, at the BnF. One to a local number would not."""
        local = set()
        for rank, key in enumerate(chosen):
            progress(rank / len(chosen))
            record = document.record(key)
            number = number_of(record.identifier) if record and not is_analytic(record) else None
            if number and number.startswith(LOCAL_RECORD_PREFIX):
                local.add(number)
        if not local:
            return []
        session.records.update(progress)
        sources = {link.key for number in local for link in session.records.links_to(number)}
        return sorted(sources - chosen.keys())

    sources = run_and_wait(host.window, _("Reading the records…"), linking)
    if sources and not _may_break_links(host, document, sources):
        return False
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
    return dialogs.ask(
        host.window,
        _("Delete the sub-records too?"),
        text.format(count=count),
        _("Delete them too"),
        _("Keep the sub-records"),
        details=_titles(document, children),
    )


def _may_break_links(host: Host, document: Document, sources: list[Key]) -> bool:
    text = ngettext(
        "{count} record links to what you are deleting. Its link will lead nowhere.",
        "{count} records link to what you are deleting. Their links will lead nowhere.",
        len(sources),
    ).format(count=len(sources))
    title, details = _("Delete a linked record?"), _titles(document, sources)
    return dialogs.ask(host.window, title, text, _("Delete anyway"), details=details) == 0


def _titles(document: Document, keys: list[Key]) -> str:
    records = filter(None, map(document.record, keys[:_MOST_LISTED]))
    titles = [title_of(record) or _("(no title)") for record in records]
    return "\n".join([*titles, "…"] if len(keys) > _MOST_LISTED else titles)
