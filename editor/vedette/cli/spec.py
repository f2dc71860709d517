"""`vedette spec`."""

import argparse
import json
import sys
from pathlib import Path

from vedette.cli.options import one_of, table_of
from vedette.cli.outcome import DONE, complain
from vedette.errors import VedetteError
from vedette.i18n import _
from vedette.tables import Rules, Table, avram, describing, load_spec, own_tables
from vedette.tables.printed import LINK_FIELDS, LinkNeeded, PrintedError, Reading, printed_text, read_printed
from vedette.tables.zone_writer import REPEATABLE


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    actions.add_parser("list", help=_("list the tables in force")).set_defaults(act=_list)
    show = actions.add_parser("show", help=_("print a zone’s table"))
    show.add_argument("tag", metavar=_("TAG"), help=_("the zone’s tag"))
    show.add_argument("--material", metavar="IMP", help=_("the material whose rules are wanted"))
    show.set_defaults(act=_show)
    importing = actions.add_parser("import", help=_("store a table in the BnF’s printed layout as your own"))
    add = importing.add_argument
    add("file", type=Path, metavar=_("FILE"), help=_("the text of one printed table"))
    add("--no-link", action="store_true", help=_("the zone is not linked to authorities"))
    for key, field in LINK_FIELDS.items():
        metavar = field.example.replace(" | ", "|").replace(" ", ",")
        add(_flag(key), dest=key, action="append", metavar=metavar, help=_(field.label))
    importing.set_defaults(act=_import)
    export = actions.add_parser("avram", help=_("print a material’s rules as an Avram schema"))
    export.add_argument(
        "--material", metavar="IMP", required=True, help=_("the material whose rules are wanted")
    )
    export.set_defaults(act=_avram)


def run(arguments: argparse.Namespace) -> int:
    arguments.act(arguments)
    return DONE


def _flag(key: str) -> str:
    return "--" + key.replace(" ", "-")


def _list(_arguments: argparse.Namespace) -> None:
    for tag, table in load_spec().bibliographic.by_tag.items():
        print(tag, "official" if table.official else "provisional", table.name, sep="\t")


def _show(arguments: argparse.Namespace) -> None:
    spec = load_spec()
    table = table_of(spec, arguments.tag)
    material = one_of(spec, arguments.material, spec.kinds.materials)
    origin = own_tables.origins(spec).get(table.tag)
    if material and not table.covers(material):
        message = _(
            "This table has no column for {material}; the letters are deduced from the other columns."
        )
        complain(message.format(material=material))
    _print_table(table, material, own_tables.guesses_in(origin) if origin else [])
    print("", *filter(None, (describing.source(table), origin, table.help)), sep="\n")


def _print_table(table: Table, material: str | None, guesses: list[str]) -> None:
    print(describing.summary(table), *describing.link_lines(table, guesses), "", sep="\n")
    print(
        " " * 5, _("Rep.").ljust(4), *(name.ljust(3) for name in ([material] if material else table.columns))
    )
    rules = Rules(table, material)
    for row in table.rows:
        cells = [rules.status(row)] if material else row.cells
        repeatable = REPEATABLE[row.repeatable] or ("" if row.element[0] == "~" else "?")
        print(
            f"{row.element:5} {repeatable:4}", *(cell.ljust(3) for cell in cells), describing.marked_name(row)
        )


def _import(arguments: argparse.Namespace) -> None:
    try:
        # Tolerant, since the import may be what mends a faulty table.
        reading = read_printed(printed_text(arguments.file), load_spec(tolerant=True).kinds)
    except PrintedError as error:
        message = _("{file}, line {line}: {cause}")
        raise VedetteError(message.format(file=arguments.file, line=error.line, cause=error.cause)) from None
    answers = {key: " ".join(words) for key in LINK_FIELDS if (words := getattr(arguments, key)) is not None}
    if arguments.no_link and answers:
        raise VedetteError(_("--no-link cannot be given with a link rule."))
    link = None if arguments.no_link else ((reading.link or {}) | answers or None)
    table = _settled(reading, link)
    guesses = [key for key in reading.guesses(link) if table.link and key not in answers]
    path, backups = own_tables.store(table, guesses)
    _print_table(table, None, guesses)
    print("\n" + _("The table is stored in {file}.").format(file=path))
    for backup in backups:
        print(_("Your previous table is kept in {file}.").format(file=backup))
    for note in reading.notes:
        complain(note)


def _settled(reading: Reading, link: dict[str, str] | None) -> Table:
    """Asks for what is missing, and adds the answers to `link`."""
    while True:
        try:
            return reading.table(link)
        except LinkNeeded as question:
            answer = ""
            if sys.stdin and sys.stdin.isatty():
                print(question, _("(- for no link)"), end="\n> ", file=sys.stderr, flush=True)
                answer = sys.stdin.readline().strip()
            if not answer or link is None:
                advice = _("Nothing was imported. Answer with {flag}, or give --no-link.")
                raise VedetteError(f"{question}\n{advice.format(flag=_flag(question.key))}") from None
            if answer == "-":
                return reading.table(None)
            link[question.key] = answer


def _avram(arguments: argparse.Namespace) -> None:
    spec = load_spec()
    material = one_of(spec, arguments.material, spec.kinds.materials)
    print(json.dumps(avram.schema(spec, str(material)), ensure_ascii=False, indent=1))
    print(_("This schema cannot express:"), *avram.limits(), sep="\n- ", file=sys.stderr)
