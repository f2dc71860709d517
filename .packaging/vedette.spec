# PyInstaller's recipe, which build.py runs.
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(SPECPATH)
ROOT = HERE.parent
SOURCE = ROOT / "editor"
ICONS = ROOT / "resources" / "icons"
sys.path.insert(0, str(SOURCE))

from vedette import __version__
from vedette.checks.values import STANDARD_NUMBERS
from vedette.i18n import LANGUAGES

# Of each kind of Qt's plugins, those that a desktop editor uses.
PLUGINS = {
    "platforms": "xcb|wayland|windows|cocoa|offscreen",
    "platformthemes": "xdgdesktopportal",
    "platforminputcontexts": "compose|ibus",
    "imageformats": "svg|jpeg|gif|qico",
    "iconengines|printsupport|styles|wayland-decoration-client|wayland-shell-integration": "",
}


def our_modules():
    """All of them, since commands and screens are imported by name."""
    for path in (SOURCE / "vedette").rglob("*.py"):
        if path.stem != "__main__":
            yield ".".join(path.relative_to(SOURCE).with_suffix("").parts).removesuffix(".__init__")


def is_needed(name):
    """Leaves out our translations' sources, Qt's other languages and unused plugins, and other numbers' data."""
    path = Path(name)
    if path.suffix == ".qm":
        return path.stem in [f"qtbase_{code}" for code in LANGUAGES]
    if "plugins" in path.parts:
        return any(re.fullmatch(kind, path.parent.name) and re.search(own, path.name) for kind, own in PLUGINS.items())
    if path.parts[0] == "stdnum":
        return path.stem in STANDARD_NUMBERS
    # The system's graphics drivers need its own C++ library, which may be newer than ours.
    return path.suffix != ".po" and path.name not in ("opengl32sw.dll", "libstdc++.so.6", "libgcc_s.so.1")


def in_use(binaries):
    """Without the libraries that only a plugin which was left out would have loaded."""
    kept = [entry for entry in binaries if is_needed(entry[0])]
    if sys.platform == "darwin":
        return kept
    library = re.compile(r"lib.*\.so\.\d.*|Qt6.*\.dll")
    spare = {Path(entry[0]).name: entry for entry in kept if library.fullmatch(Path(entry[0]).name)}
    used = [entry for entry in kept if entry not in spare.values() or entry[0].startswith("libpython")]
    for _name, source, _kind in used:  # the list grows as it is walked
        used += [spare.pop(name) for name in libraries_of(source) if name in spare]
    return list(dict.fromkeys(used))


def libraries_of(binary):
    if sys.platform == "win32":
        from PyInstaller.depend.bindepend import get_imports

        return [name for name, _path in get_imports(binary)]
    return re.findall(r"NEEDED +(\S+)", subprocess.check_output(["objdump", "-p", binary], text=True))


analysis = Analysis(
    [str(HERE / "start.py")],
    pathex=[str(SOURCE)],
    # Inside the package, as in a wheel: see vedette/paths.py.
    datas=[(str(ROOT / name), f"vedette/{name}") for name in ("spec", "resources", "docs")],
    hiddenimports=[*our_modules(), *(f"stdnum.{name}" for name in STANDARD_NUMBERS)],
    excludes=["PySide6.QtNetwork", "readline", "setuptools", "tkinter"],
)
modules = PYZ(analysis.pure)
icon = {"win32": str(ICONS / "vedette.ico"), "darwin": str(ICONS / "vedette.png")}.get(sys.platform)


def windows_description():
    """What the Task Manager, "Open with" and the file's properties show."""
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, __version__.split(".")), 0)
    texts = {"FileDescription": "Vedette", "ProductName": "Vedette", "ProductVersion": __version__}
    table = info.StringTable("040904B0", [info.StringStruct(*text) for text in texts.items()])
    parts = [info.StringFileInfo([table]), info.VarFileInfo([info.VarStruct("Translation", [0x409, 0x4B0])])]
    return info.VSVersionInfo(info.FixedFileInfo(numbers, numbers), parts)


def executable(name, console):
    looks = {"icon": icon, "version": windows_description() if sys.platform == "win32" else None}
    return EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console, **looks)


# On Windows a program either opens a console or cannot write to one, so there are two.
executables = [executable("vedette", console=sys.platform != "darwin")]
if sys.platform == "win32":
    executables.append(executable("vedette-editor", console=False))
binaries = in_use(analysis.binaries)
names = {Path(name) for name, _source, _kind in binaries}
data = [
    (name, source, kind)
    for name, source, kind in analysis.datas
    if is_needed(name) and (kind != "SYMLINK" or Path(source) in names)
]
folder = COLLECT(*executables, binaries, data, name="vedette")
# For the licence notices.
sources = [source for _name, source, _kind in [*binaries, *data, *analysis.pure, *analysis.scripts] if source]
Path(workpath, "bundled.json").write_text(json.dumps(sources), "utf-8")

if sys.platform == "darwin":
    BUNDLE(folder, name="Vedette.app", icon=icon, version=__version__)
elif sys.platform == "linux":
    for name in ("install.sh", "vedette.desktop"):
        shutil.copy(HERE / name, Path(DISTPATH) / "vedette")
    # Python's own libraries may come with their debug symbols. Those of wheels have none, and stripping
    # a library whose search path was patched can break it.
    own = [name for name, source, _kind in binaries if Path(source).is_relative_to(sys.base_prefix) and "site-packages" not in source]
    if own:
        subprocess.run(["strip", "--strip-unneeded", *own], cwd=Path(DISTPATH, "vedette/_internal"), check=True)
