"""Windows' Python under Debian's Wine, to build and test the Windows program.

    python3 .packaging/wine.py -m pytest tests/formats

runs that Python with these arguments, from the project's root. The first run sets it up in build/windows.
"""

import os
import shutil
import subprocess
import sys
import time
import tomllib
from contextlib import ExitStack, contextmanager
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
WORK = Path(os.environ.get("VEDETTE_BUILD", ROOT / "build")) / "windows"
PYTHON = WORK / "python"
SITE = PYTHON / "Lib" / "site-packages"
# /usr/bin/wine would ask for the 32-bit half, which nothing here needs.
WINE = "/usr/lib/wine/wine64"
NEEDED = {
    WINE: "wine64",
    "wineserver": "wine",
    "makensis": "nsis",
    "x86_64-w64-mingw32-gcc": "gcc-mingw-w64-x86-64-win32",
    "Xvfb": "xvfb",
}
# Under Wine 8, Python 3.12 dies in shutil.copy2, and PySide6 6.12 aborts as it starts.
VERSION, QT = "3.11", "PySide6-Essentials==6.8.*"
DEPENDENCIES = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
# pip judges markers as Linux would, so what only Windows needs is named here.
TOOLS = [
    "pyinstaller",
    "pefile",
    "pywin32-ctypes",
    "colorama",
    "pytest",
    "pytest-qt",
    "pytest-timeout",
    "pytest-xdist",
    "hypothesis",
    "Babel",
]
FONTS = ("dejavu/DejaVuSans*", "noto/NotoSansArabic-Regular.ttf", "wqy/*")


def windows_path(path):
    return f"Z:{path}".replace("/", "\\")


def check_tools():
    if missing := [package for program, package in NEEDED.items() if not shutil.which(program)]:
        sys.exit(f"Install these Debian packages first: {' '.join(missing)}")
    if not (PYTHON.exists() or shutil.which("micromamba")):
        sys.exit("micromamba is needed, to fetch conda-forge's Python for Windows.")


def install_python():
    """Once, and again when the dependencies change."""
    wanted = [QT, *DEPENDENCIES, *TOOLS]
    if not (PYTHON / "python.exe").exists():
        places = ["-r", WORK / "conda", "-p", PYTHON, "--platform", "win-64"]
        packages = ["--override-channels", "-c", "conda-forge", f"python={VERSION}"]
        subprocess.run(["micromamba", "create", "-qy", *places, *packages], check=True, timeout=600)
        for stray in ("lib", "bin"):  # micromamba makes lib/ beside Lib/, which Windows takes for one
            shutil.rmtree(PYTHON / stray, ignore_errors=True)
    stamp = WORK / "requirements.txt"
    if not stamp.exists() or stamp.read_text("utf-8").splitlines() != wanted:
        shutil.rmtree(SITE, ignore_errors=True)
        target = ["--target", SITE, "--platform", "win_amd64", "--python-version", VERSION]
        pip = [sys.executable, "-m", "pip", "install", "-q", "--no-compile", "--only-binary=:all:"]
        subprocess.run([*pip, *target, *wanted], check=True, timeout=900)
        stamp.write_text("\n".join(wanted), "utf-8")
    (SITE / "vedette.pth").write_text(windows_path(ROOT / "editor"), "utf-8")
    (WORK / "fonts").mkdir(exist_ok=True)  # offscreen Qt finds no font of its own on Windows
    for pattern in FONTS:
        for font in Path("/usr/share/fonts/truetype").glob(pattern):
            shutil.copy(font, WORK / "fonts")


class Wine:
    """A Windows of its own, on a virtual screen. Every call has a time limit."""

    def __init__(self, prefix, display):
        self.prefix = prefix
        unset = ("PYTHON", "VEDETTE_", "QT_", "VIRTUAL_ENV", "PYTEST_", "LC_", "LANGUAGE")
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith(unset)}
        # The tests' independent tools are Linux programs: without CI, their tests are skipped.
        self.environment.pop("CI", None)
        self.environment |= {
            "DISPLAY": display,
            "LANG": "C.UTF-8",
            "WINEDEBUG": "-all",
            "WINEPREFIX": str(prefix),
            # With winedbg, a crash waits for ever on an unseen dialog. Wine's own ucrtbase does not say
            # that a lock is held, so Microsoft's is preferred where there is one.
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=;ucrtbase=n,b",
        }

    def start(self, *command, output=subprocess.DEVNULL, cwd=ROOT, **variables):
        return subprocess.Popen(
            [WINE, *map(str, command)],
            env=self.environment | variables,
            cwd=cwd,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
        )

    def run(self, *command, seconds=120, check=True, echo=False, **options):
        # A pipe, since Python cannot start under Wine with a Linux file for its output. Wine's services
        # may inherit the pipe and hold it open, so its end is not awaited.
        printed, deadline = b"", time.monotonic() + seconds
        with self.start(*command, output=subprocess.PIPE, **options) as process:
            os.set_blocking(process.stdout.fileno(), False)
            ended = False
            while not ended:
                time.sleep(0.02)
                ended, more = process.poll() is not None, process.stdout.read() or b""
                if not ended and time.monotonic() > deadline:
                    process.kill()
                    ended, more = True, more + f"\nStopped after {seconds} s.\n".encode()
                printed += more
                if echo:
                    sys.stdout.buffer.write(more)
                    sys.stdout.flush()
        text = printed.decode("utf-8", "replace")
        if check and process.returncode:
            raise RuntimeError(f"{command} ended with {process.returncode}:\n{text}")
        return subprocess.CompletedProcess(command, process.returncode, text)

    def python(self, *arguments, **options):
        return self.run(
            PYTHON / "python.exe",
            *arguments,
            WINEPATH=f"{windows_path(PYTHON)};{windows_path(PYTHON / 'Library/bin')}",
            # Wine drops QT_* variables, and passes WINEQT_* in their place.
            WINEQT_QPA_FONTDIR=windows_path(WORK / "fonts"),
            # Compiled files name their source by its path, which is not the same here and on Linux.
            PYTHONPYCACHEPREFIX=windows_path(WORK / "compiled"),
            PYTHONUNBUFFERED="1",
            **options,
        )

    def prepare(self):
        self.prefix.mkdir(parents=True, exist_ok=True)
        self.server("--persistent")
        stub = self.prefix / "drive_c/windows/system32/uisettings.dll"
        if stub.exists():
            return
        self.run("wineboot", seconds=300)
        self.run("winecfg", "-v", "win10")
        runtime = r"HKLM\Software\Microsoft\WindowsRuntime\ActivatableClassId"
        key, path = runtime + r"\Windows.UI.ViewManagement.UISettings", r"C:\windows\system32\uisettings.dll"
        self.run("reg", "add", key, "/v", "DllPath", "/d", path, "/f")
        subprocess.run(["x86_64-w64-mingw32-gcc", "-shared", "-o", stub, HERE / "uisettings.c"], check=True)

    def restart(self):
        for order in ("--kill", "--wait", "--persistent"):
            self.server(order)
        self.run("wineboot", seconds=300)

    def server(self, order):
        quiet = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        subprocess.run(["wineserver", order], env=self.environment, timeout=60, **quiet)


@contextmanager
def virtual_screen():
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()


@contextmanager
def windows(prefix=WORK / "prefix"):
    with ExitStack() as stack:
        wine = Wine(prefix, stack.enter_context(virtual_screen()))
        stack.callback(wine.server, "--kill")  # this prefix's processes, and no others
        wine.prepare()
        yield wine


@contextmanager
def windows_with_python():
    check_tools()
    install_python()
    with windows() as wine:
        yield wine


if __name__ == "__main__":
    with windows_with_python() as wine:
        done = wine.python(*sys.argv[1:], seconds=900, check=False, echo=True)
    sys.exit(done.returncode)
