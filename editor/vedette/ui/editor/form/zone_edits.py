"""Turns what the user does in the open zone into edits of the record."""

from vedette.editing import subfields
from vedette.editing.layout import FormRow, Layout, Role
from vedette.editing.offers import subfield_offer
from vedette.i18n import _
from vedette.record import Subfield, Zone
from vedette.tables import LinkRule
from vedette.tables.model import LINK_CODE
from vedette.transfer import Authority, Script, link, segments_of
from vedette.transfer.authority import script_of
from vedette.transfer.linking import chosen_form, fits, held_form
from vedette.ui.host.session import Caret, Session


class ZoneEdits:
    """The edits of the open zone. `layout` is the one on screen."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.layout = Layout(Zone(""), [], [])

    @property
    def link_rule(self) -> LinkRule | None:
        return rules.table.link if (rules := self.session.rules) else None

    def set_value(self, row: FormRow, value: str, typing: object = None) -> None:
        session, zone = self.session, self.layout.zone
        typing = typing and (session.caret.zone, typing)
        if value == row.value:
            return
        if row.position is not None:
            session.apply_zone(subfields.with_value(zone, row.position, value), _("typing"), typing=typing)
        elif session.zone:
            session.apply_zone(zone._replace(text=value, draft=True), _("typing"), typing=typing)
        elif session.record:
            session.apply(session.record.with_guide(value), _("typing"), typing=typing)

    def set_indicator(self, number: int, value: str) -> None:
        if zone := self.session.zone:
            self.session.apply_zone(subfields.with_indicator(zone, number, value), _("changing an indicator"))

    def refusal(self, code: str) -> str:
        return subfield_offer(self.layout.zone, self.session.rules, code, self.session.mode).refusal

    def only_row_for(self, code: str) -> int | None:
        """The row to go to rather than add one: a link, or a subfield that is there and cannot repeat."""
        rules, link, rows = self.session.rules, self.link_rule, self.layout.rows
        links = [at for at, row in enumerate(rows) if row.role == Role.LINK and row.lock is None]
        if link and links and code in (LINK_CODE, *link.subdivisions):
            return next((at for at in links if not rows[at].value), None if link.subdivisions else links[0])
        table_row = rules.row_for(code) if rules else None
        if table_row is None or table_row.repeatable is not False or self.session.mode.permissive:
            return None
        own = (at for at, row in enumerate(rows) if row.role == Role.TEXT and row.lock is None)
        return next((at for at in own if rows[at].code == code and rows[at].value), None)

    def add_subfield(self, code: str, after: FormRow | None, rest: str = "") -> None:
        """`rest` is the end of that row's value, which goes to the new subfield."""
        zone, position = self.layout.zone, after.end if after else None
        if after and after.role == Role.TEXT and after.lock is None and position is not None:
            zone = subfields.with_value(zone, position, after.value.removesuffix(rest).removesuffix(" "))
        zone, at = subfields.adding(zone, self.link_rule, position, Subfield(code, rest))
        self.session.apply_zone(zone, _("adding ${code}").format(code=code), self._caret(at))

    def add_typed(self, row: FormRow, code: str, text: str) -> None:
        """Bring a held text into the zone."""
        zone, at = subfields.adding(self.layout.zone, self.link_rule, row.end, Subfield(code, text))
        self.session.apply_zone(zone, _("adding ${code}").format(code=code), self._caret(at))

    def split(self, row: FormRow, kept: str, parts: list[Subfield]) -> list[Subfield]:
        """Cut a row's value down to `kept`, and add these subfields after it. Returns those refused."""
        assert row.position is not None
        zone, at, refused = subfields.with_value(self.layout.zone, row.position, kept), row.position, []
        for part in parts:
            if subfield_offer(zone, self.session.rules, part.code, self.session.mode).refusal:
                refused.append(part)
            else:
                zone, at = subfields.adding(zone, self.link_rule, at, part)
        self.session.apply_zone(zone, _("splitting the pasted text"), self._caret(at))
        return refused

    def recode(self, row: FormRow, code: str) -> None:
        if row.position is not None:
            zone = subfields.with_code(self.layout.zone, row.position, code)
            text = _("changing ${old} to ${new}").format(old=row.code, new=code)
            self.session.apply_zone(zone, text, self._caret(row.position))

    def remove(self, row: FormRow) -> None:
        if row.position is None or not row.removable:
            reason = (
                _("This row is mandatory.") if row.mandatory else _("This row cannot be removed by itself.")
            )
            self.session.say(reason)
            return
        zone = subfields.removing(self.layout.zone, self.link_rule, row.position)
        caret = self._caret(max(row.position - 1, 0))
        self.session.apply_zone(zone, _("removing ${code}").format(code=row.code), caret)

    def move(self, row: FormRow, step: int) -> None:
        moved = (
            None
            if row.position is None
            else subfields.moving(self.layout.zone, self.link_rule, row.position, step)
        )
        if moved is None:
            self.session.say(_("This row cannot move further."))
        else:
            self.session.apply_zone(
                moved[0], _("moving ${code}").format(code=row.code), self._caret(moved[1])
            )

    def move_onto(self, row: FormRow, target: FormRow) -> None:
        if row.position is not None and target.position is not None:
            zone, link = self.layout.zone, self.link_rule
            if step := subfields.places_between(zone, link, row.position, target.position):
                self.move(row, step)

    def linked(self, row: FormRow, authority: Authority) -> tuple[Zone, int | None]:
        """The zone with that link, and where the link stands in it."""
        rule, place = self.link_rule, row.place or 0
        assert rule is not None and row.role == Role.LINK
        zone = link(self.layout.zone, rule, place, authority, self.session.script)
        position = segments_of(zone, rule)[place].link
        if row.after is None or position is None:
            return zone, position
        # A subdivision is added last, and then moved up to where it was asked for.
        step = subfields.places_between(zone, rule, position, row.after) + 1
        return subfields.moving(zone, rule, position, step) or (zone, position)

    def link(self, row: FormRow, authority: Authority) -> None:
        zone, position = self.linked(row, authority)
        self.session.apply_zone(
            zone, _("linking {heading}").format(heading=authority.display), self._caret(position)
        )

    def shown_script(self) -> Script:
        """The option in force, unless the zone holds another form of its authority."""
        if (head := self._head()) and not self.session.proposal:
            rule, authority = head
            held = held_form(self.layout.zone, rule, self.layout.segments[0], authority)
            if held and held != chosen_form(authority, rule, self.session.script):
                return script_of(held)
        return self.session.script

    def has_scripts(self) -> bool:
        """Whether the script option matters here: the authority has several forms, or a script is chosen."""
        if not (self.link_rule and self.link_rule.scripts):
            return False
        head = self._head()
        return self.session.script != Script.FIRST or bool(head and len(head[1].headings) > 1)

    def transfer_again(self) -> None:
        """Rewrite the head in the script that is now chosen."""
        if head := self._head():
            rule, authority = head
            if not authority.form_in(self.session.script):
                self.session.say(_("The authority has no such form: its first one is used."))
            zone = link(self.layout.zone, rule, 0, authority, self.session.script)
            if zone.settled() != self.layout.zone.settled():
                self.session.apply_zone(zone, _("changing the script"))

    def _head(self) -> tuple[LinkRule, Authority] | None:
        rule = self.link_rule
        number = self.layout.segments[0].number if self.layout.segments else None
        authority = self.session.heading(number) if number else None
        return (rule, authority) if rule and authority and fits(authority, rule, 0) else None

    def _caret(self, position: int | None) -> Caret:
        return Caret(self.session.caret.zone, position)
