"""The information file of an eCH-0252 delivery: elections, lists and candidates."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple
from xml.etree.ElementTree import Element

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.readers.formats.ech.tree import count, flag, is_recalled, parse, polling_day, text
from biprop.readers.formats.lists import District, MajorityDistrict, PartyList, Person
from biprop.readers.inputs import Document

_WANTED = frozenset(
    """deliveryHeader testDeliveryFlag action electionInformationDelivery pollingDay numberOfEntries
    language quorum domainOfInfluenceType
    electionAssociation electionAssociationId electionAssociationDescription referencedElectionAssociationId
    electionGroupInfo electionGroup domainOfInfluence domainOfInfluenceName countingCircle countingCircleId
    countingCircleName electionInformation election electionIdentification typeOfElection numberOfMandates
    electionDescription electionDescriptionInfo electionDescriptionShort
    candidate candidateIdentification familyName firstName callName politicalFamilyName politicalFirstName
    dateOfBirth occupationalTitle occupationalTitleInfo dwellingAddress town
    partyAffiliation partyAffiliationInfo partyAffiliationShort
    list listIdentification listIndentureNumber listDescription listDescriptionInfo listDescriptionShort
    isEmptyList candidatePosition positionOnList
    listUnion listUnionIdentification listUnionDescription listUnionDescriptionInfo""".split()  # noqa: SIM905
)
_LANGUAGES = ("de", "fr", "it", "rm")
_MAJORITY = "2"  # typeOfElection, from eCH-0155
_CANTON, _PARTS = "CT", ("BZ", "SK")  # domainOfInfluenceType; a "Bezirk" or "Stadtkreis" has no parliament


class Circle(NamedTuple):
    """A counting circle. Either part may be empty."""

    id: str
    name: str


def circle_of(element: Element) -> Circle:
    """Some senders repeat the id in the name, as in "3701 - Andeer"."""
    own_id = text(element, ".//countingCircleId")
    return Circle(own_id, text(element, ".//countingCircleName").removeprefix(f"{own_id} - "))


@dataclass
class DistrictElection:
    """One `election` element, which is one district."""

    id: str
    file: str
    element: Element  # its electionInformation
    names: tuple[str, ...]  # the place, the short and the full description
    circles: tuple[Circle, ...]

    @property
    def is_by_majority(self) -> bool:
        return text(self.element, "election/typeOfElection") == _MAJORITY


@dataclass
class Parliament:
    """The districts of an election association, or an election that stands alone."""

    id: str
    title: str
    date: str
    is_association: bool
    quorum: str
    titles: dict[str, str]  # by language
    contests: list[DistrictElection] = field(default_factory=list)
    by_majority: list[DistrictElection] = field(default_factory=list)
    domain: str = ""  # the kind of area that its first election covers
    is_test: bool = False
    is_recalled: bool = False
    entries_missing: bool = False  # a file announces more entries than it holds

    @property
    def is_one_of_its_districts(self) -> bool:
        """Whether its only election is a district of something larger."""
        is_part = self.domain != _CANTON if self.is_association else self.domain in _PARTS
        return len(self.contests) == 1 and is_part


@dataclass(eq=False)
class Ballot:
    """A district whose lists and candidates can be found by their ids."""

    district: District
    circles: tuple[Circle, ...]
    lists: dict[str, PartyList] = field(default_factory=dict)
    people: dict[tuple[str, str], Person] = field(default_factory=dict)  # by list and candidate
    empty_lists: set[str] = field(default_factory=set)

    @cached_property
    def expected_lists(self) -> set[str]:
        """A list without candidates is left out of the results, unless the delivery names none at all."""
        return {list_id for list_id, _ in self.people} or set(self.lists)

    @cached_property
    def described(self) -> dict[str, Circle]:
        """The circles of the information file, by their keys."""
        return {self.circle_key(circle): circle for circle in self.circles}

    def circle_key(self, circle: Circle) -> str:
        """Its id, or else its name. One file may give an id that the other leaves out."""
        if not circle.id:
            return self._circle_ids.get(circle.name) or circle.name
        return circle.name if Circle("", circle.name) in self.circles else circle.id

    @cached_property
    def _circle_ids(self) -> dict[str, str]:
        uses = Counter(circle.name for circle in self.circles)
        return {circle.name: circle.id for circle in self.circles if circle.name and uses[circle.name] == 1}


def read_parliaments(documents: Sequence[Document]) -> dict[str, Parliament]:
    """The proportional elections, under names that differ."""
    found: dict[str, Parliament] = {}
    seen: set[str] = set()
    by_majority: defaultdict[str, dict[str, DistrictElection]] = defaultdict(dict)
    for document in documents:
        for parliament, contest in _contests(document):
            if contest.is_by_majority:
                by_majority[parliament.id][contest.id] = contest
                continue
            if contest.id in seen:
                raise InputError(Fault(Message("ech.election_twice", name=contest.names[1]), document.name))
            seen.add(contest.id)
            known = found.setdefault(parliament.id, parliament)
            known.contests.append(contest)
            known.is_test |= parliament.is_test
            known.is_recalled |= parliament.is_recalled
            known.entries_missing |= parliament.entries_missing
    for parliament in found.values():
        parliament.by_majority = list(by_majority[parliament.id].values())
    titles = Counter(parliament.title for parliament in found.values())
    return {f"{p.title} ({p.id})" if titles[p.title] > 1 else p.title: p for p in found.values()}


def read_ballots(parliament: Parliament) -> dict[str, Ballot]:
    """By election id. The districts take the first kind of name that tells them apart."""
    contests = parliament.contests
    kinds = (0, 1, 2) if parliament.is_association else (1,)
    choices = [[contest.names[kind] for contest in contests] for kind in kinds]
    fallback = [f"{contest.names[1]} ({contest.id})" for contest in contests]
    names = next((names for names in choices if len(set(names) - {""}) == len(contests)), fallback)
    return {contest.id: _ballot(contest, name) for contest, name in zip(contests, names, strict=True)}


def read_majority_districts(
    parliament: Parliament, elected: Mapping[str, Collection[str]]
) -> Iterator[MajorityDistrict]:
    """`elected` has the candidates' ids by election id."""
    for contest in parliament.by_majority:
        district = MajorityDistrict(contest.names[0] or contest.names[1], _seats(contest))
        for candidate in contest.element.findall("candidate"):
            if (own_id := text(candidate, "candidateIdentification")) in elected.get(contest.id, ()):
                party = _in_one_language(candidate, "partyAffiliation/partyAffiliationInfo")
                district.elected[own_id] = _person_name(candidate), text(party, "partyAffiliationShort")
        yield district


def _seats(contest: DistrictElection) -> int:
    return count(next(contest.element.iter("election"), contest.element), "numberOfMandates", contest.file)


def _contests(document: Document) -> Iterator[tuple[Parliament, DistrictElection]]:
    root = parse(document, _WANTED)
    is_test = bool(flag(root, "deliveryHeader/testDeliveryFlag", document.name))
    associations = {text(node, "electionAssociationId"): node for node in root.iter("electionAssociation")}
    held = sum(1 for _ in root.iter("electionInformation"))
    announced = text(root, "*/numberOfEntries")
    entries_missing = announced.isdecimal() and int(announced[:10]) > held
    date = polling_day(root)
    for group in root.iter("electionGroupInfo"):
        circles = tuple(dict.fromkeys(map(circle_of, group.iter("countingCircle"))))
        place = text(group, "electionGroup/domainOfInfluence/domainOfInfluenceName")
        for element in group.iter("electionInformation"):
            parliament, contest = _contest(element, place, circles, document.name, associations)
            parliament.date, parliament.is_test = date, is_test
            parliament.entries_missing, parliament.is_recalled = entries_missing, is_recalled(root)
            parliament.domain = text(group, "electionGroup/domainOfInfluence/domainOfInfluenceType")
            yield parliament, contest


def _contest(
    element: Element, place: str, circles: tuple[Circle, ...], file: str, associations: dict[str, Element]
) -> tuple[Parliament, DistrictElection]:
    own_id = text(element, "election/electionIdentification")
    path = "election/electionDescription/electionDescriptionInfo"
    described = _in_one_language(element, path)
    full = text(described, "electionDescription") or own_id
    short = text(described, "electionDescriptionShort") or full
    contest = DistrictElection(own_id, file, element, (place, short, full), circles)
    quorum = text(element, "quorum")
    if not (association_id := text(element, "referencedElectionAssociationId")):
        titles = {
            language: text(version, "electionDescriptionShort") or text(version, "electionDescription")
            for language, version in _versions(element, path).items()
        }
        return Parliament(own_id, short, "", False, quorum, titles), contest
    association = associations.get(association_id, Element(""))
    tag = "electionAssociationDescription"
    title = text(_in_one_language(association, tag), tag) or full
    titles = {language: text(version, tag) for language, version in _versions(association, tag).items()}
    return Parliament(association_id, title, "", True, text(association, "quorum") or quorum, titles), contest


def _versions(element: Element, path: str) -> dict[str, Element]:
    return {text(version, "language").lower(): version for version in element.findall(path)}


def _in_one_language(element: Element, path: str) -> Element:
    """The same choice in every district, so that a party keeps its name."""
    versions = _versions(element, path)
    preferred = [versions[language] for language in (*_LANGUAGES, *sorted(versions)) if language in versions]
    return preferred[0] if preferred else Element("")


def _ballot(contest: DistrictElection, name: str) -> Ballot:
    element, file = contest.element, contest.file
    if alliances := [_alliance_name(union) for union in element.findall("listUnion")]:
        raise InputError(Fault(Message("formats.alliances", district=name, names=alliances), file))
    ballot = Ballot(District(name, _seats(contest)), contest.circles)
    candidates = {text(person, "candidateIdentification"): person for person in element.findall("candidate")}
    for party_list in element.findall("list"):
        list_id = text(party_list, "listIdentification")
        if list_id in ballot.lists:
            raise InputError(Fault(Message("formats.list_twice", district=name, party=list_id), file))
        if flag(party_list, "isEmptyList", file):
            ballot.empty_lists.add(list_id)
            continue
        number = text(party_list, "listIndentureNumber").lstrip("0")
        people = _people(party_list, candidates, file)
        ballot.people.update({(list_id, person_id): person for person_id, person in people.items()})
        ballot.lists[list_id] = PartyList(
            _list_name(party_list), people=list(people.values()), id=list_id, number=number
        )
    ballot.district.lists = list(ballot.lists.values())
    return ballot


def _people(party_list: Element, candidates: dict[str, Element], file: str) -> dict[str, Person]:
    """Whoever is printed twice has the higher of the two positions."""
    lines = party_list.findall("candidatePosition")
    places = sorted((count(e, "positionOnList", file), text(e, "candidateIdentification")) for e in lines)
    people: dict[str, Person] = {}
    for position, person_id in places:
        people.setdefault(person_id, _person(candidates.get(person_id, Element("")), person_id, position))
    return people


def _person(candidate: Element, own_id: str, position: int) -> Person:
    occupation = _in_one_language(candidate, "occupationalTitle/occupationalTitleInfo")
    return Person(
        _person_name(candidate) or own_id,
        str(position),
        position,
        id=own_id,
        year_of_birth=text(candidate, "dateOfBirth")[:4],
        occupation=text(occupation, "occupationalTitle"),
        residence=text(candidate, "dwellingAddress/town"),
    )


def _person_name(candidate: Element) -> str:
    """The name on the ballot paper where there is one."""
    family = text(candidate, "politicalFamilyName") or text(candidate, "familyName")
    first = (
        text(candidate, "politicalFirstName") or text(candidate, "callName") or text(candidate, "firstName")
    )
    return f"{family} {first}".strip()


def _list_name(party_list: Element) -> str:
    described = _in_one_language(party_list, "listDescription/listDescriptionInfo")
    name = text(described, "listDescriptionShort") or text(described, "listDescription")
    return name or text(party_list, "listIndentureNumber") or text(party_list, "listIdentification")


def _alliance_name(union: Element) -> str:
    described = _in_one_language(union, "listUnionDescription/listUnionDescriptionInfo")
    return f'"{text(described, "listUnionDescription") or text(union, "listUnionIdentification")}"'
