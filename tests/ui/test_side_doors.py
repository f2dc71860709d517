"""Each route into a record, with each kind of violation: it is refused or flagged, and never delivered."""

import random

import pytest
from PySide6.QtWidgets import QApplication

from tests.checks.building import authority
from tests.ui.support import answering, file_named, lines, pick, press, rules, wait_until, write
from vedette import formats
from vedette.checks import Severity
from vedette.editing.changes import Change, applied
from vedette.editing.mass_fixes import Fixer
from vedette.editing.replacing import Replacer
from vedette.editing.searching import Search
from vedette.formats.text import parse_zone, zone_line
from vedette.ui.host.session import Caret

TITLE = "245 1# $a Le port"
SUBJECT = "606 ## $3 11111111 $a Marées $3 12222222 $y Bretagne $g France"
BODY = "710 ## $3 13333333 $w ....b..... $a Phares et balises $4 0070"
START = [TITLE, SUBJECT, BODY]
# For each kind: a line of START or None, and what the violation makes of it.
VIOLATIONS = {
    "forbidden": [
        (SUBJECT, SUBJECT + " $n f. 12"),
        (BODY, BODY + " $2 x"),
        (SUBJECT, SUBJECT.replace("##", "1#")),
    ],
    "load-only": [
        (None, "619 #6 $a Ports"),
        (BODY, BODY.replace("$w", "$1 ISNI0000000123456789 $w")),
        (BODY, BODY.replace("$w", "$1 77 $w")),
    ],
    "protected": [
        (SUBJECT, SUBJECT.replace("Marées", "Courants")),
        (SUBJECT, SUBJECT.removesuffix(" $g France")),
        (BODY, BODY.replace("13333333", "12345678")),
    ],
    "mandatory": [
        (BODY, BODY.removesuffix(" $4 0070")),
        (BODY, BODY.replace("$3 13333333 ", "")),
        (SUBJECT, SUBJECT.replace(" $a Marées", "")),
    ],
}


def by_text_view(window, old, new):
    press("Ctrl+T", "Ctrl+Home")
    press(*["Down"] * (START.index(old) + 1), "Home", "Shift+End") if old else press("End", "Return")
    QApplication.clipboard().setText(new[:-2])
    press("Ctrl+V")
    write(new[-2:])
    press("Ctrl+T")


def by_paste(window, old, new):
    QApplication.clipboard().setText(new)
    press("Ctrl+Shift+V")


def by_copying_the_record(window, old, new):
    by_text_view(window, old, new)
    window.host.actions["edit.copy_record"].trigger()
    press("Ctrl+Shift+V")


def by_duplicating(window, old, new):
    by_text_view(window, old, new)
    press("Ctrl+Shift+N")


def by_template(window, old, new):
    by_text_view(window, old, new)
    if len(window.session.sound_links()) < len(window.session.record.zones):
        with answering(lambda refusal: refusal.close()):
            window.host.actions["record.save_template"].trigger()
        return
    window.host.actions["record.save_template"].trigger()
    write("Gabarit")
    press("Return")
    pick("Ctrl+N", "Gabarit")
    assert len(window.session.document) == 2


def by_form(window, old, new):
    """Try what the form offers for it: adding the zone or the subfield, typing over a row, removing a row."""
    if old is None:
        pick("Ctrl+Return", new[:3])
        return press("Escape")
    before, after, index = parse_zone(old), parse_zone(new), START.index(old)
    for position, subfield in enumerate(before.subfields):
        if subfield not in after.subfields:
            window.session.move_to(Caret(index, position))
            press("Ctrl+Shift+D")
    for code, value in [one for one in after.subfields if one not in before.subfields]:
        window.session.move_to(Caret(index))
        write(f"${code}{value}")
        press("Escape")
    return None


def by_replacing(window, old, new):
    session = window.session
    before, after = (parse_zone(line).subfields for line in (old or TITLE, new))
    gone, come = (
        [value for code, value in one if (code, value) not in other]
        for one, other in ((before, after), (after, before))
    )
    replacer = Replacer(Search((gone or ["0070"])[0]), "".join(come[:1]), session.spec, session.mode)
    session.apply_many({session.key: applied(session.record, replacer.changes(session.record))}, "replacing")


def by_batch_edit(window, old, new):
    """A batch edit asks the judge before it proposes a change."""
    record, zone = window.session.record, parse_zone(new)
    after = applied(record, [Change(START.index(old), parse_zone(old), zone)]) if old else record.adding(zone)
    assert window.session.new_judge().refusal(record, after)


def by_fixes(window, old, new):
    """No fix may wash a violation: it mends it, or leaves it flagged."""
    by_text_view(window, old, new)
    session = window.session
    for rule in dict.fromkeys(rules(window)):
        findings = [found for found in session.findings if found.rule == rule]
        changes = Fixer(session.spec, session.authorities.get, session.mode).changes(session.record, findings)
        session.apply(applied(session.record, changes), "fixing")


REFUSING = [by_form, by_replacing, by_batch_edit, by_fixes]
FLAGGING = [by_text_view, by_paste, by_copying_the_record, by_duplicating, by_template]


@pytest.mark.parametrize("route", REFUSING + FLAGGING)
@pytest.mark.parametrize("kind", VIOLATIONS)
def test_no_route_lets_a_violation_out(edit, tmp_path, route, kind):
    window = edit(*START)
    old, new = random.Random(f"{route.__name__} {kind}").choice(VIOLATIONS[kind])
    route(window, old, new)
    assert new in lines(window) or route in REFUSING
    assert new not in lines(window) or rules(window, Severity.ERROR)
    out, can_go = tmp_path / "out.txt", not rules(window, Severity.ERROR)

    def deliver(dialog):
        assert dialog.deliver.isVisible() == can_go
        press("Return")

    with answering(deliver, *[file_named(out)] * can_go):
        press("Ctrl+E")
    delivered = [
        zone_line(zone) for one in (formats.read_records(out) if can_go else ()) for zone in one.zones
    ]
    assert new not in delivered and bool(delivered) == can_go


@pytest.mark.parametrize(("old", "new"), [pair for pairs in VIOLATIONS.values() for pair in pairs])
def test_the_judge_refuses_every_violation(edit, old, new):
    by_batch_edit(edit(*START), old, new)


def test_a_name_cannot_be_typed_into_a_new_700(edit):
    window = edit(TITLE)
    pick("Ctrl+Return", "700")
    write("$aDupont")
    press("Escape")
    assert not any("$a" in line for line in lines(window, "700"))


def test_a_loaded_link_stays_sound_when_it_is_copied_to_another_record(edit):
    # Its indicator is wrong, so its heading is not learnt: only the copy vouches for it.
    window = edit("606 9# $3 11111111 $a Marées")
    press("Ctrl+Shift+C")
    pick("Ctrl+N", "IMP")
    press("Return", "Ctrl+Shift+V")
    assert window.session.authorities.heading("11111111") is None
    assert lines(window, "606") and "protected-edited" not in rules(window)


@pytest.mark.parametrize("refresh", ["F7", "Ctrl+F5"])
def test_a_link_that_was_made_here_goes_stale_like_any_other(edit, refresh):
    window = edit("606 ## $3 10000001 $a Havres")

    def receive(heading):
        window.session.authorities.add([authority("10000001", f"166 ## $a {heading}").record])
        window.host.application.recheck()

    receive("Ports")
    with answering(*[lambda _review: press("Return")] * (refresh != "F7")):
        press(refresh)
    assert lines(window) == ["606 ## $3 10000001 $a Ports"]
    receive("Ports maritimes")
    assert rules(window) == ["link-stale"]


def test_a_name_seen_only_as_a_subject_gives_no_warning_until_it_can_be_mended(edit):
    window = edit(
        TITLE, "600 ## $3 11907966 $a Hugo $m Victor", "700 ## $3 11907966 $a Hugo $m Victor $4 0070"
    )
    wait_until(lambda: window.session.authorities.counts()[1])
    window.host.application.recheck()
    assert "subfield-missing" in rules(window, Severity.INFO)
    window.session.authorities.add([authority("11907966", "100 ## $w .0..b..... $a Hugo $m Victor").record])
    window.host.application.recheck()
    assert "subfield-missing" in rules(window, Severity.WARNING)
