"""Candidates, as the rows of a table give them, and their votes added up over the counting units."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

from biprop.errors import Fault, InputError
from biprop.escaping import unescape
from biprop.law.candidates import UNKNOWN_POSITION
from biprop.messages import Message, shorten
from biprop.model.election import Candidate, Election, ListName
from biprop.model.names import fold
from biprop.model.notices import Notice
from biprop.model.units import CountingUnit
from biprop.readers.grids.columns import Columns
from biprop.readers.returns import UnitName, Version
from biprop.readers.sheets import keywords
from biprop.readers.sheets.keywords import Role, mentions, role_of, words

DETAILS = (
    "id",
    "year_of_birth",
    "residence",
    "occupation",
)  # in the order in which they tell namesakes apart
_PERSON = (
    "candidate candidates kandidat kandidatin kandidaten kandidierende kandidatur candidat candidato "
    "candidata person"
)
_OWN_VOTES = ("votes", "stimmen", "stimmenzahl", "suffrages", "voix", "voti", "suffragi")
# The first meaning that has one of a heading's words wins. "Rang" and "Nr." say nothing of the ballot paper.
_MEANINGS = {
    None: (*keywords.SHARE, *keywords.ID),
    "year_of_birth": ("birth", "born", "jahrgang", "jg", "geburtsjahr", "naissance", "nascita"),
    "occupation": ("occupation", "profession", "beruf", "professione"),
    "residence": ("residence", "wohnort", "wohngemeinde", "wohnsitz", "domicile", "domicilio"),
    "position": ("position", "listenposition", "listenplatz", "platz", "reihenfolge", "posizione", "ordre"),
    "votes": (*_OWN_VOTES, "kandidatenstimmen", "kandidierendenstimmen"),
    "first name": ("first", "firstname", "given", "vorname", "prenom"),
    "name": ("last", "lastname", "family", "surname", "nachname", "familienname", "famille", "cognome"),
    "candidate": tuple(word for word in _PERSON.split() if word != "kandidaten"),
    "district": keywords.DISTRICT,
    "unit": keywords.UNIT,
    "party": ("partei", "parteiname", "party", "parti", "partito"),
    "list": keywords.PARTY,
}
_BARE_NAMES = ("name", "names", "nom", "nome", "fullname")
_IDS = ("id", "kandidatennummer", "kandidatennr", "kandidatenid", "kandnr", "knr")
_NO_PERSON = ("zusatzstimmen", "kandidatenstimmen", *keywords.VOTES)


@lru_cache(maxsize=20_000)
def meaning(heading: str) -> str | None:
    """What a column holds in a table with a row for each candidate."""
    if heading.isdecimal():
        return None
    if fold(heading).replace("_", "") in _BARE_NAMES:
        return "bare name"
    found = set(words(heading))
    if "%" in heading or len(found) > 4:
        return None
    if found.intersection(keywords.ID) and found.intersection(_PERSON.split()):
        return "id"
    if len(found) == 1 and found.intersection(_IDS):
        return "bare id" if "id" in found else "id"
    return next((name for name, vocabulary in _MEANINGS.items() if found.intersection(vocabulary)), None)


def settle_names(index: dict[str, int]) -> None:
    """Of the columns that may name or number a person, put the best under "name" and "id"."""
    if "name" in index and "bare name" in index:  # "Cognome" and "Nome"
        index.setdefault("first name", index["bare name"])
    for name, choices in ("name", ("name", "bare name", "candidate")), ("id", ("id", "bare id")):
        if present := [choice for choice in choices if choice in index]:
            index[name] = index.pop(present[0])


def is_no_person(name: str) -> bool:
    """Whether it labels a total, or a list's additional votes."""
    return role_of(name) is Role.TOTAL or mentions(name, _NO_PERSON)


def read_people(columns: Columns, places: Mapping[int, tuple[ListName, str]]) -> dict[UnitName, Version]:
    """The candidates of each unit. `places` has each row's list and unit; faults stay in `columns`.

    Whoever has an empty cell is among the candidates, but not in the unit's `candidate_votes`.
    """
    people = {row: _person(columns, row, list_name) for row, (list_name, _) in places.items()}
    units = {row: unit for row, (_, unit) in places.items()}
    _tell_namesakes_apart(people, units)
    rows: dict[UnitName, list[int]] = defaultdict(list)
    for row, person in people.items():
        rows[person.district, units[row]].append(row)
    versions = {}
    for (district, name), own in rows.items():
        seen: dict[object, str] = {}
        for row in own:
            _check_new(columns, row, people[row], name, seen)
        filled = (people[row] for row in own if name and columns.value(row, "votes"))
        votes = {(person.party, person.name): person.votes for person in filled}
        unit = CountingUnit(district, name, bool(votes) or not name, candidate_votes=votes)
        versions[district, name] = Version(unit, tuple(people[row] for row in own))
    return versions


def _person(columns: Columns, row: int, list_name: ListName) -> Candidate:
    name = unescape(f"{columns.name(row, 'name')} {columns.text(row, 'first name')}".strip())
    votes, position = columns.whole(row, "votes", 0), columns.whole(row, "position", UNKNOWN_POSITION)
    details = {key: unescape(str(columns.value(row, key))) for key in DETAILS if key in columns.index}
    return Candidate(*list_name, name, votes, position, **details)


def _tell_namesakes_apart(people: dict[int, Candidate], units: Mapping[int, str]) -> None:
    """A unit knows its candidates by name, so two of one name get a detail in which they differ."""
    rows: dict[tuple[str, str, str], list[int]] = defaultdict(list)
    for row, person in people.items():
        rows[person.district, person.party, fold(person.name)] += [row] if units[row] else []
    for own in rows.values():
        most = max(Counter(units[row] for row in own).values(), default=0)
        for key in (*DETAILS, "position") if most > 1 else ():
            details = {row: getattr(people[row], key) for row in own}
            if len(set(details.values())) == most and all(details.values()):
                people |= {
                    row: replace(people[row], name=f"{people[row].name} ({details[row]})") for row in own
                }
                break


def in_unit(version: Version, name: str) -> Version:
    """Under this name. What was given for a district as a whole turns out to be this unit's."""
    unit = replace(version.unit, name=name)
    if version.unit.name or not name or not any(person.votes for person in version.candidates):
        return replace(version, unit=unit)
    people = dict(enumerate(version.candidates))
    _tell_namesakes_apart(people, dict.fromkeys(people, name))
    votes: dict[tuple[str, str], int] = {}
    for person in people.values():
        if (person.party, person.name) in votes:
            raise InputError(Fault(Message("units.candidate_twice", name=person.name, unit=name), unit.file))
        votes[person.party, person.name] = person.votes
    return replace(version, unit=replace(unit, candidate_votes=votes), candidates=tuple(people.values()))


def _check_new(columns: Columns, row: int, person: Candidate, unit: str, seen: dict[object, str]) -> None:
    """Namesakes are allowed, but whoever is printed twice on the ballot paper has the same votes twice."""
    place = person.party, person.position
    figures = person.party, *((fold(person.name),) if unit else (person.name, person.votes))
    if figures in seen and unit:
        columns.refuse(row, "name", Message("units.candidate_twice", name=shorten(person.name), unit=unit))
    elif figures in seen:
        columns.refuse(row, "name", Message("candidates.twice", name=shorten(person.name)))
    elif person.position != UNKNOWN_POSITION and place in seen:
        message = Message("candidates.position_taken", position=person.position, name=shorten(seen[place]))
        columns.refuse(row, "position", message)
    seen[place] = seen[figures] = person.name


def totalled(versions: Iterable[Version]) -> tuple[tuple[Candidate, ...], list[CountingUnit]]:
    """Each candidate once, with the votes of all units; and the units, with the names spelt alike."""
    totals: dict[tuple[str, str, str, int], Candidate] = {}
    units = []
    for version in versions:
        seen, names = Counter[tuple[str, str, str]](), {}
        for person in version.candidates:
            seen[key := (person.district, person.party, fold(person.name))] += 1
            known = totals.get((*key, seen[key]))
            total = totals[*key, seen[key]] = _joined(known, person) if known else person
            names[person.party, person.name] = person.party, total.name
        votes = {names.get(name, name): votes for name, votes in version.unit.candidate_votes.items()}
        units.append(replace(version.unit, candidate_votes=votes))
    return tuple(totals.values()), units


def _joined(known: Candidate, person: Candidate) -> Candidate:
    details = {key: getattr(known, key) or getattr(person, key) for key in (*DETAILS, "position")}
    return replace(known, votes=known.votes + person.votes, **details)


def once_each(election: Election, before: Election) -> Election:
    """Once spellings of a list are joined, a candidate whom units had under either is one person."""
    if not any(unit.candidate_votes for unit in election.units):
        return election
    namesakes = {
        name
        for unit in before.units
        for name, count in Counter(name for _, name in unit.candidate_votes).items()
        if count > 1
    }
    totals: dict[object, Candidate] = {}
    for index, person in enumerate(election.candidates):
        key = index if person.name in namesakes else (person.district, person.party, person.name)
        totals[key] = _joined(totals[key], person) if key in totals else person
    return replace(election, candidates=tuple(totals.values()))


def with_missing_noted(election: Election) -> Election:
    """The count is partial while candidates' votes are missing. For when all their tables are read."""
    notices = [*_unit_gaps(election), *_lists_without_figures(election)]
    return election.remarked(notices).with_provenance(partial_count=True) if notices else election


def _lists_without_figures(election: Election) -> Iterator[Notice]:
    """Where a list has votes and none of its candidates has any, their order alone would elect them."""
    lists = {(person.district, person.party) for person in election.candidates}
    lists -= {(person.district, person.party) for person in election.candidates if person.votes}
    lists -= {(unit.district, party) for unit in election.units for party, _ in unit.candidate_votes}
    for row, district in enumerate(election.districts if lists else ()):
        if parties := [party for party in election.lists_of(row) if (district, party) in lists]:
            message = Message("returns.no_personal_votes", parties=parties)
            yield Notice.about([district], message, prominent=True, gap="uncounted")


def _unit_gaps(election: Election) -> Iterator[Notice]:
    """A unit lacks the votes of candidates whom its district's others have."""
    known: dict[str, dict[tuple[str, str], None]] = defaultdict(dict)
    for unit in election.units:
        known[unit.district] |= dict.fromkeys(unit.candidate_votes)
    for unit in election.units:
        missing = [
            name
            for party, name in known[unit.district]
            if unit.reported and unit.votes.get(party) and (party, name) not in unit.candidate_votes
        ]
        if missing:
            message = Message("units.candidates_missing", unit=unit.name, people=missing)
            yield Notice.about([unit.district], message, prominent=True, gap="uncounted")
