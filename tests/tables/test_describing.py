from dataclasses import replace

from tests.checks.building import SPEC
from vedette.tables.describing import source


def test_our_phrases_are_translated_and_any_other_source_is_kept(french):
    def said(text):
        return source(replace(SPEC.bibliographic.get("606"), source=text))

    assert said("BnF; repeatability as given by X") == "BnF; répétabilité d’après X"
    assert said("https://example.org/690") == "https://example.org/690"
