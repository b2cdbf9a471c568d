"""What the report says of each district beside its seats: its link, its candidates and its ballots."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator

from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Mandates
from biprop.model.election import Candidate, Election, ListName
from biprop.model.units import Ballots


@frozen
class Slate:
    """A list's candidates."""

    party: int
    seats: int
    mandates: Mandates | None  # None without a seat
    candidates: list[Candidate]  # by their votes


@frozen
class DistrictSlates:
    name: str
    region: int
    position: int  # in that region
    slates: list[Slate]  # the strongest first


def anchors(election: Election) -> dict[str, str]:
    """Each district's place in a link. It is made of the name, so that it outlasts a later count."""
    found: dict[str, str] = {}
    taken: set[str] = set()
    for name in dict.fromkeys([*election.districts, *(won.district for won in election.majority_seats)]):
        letters = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
        anchor = "-".join(["district", *re.findall("[a-z0-9]+", letters.casefold())])
        found[name] = anchor if anchor not in taken else f"{anchor}--{len(found) + 1}"
        taken.add(anchor)
    return found


def reported_ballots(election: Election) -> Ballots:
    return Ballots.total(unit.ballots for unit in election.units if unit.reported)


def homes(allocation: Allocated) -> dict[int, tuple[int, int]]:
    """Each district's region and its position there, since the page checks itself region by region."""
    regions = [region.districts for region in allocation.regions] or [tuple(range(len(allocation.seats)))]
    return {district: (region, at) for region, own in enumerate(regions) for at, district in enumerate(own)}


def district_slates(allocation: Allocated) -> Iterator[DistrictSlates]:
    """Every candidate, by district and list; none of a district whose result is awaited."""
    election = allocation.election
    if not election.candidates:
        return
    standing: defaultdict[ListName, list[Candidate]] = defaultdict(list)
    for candidate in sorted(election.candidates, key=lambda one: (-one.votes, one.position, one.name)):
        standing[candidate.district, candidate.party].append(candidate)
    held = {mandates.cell: mandates for mandates in allocation.mandates}
    for district, home in homes(allocation).items():
        seats, votes = allocation.seats[district].tolist(), election.votes.units[district].tolist()
        slates = [
            Slate(party, seats[party], held.get(cell), standing[election.list_name(cell)])
            for party in sorted(range(len(seats)), key=lambda party: (-seats[party], -votes[party]))
            if (cell := (district, party)) in held or standing[election.list_name(cell)]
        ]
        if slates and district not in allocation.awaited:
            yield DistrictSlates(election.districts[district], *home, slates)
