"""The checker's findings in figures that a calculator confirms. Nothing here decides."""

import math
from collections.abc import Sequence
from fractions import Fraction

from biprop.checker.count import Contender, Count, Number, Table, squared_signpost
from biprop.checker.transfers import Transfer
from biprop.exact import decimal_places, root
from biprop.messages import Message

_DIGITS = 5


def shown(square: Number, *apart_from: Number, places: int = 1) -> Fraction:
    """The root of `square`, with enough places to tell it from the roots of the other squares.

    >>> float(shown(2)), float(shown(Fraction("2.4999996") ** 2, Fraction("2.5") ** 2))
    (1.4142, 2.4999996)
    """

    def units(number: Number, places: int) -> int:
        return (math.isqrt(math.floor(4 * number * 100**places)) + 1) // 2

    while square and (
        (places < _DIGITS - 1 and units(square, places) < 10 ** (_DIGITS - 1))
        or not units(square, places) // 100
        or any(other != square and units(other, places) == units(square, places) for other in apart_from)
    ):
        places += 1
    return Fraction(units(square, places), 10**places)


def figure(number: Number, *apart_from: Number) -> Number:
    """A number as it is, or rounded where its decimal never ends."""
    ends = decimal_places(number) is not None
    return number if ends else shown(number**2, *(other**2 for other in apart_from))


def not_admitted(count: Count, party: int, seats: int) -> Message:
    if party in count.others:
        return Message("verify.seat_for_others", name=count.parties[party], seats=seats)
    missed = []
    for key, figures in count.quorum_figures.items():
        (own, whole), needed = figures[party], Fraction(count.rules[key])
        if (share := Fraction(100 * own, whole or 1)) < needed:
            base = "district" if key == "district_quorum" else count.rules["total_quorum_base"]
            values = {"own": figure(own), "whole": figure(whole), "share": shown(share**2, needed**2)}
            missed.append(Message(f"verify.quorum_{base}", needed=needed, **values))
    return Message("verify.quorum", party=count.parties[party], seats=seats, missed=missed)


def bound(place: Message, contender: Contender, seats: int, method: str) -> Message:
    if seats > contender.max_seats:
        key, due = "verify.above_maximum" if contender.weight else "verify.no_voters", contender.max_seats
    else:
        key, due = (
            "verify.below_minimum" if seats < contender.min_seats else "verify.owed",
            contender.floor(method),
        )
    return Message(key, place=place, party=contender.name, seats=seats, due=due)


def pair(place: Message, method: str, held: tuple[Contender, int], missed: tuple[Contender, int]) -> Message:
    low, high = (1 / contender.price(method, seat) for contender, seat in (held, missed))
    return Message(
        "verify.pair",
        place=place,
        giver=held[0].name,
        last=held[1],
        held=_division(method, *held, missed[0].weight),
        low=shown(low, high),
        taker=missed[0].name,
        coming=missed[1],
        missed=_division(method, *missed, held[0].weight),
        high=shown(high, low),
    )


def cycle(count: Count, table: Table, transfers: Sequence[Transfer]) -> list[Message]:
    method = count.rules["lower_method"]
    held = [(count.lists[d][giver], table[d][giver]) for d, giver, _ in transfers]
    missed = [(count.lists[d][taker], table[d][taker] + 1) for d, _, taker in transfers]
    ratios = [a.price(method, x) / b.price(method, y) for (a, x), (b, y) in zip(held, missed, strict=True)]
    product = shown(math.prod(ratios), 1)
    # The ratios as printed must multiply to more than 1 as well.
    places = decimal_places(product) or 1
    while math.prod(shown(ratio, places=places) for ratio in ratios) <= 1:
        places += 1
    steps = [
        Message(
            "verify.transfer",
            district=count.districts[district],
            giver=last[0].name,
            taker=coming[0].name,
            held=_division(method, *last),
            missed=_division(method, *coming),
            ratio=shown(ratio, places=places),
        )
        for (district, _, _), last, coming, ratio in zip(transfers, held, missed, ratios, strict=True)
    ]
    return [Message("verify.cycle"), *steps, Message("verify.product", product=product)]


def winners(count: Count, table: Table, better: Table) -> Message:
    changes = [
        Message("verify.change", party=party, district=district, seats=seats)
        for district, row, other in zip(count.districts, table, better, strict=True)
        for party, before, seats in zip(count.parties, row, other, strict=True)
        if seats != before
    ]
    now, then = ([count.districts[d] for d in sorted(count.unseated_winners(t))] for t in (table, better))
    rest = Message("verify.winners_fewer", districts=then) if then else Message("verify.winners_all")
    return Message("verify.winners", districts=now, changes=changes, rest=rest)


def _division(method: str, contender: Contender, seat: int, *apart_from: Number) -> Message:
    signpost = root(squared_signpost(method, seat))
    return Message("verify.division", weight=figure(contender.weight, *apart_from), signpost=signpost)
