"""candidates.csv: a row for each candidate, or for each in every counting unit, in one file or several."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath

from biprop.errors import InputError
from biprop.escaping import unescape
from biprop.messages import Message, quoted, shorten
from biprop.model.dossier import Dossier
from biprop.model.election import Election, ListName
from biprop.model.names import KnownNames, did_you_mean, fold
from biprop.model.notices import Notice
from biprop.readers import people
from biprop.readers.candidate_sources import Tabled, joined, once, replaced
from biprop.readers.files import place_in, short_names_of, unpacked
from biprop.readers.grids.cells import Grid
from biprop.readers.grids.columns import Columns, find_columns
from biprop.readers.grids.numbers import is_figure
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.renaming import under_either_names
from biprop.readers.returns import CandidateSheets, Personal, Replaceable, UnitName, Version
from biprop.readers.sheets import keywords
from biprop.readers.sheets.choice import likeness
from biprop.readers.sheets.keywords import Role, mentions, role_of
from biprop.readers.versions import Superseded, refuse_whole_and_parts

_OF_LISTS = ("parteistimmen", "listenstimmen", *keywords.ADDITIONAL)
Places = dict[int, tuple[ListName, str]]  # the list and the counting unit of each row


def personal_sheets(grids: Sequence[Grid], votes_sheet: str | None) -> Personal:
    """A workbook may have its lists' votes on one sheet, and its candidates' on others."""
    shown = [at for at, grid in enumerate(grids) if not grid.hidden]
    free = [at for at in shown if not (grids[1:] and fold(grids[at].sheet or "") == fold(votes_sheet or ""))]
    sheets = tuple(at for at in free if _holds_candidates(grids[at]))
    others = [grids[at] for at in shown if sheets and at not in sheets and any(map(any, grids[at].rows))]
    has_lists = any(likeness(grid, ReadOptions()) for grid in others)
    return Personal(sheets, has_lists, () if has_lists else tuple(grid.sheet or "" for grid in others))


def _holds_candidates(grid: Grid) -> bool:
    """Whether a table has named people, with their own votes or without any, and no votes of their lists."""
    try:
        columns = find_columns([grid], people.meaning, [])
    except InputError:
        return False
    people.settle_names(columns.index)
    if "name" not in columns.index or not {"party", "list"} & columns.index.keys():
        return False
    headings = columns.grid.rows[columns.header]
    if any(mentions(text, _OF_LISTS) or role_of(text) is Role.TOTAL for text in headings):
        return False
    if "votes" not in columns.index and _has_unknown_figures(columns):
        return False
    # A bare "Name" may be that of a list which otherwise goes by its number.
    party = "list" if "list" in columns.index else "party"
    is_bare = people.meaning(columns.text(columns.header, "name")) == "bare name"
    return not (is_bare and all(columns.text(row, party).isdecimal() for row in columns.rows()))


def _has_unknown_figures(columns: Columns) -> bool:
    """Whether a column that says nothing known about a person has figures, which may be votes."""
    grid, known = columns.grid, set(columns.index.values())
    known |= {at for at, text in enumerate(grid.rows[columns.header]) if mentions(text, keywords.ID)}
    cells = (cell for row in columns.rows() for at, cell in enumerate(grid.rows[row]) if at not in known)
    return any(map(is_figure, cells))


def with_candidates(
    dossier: Dossier, tables: Document | Sequence[CandidateSheets], options: ReadOptions
) -> Dossier:
    """The order of the rows and of the files means nothing. Rows that hold no candidate get a notice."""
    sheets = [CandidateSheets(tables)] if isinstance(tables, Document) else tables
    tabled = under_either_names(dossier, lambda named: _read(named, sheets, options), Tabled.regrouped)
    if isinstance(dossier, Replaceable):
        return replace(dossier, election=replaced(dossier.election, tabled))
    return replace(dossier, election=joined(dossier.election, tabled, options.supersede))


def _read(dossier: Dossier, sheets: Sequence[CandidateSheets], options: ReadOptions) -> Tabled:
    election, files = dossier.election, list(dict.fromkeys(own.file for own in sheets))
    names = dict(zip(files, short_names_of(files), strict=True))
    sheets = sorted(sheets, key=lambda own: names[own.file])
    tables = [_columns(own, election, options) for own in sheets]
    places = [_places(columns, dossier, options) for columns in tables]
    counting = [_with_votes(columns, rows) for columns, rows in zip(tables, places, strict=True)]
    by_unit = _are_by_unit(tables, counting)
    figures, rolls, notices = list[Version](), list[Version](), list[Notice]()
    for own, columns, rows, with_votes in zip(sheets, tables, places, counting, strict=True):
        is_by_unit = by_unit or _is_one_report(rows, election)
        found = list(
            _versions(columns, _in_units(columns, with_votes, is_by_unit, election), names[own.file])
        )
        rolls += _rolls(columns, {row: rows[row] for row in rows if row not in with_votes}, names[own.file])
        notices += columns.finish()
        refuse_whole_and_parts(version.unit for version in found)
        figures += found
        if own.unread:
            message = Message("sheets.sheet_read", sheet=columns.grid.sheet, others=quoted(own.unread))
            notices.append(Notice(message, for_operator=True))
    kept = once(figures, options.supersede)
    notices += _uncorrected(figures, election)
    return Tabled(replace(kept, notices=[*notices, *kept.notices]), rolls)


def _uncorrected(figures: Sequence[Version], election: Election) -> Iterator[Notice]:
    """A correction of the lists' votes alone leaves the candidates' votes of the file that it replaces."""
    superseded = {remark.file for remark in election.remarks if isinstance(remark, Superseded)}
    files: dict[UnitName, set[str]] = defaultdict(set)
    for version in figures:
        files[version.unit.district, version.unit.name].add(version.unit.file)
    for unit in election.units:
        own = files[unit.district, unit.name] or files[unit.district, ""]
        if own and own <= superseded and unit.file not in own and unit.reported:
            names = {"unit": unit.name or unit.district, "old": sorted(own), "new": unit.file}
            yield Notice(Message("returns.candidates_kept", **names), prominent=True, for_operator=True)


def _columns(sheets: CandidateSheets, election: Election, options: ReadOptions) -> Columns:
    grids = sheets.grids or read_grids(unpacked(sheets.file), options.encoding)
    columns = find_columns(grids, people.meaning, [])
    index = columns.index
    people.settle_names(index)
    if "list" in index:  # a candidate's own party may differ from the list that he or she stands on
        index["party"] = index.pop("list")
    if "unit" not in index and (unit := _unit_meant(columns, sheets, election)):
        columns = _WithUnit(columns.grid, columns.header, index | {"unit": index.get("name", 0)}, unit=unit)
    needs_district = len(election.districts) > 1 and "unit" not in columns.index
    lacks_place = needs_district and "district" not in index and {"party", "name", "votes"} <= index.keys()
    if lacks_place and any(unit.name for unit in election.units):
        raise InputError(columns.grid.fault(Message("returns.whose_candidates")))
    columns.require(["district", "party", "name"] if needs_district else ["party", "name"])
    columns.settle_mark(options.decimal_mark, ["votes"])
    return columns


@dataclass
class _WithUnit(Columns):
    """A table that is all about one unit, and has no column to say so."""

    unit: str = ""

    def text(self, row: int, name: str) -> str:
        return self.unit if name == "unit" else super().text(row, name)


def _unit_meant(columns: Columns, sheets: CandidateSheets, election: Election) -> str | None:
    """That of the workbook's lists, or the one that the sheet or the file is called after.

    A name that is also that of a district with further units does not say which of the two is meant.
    """
    homes = defaultdict(list)
    for unit in election.units:
        homes[unit.name or unit.district].append(unit.district)
    sizes = Counter(unit.district for unit in election.units)
    clear = [name for name in homes if sizes[name] < 2]
    titles = columns.grid.sheet or "", PurePath(sheets.file.name).stem
    found = [place_in(sheets.unit, homes), *(place_in(title, clear) for title in titles)]
    if (name := next(filter(None, found), None)) is None:
        return None
    districts = {fold(unescape(columns.text(row, "district"))) for row in columns.rows()}
    others = districts.intersection(map(fold, election.districts)) - set(map(fold, homes[name]))
    is_whole = "district" in columns.index and all(sizes[district] == 1 for district in homes[name])
    return None if others or is_whole else name


def _places(columns: Columns, dossier: Dossier, options: ReadOptions) -> Places:
    election, unwanted = dossier.election, set(map(fold, options.leave_out))
    districts, parties = KnownNames(election.districts), KnownNames(election.parties, dossier.spellings)
    homes = defaultdict(list)
    for unit in election.units if "district" not in columns.index else ():
        homes[fold(unit.name)].append(election.districts.index(unit.district))
    places: Places = {}
    for row in columns.rows():
        if unwanted and unwanted & {fold(columns.text(row, key)) for key in ("district", "unit", "party")}:
            continue
        if _is_no_candidate(columns, row, districts, parties):
            columns.left_out.append(row)
            continue
        district, name = _district_and_unit(columns, row, districts, homes)
        party = _position(columns, row, "party", parties)
        if district is None or party is None:
            continue
        list_name = election.list_name((district, party))
        if election.votes.stood[district, party]:
            places[row] = list_name, name
        elif all(unit.district != list_name[0] for unit in election.outstanding_units):
            columns.refuse(
                row, "party", Message("candidates.no_list", district=list_name[0], party=list_name[1])
            )
    if not places and not columns.faults and not election.outstanding_units:
        columns.refuse(columns.header, "name", Message("candidates.empty"))
    return places


def _district_and_unit(
    columns: Columns, row: int, districts: KnownNames, homes: Mapping[str, Sequence[int]]
) -> tuple[int | None, str]:
    """`homes` has the districts with a unit of each folded name."""
    name = unescape(str(columns.text(row, "unit")))
    if "district" in columns.index:
        return _position(columns, row, "district", districts), name
    if name and len(found := homes.get(fold(name), ())) == 1:
        return found[0], name
    if len(districts.names) > 1:  # the communes are the districts
        return _position(columns, row, "unit", districts), ""
    return 0, name


def _position(columns: Columns, row: int, column: str, known: KnownNames) -> int | None:
    name = columns.name(row, column)
    if (position := known.find(unescape(name))) is None and name:
        key = "candidates.unknown_party" if column == "party" else "candidates.unknown_district"
        columns.refuse(row, column, Message(key, name=shorten(name), choices=known.names))
    return position


def _is_no_candidate(columns: Columns, row: int, districts: KnownNames, parties: KnownNames) -> bool:
    """A note, a total, or a list's additional votes."""
    cells, name = columns.grid.rows[row], columns.text(row, "name")
    if name and (people.is_no_person(name) or role_of(columns.text(row, "unit")) is Role.TOTAL):
        return True
    if columns.text(row, "votes"):
        return not name and any(role_of(cell) in (Role.TOTAL, Role.LIKELY_TOTAL) for cell in cells)
    district, party = (unescape(columns.text(row, column)) for column in ("district", "party"))
    is_known = districts.find(district) is not None or parties.find(party) is not None
    return len(set(cells) - {""}) == 1 and not is_known


def _are_by_unit(tables: Sequence[Columns], places: Sequence[Places]) -> bool:
    """Whether a column of communes says where the votes were cast, and not where the candidates live."""
    entries = {
        (district, fold(unit), party, columns.text(row, "name"), columns.text(row, "first name"))
        for columns, rows in zip(tables, places, strict=True)
        for row, ((district, party), unit) in rows.items()
    }
    units = Counter(district for district, _ in {entry[:2] for entry in entries})
    shared = [(district, *person) for district, _, *person in entries if units[district] > 1]
    return 4 * len(set(shared)) <= 3 * len(shared)


def _is_one_report(rows: Places, election: Election) -> bool:
    """Whether the table is about a single unit of the count."""
    known = {(unit.district, fold(unit.name)) for unit in election.units if unit.name}
    units = {(name[0], fold(unit)) for name, unit in rows.values()}
    return len(units) == 1 and units <= known


def _in_units(columns: Columns, places: Places, by_unit: bool, election: Election) -> Places:
    """With the units spelt as the votes have them. Where those have none, any name will do."""
    known: dict[str, dict[str, str]] = defaultdict(dict)
    for unit in election.units:
        known[unit.district] |= {fold(unit.name): unit.name} if unit.name else {}
    found = {}
    for row, (list_name, name) in places.items():
        names, name = known[list_name[0]], name if by_unit else ""
        if not name:
            columns.whole(row, "votes")  # only a unit's figures may be still to come
        elif names and fold(name) not in names:
            hint = did_you_mean(name, names.values())
            message = Message("units.not_in_votes", name=shorten(name), district=list_name[0], hint=hint)
            columns.refuse(row, "unit", message)
        found[row] = list_name, names.get(fold(name), name)
    return found


def _with_votes(columns: Columns, places: Places) -> Places:
    """The rows of the districts in which the table gives anybody a vote."""
    voted = {name[0] for row, (name, _) in places.items() if columns.whole(row, "votes", 0)}
    return {row: place for row, place in places.items() if place[0][0] in voted}


def _rolls(columns: Columns, places: Places, file: str) -> Iterator[Version]:
    """Rows without votes are read like a unit's, so that namesakes are told apart as they are there."""
    units = {row: (name, unit or name[0]) for row, (name, unit) in places.items()}
    for version in _versions(columns, units, file):
        yield replace(version, unit=replace(version.unit, candidate_votes={}))


def _versions(columns: Columns, places: Places, file: str) -> Iterator[Version]:
    """One for each list in each unit, since the lists may come in files of their own."""
    parties: dict[str, Places] = defaultdict(dict)
    for row, place in places.items():
        parties[place[0][1]][row] = place
    for rows in parties.values():
        for version in people.read_people(columns, rows).values():
            yield replace(version, unit=replace(version.unit, file=file))
