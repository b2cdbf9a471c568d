"""Tests of each party's figures against all the others', whatever its heading.

They use floats, as they only raise a suspicion: the heading or the user has to confirm it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from biprop.readers.sheets.findings import Reason
from biprop.readers.sheets.sums import LONG_ODDS, Lines, find_sums, subset_with_sum

_SAMPLE = 60  # districts in which quotients are compared
_SHORT_ODDS = 20  # enough for a line that its heading calls a total


class Suspect(NamedTuple):
    line: int
    reason: Reason
    others: Sequence[int] = ()
    is_sure: bool = True  # otherwise a real party could look like this


@dataclass
class PartyFigures:
    """`units` has a row for each line that may be a party, and a column for each district."""

    units: Lines
    scale: int
    seats: NDArray[np.int64]
    parties: list[int]  # the lines that count so far
    asides: list[int]  # totals, blank votes and whatever else is left out
    confirmed: set[int]  # parties that the user vouches for
    has_suspects: bool = False
    votes: NDArray[np.float64] = field(init=False)

    def __post_init__(self) -> None:
        self.votes = self.units.astype(np.float64) / float(self.scale)
        self.totals, self.largest = self.votes.sum(axis=1), self.votes.max(axis=1)
        self.parties = [line for line in self.parties if self.totals[line]]

    def suspects(self) -> list[Suspect]:
        """Each test sees only the parties that the earlier ones have left."""
        found: dict[int, Suspect] = {}
        for test in (_seats, _shares, _numberings, _sums, _electorates, _ballots):
            for suspect in list(test(self)) if len(self.parties) > 1 else ():
                if suspect.line not in self.confirmed:
                    found.setdefault(suspect.line, suspect)
            self.parties = [line for line in self.parties if line not in found]
            self.has_suspects = bool(found)
        return sorted(found.values())

    def split(self, is_small: NDArray[np.bool_]) -> tuple[list[int], list[int]]:
        small = [line for line in self.parties if is_small[line]]
        return small, [line for line in self.parties if not is_small[line]]


def _seats(figures: PartyFigures) -> Iterator[Suspect]:
    """Far too small for votes, and adding up to the seats in each district or in all."""
    seats, totals, total = figures.seats, figures.totals, int(figures.seats.sum())
    small, rest = figures.split((totals <= 1.5 * total) & (figures.largest <= 2 * seats.max() + 2))
    if not small or not total:
        return
    votes = figures.votes[rest, :_SAMPLE]
    if len(np.unique(votes[votes >= 20 * np.maximum(seats[:_SAMPLE], 1)])) <= votes.shape[1]:
        return
    stand_apart = len(rest) > 1 and totals[rest].min() >= 10 * total
    parts = subset_with_sum(figures.units[small], seats.astype(object) * figures.scale)
    if parts and (np.log(seats + 1).sum() > np.log(50) or (stand_apart and len(seats) * len(parts) > 1)):
        yield from (Suspect(small[part], "seats") for part in parts)
    if len(seats) > (1 if stand_apart else 3):
        yield from (Suspect(line, "seats") for line in small if totals[line] == total)
        yield from (Suspect(line, "seats") for line in small if totals[small].sum() % total == 0)
    if stand_apart and len(seats) > 3 and totals[small].sum() > total / 2:
        yield from (Suspect(line, "seats", is_sure=False) for line in small)


def _shares(figures: PartyFigures) -> Iterator[Suspect]:
    """Lines that add up to 100 or to 1, are the quotient of two others, or alone have decimals."""
    small, rest = figures.split(figures.largest <= 100)
    votes = figures.votes[:, :_SAMPLE]
    if not small or not rest or votes[rest].sum(axis=0).mean() < 200:
        return
    is_whole = (votes == votes.round()).all(axis=1)
    counts = [*rest, *(line for line in figures.asides if figures.largest[line] > 100)]
    for line in small[:_SAMPLE]:
        if _is_quotient(votes[line], votes[counts[:_SAMPLE]], votes[rest].sum(axis=0)):
            yield Suspect(line, "shares")
    for whole in (1, 100):
        group = [line for line in small if figures.largest[line] <= whole]
        slack = sum(_half_step(votes[line]) for line in group)
        is_telling = len(group) > 1 and (votes.shape[1] > 2 or not is_whole[group].all())
        is_fine = slack < whole / 10 and len(rest) > 1
        if is_telling and is_fine and (abs(votes[group].sum(axis=0) - whole) <= slack).all():
            yield from (Suspect(line, "shares") for line in group)
    if votes.shape[1] > 2 and is_whole[rest].all():
        decimal = [line for line in small if 2 * np.count_nonzero(votes[line] % 1) > votes.shape[1]]
        yield from (Suspect(line, "shares", is_sure=False) for line in decimal)


def _half_step(figures: NDArray[np.float64]) -> float:
    """How far rounding may have moved these figures."""
    places = next((places for places in range(6) if (figures == figures.round(places)).all()), 6)
    return float(0.501 / 10**places)


def _is_quotient(own: NDArray[np.float64], counts: NDArray[np.float64], total: NDArray[np.float64]) -> bool:
    """Whether it is one of the `counts` divided by another, or by the parties' total."""
    slack = _half_step(own)
    odds = np.log(np.maximum(np.unique(own) / (2 * slack), 1)).sum()
    if odds < np.log(LONG_ODDS * len(counts)):
        return False
    larger = counts[counts.sum(axis=1) > total.sum() / 4]
    parts, wholes = np.vstack([counts, total]), np.vstack([larger, total, *(total - larger)])
    for whole in wholes[:12]:
        quotients = parts / np.where(whole > 0, whole, np.inf)
        if any((abs(quotients * unit - own) <= slack).all(axis=1).any() for unit in (1, 100)):
            return True
    return False


def _numberings(figures: PartyFigures) -> Iterator[Suspect]:
    """A running number, an id or a year, where the parties' votes go up and down."""
    count, parties = len(figures.seats), figures.parties
    if count < 3:
        return
    votes = figures.votes[parties]
    steps = np.diff(votes, axis=1)
    rises, is_constant = (steps > 0).all(axis=1), (steps == 0).all(axis=1)
    is_regular = (steps == steps[:, :1]).all(axis=1)
    is_made_up = 2 * is_regular.sum() > len(parties) + 1 or (is_regular & (abs(steps[:, 0]) > 1)).any()
    if is_made_up or votes.sum(axis=0).mean() < 200:
        return
    is_dense = votes[:, -1] - votes[:, 0] < (count if count < 6 else 3 * count)
    is_alone = count > 9 and (np.diff(votes[~rises].sum(axis=0)) < 0).mean() > 0.3
    for index in np.flatnonzero(rises & (votes[:, 0] > 0) & (is_dense | is_alone)).tolist():
        yield Suspect(parties[index], "numbering")
    if count > 3 and is_constant.sum() == 1 and len(parties) > 2:
        line = parties[int(is_constant.argmax())]
        if figures.largest[line] % 50 and figures.largest[line] > 20:
            yield Suspect(line, "constant")


def _sums(figures: PartyFigures) -> Iterator[Suspect]:
    """The sums, and what the sum of nearly all parties shows to be none of them."""
    odds = dict.fromkeys(figures.asides, _SHORT_ODDS) | dict.fromkeys(figures.parties, LONG_ODDS)
    sums, votes = find_sums(figures.units, figures.parties, odds), figures.votes
    parties = [line for line in figures.parties if line not in sums]
    yield from (Suspect(line, "sum", sums[line]) for line in figures.parties if line in sums)
    for whole, parts in sums.items():
        outside = sorted(set(parties).difference(parts))
        larger = [line for line in outside if (votes[line] >= votes[whole]).all()]
        smaller = figures.totals[outside].sum() - figures.totals[larger].sum()
        is_nearly_all = smaller < figures.totals[whole] / 10 and whole not in figures.confirmed
        if is_nearly_all and len(parties) - len(outside) > 1:
            yield from (Suspect(line, "outside", [whole]) for line in outside)


def _electorates(figures: PartyFigures) -> Iterator[Suspect]:
    """The largest lines, where each exceeds all parties together by about the same factor everywhere.

    One party may well have the majority in a few districts, or against one or two others.
    """
    order = sorted(figures.parties, key=lambda line: -figures.totals[line])
    if order[0] in figures.confirmed:
        return  # an electorate would be larger than this party
    for count in range(min(4, len(order) - 2), 0, -1):
        rest = figures.votes[order[count:]].sum(axis=0)
        top = figures.votes[order[:count]][:, rest > 0]
        ratios, rivals, districts = top / rest[rest > 0], len(order) - count, top.shape[1]
        if districts < 2 or ratios.min() < 1 or (np.diff(top, axis=0) > 0).any():
            continue
        spread = ratios.max(axis=1) / ratios.min(axis=1)
        is_far_apart = (top[:-1] > 5 * top[1:]).all(axis=1).any()  # no turnout is that low
        if count > 1 and (spread.max() > 2.5 or ratios[-1].mean() > 4 or is_far_apart):
            continue
        is_large = districts > 2 and rivals > 2 and districts * rivals >= 12
        is_large |= figures.has_suspects and spread.max() < 2  # one column of statistics seldom comes alone
        is_close = districts > 2 and ratios.min() > 1 and ratios[-1].max() < 1.08  # as those who voted are
        if is_large or is_close or (districts > 5 and spread.max() < 2):
            yield from (Suspect(line, "exceeds", is_sure=spread.max() < 3.5) for line in order[:count])
            return


def _ballots(figures: PartyFigures) -> Iterator[Suspect]:
    """Where a voter has a vote for each seat, the electorate exceeds the votes divided by the seats."""
    votes: NDArray[Any] = figures.votes[figures.parties, :_SAMPLE]
    seats, total = figures.seats[:_SAMPLE], votes.sum(axis=0)
    if len(seats) < 5 or seats.min() < 1 or len(votes) < 3 or (spread := np.log(seats).std()) < 0.25:
        return
    for index in np.flatnonzero(((votes > 0) & (votes < total)).all(axis=1)).tolist():
        shares = votes[index] / (total - votes[index])
        per_voter = shares * seats
        noise = np.log(per_voter).std()
        # A population follows the seats, which the parties' votes do only where a voter has one vote.
        if np.log((total - votes[index]) / seats).std() > spread / 2:
            noise = min(noise, np.log(votes[index] / seats).std())
        is_steady = noise < np.log(shares).std() and (noise / spread) ** (len(seats) - 1) < 1 / LONG_ODDS
        if per_voter.min() > 0.9 and is_steady:
            yield Suspect(figures.parties[index], "ballots")
