"""The running editor: its windows, and what they share."""

import sys
from functools import cache
from pathlib import Path

from PySide6.QtCore import QLibraryInfo, QLocale, QTranslator
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QWidget

from vedette import i18n, paths
from vedette.authorities import AuthoritySources, Store
from vedette.i18n import _
from vedette.settings import user_settings
from vedette.tables import load_spec
from vedette.ui.app.error_reporter import ErrorReporter
from vedette.ui.app.file_drops import FileDrops, FinderApplication
from vedette.ui.app.window import Window
from vedette.ui.features.files.recovery import offer_lost_work
from vedette.ui.host.host import Host, Purpose
from vedette.ui.host.record_files import host_on
from vedette.ui.kit import dialogs
from vedette.ui.kit.looks import looks
from vedette.ui.kit.tasks import collect_garbage_here


class Application:
    """Starts Qt, and opens and closes the windows."""

    def __init__(self) -> None:
        existing = QApplication.instance()
        self.qt = existing if isinstance(existing, QApplication) else FinderApplication()
        collect_garbage_here(self.qt)
        self.qt.setApplicationName("Vedette")
        self.qt.setWindowIcon(QIcon(str(paths.RESOURCES / "icons" / "vedette.png")))
        self.settings = settings = user_settings()
        looks().restore(settings)
        self._speak(settings.text("language"))
        self.spec = load_spec(tolerant=True)
        self.authorities = AuthoritySources()
        self._open: list[Window] = []

    @classmethod
    def start(cls, files: list[str]) -> "Application":
        application = cls()
        window = application.new_window()
        application._tell_faults(window, known=set())
        if refusal := application.settings.refusal:
            text = _("Your settings are neither used nor changed.")
            dialogs.tell(window, _("Settings"), f"{refusal} {text}")
        window.host.actions.guarded(lambda: offer_lost_work(window.host), _("Recover unsaved work…"))
        for name in files:
            if not host_on(window.host, Path(name)):  # it may just have been recovered
                window.open_file(Path(name))
        return application

    @property
    def windows(self) -> list[Window]:
        """Those that edit files."""
        return [window for window in self._open if window.host.purpose is Purpose.FILE]

    def hosts(self, purpose: Purpose = Purpose.FILE) -> list[Host]:
        return [window.host for window in self._open if window.host.purpose is purpose]

    def new_window(self, purpose: Purpose = Purpose.FILE, parent: QWidget | None = None) -> Window:
        if purpose is Purpose.TRAINING:
            # Training must not reach the user's own authorities.
            sources = AuthoritySources(Store())
        else:
            sources = AuthoritySources(sharing=self.authorities)
            sources.offers_practice = False
        window = Window(self, purpose, sources, parent)
        self._open.append(window)
        window.host.closing.connect(lambda: self._forget(window))
        if purpose is Purpose.FILE:
            window.show()
            FileDrops(window, window.open_file)
        elif purpose is Purpose.TRAINING:
            # Drops are watched on the native window, which does not exist until it is shown or asked for.
            window.winId()
            FileDrops(window, self.open_file)
        return window

    def open_window(self, purpose: Purpose = Purpose.FILE, parent: QWidget | None = None) -> Host:
        return self.new_window(purpose, parent).host

    def open_file(self, path: Path) -> None:
        (self.windows[-1] if self.windows else self.new_window()).open_file(path)

    def quit(self) -> None:
        """Close every window. It stops at the first that the user keeps open."""
        all(window.close() for window in list(self._open))

    def recheck(self) -> None:
        for window in self.windows:
            window.session.recheck(spec=self.spec)

    def reload_tables(self, parent: QWidget) -> None:
        known = set(map(str, self.spec.faults))
        self.spec = load_spec(tolerant=True)
        self.recheck()
        self._tell_faults(parent, known)

    def _forget(self, window: Window) -> None:
        if window in self._open:
            self._open.remove(window)

    def _tell_faults(self, parent: QWidget, known: set[str]) -> None:
        if faults := [fault for fault in map(str, self.spec.faults) if fault not in known]:
            text = _("These files of rules are faulty, and are left out until they are mended.")
            dialogs.tell(parent, _("Tables"), text, "\n".join(faults))

    def _speak(self, chosen: str) -> None:
        if chosen in i18n.LANGUAGES:
            i18n.prefer_language(chosen)
        elif sys.platform == "darwin":
            # A program started from the Finder has no LANG.
            i18n.prefer_language(QLocale.system().uiLanguages()[0][:2])
        folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        translator = _qt_translator(self.qt)
        self.qt.removeTranslator(translator)
        if translator.load(f"qtbase_{i18n.language()}", folder):
            self.qt.installTranslator(translator)


@cache
def _qt_translator(qt: QApplication) -> QTranslator:
    return QTranslator(qt)


def run(files: list[str]) -> int:
    qt = QApplication.instance() or FinderApplication()
    reporter = ErrorReporter()
    reporter.install()
    try:
        application = Application.start(files)
        if isinstance(qt, FinderApplication):
            qt.hand_files_to(application.open_file)
    except Exception:
        # A window that is already open may hold recovered work.
        if not any(widget.isVisible() for widget in QApplication.topLevelWidgets()):
            raise
        sys.excepthook(*sys.exc_info())
    return qt.exec()
