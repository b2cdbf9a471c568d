"""The election in the feed, and how far it is counted."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from biprop.errors import Fault, Remedy, SeveralInputs
from biprop.law.candidates import UNKNOWN_POSITION
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.notices import Notice
from biprop.model.units import Ballots
from biprop.readers import limits
from biprop.readers.formats.lists import (
    District,
    PartyList,
    Person,
    UnitReport,
    choose_election,
    group_lists,
    other_titles,
)
from biprop.readers.formats.zurich_feed.values import FeedValue
from biprop.readers.grids.json_tree import parse_json
from biprop.readers.inputs import Document, ReadOptions

_POSITION = re.compile(r"\.([0-9]{1,3})\Z")  # candidate 3_01.02 is the second on list 1 in district 3
_BALLOT_FIGURES = (
    *("anzahlWahlberechtigte", "eingelegteWahlzettel"),
    *("leereWahlzettel", "ungueltigeWahlzettel", "gueltigeWahlzettel"),
)

Candidates = dict[str, list[FeedValue]]  # of one district, by list


def read(documents: Sequence[Document], options: ReadOptions) -> Dossier:
    file = documents[0].name
    if others := [Fault(Message("result_json.alone", other=file), other.name) for other in documents[1:]]:
        raise SeveralInputs(*others)
    feed = FeedValue(parse_json(documents[0], options.encoding), file)
    chosen = _chosen(feed, options.election)
    entries = chosen["wahlkreise"].entries()
    candidates = _candidates(chosen, entries)
    districts = [_district(entry, people) for entry, people in zip(entries, candidates, strict=True)]
    waiting = [district for district, entry in zip(districts, entries, strict=True) if not _is_counted(entry)]
    notices = list(_gaps(chosen, districts))
    if waiting:
        _leave_open(chosen, districts, waiting)
    elif all(person["stimmen"].value is not None for person in chosen["resultat"]["kandidaten"].entries()):
        _add_people(districts, candidates)
    else:
        notices.append(Notice(Message("zurich_feed.candidates_uncounted"), for_operator=True))
    for district, entry in zip(districts, entries, strict=True):
        district.reports[""] = _report(district, entry)
    dossier = group_lists(districts, file, documents)
    title = _title(chosen)
    titles = other_titles(title, _titles(chosen["vorlagenTitel"]))
    election = dossier.election.with_looks(title=title, titles=titles, date=feed["wahltag"].text())
    return replace(dossier, election=election).remarked(notices)


def _chosen(feed: FeedValue, wanted: str | None) -> FeedValue:
    """Among the elections that have districts, by title or by id."""
    elections = [
        election
        for canton in feed["kantone"].entries()
        for election in canton["vorlagen"].entries()
        if election["wahlkreise"].entries()
    ]
    if not elections:
        raise feed.error(Message("zurich_feed.no_districts"))
    ids = [election["vorlagenId"].text() for election in elections]
    if wanted and ids.count(wanted) == 1:
        return elections[ids.index(wanted)]
    titles = list(map(_title, elections))
    uses = Counter(titles)
    marks = ids if len(set(ids) - {""}) == len(ids) else [f"#{at + 1}" for at in range(len(ids))]
    names = [
        title if title and uses[title] == 1 else f"{title} ({mark})".strip()
        for title, mark in zip(titles, marks, strict=True)
    ]
    return choose_election(dict(zip(names, elections, strict=True)), wanted, feed.file)


def _titles(texts: FeedValue) -> dict[str, str]:
    return {entry["langKey"].text(): entry["text"].text() for entry in texts.entries()}


def _title(election: FeedValue) -> str:
    return _in_one_language(election["vorlagenTitel"])


def _in_one_language(texts: FeedValue) -> str:
    by_language = _titles(texts)
    return by_language.get("de") or next(filter(None, by_language.values()), "")


def _candidates(election: FeedValue, districts: Sequence[FeedValue]) -> list[Candidates]:
    """For each district. A candidate's number begins with that of the district."""
    numbers = [district["wahlkreisNummer"].text().removesuffix(".0").lstrip("0") for district in districts]
    uses = Counter(numbers)
    found: dict[str, Candidates] = {number: defaultdict(list) for number in numbers}
    for person in election["resultat"]["kandidaten"].entries():
        number = person["kandidatNummer"].name().partition("_")[0].lstrip("0")
        if uses[number] != 1:
            raise person["kandidatNummer"].error(Message("zurich_feed.no_district"))
        found[number][person["listeCode"].name()].append(person)
    return [found[number] for number in numbers]


def _is_counted(district: FeedValue) -> bool:
    result = district["resultat"]
    has_votes = any(entry["stimmen"].whole(0) for entry in result["listen"].entries())
    return result["gebietAusgezaehlt"].flag() and has_votes


def _district(entry: FeedValue, candidates: Candidates) -> District:
    """A list stands where it has votes or candidates; the feed may name it in other districts too."""
    district = District(entry["wahlkreisBezeichnung"].name(), entry["anzahlSitze"].whole())
    is_counted, results = _is_counted(entry), entry["resultat"]["listen"]
    for result in results.entries():
        name = result["listeCode"].name()
        votes = result["stimmen"].whole(None if is_counted and name in candidates else 0)
        is_absent = name not in candidates if candidates else is_counted and result["stimmen"].value is None
        if votes or not is_absent:
            seats, number = result["sitze"].whole(0), result["listeNummer"].text().removesuffix(".0")
            district.lists.append(PartyList(name, votes, official_seats=seats, id=number, number=number))
    named = {party_list.name for party_list in district.lists}
    lacking = [name for name in candidates if name not in named]
    if lacking and is_counted:
        raise results.error(Message("zurich_feed.no_list", district=district.name, party=lacking[0]))
    district.lists += map(PartyList, lacking)
    return district


def _report(district: District, entry: FeedValue) -> UnitReport:
    """The district as one unit: the feed does not say to which district a commune belongs."""
    figures = (entry["resultat"][key] for key in _BALLOT_FIGURES)
    ballots = Ballots(*(None if figure.value is None else figure.whole() for figure in figures))
    votes = {party_list: int(party_list.votes) for party_list in district.lists}
    people = {person: person.votes for party_list in district.lists for person in party_list.people}
    return UnitReport("", "", entry.file, _is_counted(entry), ballots, votes, candidate_votes=people)


def _leave_open(election: FeedValue, districts: Sequence[District], waiting: Sequence[District]) -> None:
    """No seat is official yet. Where no list is known, all may stand: the district is not uncontested."""
    parties = dict.fromkeys(entry["listeCode"].name() for entry in election["resultat"]["listen"].entries())
    for party_list in (party_list for district in districts for party_list in district.lists):
        party_list.official_seats = 0
        parties[party_list.name] = None
    limits.check(election.file, "rows", len(waiting) * len(parties), limits.MOST_ROWS)
    for district in waiting:
        district.lists = district.lists or list(map(PartyList, parties))


def _add_people(districts: Sequence[District], candidates: Sequence[Candidates]) -> None:
    for district, people in zip(districts, candidates, strict=True):
        for party_list in district.lists:
            party_list.people = list(map(_person, people.get(party_list.name, ())))


def _person(entry: FeedValue) -> Person:
    number = entry["kandidatNummer"].name()
    position = int(match[1]) if (match := _POSITION.search(number)) else UNKNOWN_POSITION
    name = f"{entry['nachname'].text()} {entry['vorname'].text()}".strip() or number
    person = Person(name, number, position, entry["stimmen"].whole(), entry["gewaehlt"].flag(), number)
    occupation = entry["beruf"]
    person.occupation = (
        _in_one_language(occupation) if isinstance(occupation.value, list) else occupation.text()
    )
    person.year_of_birth, person.residence = (
        entry["geburtsjahr"].text().removesuffix(".0"),
        entry["wohnort"].text(),
    )
    return person


def _gaps(election: FeedValue, districts: Sequence[District]) -> Iterator[Notice]:
    seats, expected = sum(district.seats for district in districts), election["anzahlSitze"].whole(0)
    if expected not in (0, seats):
        message = Message("onegov.other_seats", seats=seats, expected=expected)
        yield Notice(message, prominent=True, gap="districts-missing")
    if names := [
        district.name
        for district, entry in zip(districts, election["wahlkreise"].entries(), strict=True)
        if _is_counted(entry)
        and entry["resultat"]["listenStimmenTotal"].whole(0) > sum(own.votes for own in district.lists)
    ]:
        remedies = (Remedy.in_words(Message("formats.download_again")),)
        yield Notice.about(names, Message("zurich_feed.unbalanced"), True, "votes-missing", remedies)
