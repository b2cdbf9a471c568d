"""majority-seats.csv: the seats filled by majority, each with its district, its party and perhaps a name."""

from collections import Counter

from biprop.escaping import unescape
from biprop.messages import Message, shorten
from biprop.model.dossier import Dossier
from biprop.model.election import Election, MajoritySeats
from biprop.model.names import KnownNames, fold
from biprop.readers.files import unpacked
from biprop.readers.grids.columns import Columns, find_columns
from biprop.readers.grids.numbers import is_absent
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.people import meaning, settle_names
from biprop.readers.sheets.keywords import Role, role_of
from biprop.readers.sheets.lookalikes import districts_alike


def read_majority_seats(
    document: Document, dossier: Dossier, options: ReadOptions
) -> tuple[MajoritySeats, ...]:
    """Districts and parties need not be the election's. Those that are get its spelling."""
    columns, election = _columns(document, options), dossier.election
    districts, parties = KnownNames(election.districts), KnownNames(election.parties, dossier.spellings)
    found, given, spellings = list[MajoritySeats](), Counter[str](), dict[str, str]()

    def spelt(cell: str, known: KnownNames) -> str:
        position = known.find(name := unescape(str(cell)))
        return spellings.setdefault(fold(name), name) if position is None else known.names[position]

    for row in columns.rows():
        if role_of(columns.text(row, "district")) is Role.TOTAL:
            continue
        district, party = spelt(columns.name(row, "district"), districts), columns.text(row, "party")
        name = unescape(f"{columns.text(row, 'name')} {columns.text(row, 'first name')}".strip())
        seats = columns.whole(row, "seats", 1 if name or "seats" not in columns.index else None)
        won = MajoritySeats(district, "" if is_absent(party) else spelt(party, parties), seats, name)
        given[district] += seats
        if name and (seats > 1 or won in found):
            columns.refuse(row, "name", Message("units.majority_person", name=shorten(name)))
        elif fault := _conflict(election, district, given[district]):
            columns.refuse(row, "district", fault)
        found += [won] if seats else []
    if not found and not columns.faults:
        columns.refuse(columns.header, "district", Message("units.majority_empty"))
    columns.finish()
    return tuple(found)


def _columns(document: Document, options: ReadOptions) -> Columns:
    def meant(heading: str) -> str | None:
        return "seats" if role_of(heading) is Role.SEATS else meaning(heading)

    columns = find_columns(read_grids(unpacked(document), options.encoding), meant, [])
    index = columns.index
    settle_names(index)
    for name, other in ("district", "unit"), ("party", "list"):
        if other in index:
            index.setdefault(name, index[other])
    columns.require(["district", "party", *([] if "name" in index else ["seats"])])
    return columns


def _conflict(election: Election, district: str, seats: int) -> Message | None:
    """Why the district cannot have that many seats filled by majority."""
    if district not in election.districts:
        # Under another spelling, its seats would be in the parliament twice.
        alike = [other for other in election.districts if districts_alike(district, other)]
        return Message("units.majority_alike", name=district, other=alike[0]) if alike else None
    row = election.districts.index(district)
    if election.votes.stood[row].any():
        return Message("units.majority_had_lists", district=district)
    if any(unit.district == district for unit in election.outstanding_units):
        return Message("units.majority_awaited", district=district)
    most = election.district_seats[row]
    return (
        Message("units.majority_too_many", district=district, seats=seats, most=most)
        if seats > most
        else None
    )
