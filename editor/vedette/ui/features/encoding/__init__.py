"""Shows the file's encoding, reopens the file in another, and repairs text that was encoded twice."""

from vedette.document import Document, Key
from vedette.editing.changes import Change
from vedette.formats.decoding import display_name
from vedette.formats.double_encoding import repaired_zone
from vedette.i18n import _
from vedette.record import Record
from vedette.ui.host.host import Host
from vedette.ui.kit import dialogs
from vedette.ui.kit.buttons import Pill
from vedette.ui.kit.keys import with_key
from vedette.ui.kit.tasks import run_and_wait


def install(host: Host) -> None:
    session, add = host.session, host.actions.add
    reopen = add(
        "file.encoding",
        _("Reopen in another encoding…"),
        lambda: _reopen(host),
        "Ctrl+Shift+F2",
        when=lambda: session.document.path is not None,
    )
    host.actions.move("file.encoding", before="file.recover")
    add("tools.repair", _("Repair text encoded twice…"), lambda: _repair(host), "Ctrl+F2", when=host.has_file)
    indicator = Pill("", reopen.trigger, bare=True)
    indicator.setObjectName("encoding")
    indicator.setToolTip(with_key(reopen.text(), reopen.shortcut().toString()))
    host.add_status_indicator(indicator)

    def show() -> None:
        name = display_name(session.document.encoding)
        if name != indicator.text():
            indicator.setText(name)
            indicator.setAccessibleName(_("Encoding: {name}").format(name=name))
        indicator.setVisible(session.document.path is not None)

    # A file whose start is ASCII shows its encoding only as more of it is read.
    for signal in (session.document_replaced, session.saved, session.changed):
        signal.connect(show)
    show()


def _reopen(host: Host) -> None:
    from vedette.formats.decoding import NAMES
    from vedette.formats.preview import preview_of
    from vedette.ui.features.encoding.dialog import EncodingDialog

    session, title = host.session, _("Reopen in another encoding")
    document, key = session.document, session.key
    if (path := document.path) is None:
        return
    if document.encoding not in NAMES and document.encoding.startswith("utf"):
        session.say(
            _("This file is in {encoding}, beyond doubt.").format(encoding=display_name(document.encoding))
        )
        return
    first = 1 if key is None else document.number(key)
    preview = run_and_wait(host.window, title, lambda progress: preview_of(path, first, progress))
    if preview is None:
        session.say(
            _("This file has no accent or special character, so it reads the same in every encoding.")
        )
        return
    dialog = EncodingDialog(host.window, preview, document.forced_encoding)
    if not dialogs.run_dialog(dialog):
        return
    if not session.undo_stack.isClean():
        text = _("Reopening reads the file again. The changes that you have not saved will be lost.")
        if dialogs.ask(host.window, title, text, _("Keep my changes"), _("Reopen and lose them")) != 1:
            return
    host.workspace.show_document(Document.open(path, dialog.encoding))
    if key is not None and key in session.document:
        session.show_record(key)
    name = display_name(session.document.encoding)
    session.say(_("{file} was read again as {encoding}.").format(file=path.name, encoding=name))


def _repair(host: Host) -> None:
    from vedette.ui.host.review import in_file, review

    items = in_file(host.window, host.session, _repairs)
    nothing = _("No text in this file looks encoded twice.")
    review(host.window, host.session, _("Repairing text encoded twice"), items, nothing)


def _repairs(_key: Key, record: Record) -> list[Change]:
    changes = (Change(at, zone, repaired_zone(zone)) for at, zone in enumerate(record.zones))
    return [change for change in changes if change.after != change.before]
