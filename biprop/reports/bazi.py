"""An election as a .bazi file, for a second opinion from BAZI.

BAZI knows no quorum, no winner's seat and no exact voter numbers. An election that needs these is recast
without them, and is written only if the recast one comes out the same.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from biprop.errors import InputError, raise_faults
from biprop.exact import decimal_places, exact_text
from biprop.law.allocate import allocate
from biprop.law.allocation import Allocated, Allocation
from biprop.messages import Message
from biprop.model.election import Cell, Election, Votes
from biprop.model.notices import Notice
from biprop.model.rules import Rules

_METHODS = {
    "standard": "DivStd",
    "down": "DivAbr",
    "up": "DivAuf",
    "geometric": "DivGeo",
    "harmonic": "DivHar",
}
_FLOAT_DIGITS = 15


@dataclass(frozen=True)
class _Recast:
    election: Election
    rules: Rules
    changes: tuple[Message, ...]


def render(election: Election, rules: Rules, language: str = "en") -> tuple[bytes, list[Notice]]:
    """The file, and how it departs from the election. Raises InputError for what BAZI cannot express."""
    original = allocate(replace(election, candidates=()), rules)
    recast = _recast(original)
    raise_faults(_inexpressible(recast.election, recast.rules))
    if recast.changes and _outcome(allocate(recast.election, recast.rules)) != _outcome(original):
        raise InputError(Message("bazi.other_result"), *recast.changes)
    notices = [*map(Notice, recast.changes), *_cautions(election, recast)]
    lines = [*_settings(recast.election, recast.rules), *_districts(recast.election)]
    if notices:
        lines += ["=INFO=", *(f"* {_one_line(notice.message.text(language))}" for notice in notices)]
    text = "\n".join([*lines, "=END=", ""])
    return (text if text.isascii() else f"=ENCODING= UTF-8\n{text}").encode(), notices


def _recast(original: Allocation) -> _Recast:
    election, rules = original.election, _bazi_rules(original)
    failed = [party for party, figure in enumerate(original.quorum) if not figure.passed]
    apart = [walkover.district for walkover in original.uncontested]
    lifted = dict.fromkeys(
        original.divisors.lifted if isinstance(original, Allocated) and original.winners else (), 1
    )
    changes = {
        "below_quorum": [election.parties[party] for party in failed],
        "uncontested": [election.districts[district] for district in apart],
        "winners": [_label(election, cell) for cell in lifted],
        "no_winners": original.rules.winner_seat and not lifted,
        "party_seats": election.party_seats is not None,
        "fallback": rules.each_district_alone != original.rules.each_district_alone,
        "rounding": not rules.each_district_alone
        and rules.round_voter_numbers != original.rules.round_voter_numbers,
    }
    with_minimum = replace(election, minimum_seats={**lifted, **election.minimum_seats}, party_seats=None)
    messages = tuple(Message(f"bazi.change_{key}", names=names) for key, names in changes.items() if names)
    return _Recast(_without(with_minimum, set(apart), set(failed)), rules, messages)


def _bazi_rules(original: Allocation) -> Rules:
    rules = original.rules
    if rules.each_district_alone or original.each_district_alone:
        method = original.lower_method
        return Rules(upper_method=method, lower_method=method, each_district_alone=True)
    return Rules(
        votes_per_voter=rules.votes_per_voter,
        round_voter_numbers=rules.votes_per_voter == "district-seats",
        upper_method=rules.upper_method,
        lower_method=rules.lower_method,
    )


def _without(election: Election, districts: set[int], parties: set[int]) -> Election:
    rows = {
        old: new for new, old in enumerate(d for d in range(len(election.districts)) if d not in districts)
    }
    columns = {
        old: new for new, old in enumerate(p for p in range(len(election.parties)) if p not in parties)
    }
    if not rows or not columns:
        raise InputError(Message("bazi.nothing_left"))
    kept, votes = np.ix_(list(rows), list(columns)), election.votes
    minimum, maximum = (
        {(rows[d], columns[p]): seats for (d, p), seats in bounds.items() if d in rows and p in columns}
        for bounds in (election.minimum_seats, election.maximum_seats)
    )
    return Election(
        tuple(election.districts[row] for row in rows),
        tuple(election.parties[column] for column in columns),
        tuple(election.district_seats[row] for row in rows),
        Votes.of_units(votes.units[kept], votes.scale, votes.stood[kept]),
        minimum_seats=minimum,
        maximum_seats=maximum,
        looks=election.looks,
    )


def _outcome(allocation: Allocation) -> object:
    """By name, and without the uncontested districts."""
    election, apart = allocation.election, {walkover.district for walkover in allocation.uncontested}
    seats = allocation.seats if isinstance(allocation, Allocated) else np.zeros((0, 0), dtype=np.int64)
    return (
        allocation.status,
        {election.list_name((d, p)): seats[d, p] for d, p in np.argwhere(seats).tolist() if d not in apart},
        {
            party: own
            for party, own in zip(election.parties, allocation.upper_seats or (), strict=False)
            if own
        },
        {election.parties[party] for party in allocation.tied_parties},
        set(map(election.list_name, allocation.tied_cells)),
    )


def _inexpressible(election: Election, rules: Rules) -> Iterator[Message]:
    for name in election.districts:
        if '"' in name:
            yield Message("bazi.quote_in_name", name=name)
    for column, name in enumerate(election.parties):
        capped = all(
            election.maximum_seats.get((row, column), 2) <= 1
            for row in np.flatnonzero(election.votes.stood[:, column]).tolist()
        )
        joins = ":" in name and len(election.districts) > 1 and not rules.each_district_alone
        if '"' in name:
            yield Message("bazi.quote_in_name", name=name)
        elif name.startswith("+") or joins or (name.lower().startswith("indep") and not capped):
            yield Message("bazi.special_name", name=name)
    numbers = (votes for row in election.votes.rows() for votes in row if votes)
    if "/" in rules.upper_method or any(decimal_places(votes) is None for votes in numbers):
        yield Message("bazi.no_decimal")
    if rules.upper_method != rules.lower_method and {rules.upper_method, rules.lower_method} - set(_METHODS):
        yield Message("bazi.two_with_stationary")


def _cautions(election: Election, recast: _Recast) -> Iterator[Notice]:
    if election.provenance.test_data:
        yield Notice(Message("law.test_data"), prominent=True)
    if election.provenance.partial_count:
        yield Notice(Message("law.partial_count"), prominent=True)
    if election.candidates:
        yield Notice(Message("bazi.no_candidates"))
    if recast.election.maximum_seats and len(election.districts) > 1 and not recast.rules.each_district_alone:
        yield Notice(Message("bazi.maximum_in_upper"), prominent=True)
    if int(recast.election.votes.units.max()) >= 10**_FLOAT_DIGITS:
        yield Notice(Message("bazi.many_digits", count=_FLOAT_DIGITS), prominent=True)


def _settings(election: Election, rules: Rules) -> list[str]:
    methods = dict.fromkeys((rules.upper_method, rules.lower_method))
    names = [_METHODS.get(method) or method.replace("stationary:", "r=") for method in methods]
    third = "min..max" if election.maximum_seats else "min" if election.minimum_seats else "---"
    option = "separat" if rules.each_district_alone else "nzz" if rules.round_voter_numbers else "biprop"
    return [
        f"=TITLE= {_one_line(election.looks.title)}".strip(),
        f"=METHOD= {'+'.join(names)}",
        "=OUTPUT= vertical, divisor",
        f"=INPUT= Party, Votes, {third}",
        f"=DISTRICTOPTION= {option}",
    ]


def _districts(election: Election) -> Iterator[str]:
    for district, row in enumerate(election.votes.rows()):
        yield f"=DISTRICT= {_one_line(election.districts[district])}"
        yield f"=SEATS= {election.district_seats[district]}"
        yield "=DATA="
        for party, votes in enumerate(row):
            if votes is not None:
                name = _one_line(election.parties[party])
                yield f'"{name}" {exact_text(votes)}{_bounds(election, (district, party))}'


def _bounds(election: Election, cell: Cell) -> str:
    least = election.minimum_seats.get(cell, 0)
    if election.maximum_seats:
        return f" {least}..{election.maximum_seats.get(cell, 'oo')}"
    return f" {least}" if election.minimum_seats else ""


def _label(election: Election, cell: Cell) -> Message:
    district, party = election.list_name(cell)
    return Message("common.list", district=district, party=party)


def _one_line(text: str) -> str:
    return " ".join(text.split())
