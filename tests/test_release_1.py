"""The two promises: a program written against release 1 still works, and what it stored opens whole.

The files are in ../shared/release-1, whose README gives the values expected here.
"""

import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from tests.support import child_environment, corpus, shared
from vedette import api
from vedette.authorities import AuthoritySources
from vedette.authorities.sources import store_path
from vedette.document.recovery import find_lost_work
from vedette.editing.saved_templates import saved_templates
from vedette.settings import Settings
from vedette.tables import load_spec
from vedette.training.marking import mark
from vedette.training.progress import Transcript, trainees
from vedette.training.trainer.bundle import read_bundle, sources_of
from vedette.training.trainer.results import read_results

LOCAL, BODY = "86548293", "14406112"
SCORES = [1, 0, 1, 0, 0, 0, 0]
FIRST_RECORD = [
    "245 1# $a La |côte à 5 {dollar} $d Texte imprimé",
    f"606 ## $3 {LOCAL} $a Zostères $g plantes",
    f"610 ## $3 {BODY} $a Bibliothèque nationale de France $b Délégation à la stratégie et à la recherche",
]


@pytest.fixture
def files(release_1_home, tmp_path):
    return shutil.copytree(shared("release-1/files"), tmp_path / "files", copy_function=shutil.copyfile)


def lines(record):
    return list(map(api.zone_text, record.zones))


def assert_holds(now, stored, place=""):
    """Every stored value is still there. A later release may add keys."""
    if isinstance(stored, dict):
        for key, value in stored.items():
            assert_holds(now[key], value, f"{place}/{key}")
    elif isinstance(stored, list):
        for rank, pair in enumerate(zip(now, stored, strict=True)):
            assert_holds(*pair, f"{place}/{rank}")
    else:
        assert now == stored, place


def test_a_program_written_against_the_api_passes():
    command = [sys.executable, shared("release-1/api_user.py"), corpus("")]
    result = subprocess.run(command, capture_output=True, text=True, env=child_environment(), timeout=300)
    assert (result.returncode, result.stdout) == (0, "api_user: all assertions hold\n"), result.stderr


def test_the_settings_are_read_and_outlive_a_change(release_1_home):
    stored = json.loads((release_1_home / "settings.json").read_bytes())
    del stored["format"]
    Settings().set(script="original")
    settings = Settings()
    readers = {str: settings.text, int: settings.number, list: settings.texts}
    assert {key: readers[type(value)](key) for key, value in stored.items()} == stored
    assert (settings.text("trainee"), settings.refusal, settings.flag("network")) == ("Zoé", "", False)


def test_the_store_has_every_authority_even_one_that_is_only_in_its_log(release_1_home):
    sources = AuthoritySources()
    [local] = sources.local_authorities()
    assert (local.number, local.record.first("600").first("a")) == (LOCAL, "Vu à Brest")
    for words in ("zosteres", "herbes de mer"):
        assert sources.search(words, ["166"])[0].authority.number == LOCAL
    bodies = list(api.read(corpus("sru/aut-corporate-bodies.xml")))
    assert [sources.get(body.identifier[5:13]).record.zones for body in bodies] == [b.zones for b in bodies]
    with closing(sqlite3.connect(store_path())) as db:
        tables = ("authorities", "forms", "other_numbers")
        assert [db.execute(f"SELECT count(*) FROM {name}").fetchone()[0] for name in tables] == [31, 111, 41]


def test_the_imported_table_judges_records(release_1_home):
    spec = load_spec()
    table = spec.bibliographic.get("695")
    assert spec.faults == [] and table.official and table.link.head_from == ("167",)
    assert (table.zone_row.label.fr, table.columns) == ("Port d’attache", ("IMP", "SON", "ASP"))
    cells = {row.element: "".join(row.cells) for row in table.rows}
    assert cells == {"zone": "AAI", "~1": "OOI", "~1=#": "OOI", "$3": "OOI", "$a": "OAI"}
    assert [row.repeatable for row in table.rows if row.is_subfield] == [False, False]
    record = api.Record(zones=(api.transfer("695", "90001001"),))
    assert ("695", "zone-forbidden") in [(one.tag, one.rule) for one in api.check(record, material="ASP")]


def test_the_template(release_1_home):
    [template] = saved_templates()
    assert (template.name, template.fault, lines(template.record)) == ("Modèle « côte »", "", FIRST_RECORD)


@pytest.mark.parametrize(("name", "changed", "rows"), [("unsaved.not", 3, 5), ("unsaved.xml", 1, 8)])
def test_a_journal_gives_back_the_unsaved_work(release_1_home, tmp_path, name, changed, rows):
    found = find_lost_work()
    try:
        assert (len(found.work), found.refusals) == (2, [])
        [work] = [work for work in found.work if work.path.name == name]
        assert (work.count, work.whole, work.file_vanished) == (changed, True, True) and not work.damaged
        with closing(work.restore()) as document:
            assert len(document) == rows
            api.write([record for _key, record in document.items()], back := tmp_path / "back.txt")
        assert back.read_bytes() == shared(f"release-1/expected/{name}.recovered.txt").read_bytes()
    finally:
        for work in found.work:
            work.keep()


@pytest.mark.parametrize("suffix", ["txt", "not", "xml", "json"])
def test_a_saved_file_keeps_its_links_its_material_and_its_unfinished_line(files, suffix):
    first, second = api.read(files / f"own-zones.{suffix}")
    assert lines(first) == FIRST_RECORD
    assert not {"link-unresolved", "link-stale"} & {one.rule for one in api.check(first)}
    assert load_spec().kinds.material_of(second) == "OBJ"
    assert second.first("999").first("a") == "30 note à finir"
    assert "line-unfinished" in [one.rule for one in api.check(second)]


def test_the_backup_of_a_saved_file(files):
    first, _second = api.read(files / "own-zones.txt.vedette.bak")
    assert lines(first) == FIRST_RECORD[::2]


def test_the_trainees_progress(release_1_home):
    [(name, path)] = trainees().items()
    progress = Transcript(name)
    assert (name, progress.lessons) == ("Zoé", {"reading"})
    assert [attempt.score for attempt in progress.attempts] == SCORES
    entries = map(json.loads, path.read_bytes().splitlines())
    stored = [entry["attempt"] for entry in entries if "attempt" in entry]
    assert_holds([attempt.to_data() for attempt in progress.attempts], stored)


def test_the_bundle_can_still_be_solved(files):
    bundle = read_bundle(path := files / "semaine-1.vedette-bundle")
    assert (bundle.title, bundle.exam, len(bundle.authorities)) == ("Semaine 1", False, 14)
    assert [f"{one.kind} {one.zone}" for one in bundle.exercises] == [
        *("custom 606", "status 601", "predict 601", "repair 710", "build 606", "adapt 601", "convert 610")
    ]
    assert_holds([one.to_data() for one in bundle.exercises], json.loads(path.read_bytes())["exercises"])
    spec, sources = load_spec(), sources_of(bundle.authorities)
    assert sources.get(LOCAL) and sources.get(BODY)
    assert [mark(one, one.model, spec, sources).score for one in bundle.exercises] == [1] * 7


def test_the_results_and_their_automatic_copy(files, release_1_home):
    [copy] = (release_1_home / "training" / "results").iterdir()
    for path in (files / "zoe.vedette-results", copy):
        results = read_results(path)
        assert (results.trainee, results.title, results.total) == ("Zoé", "Semaine 1", 7)
        assert [attempt.score for attempt in results.attempts] == SCORES
        assert [attempt.hints for attempt in results.attempts] == [0, 0, 0, 1, 0, 0, 0]
        assert len(results.authorities) == 14
        assert_holds([one.to_data() for one in results.attempts], json.loads(path.read_bytes())["attempts"])
