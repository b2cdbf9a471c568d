"""From each district's lists, as other programs store them, to a table of parties."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import PurePath
from typing import TypeVar

from biprop.errors import Fault, InputError, Remedy, raise_faults
from biprop.law.candidates import UNKNOWN_POSITION
from biprop.messages import Message, shorten
from biprop.model.claim import Claim
from biprop.model.dossier import Dossier
from biprop.model.election import Candidate, Election, Looks, MajoritySeats, Votes
from biprop.model.names import fold
from biprop.model.notices import Notice
from biprop.model.short_names import ShortName, short_names
from biprop.model.units import Ballots, CountingUnit
from biprop.readers import limits
from biprop.readers.inputs import Document

T = TypeVar("T")


@dataclass(slots=True, eq=False)
class Person:
    name: str
    number: str  # the source's own, which tells namesakes apart
    position: int = UNKNOWN_POSITION
    votes: int = 0
    elected: bool = False
    id: str = ""
    year_of_birth: str = ""
    occupation: str = ""
    residence: str = ""


@dataclass(slots=True, eq=False)
class PartyList:
    name: str
    votes: Fraction | int = 0
    people: Sequence[Person] = ()
    official_seats: int = 0
    minimum: int = 0
    maximum: int | None = None
    id: str = ""
    number: str = ""  # on the ballot paper; as a rule the party has it in every district


@dataclass
class UnitReport:
    """What one file says of a counting unit. Two reports are equal if their figures are."""

    name: str = field(compare=False)
    id: str = field(compare=False)
    file: str = field(compare=False)
    is_counted: bool = False
    ballots: Ballots = field(default_factory=Ballots)
    votes: dict[PartyList, int] = field(default_factory=dict)
    additional_votes: dict[PartyList, int] = field(default_factory=dict)
    candidate_votes: dict[Person, int] = field(default_factory=dict)

    @property
    def is_blank(self) -> bool:
        return not self.is_counted and not any(self.votes.values())


@dataclass
class OfficialResult:
    """A district's seats and elected, as one file gives them."""

    file: str = field(compare=False)
    seats: dict[PartyList, int] = field(default_factory=dict)
    elected: dict[Person, bool] = field(default_factory=dict)

    @property
    def won(self) -> set[tuple[object, int]]:
        return {entry for entry in (*self.seats.items(), *self.elected.items()) if entry[1]}


@dataclass(eq=False)
class District:
    name: str
    seats: int
    lists: list[PartyList] = field(default_factory=list)
    reports: dict[str, UnitReport] = field(default_factory=dict)  # by what identifies the unit
    result: OfficialResult | None = None

    def add_report(self, key: str, report: UnitReport) -> None:
        """Add a unit's votes once. Neither the files' order nor their time says which of two is right."""
        known = self.reports.setdefault(key, report)
        if known is report or (known.is_blank and not report.is_blank):
            self.reports[key] = report
            for party_list, votes in report.votes.items():
                party_list.votes += votes
            for person, votes in report.candidate_votes.items():
                person.votes += votes
        elif known != report and not report.is_blank:
            unit = known.name or key
            message = Message("formats.unit_twice", unit=unit, district=self.name, other=known.file)
            raise InputError(Fault(message, report.file))

    def add_result(self, result: OfficialResult) -> None:
        """Exports hold zeros until the seats are published, and those contradict nothing."""
        if not result.won:
            return
        if self.result and self.result.won != result.won:
            message = Message("formats.result_twice", district=self.name, other=self.result.file)
            raise InputError(Fault(message, result.file))
        self.result = result
        for party_list, seats in result.seats.items():
            party_list.official_seats = seats
        for person, is_elected in result.elected.items():
            person.elected = is_elected


@dataclass
class MajorityDistrict:
    name: str
    seats: int
    elected: dict[str, tuple[str, str]] = field(default_factory=dict)  # name and party, by id


def group_lists(districts: Sequence[District], file: str, results: Sequence[Document] = ()) -> Dossier:
    """Lists of one name form a party. The official result, read from `results`, becomes the claim."""
    raise_faults(Fault(message, file) for message in list(_clashes(districts))[: limits.MOST_FAULTS])
    parties = tuple(dict.fromkeys(party_list.name for district in districts for party_list in district.lists))
    if not parties:
        raise InputError(Fault(Message("formats.no_lists"), file))
    limits.check_size(file, len(districts), len(parties))
    column = {party: index for index, party in enumerate(parties)}
    rows: list[list[Fraction | int | None]] = [[None] * len(parties) for _ in districts]
    minimum, maximum = {}, {}
    for row, district in enumerate(districts):
        for party_list in district.lists:
            rows[row][column[party_list.name]] = party_list.votes
            if party_list.minimum:
                minimum[row, column[party_list.name]] = party_list.minimum
            if party_list.maximum is not None:
                maximum[row, column[party_list.name]] = party_list.maximum
    people = dict(_candidates(districts))
    election = Election(
        tuple(district.name for district in districts),
        parties,
        tuple(district.seats for district in districts),
        Votes.of(rows),
        minimum_seats=minimum,
        maximum_seats=maximum,
        candidates=tuple(people.values()),
        looks=Looks(party_ids=_party_ids(districts)),
    ).with_units(unit for district in districts for unit in _units(district, people))
    elected = tuple((own.district, own.party, own.name) for person, own in people.items() if person.elected)
    return Dossier(election, claim=_claim(districts, elected, results))


def with_short_names(dossier: Dossier) -> Dossier:
    """With the districts under the names that people call them by."""
    names = dossier.election.districts
    if (short := short_names(names)) == list(names):
        return dossier
    renaming = {long: ShortName(name, long) for long, name in zip(names, short, strict=True)}
    # A district that elects by majority follows, unless its name would change how the others are cut.
    majority = dossier.election.majority_seats
    every = list(dict.fromkeys([*names, *(won.district for won in majority)]))
    if (cut := short_names(every))[: len(short)] == short:
        majority = tuple(replace(won, district=cut[every.index(won.district)]) for won in majority)
    dossier = replace(dossier, election=replace(dossier.election, majority_seats=majority))
    return dossier.regrouped(dossier.election.regrouping(districts=renaming))


def with_majority_seats(dossier: Dossier, districts: Iterable[MajorityDistrict]) -> Dossier:
    """With those elected by majority, and a notice on the seats for which the export names nobody."""
    seats: list[MajoritySeats] = []
    nobody, some = [], []
    for district in districts:
        elected = sorted((name, party) for name, party in district.elected.values())
        seats += (MajoritySeats(district.name, party, 1, name) for name, party in elected)
        nobody += [] if elected else [district.name]
        some += [district.name] if 0 < len(elected) < district.seats else []
    messages = [Message("onegov.majority", names=nobody)] if nobody else []
    messages += [Message("formats.majority_open", names=some)] if some else []
    election = replace(dossier.election, majority_seats=tuple(seats))
    return replace(dossier, election=election).remarked(Notice(message, True) for message in messages)


def other_titles(title: str, titles: Mapping[str, str]) -> dict[str, str]:
    """By language, those that say something else than `title`."""
    return {language: own for language, own in titles.items() if own not in ("", title)}


def choose_election(elections: Mapping[str, T], wanted: str | None, file: str) -> T:
    """The only election, or the one that `wanted` names in full or in part."""
    names = list(elections)
    if wanted is not None:
        exact = [name for name in names if fold(name) == fold(wanted)]
        names = exact or [name for name in names if fold(wanted) in fold(name)]
    if len(names) == 1:
        return elections[names[0]]
    message = Message("formats.which_election") if names else Message("formats.no_such_election")
    choices = tuple(names or elections)
    message = message.with_values(wanted=shorten(wanted or ""), choices=[f'"{name}"' for name in choices])
    remedy = Remedy("election", choices, Message("formats.choose_election"))
    raise InputError(Fault(message, file, remedies=(remedy,)))


def _clashes(districts: Sequence[District]) -> Iterator[Message]:
    for name in _repeated([district.name for district in districts]):
        yield Message("formats.district_twice", district=name)
    for district in districts:
        for name in _repeated([party_list.name for party_list in district.lists]):
            yield Message("formats.list_twice", district=district.name, party=name)


def _repeated(names: Sequence[str]) -> list[str]:
    return [name for name, count in Counter(names).items() if count > 1]


def _candidates(districts: Sequence[District]) -> Iterator[tuple[Person, Candidate]]:
    for district, party_list in (
        (d, party_list) for d in districts for party_list in d.lists if party_list.people
    ):
        namesakes = set(_repeated([person.name for person in party_list.people]))
        for person in party_list.people:
            name = f"{person.name} ({person.number})" if person.name in namesakes else person.name
            place = district.name, party_list.name
            details = person.year_of_birth, person.occupation, person.residence, person.id, party_list.id
            yield person, Candidate(*place, name, person.votes, person.position, *details)


def _party_ids(districts: Sequence[District]) -> dict[str, str]:
    """The lists' numbers, for the parties that have the same one everywhere and share it with no other."""
    pairs = dict.fromkeys((own.name, own.number) for district in districts for own in district.lists)
    names, numbers = Counter(name for name, _ in pairs), Counter(number for _, number in pairs)
    return {name: number for name, number in pairs if number and names[name] == numbers[number] == 1}


def _units(district: District, people: Mapping[Person, Candidate]) -> Iterator[CountingUnit]:
    namesakes = _repeated([report.name for report in district.reports.values()])
    standing = set(district.lists)
    for report in district.reports.values():
        name = f"{report.name} ({report.id})" if report.name and report.name in namesakes else report.name
        file = PurePath(report.file).name  # it is published, and the folders are the user's own affair
        unit = CountingUnit(district.name, name or report.id, report.is_counted, id=report.id, file=file)
        if report.is_blank:
            yield replace(unit, ballots=Ballots(report.ballots.eligible_voters or None))
            continue
        yield replace(
            unit,
            votes={own.name: votes for own, votes in report.votes.items() if own in standing},
            additional_votes={
                own.name: votes for own, votes in report.additional_votes.items() if own in standing
            },
            candidate_votes={
                (people[person].party, people[person].name): votes
                for person, votes in report.candidate_votes.items()
                if person in people
            },
            ballots=_stated(report),
        )


def _stated(report: UnitReport) -> Ballots:
    """Exports write 0 for a figure that was never entered. Votes need ballots, and ballots need voters."""
    ballots = replace(report.ballots, eligible_voters=report.ballots.eligible_voters or None)
    if not any(report.votes.values()):
        return ballots
    if not ballots.received and not ballots.valid:
        return Ballots(ballots.eligible_voters, blank_votes=ballots.blank_votes or None)
    return replace(ballots, received=ballots.received or None, valid=ballots.valid or None)


def _claim(
    districts: Sequence[District], elected: tuple[tuple[str, str, str], ...], results: Sequence[Document]
) -> Claim | None:
    """Exports hold zeros until a district's seats are published, so a district of zeros claims nothing."""
    seats = {
        (district.name, party_list.name): party_list.official_seats
        for district in districts
        if any(party_list.official_seats for party_list in district.lists)
        for party_list in district.lists
    }
    sources = tuple(document.name for document in results)
    return Claim(seats=seats or None, elected=elected or None, sources=sources) if seats or elected else None
