"""One record in MarcXchange, MARCXML or InterXMarc, with the ANL records embedded in it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from xml.etree.ElementTree import Element, ParseError, fromstring

from vedette.formats import guides
from vedette.formats.lines import loose_text
from vedette.formats.model import Damaged, Decoded, Unfit, excerpt
from vedette.i18n import _
from vedette.record import Embedding, Record, Subfield, Zone
from vedette.record.dialect import Dialect, dialect_of
from vedette.record.family import belongs_to

_HOLDER = Zone("986")
_PARENT_MARK = "000"
_OWN_PREFIX = re.compile(r"<([A-Za-z_][\w.-]*):")
_ANY_PREFIX = re.compile(r"[<\s]([A-Za-z_][\w.-]{0,40}):")
_UNBOUND_PREFIX = 27  # expat's error code
_ARK = re.compile(r"ark:/\S+")
FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# What InterXMarc adds to a record: the system's own data, the linked authorities' other forms, the copies.
_NOT_CONTENT = ("Attr", "Alter", "PEX")
_FLAW = re.compile(
    r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&#(x[0-9A-Fa-f]{1,6}|[0-9]{1,7});|&(\w{1,32});|(&|<(?![\w/!?]))", re.DOTALL
)
# While it is parsed, a control character hides among the last private characters of Unicode.
_HIDING = 0x10FF00
_HIDDEN = {code: _HIDING + code for code in range(0x20) if FORBIDDEN.match(chr(code))}
_SHOWN = {hidden: code for code, hidden in _HIDDEN.items()}
_new = tuple.__new__


def decode(text: str) -> Decoded:
    warnings: list[str] = []
    try:
        element = _parsed(text)
    except Damaged:
        element = _parsed(_mended(text, warnings).translate(_HIDDEN))
        for inner in element.iter():
            inner.text, inner.tail = (
                (inner.text or "").translate(_SHOWN),
                (inner.tail or "").translate(_SHOWN),
            )
            inner.attrib = {name: value.translate(_SHOWN) for name, value in inner.attrib.items()}
    children: list[Record] = []
    return Decoded([_record(element, children, warnings), *children], tuple(warnings))


def _mended(text: str, warnings: list[str]) -> str:
    """Escapes what a careless export did not, and replaces HTML's entities."""
    from html.entities import html5

    def mend(match: re.Match[str]) -> str:
        number, name, sign = match.groups()
        if number:
            code = int(number[1:], 16) if number[0] == "x" else int(number)
            return chr(code) if code in _HIDDEN else match[0]
        if not (name or sign) or name in ("amp", "lt", "gt", "quot", "apos"):
            return match[0]
        letter = html5.get(f"{name};", match[0])
        message = _("its XML has a stray “{text}”, which was read as “{letter}”")
        warnings.append(message.format(text=match[0], letter=letter))
        return _text(letter)

    return _FLAW.sub(mend, text)


def _parsed(text: str, prefixes: Iterable[str] | None = None) -> Element:
    # The splitter has already checked the namespaces. The parser only needs each prefix to be declared.
    bound = set(_OWN_PREFIX.findall(text, 0, 64) if prefixes is None else prefixes) - {"xml", "xmlns"}
    start = "<w" + "".join(f' xmlns:{prefix}="{prefix}"' for prefix in bound) + ">"
    try:
        wrapper = fromstring(f"{start}{text}</w>")
    except ParseError as error:
        if error.code == _UNBOUND_PREFIX and prefixes is None:
            return _parsed(text, _ANY_PREFIX.findall(text))
        line, column = error.position
        lines = re.split(r"\r\n?|\n", start + text.translate(_SHOWN))
        skip = len(start) if line == 1 else 0
        near = lines[min(line, len(lines)) - 1][max(column - 30, skip) :]
        raise Damaged(_("its XML is malformed near “{text}”").format(text=excerpt(near))) from None
    if len(wrapper) != 1 or _local(wrapper[0]) != "record":
        raise Damaged(_("its zones are outside any record"))
    return wrapper[0]


def _local(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _record(
    element: Element, children: list[Record] | None, warnings: list[str], embedding: Embedding | None = None
) -> Record:
    guide = None
    zones: list[Zone] = []
    for field in element:
        kind, tag = _local(field), field.get("tag", "")
        if kind == "datafield" and tag:
            zone, embedded = _data_zone(field, tag, warnings)
            # A holder's own subfields stay in the parent, where every format can keep them.
            if zone.subfields or not embedded:
                zones.append(zone)
            for child in embedded:
                if children is None:
                    raise _misplaced(child)
                place = Embedding(len(zones) + len(children), zone.with_subfields(()))
                children.append(_record(child, None, warnings, place))
        elif kind == "controlfield" and tag:
            zones.append(Zone(tag, text=_value(field, warnings)))
        elif kind == "leader" and guide is None:
            guide = guides.checked(_value(field, warnings), warnings)
        elif kind in ("datafield", "controlfield", "subfield", "leader"):
            raise _misplaced(field)
        elif kind not in _NOT_CONTENT:
            warnings.append(_unknown(field))
    if loose := "".join([element.text or "", *[field.tail or "" for field in element]]).strip():
        message = _("it has text outside its zones, which was left out: “{text}”")
        warnings.append(message.format(text=excerpt(loose)))
    return Record(guide or "", tuple(zones), _attributes(element), embedding)


def _attributes(element: Element) -> tuple[tuple[str, str], ...]:
    if not element.get("format", "").lower().startswith("interxmarc"):
        return tuple(pair for pair in element.attrib.items() if not pair[0].startswith("{"))
    ark = next((child.text for child in element if child.get("Nom") == "IDPerenne"), None)
    pairs = (
        ("format", Dialect.INTERMARC.value),
        ("id", ark or element.get("id")),
        ("type", element.get("type")),
    )
    return tuple((name, value) for name, value in pairs if value)


def _value(element: Element, warnings: list[str]) -> str:
    if not len(element):
        return element.text or ""
    # InterXMarc repeats each position of a coded value after it, on lines of their own.
    if all(_local(child) == "Pos" for child in element):
        return (element.text or "").partition("\n")[0]
    if misplaced := [child for child in element if _local(child) in ("subfield", "datafield")]:
        raise _misplaced(misplaced[0])
    message = _("a value holds the element “{name}”, of which only the text was kept")
    warnings.append(message.format(name=excerpt(_local(element[0]))))
    return "".join(element.itertext())


def _data_zone(field: Element, tag: str, warnings: list[str]) -> tuple[Zone, list[Element]]:
    first, second = field.get("ind1") or " ", field.get("ind2") or " "
    if len(first + second) != 2 or field.get("ind3"):
        first, second = first.strip()[:1] or " ", second.strip()[:1] or " "
        message = _("zone {tag} does not have two indicators; “{indicators}” are used")
        warnings.append(message.format(tag=excerpt(tag), indicators=(first + second).replace(" ", "#")))
    subfields, embedded, between = [], [], field.text or ""
    for child in field:
        between += child.tail or ""
        if child.tag.endswith("subfield"):
            subfields.append(_new(Subfield, (child.get("code", ""), _value(child, warnings))))
        elif _local(child) == "embedded":
            embedded.append(child)
        else:
            warnings.append(_unknown(child))
    subfields += loose_text(tag, between, warnings)
    return _new(Zone, (tag, (first + second).replace("#", " "), tuple(subfields), None, False)), embedded


def _unknown(element: Element) -> str:
    return _("its element “{name}” is unknown, and was left out").format(name=excerpt(_local(element)))


def _misplaced(element: Element) -> Damaged:
    return Damaged(_("its element “{name}” is misplaced or incomplete").format(name=excerpt(_local(element))))


def belongs_in(record: Record, parent: Record) -> bool:
    """Whether a record that follows another is one of its ANL records, to be embedded in it."""
    embeds = record.embedding is not None or parent.first(_PARENT_MARK) is not None
    return embeds and belongs_to(record, parent)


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
    guide = f"{indent}  <leader>{_text(guides.realigned(record.guide))}</leader>\n" if record.guide else ""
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
