"""The manual, read inside the editor."""

from typing import TYPE_CHECKING

from vedette import paths
from vedette.i18n import _, language

if TYPE_CHECKING:
    from vedette.ui.editor.record_editor import RecordEditor
    from vedette.ui.host.actions import Actions

CATALOGUERS = {"en": "guide.md", "fr": "fr/guide.md"}
TRAINERS = {"en": "trainer.md", "fr": "fr/formateur.md"}


def install(actions: "Actions", editor: "RecordEditor") -> None:
    actions.add("help.guide", _("Guide for cataloguers"), lambda: _open(editor, CATALOGUERS))
    actions.add("help.trainer_guide", _("Guide for trainers"), lambda: _open(editor, TRAINERS))


def _open(editor: "RecordEditor", guide: dict[str, str]) -> None:
    if editor.session.in_exam:
        editor.session.said.emit(_("The manual is closed during an exam."))
        return
    from vedette.ui.features.help.manual import Viewer

    viewer = editor.window().findChild(Viewer) or Viewer(editor.window())
    viewer.show()
    viewer.go_to(paths.DOCS / guide[language()])
    viewer.raise_()
    viewer.activateWindow()
