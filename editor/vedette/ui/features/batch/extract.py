"""Writes some of the file's records to another file, as they are."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from vedette.document import Key, backups
from vedette.formats.writing import write_numbered
from vedette.i18n import _, ngettext
from vedette.record import Record
from vedette.ui.host.host import Host
from vedette.ui.host.record_files import choose_record_file, read_records, refuse_if_open, remember_keyed


def export_records(host: Host, keys: Sequence[Key]) -> None:
    """Unlike a delivery, this checks nothing, and holds no record back."""
    document = host.session.document
    chosen = choose_record_file(host, _("Export the selection"), _("selection"), document.format)
    if chosen is None:
        return
    path, file_format = chosen
    refuse_if_open(host, path)
    remember_keyed(host, _("Export the selection"))
    kept: list[Path] = []
    count = 0

    def numbered(records: Iterator[tuple[Key, Record]]) -> Iterator[tuple[int, Record]]:
        nonlocal count
        for key, record in records:
            count += 1
            yield document.number(key), record

    def write(records: Iterator[tuple[Key, Record]]) -> None:
        with backups.replacing(path, starting=document.note_temporary, kept=kept.append) as stream:
            write_numbered(numbered(records), stream, file_format)

    read_records(host, keys, write)
    said = [ngettext("{count} record exported.", "{count} records exported.", count).format(count=count)]
    if damaged := len(keys) - count:
        text = ngettext(
            "{count} damaged record is left out.", "{count} damaged records are left out.", damaged
        )
        said.append(text.format(count=damaged))
    host.session.say(" ".join([*said, *map(backups.kept_text, kept)]))
