"""A record's parent and ANL in a document, where a family's rows follow one another."""

from collections.abc import Callable, Iterable, Iterator

from vedette.document.document import Document
from vedette.document.overlay import FIRST_NEW_KEY, Key
from vedette.record import Record
from vedette.record.family import are_kin, belongs_to, is_analytic

Member = tuple[Key, Record | None]


def parent_of(document: Document, key: Key) -> Key | None:
    """None for a record that is no ANL, and for an ANL that has no parent in the file."""
    before = map(document.key_at, range(document.row_of(key) - 1, -1, -1))
    return _parent_among(document.record(key), before, document.record)


def children_of(document: Document, key: Key) -> list[Key]:
    parent, children = document.record(key), []
    for row in range(document.row_of(key) + 1, len(document)) if parent else ():
        child = document.record(other := document.key_at(row))
        if not (parent and child and belongs_to(child, parent)):
            break
        children.append(other)
    return children


def family_of(document: Document, key: Key) -> list[Key]:
    """The parent, then its ANL. A record that has neither is its own family."""
    parent = parent_of(document, key)
    head = key if parent is None else parent
    return [head, *children_of(document, head)]


def is_orphan(document: Document, key: Key) -> bool:
    """Whether an ANL has lost its parent since the file was opened. Some exports hold ANL without theirs."""
    record = document.record(key)
    if record is None or not is_analytic(record) or parent_of(document, key) is not None:
        return False
    if key >= FIRST_NEW_KEY:
        return document.joined_a_family(key)
    return _parent_among(document.original(key), range(key - 1, -1, -1), document.original) is not None


def families(rows: Iterable[Member]) -> Iterator[list[Member]]:
    """Group the rows of `Document.items` or `walk`: each record, with the ANL that follow it."""
    family: list[Member] = []
    for key, record in rows:
        if family and not (record and (parent := family[0][1]) and belongs_to(record, parent)):
            yield family
            family = []
        family.append((key, record))
    if family:
        yield family


def _parent_among(
    child: Record | None, before: Iterable[Key], read: Callable[[Key], Record | None]
) -> Key | None:
    """Walk back over the child's elder siblings. `before` lists the rows above it, the nearest first."""
    for key in before if child and is_analytic(child) else ():
        other = read(key)
        if not (child and other and are_kin(child, other)):
            break
        if not is_analytic(other):
            return key
    return None
