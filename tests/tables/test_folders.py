import os

import pytest

from tests.checks.building import SIXTH, SPEC, record, spec_with
from vedette.settings import Settings
from vedette.tables import Spec, SpecError, load_spec
from vedette.tables.zone_file import parse_table


def test_our_own_files_have_no_fault():
    spec = Spec()
    assert spec.authority is not None and spec.faults == []


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("$g   | R  | | A I A", "$g   | R  | | A I", 16, "row $g: 2 letters for 3"),
        ("$g   | R  | | A I A", "$g   | R  | | A X A", 16, "row $g: “X”"),
        ("$g   | R  |", "$g   | RR |", 16, "row $g: repeatability"),
        ("$g   | R  | |", "$g   | R  | Y |", 16, "row $g: protection"),
        ("$g   |", "g |", 16, "row g:"),
        ("$g   |", "$a   |", 16, "row $a: “$a” is given twice"),
        ("$3z  |", "$3y  |", 18, "row $3y:"),
        ("$3   |", "$8   |", 5, "“$3” is missing"),
        ("IMP SON CP", "IMP SON XYZ", 11, "“XYZ” is not a material"),
        ("IMP SON CP", "IMP SPE ASP", 11, "given twice"),
        ("format: 1", "format: 2", 1, "newer version"),
        ("format: 1", "format: one", 1, "“one” is not a possible value"),
        ("zone: 690", "zone: 69", 2, "“69”"),
        ("standing: official", "", 1, "“standing” is missing"),
        ("types: MON", "types: BOOK", 4, "“BOOK”"),
        ("own: 9", "owned: 9", 8, "“owned”"),
        ("3=number", "3=nombre", 10, "“3=nombre”"),
    ],
)
def test_a_faulty_file_is_named_with_its_row_and_left_out(tmp_path, old, new, line, words):
    spec = spec_with(tmp_path, local=SIXTH.replace(old, new))
    (fault,) = map(str, spec.faults)
    assert fault.startswith(f"{tmp_path / 'local.txt'}, line {line}: ") and words in fault
    assert not spec.bibliographic.get("690").official and spec.bibliographic.get("606")


def test_no_cut_of_a_file_crashes_the_reader():
    refused = 0
    for end in range(len(SIXTH)):
        try:
            parse_table(SIXTH[:end], "cut", SPEC.kinds)
        except SpecError:
            refused += 1
    assert refused > len(SIXTH) / 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_by_notepad_is_read(tmp_path, encoding):
    (tmp_path / "690.txt").write_bytes(SIXTH.replace("\n", "\r\n").encode(encoding))
    assert Spec([tmp_path]).bibliographic.get("690").zone_row.label.fr == "Port d’attache"


def test_two_files_of_one_zone_are_reported_and_hidden_files_ignored(tmp_path):
    (tmp_path / "._a.txt").write_bytes(b"\x00\x05")
    (fault,) = spec_with(tmp_path, a=SIXTH, b=SIXTH).faults
    assert "a.txt" in str(fault) and "b.txt" in str(fault)


def test_each_folder_overrides_those_before_it(tmp_path, home, monkeypatch):
    folders = [tmp_path / "first", tmp_path / "second", tmp_path / "shared", home / "tables"]
    for folder in folders:
        folder.mkdir()
    monkeypatch.setenv("VEDETTE_TABLES", os.pathsep.join(map(str, folders[:2])))
    Settings().set(shared_tables=str(folders[2]))
    for folder in folders:
        (folder / "606.txt").write_text(f"source: {folder.name}\n" + SIXTH.replace("690", "606"), "utf-8")
        assert load_spec().bibliographic.get("606").source == folder.name


def test_a_missing_folder_is_refused_unless_tolerated(tmp_path, monkeypatch):
    monkeypatch.setenv("VEDETTE_TABLES", str(tmp_path / "gone"))
    with pytest.raises(SpecError, match="gone"):
        load_spec()
    assert len(load_spec(tolerant=True).faults) == 1


def test_a_site_letter_replaces_the_local_zone(tmp_path):
    text = '[materials.OBJ]\nletter = "o"\n[record_types.HIS]\nletter = "5h#"\n'
    (tmp_path / "guide.toml").write_text(text, "utf-8")
    kinds = Spec([tmp_path]).kinds
    before = record("997 ## $m OBJ $t HIS", material=None, record_type=None)
    after = kinds.with_record_type(kinds.with_material(before, "OBJ"), "HIS")
    assert kinds.of(before) == kinds.of(after) == ("OBJ", "HIS")
    assert (after.guide[22], after.guide[7:10], after.zones) == ("o", "5h ", ())
    assert kinds.materials["OBJ"].label.fr == "objet"
    # The site has taken the letter that we infer for MED, which goes back to the local zone.
    medal = kinds.with_material(after, "MED")
    assert (medal.guide[22], medal.first("997").first("m"), kinds.material_of(medal)) == (" ", "MED", "MED")
    assert not kinds.materials["OBJ"].letter_inferred


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('[materials.OBJ]\nletter = "a"', "IMP and OBJ"),
        ('[record_types.HIS]\nletter = "#m9"', "MON and HIS"),
        ('[materials.OBJ]\nletter = "ob"', "OBJ.letter"),
        ('material_position = "22"', "position"),
        ("format = 2", "newer version"),
        ("[materials", "cannot be used"),
        ("materials = 3", "cannot be used"),
    ],
)
def test_a_faulty_guide_file_is_named_and_left_out(tmp_path, text, words):
    (tmp_path / "guide.toml").write_text(text, "utf-8")
    spec = Spec([tmp_path])
    (fault,) = map(str, spec.faults)
    assert "guide.toml" in fault and words in fault
    assert spec.kinds.materials == SPEC.kinds.materials
