"""The main job on data of our own, so that any clone tests it. `.ci/run` repeats it on other versions."""

import pytest

from tests.checks.building import BREST, PORTS, SAMPLE
from tests.ui.support import answering, file_named, lines, pick, press, rules, write
from vedette import api


@pytest.mark.parametrize("suffix", ["not", "xml", "json", "txt"])
def test_a_606_is_previewed_linked_and_saved(start, tmp_path, suffix):
    path, authorities = tmp_path / f"records.{suffix}", tmp_path / f"authorities.{suffix}"
    api.write(api.read(SAMPLE), path)
    heading = PORTS.record.first("166").with_subfields([api.Subfield("a", "Cales de radoub")])
    api.write([PORTS.record.with_zone(2, heading), BREST.record], authorities)
    before = list(api.read(path))
    window = start()
    with answering(file_named(path)):
        press("Ctrl+O")
    with answering(file_named(authorities)):
        press("Ctrl+L")
    press("Ctrl+PgDown")
    untouched = lines(window)

    pick("Ctrl+Return", "606")
    write("cales de rad")
    assert "Cales de radoub" in window.editor.preview.toPlainText()
    assert lines(window) == untouched
    press("Return")
    write("bretagne")
    assert "Cales de radoub -- Bretagne (France)" in window.editor.preview.toPlainText()
    press("Return")
    subject = "606 ## $3 10000001 $a Cales de radoub $3 90001001 $y Bretagne $g France"
    assert lines(window, "606")[-1] == subject and rules(window, "error") == []
    press("Ctrl+S")
    assert not window.isWindowModified()
    press("Ctrl+W")

    after = list(api.read(path))
    assert after[:1] + after[2:] == before[:1] + before[2:]
    reopened = start(path)
    press("Ctrl+PgDown")
    assert sorted(lines(reopened)) == sorted([*untouched, subject])


def test_the_caret_walks_through_every_zone_of_the_sample(start, tmp_path):
    """Each step refills the indicators' choices, which PySide6 6.8 and 6.9 can crash on."""
    records = list(api.read(SAMPLE))
    api.write(records, path := tmp_path / "records.not")
    window = start(path)
    for record in records:
        last = len(record.zones) - 1
        press(*["Ctrl+Down"] * (last - window.session.caret.zone))
        assert (window.session.record.zones, window.session.caret.zone) == (record.zones, last)
        press("Ctrl+PgDown")
