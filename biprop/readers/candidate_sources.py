"""Join the candidates of the votes' own files and those of further tables, so that each vote counts once."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from biprop.errors import Fault, raise_faults
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.election import Candidate, Election, ListName
from biprop.model.names import fold
from biprop.model.notices import Notice
from biprop.model.regroup import Regrouping
from biprop.model.units import CountingUnit
from biprop.readers.limits import MOST_FAULTS
from biprop.readers.people import DETAILS, in_unit, totalled
from biprop.readers.returns import UnitName, Version
from biprop.readers.versions import Counted, counted

_TELLING = (*DETAILS, "position")


@frozen
class Tabled:
    """What tables of candidates hold. Each version is one list in one unit, or in its district as a whole."""

    figures: Counted
    rolls: list[Version]  # without any vote: they only lend positions and details

    def regrouped(self, regrouping: Regrouping) -> "Tabled":
        figures = replace(self.figures, versions=_renamed(self.figures.versions, regrouping))
        return Tabled(figures, _renamed(self.rolls, regrouping))


def _renamed(versions: Iterable[Version], regrouping: Regrouping) -> list[Version]:
    """Lists that become one have the candidates of both."""
    found: dict[tuple[ListName, str], Version] = {}
    for version in versions:
        if (name := regrouping.list_name(*_list_of(version))) and (
            unit := version.unit.regrouped(regrouping)
        ):
            own = tuple(replace(person, district=name[0], party=name[1]) for person in version.candidates)
            known = found.get((name, unit.name), Version(CountingUnit("", "")))
            votes = Counter(known.unit.candidate_votes)
            votes.update(unit.candidate_votes)
            found[name, unit.name] = Version(
                replace(unit, candidate_votes=dict(votes)), known.candidates + own
            )
    return list(found.values())


def once(versions: Iterable[Version], supersede: Iterable[str]) -> Counted:
    """One version of each list in each unit."""
    groups: dict[tuple[ListName, str], list[Version]] = defaultdict(list)
    for version in versions:
        groups[_list_of(version), fold(version.unit.name)].append(version)
    return counted(groups.values(), supersede)


def replaced(election: Election, tabled: Tabled) -> Election:
    """With the tables' candidates in place of its own, but for districts in which they give no vote."""
    if not tabled.figures.versions:
        return joined(election, tabled, ())
    kept = {roll.unit.district for roll in tabled.rolls} - {v.unit.district for v in tabled.figures.versions}
    bare = replace(
        election,
        candidates=tuple(person for person in election.candidates if person.district in kept),
        units=tuple(
            unit if unit.district in kept else replace(unit, candidate_votes={}) for unit in election.units
        ),
    )
    new = joined(bare, tabled, ())
    is_changed = election.candidates not in ((), new.candidates)
    return new.remarked([Notice(Message("changes.candidates"))] * is_changed)


def joined(election: Election, tabled: Tabled, supersede: Iterable[str]) -> Election:
    """With the tables' figures added to its own, unit by unit."""
    figures, rolls = tabled.figures.versions, tabled.rolls
    lists = set(map(_list_of, figures))
    kept = once(_in_sole_units(election, [*_own_versions(election, lists), *figures]), supersede)
    by_unit = {_list_of(version) for version in kept.versions if version.unit.name}
    sums = [version for version in kept.versions if not version.unit.name and _list_of(version) in by_unit]
    parts = [version for version in kept.versions if version.unit.name or _list_of(version) not in by_unit]
    raise_faults([fault for whole in sums for fault in _wrong_sums(whole, parts)][:MOST_FAULTS])
    known = [Version(CountingUnit("", ""), own) for own in _by_list(election.candidates).values()]
    election = _with_votes(election, parts, lists)
    election = _with_details(election, [own for own in known if _list_of(own) in lists], is_roll=False)
    election = _with_details(_with_details(election, sums, is_roll=False), rolls, is_roll=True)
    return election.remarked([*tabled.figures.notices, *kept.notices])


def _list_of(version: Version) -> ListName:
    return version.candidates[0].district, version.candidates[0].party


def _by_list(candidates: Iterable[Candidate]) -> dict[ListName, tuple[Candidate, ...]]:
    lists = defaultdict(list)
    for person in candidates:
        lists[person.district, person.party].append(person)
    return {name: tuple(own) for name, own in lists.items()}


def _own_versions(election: Election, lists: set[ListName]) -> Iterator[Version]:
    """The figures that the election has for these lists."""
    for (district, party), people in _by_list(election.candidates).items():
        if (district, party) not in lists:
            continue
        units = [unit for unit in election.units if unit.district == district]
        reports = [
            (unit, votes)
            for unit in units
            if (votes := {key: count for key, count in unit.candidate_votes.items() if key[0] == party})
        ]
        by_name = {(party, person.name): person for person in people}
        for unit, votes in reports:
            own = tuple(
                replace(by_name.get(key) or Candidate(district, *key, 0, 0), votes=count)
                for key, count in votes.items()
            )
            yield Version(CountingUnit(district, unit.name, candidate_votes=votes, file=unit.file), own)
        if not reports and any(person.votes for person in people):
            file = units[0].file if units else ""
            yield Version(CountingUnit(district, "", file=file or election.provenance.file or ""), people)


def _in_sole_units(election: Election, versions: Sequence[Version]) -> Iterator[Version]:
    """A district's figures are its only unit's, wherever other figures go by that unit."""
    units = Counter(unit.district for unit in election.units)
    known = {unit.district for unit in election.units if unit.candidate_votes}
    known |= {version.unit.district for version in versions if version.unit.name}
    sole = {unit.district: unit.name for unit in election.units if units[unit.district] == 1}
    for version in versions:
        name = sole.get(version.unit.district) if version.unit.district in known else None
        yield in_unit(version, name) if name and not version.unit.name else version


def _wrong_sums(whole: Version, parts: Iterable[Version]) -> Iterator[Fault]:
    """A district's figures beside those of its units must be their sums."""
    district, party = _list_of(whole)
    own = [version for version in parts if _list_of(version) == (district, party)]
    stated, summed = (
        [(_bare(person.name), person) for person in people] for people in (whole.candidates, totalled(own)[0])
    )
    for bare, person in dict(summed + stated).items():
        here, there = ([p.votes for name, p in side if name == bare] or [0] for side in (stated, summed))
        if Counter(here) != Counter(there):
            values = {"name": person.name, "party": party, "district": district}
            units = [version.unit.name for version in own]
            message = Message("returns.wrong_sum", stated=here, summed=there, units=units, **values)
            yield Fault(message, whole.unit.file, district=district)
            return


def _bare(name: str) -> str:
    """Without the detail that tells namesakes apart."""
    return fold(re.sub(r" \([^()]*\)$", "", name))


def _with_votes(election: Election, versions: Sequence[Version], lists: set[ListName]) -> Election:
    """A unit's candidates count once its lists' votes are in: until then they would exceed these."""
    waiting = {(unit.district, unit.name) for unit in election.outstanding_units if not unit.votes}
    early = [version.unit for version in versions if (version.unit.district, version.unit.name) in waiting]
    election = election.remarked(
        Notice(Message("returns.lists_awaited", file=file, unit=label), for_operator=True)
        for file, label in dict.fromkeys(
            (unit.file, unit.name or unit.district) for unit in early if unit.reported
        )
    )
    candidates, reports = totalled(
        _uncounted(version) if (version.unit.district, version.unit.name) in waiting else version
        for version in versions
    )
    votes: dict[UnitName, dict[tuple[str, str], int]] = defaultdict(dict)
    for unit in election.units:
        others = (key for key in unit.candidate_votes if (unit.district, key[0]) not in lists)
        votes[unit.district, unit.name] = {key: unit.candidate_votes[key] for key in others}
    for unit in reports:
        votes[unit.district, unit.name] |= unit.candidate_votes
    units = tuple(replace(unit, candidate_votes=votes[unit.district, unit.name]) for unit in election.units)
    rest = (person for person in election.candidates if (person.district, person.party) not in lists)
    return replace(election, candidates=(*rest, *candidates), units=units)


def _uncounted(version: Version) -> Version:
    candidates = tuple(replace(person, votes=0) for person in version.candidates)
    return Version(replace(version.unit, candidate_votes={}), candidates)


def _with_details(election: Election, versions: Iterable[Version], is_roll: bool) -> Election:
    """With the versions' positions and details. A roll's prevail, and it names a list's people if none do."""
    people = list(election.candidates)
    places: dict[ListName, list[int]] = defaultdict(list)
    for at, person in enumerate(people):
        places[person.district, person.party].append(at)
    named, unknown, unreported = set(places), defaultdict(list), defaultdict(list)
    for version in versions:
        own = places[_list_of(version)]
        for lender in version.candidates:
            if found := [at for at in own if _is_same(lender, people[at])]:
                if len(found) == 1:
                    people[found[0]] = _completed(people[found[0]], lender, is_roll)
            elif is_roll and _list_of(version) not in named:
                own.append(len(people))
                people.append(lender)
            elif is_roll:
                unknown[version.unit.file].append(lender.name)
                unreported[lender.district].append(lender.name)
    notices = (
        Notice(Message("returns.only_on_roll", file=file, people=names), prominent=True, for_operator=True)
        for file, names in unknown.items()
    )
    doubts = (
        Notice.about([district], Message("controls.unreported", people=names), prominent=True)
        for district, names in unreported.items()
    )
    remarks = [*notices, *(replace(notice, doubt="missing-candidates") for notice in doubts)]
    return replace(election, candidates=tuple(people)).remarked(remarks)


def _is_same(one: Candidate, other: Candidate) -> bool:
    """Either may have a detail in brackets after the name."""
    return fold(one.name) == fold(other.name) or any(
        first.name.endswith(")") and fold(first.name) == fold(f"{second.name} ({getattr(second, key)})")
        for first, second in ((one, other), (other, one))
        for key in _TELLING
    )


def _completed(person: Candidate, lender: Candidate, prevails: bool) -> Candidate:
    first, second = (lender, person) if prevails else (person, lender)
    return replace(person, **{key: getattr(first, key) or getattr(second, key) for key in _TELLING})
