"""The guide's two walk-throughs: the first ten minutes, and the book, which is played as it is printed."""

import re

import pytest

from tests.support import ROOT, corpus
from tests.ui.support import answering, button, copy_of, lines, pick, press, rules, settle, wait_until, write
from vedette import api

STEP = re.compile(r"^\| \d+ \| (.*?) \|", re.MULTILINE)
TOKEN = re.compile(r"\*\*(.+?)\*\*|`(.+?)`")


@pytest.mark.parametrize("guide", ["guide.md", "fr/guide.md"])
def test_a_book_takes_at_most_fifty_keystrokes(start, request, guide):
    if guide.startswith("fr"):
        request.getfixturevalue("french")
    window, keystrokes = start(practice=False), 0
    window.host.actions["file.sample"].trigger()
    settle()
    for step in STEP.findall((ROOT / "docs" / guide).read_text("utf-8")):
        for key, text in TOKEN.findall(step):
            press(re.sub("Enter|Entrée", "Return", key).replace("Bas", "Down")) if key else write(text)
            # Tags and codes are neither values nor search words.
            keystrokes += 1 if key else len(text) if re.fullmatch(r"\$.|\d{3}", text) else 0
    assert [re.sub(r" \$w \S+", "", line) for line in lines(window)[3:]] == [
        "020 ## $a 978-2-00-000000-6 $b br.",
        "051 ## $a txt $b n",
        "100 ## $3 90007001 $a Verne $m Jules $d 1828-1905 $4 0070",
        "245 1# $a Le phare du bout du monde $e roman $f Jules Verne",
        "260 ## $a Brest $c Éditions de la Rade $d 2026",
        "280 ## $a 1 vol. (224 p.) $d 18 cm",
        "606 ## $3 90000003 $a Phares $3 90001001 $y Bretagne $g France"
        " $3 90002002 $z +* 1800......- 1899......+:19e siècle:",
        "710 ## $3 90003001 $a Musée des phares et balises $c Ouessant, Finistère $4 0360",
    ]
    assert set(rules(window)) == {"link-practice"}
    assert keystrokes <= 50


def test_the_first_ten_minutes_on_a_real_file(start, tmp_path):
    file = copy_of(corpus("sru/bib-hugo.xml"), tmp_path)
    window = start(file, practice=False)
    press("Ctrl+F")
    write("acquisitions")
    wait_until(lambda: window.workspace.record_pane.list.records.rowCount() == 1)
    press("Return")
    assert "dessins et correspondances" in lines(window, "245")[0]
    pick("Ctrl+Return", "606")
    for letters in ("mus", "norm"):
        write(letters)
        press("Return")
    [subject] = lines(window, "606")
    assert re.fullmatch(r"606 ## \$3 11935366 \$a Musées d'art \$3 \d{8} \$y Normandie \$g France", subject)
    press("Ctrl+Shift+Return")
    assert "zone-duplicate" in rules(window)
    press("F8", "F7")
    assert lines(window, "606") == [subject] and not rules(window, "warning")
    with answering(button("Save")):
        press("Ctrl+S")
    assert subject in [api.zone_text(zone) for record in api.read(file) for zone in record.all("606")]
    assert file.with_name(file.name + ".vedette.bak").read_bytes() == corpus("sru/bib-hugo.xml").read_bytes()
