"""Counting units, as a rule communes, and what each has reported (GR Art. 24; SZ §15; ZG §45)."""

from collections.abc import Iterable, Mapping
from dataclasses import field, fields, replace
from fractions import Fraction
from typing import TypeVar

from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.regroup import Regrouping

Figure = Fraction | int
Key = TypeVar("Key")
Amount = TypeVar("Amount", int, Figure)


@frozen
class Ballots:
    """A report's figures beside the lists' votes. None where the input does not say."""

    eligible_voters: int | None = None
    received: int | None = None  # ballots handed in: the blank, the invalid and the valid ones
    blank: int | None = None
    invalid: int | None = None
    valid: int | None = None
    blank_votes: int | None = None  # lines of valid ballots that count for no list, being empty or void

    def __bool__(self) -> bool:
        return any(figure is not None for figure in vars(self).values())

    @property
    def fix_the_votes(self) -> bool:
        """Whether the sum of the party votes follows from these figures."""
        return self.valid is not None and self.blank_votes is not None

    @classmethod
    def total(cls, reports: Iterable["Ballots"]) -> "Ballots":
        """A sum is known only if every report has the figure.

        >>> Ballots.total([Ballots(900, 400), Ballots(100)]) == Ballots(eligible_voters=1000)
        True
        """
        columns = zip(*(vars(report).values() for report in reports), strict=True)
        return cls(*(None if None in column else sum(column) for column in columns))


BALLOT_FIGURES = tuple(figure.name for figure in fields(Ballots))


@frozen
class CountingUnit:
    """One unit's report. Where an input gives a district's figures only as a whole, its `name` is empty."""

    district: str
    name: str
    reported: bool = True  # false while it is missing, blank, or marked as not counted
    votes: Mapping[str, Figure] = field(default_factory=dict)  # party votes, by party
    additional_votes: Mapping[str, int] = field(default_factory=dict)  # by party, where known
    candidate_votes: Mapping[tuple[str, str], int] = field(default_factory=dict)  # by party and name
    ballots: Ballots = field(default_factory=Ballots)
    id: str = ""  # the source's own, such as the commune's federal number
    file: str = ""  # the name of the file that it came in

    @property
    def label(self) -> Message:
        """Its name, with its district's where that is another."""
        if self.name in ("", self.district):
            return Message("common.name", name=self.district)
        return Message("controls.unit", unit=self.name, district=self.district)

    def regrouped(self, regrouping: Regrouping) -> "CountingUnit | None":
        """Under the new names; None if its district is left out."""
        district, parties = regrouping.districts.renaming.get(self.district), regrouping.parties.renaming
        if district is None:
            return None
        # Without a party that had votes, the votes can no longer be held against the ballots.
        dropped = sum(votes for party, votes in self.votes.items() if parties.get(party) is None)
        blank_votes = self.ballots.blank_votes
        return replace(
            self,
            district=district,
            votes=_summed((parties.get(party), votes) for party, votes in self.votes.items()),
            additional_votes=_summed(
                (parties.get(party), votes) for party, votes in self.additional_votes.items()
            ),
            candidate_votes=_summed(
                ((new, name) if (new := parties.get(party)) else None, votes)
                for (party, name), votes in self.candidate_votes.items()
            ),
            ballots=replace(self.ballots, blank_votes=None if dropped else blank_votes),
        )


def _summed(entries: Iterable[tuple[Key | None, Amount]]) -> dict[Key, Amount]:
    sums: dict[Key, Amount] = {}
    for key, amount in entries:
        if key is not None:
            sums[key] = sums.get(key, 0) + amount
    return sums
