"""An election as a .bazi file, for a second opinion from BAZI."""

from collections.abc import Iterator

import numpy as np

from biprop.analysis.recast import Recast
from biprop.exact import decimal_places, exact_text
from biprop.messages import Message
from biprop.model.election import Cell, Election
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


def render(election: Election, recast: Recast, language: str) -> tuple[bytes, list[Notice]]:
    """The file of the recast election, and how that departs from the election."""
    notices = [*map(Notice, recast.changes), *_cautions(election, recast)]
    lines = [*_settings(recast.election, recast.rules), *_districts(recast.election)]
    if notices:
        lines += ["=INFO=", *(f"* {_one_line(notice.message.text(language))}" for notice in notices)]
    text = "\n".join([*lines, "=END=", ""])
    return (text if text.isascii() else f"=ENCODING= UTF-8\n{text}").encode(), notices


def inexpressible(election: Election, rules: Rules) -> Iterator[Message]:
    """What the format cannot hold."""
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


def _cautions(election: Election, recast: Recast) -> Iterator[Notice]:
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


def _one_line(text: str) -> str:
    return " ".join(text.split())
