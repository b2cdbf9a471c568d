"""The statutes on the districts' seats, followed word for word, with every outcome of a lot."""

from fractions import Fraction
from itertools import permutations
from math import ceil, floor


def lawful_seats(canton, people, total):
    """Every seat vector that some order of the lots gives; none where the text leads to no result."""
    outcomes = (METHODS[canton](people, total, luck) for luck in permutations(range(len(people))))
    return {tuple(seats) for seats in outcomes if seats and sum(seats) == total}


def _aargau(people, total, luck):
    seats = [0] * len(people)
    for _ in range(total):
        seats[max(luck, key=lambda d: Fraction(people[d], 2 * seats[d] + 1))] += 1
    return seats


def _basel_landschaft(people, total, luck):
    if total < len(people):
        return None
    number = floor(Fraction(sum(people), total + 1 - len(people))) + 1
    seats = [own // number for own in people]
    while sum(seats) + len(people) < total:
        seats[
            max(luck, key=lambda d: (Fraction(people[d], seats[d] + 1), Fraction(people[d], number) % 1))
        ] += 1
    return [own + 1 for own in seats]


def _graubuenden(people, total, luck):
    if total < len(people):
        return None
    seats, rest, first = [1] * len(people), list(luck), sum(people) // total + 1
    while rest:
        number = sum(people[d] for d in rest) // (total - len(people) + len(rest)) + 1
        if all(people[d] >= number for d in rest):
            return _main(people, total, seats, rest, number, lambda d: people[d] % first)
        rest = [d for d in rest if people[d] >= number]
    return seats


def _uri(people, total, luck):
    if total < len(people):
        return None
    seats, rest = [1] * len(people), [d for d in luck if people[d] > ceil(Fraction(sum(people), total))]
    if not rest:
        return seats
    return _main(
        people, total, seats, rest, Fraction(sum(people[d] for d in rest), total - len(people) + len(rest))
    )


def _valais(people, total, luck):
    return _main(people, total, [0] * len(people), luck, ceil(Fraction(sum(people), total)))


def _nidwalden(people, total, luck):
    """The remaining seats are given out first; then the last of them move to the districts below two."""
    number = ceil(Fraction(sum(people), total))
    seats = [own // number for own in people]
    turns = sorted(luck, key=lambda d: -(people[d] % number))
    spare, given = total - sum(seats), []
    for district in turns[:spare]:
        seats[district] += 1
        given.append(district)
    spare -= len(given)
    while min(seats) < 2:
        if spare:
            spare -= 1
        elif givers := [d for d in given if seats[d] > 2]:
            given.remove(givers[-1])
            seats[givers[-1]] -= 1
        else:
            return None
        seats[seats.index(min(seats))] += 1
    return seats


def _zug(people, total, luck):
    if total < 2 * len(people):
        return None
    seats, rest = [2] * len(people), list(luck)
    while rest:
        if not (number := sum(people[d] for d in rest) // (total - 2 * (len(people) - len(rest)))):
            return None
        if all(people[d] // number >= 2 for d in rest):
            return _main(people, total, seats, rest, number)
        rest = [d for d in rest if people[d] // number >= 2]
    return seats


def _main(people, total, seats, rest, number, second=lambda _: 0):
    for district in rest:
        seats[district] = people[district] // number
    for district in sorted(rest, key=lambda d: (people[d] % number, second(d)), reverse=True):
        seats[district] += sum(seats) < total
    return seats


METHODS = {
    **dict.fromkeys(("aargau", "schaffhausen", "zurich"), _aargau),
    **dict.fromkeys(("graubuenden", "schwyz"), _graubuenden),
    "basel-landschaft": _basel_landschaft,
    "uri": _uri,
    "valais": _valais,
    "nidwalden": _nidwalden,
    "zug": _zug,
}
