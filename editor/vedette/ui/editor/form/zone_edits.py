"""Turns what the user does in the open zone into edits of the record."""

from vedette.editing import subfields
from vedette.editing.layout import FormRow, Layout, Role
from vedette.editing.offers import subfield_offer
from vedette.i18n import _
from vedette.record import Subfield, Zone
from vedette.tables import LinkRule
from vedette.transfer import Authority, Script, link, segments_of
from vedette.transfer.authority import script_of
from vedette.transfer.linking import chosen_form, held_form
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

    def add_subfield(
        self, code: str, after: FormRow | None, before_caret: str | None = None, text: str = ""
    ) -> bool:
        """With `before_caret`, the row's value is split: `text` goes to the new subfield."""
        zone, position = self.layout.zone, after.position if after else None
        refusal = subfield_offer(zone, self.session.rules, code, self.session.mode).refusal
        if after and before_caret is not None and position is not None:
            if refusal:
                self.set_value(after, before_caret + text)
            elif not after.value.replace("$", "") and after.code == code:
                before_caret = ""
            zone = subfields.with_value(zone, position, before_caret.removesuffix(" "))
        if refusal:
            self.session.say(_("${code} cannot be added: {reason}.").format(code=code, reason=refusal))
            return False
        zone, at = subfields.adding(zone, self.link_rule, position, Subfield(code, text))
        self.session.apply_zone(zone, _("adding ${code}").format(code=code), self._caret(at))
        return True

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

    def linked(self, row: FormRow, authority: Authority) -> Zone:
        rule = self.link_rule
        assert rule is not None and row.role == Role.LINK
        return link(self.layout.zone, rule, row.place or 0, authority, self.session.script)

    def link(self, row: FormRow, authority: Authority) -> None:
        zone, rule = self.linked(row, authority), self.link_rule
        position = segments_of(zone, rule)[row.place or 0].link if rule else None
        self.session.apply_zone(
            zone, _("linking {heading}").format(heading=authority.display), self._caret(position)
        )

    def shown_script(self) -> Script:
        """The option in force, unless the zone holds another form of its authority."""
        if (head := self._head()) and not self.session.proposal:
            rule, authority = head
            held = held_form(self.layout.zone, rule, segments_of(self.layout.zone, rule)[0], authority)
            if held and held != chosen_form(authority, rule, self.session.script):
                return script_of(held)
        return self.session.script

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
        number = segments_of(self.layout.zone, rule)[0].number if rule else None
        authority = self.session.authorities.get(number) if number else None
        fits = rule and authority and authority.tag in rule.head_from and authority.linkable
        return (rule, authority) if fits and rule and authority else None

    def _caret(self, position: int | None) -> Caret:
        return Caret(self.session.caret.zone, position)
