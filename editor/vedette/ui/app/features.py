"""The features that each kind of window gets."""

from collections.abc import Callable

from vedette.ui.editor import commands
from vedette.ui.editor.record_editor import RecordEditor
from vedette.ui.features import (
    appearance,
    authorities,
    batch,
    characters,
    clipboard,
    display,
    encoding,
    files,
    general_data,
    help,
    links,
    local_authorities,
    record_links,
    records,
    rule_book,
    server,
    tables,
    text_view,
    training,
)
from vedette.ui.host.host import Host, Purpose


def install_features(host: Host, editor: RecordEditor) -> None:
    """Menu items, and sources of suggestions, come in the order of these lists."""

    def editing(host: Host) -> None:
        commands.install(host, editor)

    installs: dict[Purpose, list[Callable[[Host], None]]] = {
        Purpose.FILE: [
            files.install,
            encoding.install,
            records.install,
            general_data.install,
            editing,
            clipboard.install,
            characters.install,
            text_view.install,
            display.install,
            authorities.install,
            links.install,
            server.install,
            local_authorities.install,
            record_links.install,
            batch.install,
            tables.install,
            training.install,
            rule_book.install,
            help.install,
            appearance.install,
        ],
        Purpose.TRAINING: [
            editing,
            links.install,
            record_links.install,
            training.install,
            rule_book.install,
            help.install,
            appearance.install,
        ],
        Purpose.AUTHORITY: [editing, rule_book.install, help.install],
    }
    for install in installs[host.purpose]:
        install(host)
