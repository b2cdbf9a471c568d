"""Rows of a list that repeat the votes of its other rows: subtotals, and parts that start with "of which"."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from biprop.messages import Message, quoted
from biprop.model.election import Cell
from biprop.readers.grids.numbers import Number
from biprop.readers.sheets.figures import Figures
from biprop.readers.sheets.keywords import Role, role_of
from biprop.readers.sheets.sums import LONG_ODDS
from biprop.readers.sheets.survey import Heading, Survey, choose, keep, leave_out
from biprop.readers.sheets.unwanted_rows import row_handle

Rows = Mapping[int, Number | None]  # the votes in each row of one list
TOTALS = frozenset([Role.TOTAL, Role.LIKELY_TOTAL])
_OF_WHICH = re.compile(r"\W*(davon|darunter|hiervon|dont|di cui|of which)[ :]", re.IGNORECASE)


def label(survey: Survey, row: int, columns: Sequence[Heading]) -> Heading:
    """What these columns call a row: by name rather than by number."""
    at = row, min(columns, key=lambda column: column.role is Role.ID).at[1]
    return Heading(
        survey.grid[at], at, Role.NAME if survey.keeps(survey.grid[at]) else role_of(survey.grid[at])
    )


def split(survey: Survey, lists: Iterable[Rows], columns: Sequence[Heading]) -> Iterator[Rows]:
    """Each list's rows, parted by their cells in these columns."""
    for rows in lists:
        parts: dict[tuple[str, ...], dict[int, Number | None]] = defaultdict(dict)
        for row, votes in rows.items():
            parts[tuple(survey.grid[row, column.at[1]] for column in columns)][row] = votes
        yield from parts.values()


def of_which_rows(survey: Survey, lists: Collection[Rows], units: Sequence[Heading]) -> set[int]:
    """Those that call themselves a part of another row, unless their list has no other."""
    parts = {
        row: Heading(text, (row, column.at[1]), Role.OTHER)
        for row in set[int]().union(*lists)
        for column in units
        if _OF_WHICH.match(text := survey.grid[row, column.at[1]]) and not survey.keeps(text)
    }
    found = {row for rows in lists if rows.keys() - parts.keys() for row in rows if row in parts}
    for row in sorted(found):
        survey.leave_out(parts[row])
    return found


def subtotal_rows(survey: Survey, groups: Iterable[Rows], sub_lists: Sequence[Heading]) -> set[int]:
    """Those like "Total SP" that are the sum of their party's other lists. One that should be is a fault."""
    found: dict[int, Heading] = {}
    missed: list[tuple[Heading, Number, Number]] = []
    for rows in (rows for rows in groups if len(rows) > 1):
        whole = sum(votes or 0 for votes in rows.values())
        stated = [(label(survey, row, sub_lists), votes) for row, votes in rows.items() if votes]
        called = [(line, votes) for line, votes in stated if line.role in TOTALS or not line.text]
        if exact := [line for line, votes in called if 2 * votes == whole]:
            found[exact[-1].at[0]] = exact[-1]
            survey.found(exact[-1], "total", "heading")
        else:
            missed += [(line, votes, whole - votes) for line, votes in called if votes < whole]
    names = dict.fromkeys(line.shown for line in found.values() if line.text)
    for line, votes, rest in () if survey.is_ambiguous else missed:
        if line.role is Role.LIKELY_TOTAL and (line.shown in names or 2 * votes > rest):
            survey.fault(
                Message("sheets.wrong_total", name=line.shown, stated=votes, sum=rest),
                line.at,
                leave_out(row_handle(survey, line.at[0]), Message("sheets.if_unneeded")),
                keep(line.name, Message("remedies.if_not_total")),
            )
    if names:
        survey.notice(Message("sheets.totals", names=quoted(names)))
    return set(found)


def sums_beyond_chance(survey: Survey, groups: Iterable[Rows], columns: Sequence[Heading]) -> list[Heading]:
    """The rows that are the sum of the others in their group, as most rows of their name are."""
    fewest = 3 if any(map(survey.keeps, columns)) else 2  # keeping the column says that equal figures add up
    groups = [rows for rows in groups if sum(map(bool, rows.values())) >= fewest]
    step = math.gcd(*(int(votes or 0) for rows in groups for votes in rows.values())) or 1
    hits: dict[str, list[tuple[Heading, float]]] = defaultdict(list)
    for rows in groups:
        whole = sum(votes or 0 for votes in rows.values())
        for row in [row for row, votes in rows.items() if 2 * (votes or 0) == whole][-1:]:
            line = label(survey, row, columns)
            hits[line.text].append((line, math.log(max(whole // (2 * step), 1))))
    if not hits:
        return []
    stated = Counter(label(survey, row, columns).text for rows in groups for row in rows if rows[row])
    hits = {name: own for name, own in hits.items() if 2 * len(own) > stated[name] and not survey.keeps(name)}
    odds = {name: sum(weight for _, weight in own) for name, own in hits.items()}
    if 2 * sum(map(len, hits.values())) > len(groups):  # it is the table's habit, so they bear each other out
        odds = dict.fromkeys(odds, sum(odds.values()))
    return [line for name, own in hits.items() if odds[name] > math.log(LONG_ODDS) for line, _ in own]


def ask_about_sums(
    survey: Survey, figures: Figures, sums: Sequence[Heading], repeated: Iterable[Rows]
) -> None:
    """One question for all. A row goes by its number where its name would take other votes with it."""
    if not sums:
        return
    beside_others, columns = set[int]().union(*repeated), {line.at[1] for line in sums}
    needed = {line.text for line in (*figures.districts, *figures.parties)} | {""}
    alone = set(range(len(survey.grid.rows))) - beside_others
    needed |= {survey.grid[row, column] for row in alone for column in columns}
    named = [line for line in sums if line.text not in needed]
    for lines in [named, *([line] for line in dict.fromkeys(sums) if line.text in needed)]:
        if names := list(dict.fromkeys(line.name for line in lines)):
            handles = names if lines is named else [row_handle(survey, lines[0].at[0])]
            survey.fault(
                Message("sheets.rows_are_sums", names=quoted(names), count=len(names)),
                min(line.at for line in lines),
                choose("leave_out", handles, Message("sheets.for_a_total")),
                choose("keep", filter(None, names), Message("sheets.for_own_votes")),
            )


def ask_about_recurring(
    survey: Survey, figures: Figures, lists: Mapping[Cell, Rows], places: Sequence[Heading]
) -> None:
    """A counting unit lies in one district. A name that nearly all have may be a part of their units."""
    lines = {row: label(survey, row, places) for row in sorted(set[int]().union(*lists.values()))}
    districts: dict[str, set[int]] = defaultdict(set)
    too_large = set()
    for (district, _), rows in lists.items():
        whole = sum(votes or 0 for votes in rows.values())
        for row, votes in rows.items():
            if votes and figures.districts[district].role is Role.NAME:
                districts[lines[row].text].add(district)
                if whole > votes > whole - votes:
                    too_large.add(lines[row].text)
    count = len(set[int]().union(*districts.values()))
    recurring = [name for name, own in districts.items() if len(own) > 1 and 4 * len(own) >= 3 * count]
    has_plain_total = all(figures.districts[district].role is Role.NAME for district, _ in lists)
    if len(recurring) == len(districts) or (has_plain_total and _meets_grand_total(figures)):
        return
    for name in recurring:
        is_numbered = len(name) < 3 or any(map(str.isdigit, name.split()))
        if not (is_numbered or name in too_large or survey.keeps(name)):
            line = next(line for line in lines.values() if line.text == name)
            survey.fault(
                Message("sheets.unit_recurs", name=line.shown, count=len(districts[name])),
                line.at,
                choose("leave_out", [line.name], Message("sheets.if_included")),
                keep(line.name, Message("sheets.for_own_votes")),
            )


def _meets_grand_total(figures: Figures) -> bool:
    """Whether a total of all districts confirms their votes."""
    votes: dict[Role, list[Number]] = defaultdict(list)
    for district, row in zip(figures.districts, figures.values, strict=True):
        cells = zip(figures.parties, row, strict=True)
        votes[district.role].append(sum(value or 0 for party, value in cells if party.role is Role.NAME))
    return sum(votes[Role.NAME]) in votes[Role.TOTAL] + votes[Role.LIKELY_TOTAL]
