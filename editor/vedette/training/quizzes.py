"""Exercises that are answered by choosing: what a table says, and what a transfer gives.

The right option must not stand out: not by its length, its likeness to the others, or by being the usual one.
"""

from collections.abc import Callable
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from vedette.formats.text import zone_line
from vedette.i18n import N_, Label, both
from vedette.record import Subfield, Zone
from vedette.tables import LinkRule, Row, Rules, Spec, Status, Table
from vedette.tables.model import ENTRY_CODE, LINK_CODE
from vedette.training.exercise import Exercise, Kind, Skill, Topic
from vedette.training.workshop import Unsuited, Workshop, material_name, varies
from vedette.transfer import Authority, build_zone
from vedette.transfer.linking import is_isni

_ANSWERS = {
    Status.MANDATORY: N_("Mandatory (O)"),
    Status.APPLICABLE: N_("Applicable (A)"),
    Status.OPTIONAL: N_("Optional (F)"),
    Status.FORBIDDEN: N_("Forbidden (I)"),
    Status.LOAD_ONLY: N_("Load only (C)"),
}
_FAVOUR = 12
_OPTIONS = 4
# With fewer letters than this in its rows, a table's usual answer would win too often.
_LETTERS = 3
Question = Callable[[Workshop], Exercise]


class _Fact(NamedTuple):
    """Something that a table says, as a true sentence and as a false one."""

    holds: bool
    true: Label
    false: Label
    source: Label
    element: str


def status_question(workshop: Workshop, table: Table) -> Exercise:
    questions = status_questions(workshop.spec, table)
    return workshop.pick([question for _topics, question in questions])(workshop)


def status_questions(spec: Spec, table: Table) -> list[tuple[tuple[Topic, ...], Question]]:
    """The questions that this table can ask fairly, each with its topics."""
    columns = [Rules(table, material) for material in spec.kinds.materials if table.covers(material)]
    columns = [rules for rules in columns if rules.zone_status != Status.FORBIDDEN]
    found: list[tuple[tuple[Topic, ...], Question]] = []
    topics: tuple[Topic, ...]
    for topics, rows in (
        # A subfield's cell counts for both topics: naming the right one would give the answer away.
        ((Topic.MANDATORY, Topic.FORBIDDEN), [row for row in table.rows if row.is_subfield and not row.kind]),
        ((Topic.INDICATORS,), [row for row in table.rows if "=" in row.element]),
    ):
        cells: dict[Status, list[tuple[Row, Rules]]] = {}
        for row in rows:
            for rules in columns:
                cells.setdefault(rules.status(row), []).append((row, rules))
        if len(cells) >= _LETTERS:
            found.append((topics, partial(_cell_question, table, cells, topics)))
    keyed = any(rules.zone_status != Status.LOAD_ONLY for rules in columns)
    for topic, facts in (
        (Topic.ZONE, _zone_facts(spec, table)),
        (Topic.REPETITION, _repetition_facts(table) if keyed else []),
    ):
        sides = [[fact for fact in facts if fact.holds is side] for side in (True, False)]
        if min(map(len, sides)) >= _OPTIONS // 2:
            found.append(((topic,), partial(_statement_question, table, sides, topic)))
    return found


def _cell_question(
    table: Table, cells: dict[Status, list[tuple[Row, Rules]]], topics: tuple[Topic, ...], workshop: Workshop
) -> Exercise:
    # Draw the letter first, so that an exception comes up as often as the rule.
    letter = workshop.pick_without_run((table.tag, topics), sorted(cells))
    row, rules = workshop.pick(
        cells[letter], [_FAVOUR if varies(at.table, row) else 1 for row, at in cells[letter]]
    )
    material, element = rules.material or "", row.element
    if row.is_subfield:
        text = N_("In zone {tag}, what is the status of {element} “{label}” for the material {material}?")
    else:
        text = N_(
            "In zone {tag}, what is the status of the value {value} “{label}” of indicator {number} for the "
            "material {material}?"
        )
    name = material_name(workshop.spec, material)
    return Exercise(
        Kind.STATUS,
        table.tag,
        material,
        workshop.record_type(table, material),
        both(
            text,
            tag=table.tag,
            element=element,
            number=element[1],
            value=element[3:],
            label=row.label,
            material=name,
        ),
        tuple(Skill(table.tag, topic) for topic in topics),
        element,
        options=tuple(map(both, _ANSWERS.values())),
        right=list(_ANSWERS).index(letter),
        explanation=_cell(table, row, material),
    )


def _cell(table: Table, row: Row, material: str) -> Label:
    text = N_("Table {tag} has {letter} in row {row}, column {material}.")
    return both(
        text, tag=table.tag, row=row.element, material=material, letter=table.status(row, material).value
    )


def _fact(holds: bool, yes: str, no: str, source: Label, row: str, **values: object) -> _Fact:
    said, denied = both(yes, **values), both(no, **values)
    return _Fact(holds, *((said, denied) if holds else (denied, said)), source, row)


def _zone_facts(spec: Spec, table: Table) -> list[_Fact]:
    row = table.zone_row
    facts = [
        _fact(
            table.status(row, material) != Status.FORBIDDEN,
            N_("It is allowed for the material {material}."),
            N_("It is forbidden for the material {material}."),
            _cell(table, row, material),
            row.element,
            material=material,
        )
        for material in filter(table.covers, spec.kinds.materials)
    ]
    listed = both(
        N_("Table {tag} lists these record types: {types}."),
        tag=table.tag,
        types=", ".join(table.record_types),
    )
    return facts + [
        _fact(
            code in table.record_types,
            N_("It is allowed for the record type {type}."),
            N_("It is forbidden for the record type {type}."),
            listed,
            row.element,
            type=code,
        )
        for code in (spec.kinds.record_types if table.record_types else ())
    ]


def _repetition_facts(table: Table) -> list[_Fact]:
    source = N_("Table {tag} has {mark} in row {row}.")
    return [
        _fact(
            row.repeatable,
            N_("Row {element} may stand several times."),
            N_("Row {element} may stand only once."),
            both(source, tag=table.tag, row=row.element, mark="R" if row.repeatable else "NR"),
            row.element,
            element=row.element,
        )
        for row in table.rows
        if row.is_subfield and row.repeatable is not None and (not row.kind or row.code == LINK_CODE)
    ]


def _statement_question(table: Table, sides: list[list[_Fact]], topic: Topic, workshop: Workshop) -> Exercise:
    random = workshop.random
    facts = [fact for side in sides for fact in random.sample(side, _OPTIONS // 2)]
    random.shuffle(facts)
    right, material = random.randrange(_OPTIONS), workshop.allowing(table).material or ""
    prompt = N_("Which of these statements about zone {tag} “{label}” is true?")
    return Exercise(
        Kind.STATUS,
        table.tag,
        material,
        workshop.record_type(table, material),
        both(prompt, tag=table.tag, label=table.zone_row.label),
        (Skill(table.tag, topic),),
        facts[right].element,
        options=tuple(fact.true if rank == right else fact.false for rank, fact in enumerate(facts)),
        right=right,
        explanation=facts[right].source,
        objections=tuple(Label() if rank == right else fact.source for rank, fact in enumerate(facts)),
    )


class _Slip(Enum):
    """What beginners expect of a transfer, wrongly."""

    KEPT_ENTRY = auto()
    OTHER_KIND = auto()
    ONE_LINK = auto()
    NO_QUALIFIER = auto()
    KEPT_CODES = auto()
    NO_CODES = auto()
    NO_ISNI = auto()
    IDENTIFIER = auto()
    FUNCTION = auto()


_OBJECTIONS = {
    _Slip.KEPT_ENTRY: N_("A subdivision does not keep its $a: that takes the code of its kind."),
    _Slip.OTHER_KIND: N_("A subdivision has the code of another kind than its authority’s."),
    _Slip.ONE_LINK: N_("Each subdivision opens with a $3 of its own."),
    _Slip.NO_QUALIFIER: N_("The whole heading is transferred, not its $a alone."),
    _Slip.KEPT_CODES: N_("$w is not transferred to this zone."),
    _Slip.NO_CODES: N_("$w is transferred to this zone."),
    _Slip.NO_ISNI: N_("The authority’s ISNI is transferred, in $1."),
    _Slip.IDENTIFIER: N_("$3 holds the 8 digits of the number, not the whole identifier."),
    _Slip.FUNCTION: N_("The function ($4) is yours to give: no authority brings it."),
}


def transfer_question(workshop: Workshop, table: Table) -> Exercise:
    """Two slips give the options: neither, one, the other, and both. So each is as like the rest as any."""
    rules, rule = workshop.allowing(table), table.link
    if rule is None:
        raise Unsuited
    chain = workshop.document(rules).chain(table)
    zone = build_zone(table, chain)
    right = zone_line(zone)

    def line(*slips: _Slip) -> str:
        return zone_line(_slipped(zone, rule, chain, slips)) if slips else right

    # Wrong options are as often longer as shorter than the right one, so that length gives no clue.
    by_effect: dict[int, list[_Slip]] = {}
    for slip in _Slip:
        if (wrong := line(slip)) != right:
            by_effect.setdefault((len(wrong) > len(right)) - (len(wrong) < len(right)), []).append(slip)
    if not by_effect.keys() >= {-1, 1}:
        raise Unsuited
    first, second = (workshop.pick(workshop.pick(list(by_effect.values()))) for _slip in range(2))
    options = workshop.random.sample([(), (first,), (second,), (first, second)], _OPTIONS)
    lines = [line(*slips) for slips in options]
    if len(set(lines)) < _OPTIONS:
        raise Unsuited
    if len(chain) > 1:
        prompt = N_(
            "These authorities are linked in zone {tag}: the first as its head, the others as subdivisions."
            " What does the zone hold?"
        )
    else:
        prompt = N_("This authority is linked in zone {tag}. What does the transfer write?")
    return Exercise(
        Kind.PREDICT,
        table.tag,
        rules.material or "",
        workshop.record_type(table, rules.material or ""),
        both(prompt, tag=table.tag),
        (Skill(table.tag, Topic.TRANSFER),),
        f"${LINK_CODE}",
        given=tuple(line for authority in chain for line in _shown(authority)),
        options=tuple(Label(line, line) for line in lines),
        right=lines.index(right),
        explanation=_transfer_rule(rule),
        objections=tuple(_joined([both(_OBJECTIONS[slip]) for slip in slips]) for slips in options),
    )


def _slipped(zone: Zone, rule: LinkRule, chain: list[Authority], slips: tuple[_Slip, ...]) -> Zone:
    kinds, subfields = list(rule.subdivisions), []
    for place, authority in enumerate(chain):
        kind = (rule.kind_from(authority.tag) if place else None) or ENTRY_CODE
        if place and _Slip.OTHER_KIND in slips:
            kind = kinds[kinds.index(kind) - 1]
        if not (place and _Slip.ONE_LINK in slips):
            number = authority.record.identifier if _Slip.IDENTIFIER in slips else authority.number
            subfields.append(Subfield(LINK_CODE, number))
        if not place and _Slip.NO_ISNI not in slips:
            subfields += [each for each in zone.subfields if is_isni(each, rule)]
        for code, value in authority.headings[0].subfields:
            if code == "w":
                kept = _Slip.KEPT_CODES in slips if code in rule.dropped else _Slip.NO_CODES not in slips
            else:
                kept = code == ENTRY_CODE or _Slip.NO_QUALIFIER not in slips
            if kept:
                subfields.append(
                    Subfield(kind if code == ENTRY_CODE and _Slip.KEPT_ENTRY not in slips else code, value)
                )
    if _Slip.FUNCTION in slips and "4" in rule.own:
        subfields.append(Subfield("4", "0070"))
    return zone.with_subfields(subfields)


def _transfer_rule(rule: LinkRule) -> Label:
    if rule.subdivisions:
        why = N_(
            "Each link opens with its $3. A subdivision’s $a takes the code of its kind ({kinds}); the "
            "other codes stay."
        )
    else:
        why = N_(
            "The $3 comes first, then the ISNI if there is one, then the first heading of the authority."
        )
    kinds = ", ".join(f"{tag} → ${kind}" for kind, tag in rule.subdivisions.items())
    dropped = both(
        N_("Not transferred: {codes}."), codes=", ".join(f"${code}" for code in sorted(rule.dropped))
    )
    return _joined([both(why, kinds=kinds), *([dropped] if rule.dropped else [])])


def _joined(sentences: list[Label]) -> Label:
    return Label(*map(" ".join, zip(*sentences, strict=True)))


def _shown(authority: Authority) -> list[str]:
    isni = [f"{authority.number}   {authority.isni}"] if authority.isni else []
    return isni + [f"{authority.number}   {zone_line(heading)}" for heading in authority.headings]
