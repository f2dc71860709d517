"""Special characters, found by name and put at the caret."""

from functools import cache

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QLineEdit, QPlainTextEdit, QWidget

from vedette.i18n import _
from vedette.ui.host.host import Host

_KEY = "F2"
_EQUIPPED = "has_character_key"


def install(host: Host) -> None:
    def insert() -> None:
        if not _open_palette():
            host.session.say(_("First put the caret in a box where you can type."))

    host.actions.add("edit.character", _("Insert a special character…"), insert, _KEY)
    host.window.setProperty(_EQUIPPED, True)
    _watch_other_windows()


@cache
def _watch_other_windows() -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    application.focusChanged.connect(_equip)


def _equip(_left: QWidget | None, box: QWidget | None) -> None:
    """Dialogs and other windows get the key when one of their boxes first has the caret."""
    if isinstance(box, QLineEdit | QPlainTextEdit) and not box.window().property(_EQUIPPED):
        box.window().setProperty(_EQUIPPED, True)
        QShortcut(QKeySequence(_KEY), box.window()).activated.connect(_open_palette)


def _open_palette() -> bool:
    box = QApplication.focusWidget()
    if not isinstance(box, QLineEdit | QPlainTextEdit) or box.isReadOnly():
        return False
    from vedette.ui.features.characters.palette import Palette

    if not isinstance(box.window(), Palette):
        Palette(box)
    return True
