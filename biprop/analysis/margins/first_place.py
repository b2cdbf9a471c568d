"""First place in a district, while one of its lists rises or falls."""

from fractions import Fraction

from biprop.analysis.margins.shift import NEVER, Shift, Steps, Threshold
from biprop.law.contest import Contest


class FirstPlaces:
    def __init__(self, contest: Contest) -> None:
        election = contest.election
        self._applies, self._scale = contest.rules.winner_seat, election.votes.scale
        self._may_win = election.may_win.tolist()
        self._units = (election.votes.units * election.may_win).tolist()

    def next_change(self, shift: Shift) -> Steps:
        """Drawing level with the strongest rival is one event, and parting from it another."""
        if not self._applies or not self._may_win[shift.party]:
            return NEVER
        row = self._units[shift.district]
        rival = Fraction(max(row[: shift.party] + row[shift.party + 1 :], default=0), self._scale)
        if shift.votes != rival and (shift.votes > rival) == (shift.sign > 0):
            return NEVER
        return shift.by_votes(Threshold(shift.votes, rival))

    def strongest(self, district: int, party: int, units: int) -> frozenset[int]:
        """The lists in first place if one has these votes; none where the rules have no winner's seat."""
        if not self._applies:
            return frozenset()
        row = self._units[district].copy()
        row[party] = units * self._may_win[party]
        most = max(row)
        return frozenset(rival for rival, own in enumerate(row) if own == most > 0)
