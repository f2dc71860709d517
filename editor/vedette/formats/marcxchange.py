"""One record in MarcXchange or MARCXML, with the ANL records embedded in it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from xml.etree.ElementTree import Element, ParseError, fromstring

from vedette.formats.model import Damaged, Decoded, Unfit, excerpt, utf8
from vedette.i18n import _
from vedette.record import Embedding, Record, Subfield, Zone
from vedette.record.dialect import Dialect, dialect_of
from vedette.record.numbers import number_of

_HOLDER = Zone("986")
_PARENT_MARK = "000"
_OWN_PREFIX = re.compile(rb"<([A-Za-z_][\w.-]*):")
_ANY_PREFIX = re.compile(rb"[<\s]([A-Za-z_][\w.-]{0,40}):")
_UNBOUND_PREFIX = 27  # expat's error code
_ARK = re.compile(r"ark:/\S+")
FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_new = tuple.__new__


def decode(data: bytes) -> Decoded:
    children: list[Record] = []
    return Decoded([_record(_parsed(data), children), *children])


def _parsed(data: bytes, prefixes: Iterable[bytes] | None = None) -> Element:
    # The splitter has already checked the namespaces. The parser only needs each prefix to be declared.
    bound = set(_OWN_PREFIX.findall(data, 0, 64) if prefixes is None else prefixes) - {b"xml", b"xmlns"}
    start = b"<w%b>" % b"".join(b' xmlns:%b="%b"' % (prefix, prefix) for prefix in bound)
    try:
        wrapper = fromstring(start + data + b"</w>")
    except ParseError as error:
        if error.code == _UNBOUND_PREFIX and prefixes is None:
            return _parsed(data, _ANY_PREFIX.findall(data))
        line, column = error.position
        lines = re.split(r"\r\n?|\n", start.decode() + utf8(data))
        skip = len(start) if line == 1 else 0
        near = lines[min(line, len(lines)) - 1][max(column - 30, skip) :]
        raise Damaged(_("its XML is malformed near “{text}”").format(text=excerpt(near))) from None
    if len(wrapper) != 1 or _local(wrapper[0]) != "record":
        raise Damaged(_("its zones are outside any record"))
    return wrapper[0]


def _local(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _record(element: Element, children: list[Record] | None, embedding: Embedding | None = None) -> Record:
    guide = None
    zones: list[Zone] = []
    for field in element:
        kind, tag = _local(field), field.get("tag", "")
        if kind == "datafield" and tag:
            zone, embedded = _data_zone(field, tag)
            # A holder's own subfields stay in the parent, where every format can keep them.
            if zone.subfields or not embedded:
                zones.append(zone)
            for child in embedded:
                if children is None:
                    raise _unexpected(child)
                place = Embedding(len(zones) + len(children), zone.with_subfields(()))
                children.append(_record(child, None, place))
        elif kind == "controlfield" and tag and not len(field):
            zones.append(Zone(tag, text=field.text or ""))
        elif kind == "leader" and guide is None and not len(field):
            guide = field.text or ""
        else:
            raise _unexpected(field)
    if any(text and not text.isspace() for text in (element.text, *[field.tail for field in element])):
        raise Damaged(_("it has text outside its zones"))
    attributes = tuple(pair for pair in element.attrib.items() if not pair[0].startswith("{"))
    return Record(guide or "", tuple(zones), attributes, embedding)


def _data_zone(field: Element, tag: str) -> tuple[Zone, list[Element]]:
    indicators = (field.get("ind1") or " ") + (field.get("ind2") or " ")
    if len(indicators) != 2 or field.get("ind3"):
        raise Damaged(_("zone {tag} does not have two indicators").format(tag=excerpt(tag)))
    subfields, embedded, between = [], [], field.text or ""
    for child in field:
        between += child.tail or ""
        if child.tag.endswith("subfield") and not len(child):
            subfields.append(_new(Subfield, (child.get("code", ""), child.text or "")))
        elif _local(child) == "embedded":
            embedded.append(child)
        else:
            raise _unexpected(child[0] if len(child) and _local(child) == "subfield" else child)
    if between.strip():
        raise Damaged(_("zone {tag} has text outside its subfields").format(tag=excerpt(tag)))
    return _new(Zone, (tag, indicators, tuple(subfields), None, False)), embedded


def _unexpected(element: Element) -> Damaged:
    return Damaged(_("its element “{name}” is misplaced or incomplete").format(name=excerpt(_local(element))))


def belongs_in(record: Record, parent: Record) -> bool:
    """Whether a record that follows another is one of its ANL records, to be embedded in it."""
    if record.embedding is None and (record.guide[8:9] != "d" or parent.first(_PARENT_MARK) is None):
        return False
    own, parents = number_of(record.identifier), number_of(parent.identifier)
    return own == parents if own and parents else record.embedding is not None


def encode(family: Sequence[Record], namespace: str | None = None) -> bytes:
    """A record, with those after it embedded. `namespace` is declared on it, if given."""
    parent, *children = family
    zones = [_zone_text(parent, zone, "  ") for zone in parent.zones]
    for child in children:
        position, holder = child.embedding or (len(zones), _HOLDER)  # the BnF puts them last
        inner = _record_text(
            "embedded", child, [_zone_text(child, zone, "      ") for zone in child.zones], "    "
        )
        zones.insert(position, _zone_text(child, holder, "  ", f"    {inner}\n"))
    declaration = "" if namespace is None else f' xmlns="{_attribute(namespace)}"'
    plain = namespace is not None and "marcxchange" not in namespace
    return _record_text("record", parent, zones, "", declaration, plain).encode()


def _record_text(
    name: str, record: Record, zones: list[str], indent: str, declaration: str = "", plain: bool = False
) -> str:
    pairs = record.attributes or (() if plain else _default_attributes(record, name == "embedded"))
    attributes = "".join(f' {key}="{_attribute(value)}"' for key, value in pairs)
    guide = f"{indent}  <leader>{_text(record.guide)}</leader>\n" if record.guide else ""
    start = _allowed(record, None, f"<{name}{declaration}{attributes}>\n{guide}")
    return f"{start}{''.join(zones)}{indent}</{name}>"


def _default_attributes(record: Record, embedded: bool) -> Iterator[tuple[str, str]]:
    """What the BnF would put on a record that comes from a format without attributes."""
    dialect = dialect_of(record)
    yield "format", dialect.replace(" ", "")
    if dialect is Dialect.INTERMARC:
        ark = _ARK.search(record.control("003") or "")
        if identifier := record.identifier if embedded else ark and ark[0]:
            yield "id", identifier
        yield "type", "Authority" if record.is_authority else "Bibliographic"


def _zone_text(record: Record, zone: Zone, indent: str, embedded: str = "") -> str:
    tag = _attribute(zone.tag)
    if zone.text is not None:
        return _allowed(
            record, zone.tag, f'{indent}<controlfield tag="{tag}">{_text(zone.text)}</controlfield>\n'
        )
    first, second = map(_attribute, zone.indicators.ljust(2))
    lines = [f'{indent}<datafield tag="{tag}" ind1="{first}" ind2="{second}">\n']
    for code, value in zone.subfields:
        lines.append(f'{indent}  <subfield code="{_attribute(code)}">{_text(value)}</subfield>\n')
    return _allowed(record, zone.tag, f"{''.join(lines)}{embedded}{indent}</datafield>\n")


def _allowed(record: Record, tag: str | None, text: str) -> str:
    if found := FORBIDDEN.search(text):
        raise Unfit(record, tag, _("XML cannot hold the character U+{code:04X}").format(code=ord(found[0])))
    return text


def _text(value: str) -> str:
    return value.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def _attribute(value: str) -> str:
    if value.isalnum() or value == " ":
        return value
    return _text(value).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")
