"""Which columns hold the districts, the parties, the votes and the seats."""

from collections import Counter
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

from biprop.errors import InputError
from biprop.messages import Message, quoted
from biprop.readers.grids.cells import column_letter
from biprop.readers.grids.numbers import Number, read_number
from biprop.readers.sheets import keywords
from biprop.readers.sheets.keywords import Role, mentions, subject
from biprop.readers.sheets.survey import Heading, choose, leave_out
from biprop.readers.sheets.table import SheetTable
from biprop.readers.sheets.wide import row_headings

_PARTY_WORDS = {"party", "partei", "parti", "partito"}  # unlike "list", whose numbers recur by chance
_MOST_PAIRED = 6  # columns; each pair costs a pass over the table


class LongColumns(NamedTuple):
    district: Heading | None  # None where there is one district
    party: Heading
    votes: Heading
    seats: Heading | None
    more_votes: tuple[Heading, ...] = ()  # where the votes are the sum of several columns
    details: tuple[Heading, ...] = ()  # of candidates, such as the year of birth
    person: Heading | None = None  # the candidates' names
    of_lists: tuple[Heading, ...] = ()  # unread, with a figure as large as votes for each list

    @property
    def parts(self) -> tuple[Heading, ...]:
        return self.votes, *self.more_votes

    @property
    def used(self) -> tuple[Heading | None, ...]:
        return self.district, self.party, self.seats, *self.parts, *self.details


def district_column(table: SheetTable) -> Heading | None:
    return table.chosen("district_column") or table.best([Role.DISTRICT, Role.UNIT], keywords.PLACES)


def name_column(table: SheetTable) -> Heading:
    """The column that names the rows: by its heading, or else the first with text, or else the first."""
    options = table.survey.options
    chosen = table.chosen("party_column" if options.layout == "parties-in-rows" else "district_column")
    party = table.best([Role.PARTY], keywords.PARTY)
    first = table.columns[0]
    party = party if party and (party == first or table.has_names(party)) else None
    by_text = next((column for column in table.columns[:3] if table.has_names(column)), first)
    keyed = [column for column in (district_column(table), party) if column]
    return chosen or table.chosen("party_column") or min(keyed, key=lambda column: column.at, default=by_text)


def seats_column(table: SheetTable) -> Heading | None:
    return table.chosen("seats_column") or table.only(seat_lines(table.columns), "seats_column")


def seat_lines(lines: list[Heading]) -> list[Heading]:
    """Those called "Seats"; or else those like "Sitze im Kantonsrat", but not "SP Sitze" beside "SP"."""
    if plain := [line for line in lines if line.role is Role.SEATS]:
        return plain
    subjects = {subject(line.text) for line in lines if not mentions(line.text, keywords.SEATS)}
    return [
        line
        for line in lines
        if line.role is Role.NAME
        and mentions(line.text, keywords.SEATS)
        and subject(line.text) not in subjects
    ]


def long_columns(table: SheetTable) -> LongColumns | None:
    options = table.survey.options
    insisted = options.layout == "long" or options.votes_column is not None
    district, parts = district_column(table), _parts_of_votes(table)
    candidates = table.with_role(Role.VOTES) or _other_votes(table)
    party = table.chosen("party_column") or table.best([Role.PARTY], keywords.PARTY)
    if party is None and (candidates or parts):
        party = next((c for c in _unknown_names(table) if mentions(c.text, keywords.ABBREVIATION)), None)
    if not insisted and not _looks_long(table, district, party, candidates or parts):
        return None
    if candidates and not table.with_role(Role.VOTES):  # beside other figures, "Total" may be the district's
        taken = party, district, seats_column(table)
        candidates += [column for column in _unknown_figures(table) if column not in (*taken, *candidates)]
    summed = table.summed("votes_column") or ([] if candidates or len(parts) != 2 else parts)
    sums = _sums(table, district, party, candidates) if party and not summed else []
    votes = summed[0] if summed else None if sums else table.only(candidates, "votes_column")
    if party is None or votes is None or party == votes or district in (party, votes):
        option = "votes_column" if party else "party_column"
        free = [column for column in table.columns if column not in (party, district, seats_column(table))]
        fitting = [column for column in free if table.has_names(column) == (party is None)]
        names = sums + [table.survey.handle(column) for column in fitting or table.columns]
        names += ["+".join(map(table.survey.handle, parts))] if party and parts else []
        advice = "sheets.choose_votes" if party and fitting else "remedies.name_columns"
        remedy = choose(option, names, Message(advice))
        raise table.survey.refusal(Message("sheets.long_columns"), table.columns[0].at, remedy)
    if district is None:
        if unknown := [column for column in _unknown_names(table) if column not in (party, votes)]:
            message = Message("sheets.which_district", name=unknown[0].shown)
            raise table.survey.refusal(
                message,
                unknown[0].at,
                choose(
                    "district_column",
                    (column.shown for column in unknown),
                    Message("remedies.name_districts"),
                ),
                leave_out(unknown[0].name, Message("remedies.if_one_district")),
            )
    elif options.party_column is None:
        if groups := _groups_of_lists(table, district, party):
            raise table.survey.refusal(
                Message("sheets.which_column", names=quoted(column.shown for column in (*groups, party))),
                party.at,
                choose("party_column", map(table.survey.handle, (*groups, party))),
            )
        table.only([party, *_names_of_numbered_lists(table, district, party)], "party_column")
    return LongColumns(district, party, votes, seats_column(table), tuple(summed[1:]))


def _sums(table: SheetTable, district: Heading | None, party: Heading, votes: list[Heading]) -> list[str]:
    """Of several columns that could be the votes, the pairs that may each be a part, such as "E+F"."""
    if not 2 <= len(votes) <= _MOST_PAIRED:
        return []
    parties = table.cells(party)
    lists = list(zip(table.cells(district) if district else parties, parties, strict=True))
    pairs = (pair for pair in permutations(votes, 2) if are_parts(table, lists, *pair))
    return ["+".join(column_letter(column.at[1]) for column in pair) for pair in pairs]


def are_parts(table: SheetTable, lists: Sequence[tuple[str, str]], personal: Heading, own: Heading) -> bool:
    """Whether `personal` differs within a list, while `own` is the same and too small to include it."""
    keys = list(zip(lists, *map(table.cells, table.with_role(Role.UNIT)), strict=True))
    personal_figures, own_figures = (whole_numbers(table, column, lists) for column in (personal, own))
    if not (personal_figures and own_figures):
        return False
    once = set(zip(keys, own_figures, strict=True))
    differs = len(set(zip(keys, personal_figures, strict=True))) > len(once)
    return len(once) == len(set(keys)) and differs and 0 < sum(n for _, n in once) < sum(personal_figures)


def whole_numbers(table: SheetTable, column: Heading, lists: Sequence[tuple[str, str]]) -> list[Number]:
    """A figure for each row, zero in those without a party. Nothing, unless all are whole numbers."""
    cells = zip(table.cells(column), lists, strict=True)
    try:
        values = [(read_number(cell, table.survey.mark) or 0) if party else 0 for cell, (_, party) in cells]
    except InputError:
        return []
    return values if all(value == int(value) for value in values) else []


def _parts_of_votes(table: SheetTable) -> list[Heading]:
    """A list's votes are those of its candidates and its additional votes."""
    figures = [column for column in table.with_role(Role.OTHER, Role.NAME) if not table.survey.drops(column)]
    candidates, additional = (
        [column for column in figures if mentions(column.text, kind) and not table.has_names(column)]
        for kind in (keywords.CANDIDATES, keywords.ADDITIONAL)
    )
    candidates = [column for column in candidates if not mentions(column.text, keywords.ID)]
    return candidates + additional if candidates and additional else []


def includes_additional(votes: Heading, others: Sequence[Heading]) -> bool:
    """Whether the column of the votes has the lists' whole votes, and not just their candidates'."""
    if votes.role is not Role.VOTES:
        return votes.role is Role.TOTAL
    # "Parteistimmen" or "Suffrages de parti" says so, unless a further word narrows it.
    is_plain = set(keywords.words(votes.text)).issubset(keywords.VOTES + keywords.PARTY)
    return (is_plain and mentions(votes.text, keywords.LIST_VOTES)) or any(
        mentions(column.text, keywords.CANDIDATES) for column in others
    )


def _groups_of_lists(table: SheetTable, district: Heading, party: Heading) -> list[Heading]:
    """Where most lists have a name of their own, the columns whose parties recur across districts."""
    districts = table.cells(district)

    def recurs(column: Heading) -> bool:
        spread = Counter(name for _, name in set(zip(districts, table.cells(column), strict=True)) if name)
        return len(spread) > 1 and 2 * sum(count > 1 for count in spread.values()) > len(spread)

    def groups(column: Heading) -> bool:
        lists = list(zip(districts, table.cells(party), strict=True))
        return len(set(zip(lists, table.cells(column), strict=True))) == len(set(lists))

    named = [
        column
        for column in table.columns
        if _PARTY_WORDS.intersection(keywords.words(column.text))
        and not mentions(column.text, keywords.SEATS + keywords.VOTES + keywords.SHARE)
        and column != party
        and not table.survey.drops(column)
    ]
    return [column for column in named if recurs(column) and groups(column) and not recurs(party)]


def _names_of_numbered_lists(table: SheetTable, district: Heading, party: Heading) -> list[Heading]:
    """Columns that name each list, and show that one number stands for different parties."""
    if table.has_names(party):
        return []
    districts, numbers = table.cells(district), table.cells(party)
    lists = list(zip(districts, numbers, strict=True))

    def follows(names: list[str], keys: Sequence[object]) -> bool:
        return len(set(zip(keys, names, strict=True))) == len(set(keys))

    named = (
        (column, table.cells(column)) for column in table.with_role(Role.NAME) if table.has_names(column)
    )
    return [
        column
        for column, names in named
        if follows(names, lists) and not follows(names, numbers) and not follows(names, districts)
    ]


def _other_votes(table: SheetTable) -> list[Heading]:
    """Columns such as "Total Stimmen" or "Gültige Stimmen", which in a long table hold the lists' votes."""
    parts = keywords.CANDIDATES + keywords.ADDITIONAL + keywords.BLANK
    other, unknown = (
        [
            column
            for column in columns
            if mentions(column.text, keywords.VOTES) and not mentions(column.text, parts)
        ]
        for columns in (table.with_role(Role.OTHER), table.with_role(Role.NAME))
    )
    return table.with_role(Role.TOTAL) or other or (unknown if len(unknown) == 1 else [])


def _unknown_names(table: SheetTable) -> list[Heading]:
    return [column for column in table.with_role(Role.NAME) if table.has_names(column)]


def _unknown_figures(table: SheetTable) -> list[Heading]:
    return [column for column in table.with_role(Role.NAME) if not table.has_names(column) and column.text]


def _looks_long(
    table: SheetTable, district: Heading | None, party: Heading | None, votes: list[Heading]
) -> bool:
    if party is None:
        return False
    if table.survey.options.party_column and any(column != party for column in _unknown_names(table)):
        return True
    has_only_votes = bool(votes) and set(_unknown_figures(table)) <= set(votes)
    if district is not None:
        return table.has_names(party) or table.survey.options.party_column is not None or has_only_votes
    has_seats_row = any(row.role is Role.SEATS for row in row_headings(table, party))
    return (has_only_votes or (bool(votes) and _are_of_people(table, votes))) and not has_seats_row


def _are_of_people(table: SheetTable, votes: list[Heading]) -> bool:
    """Whether the other figures are years of birth and the like, and so no districts' votes."""
    from biprop.readers.people import DETAILS, meaning  # a plain table by district does without

    return all(c in votes or meaning(c.text) in (*DETAILS, "position") for c in _unknown_figures(table))
