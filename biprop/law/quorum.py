"""Which parties take part in the apportionment (GR Art. 26; ZG §52c). A quorum is met at equality."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from biprop.frozen import frozen
from biprop.model.election import Votes
from biprop.model.rules import Rules


@frozen
class QuorumFigure:
    """A party's shares, in per cent."""

    best_district: int | None  # where its share of the party votes is highest; None without votes
    district_share: Fraction
    total_share: Fraction  # of all party votes or all voter numbers, as the rules say
    passed: bool


def apply_quorum(votes: Votes, voter_numbers: Sequence[Fraction], rules: Rules) -> tuple[QuorumFigure, ...]:
    """Each party's figures; nothing where the rules have no quorum."""
    if rules.district_quorum is None and rules.total_quorum is None:
        return ()
    base = votes.units.sum(axis=0).tolist() if rules.total_quorum_base == "votes" else voter_numbers
    whole = sum(base)
    figures = []
    for own, (district, district_share) in zip(base, _best_districts(votes), strict=True):
        total_share = Fraction(100 * own, whole or 1)
        passed = _passes(district_share, total_share, rules)
        figures.append(QuorumFigure(district, district_share, total_share, passed))
    return tuple(figures)


def _passes(district_share: Fraction, total_share: Fraction, rules: Rules) -> bool:
    hurdles = (district_share, rules.district_quorum), (total_share, rules.total_quorum)
    met = [share >= quorum for share, quorum in hurdles if quorum is not None]
    return any(met) if rules.quorum == "any" else all(met)


def _best_districts(votes: Votes) -> list[tuple[int | None, Fraction]]:
    """Floats shortlist each party's best districts, with a wide allowance; fractions choose."""
    totals = votes.units.sum(axis=1)
    shares = (votes.units / np.maximum(totals, 1)[:, None]).astype(np.float64)
    shortlisted = (shares >= shares.max(axis=0) * (1 - 1e-9)) & (votes.units > 0)
    best: list[tuple[int | None, Fraction]] = [(None, Fraction(0))] * shares.shape[1]
    for district, party in np.argwhere(shortlisted).tolist():
        share = Fraction(100 * int(votes.units[district, party]), int(totals[district]))
        if share > best[party][1]:
            best[party] = district, share
    return best
