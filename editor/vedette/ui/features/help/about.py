"""The rule book, the manual, and what this product is."""

from vedette import __version__
from vedette.i18n import _
from vedette.ui.editor.record_editor import RecordEditor
from vedette.ui.features import help as manual
from vedette.ui.host.actions import Actions
from vedette.ui.kit import dialogs


def install(actions: Actions, editor: RecordEditor) -> None:
    about = _(
        "Vedette {version} edits catalogue records in classic INTERMARC. It is not a product of the BnF."
    )
    actions.add("help.rule", _("The rule under the caret"), lambda: open_book(editor, at_caret=True), "F1")
    actions.add("training.rule_book", _("Rule book"), lambda: open_book(editor))
    manual.install(actions, editor)
    actions.add(
        "help.about",
        _("About Vedette"),
        lambda: dialogs.tell(editor, _("About Vedette"), about.format(version=__version__)),
    )


def open_book(editor: RecordEditor, *, at_caret: bool = False) -> None:
    if editor.session.in_exam:
        editor.session.said.emit(_("The rule book is closed during an exam."))
        return
    from vedette.ui.features.rule_book.book import RuleBook

    dialogs.run_dialog(RuleBook(editor.window(), editor.session, at_caret=at_caret))
