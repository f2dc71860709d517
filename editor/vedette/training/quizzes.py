"""Exercises that are answered by choosing: a table's cell, and what a transfer gives."""

from vedette.formats.text import zone_line
from vedette.i18n import N_, Label, both
from vedette.record import Subfield, Zone
from vedette.tables import LinkRule, Row, Rules, Status, Table
from vedette.tables.model import ENTRY_CODE, LINK_CODE
from vedette.training.exercise import Exercise, Kind, Skill, Topic
from vedette.training.workshop import Unsuited, Workshop, varies
from vedette.transfer import Authority, build_zone, segments_of

_ANSWERS = {
    Status.MANDATORY: N_("Mandatory (O)"),
    Status.APPLICABLE: N_("Allowed (A or F)"),
    Status.FORBIDDEN: N_("Forbidden (I)"),
    Status.LOAD_ONLY: N_("Load only (C)"),
}
_FAVOUR = 12
_MOST_OPTIONS = 4


def material_name(workshop: Workshop, material: str) -> Label:
    kind = workshop.spec.kinds.materials[material]
    doubt = "" if kind.confirmed else " (?)"
    return Label(*(f"{material} ({name}{doubt})" for name in kind.label))


def status_question(workshop: Workshop, table: Table) -> Exercise:
    # Ask about the zone, a subfield, or an indicator value that varies by material. Other rows make unclear
    # questions.
    rows = [
        row
        for row in table.rows
        if row.element == "zone"
        or (row.is_subfield and not row.kind)
        or ("=" in row.element and varies(table, row))
    ]
    row = workshop.pick(rows, [_FAVOUR if varies(table, row) or row is table.zone_row else 1 for row in rows])
    columns = [workshop.rules(table, material) for material in workshop.materials(table)]
    columns = [rules for rules in columns if row is table.zone_row or rules.zone_status != Status.FORBIDDEN]
    # Draw the letter first, so that an exception comes up as often as the rule.
    letter = workshop.pick(sorted({rules.status(row) for rules in columns}))
    rules = workshop.pick([rules for rules in columns if rules.status(row) == letter])
    material = rules.material or ""
    options: tuple[Label, ...]
    if "=" in row.element:
        options, right = (both(N_("Allowed")), both(N_("Forbidden"))), int(letter == Status.FORBIDDEN)
    else:
        options = tuple(map(both, _ANSWERS.values()))
        right = list(_ANSWERS).index(Status.APPLICABLE if letter == Status.OPTIONAL else letter)
    place = {"tag": table.tag, "row": row.element, "material": material, "letter": letter.value}
    explanation = both(N_("Table {tag} has {letter} in row {row}, column {material}."), **place)
    return Exercise(
        Kind.STATUS,
        table.tag,
        material,
        workshop.record_type(table),
        _status_prompt(table, row, material_name(workshop, material)),
        (Skill(table.tag, status_topic(rules, row)),),
        row.element,
        options=options,
        right=right,
        explanation=explanation,
    )


def status_topic(rules: Rules, row: Row) -> Topic:
    if not row.is_subfield:
        return Topic.ZONE if row is rules.table.zone_row else Topic.INDICATORS
    return Topic.MANDATORY if rules.status(row) == Status.MANDATORY else Topic.FORBIDDEN


def _status_prompt(table: Table, row: Row, material: Label) -> Label:
    if row.is_subfield:
        text = N_("In zone {tag}, what is the status of {element} “{label}” for the material {material}?")
    elif row is table.zone_row:
        text = N_("What is the status of zone {tag} “{label}” for the material {material}?")
    else:
        text = N_("In zone {tag}, may indicator {number} be {value} “{label}” for the material {material}?")
    element = row.element
    return both(
        text,
        tag=table.tag,
        element=element,
        number=element[1],
        value=element[3:],
        label=row.label,
        material=material,
    )


def transfer_question(workshop: Workshop, table: Table) -> Exercise:
    rules, rule = workshop.allowing(table), table.link
    chain = workshop.chain(rules, workshop.random.choice((1, 1, 2)))
    if rule is None:
        raise Unsuited
    zone = build_zone(table, chain)
    right = zone_line(zone)
    wrong = [line for line in dict.fromkeys(map(zone_line, _mistakes(zone, rule, chain))) if line != right]
    lines = [right, *workshop.random.sample(wrong, min(len(wrong), _MOST_OPTIONS - 1))]
    workshop.random.shuffle(lines)
    if rule.subdivisions:
        prompt = N_(
            "These authorities are linked in zone {tag}: the first as its head, the others as subdivisions."
            " What does the zone hold?"
        )
        why = N_(
            "Each link opens with its $3. A subdivision’s $a takes the code of its kind ({kinds}); the "
            "other codes stay."
        )
    else:
        prompt = N_("This authority is linked in zone {tag}. What does the transfer write?")
        why = N_(
            "The $3 comes first, then the ISNI if there is one, then the first heading of the authority."
        )
    kinds = ", ".join(f"{tag} → ${kind}" for kind, tag in rule.subdivisions.items())
    dropped = both(
        N_("Not transferred: {codes}."), codes=", ".join(f"${code}" for code in sorted(rule.dropped))
    )
    parts = [both(why, kinds=kinds), *([dropped] if rule.dropped else [])]
    return Exercise(
        Kind.PREDICT,
        table.tag,
        rules.material or "",
        workshop.record_type(table),
        both(prompt, tag=table.tag),
        (Skill(table.tag, Topic.TRANSFER),),
        f"${LINK_CODE}",
        given=tuple(line for authority in chain for line in _shown(authority)),
        options=tuple(Label(line, line) for line in lines),
        right=lines.index(right),
        explanation=Label(*map(" ".join, zip(*parts, strict=True))),
    )


def _shown(authority: Authority) -> list[str]:
    isni = [f"{authority.number}   {authority.isni}"] if authority.isni else []
    return isni + [f"{authority.number}   {zone_line(heading)}" for heading in authority.headings]


def _mistakes(zone: Zone, rule: LinkRule, chain: list[Authority]) -> list[Zone]:
    """Wrong versions of a linked zone, of the kinds that beginners expect, to offer as options."""
    subfields, later = zone.subfields, segments_of(zone, rule)[1:]
    entries, links = {segment.positions[1] for segment in later}, {segment.link for segment in later}
    kinds = list(rule.subdivisions)

    def recoded(code_for: dict[str, str]) -> list[Subfield]:
        return [
            each._replace(code=code_for[each.code]) if at in entries else each
            for at, each in enumerate(subfields)
        ]

    whole = [
        each
        for authority in chain
        for each in (Subfield(LINK_CODE, authority.number), *authority.headings[0].subfields)
    ]
    variants = [
        recoded(dict.fromkeys(kinds, ENTRY_CODE)),
        recoded(dict(zip(kinds, kinds[1:] + kinds[:1], strict=True))),
        [each for at, each in enumerate(subfields) if at not in links],
        [each for each in subfields if each.code != "w"],
        [*subfields[1:], subfields[0]],
        [subfields[0], *chain[0].headings[-1].subfields] if not later else whole,
        whole,
    ]
    if not later:
        variants.append([subfields[0]._replace(value=chain[0].record.identifier), *subfields[1:]])
    return [zone.with_subfields(variant) for variant in variants]
