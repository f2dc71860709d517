"""Offers back the work that a crash left."""

from vedette.document import recovery
from vedette.document.recovery import LostWork, UnreadableWork
from vedette.i18n import _, ngettext
from vedette.ui.host.host import Host
from vedette.ui.kit import dialogs
from vedette.ui.kit.tasks import run_and_wait
from vedette.ui.kit.widgets import moment_text

_RECOVER, _KEEP, _DISCARD = range(3)


def offer_lost_work(host: Host, *, asked: bool = False) -> None:
    title, found = _("Recovery"), recovery.Leftovers([], [])
    if recovery.anything_left():
        found = run_and_wait(
            host.window, _("Looking for unsaved work…"), lambda _progress: recovery.find_lost_work()
        )
    try:
        if found.refusals:
            _offer_to_discard(host, found.refusals)
        elif asked and not found.work:
            dialogs.tell(host.window, title, _("There is no unsaved work to recover."))
        for work in found.work:
            host.actions.guarded(lambda work=work: _offer(host, work), title)  # type: ignore[misc]
    finally:
        for work in found.work:
            work.keep()


def _offer(host: Host, work: LostWork) -> None:
    title, answers = _("Recover unsaved work?"), [_("Recover"), _("Keep for later"), _("Discard")]
    question = dialogs.Question(host.window, title, _description(work), answers, "")
    dialogs.run_dialog(question)
    if question.answer == _RECOVER:
        _recover(host, work)
    elif question.answer == _DISCARD:
        if _confirms_loss(host):
            work.discard()
    else:
        host.session.say(_("The work is kept. The File menu can recover it at any time."))


def _offer_to_discard(host: Host, unreadable: list[UnreadableWork]) -> None:
    text = _("Some unsaved work cannot be read. It is left untouched.")
    reasons = "\n".join(work.reason for work in unreadable)
    question = dialogs.Question(
        host.window, _("Recovery"), text, [_("Keep for later"), _("Discard")], reasons
    )
    dialogs.run_dialog(question)
    if question.answer == 1 and _confirms_loss(host):
        for work in unreadable:
            work.discard()


def _confirms_loss(host: Host) -> bool:
    return (
        dialogs.ask(host.window, _("Recovery"), _("These changes will be lost for good."), _("Discard")) == 0
    )


def _recover(asker: Host, work: LostWork) -> None:
    document = run_and_wait(asker.window, _("Recovering…"), work.restore)
    host = asker.free_host()
    host.workspace.show_document(document)
    host.session.undo_stack.resetClean()
    if work.whole and work.key is not None and work.key in document:
        host.session.show_record(work.key)
    host.session.say(_("The work is recovered. It is not saved yet."))
    # The old journal goes only once the new one holds everything.
    journal = document.journal
    if journal and run_and_wait(host.window, _("Recovering…"), lambda _progress: journal.flush()):
        work.discard()


def _description(work: LostWork) -> str:
    when = moment_text(work.time)
    counted = ngettext("{count} record changed", "{count} records changed", work.count)
    parts = [
        _("Vedette stopped before this work was saved."),
        f"{work.path or _('Untitled')}\n{when} — {counted.format(count=work.count)}",
    ]
    if not work.whole:
        parts.append(
            _(
                "Vedette’s own copy of the file is incomplete, and the file has since changed or gone. "
                "Only the records that you edited can come back, in a new file."
            )
        )
    elif work.file_changed:
        parts.append(
            _("The file has changed since. You get your own version back, and will choose when you save.")
        )
    elif work.file_vanished:
        parts.append(_("The file is no longer there. You get your own version back, whole."))
    if work.unverified:
        parts.append(_("The records that you did not edit come from a copy that cannot be verified."))
    if work.damaged:
        parts.append(_("Part of the journal is damaged, so some changes may be missing."))
    return "\n\n".join(parts)
