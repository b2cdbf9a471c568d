"""The election in a OneGov export, and how complete it is."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from biprop.errors import Fault, InputError, raise_faults
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.notices import Notice
from biprop.readers.formats.lists import District, PartyList, choose_election, group_lists
from biprop.readers.formats.onegov.rows import (
    NUMBERS,
    REQUIRED,
    Compound,
    DistrictRows,
    ListRows,
    add_rows,
    meaning,
)
from biprop.readers.grids.columns import find_columns
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions


def read_exports(documents: Sequence[Document], options: ReadOptions) -> Dossier:
    """Several exports add up, such as one for each district."""
    compounds, notices = _compounds(documents, options)
    file = documents[0].name
    compound = choose_election(compounds, options.election, file)
    rows = list(compound.districts.values())
    if not rows:
        raise InputError(Fault(Message("formats.only_majority"), file))
    raise_faults(Fault(message, file) for district in rows for message in _alliances(district))
    dossier = group_lists([_district(district) for district in rows], file)
    incomplete = list(_incomplete(compound))
    lists = [each for district in rows for each in district.lists.values()]
    election = dossier.election.with_looks(
        title=compound.title or (rows[0].name if len(rows) == 1 else ""),
        date=compound.date,
        colours={each.name: each.colour for each in lists if re.fullmatch("#[0-9a-fA-F]{6}", each.colour)},
    ).with_provenance(partial_count=bool(incomplete))
    return replace(dossier, election=election).remarked([*incomplete, *_notices(compound), *notices])


def _compounds(
    documents: Sequence[Document], options: ReadOptions
) -> tuple[dict[str, Compound], list[Notice]]:
    compounds: dict[str, Compound] = {}
    notices = []
    for document in documents:
        columns = find_columns(read_grids(document, options.encoding), meaning, REQUIRED, options.sheet)
        columns.settle_mark(options.decimal_mark, NUMBERS)
        add_rows(columns, compounds)
        notices += columns.finish()
    if not compounds:
        raise InputError(Fault(Message("formats.no_lists"), documents[0].name))
    return compounds, notices


def _alliances(district: DistrictRows) -> Iterator[Message]:
    members = defaultdict(list)
    for each in district.lists.values():
        members[each.alliance].append(each.name)
    if names := [" + ".join(lists) for alliance, lists in members.items() if alliance and len(lists) > 1]:
        yield Message("formats.alliances", district=district.name, names=names)


def _district(rows: DistrictRows) -> District:
    district = District(rows.name, rows.seats)
    for each in rows.lists.values():
        people = list(each.people.values())
        for person, position in zip(people, _positions(each), strict=False):
            person.position = position
        district.lists.append(PartyList(each.name, sum(each.votes.values()), people, each.official_seats))
    return district


def _positions(party_list: ListRows) -> list[int]:
    """The rows are sorted by name. Only numbers such as 203 or 02.03, for list 2, give the ballot's order."""
    pattern = re.compile(rf"0*{re.escape(party_list.id.lstrip('0'))}\.?([0-9]{{2,3}})")
    matches = [pattern.fullmatch(person.number) for person in party_list.people.values()]
    digits = [match[1] for match in matches if match]
    positions = [int(each) for each in digits]
    # A candidate who is printed twice takes up two numbers.
    fits = len(set(positions)) == len(matches) and all(0 < each <= 2 * len(matches) for each in positions)
    return positions if party_list.id and fits and len(set(map(len, digits))) == 1 else []


def _incomplete(compound: Compound) -> Iterator[Notice]:
    districts = compound.districts.values()
    units = [counted for district in districts for counted in district.counted.values()]
    if names := [district.name for district in districts if not all(district.counted.values())]:
        yield Notice(
            Message("formats.uncounted", counted=sum(units), total=len(units), districts=names), True
        )
    elif names := [district.name for district in districts if district.status == "interim"]:
        yield Notice(Message("onegov.interim", districts=names), prominent=True)
    seats = sum(district.seats for district in districts) + sum(compound.by_majority.values())
    if compound.seats and compound.seats != seats:
        yield Notice(Message("onegov.other_seats", seats=seats, expected=compound.seats), prominent=True)


def _notices(compound: Compound) -> Iterator[Notice]:
    districts = compound.districts.values()
    if names := [district.name for district in districts if not _adds_up(district)]:
        yield Notice(Message("onegov.unbalanced", districts=names), prominent=True)
    if compound.by_majority:
        yield Notice(Message("onegov.majority", districts=list(compound.by_majority)), prominent=True)
    if names := [district.name for district in districts if district.status not in ("final", "interim")]:
        yield Notice(Message("onegov.no_status", districts=names))
    if any(_equal_votes(each) and _positions(each) for d in districts for each in d.lists.values()):
        yield Notice(Message("onegov.numbers_as_order"))


def _adds_up(district: DistrictRows) -> bool:
    """False where rows were lost, as by a spreadsheet's filter or a download that broke off."""
    lists = district.lists.values()
    return all(
        sum(each.votes.get(unit, 0) for each in lists) == valid
        for unit, valid in district.valid_votes.items()
        if valid and district.counted[unit]
    ) and all(len(each.entries) == len(each.people) * len(each.votes) for each in lists)


def _equal_votes(party_list: ListRows) -> bool:
    return max(Counter(person.votes for person in party_list.people.values()).values(), default=0) > 1
