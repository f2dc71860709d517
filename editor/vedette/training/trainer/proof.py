"""Proves that an exercise can be solved, by solving it with only what a trainee will have."""

from collections.abc import Iterator

from vedette.authorities import AuthoritySources
from vedette.editing.offers import Mode, headings_for, subfield_offer
from vedette.errors import VedetteError
from vedette.formats.reading import OnProgress
from vedette.i18n import _
from vedette.record import Record, Subfield, Zone
from vedette.tables import LinkRule, Rules, Spec
from vedette.training.exercise import Exercise
from vedette.training.marking import Marker
from vedette.training.trainer.bundle import Bundle, sources_of
from vedette.transfer import Segment, link, segments_of
from vedette.transfer.authority import script_of

_EXERCISE = Mode(permissive=True)


def prove(exercise: Exercise, spec: Spec, authorities: AuthoritySources) -> None:
    """Raises a VedetteError that says what would stop a trainee."""
    if not str(exercise.prompt).strip():
        raise VedetteError(_("Write a brief: it tells the trainee what to do."))
    if exercise.record is None or exercise.solution is None:
        return _prove_question(exercise)
    marker = Marker(exercise, spec, authorities)
    if marker.mark(exercise.record).score == 1:
        raise VedetteError(
            _("The starting state already gets full marks. Remove or spoil in it what the trainee must do.")
        )
    models = [exercise.solution]
    for rank, variant in enumerate(exercise.variants, 1):
        if (model := variant.applied(exercise.solution)) is None:
            text = _("Variant {number} replaces a zone that the model no longer has. Make it again.")
            raise VedetteError(text.format(number=rank))
        models.append(model)
    for model in models:
        marked = marker.mark(keyed(model, exercise.record, spec, authorities))
        if marked.score < 1:
            text = _("A trainee who keys the model does not get full marks: {mistakes}")
            raise VedetteError(text.format(mistakes=" ".join(each.text for each in marked.mistakes)))
    return None


def unsolvable(
    bundle: Bundle, spec: Spec, progress: OnProgress = lambda _share: None
) -> Iterator[tuple[int, str]]:
    """The rank of each exercise that a trainee could not solve with this very bundle, and the reason."""
    authorities = sources_of(bundle.for_trainees().authorities)
    for rank, exercise in enumerate(bundle.exercises):
        progress(rank / len(bundle.exercises))
        try:
            prove(exercise, spec, authorities)
        except VedetteError as error:
            yield rank, str(error)


def keyed(model: Record, start: Record, spec: Spec, authorities: AuthoritySources) -> Record:
    """The model as the form would give it: each link that the start lacks is searched for and made again."""
    applying, zones = spec.rules_for(model), []
    for zone in model.zones:
        rules = applying.for_zone(zone.tag)
        if rules and (rule := rules.table.link) and zone not in start.zones:
            given = [_held(old, part) for old in start.all(zone.tag) for part in segments_of(old, rule)]
            for place, segment in enumerate(segments_of(original := zone, rule)):
                if _held(original, segment) not in given:
                    zone = _linked(zone, rules, rule, place, authorities)
        zones.append(zone)
    return model.with_zones(zones)


def _held(zone: Zone, segment: Segment) -> list[Subfield]:
    return [zone.subfields[at] for at in segment.positions]


def _linked(zone: Zone, rules: Rules, rule: LinkRule, place: int, authorities: AuthoritySources) -> Zone:
    segment = segments_of(zone, rule)[place]
    held = _held(zone, segment)
    if segment.number:
        heading = None if rule.to_records else authorities.heading(segment.number)
        tags = headings_for(zone, rules, place, _EXERCISE)
        hits = authorities.search(heading.display, tags) if heading else []
        if heading and any(hit.authority.number == heading.number for hit in hits):
            return link(zone, rule, place, heading, script_of(zone))
    elif not any(subfield_offer(Zone(zone.tag), rules, code, _EXERCISE).refusal for code, _value in held):
        return zone
    if rule.to_records:
        text = _(
            "Zone {tag} links to a record, “{text}”, which trainees will not have. "
            "Leave that link in the starting state."
        )
    else:
        text = _(
            "In zone {tag}, trainees would find no heading to link for “{text}”. "
            "Leave it in the starting state, or first link it to an authority in the main window."
        )
    words = " ".join(value for code, value in held if code.isalpha() and code != "w") or segment.number
    raise VedetteError(text.format(tag=zone.tag, text=words))


def _prove_question(exercise: Exercise) -> None:
    options = [str(option).strip() for option in exercise.options]
    if exercise.right is None or not options[exercise.right]:
        raise VedetteError(_("Tick the right answer, and write it."))
    if len(options) < 2 or not all(options):
        raise VedetteError(_("A question needs two answers at least."))
    if len(set(options)) < len(options):
        raise VedetteError(_("Two answers are the same."))
