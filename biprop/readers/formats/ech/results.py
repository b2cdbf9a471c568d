"""The result files of an eCH-0252 delivery, added up one counting circle at a time."""

from collections import defaultdict
from collections.abc import Mapping
from xml.etree.ElementTree import Element

from biprop.errors import Fault, InputError
from biprop.messages import Message, shorten
from biprop.readers.formats.ech.information import Ballot, circle_of
from biprop.readers.formats.ech.tree import count, flag, is_recalled, parse, polling_day, text
from biprop.readers.formats.lists import PartyList, Person
from biprop.readers.inputs import Document

_WANTED = frozenset(
    """deliveryHeader testDeliveryFlag action electionResultDelivery pollingDay electionGroupResult
    electionResult electionIdentification countingCircleResult countingCircle countingCircleId resultData
    countingCircleName isFullyCounted fullyCountedTrue proportionalElection listResults listIdentification
    countOfCandidateVotes countOfAdditionalVotes candidateResults candidateIdentification
    countOfVotesFromChangedBallots countOfVotesFromUnchangedBallots
    elected isElectionResultComplete list countOfSeatsGained electedCandidate""".split()  # noqa: SIM905
)


class CircleTally:
    """Adds votes and the official result to the ballots. Other elections in the files are passed over."""

    def __init__(self, ballots: Mapping[str, Ballot], date: str) -> None:
        self._ballots, self._date = ballots, date
        self._file = ""
        self.circles: defaultdict[str, dict[str, bool]] = defaultdict(dict)  # whether each is fully counted
        self.is_test = self.is_recalled = False
        self.incomplete: set[str] = set()  # districts whose official result is marked so
        self.has_candidates = False
        self.unbalanced: set[str] = set()  # districts where a list's candidate votes do not add up

    def add(self, document: Document) -> None:
        self._file, before = document.name, sum(map(len, self.circles.values()))
        root = parse(document, _WANTED, self._consume)
        if sum(map(len, self.circles.values())) == before:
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
            self._add_circle(self._ballots[election_id], self.circles[election_id], element)
        return True

    def _add_circle(self, ballot: Ballot, circles: dict[str, bool], element: Element) -> None:
        """Searching all descendants reads both layouts, with and without their wrappers."""
        circle = ballot.circle_key(circle_of(element))
        if circle in circles:
            raise self._error(Message("ech.circle_twice", circle=circle, district=ballot.district.name))
        counted = any(
            flag(element, f".//{tag}", self._file) for tag in ("isFullyCounted", "fullyCountedTrue")
        )
        results = {text(result, "listIdentification"): result for result in element.iter("listResults")}
        if len(results) < sum(1 for _ in element.iter("listResults")):
            raise self._error(Message("ech.circle_twice", circle=circle, district=ballot.district.name))
        circles[circle] = counted and results.keys() >= ballot.expected_lists
        for list_id, result in results.items():
            if list_id not in ballot.empty_lists:
                self._add_list(ballot, list_id, result)

    def _add_list(self, ballot: Ballot, list_id: str, result: Element) -> None:
        party_list = self._list(ballot, list_id)
        unexplained = count(result, "countOfCandidateVotes", self._file)
        party_list.votes += unexplained + count(result, "countOfAdditionalVotes", self._file)
        for candidate in result.findall("candidateResults"):
            votes = count(candidate, "countOfVotesFromChangedBallots", self._file)
            votes += count(candidate, "countOfVotesFromUnchangedBallots", self._file)
            self._person(ballot, list_id, candidate).votes += votes
            unexplained -= votes
            self.has_candidates = True
        if unexplained:
            self.unbalanced.add(ballot.district.name)

    def _add_elected(self, ballot: Ballot, element: Element) -> None:
        if flag(element, ".//isElectionResultComplete", self._file) is False:
            self.incomplete.add(ballot.district.name)
        for party_list in element.iter("list"):
            if (list_id := text(party_list, "listIdentification")) in ballot.empty_lists:
                continue
            elected = party_list.findall("electedCandidate")
            stated = text(party_list, "countOfSeatsGained")
            seats = count(party_list, "countOfSeatsGained", self._file) if stated else len(elected)
            self._list(ballot, list_id).official_seats = seats
            for person in elected:
                self._person(ballot, list_id, person).elected = True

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
