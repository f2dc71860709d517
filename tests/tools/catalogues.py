"""Keeps the French catalogue in step with the source.

    python -m tests.tools.catalogues

It adds new texts to resources/translations/fr.po, drops unused ones, compiles fr.mo
and lists what is still to translate.
"""

import ast
import io
from pathlib import Path

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

ROOT = Path(__file__).resolve().parents[2]
SOURCE = ROOT / "editor" / "vedette"
FRENCH = ROOT / "resources" / "translations" / "fr.po"
KEYWORDS = {"_": 1, "N_": 1, "ngettext": 2}
HEADER = (
    'msgid ""\nmsgstr ""\n"Language: fr\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n'
    '"Plural-Forms: nplurals=2; plural=(n > 1);\\n"\n'
    '"POT-Creation-Date: 2026-12-21 00:00+0000\\n"\n"PO-Revision-Date: 2026-12-21 00:00+0000\\n"\n\n'
)


def source_texts():
    """Every marked text, sorted, so that moving code does not reorder the catalogue."""
    # Read from the syntax tree: on Python 3.11, Babel's extractor misses calls inside f-strings.
    texts = set()
    for path in SOURCE.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(call, ast.Call):
                arguments = call.args[: KEYWORDS.get(getattr(call.func, "id", None), 0)]
                if arguments and all(isinstance(argument, ast.Constant) for argument in arguments):
                    values = tuple(argument.value for argument in arguments)
                    texts.add(values if len(values) > 1 else values[0])
    return sorted(texts, key=forms)


def forms(text):
    return tuple(text) if isinstance(text, tuple | list) else (text,)


def load():
    return read_po(io.StringIO(FRENCH.read_text("utf-8")), locale="fr")


def translations():
    return {entry.id: entry.string for entry in load() if entry.id and all(forms(entry.string))}


def compiled():
    stream = io.BytesIO()
    write_mo(stream, load())
    return stream.getvalue()


def update(additions=()):
    """Rewrite the catalogue, and return the texts that lack a translation."""
    texts, known = source_texts(), translations() | dict(additions)
    catalogue = read_po(io.StringIO(HEADER), locale="fr")
    for text in texts:
        catalogue.add(text, known.get(text, ("", "") if isinstance(text, tuple) else "")).flags.clear()
    body = io.BytesIO()
    write_po(body, catalogue, width=0, omit_header=True, no_location=True)
    FRENCH.write_bytes(HEADER.encode() + body.getvalue().rstrip() + b"\n")
    FRENCH.with_suffix(".mo").write_bytes(compiled())
    return [text for text in texts if text not in known]


if __name__ == "__main__":
    for missing in update():
        print(repr(missing))
