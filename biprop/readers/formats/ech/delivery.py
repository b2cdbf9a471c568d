"""The election in the files of an eCH-0252 delivery, and how complete it is."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from biprop.errors import Fault, InputError, Remedy
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.notices import Notice
from biprop.readers.files import unpacked
from biprop.readers.formats.ech.information import (
    Ballot,
    Parliament,
    read_ballots,
    read_majority_districts,
    read_parliaments,
)
from biprop.readers.formats.ech.results import CircleTally
from biprop.readers.formats.ech.tree import parse
from biprop.readers.formats.lists import (
    PartyList,
    UnitReport,
    choose_election,
    group_lists,
    other_titles,
    with_majority_seats,
    with_short_names,
)
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.text import ascii_start


def read(documents: Sequence[Document], options: ReadOptions) -> Dossier:
    information, results = _sorted(list(map(unpacked, documents)))
    file = information[0].name
    parliaments = read_parliaments(information)
    if not parliaments:
        raise InputError(Fault(Message("formats.only_majority"), file))
    by_id = [name for name, parliament in parliaments.items() if parliament.id == options.election]
    parliament = choose_election(parliaments, by_id[0] if by_id else options.election, file)
    ballots = read_ballots(parliament)
    tally = CircleTally(ballots, parliament.date)
    for document in results:
        tally.add(document)
    if not any(ballot.district.reports for ballot in ballots.values()):
        raise InputError(Fault(Message("ech.no_results", name=parliament.title), results[0].name))
    for ballot in ballots.values():
        ballot.district.lists = [
            own for key, own in ballot.lists.items() if own.votes or key in ballot.expected_lists
        ]
        _add_outstanding(ballot)
    groups = _tell_groups_apart(list(ballots.values()))
    dossier = group_lists([ballot.district for ballot in ballots.values()], file, results)
    election = dossier.election if tally.has_candidates else replace(dossier.election, candidates=())
    election = election.with_looks(
        title=parliament.title,
        titles=other_titles(parliament.title, parliament.titles),
        date=parliament.date,
    ).with_provenance(test_data=parliament.is_test or tally.is_test)
    notices = (*groups, *_notices(parliament, election.districts, tally))
    dossier = replace(dossier, election=election).remarked(notices)
    return with_short_names(with_majority_seats(dossier, read_majority_districts(parliament, tally.elected)))


def _sorted(documents: Sequence[Document]) -> tuple[list[Document], list[Document]]:
    information = [file for file in documents if _holds(file, b"electionInformationDelivery")]
    results = [file for file in documents if _holds(file, b"electionResultDelivery")]
    if information and results:
        return information, results
    for document in documents:
        parse(document, frozenset())  # a damaged file or another standard is the likelier cause
    lacking = "ech.information_missing" if results else "ech.no_elections"
    raise InputError(Fault(Message("ech.results_missing" if information else lacking), documents[0].name))


def _holds(document: Document, tag: bytes) -> bool:
    """One file may hold both deliveries, the second far from its start."""
    return tag in ascii_start(document.data, len(document.data))


def _tell_groups_apart(ballots: Sequence[Ballot]) -> list[Notice]:
    """Lists form a group by short name and number together. A name with several numbers gets them added."""
    namesakes: defaultdict[str, list[PartyList]] = defaultdict(list)
    for ballot in ballots:
        for party_list in ballot.district.lists:
            namesakes[party_list.name].append(party_list)
    notices = []
    for name, lists in namesakes.items():
        if len({party_list.number for party_list in lists} - {""}) > 1:
            for party_list in lists:
                party_list.name = f"{name} ({party_list.number})" if party_list.number else name
            names = dict.fromkeys(party_list.name for party_list in lists)
            remedies = (Remedy.in_words(Message("ech.join_them")),)
            notice = Notice.about(
                names, Message("ech.other_numbers"), prominent=True, remedies=remedies, for_operator=True
            )
            notices.append(replace(notice, fewest_names=2))
    return notices


def _add_outstanding(ballot: Ballot) -> None:
    """The circles without a result, all in the information file's order; else the district as a whole."""
    expected = {key: UnitReport(circle.name, circle.id, "") for key, circle in ballot.described.items()}
    reported = dict(sorted(ballot.district.reports.items()))
    ballot.district.reports = (expected | reported) or {"": UnitReport("", "", "")}


def _notices(parliament: Parliament, districts: Sequence[str], tally: CircleTally) -> Iterator[Notice]:
    ask = (Remedy.in_words(Message("ech.ask_sender")),)
    if parliament.is_recalled or tally.is_recalled:
        yield Notice(Message("ech.recalled"), True, gap="result-open", remedies=ask)
    if names := [name for name in districts if name in tally.incomplete]:
        yield Notice.about(names, Message("ech.incomplete"), True, "result-open", ask)
    if parliament.is_association and (parliament.is_one_of_its_districts or parliament.entries_missing):
        message = Message("ech.districts_missing", name=parliament.title, count=len(districts))
        yield Notice(message, prominent=True, gap="districts-missing")
    elif parliament.is_one_of_its_districts:
        message = Message("formats.one_district", name=parliament.title)
        yield Notice(
            message, True, gap="districts-missing", remedies=(Remedy.in_words(Message("formats.use_whole")),)
        )
    if tally.has_candidates and (names := [name for name in districts if name in tally.unbalanced]):
        yield Notice.about(names, Message("ech.unbalanced"), True, "votes-missing", ask)
    if parliament.quorum.strip("0."):
        yield Notice(Message("ech.quorum", share=parliament.quorum), for_operator=True)
