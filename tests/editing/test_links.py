"""Refreshing, replacing and converting, on real and practice authorities."""

import pytest

from tests.support import corpus, vedette
from vedette import formats
from vedette.authorities import AuthoritySources
from vedette.editing import conversion
from vedette.editing.changes import applied
from vedette.editing.relinking import refreshes, replacements
from vedette.formats.text import parse_records, zone_line
from vedette.tables import load_spec

SPEC = load_spec()
OWN = "$4 0070 $5 X-1 $7 1990-1995"


@pytest.fixture(scope="module")
def sources():
    return AuthoritySources.from_files([*corpus("iso2709").glob("aut-*"), *corpus("sru").glob("aut-*")])


def real_records():
    files = [*corpus("iso2709").glob("bib-*"), *corpus("sru").glob("bib-*"), corpus("text/bib-export.txt")]
    return [found for path in files for found in formats.read_records(path)]


def record(*lines):
    return parse_records("\n".join(["000 00000n0 m 2200000   45i ", *lines]))[0]


def lines(record):
    return [zone_line(zone) for zone in record.zones]


def test_own_subfields_survive_a_refresh_and_a_relink(sources):
    stale = record(f"710 ## $3 90003001 $a Ancien nom {OWN}")
    fresh = applied(stale, refreshes(stale, SPEC, sources.get))
    assert lines(fresh)[0].endswith(f"$a Musée des phares et balises $c Ouessant, Finistère {OWN}")
    relinked = applied(fresh, replacements(fresh, SPEC, "90003001", sources.get("14406112")))
    assert lines(relinked)[0].startswith("710 ## $3 14406112") and lines(relinked)[0].endswith(
        f"recherche {OWN}"
    )


def test_a_form_in_the_original_script_is_not_stale(sources):
    original = record("710 ## $3 90003028 $w 20..c.rus. $a Общество друзей северных маяков $4 0070")
    assert refreshes(original, SPEC, sources.get) == []


def test_no_real_link_is_called_stale(sources):
    records = real_records()
    resolved = [
        number
        for found in records
        for zone in found.zones
        for number in zone.values("3")
        if sources.get(number)
    ]
    assert len(resolved) > 20
    assert [
        zone_line(change.before) for found in records for change in refreshes(found, SPEC, sources.get)
    ] == []


def test_a_merged_number_offers_its_successor_unticked(sources):
    [change] = refreshes(record("606 ## $3 90000903 $a Fanaux"), SPEC, sources.get, sources.successor)
    assert (zone_line(change.after), change.advised) == ("606 ## $3 90000003 $a Phares", False)


def test_replacing_reports_duplicates_and_misfits(sources):
    before = record("606 ## $3 90000001 $a Ports", "606 ## $3 90000003 $a Phares")
    assert [change.note for change in replacements(before, SPEC, "90000001", sources.get("90000003"))] == [
        "will duplicate another zone"
    ]
    [misfit] = replacements(before, SPEC, "90000001", sources.get("90001001"))
    assert misfit.after == misfit.before and "does not fit" in misfit.note


def test_a_pointer_resolves_through_917(sources):
    source = record("619 #6 $a Ports $1 frBN002120767 $x Domiciles")
    plan = conversion.best_plan(source.zones[0], source, SPEC, sources)
    assert (plan.terms[1].sure.number, plan.terms[1].candidates[0].match) == (
        "11975807",
        conversion.Resemblance.POINTER,
    )


def test_terms_are_matched_on_their_text():
    source = record(
        "619 #6 $1 frBN001647834 $a Littoral $1 frBN2301931 $y Normandie (France) $i 1900-1945 $z HA"
    )
    [change] = conversion.conversions(source, SPEC, AuthoritySources())
    assert change.after.tag == "606" and not change.advised
    assert [code for code, _value in change.after.subfields] == ["3", "a", "3", "y", "g", "3", "z"]


def test_every_real_619_is_offered_and_none_is_lost(sources):
    records = real_records()
    changes = [change for found in records for change in conversion.conversions(found, SPEC, sources)]
    assert len(changes) == sum(len(found.all("619")) for found in records) >= 85
    assert all(change.after and change.note for change in changes)


def test_the_refresh_command_rewrites_only_what_is_stale(tmp_path):
    real = corpus("iso2709/bib-utf8.not").read_bytes()
    with (tmp_path / "in.not").open("wb") as stream:
        stream.write(real)
        formats.write([record("606 ## $3 90000001 $a Havres")], stream, formats.Format.ISO2709)
    dry = vedette("refresh", tmp_path / "in.not", tmp_path / "out.not", "--dry-run")
    assert dry.stdout.splitlines() == [
        "record 150",
        "- 606 ## $3 90000001 $a Havres",
        "+ 606 ## $3 90000001 $a Ports",
    ]
    assert not (tmp_path / "out.not").exists()
    assert vedette("refresh", tmp_path / "in.not", tmp_path / "out.not").returncode == 0
    written = (tmp_path / "out.not").read_bytes()
    assert written.startswith(real) and b"Ports" in written[len(real) :]
    assert vedette("refresh", tmp_path / "in.not", "-").stdout.endswith("Ports\x1e\x1d")
