"""Reads a zone's file: `key: value` lines, then the matrix. docs/tables.md describes it."""

import codecs
import re
from pathlib import Path

from vedette.errors import VedetteError
from vedette.i18n import Label, _
from vedette.tables.data_files import code_lists, spec_data
from vedette.tables.kinds import Kinds
from vedette.tables.model import (
    ANY_SUBDIVISION,
    EVERY_MATERIAL,
    LINK_CODE,
    LinkRule,
    Row,
    Status,
    Table,
    ValueKind,
)

FORMAT_VERSION = 1
VALUE_KINDS = ("number", "function", "coded", "isbn", "issn", "ismn", "ean", "isni", "language", "country")
# These name a file of spec/codes. A code that is not in a `list` is reported; `suggested` only offers.
LIST_KINDS = ("list", "suggested")
_UNCONFIRMED = " (?)"
_LINK_KEYS = ("subdivisions", "own", "dropped", "isni", "scripts", "use", "mapped", "leading", "answer")
_KEYS = (
    "format",
    "zone",
    "standing",
    "source",
    "version",
    "record types",
    "values",
    "usual",
    "usual indicators",
    "help.fr",
    "help.en",
)
_ELEMENT = re.compile(r"zone|~[12](=[#0-9a-z])?|\$[0-9a-zA-Z][a-z*]?")
_TAG = re.compile(r"[0-9A-Z]{3}")
_REPEATABLE = {"R": True, "NR": False, "": None, "?": None}
_PROTECTED = {"O": True, "N": False, "": None}
_STATUSES = {status.value: status for status in Status}


class SpecError(VedetteError):
    """A fault in a file of rules."""


def read_table(path: Path, kinds: Kinds) -> Table:
    return parse_table(read_text(path), str(path), kinds)


def read_text(path: Path) -> str:
    """A text file as people's editors save it: UTF-8, UTF-16 or Windows-1252."""
    data = path.read_bytes()
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode("utf-8-sig", "replace")
    # One stray byte in a UTF-8 file must not garble all its accents.
    mostly_utf8 = len(re.findall("[^\0-\x7f\ufffd]", text)) > text.count("\ufffd")
    return text if mostly_utf8 else data.decode("cp1252", "replace")


def parse_table(text: str, name: str, kinds: Kinds) -> Table:
    return _Parser(name, kinds).parse(text)


class _Parser:
    def __init__(self, name: str, kinds: Kinds) -> None:
        self.name = name
        self.kinds = kinds
        self.line = 1
        self.headers: dict[str, tuple[int, str]] = {}
        self.columns: tuple[str, ...] = ()
        self.rows: dict[str, tuple[int, Row]] = {}

    def parse(self, text: str) -> Table:
        for number, raw in enumerate(text.splitlines(), 1):
            self.line, line = number, raw.strip()
            if not line or line.startswith("#"):
                continue
            if self.columns:
                self._row(line)
            elif line.partition("|")[0].strip() == "element":
                self._columns(line)
            else:
                self._header(line)
        return self._table()

    def fault(self, cause: str) -> SpecError:
        return SpecError(
            _("{file}, line {line}: {cause}").format(file=self.name, line=self.line, cause=cause)
        )

    def _header(self, line: str) -> None:
        key, colon, value = (part.strip() for part in line.partition(":"))
        if key == "format" and value.isdecimal() and int(value[:9]) > FORMAT_VERSION:
            raise self.fault(_("this file needs a newer version of Vedette"))
        if not colon or key not in (*_KEYS, "head from", *_LINK_KEYS):
            raise self.fault(_("“{text}” is not a known heading").format(text=key[:40]))
        if key in self.headers:
            raise self.fault(_("“{text}” is given twice").format(text=key))
        self.headers[key] = (self.line, value)

    def _columns(self, line: str) -> None:
        parts = line.split("|")
        names = parts[3].split() if len(parts) > 3 else []
        self.columns = tuple(self.kinds.canonical(name) for name in names)
        if not self.columns:
            raise self.fault(_("the matrix names no material"))
        for column in self.columns:
            if column not in (*self.kinds.materials, EVERY_MATERIAL):
                raise self.fault(_("“{text}” is not a material").format(text=column))
            if self.columns.count(column) > 1:
                raise self.fault(_("“{text}” is given twice").format(text=column))

    def _row(self, line: str) -> None:
        parts = [part.strip() for part in line.split("|", 5)]
        element, repeatable, protected, letters, french, english = parts + [""] * (6 - len(parts))
        cells = letters.split()
        if cause := self._row_fault(element, repeatable, protected, cells):
            raise self.fault(_("row {row}: {cause}").format(row=element[:40], cause=cause))
        label = Label(french.removesuffix(_UNCONFIRMED), english.removesuffix(_UNCONFIRMED))
        statuses = tuple(_STATUSES[cell] for cell in cells)
        confirmed = not french.endswith(_UNCONFIRMED)
        row = Row(element, statuses, label, _REPEATABLE[repeatable], _PROTECTED[protected], confirmed)
        self.rows[element] = (self.line, row)

    def _row_fault(self, element: str, repeatable: str, protected: str, cells: list[str]) -> str | None:
        if not _ELEMENT.fullmatch(element):
            return _("a row is “zone”, an indicator such as ~1 or ~1=#, or a subfield such as $a")
        if element in self.rows:
            return _("“{text}” is given twice").format(text=element)
        if repeatable not in _REPEATABLE:
            return _("repeatability is R, NR or ?, not “{text}”").format(text=repeatable)
        if protected not in _PROTECTED:
            return _("protection is O or N, not “{text}”").format(text=protected)
        if len(cells) != len(self.columns):
            return _("{found} letters for {expected} materials").format(
                found=len(cells), expected=len(self.columns)
            )
        for cell in cells:
            if cell not in _STATUSES:
                return _("“{text}” is not one of the letters O, A, F, I and C").format(text=cell)
        return None

    def _value(self, key: str, pattern: str = ".*", default: str | None = "") -> str:
        if key not in self.headers:
            if default is None:
                self.line = 1
                raise self.fault(_("“{text}” is missing").format(text=key))
            return default
        self.line, value = self.headers[key]
        if not re.fullmatch(pattern, " ".join(value.split())):
            raise self.fault(_("“{text}” is not a possible value of “{key}”").format(text=value, key=key))
        return value

    def _words(self, key: str, word: str) -> list[str]:
        return self._value(key, f"(({word})( |$))*").split()

    def _table(self) -> Table:
        if "zone" not in self.rows:
            raise self.fault(_("the matrix has no “zone” row"))
        self._value("format", str(FORMAT_VERSION), None)
        types = "|".join((*self.kinds.record_types, *self.kinds.aliases))
        value_kinds = rf"({'|'.join(VALUE_KINDS)})(:\S+)?|({'|'.join(LIST_KINDS)}):({'|'.join(code_lists())})"
        values = (word.split("=", 1) for word in self._words("values", rf"\w=({value_kinds})"))
        table = Table(
            tag=self._value("zone", _TAG.pattern, None),
            columns=self.columns,
            rows=tuple(row for _line, row in self.rows.values()),
            official=self._value("standing", "official|provisional", None) == "official",
            source=self._value("source"),
            version=self._value("version"),
            record_types=tuple(map(self.kinds.canonical, self._words("record types", types))),
            link=self._link(),
            values={code: _value_kind(kind) for code, kind in values},
            usual=tuple(self._words("usual", r"\w")),
            usual_indicators=self._value("usual indicators", "[#0-9a-z]{2}").replace("#", " "),
            help=Label(self._value("help.fr"), self._value("help.en")),
        )
        self._check_subdivision_rows(table.link)
        if table.link and f"${LINK_CODE}" not in self.rows:
            self.line = self.headers["head from"][0]
            raise self.fault(_("“{text}” is missing").format(text=f"${LINK_CODE}"))
        return table

    def _link(self) -> LinkRule | None:
        if not any(key in self.headers for key in ("head from", *_LINK_KEYS)):
            return None
        record_type = f"({'|'.join(self.kinds.record_types)})"
        heads = self._value("head from", rf"\d{{3}}( \d{{3}})*|{record_type}( {record_type})*", None).split()
        texts = "|".join(spec_data("transfers")["texts"]) if "mapped" in self.headers else ""
        if not heads[0].isdigit():
            self._value("mapped", ".+", None)
        openings = {word[2:]: word[0] for word in self._words("subdivisions", r"[a-z]=\d{3}")}
        first: dict[str, str] = {}
        more = {tag: kind for tag, kind in openings.items() if first.setdefault(kind, tag) != tag}
        return LinkRule(
            head_from=tuple(heads),
            subdivisions=first,
            more_subdivisions=more,
            mapped={word[0]: word[2:] for word in self._words("mapped", rf"\w=({texts})")},
            leading=frozenset(self._words("leading", r"\w")),
            answer=self._value("answer", _TAG.pattern) or None,
            own=frozenset(self._words("own", r"\w")),
            dropped=frozenset(self._words("dropped", r"\w")),
            isni_code=self._value("isni", r"\w") or None,
            scripts=self._value("scripts", "yes|no") == "yes",
            use=self._value("use", "name|subject", "name"),
        )

    def _check_subdivision_rows(self, link: LinkRule | None) -> None:
        kinds = (*link.subdivisions, ANY_SUBDIVISION) if link and link.subdivisions else ()
        for line, row in self.rows.values():
            if row.is_subfield and row.kind and row.kind not in kinds:
                self.line = line
                cause = _("“subdivisions” does not list this kind of subdivision")
                raise self.fault(_("row {row}: {cause}").format(row=row.element, cause=cause))


def _value_kind(text: str) -> ValueKind:
    name, _colon, options = text.partition(":")
    return ValueKind(name, tuple(options.split(",")) if options else ())
