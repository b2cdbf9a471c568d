"""The seats of the districts, from their population, by each canton's own method."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from biprop.errors import NoApportionment
from biprop.frozen import frozen
from biprop.law.presets import Preset
from biprop.law.urn import Urn
from biprop.messages import Message
from biprop.model.lots import Lot, Option, Tie
from biprop.model.notices import Notice
from biprop.model.population import Population, SeatRule
from biprop.rounding import single
from biprop.rounding.methods import method
from biprop.rounding.single import DivisorProblem, Shares


@frozen
class QuotaRound:
    """`people` ÷ `seats`, rounded as the statute says, is the `quota`. The districts below it may leave."""

    people: int
    seats: int
    quota: Fraction
    leaving: tuple[int, ...] = ()


@frozen
class Calculation:
    """The steps up to any lot. Districts are given by position."""

    shares: Shares
    quota: Fraction | None  # or the divisor; None if no district was left for it
    divisions: tuple[QuotaRound, ...] = ()
    advance: tuple[int, ...] = ()  # the seats that each district got before the main distribution
    whole: Mapping[int, int] | None = None  # the whole quotas of those that took part in it
    lifted: tuple[int, ...] = ()  # brought up to the minimum from the remaining seats
    equal: tuple[int, ...] = ()  # tied until the remainders of the first division were compared
    whole_divisors: Sequence[int] = ()  # the whole numbers that would do as the divisor, rising


@frozen
class DistrictTie(Tie):
    """Its options are districts."""

    @property
    def question(self) -> Message:
        names = [option.name for option in self.options]
        return Message("district_seats.tie", names=names, seats=self.count)


@frozen
class DistrictSeats:
    """The outcome. It has no `seats` while a lot is `pending`."""

    population: Population
    preset: Preset
    rule: SeatRule
    total: int
    calculation: Calculation
    seats: tuple[int, ...] | None
    lots: tuple[Lot, ...]
    pending: tuple[Tie, ...]
    notices: tuple[Notice, ...]


def apportion_districts(
    population: Population, preset: Preset, rule: SeatRule, total: int, urn: Urn
) -> DistrictSeats:
    """Share `total` seats. Raises NoApportionment where the method cannot give out exactly these."""
    names, needed = population.districts, rule.minimum * len(population.districts)
    if total < needed:
        facts = {"count": len(names), "minimum": rule.minimum, "needed": needed, "seats": total}
        raise NoApportionment(Message("district_seats.too_few_seats", **facts))
    calculation = calculate(population.people, total, rule)
    shares = calculation.shares
    drawn = urn.draw(_tie(population, shares)) if shares.tied else ()
    seats = None if drawn is None else shares.given_to({names.index(option.name) for option in drawn})
    urn.close()
    lots, pending = tuple(urn.lots), tuple(urn.pending)
    outcome = DistrictSeats(population, preset, rule, total, calculation, seats, lots, pending, ())
    return replace(outcome, notices=(*urn.notices(), *population.remarks, *_notices(outcome)))


def calculate(people: Sequence[int], total: int, rule: SeatRule) -> Calculation:
    """All steps but the lot.

    >>> calculate([5200, 4100, 700], 10, SeatRule("advance-repeated", 1)).shares.seats
    (5, 4, 1)
    """
    match rule.method:
        case "rounding":
            return _by_rounding(people, total)
        case "first-seat":
            return _by_quotients(people, total)
        case _:
            return _by_remainders(people, total, rule)


def _by_rounding(people: Sequence[int], total: int) -> Calculation:
    """AG §2; SHR 161.110 §3."""
    problem = DivisorProblem.of(people, total, method("standard"))
    shares = single.share(problem)
    # At a tie, every outcome has the same divisor.
    seats = shares.given_to(shares.tied[: shares.open_seats])
    divisor, districts = single.divisor(problem, seats), list(zip(people, seats, strict=True))
    above = max(Fraction(2 * own, 2 * count + 1) for own, count in districts)
    below = min(Fraction(2 * own, 2 * count - 1) for own, count in districts if count)
    span = range(math.floor(above) + 1, math.ceil(below))
    return Calculation(shares, divisor if isinstance(divisor, Fraction) else None, whole_divisors=span)


def _by_quotients(people: Sequence[int], total: int) -> Calculation:
    """BL §49. Whole quotas and then the highest quotients give what one divisor and rounding down give."""
    rest = total - len(people)
    quota = sum(people) // (rest + 1) + 1
    shares = single.share(DivisorProblem.of(people, rest, method("down")))
    shares = replace(shares, seats=tuple(seats + 1 for seats in shares.seats))
    divisions = (QuotaRound(sum(people), rest + 1, Fraction(quota)),)
    whole = {district: own // quota for district, own in enumerate(people)}
    return _by_first_remainders(
        Calculation(shares, Fraction(quota), divisions, (1,) * len(people), whole), people
    )


def _by_remainders(people: Sequence[int], total: int, rule: SeatRule) -> Calculation:
    """GR Art. 4; SZ §2; UR constitution Art. 88; NW Art. 55 and 56; VS constitution Art. 84; BGS 131.11."""
    divisions = tuple(_divisions(people, total, rule))
    left, quota = {district for division in divisions for district in division.leaving}, divisions[-1].quota
    advance = tuple(rule.minimum * (district in left) for district in range(len(people)))
    whole = {district: own // quota for district, own in enumerate(people) if district not in left}
    # NW Art. 56 para. 3: they take the last of the remaining seats, so the others share what that leaves.
    lifted = tuple(d for d in whole if whole[d] < rule.minimum) if rule.method == "remainders" else ()
    seats = [rule.minimum if d in lifted else whole.get(d, early) for d, early in enumerate(advance)]
    if lifted and sum(seats) > total:
        raise NoApportionment(Message("district_seats.no_seats_for_minimum", minimum=rule.minimum))
    remainders = {district: people[district] % quota for district in whole.keys() - lifted}
    shares = _to_the_largest(seats, remainders, total - sum(seats))
    calculation = Calculation(shares, quota if whole else None, divisions, advance, whole, lifted)
    return _by_first_remainders(calculation, people) if rule.method == "advance-repeated" else calculation


def _divisions(people: Sequence[int], seats: int, rule: SeatRule) -> Iterator[QuotaRound]:
    """One after the other, until no district leaves or none is left."""
    staying, is_first = dict(enumerate(people)), True
    while staying:
        quota, bar = _quota_and_bar(Fraction(sum(staying.values()), seats), rule, is_first)
        if not quota:
            raise NoApportionment(Message("district_seats.too_few_people"))
        leaving = tuple(district for district, own in staying.items() if own < bar)
        yield QuotaRound(sum(staying.values()), seats, Fraction(quota), leaving)
        if not leaving and not (rule.method == "advance-once" and is_first):
            return
        staying = {district: own for district, own in staying.items() if own >= bar}
        seats, is_first = seats - rule.minimum * len(leaving), False


def _quota_and_bar(per_seat: Fraction, rule: SeatRule, is_first: bool) -> tuple[Fraction | int, int]:
    """The quota, and the fewest people with which a district stays in the distribution."""
    down, up = math.floor(per_seat), math.ceil(per_seat)
    match rule.method:
        case "advance-repeated":  # the next whole number above; those that do not reach it leave
            return down + 1, down + 1
        case "advance-once":  # rounded up; those that do not exceed it leave
            return (up, up + 1) if is_first else (per_seat, 0)
        case "advance-minimum":
            return down, rule.minimum * down
        case _:
            return up, 0


def _to_the_largest(seats: Sequence[int], claims: Mapping[int, Fraction], count: int) -> Shares:
    """One more seat for the `count` largest claims, as far as no tie prevents it."""
    if not 0 <= count <= len(claims):
        raise NoApportionment(Message("district_seats.too_few_people"))
    ranked = sorted(claims.values(), reverse=True)
    first_without = ranked[count] if count < len(ranked) else -1
    sure = {district for district, claim in claims.items() if claim > first_without}
    tied = sorted(d for d, claim in claims.items() if claim == first_without) if len(sure) < count else []
    return Shares(Shares(tuple(seats)).given_to(sure), tuple(tied), count - len(sure))


def _by_first_remainders(calculation: Calculation, people: Sequence[int]) -> Calculation:
    """Before any lot, the larger remainder of the first division wins (GR Art. 4 lit. c; BL §49 lit. d)."""
    shares, quota = calculation.shares, calculation.divisions[0].quota
    remainders = {district: people[district] % quota for district in shares.tied}
    return replace(
        calculation, shares=_to_the_largest(shares.seats, remainders, shares.open_seats), equal=shares.tied
    )


def _tie(population: Population, shares: Shares) -> Tie:
    names = population.districts
    options = [Option(names[district], names[district], shares.seats[district]) for district in shares.tied]
    evidence = map(repr, zip(names, population.people, shares.seats, strict=True))
    return DistrictTie.between("district", options, shares.open_seats, evidence)


def _notices(outcome: DistrictSeats) -> Iterator[Notice]:
    preset, rule = outcome.preset, outcome.rule
    if preset.parliament not in (None, outcome.total):
        yield Notice(Message("district_seats.other_total", seats=outcome.total, size=preset.parliament), True)
    if names := [
        name
        for name, seats in zip(outcome.population.districts, outcome.seats or (), strict=False)
        if not seats
    ]:
        yield Notice(Message("district_seats.no_seat", names=names), prominent=True)
    if preset.act and not rule.article:
        yield Notice(preset.confidence, prominent=True, for_operator=True)
    if rule.method == "advance-minimum":
        yield Notice(Message("district_seats.by_decree"), for_operator=True)
    if rule.article and not rule.orders_lot and (outcome.lots or outcome.pending):
        yield Notice(Message("district_seats.silent_on_ties"), prominent=True, for_operator=True)
