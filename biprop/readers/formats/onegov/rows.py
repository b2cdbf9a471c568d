"""The rows of a OneGov export: one for each candidate and counting unit, with the other figures repeated."""

import re
from dataclasses import dataclass, field
from typing import TypeVar

from biprop.messages import Message, shorten
from biprop.model.election import MOST_SEATS
from biprop.model.notices import Notice
from biprop.model.units import Ballots
from biprop.readers.formats.lists import (
    District,
    MajorityDistrict,
    OfficialResult,
    PartyList,
    Person,
    UnitReport,
)
from biprop.readers.grids.columns import Columns

T = TypeVar("T")

REQUIRED = ("election_mandates", "entity_id", "list_name", "list_votes")
_OF_A_UNIT = (
    *("entity_eligible_voters", "entity_received_ballots", "entity_blank_ballots", "entity_invalid_ballots"),
    *("entity_accounted_ballots", "entity_blank_votes", "entity_invalid_votes", "entity_accounted_votes"),
)
NUMBERS = ("election_mandates", "list_votes", "candidate_votes", *_OF_A_UNIT)
_OPTIONAL = """compound_date compound_mandates election_date election_type election_status election_domain
    election_id entity_district entity_name entity_counted list_id list_color
    list_number_of_mandates list_connection list_connection_parent candidate_id candidate_family_name
    candidate_first_name candidate_elected candidate_party candidate_year_of_birth"""
_LANGUAGES = ("de", "fr", "it", "rm")
_STATUSES = ("", "final", "unknown", "interim")  # of two in one district, the later holds
_TITLES = {
    kind: [*(f"{kind}_title_{language}_ch" for language in _LANGUAGES), f"{kind}_title"]
    for kind in ("compound", "election", "election_short")
}
_KNOWN = frozenset(
    [*REQUIRED, *NUMBERS, *_OPTIONAL.split(), *(name for names in _TITLES.values() for name in names)]
)


@dataclass(eq=False)
class ListRows(PartyList):
    alliance: str = ""
    colour: str = ""
    by_id: dict[tuple[str, str], Person] = field(default_factory=dict)  # by id and name


@dataclass(eq=False)
class DistrictRows(District):
    status: str = ""  # final, interim or unknown; empty if the export has no such column
    domain: str = ""  # canton, region, district or municipality
    titles: dict[str, str] = field(default_factory=dict)  # by language
    by_id: dict[str, ListRows] = field(default_factory=dict)
    valid_votes: dict[str, int] = field(default_factory=dict)  # by counted unit; 0 if not given
    places: set[tuple[str, str, str]] = field(default_factory=set)  # short title, region and unit, by name


@dataclass
class Compound:
    """A parliament, or an election that stands alone."""

    title: str
    date: str
    titles: dict[str, str]  # by language
    seats: int = 0  # if given
    districts: dict[tuple[str, str], DistrictRows] = field(default_factory=dict)  # by title and id
    by_majority: dict[tuple[str, str], MajorityDistrict] = field(default_factory=dict)


def meaning(heading: str) -> str | None:
    name = re.sub(r"[ ._-]+", "_", heading.lower())
    return name if name in _KNOWN else None


def add_rows(columns: Columns, compounds: dict[str, Compound]) -> list[Notice]:
    """Add one file to the elections. Returns the notices on how it was read."""
    if not columns.index.keys() & _TITLES["election"]:
        columns.require(["election_title_de_CH"])
    file = _FileFigures()
    for row in columns.rows():
        if any(columns.text(row, name) for name in ("list_name", "entity_id", "candidate_id")):
            _Row(columns, row, file).add_to(compounds)
        else:
            columns.left_out.append(row)
    notices = columns.finish()
    for (district, unit), report in file.reports.items():
        district.add_report(unit, report)
    for district, result in file.results.items():
        district.add_result(result)
    return notices


@dataclass
class _FileFigures:
    """What one file says, before it is held against the others."""

    reports: dict[tuple[DistrictRows, str], UnitReport] = field(default_factory=dict)
    first_rows: dict[tuple[DistrictRows, str], "_Row"] = field(default_factory=dict)
    results: dict[DistrictRows, OfficialResult] = field(default_factory=dict)


@dataclass
class _Row:
    columns: Columns
    row: int
    file: _FileFigures

    def add_to(self, compounds: dict[str, Compound]) -> None:
        title, name = self._title("compound"), self._title("election")
        if not name:
            self._refuse(_TITLES["election"][0], Message("formats.empty_cell", column="election_title_de_CH"))
            return
        seats = self._seats("election_mandates")
        if title not in compounds:
            date = self._text("compound_date") or self._text("election_date")
            compounds[title] = Compound(title, date, self._titles("compound"))
        compound, key = compounds[title], (name, self._id("election_id"))
        compound.seats = max(compound.seats, self._seats("compound_mandates", 0))
        if self._text("election_type").lower() == "majorz":
            self._add_elected(compound.by_majority.setdefault(key, MajorityDistrict(name, seats)))
            return
        if key not in compound.districts:
            domain, titles = self._text("election_domain").lower(), self._titles("election")
            compound.districts[key] = DistrictRows(name, seats, domain=domain, titles=titles)
        district = compound.districts[key]
        places = self._title("election_short"), self._text("entity_district"), self._text("entity_name")
        district.places.add(places)
        self._same("election_mandates", district.seats, seats)
        district.status = max(district.status, self._status(), key=_STATUSES.index)
        counted = "entity_counted" not in self.columns.index or self.columns.flag(self.row, "entity_counted")
        report = self._report(district, counted)
        if any(map(self._text, ("list_name", "list_votes", "candidate_id"))):
            self._add_list(district, report, None if counted else 0)

    def _status(self) -> str:
        status = self._text("election_status").lower()
        return (
            status
            if status in ("final", "interim") or "election_status" not in self.columns.index
            else "unknown"
        )

    def _add_elected(self, district: MajorityDistrict) -> None:
        if self.columns.flag(self.row, "candidate_elected") and (name := self._person_name()):
            party = self._text("candidate_party") or self._text("list_name")
            district.elected[self._id("candidate_id") or name] = name, party

    def _report(self, district: DistrictRows, counted: bool) -> UnitReport:
        """The unit's first row gives its ballots, and the others repeat them."""
        unit = self._id("entity_id")
        first = self.file.first_rows.setdefault((district, unit), self)
        if first is self:
            name, file = self._text("entity_name"), self.columns.grid.file
            self.file.reports[district, unit] = UnitReport(name, unit, file, counted, self._ballots())
        if first is self and counted:
            district.valid_votes[unit] = self._figure("entity_accounted_votes") or 0
        for column in _OF_A_UNIT:
            if self._text(column) not in ("", first._text(column)) and first._text(column):
                self._same(column, first._figure(column), self._figure(column))
        report = self.file.reports[district, unit]
        report.is_counted &= counted
        return report

    def _ballots(self) -> Ballots:
        eligible, received, blank, invalid, valid, empty, void = map(self._figure, _OF_A_UNIT[:-1])
        return Ballots(
            eligible, received, blank, invalid, valid, None if empty is None else empty + (void or 0)
        )

    def _add_list(self, district: DistrictRows, report: UnitReport, if_empty: int | None) -> None:
        if not report.id:
            self.columns.name(self.row, "entity_id")
        name, list_id = self.columns.name(self.row, "list_name"), self._id("list_id")
        alliance = self._text("list_connection_parent") or self._text("list_connection")
        new = ListRows(name, id=list_id, number=list_id, alliance=alliance, colour=self._text("list_color"))
        known = district.by_id.setdefault(list_id or name, new)
        self._same("list_name", known.name, name)
        result = self.file.results.setdefault(district, OfficialResult(report.file))
        seats = self._seats("list_number_of_mandates", 0)
        self._same("list_number_of_mandates", result.seats.setdefault(known, seats), seats)
        votes = self.columns.whole(self.row, "list_votes", if_empty)
        self._same("list_votes", report.votes.setdefault(known, votes), votes)
        if "candidate_votes" in self.columns.index and (self._person_name() or self._text("candidate_votes")):
            person = self._person(known)
            if person in report.candidate_votes:
                message = Message("onegov.row_twice", name=shorten(person.name), unit=report.id)
                self._refuse("candidate_family_name", message)
            report.candidate_votes[person] = self.columns.whole(self.row, "candidate_votes", if_empty)
            elected = self.columns.flag(self.row, "candidate_elected")
            self._same("candidate_elected", result.elected.setdefault(person, elected), elected)

    def _person(self, party_list: ListRows) -> Person:
        number, born = self._id("candidate_id"), self._id("candidate_year_of_birth")
        name = self._person_name() or self.columns.name(self.row, "candidate_family_name")
        return party_list.by_id.setdefault(
            (number, name), Person(name, number, id=number, year_of_birth=born)
        )

    def _person_name(self) -> str:
        name = f"{self._text('candidate_family_name')} {self._text('candidate_first_name')}"
        return name.strip() or self._id("candidate_id")

    def _figure(self, column: str) -> int | None:
        return self.columns.whole(self.row, column, 0) if self._text(column) else None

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

    def _titles(self, kind: str) -> dict[str, str]:
        return dict(zip(_LANGUAGES, map(self._text, _TITLES[kind]), strict=False))

    def _id(self, column: str) -> str:
        """A pass through pandas turns 203 into 203.0."""
        return self._text(column).removesuffix(".0")

    def _text(self, column: str) -> str:
        return str(self.columns.value(self.row, column))

    def _refuse(self, column: str, message: Message) -> None:
        self.columns.refuse(self.row, column, message)
