"""Writes a table as a zone's file, which zone_file.py reads back equal."""

from collections.abc import Iterable

from vedette.tables.model import LinkRule, Row, Table
from vedette.tables.zone_file import FORMAT_VERSION

REPEATABLE = {True: "R", False: "NR", None: ""}
_PROTECTED = {True: "O", False: "N", None: ""}


def link_fields(link: LinkRule) -> dict[str, str]:
    return {
        "head from": " ".join(link.head_from),
        "subdivisions": " ".join(f"{kind}={tag}" for tag, kind in link.subdivision_kinds.items()),
        "own": " ".join(sorted(link.own)),
        "dropped": " ".join(sorted(link.dropped)),
        "isni": link.isni_code or "",
        "scripts": "yes" if link.scripts else "",
        "use": link.use,
    }


def _composing_fields(link: LinkRule) -> dict[str, str]:
    """The fields that no printed table gives, and that an import therefore never asks for."""
    return {
        "mapped": " ".join(f"{code}={name}" for code, name in link.mapped.items()),
        "leading": " ".join(sorted(link.leading)),
        "answer": link.answer or "",
    }


def table_text(table: Table, comments: Iterable[str] = ()) -> str:
    values = (
        f"{code}={name}:{','.join(options)}".rstrip(":") for code, (name, options) in table.values.items()
    )
    headers = {
        "format": str(FORMAT_VERSION),
        "zone": table.tag,
        "standing": "official" if table.official else "provisional",
        "source": table.source,
        "version": table.version,
        "record types": " ".join(table.record_types),
        **(link_fields(table.link) | _composing_fields(table.link) if table.link else {}),
        "values": " ".join(values),
        "usual": " ".join(table.usual),
        "usual indicators": table.usual_indicators.replace(" ", "#"),
        "help.fr": table.help.fr,
        "help.en": table.help.en,
    }
    lines = [f"# {comment}" for comment in comments]
    lines += [f"{key}: {value}" for key, value in headers.items() if value]
    lines += ["", f"element | rep | prot | {_spaced(table.columns)} | fr | en", *map(_row_line, table.rows)]
    return "\n".join(lines) + "\n"


def _spaced(cells: Iterable[str]) -> str:
    return " ".join(cell.ljust(3) for cell in cells)


def _row_line(row: Row) -> str:
    french = row.label.fr + ("" if row.confirmed else " (?)")
    marks = f"{row.element:7} | {REPEATABLE[row.repeatable]:3} | {_PROTECTED[row.protected]:4}"
    return f"{marks} | {_spaced(row.cells)} | {french} | {row.label.en}".rstrip()
