"""The File menu: opening, saving, delivering, recovering and closing."""

from PySide6.QtGui import QKeySequence

from vedette.i18n import _
from vedette.ui.features.files import opening
from vedette.ui.features.files.autosave import Autosave
from vedette.ui.features.files.recovery import offer_lost_work
from vedette.ui.features.files.saving import Saving
from vedette.ui.host.host import Host

Standard = QKeySequence.StandardKey


def install(host: Host) -> None:
    saving, actions, add, session = Saving(host), host.actions, host.actions.add, host.session
    Autosave(host)
    host.add_close_check(saving.may_close)
    choose = add("file.open", _("Open…"), lambda: opening.choose_files(host), Standard.Open)
    add("file.recent", _("Open a recent file…"), lambda: opening.choose_recent(host), "Ctrl+Shift+O")
    add("file.recover", _("Recover unsaved work…"), lambda: offer_lost_work(host, asked=True))
    sample = add("file.sample", _("Try the sample"), lambda: opening.open_sample(host))
    actions.separate("file")
    add("file.save", _("Save"), saving.save, Standard.Save, when=host.has_file)
    add("file.save_as", _("Save as…"), saving.save_as, "Ctrl+Shift+S", when=host.has_file)
    add("file.export", _("Export for delivery…"), lambda: _export(host), "Ctrl+E", when=host.has_file)
    add(
        "file.history",
        _("Earlier states of this record…"),
        lambda: _show_history(host),
        "Ctrl+Shift+F9",
        when=lambda: session.key is not None,
    )
    actions.separate("file")
    add("file.close", _("Close the window"), host.window.close, "Ctrl+W")
    add("file.quit", _("Quit"), host.application.quit, "Ctrl+Q")
    add_way = host.workspace.add_start_way
    add_way(_("Open a file…"), _("ISO 2709, MarcXchange, JSON or text"), choose.trigger, "open")
    add_way(
        _("New record…"), _("Choose a material, and start"), lambda: actions["record.new"].trigger(), "new"
    )
    add_way(
        _("Try the sample"),
        _("A record for each material, with practice authorities"),
        sample.trigger,
        "book",
    )
    host.workspace.show_recent(opening.recent_files(), lambda path: opening.open_file(host, path))
    for signal in (session.undo_stack.cleanChanged, session.document_replaced, session.saved):
        signal.connect(lambda *_state: _show_title(host))
    _show_title(host)


def _export(host: Host) -> None:
    from vedette.ui.features.files.delivery import export

    export(host)


def _show_history(host: Host) -> None:
    from vedette.ui.features.files.history import show_history

    show_history(host)


def _show_title(host: Host) -> None:
    path = host.session.document.path
    name = (path.name if path else _("Untitled")).replace("[*]", "[*][*]")
    host.window.setWindowTitle(f"{name}[*] — Vedette" if host.has_file() else "Vedette[*]")
    host.window.setWindowModified(not host.session.undo_stack.isClean())
