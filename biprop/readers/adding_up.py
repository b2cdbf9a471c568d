"""Several files of one election add up, unit by unit. Their order means nothing."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, compress

from biprop.errors import Fault, Remedy, raise_faults
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.election import Election, ListName, Votes
from biprop.model.names import fold, matching
from biprop.model.notices import Notice
from biprop.model.provenance import Provenance
from biprop.model.regroup import Axis, Regrouping
from biprop.model.units import CountingUnit, Figure
from biprop.readers import limits
from biprop.readers.awaited import Expected
from biprop.readers.inputs import ReadOptions
from biprop.readers.people import in_unit, totalled
from biprop.readers.returns import SheetReturn, UnitName, Version
from biprop.readers.sheets.lookalikes import districts_alike, look_alike
from biprop.readers.sheets.survey import keep
from biprop.readers.versions import counted, refuse_whole_and_parts

_MOST_COMPARED = 300  # names that are compared in pairs


@frozen
class _Share:
    """What one file adds, under the names that all files have in common."""

    versions: list[Version]
    parties: list[str]
    stood: dict[str, list[str]]  # the parties, by district
    seats: list[tuple[str, int, str]]
    remarks: list[Notice]


def added_up(returns: Mapping[str, Dossier], expected: Expected, options: ReadOptions) -> Dossier:
    """One election from the `returns`, by their files' names. What is `expected` but missing is awaited."""
    returns = dict(sorted(returns.items(), key=lambda pair: (_first_unit(pair[1].election), pair[0])))
    shares = dict(_shares(returns, expected, options.keep))
    versions = [version for share in shares.values() for version in share.versions]
    if expected.roster is None:
        raise_faults(_lookalike_districts(versions, expected, options.keep))
    kept = counted(_by_unit(expected.named(versions)), options.supersede)
    refuse_whole_and_parts(version.unit for version in kept.versions)
    # A file that was corrected leaves neither a list nor a remark behind.
    sources = {(version.unit.file, version.unit.district) for version in kept.versions}
    stood = {(district, party) for file, district in sources for party in shares[file].stood[district]}
    # A district's row of zeros gives way to its units, but still says which lists stand.
    for unit in (version.unit for version in versions if version.is_blank and not version.unit.name):
        stood |= {(unit.district, party) for party in shares[unit.file].stood[unit.district]}
    used = [shares[file] for file in filter({file for file, _ in sources}.__contains__, shares)]
    candidates, units = totalled(_with_gaps_marked(expected.completed(kept.versions), stood))

    districts = tuple(dict.fromkeys([*expected.districts, *(unit.district for unit in units)]))
    standing = {party for _, party in stood}
    rest = (party for share in shares.values() for party in share.parties if party in standing or not used)
    parties = tuple(dict.fromkeys([*(party for share in used for party in share.parties), *rest]))
    limits.check_size(None, len(districts), len(parties))
    seats = _seats(districts, [*expected.seats, *(own for share in shares.values() for own in share.seats)])
    first, votes = next(iter(returns.values())), _votes(districts, parties, units, stood)
    provenance = _provenance([dossier.election for dossier in returns.values()])
    election = Election(districts, parties, seats, votes, candidates=candidates, provenance=provenance)
    remarks = dict.fromkeys(remark for share in used for remark in share.remarks)
    unlisted = (unit for unit in units if not expected.lists(unit))
    election = election.remarked([*remarks, *kept.notices, *_lookalike_units(unlisted)]).with_units(units)
    election = replace(election, looks=first.election.looks)
    return Dossier(
        election, next(filter(None, (own.rules for own in returns.values())), None), claim=first.claim
    )


def _shares(
    returns: Mapping[str, Dossier], expected: Expected, kept: Collection[str]
) -> Iterator[tuple[str, _Share]]:
    parties = _spelt_alike([dossier.election.parties for dossier in returns.values()], kept)
    districts = _spelt_alike([dossier.election.districts for dossier in returns.values()], kept)
    districts |= matching(districts, list(expected.districts))
    for file, dossier in returns.items():
        election, versions = dossier.election, list(_versions(dossier, file))
        sheet = dossier if isinstance(dossier, SheetReturn) else SheetReturn(election)
        moves = expected.homes(versions) if sheet.may_name_units else {}
        renaming = {name: moves[name][0] if name in moves else districts[name] for name in election.districts}
        own = [parties[party] for party in election.parties]
        share = _Share(
            [_renamed(version, renaming, parties, moves) for version in versions],
            own,
            defaultdict(list),
            [],
            list(_remarks(election, renaming | parties)),
        )
        for row, name in enumerate(election.districts):
            share.stood[renaming[name]] += compress(own, election.votes.stood[row].tolist())
            if name not in sheet.unseated:
                share.seats.append((renaming[name], election.district_seats[row], file))
        yield file, share


def _provenance(elections: Sequence[Election]) -> Provenance:
    """A count that is partial for an outstanding unit need not stay so."""
    return Provenance(
        partial_count=any(own.provenance.partial_count and not own.outstanding_units for own in elections),
        test_data=any(own.provenance.test_data for own in elections),
        corrections=tuple(entry for own in elections for entry in own.provenance.corrections),
        left_out=tuple(dict.fromkeys(name for own in elections for name in own.provenance.left_out)),
    )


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
        is_split = len(own) > 1 and any(unit.candidate_votes for unit in own)
        for unit in own:
            split = (
                replace(person, votes=unit.candidate_votes.get((person.party, person.name), 0))
                for person in people[district]
            )
            # Votes that are known only for the whole district go with its first unit.
            candidates = tuple(split if is_split else people[district] if unit is own[0] else ())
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
    unit = replace(old.regrouped(regrouping) or old, ballots=old.ballots)
    return in_unit(
        Version(unit, candidates, frozenset(parties[party] for party in version.blank_cells)), name
    )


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
    """A unit with an empty cell for a list that stood in its district has not reported in full.

    Nor has one without any vote beside units that have some, unless it says that no ballot was valid.
    """
    with_votes = {version.unit.district for version in versions if any(version.unit.votes.values())}
    for version in versions:
        unit = version.unit
        has_gap = any((unit.district, party) in stood for party in version.blank_cells)
        has_gap |= unit.district in with_votes and not any(unit.votes.values()) and unit.ballots.valid != 0
        votes = {party: votes for party, votes in unit.votes.items() if (unit.district, party) in stood}
        yield replace(version, unit=replace(unit, reported=unit.reported and not has_gap, votes=votes))


def _votes(
    districts: Sequence[str], parties: Sequence[str], units: Iterable[CountingUnit], stood: Iterable[ListName]
) -> Votes:
    sums: dict[ListName, Figure] = dict.fromkeys(stood, 0)
    for unit in units:
        for party, votes in unit.votes.items():
            sums[unit.district, party] += votes
    return Votes.of([[sums.get((district, party)) for party in parties] for district in districts])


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


def _lookalike_districts(
    versions: Iterable[Version], expected: Expected, kept: Collection[str]
) -> Iterator[Fault]:
    """One district in two spellings would bring its seats twice. A file that has both tells them apart."""
    files = defaultdict(set)
    for district, _, file in expected.seats:
        files[district].add(file)
    for version in versions:
        files[version.unit.district].add(version.unit.file)
    for usual, name in combinations(list(files)[:_MOST_COMPARED], 2):
        if files[usual].isdisjoint(files[name]) and name not in kept and districts_alike(usual, name):
            message = Message("units.districts_alike", name=name, other=usual, file=min(files[usual]))
            yield Fault(message, min(files[name]), remedies=(keep(name, Message("sheets.if_different")),))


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
                yield Notice.about([district], message, prominent=True, for_operator=True)
