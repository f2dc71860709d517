"""The Help menu: the command palette, the sheet of keys, the manual, and what this product is."""

from vedette import __version__, paths
from vedette.i18n import _, language
from vedette.ui.host.host import Host
from vedette.ui.kit import dialogs

CATALOGUERS = {"en": "guide.md", "fr": "fr/guide.md"}
TRAINERS = {"en": "trainer.md", "fr": "fr/formateur.md"}


def install(host: Host) -> None:
    actions = host.actions
    actions.add("help.palette", _("Find a command…"), lambda: _open_palette(host), "Ctrl+K")
    actions.add("help.keys", _("Keyboard shortcuts"), lambda: _show_keys(host), "Shift+F1")
    actions.add("help.guide", _("Guide for cataloguers"), lambda: _open_manual(host, CATALOGUERS))
    actions.add("help.trainer_guide", _("Guide for trainers"), lambda: _open_manual(host, TRAINERS))
    actions.add("help.about", _("About Vedette"), lambda: _about(host))


def _about(host: Host) -> None:
    text = _(
        "Vedette {version} edits catalogue records in classic INTERMARC. It is not a product of the BnF."
    )
    dialogs.tell(host.window, _("About Vedette"), text.format(version=__version__))


def _open_manual(host: Host, guide: dict[str, str]) -> None:
    if host.session.in_exam:
        host.session.say(_("The manual is closed during an exam."))
        return
    from vedette.ui.features.help.manual import Viewer

    viewer = host.window.findChild(Viewer) or Viewer(host.window)
    viewer.show()
    viewer.go_to(paths.DOCS / guide[language()])
    viewer.raise_()
    viewer.activateWindow()


def _open_palette(host: Host) -> None:
    from vedette.ui.features.help.palette import open_palette

    open_palette(host.actions, host.window)


def _show_keys(host: Host) -> None:
    from vedette.ui.features.help.palette import show_keys

    show_keys(host.actions, host.window)
