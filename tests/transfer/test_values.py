"""What is typed in a link box, and what is shown and found of a heading."""

import sqlite3

import pytest

from tests.checks.building import PORTS, authority
from vedette.authorities import AuthoritySources, Store
from vedette.errors import VedetteError
from vedette.record.display import shown
from vedette.record.numbers import parse_number


@pytest.mark.parametrize("text", ["FRBNF119079661", "FRBNF11907966X", "cb11907966x", "FRBNF119079660000009"])
def test_a_wrong_check_character_is_refused(text):
    assert parse_number(text) is None


def test_only_a_sort_key_is_hidden():
    assert shown("C++: le guide: tome 1") == "C++: le guide: tome 1"
    assert shown("Louis (+14+:XIV:)") == "Louis (XIV)"


@pytest.mark.parametrize("text", ["por", "PORTS", "10000001", "10000099", '"ports"*'])
def test_a_search_finds_a_heading_in_its_place_only(text):
    store = Store()
    store.add([PORTS.record])
    assert "10000001" in [hit.authority.number for hit in AuthoritySources(store).search(text, ["166"])]
    assert "10000001" not in [hit.authority.number for hit in AuthoritySources(store).search(text, ["167"])]


def test_an_update_leaves_nothing_of_the_old_record():
    store = Store()
    store.add([PORTS.record, authority("10000001", "166 ## $a Havres").record])
    assert store.search("ports", ["166"], 5) == [] and store.by_other_number("merged", "10000099") is None
    assert store.get("10000001").display == "Havres"


def test_a_damaged_or_newer_store_is_refused_and_left_untouched(tmp_path):
    damaged, newer = tmp_path / "damaged", tmp_path / "newer"
    damaged.write_bytes(b"not a database" * 99)
    connection = sqlite3.connect(newer)
    connection.execute("PRAGMA user_version = 99")
    connection.close()
    for path in (damaged, newer):
        before = path.read_bytes()
        with pytest.raises(VedetteError, match=path.name):
            Store(path)
        assert path.read_bytes() == before
