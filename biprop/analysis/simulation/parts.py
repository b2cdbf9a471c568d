"""Districts of which some counting units have reported, split by the previous election's units."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

import numpy as np

from biprop.frozen import frozen
from biprop.model.election import Election
from biprop.model.names import fold
from biprop.model.regroup import Regrouping
from biprop.model.units import CountingUnit
from biprop.rounding.problem import Floats


@frozen(eq=False)
class Part:
    """Some of a district's counting units at the previous election."""

    shares: Floats  # of their votes, by today's party
    weight: float  # their share of the district's votes


@frozen(eq=False)
class PartlyCounted:
    district: int
    votes: list[int]  # of the units that have reported, by party and in the scale of the election's votes
    reported: Part
    outstanding: Part


def partly_counted(election: Election, previous: Election, names: Regrouping) -> Iterator[PartlyCounted]:
    """The districts whose outstanding units are all known from the previous election, by id or by name."""
    earlier = list(filter(None, (unit.regrouped(names) for unit in previous.units)))
    for row, district in enumerate(election.districts):
        late = [unit for unit in election.outstanding_units if unit.district == district]
        known = [unit for unit in earlier if late and unit.district == district]
        twins = [[at for at, old in enumerate(known) if _is_same(unit, old)] for unit in late]
        if not late or any(len(found) != 1 for found in twins):
            continue
        waiting = {found[0] for found in twins}
        outstanding = _part([known[at] for at in sorted(waiting)], known, election.parties)
        reported = _part([old for at, old in enumerate(known) if at not in waiting], known, election.parties)
        # An outstanding unit may have sent some of its figures.
        votes = [
            max(int((election.votes[row, column] - _votes(late, party)) * election.votes.scale), 0)
            for column, party in enumerate(election.parties)
        ]
        if any(votes) and reported.weight and outstanding.weight:
            yield PartlyCounted(row, votes, reported, outstanding)


def _is_same(unit: CountingUnit, old: CountingUnit) -> bool:
    return bool(unit.id and unit.id == old.id) or bool(unit.name and fold(unit.name) == fold(old.name))


def _part(units: Sequence[CountingUnit], district: Sequence[CountingUnit], parties: Sequence[str]) -> Part:
    own, whole = (sum(sum(unit.votes.values()) for unit in group) for group in (units, district))
    shares = [float(_votes(units, party) / (own or 1)) for party in parties]
    return Part(np.array(shares, dtype=np.float64), float(own / (whole or 1)))


def _votes(units: Iterable[CountingUnit], party: str) -> Fraction:
    return Fraction(sum(unit.votes.get(party, 0) for unit in units))
