"""Tables beside the votes: party seats, claimed seats and divisors. All are matched by name."""

import numpy as np

from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.election import Election
from biprop.model.names import fold
from biprop.readers.grids.cells import Grid
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.sheets.choice import seats_grid, side_grid
from biprop.readers.sheets.keywords import Role, words
from biprop.readers.sheets.layout import read_seat_table
from biprop.readers.sheets.names import Matcher
from biprop.readers.sheets.pairs import read_pairs
from biprop.readers.sheets.survey import Survey, side_options
from biprop.readers.sheets.table import find_table
from biprop.readers.sheets.totals import settle_totals

_USUAL = ReadOptions()


def read_party_seats(
    document: Document, election: Election, options: ReadOptions = _USUAL
) -> tuple[int, ...]:
    """A party that is not named gets no seat."""
    survey = _survey(seats_grid(document, options), election, options)
    matcher, seats = Matcher(election.parties, "party"), [0] * len(election.parties)
    for pair in read_pairs(survey):
        matters = pair.seats or matcher.find(pair.heading.name) is not None
        if matters and (index := matcher.take(survey, pair.heading)) is not None:
            seats[index] = pair.seats or 0
    survey.stop_on_faults()
    return tuple(seats)


def read_seats(document: Document, election: Election, options: ReadOptions = _USUAL) -> Claim:
    """The seats of each list, in any of the layouts that votes may have."""
    survey = _survey(seats_grid(document, options), election, options)
    table = find_table(survey)
    if table is None or not table.rows:
        raise survey.refusal(Message("sheets.no_seat_table"))
    figures = read_seat_table(table, set(map(fold, election.districts)), set(map(fold, election.parties)))
    survey.stop_on_faults()
    if not figures.districts or not figures.parties:
        raise survey.refusal(Message("sheets.no_seat_table"))
    rows, columns, seats = settle_totals(survey, figures)
    if not rows or not columns:
        raise survey.refusal(Message("sheets.no_seat_table"))
    districts, parties = Matcher(election.districts, "district"), Matcher(election.parties, "party")
    # A list of parties and their seats names no district.
    unnamed = len(election.districts) == len(rows) == 1 and not table.with_role(Role.DISTRICT, Role.UNIT)
    i = [0] if unnamed else [districts.take(survey, figures.districts[row]) or 0 for row in rows]
    # A party without seats need not be among the votes, from which the quorum may have taken it.
    j = {
        at: parties.take(survey, figures.parties[column]) or 0
        for at, column in enumerate(columns)
        if seats.units[:, at].any() or parties.find(figures.parties[column].name) is not None
    }
    survey.stop_on_faults()
    cells = np.argwhere(seats.stood).tolist()
    counts = seats.units[seats.stood].tolist()
    return Claim(
        {
            election.list_name((i[row], j[column])): count
            for (row, column), count in zip(cells, counts, strict=True)
            if column in j
        }
    )


def read_divisors(document: Document, election: Election, options: ReadOptions = _USUAL) -> Claim:
    """A list of divisors, or a table with the divisors in its margins."""
    from biprop.readers.sheets.divisors import divisor_claim

    grid = side_grid(document, options, lambda name: any("divis" in word for word in words(name)))
    return divisor_claim(_survey(grid, election, options), election)


def _survey(grid: Grid, election: Election, options: ReadOptions) -> Survey:
    survey = Survey(grid, side_options(options))
    survey.know((*election.districts, *election.parties))
    return survey
