"""What was keyed is still known for keyed once the file has been saved and opened again."""

import json

import pytest

from tests.ui.support import answering, file_named, lines, press, rules, wait_until
from tests.ui.test_side_doors import BODY, START, SUBJECT, TITLE, VIOLATIONS
from vedette import formats
from vedette.checks import Severity
from vedette.cli import main
from vedette.document import keyed
from vedette.editing.offers import Mode
from vedette.editing.seen import seen_in
from vedette.formats.text import parse_zone

FALSE = SUBJECT.replace("Marées", "Courants")
LOAD_ONLY = "619 #6 $a Ports"
NUMBER = "001 FRBNF412345670000002"


def key_in(window, old, new):
    record, zone = window.session.record, parse_zone(new)
    edited = record.with_zone(record.zones.index(parse_zone(old)), zone) if old else record.adding(zone)
    window.session.apply(edited, "typing")


def saved_as(window, path, action="file.save_as"):
    with answering(file_named(path)):
        window.host.actions[action].trigger()
    return path


def deliverable(path):
    return main(["deliver", str(path), str(path.with_name("out.txt")), "--dry-run"]) == 0


@pytest.mark.parametrize(
    ("case", "suffix"),
    list(zip(VIOLATIONS["load-only"] + VIOLATIONS["protected"], ["txt", "xml", "not"] * 2, strict=True)),
)
def test_the_error_is_still_there_next_morning(edit, start, tmp_path, case, suffix):
    window = edit(NUMBER, *START)
    assert deliverable(window.session.document.path)
    key_in(window, *case)
    errors = rules(window, Severity.ERROR)
    path = saved_as(window, tmp_path / f"evening.{suffix}").rename(tmp_path / f"morning.{suffix}")
    assert errors and rules(start(path), Severity.ERROR) == errors
    assert not deliverable(path)
    assert main(["check", str(path)]) == 0


@pytest.mark.parametrize("head", [[], [NUMBER]])
def test_it_outlives_later_edits_and_its_fix_still_restores_the_text(edit, start, tmp_path, head):
    window = edit(*head, *START)
    key_in(window, SUBJECT, FALSE)
    window = start(saved_as(window, tmp_path / "a.txt").rename(tmp_path / "b.txt"))
    key_in(window, TITLE, TITLE + " de Brest")
    path = saved_as(window, tmp_path / "c.txt").rename(tmp_path / "d.txt")
    path.write_text(path.read_text("utf-8").replace("$4 0070", "$4 0360"), "utf-8")
    window = start(path)
    assert parse_zone(FALSE) not in window.session.sound_links()
    with answering(lambda dialog: dialog.reject() if not dialog.deliver.isVisible() else pytest.fail("goes")):
        press("Ctrl+E")
    (found,) = (one for one in window.session.findings if one.rule == "protected-edited")
    key_in(window, FALSE, found.fix.value)
    press("Ctrl+S")
    assert lines(window, "606") == [SUBJECT] and deliverable(path)


def test_a_false_heading_is_not_learnt(edit, start, tmp_path):
    window = edit(NUMBER, TITLE, BODY)
    key_in(window, None, FALSE)
    key_in(window, None, "700 ## $3 14444444 $w .0..b..... $a Dupont $4 0070")
    path = saved_as(window, tmp_path / "a.txt").rename(tmp_path / "b.txt")
    assert [one.number for one in seen_in(formats.read_records(path), window.session.spec)] == ["13333333"]
    window.session.authorities.seen.forget()
    sources = start(path).session.authorities
    wait_until(lambda: sources.counts()[1])
    assert main(["authorities", "import", "--headings", str(path)]) == 0
    assert sources.counts()[1] == 1


def test_an_exported_selection_is_no_way_round(edit, tmp_path):
    window = edit(NUMBER, *START)
    key_in(window, None, LOAD_ONLY)
    assert not deliverable(saved_as(window, tmp_path / "a.txt", "file.export_records"))


def test_only_the_keyed_copy_in_that_record_is_flagged(edit, start, tmp_path):
    window = edit(NUMBER, TITLE, LOAD_ONLY)
    key_in(window, None, LOAD_ONLY)
    path = saved_as(window, tmp_path / "a.txt").rename(tmp_path / "b.txt")
    assert rules(start(path), Severity.ERROR) == ["zone-load-only"]
    path.write_text(path.read_text("utf-8").replace("41234567", "47654321"), "utf-8")
    assert deliverable(path)


def test_migration_mode_vouches_for_it(edit, start, tmp_path):
    window = edit(NUMBER, TITLE)
    key_in(window, None, LOAD_ONLY)
    window = start(path := saved_as(window, tmp_path / "a.txt").rename(tmp_path / "b.txt"))
    window.session.set_mode(Mode(migration=True))
    key_in(window, TITLE, TITLE + " de Brest")
    press("Ctrl+S")
    assert deliverable(path) and not keyed.keyed_zones()


def test_sound_work_leaves_nothing_behind(edit, home):
    key_in(edit(*START, LOAD_ONLY), TITLE, TITLE + " de Brest")
    press("Ctrl+S")
    assert not (home / "keyed-zones.json").exists()


def test_the_oldest_are_forgotten(edit, monkeypatch):
    monkeypatch.setattr(keyed, "MOST_BYTES", 300)
    window = edit(NUMBER, TITLE)
    for rank in range(4):
        key_in(window, f"{LOAD_ONLY} {rank - 1}" if rank else None, f"{LOAD_ONLY} {rank}")
        press("Ctrl+S")
    assert [one.zone.first("a") for one in keyed.keyed_zones().zones] == ["Ports 2", "Ports 3"]


@pytest.mark.parametrize("content", [json.dumps({"format": 2}), "{", '{"format":1,"zones":[3]}'])
def test_a_memory_that_cannot_be_read_is_left_and_stops_no_save(edit, home, capsys, content):
    (memory := home / "keyed-zones.json").write_text(content)
    window = edit(NUMBER, TITLE)
    key_in(window, None, LOAD_ONLY)
    with answering(lambda notice: notice.close()):
        press("Ctrl+S")
    path = window.session.document.path
    assert LOAD_ONLY in path.read_text("utf-8") and memory.read_text() == content
    assert deliverable(path) and str(memory) in capsys.readouterr().err
