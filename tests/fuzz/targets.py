"""What the fuzzer calls. Whatever the bytes, a reader answers or raises InputError.

The first byte picks the target. Workbooks get one part replaced, so that the fuzzer works on the XML
and not on the zip's checksums.
"""

import io
import zipfile

from biprop.errors import InputError
from biprop.messages import LANGUAGES
from biprop.model.dossier import Dossier
from biprop.readers import load
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.settings import lot_file, rules_file
from biprop.readers.tables import candidates, side_tables
from tests.fuzz import seeds
from tests.support.other_workbooks import compound, ods

PLAIN = ReadOptions()
VOTES = Document("votes.csv", seeds.WIDE)
ELECTION = load.read_documents([VOTES], PLAIN).election
UNUSUAL = ReadOptions(layout="parties-in-rows", decimal_mark="comma", leave_out=("South",), keep=("Total",))


def read(*documents, options=PLAIN):
    reading = load.read_documents(documents, options)
    election = reading.election
    assert election.votes.units.shape == (len(election.district_seats), len(election.parties))
    assert len(set(election.districts)) == len(election.district_seats) > 0
    assert len(set(election.parties)) == len(election.parties) > 0
    assert election.votes.units.min() >= 0
    for message in (load.understood(election), *(notice.message for notice in reading.remarks)):
        message.text()


def in_workbook(book, part):
    with zipfile.ZipFile(io.BytesIO(book)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}

    def target(document):
        with zipfile.ZipFile(data := io.BytesIO(), "w") as copy:
            for name, content in (parts | {part: document.data}).items():
                copy.writestr(name, content)
        read(Document("votes.xlsx", data.getvalue()))

    return target, [parts[part]]


def parts_of(book):
    names = zipfile.ZipFile(io.BytesIO(book)).namelist()
    return [in_workbook(book, name) for name in names if name.startswith("xl/") and "theme" not in name]


TARGETS = [
    (read, [*seeds.TABLES, *seeds.OTHER_FORMATS, seeds.WORKBOOK]),
    (lambda file: read(file, options=UNUSUAL), [*seeds.TABLES, *seeds.OTHER_FORMATS]),
    (
        lambda file: read(VOTES, options=ReadOptions(district_seats=file)),
        [b"district,seats\nNorth,3\nSouth,4"],
    ),
    (lambda file: read(VOTES, Document("election.toml", file.data)), [seeds.SETTINGS]),
    (lambda file: read(Document("information.xml", seeds.ECH[0]), file), seeds.ECH[1:]),
    (lambda file: read(file, Document("results.xml", seeds.ECH[1])), seeds.ECH[:1]),
    (rules_file.read_rules, [b'base = "zug"\ntotal_quorum = 2.5\nupper_method = "down"\nwinner_seat = true']),
    (lot_file.read_lots, [b'format = 1\n[[lot]]\ntie = "a"\ndrawn = [1, "Red"]\nseed = "7"']),
    (lambda file: side_tables.read_party_seats(file, ELECTION), [b"party,seats\nRed,4", b"Red;Green\n4;3"]),
    (lambda file: side_tables.read_seats(file, ELECTION), seeds.SEAT_TABLES),
    (lambda file: side_tables.read_divisors(file, ELECTION), seeds.DIVISORS),
    (
        lambda file: candidates.with_candidates(Dossier(ELECTION), file, ReadOptions()),
        [b"district,party,name,votes\nNorth,Red,A,9"],
    ),
    (read, [*seeds.RECORDS, *seeds.EXPORTS]),
    (read, seeds.FEEDS),
    (read, [compound(seeds.XLS_STREAM)]),
    (lambda file: read(Document("votes.xls", compound(file.data))), [seeds.XLS_STREAM]),
    (lambda file: read(Document("votes.ods", ods(file.data))), [seeds.ODS_CONTENT]),
]
FIRST_WORKBOOK = len(TARGETS)
TARGETS += parts_of(seeds.WORKBOOK) + parts_of(seeds.REPORT)


def try_one(data):
    """Whether the input was accepted."""
    try:
        TARGETS[data[0] % len(TARGETS) if data else 0][0](Document("input", data[1:]))
    except InputError as error:
        assert all(error.text(language) for language in LANGUAGES)
        return False
    return True
