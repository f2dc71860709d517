"""The headings that travel with exercises: those that their records link to, and distractors."""

from collections.abc import Iterable, Iterator
from itertools import islice

from vedette.authorities import AuthoritySources
from vedette.editing.seen import seen_in
from vedette.record import Record
from vedette.record.display import folded
from vedette.tables import Spec
from vedette.tables.model import LINK_CODE
from vedette.transfer import Authority

DISTRACTORS = 4
_WORDS_TRIED = 3
_SHORTEST_WORD = 3


def carried(records: Iterable[Record], source: AuthoritySources) -> tuple[Record, ...]:
    """In the order of their numbers, which tells nothing of the answers."""
    numbers = {
        value.strip() for record in records for zone in record.zones for value in zone.values(LINK_CODE)
    }
    found = (source.get(each) or source.successor(each) or source.heading(each) for each in numbers)
    return _with_distractors(filter(None, found), source)


def carried_by(record: Record, source: AuthoritySources, spec: Spec) -> tuple[Record, ...]:
    """For a real record. Where the user has no authority, the record's own text gives the heading."""
    own = [heading for heading in seen_in([record], spec) if source.get(heading.number) is None]
    by_number = {Authority(each).number: each for each in carried([record], source)}
    by_number = {Authority(each).number: each for each in _with_distractors(own, source)} | by_number
    return tuple((by_number | {heading.number: heading.record for heading in own}).values())


def _with_distractors(headings: Iterable[Authority], source: AuthoritySources) -> tuple[Record, ...]:
    # Every Vedette has the practice set, which holds its own distractors.
    real = AuthoritySources(sharing=source)
    real.offers_practice = False
    linked = {heading.number: heading for heading in headings}
    others = {
        other.number: other
        for heading in linked.values()
        if heading.tag and not heading.is_practice
        for other in islice(
            (one for one in _resembling(heading, real) if one.number not in linked), DISTRACTORS
        )
    }
    return tuple(heading.record for _number, heading in sorted((others | linked).items()))


def _resembling(heading: Authority, source: AuthoritySources) -> Iterator[Authority]:
    """Headings of the same kind that share a word with it, then the most used. A namesake would be a trap."""
    name = folded(heading.display)
    met, words = {name}, [word for word in name.split() if len(word) >= _SHORTEST_WORD and word.isalpha()]
    for text in (*words[:_WORDS_TRIED], ""):
        for hit in source.search(text, [heading.tag or ""]):
            other = hit.authority
            if folded(other.display) not in met and not other.is_practice:
                met.add(folded(other.display))
                yield other
