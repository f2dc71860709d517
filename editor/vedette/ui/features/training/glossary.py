"""The glossary: the words of the lessons, each in a sentence."""

from html import escape

from PySide6.QtWidgets import QDialog, QLineEdit, QPushButton, QTextBrowser

from vedette.i18n import Label, _
from vedette.record.display import folded
from vedette.training.workshop import content
from vedette.ui.features.training.bench import Bench
from vedette.ui.kit.dialogs import run_dialog
from vedette.ui.kit.widgets import column, fit_window, named, row


def show_glossary(bench: Bench) -> None:
    if bench.session.in_exam:
        bench.session.say(_("The glossary is closed during an exam."))
    else:
        run_dialog(Glossary(bench))


class Glossary(QDialog):
    """The words in alphabetical order. Typing keeps those that match, the word itself first."""

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self.setWindowTitle(_("Glossary"))
        entries = (str(Label(**entry)).split(" = ") for entry in content("glossary")["word"])
        self._entries = sorted(entries, key=lambda entry: folded(entry[0]))
        self.search = named(QLineEdit(placeholderText=_("Search for a word")), _("Search for a word"))
        self.text = named(QTextBrowser(), _("Glossary"))
        self.text.setTabChangesFocus(True)
        close = QPushButton(_("Close"), autoDefault=False)
        self.setLayout(column(self.search, self.text, row(None, close), margin=12))
        fit_window(self, 100, 30)
        close.clicked.connect(self.reject)
        self.search.textChanged.connect(self._show)
        self._show("")

    def _show(self, text: str) -> None:
        wanted = folded(text)
        found = [entry for entry in self._entries if wanted in folded(" ".join(entry))]
        found.sort(key=lambda entry: wanted not in folded(entry[0]))
        lines = (f"<p><b>{escape(word)}</b><br>{escape(meaning)}</p>" for word, meaning in found)
        self.text.setHtml("".join(lines) or escape(_("No word matches.")))
