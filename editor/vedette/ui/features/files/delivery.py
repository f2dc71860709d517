"""Exporting for delivery."""

from pathlib import Path

from vedette.document.backups import kept_text, replacing
from vedette.i18n import _, ngettext
from vedette.ui.features.files import write_failures
from vedette.ui.features.files.write_failures import Destination
from vedette.ui.host.host import Host
from vedette.ui.host.record_files import choose_record_file, refuse_if_open, remember_keyed
from vedette.ui.kit.dialogs import run_dialog, tell
from vedette.ui.kit.tasks import Progress, run_and_wait


def export(host: Host) -> None:
    """Show what goes out and what stays, then write what goes out to another file."""
    from vedette.document.delivery import Delivery
    from vedette.ui.features.files.delivery_dialog import DeliveryDialog

    session, title = host.session, _("Export for delivery")
    document, checker = session.document, session.new_checker()
    delivery = run_and_wait(
        host.window,
        _("Checking the records…"),
        lambda progress: Delivery(session.loads, checker, session.authorities.origin, progress),
    )
    if fault := session.loads.keyed.fault:
        tell(host.window, title, fault)
    dialog = DeliveryDialog(host.window, title, delivery)
    if not run_dialog(dialog):
        if dialog.wanted:
            name, keys, first = dialog.wanted
            host.workspace.show_only(name, keys)
            session.show_record(first)
            host.editor.focus_view()
        return
    backups: list[Path] = []

    def write(target: Destination, progress: Progress) -> None:
        with replacing(target.path, starting=document.note_temporary, kept=backups.append) as stream:
            delivery.write(stream, target.format, progress)

    def attempt(target: Destination) -> None:
        refuse_if_open(host, target.path)
        run_and_wait(host.window, title, lambda progress: write(target, progress))

    name = _("{name}-delivery").format(name=document.path.stem.replace(".", "-")) if document.path else ""
    chosen = choose_record_file(host, title, name, document.format)
    if chosen is None:
        return
    remember_keyed(host, title)
    if write_failures.persist(host, Destination(*chosen), attempt):
        done = ngettext("{count} record exported.", "{count} records exported.", delivery.going)
        session.say(" ".join([done.format(count=delivery.going), *map(kept_text, backups)]))
