"""Gathers the tables: ours, then a site's, then the user's, each overriding the last."""

import os
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from vedette import paths
from vedette.i18n import _
from vedette.record import Record
from vedette.record.dialect import Dialect, dialect_of
from vedette.settings import user_settings
from vedette.tables.data_files import spec_data
from vedette.tables.kinds import Kinds
from vedette.tables.model import Status, Table
from vedette.tables.outline import AUTHORITY, BIBLIOGRAPHIC, Block, FormatOutline
from vedette.tables.rules import Rules
from vedette.tables.zone_file import FORMAT_VERSION, SpecError, read_table, read_text


class _Shelf(Mapping[str, Table]):
    """Tables by tag. Each of our files is parsed on first use, to keep the start short."""

    def __init__(self, tables: Mapping[str, Table | Path], kinds: Kinds | None, indexed: bool) -> None:
        self._tables = dict(sorted(tables.items()))
        self._ours = {tag for tag, table in tables.items() if isinstance(table, Path)}
        self._kinds, self._indexed = kinds, indexed

    def __getitem__(self, tag: str) -> Table:
        table = self._tables[tag]
        if isinstance(table, Path):
            table = self._tables[tag] = read_table(table, self._kinds or Kinds(spec_data("guide")))
        return table

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def __contains__(self, tag: object) -> bool:
        return tag in self._tables

    def candidates(self, quality: str) -> list[Table]:
        """The tables that may be `official` or `mandatory`: ours that the index names, and all others."""
        indexed = spec_data("blocks")["index"][quality] if self._indexed else ()
        return [self[tag] for tag in self._tables if tag in indexed or tag not in self._ours]


class Tables:
    """The tables of one format, bibliographic or authority."""

    def __init__(
        self,
        tables: Mapping[str, Table | Path],
        kinds: Kinds | None = None,
        outline: FormatOutline | None = None,
    ) -> None:
        self.by_tag = _Shelf(tables, kinds, indexed=outline is BIBLIOGRAPHIC)
        self._outline = outline
        # A provisional table of the site's or the user's may give a tag another meaning than the BnF's.
        self._redefined = {
            tag for tag, table in tables.items() if isinstance(table, Table) and not table.official
        }
        self._columns: dict[str | None, dict[str, Rules]] = {}
        self._mandatory: dict[str | None, list[Rules]] = {}

    def get(self, tag: str) -> Table | None:
        return self.by_tag.get(tag)

    @cached_property
    def official(self) -> list[Table]:
        return [table for table in self.by_tag.candidates("official") if table.official]

    def short_name(self, tag: str) -> str:
        """The few words that name a zone in the form. Empty for a zone that is not known."""
        if self._outline and tag in self._outline.short_names and tag not in self._redefined:
            return str(self._outline.short_names[tag])
        return table.name if (table := self.get(tag)) else ""

    def block(self, tag: str) -> Block | None:
        """The heading that a zone stands under. None in a record of another MARC format."""
        return self._outline.block(tag) if self._outline else None

    def is_internal(self, tag: str) -> bool:
        """Whether the zone serves the BnF's own systems, and so is offered last."""
        return bool(self._outline and tag not in self._redefined and self._outline.is_internal(tag))

    def rules(self, tag: str, material: str | None) -> Rules | None:
        column = self._columns.setdefault(material, {})
        if tag not in column and tag in self.by_tag:
            column[tag] = Rules(self.by_tag[tag], material)
        return column.get(tag)

    def mandatory(self, material: str | None) -> list[Rules]:
        if material not in self._mandatory:
            self._mandatory[material] = [
                Rules(table, material)
                for table in self.by_tag.candidates("mandatory")
                if table.status(table.zone_row, material) == Status.MANDATORY
            ]
        return self._mandatory[material]


class RecordRules(NamedTuple):
    """The tables that apply to one record, and the material and record type by which they are read.

    An authority has neither material nor record type. A record of another MARC format has no table.
    """

    tables: Tables
    material: str | None = None
    record_type: str | None = None
    dialect: Dialect = Dialect.INTERMARC
    is_bibliographic: bool = False

    def for_zone(self, tag: str) -> Rules | None:
        return self.tables.rules(tag, self.material)


# For when no record is open.
NO_RULES = RecordRules(Tables({}))


class Spec:
    """Our tables and those of the given folders. A faulty file is left out, and `faults` says why."""

    def __init__(self, folders: Iterable[Path] = ()) -> None:
        self.folders = list(folders)
        self.faults: list[SpecError] = []
        self.kinds = self._read_kinds()
        self.bibliographic = self._read_tables(paths.SPEC / "zones", self.folders, BIBLIOGRAPHIC)

    @cached_property
    def authority(self) -> Tables:
        return self._read_tables(paths.SPEC / "authority-zones", [], AUTHORITY)

    def rules_for(self, record: Record) -> RecordRules:
        """Which tables apply to this record. The form, the checks and the batch edits all ask here."""
        if (dialect := dialect_of(record)) != Dialect.INTERMARC:
            return NO_RULES._replace(dialect=dialect)
        if record.is_authority:
            return RecordRules(self.authority)
        return RecordRules(self.bibliographic, *self.kinds.of(record), is_bibliographic=True)

    def tables_for(self, record: Record) -> Tables:
        return self.rules_for(record).tables

    def _read_tables(self, ours: Path, folders: list[Path], outline: FormatOutline) -> Tables:
        """Our files are named after their zone. The others are read now, so that a fault shows at once."""
        tables: dict[str, Table | Path] = {path.stem: path for path in ours.glob("???.txt")}
        sources: dict[tuple[Path, str], Path] = {}
        # macOS leaves a hidden `._606.txt` beside each file on a shared drive.
        for path in (path for folder in folders for path in sorted(folder.glob("[!.]*.txt"))):
            try:
                table = read_table(path, self.kinds)
                if (first := sources.setdefault((path.parent, table.tag), path)) != path:
                    message = _("{file} is left out: {other} gives zone {tag} too.")
                    raise SpecError(message.format(file=path, other=first.name, tag=table.tag))
                tables[table.tag] = table
            except SpecError as fault:
                self.faults.append(fault)
            except OSError as error:
                self.faults.append(SpecError(f"{path}: {error.strerror}"))
        return Tables(tables, self.kinds, outline)

    def _read_kinds(self) -> Kinds:
        data = spec_data("guide")
        for path in filter(Path.is_file, (folder / "guide.toml" for folder in self.folders)):
            try:
                completed = _merged(data, tomllib.loads(read_text(path)))
                if completed["format"] > FORMAT_VERSION:
                    raise ValueError(_("this file needs a newer version of Vedette"))
                Kinds(completed)
                data = completed
            except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
                message = _("{file} cannot be used: {cause}").format(file=path, cause=error)
                self.faults.append(SpecError(message))
        return Kinds(data)


def user_folder() -> Path:
    return paths.home() / "tables"


def load_spec(tolerant: bool = False) -> Spec:
    """Our tables, those of VEDETTE_TABLES and of the shared folder, then the user's own."""
    shared = [*os.environ.get("VEDETTE_TABLES", "").split(os.pathsep), user_settings().text("shared_tables")]
    folders = [Path(name) for name in shared if name]
    spec = Spec([*folders, user_folder()])
    for folder in folders:
        if not folder.is_dir():
            spec.faults.append(SpecError(_("The table folder {folder} is not there.").format(folder=folder)))
    if spec.faults and not tolerant:
        raise spec.faults[0]
    return spec


def _merged(base: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        merged[key] = _merged(base[key], value) if isinstance(base.get(key), dict) else value
    return merged
