"""The material and record type of the open record. A change shows its effect before it is made."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from vedette.checks import Finding
from vedette.checks.wording import message
from vedette.i18n import _
from vedette.record import Record
from vedette.record.dialect import Dialect, dialect_of
from vedette.tables import Status
from vedette.tables.kinds import RecordKind
from vedette.ui.host.session import Session
from vedette.ui.kit import theme
from vedette.ui.kit.buttons import Pill
from vedette.ui.kit.choices import Choice
from vedette.ui.kit.keys import with_key
from vedette.ui.kit.picker import Picker
from vedette.ui.kit.widgets import ElidedLabel, named, row

_MOST_LISTED = 4


def kind_choices(kinds: dict[str, RecordKind]) -> list[Choice]:
    return [Choice(kind.code, kind.name.partition(" ")[2], kind.code) for kind in kinds.values()]


class Selectors(QWidget):
    """The buttons that show and change the material and the record type."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.material, self.record_type = named(Pill(), _("Material")), named(Pill(), _("Record type"))
        for pill, key in ((self.material, "F9"), (self.record_type, "Shift+F9")):
            pill.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            pill.setToolTip(with_key(pill.accessibleName(), key))
        self.mode = ElidedLabel(theme.WARNING)
        self.setLayout(row(self.mode, self.material, self.record_type, spacing=8))
        self.material.clicked.connect(self.choose_material)
        self.record_type.clicked.connect(self.choose_record_type)
        session.changed.connect(self._show)

    def applies(self) -> bool:
        return self._session.tables is self._session.spec.bibliographic

    def choose_material(self) -> None:
        kinds = self._session.spec.kinds
        self._choose(_("Material"), kinds.materials, self._session.material, kinds.with_material)

    def choose_record_type(self) -> None:
        kinds = self._session.spec.kinds
        self._choose(_("Record type"), kinds.record_types, self._session.record_type, kinds.with_record_type)

    def _choose(
        self,
        title: str,
        kinds: dict[str, RecordKind],
        current: str | None,
        change: Callable[[Record, str], Record],
    ) -> None:
        session = self._session

        def describe(choice: Choice) -> str:
            if session.record is None or choice.code == current:
                return _("This is the record’s present choice.")
            return self._describe(session.record, change(session.record, choice.code), kinds[choice.code])

        def apply(choice: Choice) -> None:
            if session.record and choice.code != current:
                after = change(session.record, choice.code)
                # The local zone may come or go above the caret.
                zone = next(
                    (at for at, zone in enumerate(after.zones) if zone is session.zone), session.caret.zone
                )
                caret = session.caret._replace(zone=min(zone, len(after.zones) - 1))
                session.apply(after, _("changing to {code}").format(code=choice.code), caret)

        rank = list(kinds).index(current) if current else 0
        Picker(
            self,
            title,
            kind_choices(kinds),
            apply,
            describe=describe if session.findings_shown else None,
            current=rank,
        )

    def _describe(self, before: Record, after: Record, kind: RecordKind) -> str:
        from vedette.editing.impact import impact

        spec = self._session.spec
        effect = impact(spec, before, after)
        parts = [
            self._listed(_("In this record, it will raise:"), "✕", effect.raised)
            or _("It raises no finding in this record."),
            self._listed(_("It will clear:"), "✓", effect.cleared),
        ]
        becomes = {
            Status.FORBIDDEN: _("Becomes forbidden: {elements}"),
            Status.MANDATORY: _("Becomes mandatory: {elements}"),
            Status.LOAD_ONLY: _("Becomes load only: {elements}"),
        }
        lines = [
            text.format(elements=", ".join(effect.elements[status]))
            for status, text in becomes.items()
            if status in effect.elements
        ]
        if allowed := [
            *effect.elements.get(Status.APPLICABLE, ()),
            *effect.elements.get(Status.OPTIONAL, ()),
        ]:
            lines.append(_("Becomes possible: {elements}").format(elements=", ".join(allowed)))
        local = _("Its Guide letter is not known: the choice is kept in local zone {tag}.")
        ending = _("Nothing is deleted.") + (
            "" if kind.letter else " " + local.format(tag=spec.kinds.local_tag)
        )
        if kind.letter_inferred:
            ending += " " + _("Its Guide letter, {letter}, is inferred.").format(letter=kind.letter)
        return "\n\n".join(filter(None, [*parts, "\n".join(lines), ending]))

    def _listed(self, title: str, sign: str, findings: list[Finding]) -> str:
        lines = [
            f"{sign} {found.tag or ''} {message(found, self._session.tables)}"
            for found in findings[:_MOST_LISTED]
        ]
        more = (
            [_("… and {count} more").format(count=len(findings) - _MOST_LISTED)]
            if len(findings) > _MOST_LISTED
            else []
        )
        return "\n".join([title, *lines, *more]) if findings else ""

    def _show(self) -> None:
        session, kinds = self._session, self._session.spec.kinds
        pairs = (
            (self.material, kinds.materials, session.material, _("Material unknown")),
            (self.record_type, kinds.record_types, session.record_type, _("Type unknown")),
        )
        for button, known, code, unknown in pairs:
            button.setVisible(self.applies())
            name = known[code].name if code else unknown
            button.setText(name)
            button.setAccessibleDescription(name)
        dialect = dialect_of(session.record) if session.record else Dialect.INTERMARC
        foreign = (
            "" if dialect == Dialect.INTERMARC else _("{format} record: not checked").format(format=dialect)
        )
        notice = foreign or (_("Migration mode") if session.mode.migration else "")
        self.mode.set_text(notice and f"! {notice}")
