"""Plays a screen reader: starts the editor, presses keys, and prints what AT-SPI tells of each, as JSON.

It runs under the system's Python, which has pyatspi, on a bus and a display made for it.
Arguments: the steps as JSON, then the editor's command. A step is its keys, and words to wait for.
"""

import json
import subprocess
import sys
import time

import pyatspi
from gi.repository import GLib

PATIENCE = 60
heard, focused = [], []


def hear(event):
    """As Orca does: a control that takes the focus, a new description of that control, an announcement."""
    source = event.source
    if event.type == "object:announcement":
        heard.append(str(event.any_data))
    elif event.type == "object:state-changed:focused" and event.detail1:
        focused.append(source)
        heard.append(f"{source.name} | {source.description}")
    elif "description" in event.type and focused[-1:] == [source]:
        heard.append(str(event.any_data))


def wait(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition() and time.monotonic() < deadline:
        while GLib.MainContext.default().iteration(False):
            pass
        time.sleep(0.02)


def walk(node):
    node.clear_cache()
    try:
        text = node.queryText().getText(0, -1)
    except NotImplementedError:
        text = ""
    yield {"name": node.name, "description": node.description, "text": text}
    for child in node:
        if child and child.getState().contains(pyatspi.STATE_VISIBLE):
            yield from walk(child)


def tree():
    windows = (window for application in pyatspi.Registry.getDesktop(0) for window in application)
    return [node for window in windows for node in walk(window)]


def main():
    steps, command = json.loads(sys.argv[1]), sys.argv[2:]
    for kind in ("state-changed:focused", "property-change:accessible-description", "announcement"):
        pyatspi.Registry.registerEventListener(hear, f"object:{kind}")
    editor = subprocess.Popen(command)
    try:
        search = [
            "xdotool",
            "search",
            "--sync",
            "--onlyvisible",
            "--name",
            "Vedette",
            "windowfocus",
            "--sync",
        ]
        subprocess.run(search, check=True, timeout=PATIENCE)
        told = []
        for keys, awaited, reads in steps:
            if keys:
                heard.clear()
                typist = subprocess.Popen(["xdotool", "key", "--delay", "60", *keys])
                wait(lambda typist=typist: typist.poll() is not None)
                wait(lambda awaited=awaited: any(awaited in said for said in heard))
            else:
                wait(lambda awaited=awaited: any(awaited in node["name"] for node in tree()))
            told.append({"heard": list(heard), "tree": tree() if reads else []})
        print(json.dumps(told))
    finally:
        editor.kill()
        editor.wait()


main()
