"""From a grid of votes to an election."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import compress

from biprop.errors import InputError, Remedy
from biprop.messages import Message, quoted
from biprop.model.dossier import Dossier
from biprop.model.election import MOST_SEATS, Election, Votes
from biprop.model.names import fold
from biprop.readers.grids.cells import Grid
from biprop.readers.inputs import DECIMAL_MARKS, ReadOptions
from biprop.readers.returns import Elsewhere, SheetReturn
from biprop.readers.sheets.doubts import settle_doubts
from biprop.readers.sheets.figures import Figures
from biprop.readers.sheets.keywords import Role, role_of
from biprop.readers.sheets.layout import read_votes
from biprop.readers.sheets.names import Matcher, check_names, note_doubtful, refuse_slips
from biprop.readers.sheets.pairs import Pair, read_pairs
from biprop.readers.sheets.survey import Heading, Survey, leave_out, side_options
from biprop.readers.sheets.table import SheetTable, find_table
from biprop.readers.sheets.totals import settle_totals


def read_grid(
    grid: Grid,
    options: ReadOptions,
    seats: Grid | Elsewhere | None = None,
    spellings: Collection[str] = (),
    surveys: list[Survey] | None = None,
) -> Dossier:
    """`seats` is a separate table of the districts' seats. The survey is added to `surveys`."""
    survey = Survey(grid, options)
    if surveys is not None:
        surveys.append(survey)
    try:
        return _read(survey, seats, spellings)
    except InputError:
        if not survey.is_ambiguous or (dossier := _told_by_totals(grid, options, seats, spellings)) is None:
            raise
        return dossier


def _told_by_totals(
    grid: Grid, options: ReadOptions, seats: Grid | Elsewhere | None, spellings: Collection[str]
) -> Dossier | None:
    """Whether 1,234 is a thousand or one shows where the totals are right in one reading only."""
    readings, refuted = [], False
    for mark in DECIMAL_MARKS:
        survey = Survey(grid, replace(options, decimal_mark=mark))
        try:
            readings.append(_read(survey, seats, spellings))
        except InputError:
            refuted = survey.has_wrong_total
    return readings[0] if len(readings) == 1 and refuted else None


def _read(survey: Survey, seats: Grid | Elsewhere | None, spellings: Collection[str]) -> Dossier:
    side, pairs = _seats_apart(survey, seats) if isinstance(seats, Grid) else (None, [])
    known = [pair.heading.name for pair in pairs]
    if isinstance(seats, Elsewhere):
        survey.is_part, survey.has_other_seats, known = True, seats.has_seats, list(seats.districts)
        survey.know(name for name in known if role_of(name) is not Role.PERHAPS_TOTAL)
    if side:
        side.stop_on_faults()
        survey.has_other_seats = True
        survey.met |= side.met
        survey.know(
            pair.heading.name
            for pair in pairs
            if pair.seats is not None and pair.heading.role is not Role.PERHAPS_TOTAL
        )
    table = find_table(survey)
    if table is None or not table.rows:
        raise survey.refusal(Message("sheets.no_table"))
    table, beside = _figures_beside(table)
    figures = read_votes(table, set(map(fold, known)))
    if side:
        _take_seats(survey, figures, side, pairs)
    if figures.seats is None and not survey.is_part:
        names = [column.shown for column in table.columns]
        survey.faults.clear()  # without its seats, the table's layout is only a guess
        raise survey.refusal(
            Message("sheets.no_seats", names=quoted(names)),
            None,
            Remedy(
                "seats_column",
                tuple(names),
                Message("remedies.if_column_has_them"),
                Message("remedies.type_seats"),
            ),
            Remedy("district_seats", advice=Message("remedies.seats_apart")),
        )
    if survey.is_part and survey.met and all(map(survey.drops, figures.districts)):
        nothing = Election((), (), (), Votes.of([]))
        return SheetReturn(nothing, met=frozenset(survey.met))
    if not figures.districts:
        raise survey.refusal(Message("sheets.no_table"))
    election = _election(survey, figures, spellings)
    for name in () if survey.is_part else survey.options.leave_out:
        if fold(name) not in survey.met:
            fault = survey.grid.fault(Message("sheets.nothing_to_leave_out", name=name))
            survey.faults.append(replace(fault, option="leave_out"))
    election = election.with_provenance(left_out=tuple(survey.options.leave_out))
    counted = {*election.districts, *election.parties}
    dossier = _returned(survey, figures, election, beside)
    return dossier.remarked(survey.close(counted) + (side.close() if side else ()))


def _figures_beside(table: SheetTable) -> tuple[SheetTable, dict[Heading, str]]:
    survey = table.survey
    if not survey.header_rows[0] and sum(map(bool, survey.grid.rows[table.rows[-1]])) > 2:
        return table, {}
    from biprop.readers.sheets.ballots import figures_beside  # a bare table does without

    return figures_beside(table)


def _returned(
    survey: Survey, figures: Figures, election: Election, beside: Mapping[Heading, str]
) -> SheetReturn:
    """With its counting units, and what the adding-up must know. A plain table by district has neither."""
    lines = (*figures.parties, *survey.columns)
    is_plain = all(line.role not in (Role.OTHER, Role.UNIT) for line in lines) and not figures.added
    if is_plain and not (survey.is_part or beside):
        return SheetReturn(election)
    from biprop.readers.sheets.unit_reports import with_unit_reports

    seated = {
        line.name
        for line, seats in zip(figures.districts, figures.seats or (), strict=False)
        if seats is not None
    }
    headed = [line.role for line, finding in survey.findings.values() if finding.use == "districts"]
    return replace(
        with_unit_reports(survey, figures, election, beside),
        unseated=frozenset(election.districts) - seated,
        may_name_units=Role.DISTRICT not in headed,
        met=frozenset(survey.met),
        is_nameless=bool(figures.long) and not headed,
    )


def _seats_apart(survey: Survey, seats: Grid) -> tuple[Survey, list[Pair]]:
    """`seats_column` is meant for this table where it has such a heading, or cannot be read without it."""
    side, wanted = Survey(seats, side_options(survey.options)), survey.options.seats_column
    in_seats, in_votes = (
        any(fold(cell) == fold(wanted or "") for row in grid.rows[:60] for cell in row if cell)
        for grid in (seats, survey.grid)
    )
    try:
        if in_votes or not in_seats:
            return side, read_pairs(side)
    except InputError as error:
        if not wanted or error.faults[-1].option != "seats_column":
            raise
    side = Survey(seats, replace(side.options, seats_column=wanted))
    survey.options = replace(survey.options, seats_column=None)
    return side, read_pairs(side)


def _election(survey: Survey, figures: Figures, spellings: Collection[str]) -> Election:
    _check_seats(survey, figures)
    survey.found_lines(figures.districts, "district")
    survey.found_lines(figures.parties, "party")
    if not survey.faults:  # sums with figures missing would only add faults that are none
        table = figures.table()
        settle_doubts(survey, figures, table)
        rows, _, votes = settle_totals(survey, figures, table)
        _check_seats(survey, figures)
    survey.found_lines(figures.districts, "district")
    survey.found_lines(figures.parties, "party")
    districts, parties = (
        [line for line in lines if line.role is Role.NAME] for lines in (figures.districts, figures.parties)
    )
    refuse_slips(survey, figures)
    check_names(survey, districts, spellings, can_join=True)
    check_names(survey, parties, spellings, can_join=True)
    survey.stop_on_faults()
    if not districts or not parties:
        raise survey.refusal(Message("sheets.no_parties" if districts else "sheets.no_table"))
    if survey.grid.sheet is not None and not (
        survey.is_part or votes.stood.any()
    ):  # a template, as it was written
        raise survey.refusal(Message("sheets.unfilled"))
    note_doubtful(survey, parties)
    seats = tuple((figures.seats and figures.seats[row]) or 0 for row in rows)
    if sum(seats) > MOST_SEATS:
        raise survey.refusal(Message("numbers.most_seats", value=sum(seats), limit=MOST_SEATS))
    if votes.scale > 1:
        _note_decimals(survey, parties, votes)
    return Election(_names(districts), _names(parties), seats, votes)


def _check_seats(survey: Survey, figures: Figures) -> None:
    if survey.is_part:
        return
    faulty = {fault.cell for fault in survey.faults}
    for district, seats, at in zip(figures.districts, figures.seats or (), figures.seats_at, strict=True):
        if district.role is Role.NAME and district.text and seats is None and at not in faulty:
            remedy = leave_out(district.name, Message("remedies.if_no_district"))
            survey.fault(Message("sheets.seats_missing", name=district.name), at, remedy)


def _note_decimals(survey: Survey, parties: Sequence[Heading], votes: Votes) -> None:
    """Decimals are lawful, but more often a turnout, or thousands that a spreadsheet misread."""
    decimal = (votes.units.astype(object) % votes.scale != 0).any(axis=0)
    like_shares = not decimal.all() and int(votes.units[:, decimal].max()) <= 100 * votes.scale
    survey.notice_about(compress(_names(parties), decimal), Message("sheets.decimals"), like_shares)


def _names(headings: Sequence[Heading]) -> tuple[str, ...]:
    return tuple(heading.name for heading in headings)


def _take_seats(survey: Survey, figures: Figures, side: Survey, pairs: Sequence[Pair]) -> None:
    """Seats from a separate table; any that the votes have too must agree."""
    if figures.seats is None:
        figures.seats = [None] * len(figures.districts)
        figures.seats_at = [district.at for district in figures.districts]
    matcher = Matcher(_names(figures.districts), "district")
    for pair in pairs:
        if pair.seats is None or (index := matcher.take(side, pair.heading)) is None:
            continue
        if figures.seats[index] not in (None, pair.seats):
            message = Message(
                "sheets.seats_disagree", name=pair.heading.shown, seats=pair.seats, other=figures.seats[index]
            )
            side.fault(message, pair.at)
        figures.seats[index] = pair.seats
    side.stop_on_faults()
