"""Wide tables that give several figures for each party, such as votes, shares and last time's votes.

The figures stand side by side under headings that repeat in groups, or in rows below each other.
`votes_column` names the one that counts.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from biprop.messages import Message, quoted
from biprop.model.names import fold
from biprop.readers.grids.cells import column_letter
from biprop.readers.sheets import keywords
from biprop.readers.sheets.keywords import Role, mentions, role_of
from biprop.readers.sheets.survey import Heading, Survey, choose, keep
from biprop.readers.sheets.table import SheetTable

_GAP = re.compile(r"[ _./:-]+")
_LARGE = re.compile(r"(?!100\b)[0-9]{3}|[0-9]['’ .,][0-9]{3}$")  # more than a share or some seats
Groups = dict[str, dict[int, str]]  # for each measure, its lines and their parties


def splits(heading: str) -> list[tuple[str, str]]:
    """
    >>> splits("Oak_votes 2019")
    [('Oak', 'votes 2019'), ('Oak_votes', '2019')]
    """
    pairs = ((heading[: gap.start()], heading[gap.end() :]) for gap in _GAP.finditer(heading[:200]))
    return [pair for pair in pairs if all(pair)]


def take_measure(table: SheetTable) -> None:
    """Where `votes_column` names no column but a measure, the table is no long one."""
    survey, wanted = table.survey, fold(table.survey.options.votes_column or "")
    names = {fold(name) for column in table.columns for name in (column.name, column_letter(column.at[1]))}
    if not wanted or wanted in names:
        return
    texts = {column.text for column in table.columns}
    texts.update(cell for row in table.rows[:60] for cell in survey.grid.rows[row][:3])
    if any(wanted == fold(part) for text in texts for pair in [(text,), *splits(text)] for part in pair):
        survey.measure, survey.options = wanted, replace(survey.options, votes_column=None)


def one_measure(survey: Survey, lines: list[Heading], cells: Sequence[Sequence[str]]) -> list[Heading]:
    """The parties, with only the chosen figure of each. Seats and shares are left to `doubts`."""
    groups = _groups(lines)
    chosen = next((group for measure, group in groups.items() if fold(measure) == survey.measure), None)
    grouped = {index for group in groups.values() for index in group}
    if chosen:
        survey.measure = None
        return [
            replace(line, text=chosen[index])
            if index in chosen
            else survey.leave_out(line, "groups")
            if index in grouped
            else line
            for index, line in enumerate(lines)
        ]
    large = [
        measure
        for measure, group in groups.items()
        if any(_LARGE.match(cell) for index in group for cell in cells[index][:60])
    ]
    if len(large) > 1 and not any(survey.keeps(lines[index]) for index in grouped):
        for index in grouped:
            survey.found(lines[index], "in-doubt", "question")
        first = lines[min(grouped)]
        raise survey.refusal(
            Message("sheets.header_groups", names=quoted(groups)),
            first.at,
            choose("votes_column", large, Message("sheets.choose_votes")),
            keep(first.name, Message("sheets.if_all_parties")),
        )
    return lines


def _groups(lines: Sequence[Heading]) -> Groups:
    """Headings that pair each of several parties with each of several measures, if most do."""
    named = [index for index, line in enumerate(lines) if line.role in (Role.NAME, Role.PERHAPS_TOTAL)]
    by_end: Groups = defaultdict(dict)
    for index in named:
        for start, end in splits(lines[index].text):
            by_end[end][index] = start
    by_starts: dict[frozenset[str], Groups] = defaultdict(dict)
    for end, group in by_end.items():
        by_starts[frozenset(group.values())][end] = group
    sizes = {starts: (len(starts) * len(ends), len(ends)) for starts, ends in by_starts.items()}
    grids = [starts for starts in by_starts if len(starts) > 1 and len(by_starts[starts]) > 1]
    starts = max(grids, key=sizes.__getitem__, default=None)
    if starts is None or 3 * sizes[starts][0] < 2 * len(named):
        return {}
    ends = by_starts[starts]
    if any(map(_is_measure, ends)) or not (any(map(_is_measure, starts)) or 2 * len(starts) < len(ends) - 4):
        return ends
    turned: Groups = defaultdict(dict)
    for end, group in ends.items():
        for index, start in group.items():
            turned[start][index] = end
    return turned


def _is_measure(text: str) -> bool:
    return mentions(text, keywords.VOTES) or re.search(r"(19|20)\d\d|stimmen", text) is not None


def unstacked(table: SheetTable, names: Heading) -> SheetTable:
    """Of rows that are labelled "Votes", "%" and "Seats" in turn, those with the votes."""
    survey = table.survey
    column = next((column for column in table.columns if column.at > names.at), None)
    if column is None or column.role in keywords.KEY_ROLES or not table.has_names(column):
        return table
    labels, owners = table.cells(column), table.cells(names)
    used = [index for index, label in enumerate(labels) if label]
    measures = list(dict.fromkeys(labels[index] for index in used))
    starts = used[:: len(measures)]
    if len(measures) < 2 or [labels[index] for index in used] != measures * max(len(starts), 2):
        return table
    owner = {index: owners[starts[place // len(measures)]] for place, index in enumerate(used)}
    if any(owners[index] not in ("", owner[index]) for index in used):
        return table
    votes = _votes_label(survey, column, measures)
    if votes is None:
        return table
    survey.measure, rows = None, {}
    survey.leave_out(column, "unneeded")
    for index, (row, label) in enumerate(zip(table.rows, labels, strict=True)):
        if label in ("", votes):
            rows[row, names.at[1]] = owner.get(index, owners[index])
        else:
            survey.leave_out(Heading(label, (row, column.at[1]), Role.OTHER), "groups")
    survey.grid = survey.grid.corrected(rows)
    return SheetTable(survey, [other for other in table.columns if other != column], [row for row, _ in rows])


def _votes_label(survey: Survey, column: Heading, measures: Sequence[str]) -> str | None:
    """None if the labels are to be taken for counting units."""
    if chosen := [measure for measure in measures if fold(measure) == survey.measure]:
        return chosen[0]
    votes = [measure for measure in measures if role_of(measure) is Role.VOTES]
    if len(votes) == 1 and not any(mentions(measure, keywords.ADDITIONAL) for measure in measures):
        return votes[0]
    if survey.keeps(column) or survey.drops(column):
        return None
    raise survey.refusal(
        Message("sheets.stacked", names=quoted(measures)),
        column.at,
        choose("votes_column", measures, Message("sheets.choose_votes")),
    )
