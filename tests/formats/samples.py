"""Records and strategies for the tests of formats and documents."""

import io
import random

from hypothesis import strategies as st

from vedette.formats import Format, read_bytes, write
from vedette.record import BLANK_GUIDE, Record, Subfield, Zone
from vedette.record.numbers import identifier_for

GUIDE = "00000n0 m 2200000   45a "
ISO_FILES = [f"iso2709/{kind}-{code}.not" for kind in ("bib", "aut") for code in ("utf8", "iso5426")]
SRU_NAMES = (
    "aut-corporate-bodies aut-hugo aut-subjects bib-embedded-anl bib-flaubert bib-hugo bib-periodicals"
)
SRU_FILES = [f"sru/{name}.xml" for name in [*SRU_NAMES.split(), "bib-recordings"]]
INTERMARC_FILES = [*ISO_FILES, *SRU_FILES, "text/bib-export.txt"]


def book(title="L'été à Noël", rank=1, *more):
    identifier = Zone("001", text=identifier_for(str(30000000 + rank)))
    return Record(GUIDE, (identifier, Zone("245", "1 ", (Subfield("a", title),)), *more))


def books(count=3):
    return [book(f"Été numéro {rank}", rank) for rank in range(1, count + 1)]


def written(records, format):
    stream = io.BytesIO()
    write(records, stream, format)
    return stream.getvalue()


def with_second_damaged(format):
    """Three books, of which the second cannot be read."""
    data = written(books(), format)
    if format == Format.ISO2709:
        return data.replace(b"\x1eFRBNF300000028", b"FRBNF300000028")
    if format == Format.TEXT:
        return data.replace(b"45a \n001 FRBNF300000028", b"45a  too long\n001 FRBNF300000028")
    return data.replace("numéro 2".encode(), b'<a"')


def records_in(data, encoding=None):
    return [entry.record for entry in read_bytes(data, encoding)]


def content(records):
    """What every format keeps: all but the lengths in the Guide and the attributes of XML."""
    return [record and (record.guide[5:12] + record.guide[17:], record.zones) for record in records]


def mutations(data, count, seed):
    chance = random.Random(seed)
    marks = [b"\x1d", b"\x1e", b"\x1f", b"<", b">", b"&", b'"', b"{", b"}", b"[", b"$", b"\n", b"\xff", b"\0"]
    marks += [b"<!--", b"<![CDATA[", b"<?", b"<!", b"</record>", b"<record>", b"\n\n", b"\\u", b"9"]
    for _ in range(count):
        changed = bytearray(data)
        for _ in range(chance.choice([1, 1, 2, 6])):
            at = chance.randrange(len(changed) + 1)
            length = chance.choice([0, 0, 1, 1, 1, 9, 200, len(changed)])
            changed[at : at + length] = chance.choice([b"", chance.randbytes(1), chance.choice(marks)])
        yield bytes(changed)


_TRICKY = st.sampled_from(
    [*' $#{}<>&"\\\n\r\t\xa0\u200b\u2028\x85é', "{dollar}", "{end}", " $a ", "]]>", "e\u0301"]
)
_LETTERS = st.characters(min_codepoint=32, exclude_categories=["Cs"], exclude_characters="\ufffe\uffff")
_VALUES = st.lists(_TRICKY | _LETTERS, max_size=11).map("".join)
_ASCII = st.characters(min_codepoint=32, max_codepoint=126)


def _zones(control_tags, data_tags, marks, codes, values):
    subfields = st.lists(st.builds(Subfield, codes, values), max_size=4).map(tuple)
    control = st.builds(lambda tag, text: Zone(tag, text=text), control_tags, values)
    data = st.builds(
        Zone,
        data_tags,
        st.text(marks.filter("#".__ne__), min_size=2, max_size=2),
        subfields,
        st.none(),
        st.just(False),
    )
    return st.lists(control | data, max_size=5).map(tuple)


_CONTROL_TAGS = st.sampled_from(["000", "001", "008"])
_DATA_TAGS = st.sampled_from(["010", "245", "606", "999", "A01"])
_ANY_TAGS = _CONTROL_TAGS | _DATA_TAGS | st.sampled_from(["1", "é $"])
_ANY_VALUES = _VALUES | st.text(max_size=5)
# Records that every format can hold, and records that only the text form and JSON can.
ordinary_records = st.builds(
    Record, st.sampled_from([GUIDE, BLANK_GUIDE]), _zones(_CONTROL_TAGS, _DATA_TAGS, _ASCII, _ASCII, _VALUES)
)
wild_records = st.builds(
    Record,
    st.just(GUIDE) | _ANY_VALUES | st.text(" #a", min_size=24, max_size=25),
    _zones(
        _ANY_TAGS, _ANY_TAGS, st.characters(codec="utf-8"), st.text(max_size=2) | st.just("w"), _ANY_VALUES
    ),
)
