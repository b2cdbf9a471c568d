"""Several files of one election add up, unit by unit. Their order means nothing."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, compress

from biprop.errors import Fault, Remedy, raise_faults
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.election import Election, Votes
from biprop.model.names import fold, matching
from biprop.model.notices import Notice
from biprop.model.regroup import Axis, Regrouping
from biprop.model.units import CountingUnit, Figure
from biprop.readers import limits
from biprop.readers.awaited import Expected
from biprop.readers.inputs import ReadOptions
from biprop.readers.people import totalled, with_missing_noted
from biprop.readers.returns import SheetReturn, UnitName, Version
from biprop.readers.sheets.lookalikes import look_alike
from biprop.readers.versions import counted, refuse_whole_and_parts

_MOST_COMPARED = 300  # names that are compared in pairs


def added_up(returns: Mapping[str, Dossier], expected: Expected, options: ReadOptions) -> Dossier:
    """One election from the `returns`, by their files' names. What is `expected` but missing is awaited."""
    files = sorted(returns, key=lambda file: (_first_unit(returns[file].election), file))
    elections = [returns[file].election for file in files]
    parties = _spelt_alike([election.parties for election in elections], options.keep)
    districts = _spelt_alike([election.districts for election in elections], options.keep)
    districts |= matching(districts, list(expected.districts))
    versions: list[Version] = []
    seats: list[tuple[str, int, str]] = list(expected.seats)
    stood: set[tuple[str, str]] = set()
    remarks: list[Notice] = []
    for file in files:
        dossier, election = returns[file], returns[file].election
        own = list(_versions(dossier, file))
        moves = expected.homes(own, isinstance(dossier, SheetReturn) and dossier.may_name_units)
        renaming = {name: moves[name][0] if name in moves else districts[name] for name in election.districts}
        versions += (_renamed(version, renaming, parties, moves) for version in own)
        unseated = dossier.unseated if isinstance(dossier, SheetReturn) else ()
        for name, count, row in zip(
            election.districts, election.district_seats, election.votes.stood, strict=True
        ):
            seats += [] if name in unseated else [(renaming[name], count, file)]
            stood.update((renaming[name], parties[party]) for party in compress(election.parties, row))
        remarks += _remarks(election, renaming | parties)
    raise_faults(_lookalike_districts(versions, [*expected.districts, *options.keep]))
    kept = counted(_by_unit(expected.named(versions)), options.supersede)
    refuse_whole_and_parts(version.unit for version in kept.versions)
    candidates, units = totalled(_with_gaps_marked(expected.completed(kept.versions), stood))
    first = returns[files[0]]
    election = _election(first.election, units, expected, seats, stood, list(parties.values()))
    election = replace(election, candidates=candidates).with_provenance(
        remarks=(),
        corrections=(
            *(entry for own in elections for entry in own.provenance.corrections),
            *kept.corrections,
        ),
        test_data=any(own.provenance.test_data for own in elections),
        partial_count=any(own.provenance.partial_count and not own.outstanding_units for own in elections),
    )
    notices = [*dict.fromkeys(remarks), *kept.notices, *_lookalike_units(units)]
    election = with_missing_noted(election.remarked(notices).with_units(units))
    rules = next((returns[file].rules for file in files if returns[file].rules), None)
    return Dossier(election, rules, claim=first.claim, advice=first.advice)


def _first_unit(election: Election) -> tuple[tuple[str, ...], str]:
    return election.districts[:1], election.units[0].name if election.units else ""


def _spelt_alike(files: Sequence[Sequence[str]], kept: Collection[str]) -> dict[str, str]:
    """The commonest spelling of each name, unless a file or the user keeps its spellings apart."""
    counts = Counter(name for names in files for name in names)
    ranked = sorted(counts, key=lambda name: (counts[name], not name.islower(), not name.isupper()))
    commonest = {fold(name): name for name in ranked}
    apart = {key for names in files for key, count in Counter(map(fold, names)).items() if count > 1}
    return {name: name if name in kept or fold(name) in apart else commonest[fold(name)] for name in counts}


def _versions(dossier: Dossier, file: str) -> Iterator[Version]:
    """The file's units, each with its candidates. A district without any is one unit without a name."""
    election = dossier.election
    units, people = defaultdict(list), defaultdict(list)
    for unit in election.units:
        units[unit.district].append(unit)
    for person in election.candidates:
        people[person.district].append(person)
    blank_cells = dossier.blank_cells if isinstance(dossier, SheetReturn) else {}
    for row, district in enumerate(election.districts):
        own = units[district] or [CountingUnit(district, "", votes=election.lists_of(row))]
        for unit in own:
            candidates = tuple(
                replace(person, votes=unit.candidate_votes.get((person.party, person.name), 0))
                if own[1:]
                else person
                for person in people[district]
            )
            yield Version(
                replace(unit, file=file), candidates, blank_cells.get((district, unit.name), frozenset())
            )


def _renamed(
    version: Version, districts: Mapping[str, str], parties: Mapping[str, str], moves: Mapping[str, UnitName]
) -> Version:
    """Under the names that all files share. `moves` has the units that the file calls districts."""
    old = version.unit
    district, name = districts[old.district], moves[old.district][1] if old.district in moves else old.name
    candidates = tuple(
        person
        if (district, parties[person.party]) == (person.district, person.party)
        else replace(person, district=district, party=parties[person.party])
        for person in version.candidates
    )
    regrouping = Regrouping(Axis({old.district: district}, (district,)), Axis(parties, ()))
    unit = replace(old.regrouped(regrouping) or old, name=name, ballots=old.ballots)
    return Version(unit, candidates, frozenset(parties[party] for party in version.blank_cells))


def _remarks(election: Election, renaming: Mapping[str, str]) -> Iterator[Notice]:
    """Without what one file says of its outstanding units, which another may bring."""
    for remark in election.remarks:
        if not (remark.gap == "uncounted" and election.outstanding_units):
            yield from filter(None, [remark.following(renaming)])


def _by_unit(versions: Iterable[Version]) -> list[list[Version]]:
    groups: dict[UnitName, list[Version]] = defaultdict(list)
    for version in versions:
        groups[version.unit.district, fold(version.unit.name)].append(version)
    # A district's empty row gives its seats, and leaves the votes to its units' files.
    named = {district for district, name in groups if name}
    return [
        group
        for (district, name), group in groups.items()
        if name or district not in named or any(version.unit.votes for version in group)
    ]


def _with_gaps_marked(versions: Sequence[Version], stood: Collection[tuple[str, str]]) -> Iterator[Version]:
    """A unit with an empty cell for a list that stood in its district has not reported in full."""
    for version in versions:
        unit = version.unit
        has_gap = any((unit.district, party) in stood for party in version.blank_cells)
        votes = {party: votes for party, votes in unit.votes.items() if (unit.district, party) in stood}
        yield replace(version, unit=replace(unit, reported=unit.reported and not has_gap, votes=votes))


def _election(
    first: Election,
    units: Sequence[CountingUnit],
    expected: Expected,
    seats: Iterable[tuple[str, int, str]],
    stood: Collection[tuple[str, str]],
    names: Sequence[str],
) -> Election:
    """The table of the units' sums, with the looks of the `first` file."""
    districts = tuple(dict.fromkeys([*expected.districts, *(unit.district for unit in units)]))
    parties = tuple(dict.fromkeys(names))
    limits.check(units[0].file, "cells", len(districts) * len(parties), limits.MOST_CELLS)
    sums: dict[tuple[str, str], Figure] = dict.fromkeys(stood, 0)
    for unit in units:
        for party, votes in unit.votes.items():
            sums[unit.district, party] += votes
    table = Votes.of([[sums.get((district, party)) for party in parties] for district in districts])
    return replace(
        first, districts=districts, parties=parties, district_seats=_seats(districts, seats), votes=table
    )


def _seats(districts: Sequence[str], stated: Iterable[tuple[str, int, str]]) -> tuple[int, ...]:
    """Any file may give a district's seats, and all that do must agree."""
    known: dict[str, tuple[int, str]] = {}
    faults = []
    for district, seats, file in stated:
        other, source = known.setdefault(district, (seats, file))
        if other != seats:
            message = Message(
                "units.seats_disagree", district=district, seats=seats, other=other, file=source
            )
            faults.append(Fault(message, file, district=district))
    if missing := [district for district in districts if district not in known]:
        remedy = Remedy("district_seats", advice=Message("remedies.seats_apart"))
        faults.append(Fault(Message("units.no_seats", districts=missing), remedies=(remedy,)))
    raise_faults(faults[-limits.MOST_FAULTS :])
    return tuple(known[district][0] for district in districts)


def _lookalike_districts(versions: Iterable[Version], certain: Collection[str]) -> Iterator[Fault]:
    """One district in two spellings would bring its seats twice."""
    files = defaultdict(set)
    for version in versions:
        files[version.unit.district].add(version.unit.file)
    for one, other in combinations(list(files)[:_MOST_COMPARED], 2):
        if (
            not files[one] & files[other]
            and not (one in certain and other in certain)
            and look_alike(one, other)
        ):
            name, usual = (other, one) if one in certain else (one, other)
            if name not in certain:
                message = Message("units.districts_alike", name=name, other=usual, file=min(files[usual]))
                choices = tuple(own for own in (name, usual) if own not in certain)
                remedy = Remedy("keep", choices, Message("sheets.if_different"), together=True)
                yield Fault(message, min(files[name]), remedies=(remedy,))


def _lookalike_units(units: Iterable[CountingUnit]) -> Iterator[Notice]:
    """One unit in two spellings would count twice."""
    by_district: dict[str, list[CountingUnit]] = defaultdict(list)
    for unit in units:
        by_district[unit.district] += [unit] if unit.votes else []
    for district, own in by_district.items():
        for one, other in combinations(own[:_MOST_COMPARED], 2):
            if one.file != other.file and (
                one.id == other.id if one.id and other.id else look_alike(one.name, other.name)
            ):
                message = Message(
                    "units.units_alike", units=[one.name, other.name], files=[one.file, other.file]
                )
                yield Notice.about([district], message, prominent=True)
