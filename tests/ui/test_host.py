"""A feature needs nothing but `Host`, and the windows keep to their floors."""

import ast
from pathlib import Path

import grimp
from PySide6.QtWidgets import QApplication, QLineEdit

import vedette
from tests.ui.support import focus, go_to, lines, open_training, press, settle, write
from vedette.authorities import AuthoritySources
from vedette.ui.host.suggestions import SuggestionSource
from vedette.ui.kit.choices import Choice


class Favourite(SuggestionSource):
    def lines(self, query, hits):
        return [Choice("★", "My favourite", AuthoritySources().get("90000001"))]


def install(host):
    """A made-up feature: a pane that counts zones on demand, and a favourite heading."""
    pane = QLineEdit(readOnly=True, objectName="zone_count")
    host.add_pane(pane)
    host.actions.add("tools.count", "Count", lambda: pane.setText(str(len(host.session.record.zones))), "F10")
    host.add_suggestions(Favourite(host))
    host.add_link_handler(lambda: host.session.say("Nothing to link") or True)


def test_a_feature_adds_an_action_a_pane_and_suggestions_through_host_alone(edit):
    window = edit("245 1# $a Titre", "606 ## $3 90000002")
    install(window.host)
    pane = window.findChild(QLineEdit, "zone_count")
    press("F10")
    assert pane.isVisible() and pane.text() == "2"
    press("F3")
    assert window.statusBar().currentMessage() == "Nothing to link"
    go_to(window, "606")
    write("zzzz")
    settle()
    press("PgDown", "Return")
    assert lines(window, "606") == ["606 ## $3 90000001 $a Ports"]
    press("F6", "F6", "F6", "F6")
    assert focus() is pane


def test_quit_closes_the_training_window_too(start):
    window = start()
    training = open_training(window)
    closed = []
    training.host.closing.connect(lambda: closed.append("training"))
    window.host.actions["file.quit"].trigger()
    settle()
    assert closed == ["training"]
    assert not [each for each in QApplication.topLevelWidgets() if each.isVisible()]


def test_only_the_session_changes_its_fields_and_emits_its_signals():
    def is_session(node):
        return getattr(node, "attr", getattr(node, "id", "")).lstrip("_") == "session"

    faults = []
    for path in (Path(vedette.__file__).parent / "ui").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Attribute) and path.name != "session.py":
                assigned = isinstance(node.ctx, ast.Store) and is_session(node.value)
                emitted = node.attr == "emit" and is_session(getattr(node.value, "value", None))
                faults += [f"{path.name}:{node.lineno}"] if assigned or emitted else []
    assert faults == []


def test_no_module_imports_the_package_that_imports_it():
    """import-linter finds circles between siblings, but not between a package and its own modules."""
    graph = grimp.build_graph("vedette", cache_dir=None)
    circles = [
        chain
        for package in graph.modules
        for module in graph.find_descendants(package) & graph.find_modules_directly_imported_by(package)
        if (chain := graph.find_shortest_chain(module, package))
    ]
    assert circles == []
