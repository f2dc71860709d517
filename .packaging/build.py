"""Makes Vedette's packages, on Debian. See docs/install.md.

python .packaging/build.py windows    the installer and the portable zip
python .packaging/build.py linux      the .deb and the portable folder
"""

import argparse
import json
import os
import platform
import re
import runpy
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import notices
import wine
from wine import HERE, ROOT, windows_path

VERSION = runpy.run_path(str(ROOT / "editor/vedette/__init__.py"))["__version__"]
PYINSTALLER = ["-m", "PyInstaller", "--log-level", "WARN", "--noconfirm", ".packaging/vedette.spec"]
CONTROL = """\
Package: vedette
Version: {version}
Architecture: {architecture}
Maintainer: The Vedette developers
Installed-Size: {kilobytes}
Depends: {depends}, fontconfig-config, xkb-data
Recommends: fonts-dejavu-core, fonts-noto-core
Section: text
Priority: optional
Description: editor for catalogue records in INTERMARC
 Builds each zone's form from the format's tables, checks records as they are
 typed, and previews what an authority link will transfer.
"""


def output_of(*command, check=True):
    return subprocess.run(command, capture_output=True, text=True, check=check).stdout


def bundled_sources(work):
    """Where each file of the build came from, as vedette.spec listed them."""
    names = json.loads((work / "vedette/bundled.json").read_text("utf-8"))
    return [Path(name.removeprefix("Z:").replace("\\", "/")) for name in names]


def write_notices(folder, found):
    """A notice is found only for what was bundled, so this also shows a dependency that was left out."""

    def name(text):
        return re.match(r"[\w.-]+", text)[0].lower().replace("_", "-")

    if absent := set(map(name, wine.DEPENDENCIES)) - {name(title) for title, _text in found}:
        sys.exit(f"These dependencies were not bundled: {', '.join(sorted(absent))}")
    notices.write(folder, found)


def build_windows(out):
    work, folder = wine.WORK / "work", wine.WORK / "dist/vedette"
    with wine.windows_with_python() as windows:
        places = ["--distpath", windows_path(folder.parent), "--workpath", windows_path(work)]
        windows.python(*PYINSTALLER, *places, seconds=900, echo=True)
    sources = bundled_sources(work)
    wheels = notices.of_wheels(sources, [str(wine.SITE)])
    write_notices(folder, [*wheels, *notices.of_conda(sources, wine.PYTHON)])
    with ThreadPoolExecutor() as pool:
        installer = pool.submit(make_installer, folder, VERSION, out)
        portable = shutil.make_archive(out / f"Vedette-{VERSION}-windows", "zip", folder.parent, folder.name)
    return [installer.result(), portable]


def make_installer(folder, version, out):
    installer = out / f"Vedette-{version}-setup.exe"
    values = {"FOLDER": folder, "ICONS": ROOT / "resources/icons", "OUT": installer, "VERSION": version}
    options = [f"-D{name}={value}" for name, value in values.items()]
    command = ["makensis", "-V2", "-INPUTCHARSET", "UTF8", *options, HERE / "vedette.nsi"]
    subprocess.run(command, check=True, timeout=900)
    return installer


def build_linux(out):
    work, folder = wine.WORK.parent / "linux", out / "vedette"
    subprocess.run(
        [sys.executable, *PYINSTALLER, "--distpath", out, "--workpath", work], cwd=ROOT, check=True
    )
    sources = bundled_sources(work)
    wheels = notices.of_wheels(sources, sys.path)
    write_notices(folder, [notices.of_python(), *wheels, *notices.of_debian(sources)])
    return [folder, make_deb(folder, work / "deb", out)]


def make_deb(folder, tree, out):
    shutil.rmtree(tree, ignore_errors=True)
    for_portable_use = shutil.ignore_patterns("install.sh", "vedette.desktop")
    shutil.copytree(folder, tree / "usr/lib/vedette", symlinks=True, ignore=for_portable_use)
    copies = {
        "usr/share/applications/vedette.desktop": HERE / "vedette.desktop",
        "usr/share/mime/packages/vedette.xml": HERE / "mime.xml",
        "usr/share/icons/hicolor/scalable/apps/vedette.svg": ROOT / "resources/icons/vedette.svg",
        "usr/share/doc/vedette/copyright": folder / notices.NAME,
    }
    for name, source in copies.items():
        (tree / name).parent.mkdir(parents=True)
        shutil.copyfile(source, tree / name)
    for name in ("usr/bin", "DEBIAN"):
        (tree / name).mkdir()
    (tree / "usr/bin/vedette").symlink_to("../lib/vedette/vedette")
    architecture = output_of("dpkg", "--print-architecture").strip()
    control = CONTROL.format(
        version=VERSION,
        architecture=architecture,
        kilobytes=output_of("du", "-sk", tree).split()[0],
        depends=", ".join([f"libc6 (>= {platform.libc_ver()[1]})", *system_packages(folder)]),
    )
    (tree / "DEBIAN/control").write_text(control, "utf-8")
    subprocess.run(["chmod", "-R", "u+rwX,go=rX", tree], check=True)
    package = out / f"vedette_{VERSION}_{architecture}.deb"
    subprocess.run(["dpkg-deb", "--root-owner-group", "-Zzstd", "-z9", "--build", tree, package], check=True)
    return package


def system_packages(folder):
    """The packages of the libraries that the build loads and leaves to the system: drivers' and displays'."""
    libraries = list(folder.rglob("*.so*"))
    needed = set(re.findall(r"NEEDED +(\S+)", output_of("objdump", "-p", *libraries, check=False)))
    names = needed - {library.name for library in libraries}
    owners = output_of("dpkg", "--search", *(f"*-linux-gnu/{name}" for name in names), check=False)
    return sorted({line.partition(":")[0] for line in owners.splitlines()} - {"libc6"})


def main():
    parser = argparse.ArgumentParser(description="Make Vedette's packages.")
    parser.add_argument("system", choices=["windows", "linux"])
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="where to put them (default: dist)")
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    build = build_windows if arguments.system == "windows" else build_linux
    print(*map(os.fspath, build(arguments.out.resolve())), sep="\n")


if __name__ == "__main__":
    main()
