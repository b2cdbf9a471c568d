"""The election in a OneGov export, and how complete it is."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from biprop.errors import Fault, InputError, Remedy, raise_faults
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.notices import Notice
from biprop.readers.formats.lists import (
    PartyList,
    choose_election,
    group_lists,
    other_titles,
    with_majority_seats,
    with_short_names,
)
from biprop.readers.formats.onegov.rows import (
    NUMBERS,
    REQUIRED,
    Compound,
    DistrictRows,
    add_rows,
    meaning,
)
from biprop.readers.grids.columns import find_columns
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions

_PARTS_OF_A_CANTON = ("region", "district")  # values of election_domain that have no parliament of their own
_MANY_CANDIDATES = 20


def read(documents: Sequence[Document], options: ReadOptions) -> Dossier:
    """Several exports add up, such as one for each district."""
    compounds, notices = _compounds(documents, options)
    file = documents[0].name
    compound = choose_election(compounds, options.election, file)
    _tell_apart(compound)
    rows = list(compound.districts.values())
    if not rows:
        raise InputError(Fault(Message("formats.only_majority"), file))
    raise_faults(Fault(message, file) for district in rows for message in _alliances(district))
    for district in rows:
        _complete(district)
    _drop_unstated_blank_votes(rows)
    dossier = group_lists(rows, file, documents)
    unfinished = list(_unfinished(compound))
    lists = [party_list for district in rows for party_list in district.by_id.values()]
    alone = len(rows) == 1 and not compound.title
    title, titles = (rows[0].name, rows[0].titles) if alone else (compound.title, compound.titles)
    election = dossier.election.with_looks(
        title=title,
        titles=other_titles(title, titles),
        date=compound.date,
        colours={
            party_list.name: party_list.colour
            for party_list in lists
            if re.fullmatch("#[0-9a-fA-F]{6}", party_list.colour)
        },
    )
    if unfinished:
        election = election.with_provenance(partial_count=True)
    dossier = replace(dossier, election=election).remarked([*unfinished, *_lost_votes(rows)])
    dossier = with_majority_seats(dossier, compound.by_majority.values())
    return with_short_names(dossier.remarked([*_doubts(compound), *notices]))


def _compounds(
    documents: Sequence[Document], options: ReadOptions
) -> tuple[dict[str, Compound], list[Notice]]:
    compounds: dict[str, Compound] = {}
    notices = []
    for document in documents:
        columns = find_columns(read_grids(document, options.encoding), meaning, REQUIRED, options.sheet)
        columns.settle_mark(options.decimal_mark, NUMBERS)
        notices += add_rows(columns, compounds)
    if not compounds:
        raise InputError(Fault(Message("formats.no_lists"), documents[0].name))
    return compounds, notices


def _tell_apart(compound: Compound) -> None:
    """Districts of one title get their short title, region, only unit or id as well: the first that differs.

    Those with the same counting units are one district given twice, and keep the name that gets them refused.
    """
    namesakes: defaultdict[str, dict[str, DistrictRows]] = defaultdict(dict)
    for (title, election_id), district in compound.districts.items():
        namesakes[title][election_id] = district
    for title, by_id in namesakes.items():
        districts = list(by_id.values())
        if len(by_id) == 1 or "" in by_id:
            continue
        choices = [[_only({place[kind] for place in own.places}) for own in districts] for kind in range(3)]
        if len({frozenset(district.reports) for district in districts}) == len(districts):
            choices.append([f"({election_id})" for election_id in by_id])
        labels = next((labels for labels in choices if len(set(labels) - {""}) == len(districts)), [])
        for district, label in zip(districts, labels, strict=False):
            district.name = label if label.startswith(title) else f"{title} {label}"


def _only(names: set[str]) -> str:
    return min(names) if len(names) == 1 else ""


def _alliances(district: DistrictRows) -> Iterator[Message]:
    members = defaultdict(list)
    for party_list in district.by_id.values():
        members[party_list.alliance].append(party_list.name)
    if names := [" + ".join(lists) for alliance, lists in members.items() if alliance and len(lists) > 1]:
        yield Message("formats.alliances", district=district.name, names=names)


def _complete(district: DistrictRows) -> None:
    district.lists = list(district.by_id.values())
    for party_list in district.by_id.values():
        party_list.people = list(party_list.by_id.values())
        for person, position in zip(party_list.people, _positions(party_list), strict=False):
            person.position = position


def _drop_unstated_blank_votes(districts: Sequence[DistrictRows]) -> None:
    """A site that is not told the blank votes writes 0 everywhere, and then every unit falls short."""
    reports = [
        (report, district.seats * valid)
        for district in districts
        for report in district.reports.values()
        if district.seats > 1 and (valid := report.ballots.valid)
    ]
    if all(
        not report.ballots.blank_votes and sum(report.votes.values()) < lines for report, lines in reports
    ):
        for report, _ in reports:
            report.ballots = replace(report.ballots, blank_votes=None)


def _positions(party_list: PartyList) -> list[int]:
    """The rows are sorted by name. Only numbers such as 203 or 02.03, for list 2, give the ballot's order."""
    pattern = re.compile(rf"0*{re.escape(party_list.id.lstrip('0'))}\.?([0-9]{{2,3}})")
    matches = [pattern.fullmatch(person.number) for person in party_list.people]
    digits = [match[1] for match in matches if match]
    positions = list(map(int, digits))
    # A candidate who is printed twice takes up two numbers.
    fits = len(set(positions)) == len(matches) and all(0 < at <= 2 * len(matches) for at in positions)
    return positions if party_list.id and fits and len(set(map(len, digits))) == 1 else []


def _unfinished(compound: Compound) -> Iterator[Notice]:
    """What makes the count a partial one, besides units that are not counted."""
    districts = list(compound.districts.values())
    counted = [district for district in districts if all(own.is_counted for own in district.reports.values())]
    if names := [district.name for district in counted if district.status == "interim"]:
        yield Notice.about(names, Message("onegov.interim"), prominent=True, gap="uncounted")
    # A unit that has not reported has no row, so only the status "final" shows that none is missing.
    if names := [district.name for district in counted if district.status == "unknown"]:
        remedies = (Remedy.in_words(Message("onegov.use_final")),)
        yield Notice.about(names, Message("onegov.unknown"), True, "unconfirmed", remedies)
    seats = sum(district.seats for district in districts) + sum(
        own.seats for own in compound.by_majority.values()
    )
    if compound.seats and compound.seats != seats:
        message = Message("onegov.other_seats", seats=seats, expected=compound.seats)
        yield Notice(message, prominent=True, gap="districts-missing")
    elif not compound.seats and len(districts) == 1 and districts[0].domain in _PARTS_OF_A_CANTON:
        message = Message("formats.one_district", name=districts[0].name)
        yield Notice(
            message, True, gap="districts-missing", remedies=(Remedy.in_words(Message("formats.use_whole")),)
        )


def _lost_votes(districts: Sequence[DistrictRows]) -> Iterator[Notice]:
    short = [district for district in districts if not _has_all_valid_votes(district)]
    bare = [district.name for district in short if _has_only_candidate_votes(district)]
    if bare := bare or _bare_throughout(districts):
        remedies = (Remedy.in_words(Message("onegov.ask_for_full_votes")),)
        yield Notice.about(bare, Message("onegov.no_additional_votes"), True, "votes-missing", remedies)
    damaged = [
        district.name
        for district in districts
        if _lacks_rows(district) or (district in short and district.name not in bare)
    ]
    if damaged:
        remedies = (Remedy.in_words(Message("formats.download_again")),)
        yield Notice.about(damaged, Message("onegov.unbalanced"), True, "votes-missing", remedies)


def _doubts(compound: Compound) -> Iterator[Notice]:
    districts = compound.districts.values()
    if names := [district.name for district in districts if not district.status]:
        yield Notice.about(names, Message("onegov.no_status"), for_operator=True)
    if not compound.seats and len(districts) > 1:
        yield Notice(Message("onegov.no_total"), for_operator=True)
    lists = (party_list for district in districts for party_list in district.lists)
    if any(_equal_votes(party_list) and _positions(party_list) for party_list in lists):
        yield Notice(Message("onegov.numbers_as_order"), for_operator=True)


def _has_all_valid_votes(district: DistrictRows) -> bool:
    return all(
        sum(district.reports[unit].votes.values()) == valid
        for unit, valid in district.valid_votes.items()
        if valid and district.reports[unit].is_counted
    )


def _has_only_candidate_votes(district: DistrictRows) -> bool:
    """A site that is fed by eCH stores a list's candidate votes as its votes."""
    return district.seats > 1 and all(
        party_list.votes == sum(person.votes for person in party_list.people) for party_list in district.lists
    )


def _bare_throughout(districts: Sequence[DistrictRows]) -> list[str]:
    """Without valid votes to compare with, it tells that not one of many voters left a line empty."""
    unchecked = [
        district for district in districts if district.seats > 1 and not any(district.valid_votes.values())
    ]
    lists = [party_list for district in unchecked for party_list in district.lists]
    is_telling = sum(len(party_list.people) for party_list in lists) >= _MANY_CANDIDATES
    is_bare = is_telling and all(map(_has_only_candidate_votes, unchecked))
    return [district.name for district in unchecked] if is_bare else []


def _lacks_rows(district: DistrictRows) -> bool:
    """Every candidate has a row in every counted unit, unless a filter or a broken download lost it."""
    return any(
        not all(person in report.candidate_votes for person in party_list.people)
        for unit, report in district.reports.items()
        for party_list in district.lists
        if party_list in report.votes or (report.is_counted and not district.valid_votes[unit])
    )


def _equal_votes(party_list: PartyList) -> bool:
    return max(Counter(person.votes for person in party_list.people).values(), default=0) > 1
