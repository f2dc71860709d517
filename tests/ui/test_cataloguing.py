"""Whole records of four kinds, catalogued from nothing by keys, and held against real records."""

import pytest

from tests.support import corpus
from tests.ui.support import go_to, pick, press, write
from vedette import api
from vedette.cli import main
from vedette.formats.text import zone_line
from vedette.record.numbers import number_of, record_identifier
from vedette.tables import load_spec

# What the BnF adds by itself: its ANL's Guide, the ark, and bibliography and former numbers.
GIVEN_BY_THE_BNF = {"000", "003", "015", "017"}


@pytest.fixture(scope="module")
def real():
    names = ["iso2709/bib-iso5426.not", *(f"sru/{path.name}" for path in corpus("sru").glob("bib-*"))]
    return [record for name in names for record in api.read(corpus(name))]


def tags_of(record):
    return {zone.tag for zone in record.zones if zone.tag < "900"} - GIVEN_BY_THE_BNF


@pytest.fixture
def window(start):
    """A new user's window, who has only loaded the headings of two real files."""
    files = corpus("iso2709/bib-iso5426.not"), corpus("sru/bib-recordings.xml")
    assert main(["authorities", "import", "--headings", *map(str, files)]) == 0
    return start(practice=False)


def new_record(material, record_type):
    pick("Ctrl+N", material)

    write(record_type)
    press("Return")


def fill(window, tag, *answers):
    """Go to a zone of the template, or add it. Each answer but the last is followed by Enter."""
    go_to(window, tag) if window.session.record.first(tag) else pick("Ctrl+Return", tag)
    for rank, answer in enumerate(answers):
        press("Return") if rank else None
        write(answer)


def create_linked(window, tag, title):
    fill(window, tag, title)
    choices = window.editor.zone_editor.input.suggestions.list
    row = next(at for at, choice in enumerate(choices.choices) if choice.text.startswith("Create a record"))
    press(*["Down"] * (row - choices.currentRow()), "Return")


def saved(window, tmp_path):
    """The file as it is written. No record may have a warning, in the window or in `check`."""
    session = window.session
    for key, record in session.document.items():
        found = session.findings_of(key, record, session.new_checker())
        assert [(one.rule, one.tag, one.code) for one in found if one.severity != "info"] == []
    session.document.save(tmp_path / "new.not")
    records = list(api.read(tmp_path / "new.not"))
    assert [one for one in api.check(records, keyed=True) if one.severity != "info"] == []
    return records


def assert_like(record, real, identifier):
    """It has the zones of that real record, and is of its kind. Older records lack the 051."""
    model, kinds = next(one for one in real if one.identifier == identifier), load_spec().kinds
    assert kinds.of(record) == kinds.of(model)
    assert tags_of(record) - {"051"} == tags_of(model) - {"051"} and tags_of(record) >= tags_of(model)
    for tag in ("008", "009"):
        assert len(record.control(tag) or "") == len(model.control(tag) or "")
    assert (record.control("009") or " ")[0] == (model.control("009") or " ")[0]
    assert record.identifier.startswith("LOCAL7") and not record.first("245").first("d")


def test_a_book_in_a_series(window, real, tmp_path):
    new_record("IMP", "MON")
    fill(window, "020", "978-2-00-000000-6$bbr.")
    fill(window, "100", "martellange", "0070", "")
    fill(window, "245", "Carnets de voyage$fÉtienne Martellange")
    fill(window, "260", "Brest$cÉditions de la Rade$d2026")
    fill(window, "280", "1 vol. (96 p.)$d24 cm")
    fill(window, "295", "Cahiers de l'Estran$v3")
    create_linked(window, "410", "Cahiers de l'Estran")
    write("3")
    book, series = saved(window, tmp_path)
    assert_like(book, real, "FRBNF392369200000005")
    assert (
        zone_line(book.first("410"))
        == f"410 ## $3 {number_of(series.identifier)} $t Cahiers de l'Estran $v 3"
    )
    assert load_spec().kinds.of(series) == ("IMP", "COL") and series.first("222")


def test_a_periodical_with_a_former_title(window, real, tmp_path):
    for title, first, years in (
        ("La Vigie", "N° 1 (1901)", "1901-1935"),
        ("Le Guetteur", "N° 1 (1936)", "1936-"),
    ):
        new_record("IMP", "PER")
        fill(window, "222", f"{title}$bBrest")
        fill(window, "245", title)
        fill(window, "255", first)
        fill(window, "260", f"Brest$cImprimerie du Port$d{years}")
        fill(window, "280", "$d43 cm")
        fill(window, "326", "Mensuel")
    fill(window, "780", "vigie", "")
    press("Shift+F7")
    former, later = saved(window, tmp_path)
    assert_like(later, real, "FRBNF424438810000009")
    assert zone_line(later.first("780")) == f"780 #0 $3 {number_of(former.identifier)} $t La Vigie (Brest)"
    assert zone_line(former.first("785")) == f"785 #0 $3 {number_of(later.identifier)} $t Le Guetteur (Brest)"


def test_a_sound_recording_with_two_anl(window, real, tmp_path):
    new_record("SON", "MON")
    fill(window, "028", "Ondine$aON 12")
    fill(window, "050", "g04", "")
    fill(window, "245", "Deux pièces de nô")
    fill(window, "260", "Brest$cOndine$d1968")
    fill(window, "280", "1 disque$c33 t$d30 cm")
    fill(window, "295", "Théâtres du monde")
    create_linked(window, "410", "Théâtres du monde")
    fill(window, "606", "nô pièces", "")
    for title in ("Le pin", "La grue"):
        press("Ctrl+M")
        write(title)
        fill(window, "316", "$cRadio Iroise$d19680302")
    parent, first, second, _series = saved(window, tmp_path)
    assert_like(parent, real, "FRBNF457652520000004")
    for rank, child in enumerate((first, second), 1):
        assert_like(child, real, "FRBNF385031270010004")
        assert child.identifier == record_identifier(number_of(parent.identifier), rank)
        assert child.first("082").first("v") == f"00{rank}"


def test_a_still_image(window, real, tmp_path):
    new_record("IF", "MON")
    assert window.session.zone.tag == "100"
    fill(window, "100", "martellange", "0310", "")
    fill(window, "245", "Le cloître du prieuré$e[dessin]")
    fill(window, "260", "$d[1617]")
    fill(window, "280", "1 dess.$cplume et lavis$d30 x 45 cm")
    fill(window, "300", "Daté en bas à droite")
    fill(window, "607", "jonvelle", "")
    fill(window, "610", "prieuré jonvelle", "")
    [image] = saved(window, tmp_path)
    assert_like(image, real, "FRBNF403330180000001")
    assert zone_line(image.first("051")) == "051 ## $a sti $b n"
