"""From each district's lists, as other programs store them, to a table of parties."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeVar

from biprop.errors import Fault, InputError, Remedy, raise_faults
from biprop.law.candidates import UNKNOWN_POSITION
from biprop.messages import Message, shorten
from biprop.model.claim import Claim
from biprop.model.dossier import Dossier
from biprop.model.election import Candidate, Election, Votes
from biprop.model.names import fold
from biprop.model.notices import Notice
from biprop.model.short_names import ShortName, short_names
from biprop.readers import limits
from biprop.readers.inputs import Document

T = TypeVar("T")


@dataclass(slots=True)
class Person:
    name: str
    number: str  # the source's own, which tells namesakes apart
    position: int = UNKNOWN_POSITION
    votes: int = 0
    elected: bool = False


@dataclass(slots=True)
class PartyList:
    name: str
    votes: Fraction | int = 0
    people: Sequence[Person] = ()
    official_seats: int = 0
    minimum: int = 0
    maximum: int | None = None


@dataclass
class District:
    name: str
    seats: int
    lists: list[PartyList] = field(default_factory=list)


def group_lists(districts: Sequence[District], file: str, results: Sequence[Document] = ()) -> Dossier:
    """Lists of one name form a party. The official result, read from `results`, becomes the claim."""
    raise_faults(Fault(message, file) for message in list(_clashes(districts))[: limits.MOST_FAULTS])
    parties = tuple(dict.fromkeys(party_list.name for district in districts for party_list in district.lists))
    if not parties:
        raise InputError(Fault(Message("formats.no_lists"), file))
    limits.check(file, "cells", len(districts) * len(parties), limits.MOST_CELLS)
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
    people = list(_candidates(districts))
    election = Election(
        tuple(district.name for district in districts),
        parties,
        tuple(district.seats for district in districts),
        Votes.of(rows),
        minimum_seats=minimum,
        maximum_seats=maximum,
        candidates=tuple(candidate for candidate, _ in people),
    )
    elected = tuple(
        (person.district, person.party, person.name) for person, is_elected in people if is_elected
    )
    return Dossier(election, claim=_claim(districts, elected, results))


def with_short_names(dossier: Dossier) -> Dossier:
    """With the districts under the names that people call them by."""
    names = dossier.election.districts
    if (short := short_names(names)) == list(names):
        return dossier
    renaming = {long: ShortName(name, long) for long, name in zip(names, short, strict=True)}
    return dossier.regrouped(dossier.election.regrouping(districts=renaming))


def uncounted(units: Mapping[str, Sequence[bool]]) -> list[Notice]:
    """A notice on the districts that are not fully counted. `units` says it of each counting unit."""
    names = [district for district, counted in units.items() if not all(counted)]
    counted, total = sum(map(sum, units.values())), sum(map(len, units.values()))
    message = Message("formats.uncounted", counted=counted, total=total)
    return [Notice.about(names, message, prominent=True, gap="uncounted")] if names else []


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


def _candidates(districts: Sequence[District]) -> Iterator[tuple[Candidate, bool]]:
    for district, party_list in (
        (d, party_list) for d in districts for party_list in d.lists if party_list.people
    ):
        namesakes = set(_repeated([person.name for person in party_list.people]))
        for person in party_list.people:
            name = f"{person.name} ({person.number})" if person.name in namesakes else person.name
            yield (
                Candidate(district.name, party_list.name, name, person.votes, person.position),
                person.elected,
            )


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
