import pytest

from tests.ui.support import focus, lines, pick, picker, press, write
from vedette.ui.features.characters.catalogue import search

# The offscreen platform says so of every pop-up.
pytestmark = pytest.mark.qt_log_ignore("This plugin does not support grabbing the keyboard", extend=True)


@pytest.mark.parametrize(
    ("query", "character"),
    [
        ("h point souscrit", "ḥ"),
        ("h dot below", "ḥ"),
        ("H dot below", "Ḥ"),
        ("ayn", "ʻ"),
        ("ts", "t͡s"),
        ("oe", "œ"),
        ("espace insecable", "\xa0"),
        ("no-break space", "\xa0"),
        ("filing bar", "|"),
        ("U+1E25", "ḥ"),
        ("05d0", "א"),
    ],
)
def test_a_character_is_found_by_name_or_code_point(query, character):
    assert search(query, [])[0].value == character


@pytest.mark.parametrize("query", ["U+001F", "U+D800", "U+FFFFFF", "U+200F", "U+FFFF"])
def test_what_would_harm_a_file_is_not_offered(query):
    assert search(query, []) == []


@pytest.mark.parametrize("view", [(), ("Ctrl+T",)])
def test_it_replaces_the_selection_and_comes_first_next_time(edit, view):
    window = edit("245 1# $a Muhammad")
    press(*view, *["Left"] * 5, "Shift+Left")
    box = focus()
    pick("F2", "h dot below")
    assert focus() is box
    assert lines(window) == ["245 1# $a Muḥammad"]
    press("F2", "Escape", "F2", "Return")
    assert lines(window) == ["245 1# $a Muḥḥammad"]


def test_it_works_in_a_search_box(edit):
    window = edit("245 1# $a Le port")
    press("Ctrl+K")
    write("c")
    pick("F2", "oe")
    assert picker(window).query.text() == "cœ"
