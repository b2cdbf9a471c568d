"""The votes in a long table where a list has several rows or its votes come in parts.

A figure that is the same on all rows of a list is the list's, and counts once. Others are its candidates'.
"""

import math
from collections import defaultdict
from collections.abc import Sequence

from biprop.errors import Remedy
from biprop.messages import Message, quoted
from biprop.readers.grids.numbers import Number, is_figure
from biprop.readers.sheets import keywords
from biprop.readers.sheets.figures import sum_given
from biprop.readers.sheets.key_columns import LongColumns, are_parts, includes_additional, whole_numbers
from biprop.readers.sheets.keywords import Role, mentions
from biprop.readers.sheets.sums import LONG_ODDS
from biprop.readers.sheets.survey import Heading, choose, keep, leave_out
from biprop.readers.sheets.table import SheetTable
from biprop.readers.sheets.units import refuse_elections, refuse_twice, sub_list_columns

Values = Sequence[Number | None]  # one for each row of the table
Group = list[int]  # the positions of rows that belong together


def votes_by_row(
    table: SheetTable, columns: LongColumns, lists: Sequence[tuple[str, str]], parts: Sequence[Values]
) -> dict[int, Number | None]:
    """The votes by position in the table. Rows whose votes another row has taken in are missing.

    `lists` has each row's district and party, and `parts` the figures of each of the votes' columns.
    """
    survey = table.survey
    others = [other for other in table.columns if other not in columns.used]
    votes = dict(enumerate(parts[0] if len(parts) == 1 else map(sum_given, zip(*parts, strict=True))))
    _note_missing_part(table, columns, others)
    _note_possible_part(table, columns, lists, list(votes.values()), others)
    if len(set(lists)) == len(lists):
        return votes
    refuse_elections(survey, others, [[table.rows[i] for i in group] for group in _groups(table, lists, [])])
    groups, is_repeated = _rows_of_lists(table, columns, lists, parts, others)
    for group in groups:
        if len(parts) > 1 or not is_repeated[0]:
            _refuse_doubled(table, columns, lists, group)
        for index in group[1:]:
            del votes[index]
        votes[group[0]] = sum_given(
            [
                part[i]
                for part, once in zip(parts, is_repeated, strict=True)
                for i in group[: 1 if once else None]
            ]
        )
    for column, part, once in zip(columns.parts, parts, is_repeated, strict=True) if groups else ():
        if once:
            survey.found(column, "votes", "repeats")
            is_plain = _is_no_chance(part, groups) or mentions(
                column.text, keywords.LIST_VOTES + keywords.ADDITIONAL
            )
            survey.notice(Message("sheets.counted_once", name=column.shown), not is_plain)
        else:
            _refuse_slips(table, column, part, groups)
    return votes


def _refuse_slips(table: SheetTable, column: Heading, values: Values, groups: Sequence[Group]) -> None:
    """A figure that most lists repeat for each candidate is the list's in the others too."""
    same = [group for group in groups if values[group[0]] and _is_same(values, [group])]
    if 2 * len(same) >= len(groups) and _is_no_chance(values, same):
        for group in groups:
            for index in [index for index in group if values[index] != values[group[0]]][:1]:
                first = table.survey.grid.place((table.rows[group[0]], column.at[1]))
                message = Message("sheets.not_repeated", name=column.shown, first=first)
                table.survey.fault(message, (table.rows[index], column.at[1]))


def _groups(table: SheetTable, lists: Sequence[tuple[str, str]], keys: Sequence[Heading]) -> list[Group]:
    """The rows that agree in their list and in the `keys`, where there are several."""
    rows = defaultdict(list)
    for index, key in enumerate(zip(lists, *map(table.cells, keys), strict=True)):
        if lists[index][1]:
            rows[key].append(index)
    return [group for group in rows.values() if len(group) > 1]


def _is_same(values: Sequence[object], groups: Sequence[Group]) -> bool:
    return all(values[index] == values[group[0]] for group in groups for index in group)


def _differing(table: SheetTable, columns: Sequence[Heading], groups: Sequence[Group]) -> list[Heading]:
    return [column for column in columns if not _is_same(table.cells(column), groups)]


def _has_people(columns: LongColumns, differing: Sequence[Heading]) -> bool:
    """Whether the candidates' names tell the rows apart, or the details of namesakes."""
    return not {columns.person, *columns.details}.isdisjoint(differing)


def _is_no_chance(values: Values, groups: Sequence[Group]) -> bool:
    """Whether that many equal figures are beyond a coincidence, and beyond round figures split evenly."""
    step = math.gcd(*(int(value or 0) for value in values)) or 1
    odds = (math.log(max((values[group[0]] or 0) // step, 1)) * (len(group) - 1) for group in groups)
    return sum(odds) > math.log(LONG_ODDS)


def _rows_of_lists(
    table: SheetTable,
    columns: LongColumns,
    lists: Sequence[tuple[str, str]],
    parts: Sequence[Values],
    others: Sequence[Heading],
) -> tuple[list[Group], list[bool]]:
    """The rows that are one list in one counting unit, and which parts they repeat."""
    survey = table.survey
    kept = [column for column in others if survey.keeps(column)]
    known = [column for column in others if column.role in (Role.UNIT, Role.DISTRICT)]
    known += sub_list_columns(others)
    unknown = [column for column in others if column.role in (Role.NAME, Role.ID) and column not in known]
    shared = [column for column in unknown if 2 * len(set(table.cells(column))) <= len(set(lists)) + 2]
    shared += [column for column in unknown if column not in shared and _is_unit_like(table, column, lists)]
    for keys in ([], known, *([*known, column] for column in shared)):
        groups = _groups(table, lists, [*keys, *kept])
        is_repeated = [
            _is_same(part, groups)
            and (not mentions(column.text, keywords.CANDIDATES) or _is_no_chance(part, groups))
            for column, part in zip(columns.parts, parts, strict=True)
        ]
        if not any(is_repeated) or not groups:
            continue
        differing = _differing(table, [*others, *columns.details], groups)
        is_sure = _is_no_chance(parts[is_repeated.index(True)], groups)
        if _counts_once(table, columns, differing, is_sure, len(parts) > 1 and not all(is_repeated)):
            return groups, is_repeated
    groups = _groups(table, lists, [*known, *kept])
    adds_up = groups and _are_candidates(table, columns, lists, groups, others)
    return groups if adds_up else [], [False] * len(parts)


def _is_unit_like(table: SheetTable, column: Heading, lists: Sequence[tuple[str, str]]) -> bool:
    """A counting unit comes again with most lists of its district; a candidate or a figure does not."""
    cells = table.cells(column)
    return 3 * len(set(cells)) <= 2 * len(set(zip(cells, lists, strict=True)))


def _counts_once(
    table: SheetTable, columns: LongColumns, differing: Sequence[Heading], is_sure: bool, is_part: bool
) -> bool:
    """Whether a repeated figure is the list's. `differing` are the columns that tell its rows apart."""
    survey = table.survey
    if _has_people(columns, differing) or any(
        survey.drops(column) or mentions(column.text, keywords.PERSON) for column in differing
    ):
        units = [column for column in differing if column.role is Role.UNIT]
        if not units:
            return True
        if not is_sure:
            return False
    naming = [column for column in differing if column.role is not Role.ID and table.has_names(column)] or [
        column for column in differing if column.role in (Role.UNIT, Role.NAME, Role.OTHER)
    ]
    is_unit = any(column.role in (Role.UNIT, Role.DISTRICT) for column in differing) or sub_list_columns(
        differing
    )
    if not naming or not (is_sure or (not is_unit and (is_part or table.has_names(naming[0])))):
        return False
    if not is_unit and (is_part or (is_sure and mentions(columns.votes.text, keywords.LIST_VOTES))):
        return True
    column = min(naming, key=lambda column: column.role is not Role.UNIT)
    raise survey.refusal(
        Message("sheets.same_in_rows", names=quoted(part.shown for part in columns.parts), name=column.shown),
        column.at,
        leave_out(survey.handle(column), Message("sheets.to_count_once")),
        keep(column.name, Message("sheets.to_add_up")),
    )


def _are_candidates(
    table: SheetTable,
    columns: LongColumns,
    lists: Sequence[tuple[str, str]],
    groups: Sequence[Group],
    others: Sequence[Heading],
) -> bool:
    """Whether to add up rows with different votes as a list's candidates. Their votes may not be all."""
    survey, votes = table.survey, columns.votes
    differing = _differing(table, [*others, *columns.details], groups)
    is_chosen = survey.options.votes_column is not None or len(columns.parts) > 1
    has_persons = (
        _has_people(columns, differing)
        or any(mentions(column.text, keywords.PERSON) and table.has_names(column) for column in differing)
        or (is_chosen and any(column.name.casefold() in keywords.NAME for column in differing))
    )
    own = [column for column in columns.of_lists if column not in differing]
    name = survey.handle(votes)
    sums = [f"{name}+{survey.handle(other)}" for other in own if are_parts(table, lists, votes, other)]
    if differing and (has_persons or own) and not is_chosen:
        choices = [use for other in map(survey.handle, own) for use in (other, f"{name}+{other}")]
        remedy = choose(
            "votes_column", dict.fromkeys([*sums, *choices, name]), Message("sheets.choose_votes")
        )
        raise survey.refusal(Message("sheets.candidate_rows", name=votes.shown), votes.at, remedy)
    if has_persons and len(columns.parts) == 1:
        message = Message("sheets.candidates_added", name=votes.shown)
        survey.notice_of_omission(
            message, True, *(Remedy("votes_column", (both,), Message("sheets.to_add_up")) for both in sums)
        )
    return has_persons


def is_like_votes(table: SheetTable, columns: LongColumns, column: Heading) -> bool:
    """Whether heading and figures would suit a part of the lists' votes."""
    return bool(column.text) and _may_be_part(table, column) and column in columns.of_lists


def is_of_lists(table: SheetTable, column: Heading, lists: Sequence[tuple[str, str]]) -> bool:
    """Whether it has figures as large as votes, and not just one for each district."""
    cells = table.cells(column)
    could_be_votes = column.role is Role.TOTAL or _may_be_part(table, column)
    districts = [district for district, _ in lists]
    return (
        could_be_votes
        and any(len(cell) > 2 and is_figure(cell) for cell in cells)
        and len(set(zip(districts, cells, strict=True))) > len(set(districts))
        and not table.has_names(column)
    )


def _may_be_part(table: SheetTable, column: Heading) -> bool:
    """Whether its heading is unknown, or speaks of some kind of votes."""
    is_votes = column.role is Role.OTHER and mentions(column.text, keywords.VOTES + keywords.BLANK)
    is_votes = is_votes and not mentions(column.text, keywords.CANDIDATES) and not table.survey.drops(column)
    return column.role is Role.NAME or is_votes or mentions(column.text, keywords.ADDITIONAL)


def _refuse_doubled(
    table: SheetTable, columns: LongColumns, lists: Sequence[tuple[str, str]], group: Group
) -> None:
    first: dict[tuple[str, ...], int] = {}
    for row in (table.rows[index] for index in group):
        if (earlier := first.setdefault(tuple(table.survey.grid.rows[row]), row)) != row:
            refuse_twice(table.survey, *lists[group[0]], earlier, (row, columns.party.at[1]))


def _note_missing_part(table: SheetTable, columns: LongColumns, others: Sequence[Heading]) -> None:
    """The additional votes belong to a list's votes, unless the column that is read includes them."""
    survey, votes = table.survey, columns.votes
    additional = [column for column in others if mentions(column.text, keywords.ADDITIONAL)]
    is_whole = includes_additional(votes, others)
    if missing := [column for column in additional if not (is_whole or survey.drops(column))]:
        both = "+".join(map(survey.handle, [*columns.parts, *missing]))
        message = Message("sheets.part_missing", names=quoted(column.shown for column in missing))
        survey.notice_of_omission(message, True, Remedy("votes_column", (both,), Message("sheets.to_add_up")))


def _note_possible_part(
    table: SheetTable,
    columns: LongColumns,
    lists: Sequence[tuple[str, str]],
    votes: Values,
    others: Sequence[Heading],
) -> None:
    """Additional votes under any heading: each list has its own, and the votes do not include them."""
    survey = table.survey
    if not survey.is_of_votes or survey.options.votes_column or columns.votes.role is Role.TOTAL:
        return
    sums = {column: sum(whole_numbers(table, column, lists)) for column in columns.of_lists}
    if not sums:
        return
    read = sum(filter(None, votes))
    units = [table.cells(column) for column in others if column.role is Role.UNIT]
    places = list(zip((district for district, _ in lists), *units, strict=True))
    place_count = len(set(places))
    for column, own in sums.items():
        is_new = _may_be_part(table, column) and not mentions(column.text, keywords.ADDITIONAL)
        is_rest = read - own in sums.values()  # it and another column make up the votes
        is_whole = own - read in (0, *sums.values())  # the votes again, or their sum with another column
        is_of_units = len(set(zip(places, table.cells(column), strict=True))) == place_count
        is_apart = read + own in sums.values() or not (is_rest or is_whole or is_of_units)
        if is_new and own and column.text and is_apart:
            both = "+".join(map(survey.handle, [*columns.parts, column]))
            remedy = Remedy("votes_column", (both,), Message("sheets.to_add_up"))
            survey.notice(Message("sheets.may_be_part", name=column.shown), True, remedy)
