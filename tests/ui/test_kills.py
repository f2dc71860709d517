"""The editor is killed at random moments; each new one takes up the work of the last."""

import io
import random
import subprocess
import sys
import time

from tests.support import child_environment
from tests.ui.support import GUIDES
from vedette import formats
from vedette.document.backups import OLDER_FOLDER
from vedette.document.recovery import find_lost_work
from vedette.record import Record, Subfield, Zone

KILLS = 50


def content(title):
    """The whole file, for a given first title."""
    titles = [title, *(f"Notice {number}" for number in range(60))]
    stream = io.BytesIO()
    records = [Record(GUIDES["IMP"], (Zone("245", "1 ", (Subfield("a", text),)),)) for text in titles]
    formats.write(records, stream, formats.Format.ISO2709)
    return stream.getvalue()


def launch(path, seed):
    command = [sys.executable, "-m", "tests.ui.doomed_editor", str(path), str(seed)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen(command, env=child_environment(), bufsize=0, **pipes)


def run_and_kill(editor, chance):
    editor.stdin.write(b"\n")
    said = []
    moment = chance.choice([b"typing", b"journalled", b"saving", b"saving", b"saved"])
    while not said or not said[-1].startswith(moment):
        said.append(editor.stdout.readline())
        assert said[-1], "the editor ended by itself"
    time.sleep(chance.random() * chance.choice([0.005, 0.02, 0.1]))
    assert editor.poll() is None
    editor.kill()
    return [line.decode().split() for line in said + editor.communicate()[0].splitlines()]


def test_fifty_kills_leave_a_whole_file_and_lose_no_journalled_edit(tmp_path, home):
    path, chance = tmp_path / "file.not", random.Random(2709)
    path.write_bytes(content("T"))
    on_disk = safe = latest = "T"
    in_saves = recoveries = 0
    editors = [launch(path, 0)]
    try:
        for kill in range(KILLS):
            editors.append(launch(path, kill + 1))  # it loads its libraries meanwhile
            steps = run_and_kill(editors[kill], chance)
            _, title, modified = steps[0]
            assert title.startswith(safe) and latest.startswith(title)
            assert modified == "True" or title == on_disk
            recoveries += title != on_disk
            safe, allowed = title, [on_disk]
            for step, text, *_ in steps:
                latest = text
                safe = text if step in ("journalled", "saved") else safe
                allowed = {"saving": [*allowed, text], "saved": [text]}.get(step, allowed)
            in_saves += steps[-1][0] == "saving"
            [on_disk] = {text for text in allowed if path.read_bytes() == content(text)}
            safe = max(safe, on_disk, key=len)
    finally:
        for editor in editors:
            if editor.returncode is None:
                editor.kill()
                editor.communicate()
    assert in_saves >= 3 and recoveries >= 3, (in_saves, recoveries)
    for work in find_lost_work().work:
        document = work.restore()
        assert document.record(0).first("245").first("a").startswith(safe)
        document.close()
        work.discard()
    assert {file.name for file in tmp_path.iterdir()} - {OLDER_FOLDER} == {"file.not", "file.not.vedette.bak"}
    assert not list(home.glob("recovery/*"))
