"""Every public class says what it is."""

import ast

from tests.support import ROOT


def test_every_public_class_has_a_docstring():
    classes = [
        (path, node)
        for path in sorted((ROOT / "editor" / "vedette").rglob("*.py"))
        for node in ast.parse(path.read_text("utf-8")).body
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    ]
    assert classes
    assert [
        f"{path.relative_to(ROOT)}: {node.name}" for path, node in classes if not ast.get_docstring(node)
    ] == []
