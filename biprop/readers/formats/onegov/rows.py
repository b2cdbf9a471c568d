"""The rows of a OneGov export: one for each candidate and counting unit, with the other figures repeated."""

import re
from dataclasses import dataclass, field
from typing import TypeVar

from biprop.messages import Message, shorten
from biprop.model.election import MOST_SEATS
from biprop.readers.formats.lists import Person
from biprop.readers.grids.columns import Columns

T = TypeVar("T")

REQUIRED = ("election_mandates", "entity_id", "list_name", "list_votes")
NUMBERS = ("election_mandates", "list_votes", "candidate_votes", "entity_accounted_votes")
_OPTIONAL = """compound_date compound_mandates election_date election_type election_status election_domain
    election_id entity_district entity_name entity_counted entity_accounted_votes list_id list_color
    list_number_of_mandates list_connection list_connection_parent candidate_id candidate_family_name
    candidate_first_name candidate_elected candidate_votes"""
_LANGUAGES = ("_de_ch", "_fr_ch", "_it_ch", "_rm_ch", "")
_TITLES = {
    kind: [f"{kind}_title{language}" for language in _LANGUAGES]
    for kind in ("compound", "election", "election_short")
}
_KNOWN = frozenset([*REQUIRED, *_OPTIONAL.split(), *(name for names in _TITLES.values() for name in names)])


@dataclass
class ListRows:
    name: str
    id: str
    official_seats: int
    alliance: str
    colour: str
    votes: dict[str, int] = field(default_factory=dict)  # by counting unit
    people: dict[tuple[str, str], Person] = field(default_factory=dict)  # by id and name
    entries: set[tuple[str, str, str]] = field(default_factory=set)  # counting unit, id and name


@dataclass
class DistrictRows:
    name: str
    seats: int
    status: str  # final, interim or unknown; empty if the export has no such column
    domain: str  # canton, region, district or municipality
    lists: dict[str, ListRows] = field(default_factory=dict)
    counted: dict[str, bool] = field(default_factory=dict)  # by counting unit
    valid_votes: dict[str, int] = field(default_factory=dict)  # by counting unit; 0 if not given
    places: set[tuple[str, str, str]] = field(default_factory=set)  # short title, region and unit, by name


@dataclass
class Compound:
    """A parliament, or an election that stands alone."""

    title: str
    date: str
    seats: int = 0  # if given
    districts: dict[tuple[str, str], DistrictRows] = field(default_factory=dict)  # by title and id
    by_majority: dict[tuple[str, str], int] = field(default_factory=dict)  # such districts and their seats


def meaning(heading: str) -> str | None:
    name = re.sub(r"[ ._-]+", "_", heading.lower())
    return name if name in _KNOWN else None


def add_rows(columns: Columns, compounds: dict[str, Compound]) -> None:
    if not columns.index.keys() & _TITLES["election"]:
        columns.require(["election_title_de_CH"])
    for row in columns.rows():
        if any(columns.text(row, name) for name in ("list_name", "entity_id", "candidate_id")):
            _Row(columns, row).add_to(compounds)
        else:
            columns.left_out.append(row)


@dataclass
class _Row:
    columns: Columns
    row: int

    def add_to(self, compounds: dict[str, Compound]) -> None:
        title, name = self._title("compound"), self._title("election")
        if not name:
            self._refuse(_TITLES["election"][0], Message("formats.empty_cell", column="election_title_de_CH"))
            return
        date = self._text("compound_date") or self._text("election_date")
        seats = self._seats("election_mandates")
        compound = compounds.setdefault(title, Compound(title, date))
        compound.seats = max(compound.seats, self._seats("compound_mandates", 0))
        key = name, self._id("election_id")
        if self._text("election_type").lower() == "majorz":
            compound.by_majority[key] = seats
            return
        status = self._text("election_status").lower()
        if "election_status" in self.columns.index and status not in ("final", "interim"):
            status = "unknown"
        domain = self._text("election_domain").lower()
        district = compound.districts.setdefault(key, DistrictRows(name, seats, status, domain))
        places = self._title("election_short"), self._text("entity_district"), self._text("entity_name")
        district.places.add(places)
        self._same("election_mandates", district.seats, seats)
        district.status = status if district.status == "final" else district.status
        unit = self._id("entity_id")
        counted = "entity_counted" not in self.columns.index or self.columns.flag(self.row, "entity_counted")
        district.counted[unit] = district.counted.get(unit, True) and counted
        district.valid_votes.setdefault(unit, self.columns.whole(self.row, "entity_accounted_votes", 0))
        if any(map(self._text, ("list_name", "list_votes", "candidate_id"))):
            self._add_list(district, unit or self.columns.name(self.row, "entity_id"), None if counted else 0)

    def _add_list(self, district: DistrictRows, unit: str, if_empty: int | None) -> None:
        name, list_id = self.columns.name(self.row, "list_name"), self._id("list_id")
        seats = self._seats("list_number_of_mandates", 0)
        alliance = self._text("list_connection_parent") or self._text("list_connection")
        new = ListRows(name, list_id, seats, alliance, self._text("list_color"))
        known = district.lists.setdefault(list_id or name, new)
        self._same("list_name", known.name, name)
        self._same("list_number_of_mandates", known.official_seats, seats)
        votes = self.columns.whole(self.row, "list_votes", if_empty)
        self._same("list_votes", known.votes.setdefault(unit, votes), votes)
        if "candidate_votes" in self.columns.index:
            self._add_person(known, unit, if_empty)

    def _add_person(self, party_list: ListRows, unit: str, if_empty: int | None) -> None:
        number = self._id("candidate_id")
        name = f"{self._text('candidate_family_name')} {self._text('candidate_first_name')}".strip() or number
        if not name and not self._text("candidate_votes"):
            return
        name = name or self.columns.name(self.row, "candidate_family_name")
        if (unit, number, name) in party_list.entries:
            self._refuse("candidate_family_name", Message("onegov.row_twice", name=shorten(name), unit=unit))
        party_list.entries.add((unit, number, name))
        elected = self.columns.flag(self.row, "candidate_elected")
        person = party_list.people.setdefault((number, name), Person(name, number, elected=elected))
        self._same("candidate_elected", person.elected, elected)
        person.votes += self.columns.whole(self.row, "candidate_votes", if_empty)

    def _same(self, column: str, earlier: T, value: T) -> None:
        if value != earlier:
            values = {"value": shorten(self._text(column)), "earlier": shorten(str(earlier))}
            self._refuse(column, Message("onegov.differs", column=column, **values))

    def _seats(self, column: str, default: int | None = None) -> int:
        seats = self.columns.whole(self.row, column, default)
        if seats > MOST_SEATS:
            self._refuse(column, Message("numbers.most_seats", value=shorten(str(seats)), limit=MOST_SEATS))
        return seats

    def _title(self, kind: str) -> str:
        return next(filter(None, map(self._text, _TITLES[kind])), "")

    def _id(self, column: str) -> str:
        """A pass through pandas turns 203 into 203.0."""
        return self._text(column).removesuffix(".0")

    def _text(self, column: str) -> str:
        return str(self.columns.value(self.row, column))

    def _refuse(self, column: str, message: Message) -> None:
        self.columns.refuse(self.row, column, message)
