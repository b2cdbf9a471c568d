"""Wide tables that give several figures for each party, such as votes, shares and last time's votes.

The figures stand side by side under headings that repeat in groups, or in rows below each other.
`votes_column` names the one that counts.
"""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from biprop.messages import Message, quoted
from biprop.model.names import fold
from biprop.readers.grids.cells import column_letter
from biprop.readers.sheets import keywords
from biprop.readers.sheets.figures import Figures, sum_given
from biprop.readers.sheets.keywords import Role, mentions, role_of
from biprop.readers.sheets.survey import Heading, Survey, choose, keep, verdicts
from biprop.readers.sheets.table import SheetTable

_GAP = re.compile(r"[ _./:-]+")
_LARGE = re.compile(r"(?!100\b)[0-9]{3}|[0-9]['’ .,][0-9]{3}$")  # more than a share or some seats
_YEAR = re.compile(r"\b(19|20)\d\d\b")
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
    parts = {fold(part) for text in texts for pair in [(text,), *splits(text)] for part in pair} - names
    if wanted in parts or parts.issuperset(wanted.split("+")):
        survey.measure, survey.options = wanted, replace(survey.options, votes_column=None)


def one_measure(
    survey: Survey, lines: list[Heading], cells: Sequence[Sequence[str]], are_parties: bool
) -> tuple[list[Heading], dict[int, int]]:
    """The lines, with only the votes of each name. Seats and shares are left to `doubts`.

    Where the votes come in parts, it also gives for each further part the line to add it to.
    """
    groups = _groups(lines)
    grouped = {index for group in groups.values() for index in group}
    if not are_parties and not all(map(_is_measure, groups)):  # as with "Zug Nord" and "Zug Süd"
        return lines, {}
    if not survey.measure and any(survey.keeps(lines[index]) for index in grouped):
        return lines, {}
    chosen = _chosen(survey, groups)
    if not chosen:
        _ask_for_measure(survey, lines, cells, groups)
        return lines, {}
    survey.measure = None
    if are_parties:
        _ask_about_strays(survey, [line for index, line in enumerate(lines) if index not in grouped])
    names = {index: name for measure in chosen for index, name in groups[measure].items()}
    firsts = {name: index for index, name in groups[chosen[0]].items()}
    lines = lines.copy()
    for index in sorted(grouped):
        line = lines[index]
        lines[index] = (
            replace(line, text=names[index]) if index in names else survey.leave_out(line, "groups")
        )
    return lines, {index: firsts[name] for index, name in names.items() if index != firsts[name]}


def _ask_about_strays(survey: Survey, lines: Sequence[Heading]) -> None:
    """Where each party has a group of figures, a line outside the groups is hardly one."""
    if strays := [line for line in lines if line.role is Role.NAME and not survey.keeps(line)]:
        for line in strays:
            survey.found(line, "in-doubt", "question")
        raise survey.refusal(
            Message("sheets.outside_groups", names=quoted(line.shown for line in strays)),
            strays[0].at,
            *verdicts(map(survey.handle, strays), (line.name for line in strays)),
        )


def add_parts(
    survey: Survey, figures: Figures, districts: Mapping[int, int], parties: Mapping[int, int]
) -> None:
    """Add each further part of the votes to its line, as `one_measure` has paired them."""
    values = figures.values
    for part, whole in parties.items():
        for row in values:
            row[whole], row[part] = sum_given((row[whole], row[part])), None
    for part, whole in districts.items():
        values[whole] = list(map(sum_given, zip(values[whole], values[part], strict=True)))
    for lines, parts in ((figures.parties, parties), (figures.districts, districts)):
        for part in parts:
            survey.found(lines[part], "votes", "heading")
            lines[part] = lines[part].taken_as(Role.OTHER)


def _chosen(survey: Survey, groups: Groups) -> list[str]:
    """The measures that the user has named, or else the candidates' votes and the additional votes."""
    if survey.measure:
        folded = {fold(measure): measure for measure in groups}
        wanted = [survey.measure] if survey.measure in folded else dict.fromkeys(survey.measure.split("+"))
        return [folded[part] for part in wanted] if all(part in folded for part in wanted) else []
    candidates, additional = (
        [measure for measure in groups if mentions(measure, kind)]
        for kind in (keywords.CANDIDATES, keywords.ADDITIONAL)
    )
    return candidates + additional if len(candidates) == len(additional) == 1 and len(groups) == 2 else []


def _ask_for_measure(
    survey: Survey, lines: Sequence[Heading], cells: Sequence[Sequence[str]], groups: Groups
) -> None:
    large = [
        measure
        for measure, group in groups.items()
        if _is_measure(measure) or any(_LARGE.match(cell) for index in group for cell in cells[index][:60])
    ]
    if len(large) > 1:
        grouped = [lines[index] for index in sorted(index for group in groups.values() for index in group)]
        for line in grouped:
            survey.found(line, "in-doubt", "question")
        may_be_parts = len(large) == 2 and not _YEAR.search(" ".join(large))
        raise survey.refusal(
            Message("sheets.header_groups", names=quoted(groups)),
            grouped[0].at,
            choose("votes_column", large + ["+".join(large)] * may_be_parts, Message("sheets.choose_votes")),
            keep(grouped[0].name, Message("sheets.if_all_parties")),
        )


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
    return mentions(text, keywords.VOTES) or "stimmen" in text or bool(_YEAR.search(text))


def unstacked(table: SheetTable, names: Heading) -> SheetTable:
    """Of rows that are labelled "Votes", "%" and "Seats" in turn, those with the votes."""
    survey = table.survey
    free = (
        c
        for c in (*table.columns[:4], *table.columns[-2:])
        if c != names and c.role not in keywords.KEY_ROLES
    )
    column = next(filter(table.has_names, free), None)
    if column is None:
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
        choose("party_column", [survey.handle(column)], Message("sheets.if_these_are_parties")),
    )
