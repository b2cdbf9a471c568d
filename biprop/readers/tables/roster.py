"""units.csv: the counting units that must report, each with its district and perhaps that one's seats."""

from dataclasses import field
from itertools import islice

from biprop.errors import InputError
from biprop.escaping import unescape
from biprop.frozen import frozen
from biprop.messages import Message, shorten
from biprop.model.names import fold
from biprop.model.units import CountingUnit
from biprop.readers.files import unpacked
from biprop.readers.grids.columns import Columns, find_columns
from biprop.readers.grids.numbers import is_absent
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.sheets import keywords
from biprop.readers.sheets.keywords import Role, mentions, role_of
from biprop.readers.sheets.lookalikes import districts_alike, have_same_letters
from biprop.readers.sheets.survey import keep

_MEANINGS = {Role.DISTRICT: "district", Role.UNIT: "unit", Role.SEATS: "seats"}
_MOST_COMPARED = 50  # districts above a row
_WIDER = ("region", "regione", "kanton", "canton", "cantone")


@frozen
class Roster:
    file: str
    units: list[CountingUnit] = field(default_factory=list)  # none has reported
    # Every district in its order, with its seats if they are given. One without a unit had no list.
    seats: dict[str, int | None] = field(default_factory=dict)
    met: set[str] = field(default_factory=set)  # the names to leave out that it has, folded


def read_roster(document: Document, options: ReadOptions) -> Roster:
    """A district without a unit's name reports as a whole; with a dash there, it has no list."""
    columns = find_columns(read_grids(unpacked(document), options.encoding), _meaning, [])
    if "unit" not in columns.index and "name" in columns.index:
        columns.index["unit"] = columns.index["name"]
    if "district" not in columns.index and "unit" in columns.index:  # each commune is a district
        columns.index["district"] = columns.index.pop("unit")
    columns.require(["district"])
    roster, district = Roster(document.name), ""
    unwanted, spellings, seen = set(map(fold, options.leave_out)), dict[str, str](), set[tuple[str, str]]()
    for row in columns.rows():
        given, name = (unescape(str(columns.text(row, key))) for key in ("district", "unit"))
        if _is_remark(columns, row, given, name):
            continue
        # Merged cells name a district beside its first unit only.
        district = given or district or columns.name(row, "district")
        district = spellings.setdefault(fold(district), district)
        if left_out := unwanted & {fold(district), fold(name)}:
            roster.met.update(left_out)
            continue
        is_new = district not in roster.seats
        _take_seats(columns, row, district, roster)
        if is_new and district not in options.keep:
            _refuse_lookalike(columns, row, district, roster)
        if (district, fold(name)) in seen:
            columns.refuse(row, "unit", Message("units.listed_twice", name=shorten(name or district)))
        elif not (name and is_absent(name)):
            roster.units.append(CountingUnit(district, name, False, id=str(columns.text(row, "id"))))
        seen.add((district, fold(name)))
    columns.finish()
    if not roster.units:
        raise InputError(columns.grid.fault(Message("units.none_listed")))
    # A row with only a district's name and seats may stand above its units.
    named = {unit.district for unit in roster.units if unit.name}
    roster.units[:] = [unit for unit in roster.units if unit.name or unit.district not in named]
    return roster


def _meaning(heading: str) -> str | None:
    if role_of(heading) is Role.ID:
        return "id" if mentions(heading, keywords.UNIT_ID) else None
    if fold(heading) in keywords.NAME:
        return "name"
    return None if mentions(heading, _WIDER) else _MEANINGS.get(role_of(heading))


def _is_remark(columns: Columns, row: int, district: str, name: str) -> bool:
    is_alone = sum(map(bool, columns.grid.rows[row])) == 1
    is_footnote = is_alone and keywords.is_footnote(district or name)
    return not (district or name) or is_footnote or Role.TOTAL in (role_of(district), role_of(name))


def _refuse_lookalike(columns: Columns, row: int, district: str, roster: Roster) -> None:
    """A slip in a district's name would make a second one, with the seats again."""
    seats = roster.seats[district]
    for other in islice(reversed(roster.seats), 1, _MOST_COMPARED):
        repeats_seats = seats is not None and seats == roster.seats[other]
        if (repeats_seats or have_same_letters(district, other)) and districts_alike(district, other):
            message = Message("units.districts_alike", name=district, other=other, file=roster.file)
            columns.refuse(row, "district", message, keep(district, Message("sheets.if_different")))


def _take_seats(columns: Columns, row: int, district: str, roster: Roster) -> None:
    known = roster.seats.setdefault(district, None)
    if not is_absent(columns.value(row, "seats")):
        seats = roster.seats[district] = columns.whole(row, "seats")
        if known not in (None, seats) and not columns.faults:
            message = Message("units.seats_differ", district=district, seats=seats, other=known)
            columns.refuse(row, "seats", message)
