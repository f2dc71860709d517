import csv
import threading
import unicodedata
from collections import Counter

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support import corpus
from tests.ui.support import (
    GUIDES,
    answering,
    copy_of,
    file_named,
    go_to,
    lines,
    press,
    settle,
    wait_until,
    write,
)
from vedette.checks.findings import SEVERITIES
from vedette.checks.tally import rule_name
from vedette.editing.offers import Mode
from vedette.editing.searching import Search
from vedette.ui.features.batch.check_pane import CheckPane

LINKED = "606 ## $3 11111111 $a Port"


@pytest.fixture
def open_records(start, tmp_path):
    def open_records(*records):
        path = tmp_path / "records.txt"
        path.write_text("\n".join(f"000 {GUIDES['IMP']}\n{text}\n" for text in records), "utf-8")
        return start(path)

    return open_records


@pytest.fixture
def real(start, tmp_path):
    return start(copy_of(corpus("iso2709/bib-utf8.not"), tmp_path))


def asking(*texts, keys=("Return",)):
    def step(_dialog):
        for text in texts:
            write(text)
            press("Tab")
        press(*keys)

    return step


def accept(_dialog):
    press("Return")


def records(window):
    return [record for _key, record in window.session.document.items()]


def listed(window):
    model = window.workspace.record_pane.list.records
    return [model.key_at(row) for row in range(model.rowCount())]


def walk_to(pane, rule):
    for _line in pane.tally.counts:
        if pane.group.rule != rule:
            press("Down")
    assert pane.group.rule == rule


def test_every_rule_has_plain_words():
    assert [rule for rule in SEVERITIES if rule_name(rule) == rule] == []


@pytest.mark.parametrize("typed", ["NFC", "NFD"])
@pytest.mark.parametrize("stored", ["NFC", "NFD"])
def test_both_spellings_match_and_accents_stay_with_their_letter(typed, stored):
    value = unicodedata.normalize(stored, "Été, étés, ete")

    def found(text, **options):
        spans = Search(unicodedata.normalize(typed, text), **options).spans(value)
        return [unicodedata.normalize("NFC", value[start:end]) for start, end in spans]

    assert found("été") == ["Été", "été"]
    assert found("été", words=True) == found("Été", match_case=True) == ["Été"]
    assert found("te") == ["te"]
    assert found("s", words=True) == []


def test_the_counts_of_real_records_are_those_of_each_record(real):
    session = real.session
    press("Ctrl+Shift+F8")
    tally = real.findChild(CheckPane).tally
    expected = Counter(
        found.rule
        for key, record in session.document.items()
        for found in session.findings_of(key, record, session.new_checker())
    )
    assert expected and tally.records == len(session.document)
    links = expected.pop("link-unresolved")
    assert real.findChild(CheckPane).unverified.text.text() == f"{links} links not verified."
    assert Counter(g.rule for g in tally.rules() for _ in range(tally.counts[g].findings)) == expected


def test_a_line_lists_its_records_and_an_edit_outdates_the_counts(open_records):
    window = open_records("245 1# $a Un", f"245 1# $a Deux\n{LINKED}\n{LINKED}", f"{LINKED}\n{LINKED}")
    width = window.editor.form.width()
    press("Ctrl+Shift+F8")
    pane = window.findChild(CheckPane)
    walk_to(pane, "zone-duplicate")
    press("Return")
    assert (listed(window), window.session.key, window.session.caret.zone) == ([1, 2], 1, 2)
    assert not pane.notice.isVisible() and window.editor.form.width() == width
    go_to(window, "245")
    write("x")
    assert "Out of date" in pane.notice.text()
    press("Ctrl+Shift+F8")
    assert not pane.notice.isVisible()
    with answering(accept):
        press("Ctrl+Shift+F7")
    assert [len(record.all("606")) for record in records(window)] == [0, 1, 1]
    assert "zone-duplicate" not in [group.rule for group in pane.tally.counts]
    press("Escape")
    assert pane.isHidden() and window.editor.rule.isVisible()


def test_a_check_can_be_stopped(real, monkeypatch):
    gate, findings_of = threading.Event(), real.session.findings_of

    def held(*arguments):
        assert threading.current_thread() is threading.main_thread() or gate.wait(30)
        return findings_of(*arguments)

    monkeypatch.setattr(real.session, "findings_of", held)
    real.host.actions["tools.check_file"].trigger()
    pane = real.findChild(CheckPane)
    wait_until(pane.bar.isVisible)
    QTest.keyClick(pane.again, " ")
    gate.set()
    settle()
    assert pane.summary.text() == "The check was stopped." and not pane.tally.counts


def test_reports_keep_text_as_text(open_records, tmp_path):
    window = open_records(f"245 1# $a =1+1 <script>é\n{LINKED}\n{LINKED}")
    for name in ("report.csv", "report.html"):
        with answering(file_named(tmp_path / name)):
            window.host.actions["tools.export_report"].trigger()
    with (tmp_path / "report.csv").open(encoding="utf-8-sig", newline="") as stream:
        found = list(csv.DictReader(stream, delimiter=";"))
    assert len(found) == len(window.session.findings)
    assert {line["Title"] for line in found} == {"'=1+1 <script>é"}
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "&lt;script&gt;é" in page and "<script" not in page
    assert "<td>Same zone twice</td><td>606</td><td>1</td><td>1</td>" in page


@pytest.mark.parametrize("migration", [False, True])
def test_replacing_skips_and_counts_protected_text(edit, migration):
    window = edit("001 port", "245 1# $a Port, port e\u0301", LINKED, "619 ## $a port")
    window.session.set_mode(Mode(migration=migration))
    before = records(window)

    def review(dialog):
        assert dialog.remark.text().startswith(f"{3 - migration} matches were skipped")
        press("Return")

    with answering(asking("port", "quai"), review):
        press("Ctrl+H")
    last = "619 ## $a " + ("quai" if migration else "port")
    assert lines(window) == ["001 port", "245 1# $a quai, quai e\u0301", LINKED, last]
    press("Ctrl+Z")
    assert records(window) == before


def test_a_link_number_is_never_replaced(edit):
    window = edit(LINKED, "999 ## $3 11111111")
    with answering(asking("11111111", "22222222")):
        press("Ctrl+H")
    assert window.session.undo_stack.count() == 0
    assert "2 matches were skipped" in window.statusBar().currentMessage()


def test_a_bad_tag_is_explained(edit):
    edit(LINKED)

    def step(dialog):
        asking("a", "", "6X")(dialog)
        assert "“6X” is not a tag" in dialog.fault.text() and QApplication.activeModalWidget() is dialog
        press("Escape")

    with answering(step):
        press("Ctrl+H")


def test_finding_and_replacing_in_real_records(real):
    before = records(real)
    keys = [
        key
        for key, record in enumerate(before)
        if any("an" in v.lower() for z in record.zones if z.tag[:2] == "26" for v in z.values("a"))
    ]
    with answering(asking("an", "", "26x", "$a")):
        press("Ctrl+H")
    assert len(keys) > 10 and listed(real) == keys and real.session.zone.tag[:2] == "26"
    with answering(asking("an", "Lutèce"), accept):
        press("Ctrl+H")
    assert [key for key, record in enumerate(records(real)) if record != before[key]] == keys
    press("Ctrl+Z")
    assert records(real) == before and not real.session.document.changes()


def test_a_zone_that_changes_during_the_review_is_left_as_it_now_is(real):
    def edit_then_accept(dialog):
        item = dialog.kept()[0]
        record = real.session.document.record(item.key)
        meanwhile[item.key] = record.with_zone(item.change.at, item.change.before._replace(indicators="99"))
        real.session.apply_many(meanwhile, "meanwhile")
        accept(dialog)

    meanwhile = {}
    with answering(asking("an", "Lutèce", "26x", "$a"), edit_then_accept):
        press("Ctrl+H")
    changes = real.session.document.changes()
    assert len(changes) > 1 and all(changes[key] == record for key, record in meanwhile.items())


def test_the_fix_at_the_caret_mends_each_finding_of_a_zone(open_records):
    faulty = "610 ## $a  $a Un $a  $a Deux $a "
    window = open_records(faulty, faulty)
    window.session.set_mode(Mode(migration=True))
    before = records(window)
    press("Ctrl+Shift+F8")
    walk_to(window.findChild(CheckPane), "subfield-empty")
    press("Return")
    with answering(accept):
        press("Ctrl+Shift+F7")
    assert [record.first("610").values("a") for record in records(window)] == [["Un", "Deux"]] * 2
    window.host.actions["edit.undo"].trigger()
    assert records(window) == before


def test_a_fix_that_adds_an_empty_row_is_not_offered(edit):
    window = edit("606 ## $a Port")
    press("Ctrl+Shift+F8")
    pane = window.findChild(CheckPane)
    walk_to(pane, "subfield-missing")
    press("Ctrl+Shift+F7")
    assert not pane.fix.isEnabled() and "No finding here" in window.statusBar().currentMessage()


def test_a_fix_leaves_load_only_data_alone(edit):
    window = edit("619 ## $a Port", "619 ## $a Port")
    press("Ctrl+Shift+F8")
    walk_to(window.findChild(CheckPane), "zone-duplicate")
    press("Ctrl+Shift+F7")
    assert len(lines(window)) == 2 and "1 match was skipped" in window.statusBar().currentMessage()
