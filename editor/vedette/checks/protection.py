"""Finds transferred text that was keyed: neither loaded, nor what linking its authority gives."""

import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from vedette.checks.findings import Finding, Fix, FixKind, Severity
from vedette.checks.loaded import LoadedData
from vedette.checks.zone import finding_in
from vedette.formats.text import zone_line
from vedette.record import Subfield, Zone
from vedette.tables import LinkRule, Rules, Status
from vedette.tables.model import LINK_CODE
from vedette.transfer import Authority, LinkRefused, Script, Segment, link, segments_of
from vedette.transfer.linking import is_isni
from vedette.transfer.segments import HEAD, MALFORMED

# What a link of this rule and number leads to, if it is at hand.
FindTarget = Callable[[LinkRule, str], Authority | None]
# These rows have findings of their own, and their data may be deleted.
_NOT_COMPARED = (Status.FORBIDDEN, Status.LOAD_ONLY)


class _Part(NamedTuple):
    """A head or a subdivision, in its zone."""

    zone: Zone
    segment: Segment

    @property
    def subfields(self) -> list[Subfield]:
        return [self.zone.subfields[at] for at in self.segment.positions]


class Protection:
    """Compares the links of a zone with what was loaded, and with what their targets give."""

    def __init__(self, rules: Rules, rule: LinkRule, loaded: LoadedData, find: FindTarget) -> None:
        self._rules, self._rule, self._loaded, self._find = rules, rule, loaded, find

    def findings(self, zone: Zone) -> list[Finding]:
        if zone in self._loaded:
            return []
        findings: list[Finding] = []
        restored = zone
        # From the last link back, so that restoring one does not move those still to come.
        for place, part in reversed(self._parts(zone)):
            models = self._loaded_models(part)
            if self._is_sound(part, models):
                continue
            models += self._linked_models(part, place)
            findings += reversed(self._keyed_isni(part, models))
            if not self._has_model(part, models):
                findings.append(self._edited(part, models))
                if model := self._nearest(part, models):
                    restored = self._restored(restored, part.segment, model)
        fix = Fix(FixKind.RESTORE, zone_line(restored.settled() or restored)) if restored != zone else None
        return [
            found._replace(fix=fix) if found.rule == "protected-edited" else found for found in findings[::-1]
        ]

    def given_links(self, zone: Zone, by_link: bool) -> Iterator[Zone]:
        """The links that `loaded` lacks and should now hold, each as a zone of its own.

        They are those that their target confirms; or all, if the edit could only make them `by_link`.
        """
        for place, part in self._parts(zone):
            if not part.segment.number or self._is_sound(part, self._loaded_models(part)):
                continue
            if by_link or self._is_sound(part, self._linked_models(part, place)):
                yield Zone(zone.tag, zone.indicators, tuple(part.subfields))

    def _parts(self, zone: Zone) -> list[tuple[int, _Part]]:
        segments = enumerate(segments_of(zone, self._rule))
        return [(place, _Part(zone, segment)) for place, segment in segments if segment.kind != MALFORMED]

    def _loaded_models(self, part: _Part) -> list[_Part]:
        number = part.segment.number or None
        return [
            _Part(zone, segment)
            for zone in self._loaded.holding(number, part.zone.tag)
            for segment in segments_of(zone, self._rule)
            if (segment.number or None) == number
        ]

    def _linked_models(self, part: _Part, place: int) -> list[_Part]:
        """What linking the same number again would give, in each script."""
        number, models = part.segment.number, []
        if target := self._find(self._rule, number) if number else None:
            for script in Script if self._rule.scripts else [Script.FIRST]:
                with suppress(LinkRefused):
                    zone = link(part.zone, self._rule, place, target, script)
                    models.append(_Part(zone, segments_of(zone, self._rule)[place]))
        return models

    def _is_sound(self, part: _Part, models: list[_Part]) -> bool:
        return self._has_model(part, models) and not self._keyed_isni(part, models)

    def _has_model(self, part: _Part, models: list[_Part]) -> bool:
        text = self._text(part, part)
        if not part.segment.number and (not text or self._link_is_mandatory()):
            # A name typed with no link is then reported as a missing `$3`.
            return True
        if not part.segment.number:
            # Part of an unlinked name may be deleted.
            return any(set(text).issubset(self._text(one, part)) for one in models)
        if not text and not models:
            # A link that waits for its heading.
            return True
        return any(self._text(one, part) == text and self._same_indicator(one, part) for one in models)

    def _link_is_mandatory(self) -> bool:
        return any(row.code == LINK_CODE and not row.kind for row in self._rules.mandatory_rows)

    def _text(self, part: _Part, place: _Part) -> list[Subfield]:
        """The protected subfields of `part`, judged by the rows of `place`."""
        return [_plain(one) for one in part.subfields if self._is_protected(one, place.segment.kind)]

    def _is_protected(self, subfield: Subfield, kind: str) -> bool:
        row = self._rules.row_for(subfield.code, kind)
        if row is None or subfield.code == LINK_CODE or is_isni(subfield, self._rule):
            return False
        compared = self._rules.status(row) not in _NOT_COMPARED
        return compared and self._rules.is_protected(row) and bool(subfield.value.strip())

    def _same_indicator(self, model: _Part, part: _Part) -> bool:
        """The head gives indicator 2. A value that the table refuses has its own finding."""
        row, allowed = self._rules.indicator_row(2), self._rules.allowed_indicators(2)
        values = {model.zone.indicators[1:2], part.zone.indicators[1:2]}
        if part.segment.kind != HEAD or not (part.segment.number and row and self._rules.is_protected(row)):
            return True
        return len(values) == 1 or (bool(allowed) and not values.issubset(allowed))

    def _keyed_isni(self, part: _Part, models: list[_Part]) -> list[Finding]:
        """An ISNI escapes the rule of its row only because an authority gives it."""
        findings = []
        for at in part.segment.positions:
            subfield = part.zone.subfields[at]
            if not is_isni(subfield, self._rule) or any(subfield in one.subfields for one in models):
                continue
            if not self._loaded.subfields[part.zone.tag, *subfield]:
                found = finding_in(
                    self._rules,
                    "subfield-load-only",
                    position=at,
                    code=subfield.code,
                    element=f"${subfield.code}",
                    reason="isni",
                    fix=Fix(FixKind.REMOVE_SUBFIELD),
                )
                findings.append(found._replace(severity=keyed_severity(self._rules)))
        return findings

    def _edited(self, part: _Part, models: list[_Part]) -> Finding:
        zone, segment, text = part.zone, part.segment, self._text(part, part)
        number = segment.number or ""
        if any(self._text(one, part) == text for one in models):
            return finding_in(self._rules, "protected-edited", indicator=2, reason="indicator")
        typed = set(text) - {subfield for one in models for subfield in self._text(one, part)}
        new = (at for at in segment.positions if _plain(zone.subfields[at]) in typed)
        position = next(new, segment.positions[0])
        reason = "unlinked" if not number else "" if models else "unknown"
        code = zone.subfields[position].code
        return finding_in(
            self._rules, "protected-edited", position=position, code=code, value=number, reason=reason
        )

    def _nearest(self, part: _Part, models: list[_Part]) -> _Part | None:
        """The text to restore. One record may hold a number twice, with two texts."""
        fitting = (one for one in models if self._same_place(one, part))
        return min(fitting, key=lambda one: len(set(one.subfields) ^ set(part.subfields)), default=None)

    def _same_place(self, model: _Part, part: _Part) -> bool:
        """Whether both are heads, or both subdivisions: one authority may give either."""
        opening = next((code for code, _value in model.subfields if code != LINK_CODE), None)
        as_subdivision = opening in self._rule.subdivisions
        return bool(part.segment.number) and as_subdivision == (part.segment.kind != HEAD)

    def _restored(self, zone: Zone, segment: Segment, model: _Part) -> Zone:
        own = [one for one in zone.subfields[segment.start : segment.end] if one.code in self._rule.own]
        subfields = (*zone.subfields[: segment.start], *model.subfields, *own, *zone.subfields[segment.end :])
        if not self._same_indicator(model, _Part(zone, segment)):
            zone = zone._replace(indicators=zone.indicators[:1] + model.zone.indicators[1:2])
        return zone.with_subfields(subfields)


def is_keyed_link(finding: Finding) -> bool:
    """Whether the finding says that something which only a link may give was keyed."""
    return finding.rule == "protected-edited" or (finding.rule, finding.reason) == (
        "subfield-load-only",
        "isni",
    )


def keyed_severity(rules: Rules | None) -> Severity:
    """How grave it is to key load-only data. A provisional table gives warnings at most."""
    return Severity.ERROR if rules and rules.table.official else Severity.WARNING


def _plain(subfield: Subfield) -> Subfield:
    return Subfield(subfield.code, unicodedata.normalize("NFC", subfield.value.strip()))
