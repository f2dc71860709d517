"""What a table says beside its matrix, in words."""

from collections.abc import Collection

from vedette.i18n import N_, _
from vedette.tables.model import Row, Table

_SOURCE_PHRASES = (
    N_("format reference of July 2020, as given by"),
    N_("repeatability as given by"),
    N_("the subfields copied from the linked heading bear that heading’s labels"),
    N_("Vedette’s own zone, not the BnF’s"),
)


def standing(table: Table) -> str:
    return _("official") if table.official else _("provisional")


def summary(table: Table) -> str:
    parts = (f"{table.tag} {table.name}", standing(table), table.version, " ".join(table.record_types))
    return " · ".join(filter(None, parts))


def source(table: Table) -> str:
    """Our files give it in English, in a few set phrases. Any other text stays as it is."""
    text = table.source
    for phrase in _SOURCE_PHRASES:
        text = text.replace(phrase, _(phrase))
    return text


def caveat(table: Table, row: Row | None = None) -> str:
    """One line for the rule pane: how far the table, and the label of the row in view, can be trusted."""
    if table.official:
        return _("Official BnF table")
    if row and not row.confirmed:
        return _("Provisional table: neither its statuses nor this label are confirmed")
    return _("Provisional table: its statuses are not confirmed, and it gives warnings at most")


def marked_name(row: Row) -> str:
    """A row's label in a whole table, where `provenance` explains the mark."""
    return f"{row.name} (?)" if row.label and not row.confirmed else row.name


def provenance(table: Table) -> str:
    """Where a table comes from, and how far it can be trusted."""
    version = _("version {version}").format(version=table.version) if table.version else ""
    standing = _("Official table") if table.official else caveat(table)
    doubt = "" if table.labels_confirmed else _("(?) marks what no BnF document confirms")
    return ". ".join(filter(None, (standing, ", ".join(filter(None, (source(table), version))), doubt))) + "."


def link_lines(table: Table, guesses: Collection[str] = ()) -> list[str]:
    from vedette.tables.printed.link import LINK_FIELDS
    from vedette.tables.zone_writer import link_fields

    if table.link is None:
        return [_("Zone {tag} takes no link to an authority.").format(tag=table.tag)]
    if (link := table.link).to_records:
        fields = (
            (_("Links to records of type"), " ".join(link.head_from)),
            (_("Subfields transferred"), " ".join(link.mapped)),
            (_(LINK_FIELDS["own"].label), " ".join(sorted(link.own))),
            (_("Answering zone"), link.answer),
        )
        return [_("{field}: {value}").format(field=name, value=value) for name, value in fields if value]
    words = {"yes": _("yes"), "subject": _("yes"), "name": _("no")}
    return [
        _("{field}: {value}").format(field=_(LINK_FIELDS[key].label), value=words.get(value, value or "—"))
        + (" " + _("(guessed)") if key in guesses else "")
        for key, value in link_fields(table.link).items()
        if value or key in guesses
    ]
