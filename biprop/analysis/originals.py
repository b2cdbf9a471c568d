"""The votes that a result was calculated from, held against the original ones."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from biprop.analysis.verify import Verdict
from biprop.messages import Message
from biprop.model.election import Cell, Election, ListName, Votes


def compared(verdict: Verdict, copy: Election, original: Election) -> Verdict:
    """The verdict, with every difference between the two as a further fault."""
    votes = _vote_differences(copy, original)
    faults = [*_name_differences(copy, original), *votes.values(), *_other_differences(copy, original)]
    return replace(
        verdict,
        other_faults=(*faults, *verdict.other_faults),
        wrong_votes=tuple(votes),
        also_checked=(*verdict.also_checked, "votes"),
    )


def _name_differences(copy: Election, original: Election) -> Iterator[Message]:
    for own, other in (copy.districts, original.districts), (copy.parties, original.parties):
        if extra := sorted(set(own) - set(other)):
            yield Message("verify.not_in_original", names=extra)
        if missing := sorted(set(other) - set(own)):
            yield Message("verify.only_in_original", names=missing)


def _vote_differences(copy: Election, original: Election) -> dict[ListName, Message]:
    """A list that one of the two lacks has 0 votes there."""
    own, other = _votes_by_name(copy), _votes_by_name(original)
    return {
        name: Message(
            "verify.vote_differs",
            district=name[0],
            party=name[1],
            copy=own.get(name, 0),
            original=other.get(name, 0),
        )
        for name in other | own
        if own.get(name) != other.get(name)
    }


def _other_differences(copy: Election, original: Election) -> Iterator[Message]:
    """The districts' seats, and the candidates' votes where both have them."""
    seats = dict(zip(original.districts, original.district_seats, strict=True))
    for district, own in zip(copy.districts, copy.district_seats, strict=True):
        if seats.get(district, own) != own:
            yield Message("verify.seats_differ", district=district, copy=own, original=seats[district])
    if copy.candidates and original.candidates:
        first, second = (
            Counter((one.district, one.party, one.name, one.votes) for one in each.candidates)
            for each in (copy, original)
        )
        for district, party, name in dict.fromkeys(each[:3] for each in (first - second) + (second - first)):
            yield Message("verify.candidate_differs", district=district, party=party, name=name)


def with_original_votes(copy: Election, original: Election) -> Election:
    """What only one of them states, such as party seats, is kept. Other names leave the copy as it is."""
    if any(_name_differences(copy, original)):
        return copy
    row, column = (
        {name: at for at, name in enumerate(names)} for names in (original.districts, original.parties)
    )
    rows, columns = [row[name] for name in copy.districts], [column[name] for name in copy.parties]
    grid, given = np.ix_(rows, columns), original.party_seats

    def moved(bounds: Mapping[Cell, int]) -> dict[Cell, int]:
        district, party = np.argsort(rows).tolist(), np.argsort(columns).tolist()
        return {(district[d], party[p]): seats for (d, p), seats in bounds.items()}

    return replace(
        copy,
        district_seats=tuple(original.district_seats[at] for at in rows),
        votes=Votes.of_units(original.votes.units[grid], original.votes.scale, original.votes.stood[grid]),
        party_seats=copy.party_seats if given is None else tuple(given[at] for at in columns),
        minimum_seats=moved(original.minimum_seats) or copy.minimum_seats,
        maximum_seats=moved(original.maximum_seats) or copy.maximum_seats,
        candidates=original.candidates or copy.candidates,
    )


def _votes_by_name(election: Election) -> dict[ListName, object]:
    return {
        (district, party): votes
        for district, row in zip(election.districts, election.votes.rows(), strict=True)
        for party, votes in zip(election.parties, row, strict=True)
        if votes
    }
