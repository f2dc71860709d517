"""A real record, edited from opening to reopening by keyboard alone."""

from tests.support import corpus
from tests.ui.support import answering, copy_of, file_named, lines, pick, picker, press, rows, rules, write


def test_link_two_zones_change_the_material_and_save(start, tmp_path):
    path = copy_of(corpus("iso2709/bib-utf8.not"), tmp_path)
    before = path.read_bytes().split(b"\x1d")
    window = start()
    with answering(file_named(path)):
        press("Ctrl+O")
    for name in ("aut-subjects.xml", "aut-corporate-bodies.xml"):
        with answering(file_named(corpus(f"sru/{name}"))):
            press("Ctrl+L")
    press("Ctrl+PgDown")
    untouched = lines(window)

    pick("Ctrl+Return", "606")
    write("art popu")
    assert "Art populaire" in window.editor.preview.toPlainText()
    assert lines(window) == untouched
    press("Return")
    write("bretagne")
    preview = window.editor.preview.toPlainText()
    assert "Art populaire -- Bretagne (France)" in preview
    assert "renamed" in preview and "left out" in preview
    press("Return")
    subject = "606 ## $3 11942239 $a Art populaire $3 90001001 $y Bretagne $g France"
    assert subject in lines(window)

    pick("Ctrl+Return", "710")
    write("bibliotheque nationale strategie")
    press("Return")
    write("author of the text")
    press("Return")
    name = lines(window, "710")[-1]
    assert "$a Bibliothèque nationale de France $b Délégation" in name and name.endswith("$4 0070")
    assert rules(window, "error") == []

    press("F9")
    write("obj")
    assert "$4 “Function code” is forbidden for OBJ" in picker(window).description.text()
    assert window.session.material == "IMP"
    press("Return")
    assert rules(window, "error") == ["subfield-forbidden"]
    press("F8")
    assert "forbidden for OBJ" in rows(window)[-1].notes.text.text() and rows(window)[-1].box.hasFocus()
    lit = window.editor.rule.list.lit
    assert (lit.element, lit.word) == ("$4", "✕ forbidden")

    press("Ctrl+Z")
    assert (window.session.material, rules(window, "error")) == ("IMP", [])
    press("Ctrl+S")
    assert "No error remains" in window.statusBar().currentMessage()
    press("Ctrl+W")

    reopened = start(path)
    press("Ctrl+PgDown")
    assert sorted(lines(reopened)) == sorted([*untouched, subject, name])
    after = path.read_bytes().split(b"\x1d")
    assert after[:1] + after[2:] == before[:1] + before[2:]
