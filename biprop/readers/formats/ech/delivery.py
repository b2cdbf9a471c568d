"""The election in the files of an eCH-0252 delivery, and how complete it is."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.notices import Notice
from biprop.readers.files import unpacked
from biprop.readers.formats.ech.information import Ballot, Parliament, read_ballots, read_parliaments
from biprop.readers.formats.ech.results import Tally
from biprop.readers.formats.ech.tree import parse
from biprop.readers.formats.lists import choose_election, group_lists
from biprop.readers.formats.marks import ascii_start
from biprop.readers.inputs import Document, ReadOptions


def read_delivery(documents: Sequence[Document], options: ReadOptions) -> Dossier:
    information, results = _sorted([unpacked(each) for each in documents])
    file = information[0].name
    parliaments = read_parliaments(information)
    if not parliaments:
        raise InputError(Fault(Message("formats.only_majority"), file))
    by_id = [name for name, each in parliaments.items() if each.id == options.election]
    parliament = choose_election(parliaments, by_id[0] if by_id else options.election, file)
    ballots = read_ballots(parliament)
    tally = Tally(ballots, parliament.date)
    for document in results:
        tally.add(document)
    if not tally.circles:
        raise InputError(Fault(Message("ech.no_results", name=parliament.title), results[0].name))
    dossier = group_lists([ballot.district for ballot in ballots.values()], file)
    uncounted = _uncounted(ballots, tally)
    election = dossier.election if tally.has_candidates else replace(dossier.election, candidates=())
    election = election.with_looks(
        title=parliament.title,
        date=parliament.date,
    ).with_provenance(
        partial_count=bool(uncounted),
        test_data=parliament.is_test or tally.is_test,
    )
    notices = (*uncounted, *_notices(parliament, ballots, tally))
    return replace(dossier, election=election).remarked(notices)


def _sorted(documents: Sequence[Document]) -> tuple[list[Document], list[Document]]:
    information = [each for each in documents if b"electionInformationDelivery" in ascii_start(each.data)]
    results = [each for each in documents if b"electionResultDelivery" in ascii_start(each.data)]
    if information and results:
        return information, results
    for document in documents:
        parse(document, frozenset())  # a damaged file or another standard is the likelier cause
    key = "results_missing" if information else "information_missing" if results else "no_elections"
    raise InputError(Fault(Message(f"ech.{key}"), documents[0].name))


def _uncounted(ballots: Mapping[str, Ballot], tally: Tally) -> list[Notice]:
    districts, done, total = [], 0, 0
    for election_id, ballot in ballots.items():
        circles = tally.circles.get(election_id, {})
        counted, expected = sum(circles.values()), max(len(ballot.circles | circles.keys()), 1)
        done, total = done + counted, total + expected
        if counted < expected:
            districts.append(ballot.district.name)
    message = Message("formats.uncounted", counted=done, total=total, districts=districts)
    return [Notice(message, prominent=True)] if districts else []


def _notices(parliament: Parliament, ballots: Mapping[str, Ballot], tally: Tally) -> Iterator[Notice]:
    if parliament.is_association and (len(ballots) == 1 or parliament.entries_missing):
        yield Notice(Message("ech.districts_missing", name=parliament.title, count=len(ballots)), True)
    if tally.has_candidates and tally.unbalanced:
        lists = [Message("common.list", district=d, party=party) for d, party in tally.unbalanced]
        yield Notice(Message("ech.unbalanced", lists=lists), prominent=True)
    if parliament.quorum.strip("0."):
        yield Notice(Message("ech.quorum", share=parliament.quorum))
