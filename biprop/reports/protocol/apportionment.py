"""The protocol's quorum and both apportionments, of one region or of the whole election."""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from biprop.exact import Exact
from biprop.law import wording
from biprop.law.allocation import Allocated
from biprop.law.findings import overruling_bound, standing, uncontested_districts, upper_quotient
from biprop.messages import Message, localise, number_text
from biprop.model.election import Cell
from biprop.reports.protocol.blocks import Block, Column, Composer
from biprop.reports.quotients import dividend_text, quotient_text, share_text, voter_places
from biprop.rounding.methods import method

_LIFTED, _BY_LOT, _BOUNDED, _ABSENT, _AWAITED = "*", "†", "‡", "–", "…"
_PANEL_WIDTH = 35  # in em: what a page leaves for the parties' columns
_LONG_HEADING, _WIDEST_HEADING = 40, 9.5  # in letters, and in em


def steps(allocation: Allocated, out: Composer, level: int, explained: bool = True) -> list[Block]:
    """The statute's steps, as far as they were taken, under headings of this level."""
    rules, key, alone = allocation.rules, allocation.election_key, allocation.each_district_alone
    upper_how = Message("protocol.upper_how", key=out.text(key)) if key else Message("protocol.upper_given")
    lower_how = Message("protocol.alone_how" if alone else "protocol.lower_how")
    taken = (
        (Message("protocol.quorum"), wording.describe_quorum(rules), _quorum(allocation, out)),
        (Message("protocol.upper"), upper_how, _upper(allocation, out)),
        (Message("protocol.lower_alone" if alone else "protocol.lower"), lower_how, _lower(allocation, out)),
    )
    blocks = []
    for heading, how, tables in taken:
        explanation = out.paragraphs([how], sticky=True) if tables and explained else []
        blocks += out.section(heading, explanation + tables, level)
    return blocks


def marked_seats(allocation: Allocated, cell: Cell, out: Composer) -> str:
    """A list's seats, after the signs that say why they are not simply its rounded quotient."""
    if cell[0] in allocation.awaited:
        return _AWAITED
    if not allocation.election.votes.stood[cell] and not allocation.seats[cell]:
        return _ABSENT
    signs = "".join(sign for sign, cells, _ in _signs(allocation) if cell in cells)
    return signs + out.text(int(allocation.seats[cell]))


def legend(allocation: Allocated, shown: Sequence[Cell], out: Composer, sticky: bool = False) -> list[Block]:
    """What the signs in these cells mean."""
    used = [(sign, meaning) for sign, cells, meaning in _signs(allocation) if set(cells) & set(shown)]
    reported = [cell for cell in shown if cell[0] not in allocation.awaited]
    if not all(allocation.election.votes.stood[cell] for cell in reported):
        used.append((_ABSENT, Message("protocol.absent")))
    if len(reported) < len(shown):
        used.append((_AWAITED, Message("protocol.awaited")))
    return out.paragraphs((f"{sign} {out.text(meaning)}" for sign, meaning in used), "note", sticky)


def shown_quotient(quotient: Exact | None, rounding: str, out: Composer) -> str | None:
    return None if quotient is None else localise(quotient_text(quotient, method(rounding)), out.language)


def _signs(allocation: Allocated) -> list[tuple[str, Sequence[Cell], Message]]:
    return [
        (_LIFTED, allocation.divisors.lifted, Message("protocol.lifted")),
        (_BY_LOT, allocation.tied_cells, Message("protocol.by_lot")),
        (_BOUNDED, allocation.divisors.bounded, Message("protocol.bounded")),
    ]


def _quorum(allocation: Allocated, out: Composer) -> list[Block]:
    election, rules, parties = allocation.election, allocation.rules, standing(allocation)
    if not allocation.quorum or not any(allocation.voter_numbers):
        return []
    figures = [allocation.quorum[party] for party in parties]

    def shares(values: Iterable[Fraction], quorum: Fraction) -> list[str]:
        return [localise(share_text(share, quorum), out.language) for share in values]

    columns = [Column(Message("protocol.party"), [election.parties[party] for party in parties], share=1)]
    if rules.district_quorum is not None:
        best = [
            None if own.best_district is None else election.districts[own.best_district] for own in figures
        ]
        there = shares((figure.district_share for figure in figures), rules.district_quorum)
        columns.append(Column(Message("protocol.best_district"), best, share=1))
        columns.append(Column(Message("protocol.district_share"), there))
    if rules.total_quorum is not None:
        overall = shares((figure.total_share for figure in figures), rules.total_quorum)
        columns.append(Column(Message("protocol.total_share"), overall))
    admitted = [Message("protocol.yes" if allocation.admitted[party] else "protocol.no") for party in parties]
    columns.append(Column(Message("protocol.takes_part"), admitted, is_bold=True))
    return [out.table(columns)]


def _upper(allocation: Allocated, out: Composer) -> list[Block]:
    election, key, seats = allocation.election, allocation.election_key, allocation.upper_seats
    if allocation.each_district_alone or not seats or not any(seats):
        return []
    parties = [party for party in standing(allocation) if allocation.admitted[party] or seats[party]]
    rounding, numbers = allocation.rules.upper_method, [allocation.voter_numbers[party] for party in parties]
    places = voter_places(numbers)
    voters = [
        localise(dividend_text(number, key, method(rounding), places), out.language) if key else None
        for number in numbers
    ]
    signs = {party: _BOUNDED for party in parties if overruling_bound(allocation, party)}
    signs |= dict.fromkeys(allocation.tied_parties, _BY_LOT)
    total = Message("protocol.total")
    columns = [
        Column(Message("protocol.party"), [election.parties[party] for party in parties], [total], share=1),
        Column(Message("protocol.voters"), voters, [number_text(sum(numbers), out.language, places)]),
        Column(Message("protocol.key"), [key] * len(parties)),
        Column(
            Message("protocol.quotient"),
            [shown_quotient(upper_quotient(allocation, party), rounding, out) for party in parties],
        ),
        Column(
            Message("protocol.seats"),
            [signs.get(party, "") + out.text(seats[party]) for party in parties],
            [sum(seats)],
            is_bold=True,
        ),
    ]
    apart = [Message("protocol.upper_apart")] if uncontested_districts(allocation) else []
    notes = [
        f"{sign} {out.text(meaning)}" for sign, _, meaning in _signs(allocation) if sign in signs.values()
    ]
    return [out.table(columns), *out.paragraphs([*notes, *apart], "note")]


def _lower(allocation: Allocated, out: Composer) -> list[Block]:
    """The seats of all lists, framed by the divisors. Parties without a seat have no column."""
    election, divisors, seats = allocation.election, allocation.divisors, allocation.seats
    districts, alone = range(len(election.districts)), allocation.each_district_alone
    seated = [party for party, total in enumerate(seats.sum(axis=0).tolist()) if total]
    if not seated:
        return []
    below = [Message("protocol.total"), *([] if alone else [Message("protocol.party_divisor")])]
    names = Column(Message("protocol.district"), election.districts, below, share=1)
    totals = Column(Message("protocol.total"), seats.sum(axis=1).tolist(), [int(seats.sum())], is_bold=True)
    margin = Column(Message("protocol.district_divisor"), divisors.districts)
    columns = [
        Column(
            election.parties[party],
            [marked_seats(allocation, (district, party), out) for district in districts],
            [int(seats[:, party].sum()), *([] if alone else [divisors.parties[party]])],
        )
        for party in seated
    ]
    panels = list(_panels(columns, out))
    blocks = []
    for number, (panel, room) in enumerate(panels, 1):
        if len(panels) > 1:
            blocks += out.paragraphs(
                [Message("protocol.part", number=number, count=len(panels))], "note", True
            )
        gap = min(0.8 + room / len(panel), 2.4)
        blocks.append(out.table([names, *panel, totals, margin]) | {"dense": True, "gap": gap})
    return blocks + legend(allocation, [(district, party) for district in districts for party in seated], out)


def _panels(columns: Iterable[Column], out: Composer) -> Iterator[tuple[list[Column], float]]:
    """As many columns side by side as a page has room for, and the width that they leave."""
    panel: list[Column] = []
    room = float(_PANEL_WIDTH)
    for column in columns:
        width = _width(column, out)
        if panel and width > room:
            yield panel, room
            panel, room = [], _PANEL_WIDTH
        panel.append(column)
        room -= width
    yield panel, room


def _width(column: Column, out: Composer) -> float:
    """In em, generously, with the gap. As in the template, a heading wraps at its longest word."""
    heading = out.text(column.heading)
    words = [heading] if len(heading) > _LONG_HEADING else heading.split()
    widths = [
        math.fsum(0.5 if sign.islower() or sign.isdigit() else 0.75 for sign in word) + 0.4 for word in words
    ]
    widths += [0.47 * len(out.text(figure)) for figure in column.totals]
    return min(max(widths), _WIDEST_HEADING) + 0.8
