"""The published figures other than seats. A quotient on a signpost may round either way."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

from biprop.checker import reasons
from biprop.checker.count import Cell, Contender, Count, Number, Square, Table, rounds_to, squared_signpost
from biprop.checker.transfers import Node, misfits
from biprop.exact import Exact, squared
from biprop.frozen import frozen
from biprop.messages import Message

Oddity = Literal["wrong", "lifted", "bounded"]  # a fault; a winner's seat; a list at its minimum or maximum


@frozen
class PublishedDivisors:
    """By position; None where one is missing."""

    districts: Sequence[Exact | None]
    parties: Sequence[Exact | None]

    @cached_property
    def levels(self) -> dict[Node, Fraction]:
        """As `cheaper_cycle` takes them: a district's divisor squared, and one over a party's squared."""
        levels = {("district", d): squared(divisor) for d, divisor in enumerate(self.districts) if divisor}
        return levels | {
            ("party", p): 1 / squared(divisor) for p, divisor in enumerate(self.parties) if divisor
        }

    def squared_quotient(self, votes: Number, district: int, party: int) -> Fraction | None:
        below, above = self.levels.get(("district", district)), self.levels.get(("party", party))
        return above * votes**2 / below if above and below else None


class Runner(NamedTuple):
    name: str
    votes: int
    position: int  # on the ballot paper; 0 where it is not known


def key_faults(count: Count, party_seats: Sequence[int], key: Exact) -> list[Message]:
    method, faults = count.rules["upper_method"], []
    for party, contender in count.contenders.items():
        square, seats = contender.weight**2 / squared(key), party_seats[party]
        if not rounds_to((square, 1), seats, method, contender.min_seats, contender.max_seats):
            values = {
                "weight": reasons.figure(contender.weight),
                "quotient": _quotient_shown(square, seats, method),
            }
            faults.append(Message("verify.key", party=contender.name, key=key, seats=seats, **values))
    return faults


def odd_quotients(
    count: Count, table: Table, divisors: PublishedDivisors, method: str
) -> Iterator[tuple[Cell, Oddity]]:
    """The lists whose quotient does not round to their seats. A party without seats needs no divisor."""
    party_seats, unseated = count.apportioned(table), count.unseated_winners(table)
    for district, party, square in misfits(count, table, divisors.levels, method):
        contender, seats = count.lists[district][party], table[district][party]
        if not party_seats[party] and (square is None or contender.floor(method)):
            continue
        is_winner = district not in unseated and party in count.winners.get(district, ())
        yield (district, party), _oddity(square, seats, method, contender, is_winner)


def _oddity(square: Square | None, seats: int, method: str, contender: Contender, is_winner: bool) -> Oddity:
    if square is None:
        return "wrong"
    if is_winner and rounds_to(square, seats, method, 1, seats + 1):
        return "lifted"
    return (
        "bounded" if rounds_to(square, seats, method, contender.min_seats, contender.max_seats) else "wrong"
    )


def _quotient_shown(square: Fraction, seats: int, method: str) -> Fraction:
    return reasons.shown(square, squared_signpost(method, seats), squared_signpost(method, seats + 1))


def elected_faults(
    place: Message, seats: int, candidates: Sequence[Runner], elected: Sequence[str], by_order: bool
) -> list[Message]:
    """A list's seats go to its candidates with the most votes; among equals, by list order or by any lot."""
    unmatched, chosen, passed_over = list(elected), [], []
    for runner in sorted(candidates, key=lambda runner: (-runner.votes, runner.position)):
        if runner.name in unmatched:
            unmatched.remove(runner.name)
            chosen.append(runner)
        else:
            passed_over.append(runner)
    if unmatched:
        return [Message("verify.no_candidate", place=place, names=unmatched)]
    if len(chosen) != (due := min(seats, len(candidates))):
        return [Message("verify.elected_count", place=place, count=len(chosen), due=due)]
    if not chosen or not passed_over:
        return []
    last, first = chosen[-1], passed_over[0]
    values = {"place": place, "name": last.name, "votes": last.votes, "other": first.name}
    if last.votes < first.votes:
        return [Message("verify.elected_votes", more=first.votes, **values)]
    if by_order and last.votes == first.votes and 0 < first.position < last.position:
        return [Message("verify.elected_order", **values)]
    return []
