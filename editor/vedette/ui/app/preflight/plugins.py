"""Qt's platform plugins, looked for where Qt looks."""

import os
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QPluginLoader


def find(platform: str) -> QPluginLoader | None:
    # A file is usually named after its platform: trying those first saves reading the others.
    for path in sorted(_files(), key=lambda path: platform not in path.name):
        plugin = QPluginLoader(str(path))
        if platform in _platforms_of(plugin):
            return plugin
    return None


def available() -> list[str]:
    return sorted({platform for path in _files() for platform in _platforms_of(QPluginLoader(str(path)))})


def _files() -> Iterator[Path]:
    if chosen := os.environ.get("QT_QPA_PLATFORM_PLUGIN_PATH"):
        yield from Path(chosen).glob("*")
    for folder in QCoreApplication.libraryPaths():
        yield from Path(folder, "platforms").glob("*")


def _platforms_of(plugin: QPluginLoader) -> list[str]:
    description = plugin.metaData().get("MetaData")
    return [key.lower() for key in description.get("Keys", [])] if isinstance(description, dict) else []
