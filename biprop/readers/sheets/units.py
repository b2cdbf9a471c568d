"""Add up the rows of one list, where they are counting units and not the same votes twice."""

from collections.abc import Mapping, Sequence

from biprop.messages import Message
from biprop.readers.numbers import Number, is_figure
from biprop.readers.sheets.figures import Figures
from biprop.readers.sheets.keywords import ELECTION, Role, mentions, role_of
from biprop.readers.sheets.survey import Heading, Survey, quoted

Rows = Mapping[int, Number | None]  # the votes in each row of one list


def add_units(
    survey: Survey, figures: Figures, repeated: Mapping[tuple[int, int], Rows], others: Sequence[Heading]
) -> list[Heading]:
    """Gives those of the `others` columns that name the counting units."""
    if not repeated:
        return []
    units = _unit_columns(survey, others, list(repeated.values()))
    faults = len(survey.faults)
    for (i, j), rows in repeated.items():
        district, party = figures.districts[i], figures.parties[j]
        if Role.OTHER not in (district.role, party.role):
            _check_distinct(survey, figures, (i, j), rows, units)
        names = {row: [survey.grid[row, unit.at[1]] for unit in units] for row in rows}
        totals = _total_rows(survey, rows, names, district)
        counted = [votes for row, votes in rows.items() if row not in totals and votes is not None]
        figures.values[i][j] = sum(counted) if counted else None
        for row in totals if len(totals) == 1 or party.role is Role.NAME else ():
            if rows[row] is not None and rows[row] != sum(counted) and not survey.is_ambiguous:
                about = f"{district.shown} / {party.shown}"
                message = Message("sheets.wrong_total", name=about, stated=rows[row], sum=sum(counted))
                survey.fault(message, (row, figures.locate(i, j)[1]))
    if len(survey.faults) == faults:
        is_guess = not any(unit.role in (Role.UNIT, Role.DISTRICT) for unit in units)
        survey.notice(Message("sheets.units", names=quoted(unit.shown for unit in units)), is_guess)
    return units


def _unit_columns(survey: Survey, others: Sequence[Heading], lists: Sequence[Rows]) -> list[Heading]:
    """None for rows of several elections, nor under an unknown heading for rows that repeat their votes."""
    for column in (
        column for column in others if column.role is Role.OTHER and mentions(column.text, ELECTION)
    ):
        if any(len({survey.grid[row, column.at[1]] for row in rows}) > 1 for rows in lists):
            return []
    if known := [column for column in others if column.role in (Role.UNIT, Role.DISTRICT)]:
        return known + [
            column for column in others if column.role is Role.ID and not _numbers_rows(survey, column, lists)
        ]
    if len(lists) > 1 and all(len(set(rows.values())) == 1 for rows in lists):
        return []
    return [
        column
        for column in others
        if column.role in (Role.NAME, Role.ID) and column.text and not _numbers_rows(survey, column, lists)
    ]


def _numbers_rows(survey: Survey, column: Heading, lists: Sequence[Rows]) -> bool:
    """A unit's id comes again with each of its lists; a running number or another count does not."""
    cells = [survey.grid[row, column.at[1]] for rows in lists for row in rows]
    return all(map(is_figure, cells)) and len(set(cells)) > len(cells) * 0.75


def _check_distinct(
    survey: Survey, figures: Figures, cell: tuple[int, int], rows: Rows, units: Sequence[Heading]
) -> None:
    first: dict[tuple[str, ...], int] = {}
    for row in rows:
        earlier = first.setdefault(tuple(survey.grid[row, unit.at[1]] for unit in units), row)
        if earlier != row:
            district, party = figures.districts[cell[0]], figures.parties[cell[1]]
            message = Message(
                "sheets.list_twice", district=district.shown, party=party.shown, row=str(earlier + 1)
            )
            survey.fault(message, (row, party.at[1]))


def _total_rows(
    survey: Survey, rows: Rows, names: Mapping[int, Sequence[str]], district: Heading
) -> set[int]:
    """A unit called "Total", or one without a name or named after its district that equals their sum."""
    totals = set()
    everything = sum(votes or 0 for votes in rows.values())
    for row, unit in names.items():
        roles = {role_of(name) for name in unit if not survey.keeps(Heading(name, (row, 0), Role.NAME))}
        is_sum = 2 * (rows[row] or 0) == everything
        namesake = len(rows) > 2 and any(district.text in name for name in unit)
        if roles & {Role.TOTAL, Role.LIKELY_TOTAL} or (unit and not any(unit)) or (is_sum and namesake):
            totals.add(row)
    return totals
