"""`python -m tests.tools.catalogues` brings the catalogue back in step."""

import ast
import gettext
import io
import re
from string import Formatter

import pytest

from tests.tools import catalogues
from tests.tools.catalogues import forms

PERCENT_FIELD = re.compile(r"%(?:\(\w+\))?[srd]")


def placeholders(text):
    try:
        named = {field[1:] for field in Formatter().parse(text) if field[1] is not None}
    except ValueError:  # a lone brace, in a text that is never formatted
        named = {"lone brace"}
    return named | set(PERCENT_FIELD.findall(text))


def keeps_placeholders(english, french):
    wanted = [placeholders(form) for form in forms(english)]
    given = [placeholders(form) for form in forms(french)]
    # The French singular also serves for 0, so it may show a count that the English one spells out.
    return (
        len(given) == len(wanted)
        and given[-1] == wanted[-1]
        and wanted[0] <= given[0] <= wanted[0] | wanted[-1]
    )


def built_texts(source):
    """The lines where a text is put together before it is looked up, and so is never found."""
    lines = []
    for call in ast.walk(ast.parse(source)):
        if isinstance(call, ast.Call) and getattr(call.func, "id", None) in catalogues.KEYWORDS:
            texts = call.args[: 2 if call.func.id == "ngettext" else 1]
            lines += [text.lineno for text in texts if is_built(text)]
    return lines


def is_built(node):
    match node:
        case ast.JoinedStr() | ast.BinOp() | ast.Call(func=ast.Attribute(attr="format" | "join")):
            return True
        case ast.IfExp():  # the extractor would glue both branches into one text
            return any(
                isinstance(branch, ast.Constant) or is_built(branch) for branch in (node.body, node.orelse)
            )
    return False


def messages_of(compiled):
    """What gettext will serve. Bytes would also compare the header, which names Babel's version."""
    return {key: text for key, text in gettext.GNUTranslations(io.BytesIO(compiled))._catalog.items() if key}


@pytest.fixture(scope="module")
def used():
    return catalogues.source_texts()


def test_every_text_has_french(used):
    french = catalogues.translations()
    assert [text for text in used if text not in french] == []


def test_no_entry_is_stale_or_fuzzy(used):
    entries = [entry for entry in catalogues.load() if entry.id]
    assert [entry.id for entry in entries if entry.id not in used or entry.fuzzy] == []


def test_french_has_one_catalogue_and_both_its_files():
    assert {path.name for path in catalogues.FRENCH.parent.iterdir()} == {"fr.po", "fr.mo"}


def test_the_compiled_catalogue_is_in_step():
    stored = catalogues.FRENCH.with_suffix(".mo").read_bytes()
    assert messages_of(stored) == messages_of(catalogues.compiled())
    plural = gettext.GNUTranslations(io.BytesIO(stored)).plural
    assert [plural(count) for count in (0, 1, 2)] == [0, 0, 1]


def test_french_keeps_the_placeholders():
    assert [pair for pair in catalogues.translations().items() if not keeps_placeholders(*pair)] == []


def test_one_english_text_has_one_french_translation():
    english = re.findall(r"(?ms)^msgid (.*?)^msg", catalogues.FRENCH.read_text("utf-8"))
    assert len(set(english)) == len(english) > 1


def test_no_text_is_built_before_it_is_translated():
    files = catalogues.SOURCE.rglob("*.py")
    assert [f"{path.name}:{line}" for path in files for line in built_texts(path.read_text("utf-8"))] == []


@pytest.mark.parametrize(
    "source",
    [
        '_(f"{n} zones")',
        'N_("zone " + tag)',
        '_("{n} zones".format(n=2))',
        'ngettext("a zone", f"{n} zones", n)',
        '_("yes" if sure else "no")',
    ],
)
def test_a_built_text_is_noticed(source):
    assert built_texts(source) == [1]


@pytest.mark.parametrize(
    ("english", "french"),
    [
        ("{file} saved", "{fichier} enregistré"),
        ("{file} saved", "enregistré"),
        ("{file} saved", "{file enregistré"),
        ("invalid: %(value)r", "incorrect"),
        (("{n} zone", "{n} zones"), ("{n} zone", "des zones")),
    ],
)
def test_a_changed_placeholder_is_noticed(english, french):
    assert not keeps_placeholders(english, french)
