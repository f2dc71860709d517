"""The user's own templates: one JSON file each, in the `templates` folder."""

import json
import os
from pathlib import Path
from typing import NamedTuple

from vedette import paths
from vedette.editing.templates import copy_of
from vedette.errors import VedetteError
from vedette.formats.atomic import atomic_write, in_new_folder
from vedette.formats.text import parse_records, record_text
from vedette.i18n import _
from vedette.record import Record

FORMAT_VERSION = 1


class Template(NamedTuple):
    """A record that the user saved as a starting point for new ones.

    `record` is None if the file cannot be used, and `fault` then says why.
    """

    path: Path
    name: str
    record: Record | None
    fault: str = ""


def saved_templates() -> list[Template]:
    found = map(_read, (paths.home() / "templates").glob("*.json"))
    return sorted(found, key=lambda template: template.name.casefold())


def save_template(name: str, record: Record) -> None:
    """Replaces a template of the same name. Rows that are still empty are kept, to be filled in."""
    same = (template.path for template in saved_templates() if template.record and template.name == name)
    # A template's name may hold characters that a file name cannot, so it is not used as one.
    path = next(same, paths.home() / "templates" / f"{os.urandom(16).hex()}.json")
    plain = copy_of(record)
    text = record_text(plain.with_zones(zone._replace(draft=False) for zone in plain.zones))
    with atomic_write(in_new_folder(path)) as stream:
        stream.write(json.dumps({"format": FORMAT_VERSION, "name": name, "record": text}).encode())


def _read(path: Path) -> Template:
    try:
        data = json.loads(path.read_bytes())
        if data["format"] > FORMAT_VERSION:
            return Template(path, path.name, None, _("this file needs a newer version of Vedette"))
        [record] = parse_records(data["record"])
        drafts = (zone._replace(draft=True) for zone in record.zones)
        return Template(path, str(data["name"]), record.with_zones(drafts))
    except (OSError, ValueError, KeyError, TypeError, AttributeError, VedetteError):
        return Template(path, path.name, None, _("this file is damaged"))
