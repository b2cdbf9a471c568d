"""candidates.csv: a row for each candidate, or for each in every counting unit, in one file or several."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from biprop.errors import InputError
from biprop.escaping import unescape
from biprop.messages import Message, shorten
from biprop.model.dossier import Dossier
from biprop.model.election import Election, ListName
from biprop.model.names import KnownNames, did_you_mean, fold
from biprop.readers import people
from biprop.readers.files import short_names_of, unpacked
from biprop.readers.grids.cells import Grid
from biprop.readers.grids.columns import Columns, find_columns
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.returns import UnitName, Version
from biprop.readers.sheets import keywords
from biprop.readers.sheets.keywords import Role, mentions, role_of
from biprop.readers.versions import counted, refuse_whole_and_parts

_OF_LISTS = ("parteistimmen", "listenstimmen", *keywords.ADDITIONAL)
Places = dict[int, tuple[ListName, str]]  # the list and the counting unit of each row


def holds_candidates(grids: Sequence[Grid]) -> bool:
    """Whether a table has the votes of named people, and none of their lists."""
    try:
        columns = find_columns(grids, people.meaning, ["votes"])
    except InputError:
        return False
    people.settle_names(columns.index)
    if "name" not in columns.index or not {"party", "list"} & columns.index.keys():
        return False
    headings = columns.grid.rows[columns.header]
    if any(mentions(text, _OF_LISTS) or role_of(text) is Role.TOTAL for text in headings):
        return False
    # A bare "Name" may be that of a list which otherwise goes by its number.
    party = "list" if "list" in columns.index else "party"
    is_bare = people.meaning(columns.text(columns.header, "name")) == "bare name"
    return not (is_bare and all(columns.text(row, party).isdecimal() for row in columns.rows()))


def with_candidates(
    dossier: Dossier, documents: Document | Sequence[Document], options: ReadOptions
) -> Dossier:
    """The order of the rows and of the files means nothing. Rows that hold no candidate get a notice."""
    files = [documents] if isinstance(documents, Document) else documents
    tables = [_columns(file, dossier.election, options) for file in files]
    places = [_places(columns, dossier, options) for columns in tables]
    by_unit = _are_by_unit(tables, places)
    groups: dict[tuple[str, str, str], list[Version]] = defaultdict(list)
    notices = []
    for name, columns, rows in sorted(
        zip(short_names_of(files), tables, places, strict=True), key=lambda t: t[0]
    ):
        for version in _versions(columns, _in_units(columns, rows, by_unit, dossier.election)):
            key = version.unit.district, fold(version.unit.name), version.candidates[0].party
            groups[key].append(replace(version, unit=replace(version.unit, file=name)))
        notices += columns.finish()
    kept = counted(groups.values(), options.supersede)
    election = _with_votes(dossier.election, kept.versions)
    election = election.with_provenance(corrections=election.provenance.corrections + kept.corrections)
    return replace(dossier, election=election).remarked([*notices, *kept.notices])


def _columns(document: Document, election: Election, options: ReadOptions) -> Columns:
    columns = find_columns(read_grids(unpacked(document), options.encoding), people.meaning, ["votes"])
    index = columns.index
    people.settle_names(index)
    if "list" in index:  # a candidate's own party may differ from the list that he or she stands on
        index["party"] = index.pop("list")
    needs_district = len(election.districts) > 1 and "unit" not in index
    columns.require(["district", "party", "name"] if needs_district else ["party", "name"])
    columns.settle_mark(options.decimal_mark, ["votes"])
    return columns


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


def _versions(columns: Columns, places: Places) -> Iterator[Version]:
    """One for each list in each unit, since the lists may come in files of their own."""
    parties: dict[str, Places] = defaultdict(dict)
    for row, place in places.items():
        parties[place[0][1]][row] = place
    for rows in parties.values():
        yield from people.read_people(columns, rows).values()


def _with_votes(election: Election, versions: Sequence[Version]) -> Election:
    """A unit's candidates count once its lists' votes are in: until then they would exceed these."""
    refuse_whole_and_parts(version.unit for version in versions)
    waiting = {(unit.district, unit.name) for unit in election.outstanding_units if not unit.votes}
    candidates, lists = people.totalled(
        _uncounted(version) if (version.unit.district, version.unit.name) in waiting else version
        for version in versions
    )
    votes: dict[UnitName, dict[tuple[str, str], int]] = defaultdict(dict)
    for unit in lists:
        votes[unit.district, unit.name] |= unit.candidate_votes
    units = tuple(replace(unit, candidate_votes=votes[unit.district, unit.name]) for unit in election.units)
    return people.with_missing_noted(replace(election, candidates=candidates, units=units))


def _uncounted(version: Version) -> Version:
    candidates = tuple(replace(person, votes=0) for person in version.candidates)
    return Version(replace(version.unit, candidate_votes={}), candidates)
