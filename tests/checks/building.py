"""Records and authorities for the core's tests, written in the text form."""

from functools import cache

from vedette import paths
from vedette.authorities import AuthoritySources, Store
from vedette.formats import read_records
from vedette.formats.text import parse_zone
from vedette.record import Record, Zone
from vedette.record.numbers import identifier_for
from vedette.tables import Spec
from vedette.transfer import Authority

SPEC = Spec()
MATERIALS = ["IMP", "SON", "IA", "MM", "INF", "IF", "CP", "MUS", "MSM", "MSA", "MED", "OBJ", "ASP"]
RECORD_TYPES = ["MON", "ANL", "ENS", "REC", "PER", "COL", "HIS", "ASP"]
SAMPLE = paths.RESOURCES / "samples" / "sample.txt"


def record(*lines, material="IMP", record_type="MON", spec=SPEC):
    built = Record(zones=tuple(map(parse_zone, lines)))
    built = spec.kinds.with_material(built, material) if material else built
    return spec.kinds.with_record_type(built, record_type) if record_type else built


def authority(number, *lines, usage="00", linkable=True):
    control = (Zone("001", text=identifier_for(number)), Zone("008", text=" " * 61 + usage + "  "))
    guide = f"00000c0{' ' if linkable else '1'}am2200000   45  "
    return Authority(Record(guide, (*control, *map(parse_zone, lines))))


PORTS = authority("10000001", "166 ## $w ....b..... $a Ports", "996 ## $o OPP $a 10000099")
HISTORY = authority("10000002", "166 ## $w ....b..... $a Histoire", usage="22")
BREST = authority("10000003", "167 ## $w ....b..... $a Brest $g Finistère")
CENTURY = authority("10000004", "168 ## $w ....b..... $a +* 1800......+:19e siècle:")
MUSEUM = authority(
    "10000005",
    "031 ## $a 0000 0001 2345 6789",
    "110 ## $w .1..b.fre. $a Musée de la |mer",
    "110 ## $w .0..barus. $a Muzej morâ",
    "110 ## $w .0..c.rus. $a Музей моря",
)
SAGA = authority("10000006", "141 ## $w ....b..... $a Edda")
CLOSED = authority("10000007", "166 ## $w ....b..... $a Renvoi", linkable=False)
NAME_ONLY = authority("10000008", "110 ## $w ....b..... $a Capitainerie", usage="11")
HEADLESS = authority("10000009")
WRITTEN = [PORTS, HISTORY, BREST, CENTURY, MUSEUM, SAGA, CLOSED, NAME_ONLY, HEADLESS]


@cache
def sources():
    store = Store()
    store.add(entry.record for entry in WRITTEN)
    return AuthoritySources(store)


@cache
def practice():
    return [Authority(entry) for entry in read_records(paths.RESOURCES / "practice" / "authorities.txt")]


def rule_of(tag):
    return SPEC.bibliographic.get(tag).link


def spec_with(folder, **files):
    """Our spec with these files of a site: `z690=TEXT` is written as z690.txt."""
    for name, text in files.items():
        (folder / f"{name}.txt").write_text(text, "utf-8")
    return Spec([folder])


# A zone that the BnF does not have.
SIXTH = """format: 1
zone: 690
standing: official
record types: MON
head from: 167
use: subject
subdivisions: z=168
own: 9
dropped: w
values: 3=number
element | rep | prot | IMP SON CP | fr | en
zone | NR | | A I O | Port d’attache | Home port
~1=# |    | | O I O | Non défini | Undefined
$3   | NR | | O I O | Lien | Link
$a   | NR | | O I O | Lieu | Place
$g   | R  | | A I A | Précision | Qualifier
$9   | NR | | F I O | Quai | Quay
$3z  | NR | | F I F | Lien | Link
$z*  | NR | | A I A | Période | Period
"""
