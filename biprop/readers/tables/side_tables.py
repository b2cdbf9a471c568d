"""Tables beside the votes: party seats, claimed seats and divisors. All are matched by name."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.election import Election
from biprop.model.names import fold
from biprop.readers.grids.cells import Grid
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.sheets.choice import seats_grid, side_grid
from biprop.readers.sheets.divisors import divisor_claim, edge_divisors
from biprop.readers.sheets.figures import Figures
from biprop.readers.sheets.keywords import Role, role_of, words
from biprop.readers.sheets.layout import read_seat_table
from biprop.readers.sheets.names import Matcher
from biprop.readers.sheets.pairs import read_pairs
from biprop.readers.sheets.survey import Survey, side_options
from biprop.readers.sheets.table import find_table
from biprop.readers.sheets.totals import settle_totals

_USUAL = ReadOptions()
_DASHES = ("-", "–", "—")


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
    """The seats of each list, in any of the layouts that votes may have, and any divisors at the edges."""
    survey = _survey(seats_grid(document, options), election, options)
    table = find_table(survey)
    if table is None or not table.rows:
        raise survey.refusal(Message("sheets.no_seat_table"))
    figures = read_seat_table(table, set(map(fold, election.districts)), set(map(fold, election.parties)))
    survey.stop_on_faults()
    if not figures.districts or not figures.parties:
        raise survey.refusal(Message("sheets.no_seat_table"))
    rows, columns, seats = settle_totals(survey, figures, figures.table())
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
    stated = seats.stood | _dashes(survey, figures, rows, columns, seats.stood)
    won = {
        election.list_name((i[row], j[column])): count
        for (row, column), count in zip(
            np.argwhere(stated).tolist(), seats.units[stated].tolist(), strict=True
        )
        if column in j
    }
    claim = replace(edge_divisors(table, figures, election), seats=won, sources=(document.name,))
    return replace(claim, left_out=_mentioned(survey.grid, election.left_out))


def _mentioned(grid: Grid, names: Sequence[str]) -> tuple[str, ...]:
    """Those that could be districts or parties of this table."""
    cells = {fold(cell) for row in grid.rows for cell in row} if names else set()
    return tuple(
        name for name in names if fold(name) in cells and role_of(name) is Role.NAME and not name.isdecimal()
    )


def _dashes(
    survey: Survey,
    figures: Figures,
    rows: Sequence[int],
    columns: Sequence[int],
    has_figure: NDArray[np.bool_],
) -> NDArray[np.bool_]:
    """The cells that say "no seat" without a figure. An empty cell says nothing: its figure may be lost."""
    places = {(i, j): figures.locate(rows[i], columns[j]) for i, j in np.argwhere(~has_figure).tolist()}
    uses, dashes = Counter(places.values()), np.zeros_like(has_figure)
    for cell, at in places.items():
        # A list without a row in a long table is located at another's.
        dashes[cell] = uses[at] == 1 and survey.grid[at] in _DASHES
    return dashes


def read_divisors(document: Document, election: Election, options: ReadOptions = _USUAL) -> Claim:
    """A list of divisors, or a table with the divisors in its margins."""
    grid = side_grid(document, options, lambda name: any("divis" in word for word in words(name)))
    return replace(divisor_claim(_survey(grid, election, options), election), sources=(document.name,))


def _survey(grid: Grid, election: Election, options: ReadOptions) -> Survey:
    survey = Survey(grid, side_options(options))
    survey.know((*election.districts, *election.parties))
    return survey
