import random
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing
from pathlib import Path

import pytest

from tests.support import child_environment, corpus, vedette
from vedette import formats, paths
from vedette.authorities import AuthoritySources, Store, store_file
from vedette.authorities import store as store_module
from vedette.authorities.importing import ImportReport
from vedette.authorities.practice import practice_authority
from vedette.authorities.sources import practice_store, store_path
from vedette.cli import main
from vedette.errors import VedetteError
from vedette.formats.text import parse_records, record_text
from vedette.record.numbers import ark_for, identifier_for

PRACTICE = paths.RESOURCES / "practice" / "authorities.txt"
GUIDE = next(formats.read_records(PRACTICE)).guide
DAMAGED = f"000 {GUIDE}too long\n166 ## $a Zq\n\n"


def text_of(number, *lines):
    return "\n".join([f"000 {GUIDE}", f"001 {identifier_for(str(number))}", *lines, "", ""])


def records(*texts):
    return parse_records("".join(texts))


def many(folder, count):
    file = folder / "many.txt"
    file.write_text("".join(text_of(10_000_000 + at, f"166 ## $a Zq {at}") for at in range(count)), "utf-8")
    return file


def numbers(sources, text):
    return [int(hit.authority.number) for hit in sources.search(text) if not hit.authority.is_practice]


def sound_count():
    with closing(sqlite3.connect(store_path())) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        sources = ("authorities", "forms", """words WHERE words MATCH '"166z"*'""")
        (count,) = {db.execute(f"SELECT count(*) FROM {source}").fetchone()[0] for source in sources}
    return count


@pytest.mark.parametrize(
    "text",
    [
        *("oeuvre", "ŒUV LODZ", "lodz l'œuvre", "l’oeuvre", "loeuvre", "oneill", "neill o", "xiv", "Лодз"),
        *("anticonstitutionnellem oeu", "10000001", identifier_for("10000001"), ark_for("10000001")),
        f"https://catalogue.bnf.fr/{ark_for('10000001')}",
    ],
)
def test_what_a_search_ignores_and_takes(text):
    sources = AuthoritySources()
    heading = "166 ## $a L'|œuvre de Łódź anticonstitutionnellement $z +14+:XIV:"
    sources.add(records(text_of(10000001, heading, "166 ## $a Лодзь", "466 ## $a O’Neill")))
    assert numbers(sources, text) == [10000001]
    assert not numbers(sources, "14") and not numbers(sources, "anticonstitutionnez oeu")


def test_an_exact_heading_comes_before_a_crowd():
    sources = AuthoritySources()
    crowd = [text_of(10_000_000 + at, f"100 ## $a Zola {at}", "400 ## $a Zola") for at in range(80)]
    sources.add(records(*crowd, text_of(11000000, "166 ## $a Zola")))
    found = numbers(sources, "zola")
    assert found[0] == 11000000 and len(set(found)) == 30


def test_searches_agree_with_a_plain_scan_through_updates_and_removals():
    chance, store, held = random.Random(1), Store(), {}

    def words():
        return ["".join(chance.choices("ab", k=chance.randint(1, 4))) for _ in range(chance.randint(1, 3))]

    for _round in range(300):
        number = str(10_000_000 + chance.randrange(40))
        if chance.random() < 0.2:
            store.remove(number)
            held.pop(number, None)
        else:
            held[number] = words()
            store.add(records(text_of(number, f"166 ## $a {' '.join(held[number])}")))
        query = words()
        expected = {n for n, has in held.items() if all(any(w.startswith(q) for w in has) for q in query)}
        assert {hit.authority.number for hit in store.search(" ".join(query), ["166"], 99)} == expected


def test_every_real_heading_is_found_first():
    sources = AuthoritySources()
    sources.load(file := corpus("iso2709/aut-iso5426.not"))
    for record in formats.read_records(file):
        authority = sources.get(record.identifier[5:13])
        if authority.display:
            hits = sources.search(authority.display, [authority.tag])
            assert authority.number in [hit.authority.number for hit in hits if hit.rank == 0]


def test_reading_goes_on_while_a_batch_is_written(tmp_path):
    store, found = Store(tmp_path / "store"), []
    store.add(records(text_of(10000001, "166 ## $a Ports")))
    with store._file.writing() as db:
        db.execute("DELETE FROM authorities")
        reader = threading.Thread(target=lambda: found.extend(store.search("por", ["166"], 5)))
        reader.start()
        reader.join(10)
        assert [hit.text for hit in found] == ["Ports"]


def test_a_cancelled_import_keeps_what_it_says_and_can_be_finished(tmp_path):
    file, report, sources = many(tmp_path, 6000), ImportReport(), AuthoritySources()
    with pytest.raises(ZeroDivisionError):
        sources.load(file, lambda share: share / 0, report)
    assert 0 < report.stored == sound_count() < 6000
    assert sources.load(file) == sound_count() == 6000


def test_a_large_import_leaves_its_index_in_one_piece(tmp_path, monkeypatch):
    monkeypatch.setattr(store_module, "BATCH", 300)
    monkeypatch.setattr(store_module.index, "_MERGED_PAGES", 1)
    sources = AuthoritySources()
    assert sources.load(many(tmp_path, 2000)) == sound_count() and numbers(sources, "1999 z") == [10001999]
    with closing(sqlite3.connect(store_path())) as db:
        assert db.execute("SELECT count(DISTINCT segid) FROM words_idx").fetchone() == (1,)


def test_a_killed_import_leaves_the_store_sound(tmp_path):
    file, sources = many(tmp_path, 20_000), AuthoritySources()
    code = f"import {store_module.__name__} as s, vedette.cli as c; s.BATCH = 200; c.main()"
    command = [sys.executable, "-c", code, "authorities", "import", str(file)]
    with subprocess.Popen(command, env=child_environment()) as child:
        while child.poll() is None and not numbers(sources, "zq 500"):
            time.sleep(0.01)
        child.kill()
    assert 500 < sound_count() < 20_000


def test_practice_stays_out_of_the_users_store():
    sources, report = AuthoritySources(), ImportReport()
    assert sources.load(PRACTICE, report=report) == sources.add(formats.read_records(PRACTICE)) == 0
    practice = practice_store().starting_with("9")
    assert report.practice == len(practice) and sound_count() == 0
    assert all(practice_authority(one.number).record == one.record for one in practice)


def test_local_authorities_are_listed_and_removed():
    sources = AuthoritySources()
    sources.add(records(text_of(80000001, "166 ## $a Zq"), text_of(10000001, "166 ## $a Zq")))
    assert [one.number for one in sources.local_authorities()] == [sources.get("80000001").number]
    sources.remove("80000001")
    assert sources.get("80000001") is None and numbers(sources, "zq") == [10000001]


def test_a_damaged_store_is_told_once_and_reads_as_empty():
    store_path().parent.mkdir(parents=True, exist_ok=True)
    store_path().write_bytes(before := b"not a database" * 99)
    sources, told = AuthoritySources(), []
    sources.on_fault = told.append
    assert sources.get("10000001") is None and sources.search("ports") and sources.get("90000042")
    with pytest.raises(VedetteError, match="cannot be used"):
        sources.add(records(text_of(10000001, "166 ## $a Ports")))
    assert len(told) == 1 and store_path().read_bytes() == before


def test_the_command_line_reports_what_it_leaves_out_and_searches(tmp_path):
    file = tmp_path / "mixed.txt"
    book = "000 00000n0 m 2200000   45a \n245 1# $a Zq\n\n"
    good = text_of(10000001, "166 ## $a Zqa", "466 ## $a Zqb") + text_of(10000002, "110 ## $a Zqb")
    file.write_text(DAMAGED + book + good, "utf-8")
    done = vedette("authorities", "import", file)
    assert (done.returncode, done.stdout) == (1, "2 authorities loaded.\n")
    assert all(words in done.stderr for words in ("its Guide has", "left out: 1.", "not authorities: 1."))
    assert vedette("authorities", "search", "zqb").stdout == "10000002\t110\tZqb\n10000001\t166\tZqa\n"
    assert vedette("authorities", "search", "zqb", "--for", "606").stdout == "10000001\t166\tZqa\n"
    assert vedette("authorities", "import", tmp_path / "absent").returncode == 2


UNIMARC = """<record xmlns="info:lc/xmlns/marcxchange-v2" format="UNIMARC" type="Authority">
<leader>00000cx  a2200000   45  </leader><controlfield tag="001">FRBNF119079660</controlfield>
<datafield tag="100" ind1=" " ind2=" "><subfield code="a">19750331afrey50</subfield></datafield>
<datafield tag="200" ind1=" " ind2="1"><subfield code="a">Hugo</subfield></datafield></record>"""


def test_a_unimarc_authority_replaces_nothing(tmp_path, capsys):
    sources = AuthoritySources()
    sources.add(records(text_of(11907966, "100 ## $a Hugo")))
    (file := tmp_path / "unimarc.xml").write_text(UNIMARC, "utf-8")
    assert main(["authorities", "import", str(file)]) == 2 and "is in UNIMARC" in capsys.readouterr().err
    assert sources.add(formats.read_records(file)) == 0
    assert AuthoritySources().get("11907966").display == "Hugo"
    with pytest.raises(VedetteError, match="another MARC format"):
        AuthoritySources.from_files([file])


def test_a_unimarc_authority_that_release_1_stored_is_not_used():
    AuthoritySources().add(records(text_of(11907966, "100 ## $a Hugo")))
    (record,) = (entry.record for entry in formats.read_bytes(UNIMARC.encode()))
    with closing(sqlite3.connect(store_path())) as db, db:
        db.execute("UPDATE authorities SET record = ?", (record_text(record),))
    assert AuthoritySources().get("11907966") is None


@pytest.mark.parametrize("keep", [False, True])
def test_a_colleagues_local_authority_is_shown_and_what_it_replaces_is_kept(tmp_path, home, capsys, keep):
    same = text_of(80000002, "166 ## $a Same")
    AuthoritySources().add(mine := records(text_of(80000001, "166 ## $a Mine"), same))
    (file := tmp_path / "theirs.txt").write_text(text_of(80000001, "166 ## $a Theirs") + same, "utf-8")
    assert main(["authorities", "import", *["--keep-local"] * keep, str(file)]) == 0
    said, copies = capsys.readouterr().out, list(home.glob("replaced-authorities/*"))
    assert "“Mine”" in said and "“Theirs”" in said and "Same" not in said
    assert AuthoritySources().get("80000001").display == ("Mine" if keep else "Theirs")
    assert [list(formats.read_records(copy)) for copy in copies] == ([] if keep else [mine[:1]])
    assert all(str(copy) in said for copy in copies)


def test_what_another_program_writes_is_noticed():
    sources = AuthoritySources()
    assert sources.get("10000001") is None and not sources.catch_up()
    for text in ("Old", "New"):
        AuthoritySources().add(records(text_of(10000001, f"166 ## $a {text}")))
        assert sources.catch_up() and sources.get("10000001").display == text and not sources.catch_up()


def test_a_store_cut_to_nothing_is_told_and_left_as_it_is():
    store_path().write_bytes(b"")
    with pytest.raises(VedetteError, match="cut to nothing"):
        AuthoritySources().add(records(text_of(10000001, "166 ## $a Ports")))
    assert store_path().read_bytes() == b""


@pytest.mark.parametrize("moved", [False, True])
def test_on_a_network_drive_the_store_does_without_its_log(home, monkeypatch, moved):
    if moved:
        with closing(AuthoritySources()) as sources:
            sources.add(records(text_of(10000002, "166 ## $a Zqb")))
    monkeypatch.setattr(store_file, "is_on_network", lambda path: True)
    one, other = AuthoritySources(), AuthoritySources()
    one.add(records(text_of(10000001, "166 ## $a Zqa")))
    other.add(records(text_of(10000003, "166 ## $a Zqc")))
    assert len(numbers(one, "zq")) == 2 + moved
    assert [path.name for path in home.iterdir()] == [store_path().name]


@pytest.mark.skipif(sys.platform != "linux", reason="Linux alone lists its mounts so")
def test_a_network_drive_is_told_by_its_file_system(tmp_path, monkeypatch):
    (mounts := tmp_path / "mounts").write_text(
        "a / ext4 rw\nb /our\\040share cifs rw\nc /our\\040share/d ext4 rw\n"
    )
    monkeypatch.setattr(store_file, "_MOUNTS", mounts)
    names = ("/store", "/our share/store", "/our share/d/store")
    assert [store_file.is_on_network(Path(name)) for name in names] == [False, True, False]
