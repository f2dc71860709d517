from contextlib import closing

from tests.support import corpus
from vedette.document import Document, journal_format
from vedette.document.overlay import Changes
from vedette.document.packing import pack, unpack
from vedette.formats import read_records
from vedette.record import Record, Subfield, Zone
from vedette.record.model import Embedding

NOTE = Zone("300", "  ", (Subfield("a", "Revu"),))


def test_a_packed_record_comes_back_the_same():
    odd = Zone("245", "1 ", (Subfield("a", '\x00"\\\udc80𝄞\u2028'), Subfield("", "")), draft=True)
    made = Record(zones=(Zone("001", text=""), odd), attributes=(("id", "é"),), embedding=Embedding(3, NOTE))
    for record in (made, Record(), *read_records(corpus("iso2709/bib-utf8.not"))):
        assert repr(unpack(pack(record))) == repr(record)


def test_a_mass_edit_is_stored_and_undone_without_decoding_a_record(monkeypatch):
    with closing(Document.open(corpus("iso2709/bib-utf8.not"))) as document:
        records = dict(document.items())
        edited = {key: record.adding(NOTE) if key % 3 else None for key, record in records.items()}
        after = {key: document.version_for(key, record, packed=True) for key, record in edited.items()}
        with monkeypatch.context() as patch:
            patch.delattr(document, "_entries")
            patch.delattr(document, "_unpack")
            before = {key: document.version(key) for key in after}
            document.store(after)
            rows = document.items()
            document.store(before)
        assert dict(rows) == {key: record for key, record in edited.items() if record}
        assert dict(document.items()) == records and not document.changes()


def test_packed_edits_are_journalled(home):
    with closing(Document.open(corpus("iso2709/bib-utf8.not"))) as document:
        edited = {key: record.adding(NOTE) for key, record in document.items()}
        document.store({key: document.version_for(key, edited[key], packed=True) for key in edited})
        document.start_journal(print)
        assert document.journal.flush()
        (journal,) = home.glob("recovery/*/journal")
        assert Changes(journal_format.read(journal).changes) == edited
