"""Gathers the licence notices of all that a build bundles, from the packages that the files came from."""

import json
import re
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

NAME = "LICENCES.txt"
COMMON = Path("/usr/share/common-licenses")
PREFACE = """\
Vedette bundles the software below, each under its own licence.
Vedette contient les logiciels ci-dessous, chacun sous sa propre licence.
"""
# PySide6's wheels carry no text of their free licence.
QT = """\
Qt and Qt for Python (PySide6, Shiboken6) are copyright The Qt Company Ltd. and other contributors.
They are used unmodified under the GNU Lesser General Public License, version 3, given below with the
GNU General Public License on which it rests. They are separate libraries in _internal/, which you may
replace with builds of your own.
Their source code: https://download.qt.io/official_releases/
The notices of the code that Qt itself includes: https://doc.qt.io/qt-6/licenses-used-in-qt.html
"""
_NOT_TEXT = (".docx", ".pdf", ".rtf")
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def write(folder, notices):
    """`notices` are pairs of a title and a text."""
    if bare := [title for title, text in notices if not text.strip()]:
        sys.exit(f"No licence notice was found for: {', '.join(bare)}")
    cited = {"LGPL-3", "GPL-3"}
    cited |= {name for _title, text in notices for name in re.findall(rf"{COMMON}/([\w.-]*\w)", text)}
    common = [(name, _read(COMMON / name)) for name in sorted(cited) if (COMMON / name).exists()]
    rule = "=" * 100
    sections = [f"{rule}\n{title}\n{rule}\n\n{text}" for title, text in [*notices, *common]]
    (folder / NAME).write_text("\n\n".join([PREFACE, *sections]), "utf-8")


def of_python():
    return f"Python {sys.version.split()[0]}", "".join(
        map(_read, Path(sysconfig.get_path("stdlib")).glob("LICENSE.txt"))
    )


def of_wheels(sources, folders):
    bundled = set(sources)
    for wheel in sorted(metadata.distributions(path=folders), key=lambda wheel: wheel.name.lower()):
        files = wheel.files or []
        if not bundled.isdisjoint(file.locate() for file in files):
            own = [file for file in files if ".dist-info/" in str(file) and _LICENCE_FILE.search(file.name)]
            text = "\n".join(_read(file.locate()) for file in own)
            stated = wheel.metadata.get("License-Expression") or wheel.metadata.get("License") or ""
            is_qt = wheel.name.lower().startswith(("pyside6", "shiboken6"))
            yield f"{wheel.name} {wheel.version}", QT if is_qt else text or stated


def of_conda(sources, environment):
    bundled = {
        str(path.relative_to(environment)).lower() for path in sources if path.is_relative_to(environment)
    }
    for record in sorted(environment.glob("conda-meta/*.json")):
        package = json.loads(_read(record))
        if not bundled.isdisjoint(name.lower() for name in package["files"]):
            files = sorted(Path(package["extracted_package_dir"], "info/licenses").rglob("*"))
            texts = [_read(file) for file in files if file.is_file() and file.suffix.lower() not in _NOT_TEXT]
            yield f"{package['name']} {package['version']}", "\n".join([package.get("license", ""), *texts])


def of_debian(sources):
    # dpkg knows a library under /lib or under /usr/lib, though they are one folder.
    patterns = {f"*-linux-gnu/{path.resolve().name}" for path in sources if path.parent.match("*-linux-gnu")}
    owners = subprocess.run(["dpkg", "--search", *patterns], capture_output=True, text=True).stdout
    for package in sorted({line.partition(":")[0] for line in owners.splitlines()}):
        yield package, _read(Path("/usr/share/doc", package, "copyright"))
    if any(path.name.startswith("libicuuc") for path in sources):  # Qt's wheel has ICU, and not its notice
        yield (
            "ICU (Debian's libicu)",
            "".join(map(_read, Path("/usr/share/doc").glob("libicu[0-9]*/copyright"))),
        )


def _read(path):
    data = path.read_bytes()
    return data.decode("utf-16" if data.startswith(b"\xff\xfe") else "utf-8", "replace").replace("\r\n", "\n")
