"""Published divisors: a list of them, or the margins of a table of seats."""

from collections.abc import Iterator
from itertools import product

from biprop.exact import Exact
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.election import Election
from biprop.model.names import fold
from biprop.readers.grids.cells import Position
from biprop.readers.grids.numbers import decimal_mark, is_absent, is_figure, read_divisor
from biprop.readers.sheets import keywords
from biprop.readers.sheets.figures import Figures
from biprop.readers.sheets.keywords import Role, role_of, words
from biprop.readers.sheets.names import Matcher
from biprop.readers.sheets.survey import Heading, Survey
from biprop.readers.sheets.table import SheetTable

_KEYS = ("wahlschlussel", "wahlschluessel", "key", "cle", "chiave")
_KINDS = ("kind", "type", "typ", "art", "genre", "tipo")


@frozen
class _Entry:
    kind: str | None  # district, party or key; None where the name has to tell
    heading: Heading
    at: Position


def divisor_claim(survey: Survey, election: Election) -> Claim:
    """The divisors of a grid that must hold some."""
    entries = [entry for entry in _entries(survey) if not survey.drops(entry.heading)]
    if not entries:
        raise survey.refusal(Message("sheets.no_divisors"))
    return _claim(survey, entries, election)


def edge_divisors(table: SheetTable, figures: Figures, election: Election) -> Claim:
    """The divisors that a table of seats has in further rows or columns, if any."""
    survey = table.survey
    lines = [*figures.districts, *figures.parties]
    entries = list(_beside_wide(survey, figures))
    for column in filter(_heads_divisors, table.columns):
        if column.at not in {line.at for line in lines}:
            entries += _beside_long(survey, figures, column)
    # A party without seats need not be among the votes.
    known = {fold(name) for name in (*election.districts, *election.parties)}
    entries = [entry for entry in entries if fold(entry.heading.name) in known]
    return _claim(survey, entries, election) if entries else Claim()


def _beside_wide(survey: Survey, figures: Figures) -> Iterator[_Entry]:
    """A line of divisors among the parties holds those of the districts, and the other way round."""
    districts, parties = list(enumerate(figures.districts)), list(enumerate(figures.parties))
    entries = [
        _Entry("district", district, figures.locate(i, j))
        for j, line in parties
        if _heads_divisors(line)
        for i, district in districts
    ] + [
        _Entry("party", party, figures.locate(i, j))
        for i, line in districts
        if _heads_divisors(line)
        for j, party in parties
    ]
    return (
        entry for entry in entries if entry.heading.role is Role.NAME and not is_absent(survey.grid[entry.at])
    )


def _beside_long(survey: Survey, figures: Figures, column: Heading) -> list[_Entry]:
    """A column that repeats a divisor in every list's row. Unless its heading tells, the repeats do."""
    found: dict[str, dict[tuple[str, str], _Entry]] = {"district": {}, "party": {}}
    for (i, district), (j, party) in product(enumerate(figures.districts), enumerate(figures.parties)):
        at = figures.locate(i, j)[0], column.at[1]
        is_list = figures.values[i][j] is not None and district.role is party.role is Role.NAME
        if is_list and not is_absent(survey.grid[at]):
            for kind, heading in ("district", district), ("party", party):
                found[kind].setdefault((heading.name, survey.grid[at]), _Entry(kind, heading, at))
    one_each = len(dict(found["district"].keys())) == len(found["district"])
    return list(found.get(_kind(column.text) or ("district" if one_each else "party"), {}).values())


def _heads_divisors(heading: Heading) -> bool:
    return heading.role is not Role.NAME and _says_divisor(heading.text)


def _claim(survey: Survey, entries: list[_Entry], election: Election) -> Claim:
    cells = [survey.grid[entry.at] for entry in entries]
    # Party divisors lie near 1, so 1.027 is no thousand unless another figure says so.
    survey.mark = decimal_mark(cells) or (None if any("," in cell for cell in cells) else "point")
    matchers = {
        "district": Matcher(election.districts, "district"),
        "party": Matcher(election.parties, "party"),
    }
    found: dict[str, dict[str, Exact]] = {"district": {}, "party": {}, "key": {}}
    by_region: dict[str, dict[str, Exact]] = {}
    for entry in entries:
        divisor = survey.read(read_divisor, entry.at, entry.heading)
        if divisor is not None and (regional := _party_in_region(entry, matchers)):
            by_region.setdefault(regional[1], {})[regional[0]] = divisor
            continue
        kind = entry.kind or _kind_by_name(survey, entry.heading, matchers)
        index = matchers[kind].take(survey, entry.heading) if kind in matchers else None
        if divisor is not None and kind is not None:
            found[kind]["" if index is None else matchers[kind].names[index]] = divisor
    survey.stop_on_faults()
    return Claim(
        election_key=found["key"].get(""),
        district_divisors=found["district"] or None,
        party_divisors=found["party"] or None,
        regions={region: Claim(party_divisors=own) for region, own in by_region.items()} or None,
    )


def _party_in_region(entry: _Entry, matchers: dict[str, Matcher]) -> tuple[str, str] | None:
    """The party and the region of a name such as "PLR (Sion)". Either may have brackets of its own."""
    name, parties = entry.heading.name, matchers["party"]
    is_known = any(matcher.find(name) is not None for matcher in matchers.values())
    if entry.kind in (None, "party") and name.endswith(")") and not is_known:
        for at in reversed(range(len(name))):
            if name[at] == "(" and (party := parties.find(name[:at].strip())) is not None:
                return parties.names[party], name[at + 1 : -1].strip()
    return None


def _entries(survey: Survey) -> Iterator[_Entry]:
    rows = [(index, row) for index, row in enumerate(survey.grid.rows) if any(row)]
    marked = [
        (index, column)
        for index, row in rows
        if sum(map(bool, row)) > 1
        for column, cell in enumerate(row)
        if cell[:1].isalpha()
        and _says_divisor(cell)
        and survey.heading(cell, (index, column)).role is not Role.NAME
    ]
    header = next((at for at in marked if not any(map(_is_divisor, survey.grid.rows[at[0]][at[1] :]))), None)
    margin = next((at for at in marked if header and at[0] > header[0] and at[1] < header[1]), None)
    if header and margin and sum(map(_is_divisor, survey.grid.rows[margin[0]])) > 1:
        yield from _margins(survey, header, margin, [index for index, _ in rows])
    else:
        yield from _listed(survey, header, [index for index, _ in rows])


def _margins(survey: Survey, header: Position, margin: Position, rows: list[int]) -> Iterator[_Entry]:
    """As gazettes print them: a last column and a last row of divisors."""
    grid = survey.grid
    across = [((row, margin[1]), (row, header[1])) for row in rows if row > header[0] and row != margin[0]]
    down = [((header[0], column), (margin[0], column)) for column in range(margin[1] + 1, header[1])]
    for name_at, at in across + down:
        if grid[at]:
            yield _Entry(None, survey.heading(grid[name_at], name_at), at)


def _listed(survey: Survey, header: Position | None, rows: list[int]) -> Iterator[_Entry]:
    """Rows of kind, name and divisor. Where a name is unique, its kind may be missing."""
    grid = survey.grid
    titles = grid.rows[header[0]] if header else ()
    kind_column = next((column for column, title in enumerate(titles) if title.casefold() in _KINDS), None)
    for row in (row for row in rows if not header or row > header[0]):
        filled = [column for column, cell in enumerate(grid.rows[row]) if cell]
        at = row, header[1] if header else filled[-1]
        labels = [column for column in filled if column != at[1]]
        is_entry = _is_divisor(grid[at]) or (header and grid[at] and not _says_divisor(grid[at]))
        if not labels or not is_entry or (len(labels) == 1 and _is_remark(survey, (row, labels[0]))):
            continue
        first = kind_column if kind_column in labels else labels[0]
        is_name = " " in grid[row, first] and survey.keeps(grid[row, first])  # "Kreis 3" is no kind
        kind = _kind(grid[row, first]) if len(labels) > 1 and not is_name else None
        others = [
            column for column in labels if column != first or not (kind or first == kind_column)
        ] or labels
        if header is not None and len(filled) > sum(map(bool, titles)):
            survey.fault(Message("sheets.no_heading"), (row, filled[-1]))
        yield _Entry(kind, survey.heading(grid[row, others[0]], (row, others[0])), at)


def _is_remark(survey: Survey, at: Position) -> bool:
    heading = survey.heading(survey.grid[at], at)
    return keywords.is_footnote(heading.text) and not survey.keeps(heading) and _kind(heading.text) != "key"


def _says_divisor(cell: str) -> bool:
    return "divis" in cell.casefold() and role_of(cell) is Role.OTHER


def _is_divisor(cell: str) -> bool:
    return is_figure(cell.removeprefix("sqrt(").removesuffix(")").replace("/", ""))


def _kind(text: str) -> str | None:
    found = [word.removesuffix("divisor") for word in words(text)]
    kinds = {"key": _KEYS, "party": keywords.PARTY, "district": keywords.PLACES}
    return next((kind for kind, vocabulary in kinds.items() if set(found) & set(vocabulary)), None)


def _kind_by_name(survey: Survey, heading: Heading, matchers: dict[str, Matcher]) -> str | None:
    kinds = [kind for kind, matcher in matchers.items() if matcher.find(heading.name) is not None]
    if len(kinds) == 1:
        return kinds[0]
    if not kinds and _kind(heading.text) == "key":
        return "key"
    survey.fault(
        Message("sheets.which_kind" if kinds else "sheets.unknown_name", name=heading.shown), heading.at
    )
    return None
