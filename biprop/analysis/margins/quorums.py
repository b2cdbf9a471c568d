"""When a shift of one list first takes any party over the quorum, or under it."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from biprop.analysis.margins.shift import GAIN, NEVER, Shift, Steps, Threshold
from biprop.law.allocation import Allocation
from biprop.law.contest import Contest


class Quorums:
    """A shift helps its own party's shares and harms all others', or the reverse: each crosses only once."""

    def __init__(self, allocation: Allocation, contest: Contest) -> None:
        self._rules, self._figures, self._votes = allocation.rules, allocation.quorum, contest.votes
        self._may_win = allocation.election.may_win.tolist()
        self._on_votes = self._rules.total_quorum_base == "votes"
        self._totals = self._votes.party_totals() if self._on_votes else allocation.voter_numbers
        self._whole = sum(self._totals, Fraction(0))
        self._district_totals = self._votes.district_totals()
        top, bottom = (self._rules.district_quorum or 0).as_integer_ratio()
        units = self._votes.units.astype(object)
        self._met = 100 * bottom * units >= top * np.maximum(units.sum(axis=1, keepdims=True), 1)
        self._districts_met = self._met.sum(axis=0).tolist()
        self._others: dict[tuple[int, int], list[tuple[Steps, int]]] = {}

    def crossings(self, shift: Shift) -> list[tuple[Steps, int]]:
        """The votes until each party crosses, with that party; the nearest first."""
        others = (crossing for crossing in self._by_others(shift) if crossing[1] != shift.party)
        return sorted([(self._crossing(shift, shift.party, own=True), shift.party), *others])

    def _by_others(self, shift: Shift) -> list[tuple[Steps, int]]:
        """The same for all the lists of a district, unless their voter numbers are rounded."""
        key = shift.district, shift.sign
        if key not in self._others or (shift.rounded and not self._on_votes):
            parties = range(len(self._figures))
            self._others[key] = [(self._crossing(shift, party, own=False), party) for party in parties]
        return self._others[key]

    def _crossing(self, shift: Shift, party: int, own: bool) -> Steps:
        rising = own == (shift.sign == GAIN)
        if rising == self._figures[party].passed or not self._may_win[party]:
            return NEVER
        hurdles: list[Callable[[Shift, int, bool, bool], Steps]] = []
        hurdles += [self._in_district] if self._rules.district_quorum is not None else []
        hurdles += [self._overall] if self._rules.total_quorum is not None else []
        one_suffices = rising == (self._rules.quorum == "any")
        steps = 0 if not one_suffices else NEVER
        for hurdle in hurdles:
            steps = (min if one_suffices else max)(steps, hurdle(shift, party, own, rising))
            if not one_suffices and steps == NEVER:
                break
        return steps

    def _in_district(self, shift: Shift, party: int, own: bool, rising: bool) -> Steps:
        """The votes until the hurdle is met if `rising`, or else missed; 0 if it is so already."""
        met, cell = self._districts_met[party], (shift.district, party)
        if rising == bool(met):
            return 0
        if met > self._met[cell]:
            return NEVER
        whole = self._district_totals[shift.district]
        return shift.by_votes(_threshold(self._votes[cell], whole, self._rules.district_quorum, own, rising))

    def _overall(self, shift: Shift, party: int, own: bool, rising: bool) -> Steps:
        quorum = self._rules.total_quorum
        if rising == (self._figures[party].total_share >= (quorum or 0)):
            return 0
        threshold = _threshold(self._totals[party], self._whole, quorum, own, rising)
        return shift.by_votes(threshold) if self._on_votes else shift.by_voters(threshold)


def _threshold(
    part: Fraction, whole: Fraction, per_cent: Fraction | None, own: bool, rising: bool
) -> Threshold | None:
    """Where ``part / whole`` crosses the quorum, which is met at equality. The `own` part moves too."""
    if not per_cent:
        return None
    if not own:
        return Threshold(whole, 100 * part / per_cent, past=not rising) if part else None
    if part == whole:  # the share is all or, without any votes, nothing
        return Threshold(part, Fraction(0))
    if per_cent == 100:
        return None
    return Threshold(part, (whole - part) * per_cent / (100 - per_cent), past=not rising)
