"""The rule book: every table, by zone, by material and by subfield code."""

from vedette.i18n import _
from vedette.ui.host.host import Host
from vedette.ui.kit import dialogs


def install(host: Host) -> None:
    host.actions.add("help.rule", _("The rule under the caret"), lambda: _open(host, at_caret=True), "F1")
    host.actions.add("training.rule_book", _("Rule book"), lambda: _open(host, at_caret=False))


def _open(host: Host, *, at_caret: bool) -> None:
    if host.session.in_exam:
        host.session.say(_("The rule book is closed during an exam."))
        return
    from vedette.ui.features.rule_book.book import RuleBook

    dialogs.run_dialog(RuleBook(host.window, host.session, at_caret=at_caret))
