"""What the form shows: meaning first, codes at hand, and nothing cut."""

import pytest
from PySide6.QtWidgets import QLabel

from tests.support import corpus
from tests.ui.support import GUIDES, focus, go_to, lines, pick, press, rows, settle, show_at, write
from vedette.settings import user_settings
from vedette.ui.editor.form.phrases import spoken
from vedette.ui.editor.form.value_box import ValueBox
from vedette.ui.editor.form.zone_editor import MOST_ROWS
from vedette.ui.host.session import Caret
from vedette.ui.kit.widgets import ElidedLabel

RECORD = (
    "001 FRBNF444051790000000",
    "008 150827s 2015                 frfre     b  001 ",
    "245 1# $a Le |port $w ....b.fre.",
    "606 ## $3 11932889 $a Ports $3 11976033 $z +* 0500......- 1500......+:Moyen âge:",
    "700 ## $3 11907966 $w .0..b..... $a Hugo $m Victor $d 1802-1885 $4 0070",
    "750 ## $a Autre",
)


def closed(window):
    outline = window.editor.form.canvas.outline
    shown = (line for rank, line in enumerate(outline.lines) if rank not in {*outline.folded, outline.opened})
    return {line.zone.tag: spoken(line.phrases) for line in shown}


def test_closed_zones_say_what_they_mean_and_codes_show_on_request(edit):
    window = edit(*RECORD)
    go_to(window, "750")
    assert closed(window) == {
        "008": "2015, France, French",
        "245": "$a Le port",
        "606": "Ports, Moyen âge",
        "700": "Hugo, Victor (1802-1885), $4 Author of the text",
    }
    titles = window.editor.form.canvas.outline.titles
    assert [titles[rank] for rank in (0, 3, 4)] == ["Coded data", "Title and description", "Subjects"]
    press("Ctrl+Shift+X")
    assert set(closed(window)) == {"000", "001", "008", "245", "606", "700"} and user_settings().flag("codes")
    assert closed(window)["700"].startswith("$3 11907966, $w .0..b....., $a Hugo")
    assert "+* 0500" in closed(window)["606"] and focus().value == "Autre"


def test_a_link_is_one_row_until_codes_are_shown(edit):
    window = edit(*RECORD)
    go_to(window, "700")
    head, function = rows(window)
    assert head.box.face == (("$a", "Hugo"), ("$m", "Victor"), ("$d", "1802-1885"))
    assert (head.detail.text(), function.box.toPlainText()) == ("11907966", "Author of the text")
    press("Down", "Ctrl+Shift+X")
    assert [row.row.code for row in rows(window)] == list("3wamd4") and focus().value == "0070"


@pytest.mark.parametrize(("tag", "codes"), [("700", "34"), ("710", "34"), ("606", "3"), ("410", "3v")])
def test_a_new_linked_zone_shows_its_link_and_its_own_subfields_and_no_finding(edit, tag, codes):
    window = edit("245 1# $a Titre")
    pick("Ctrl+Return", tag)
    assert "".join(row.row.code for row in rows(window)) == codes
    assert not any(row.findings for row in rows(window)) and window.editor.zone_editor.notes.isHidden()
    assert [found for found in window.session.findings if found.tag == tag] == []


@pytest.mark.parametrize(("material", "values"), [("IMP", 0), ("IF", 2)])
def test_an_indicator_takes_room_only_if_there_is_a_choice(edit, material, values):
    window = edit("606 ## $3 90000001 $a Ports", guide=GUIDES[material])
    first, second = window.editor.zone_editor.header.indicators
    assert (len(first.choices.segments()) if first.isVisible() else 0, second.isVisible()) == (values, False)
    press("Ctrl+I", "Right")
    assert first.choices.hasFocus() and lines(window)[0][4] == ("1" if values else "#")


def test_a_very_long_zone_is_walked_and_edited_through_a_few_rows(edit):
    window = edit("899 ## " + " ".join(f"$a n{number}" for number in range(200)), "899 ## $a Fin")
    assert len(rows(window)) == MOST_ROWS
    press(*["Down"] * MOST_ROWS, "Tab")
    write("!")
    assert window.session.zone.subfields[MOST_ROWS + 1].value == f"n{MOST_ROWS + 1}!"
    press("Ctrl+Down", "Up")
    assert focus().value == "n199" and window.editor.zone_editor.earlier.isVisible()
    press("Ctrl+Z")
    assert focus().value == f"n{MOST_ROWS + 1}"


def cut_labels(editor):
    def is_cut(label):
        if isinstance(label, ElidedLabel):
            return label.sizeHint().width() > label.width() > 0
        return label.heightForWidth(label.width()) > label.height()

    shown = (label for label in editor.findChildren(QLabel) if label.isVisible() and label.text())
    lists = (one for one in editor.header.controls() if hasattr(one, "segments"))
    return [label.text() for label in shown if is_cut(label)] + [
        one.currentText() for one in lists if one.sizeHint().width() > one.width()
    ]


def test_nothing_is_cut_once_the_text_is_made_larger(edit):
    window = edit(*RECORD)
    show_at(window, 1920, 1050)
    try:
        press(*["Ctrl+="] * 5)
        assert cut_labels(window.editor.zone_editor) == []
    finally:
        press("Ctrl+0")


@pytest.mark.parametrize("file", ["iso2709/bib-utf8.not", "sru/bib-periodicals.xml", "sru/aut-hugo.xml"])
def test_no_name_or_control_of_a_real_zone_is_cut(french, start, file):
    window = start(corpus(file))
    show_at(window, 1366, 740)
    session, cut, seen = window.session, [], set()
    for key, record in list(session.document.items()):
        for index, zone in enumerate(record.zones):
            if zone.tag not in seen:
                seen.add(zone.tag)
                session.show_record(key, Caret(index))
                settle()
                cut += [(zone.tag, text) for text in cut_labels(window.editor.zone_editor)]
                columns, name = window.editor.form.canvas.outline.columns, session.tables.short_name(zone.tag)
                cut += [name] if columns.metrics.horizontalAdvance(name) > columns.name_width else []
    assert len(seen) > 10 and cut == []


def test_a_subfield_that_the_table_lacks_has_a_label_all_the_same(edit):
    window = edit("020 ## $b br. $e roman")
    assert rows(window)[1].name.text() == "Not in the table"


@pytest.mark.parametrize("widths", [(200, 600), (600, 200)])
def test_a_box_is_as_high_as_its_text_after_a_change_of_width(edit, widths):
    window = edit("245 1# $a Titre")
    box = ValueBox(window)
    box.show()
    box.resize(widths[0], box.height())
    box.set_value("Le tour du monde " * 3)
    box.resize(widths[1], box.height())
    settle()
    needed = box.blockBoundingRect(box.document().firstBlock()).height()
    assert needed <= box.height() < needed + box.fontMetrics().height()
