"""The result files of an eCH-0252 delivery, added up one counting circle at a time."""

from collections import defaultdict
from collections.abc import Mapping
from xml.etree.ElementTree import Element

from biprop.errors import Fault, InputError
from biprop.messages import Message, shorten
from biprop.model.units import Ballots
from biprop.readers.formats.ech.information import Ballot, circle_of
from biprop.readers.formats.ech.tree import count, flag, is_recalled, parse, polling_day, text
from biprop.readers.formats.lists import OfficialResult, PartyList, Person, UnitReport
from biprop.readers.inputs import Document

_WANTED = frozenset(
    """deliveryHeader testDeliveryFlag action electionResultDelivery pollingDay electionGroupResult
    electionResult electionIdentification countingCircleResult countingCircle countingCircleId resultData
    countingCircleName isFullyCounted fullyCountedTrue proportionalElection listResults listIdentification
    countOfCandidateVotes countOfAdditionalVotes candidateResults candidateIdentification
    countOfVotesFromChangedBallots countOfVotesFromUnchangedBallots
    countOfVotersInformation countOfVotersTotal countOfReceivedBallots countOfBlankBallots
    countOfInvalidBallots countOfValidBallots countOfBlankVotesOfChangedBallotsWithoutListDesignation
    countOfEmptyVotesOfChangedBallotsWithoutListDesignation majorityElection majoralElection
    elected isElectionResultComplete list countOfSeatsGained electedCandidate""".split()  # noqa: SIM905
)
_BALLOT_FIGURES = (
    *("countOfVotersTotal", "countOfReceivedBallots"),
    *("countOfBlankBallots", "countOfInvalidBallots", "countOfValidBallots"),
)
_BLANK_VOTES = (  # one name for each layout
    "countOfBlankVotesOfChangedBallotsWithoutListDesignation",
    "countOfEmptyVotesOfChangedBallotsWithoutListDesignation",
)


class CircleTally:
    """Adds votes and the official result to the ballots. Other elections in the files are passed over."""

    def __init__(self, ballots: Mapping[str, Ballot], date: str) -> None:
        self._ballots, self._date = ballots, date
        self._file = ""
        self._circles: set[tuple[Ballot, str]] = set()  # of the file that is being read
        self.elected: defaultdict[str, set[str]] = defaultdict(set)  # in other elections, all by their ids
        self.is_test = self.is_recalled = False
        self.incomplete: set[str] = set()  # districts whose official result is marked so
        self.has_candidates = False
        self.unbalanced: set[str] = set()  # districts where a list's candidate votes do not add up

    def add(self, document: Document) -> None:
        self._file, self._circles = document.name, set()
        root = parse(document, _WANTED, self._consume)
        if not self._circles:
            return
        self.is_test |= bool(flag(root, "deliveryHeader/testDeliveryFlag", self._file))
        self.is_recalled |= is_recalled(root)
        if (date := polling_day(root)) != self._date:
            raise self._error(Message("ech.other_day", date=shorten(date), expected=shorten(self._date)))

    def _consume(self, element: Element, parent: Element) -> bool:
        if element.tag not in ("countingCircleResult", "elected"):
            return False
        election_id = text(parent, "electionIdentification")
        if not election_id:
            raise self._error(Message("ech.missing", tag="electionIdentification", within=f"<{parent.tag}>"))
        if election_id in self._ballots and element.tag == "elected":
            self._add_elected(self._ballots[election_id], element)
        elif election_id in self._ballots:
            self._add_circle(self._ballots[election_id], element)
        elif element.tag == "elected":
            people = element.iter("electedCandidate")
            self.elected[election_id].update(text(person, "candidateIdentification") for person in people)
        return True

    def _add_circle(self, ballot: Ballot, element: Element) -> None:
        """Searching all descendants reads both layouts, with and without their wrappers."""
        circle = circle_of(element)
        key, name = ballot.circle_key(circle), ballot.district.name
        results = {text(result, "listIdentification"): result for result in element.iter("listResults")}
        if (ballot, key) in self._circles or len(results) < sum(1 for _ in element.iter("listResults")):
            raise self._error(Message("ech.circle_twice", circle=key, district=name))
        self._circles.add((ballot, key))
        counted = any(
            flag(element, f".//{tag}", self._file) for tag in ("isFullyCounted", "fullyCountedTrue")
        )
        described = ballot.described.get(key, circle)
        report = UnitReport(described.name or circle.name, described.id or circle.id, self._file)
        report.is_counted = counted and results.keys() >= ballot.expected_lists
        eligible, received, blank, invalid, valid = (self._figure(element, tag) for tag in _BALLOT_FIGURES)
        report.ballots = Ballots(
            eligible, received, blank, invalid, valid, self._figure(element, *_BLANK_VOTES)
        )
        for list_id, result in results.items():
            if list_id not in ballot.empty_lists:
                self._add_list(ballot, report, list_id, result)
        ballot.district.add_report(key, report)

    def _figure(self, element: Element, *tags: str) -> int | None:
        stated = (tag for tag in tags if text(element, f".//{tag}"))
        return next((count(element, f".//{tag}", self._file) for tag in stated), None)

    def _add_list(self, ballot: Ballot, report: UnitReport, list_id: str, result: Element) -> None:
        party_list = self._list(ballot, list_id)
        unexplained = count(result, "countOfCandidateVotes", self._file)
        report.additional_votes[party_list] = count(result, "countOfAdditionalVotes", self._file)
        report.votes[party_list] = unexplained + report.additional_votes[party_list]
        for candidate in result.findall("candidateResults"):
            votes = count(candidate, "countOfVotesFromChangedBallots", self._file)
            votes += count(candidate, "countOfVotesFromUnchangedBallots", self._file)
            person = self._person(ballot, list_id, candidate)
            report.candidate_votes[person] = report.candidate_votes.get(person, 0) + votes
            unexplained -= votes
            self.has_candidates = True
        if unexplained:
            self.unbalanced.add(ballot.district.name)

    def _add_elected(self, ballot: Ballot, element: Element) -> None:
        result = OfficialResult(self._file)
        if flag(element, ".//isElectionResultComplete", self._file) is False:
            self.incomplete.add(ballot.district.name)
        for party_list in element.iter("list"):
            if (list_id := text(party_list, "listIdentification")) in ballot.empty_lists:
                continue
            elected = party_list.findall("electedCandidate")
            stated = text(party_list, "countOfSeatsGained")
            seats = count(party_list, "countOfSeatsGained", self._file) if stated else len(elected)
            result.seats[self._list(ballot, list_id)] = seats
            for person in elected:
                result.elected[self._person(ballot, list_id, person)] = True
        ballot.district.add_result(result)

    def _list(self, ballot: Ballot, list_id: str) -> PartyList:
        if list_id not in ballot.lists:
            raise self._unknown(ballot, "listIdentification", list_id)
        return ballot.lists[list_id]

    def _person(self, ballot: Ballot, list_id: str, element: Element) -> Person:
        person_id = text(element, "candidateIdentification")
        if (list_id, person_id) not in ballot.people:
            raise self._unknown(ballot, "candidateIdentification", person_id)
        return ballot.people[list_id, person_id]

    def _unknown(self, ballot: Ballot, tag: str, value: str) -> InputError:
        return self._error(
            Message("ech.unknown_id", tag=tag, value=shorten(value), district=ballot.district.name)
        )

    def _error(self, message: Message) -> InputError:
        return InputError(Fault(message, self._file))
