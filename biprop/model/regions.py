"""Which region each district belongs to: as the election says, or else by its name in the statute."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache

from biprop.errors import Fault, raise_faults
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.names import fold, without_accents
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.model.short_names import short_names

# VS Art. 136a. A region is called after its first district, and a district's first name is the statute's.
_VALAIS = (
    (
        Message("regions.brigue"),
        "Brigue|Brig|Briga",
        "Conches|Goms",
        "Rarogne-Oriental|Östlich Raron|Oestlich Raron|Raron Ost|Ostraron|Rarogne Est",
    ),
    (
        Message("regions.viege"),
        "Viège|Visp",
        "Rarogne-Occidental|Westlich Raron|Raron West|Westraron|Rarogne Ouest",
        "Loèche|Leuk",
    ),
    (Message("regions.sierre"), "Sierre|Siders"),
    (Message("regions.sion"), "Sion|Sitten", "Hérens|Ering", "Conthey|Gundis"),
    (Message("regions.martigny"), "Martigny|Martinach", "Entremont"),
    (Message("regions.monthey"), "Monthey", "Saint-Maurice|St-Maurice|St. Moritz|Sankt Moritz"),
)
_PRESETS = {"valais": _VALAIS}
_FILLERS = {
    *("district", "demi", "circonscription", "arrondissement", "sous", "de", "du", "d", "region"),
    *("bezirk", "halbbezirk", "wahlkreis", "unterwahlkreis", "distretto", "di"),
}


@frozen
class RegionName:
    key: str  # the same in every language; stored files and lots refer to it
    shown: Message

    def about(self, message: Message) -> Message:
        """The sentence, with the region that it speaks of."""
        return Message("regions.about", region=self.shown, text=message)


@frozen
class Division:
    """An election's regions with their districts, by position. There may be none, or only one."""

    regions: Mapping[RegionName, tuple[int, ...]]
    notices: tuple[Notice, ...] = ()


@frozen
class _KnownDistrict:
    name: str
    region: RegionName
    spellings: tuple[frozenset[str], ...]  # the words of each


def are_two_districts(one: str, other: str) -> bool:
    """Whether a statute has a district of each name.

    >>> are_two_districts("Conthey", "Monthey"), are_two_districts("Viège", "Visp")
    (True, False)
    """
    pairs = ((_known(one, base), _known(other, base)) for base in _PRESETS)
    return any(first and second and first != second for first, second in pairs)


def division_of(election: Election, rules: Rules) -> Division:
    """Sort the districts into their regions. Raises InputError if only some of them have one.

    >>> from biprop.model.election import Votes
    >>> election = Election(("Bezirk Goms", "Sion/Sitten", "BRIG"), ("Red",), (1, 1, 1), Votes.of([[1]] * 3))
    >>> {name.key: rows for name, rows in division_of(election, Rules("valais")).regions.items()}
    {'Brigue': (0, 2), 'Sion': (1,)}
    """
    if not election.regions and rules.base not in _PRESETS:
        return Division({})
    names = election.districts
    known = {name: _known(short, rules.base) for name, short in zip(names, short_names(names), strict=True)}
    region_of = {name: district.region for name, district in known.items() if district}
    region_of |= _named_regions(election, rules)
    if not region_of:
        return Division({}, (Notice(Message("regions.none_known"), prominent=True, for_operator=True),))
    raise_faults(_doubts(election, known, region_of))
    regions: dict[RegionName, tuple[int, ...]] = {}
    for row, name in enumerate(names):
        regions[region_of[name]] = (*regions.get(region_of[name], ()), row)
    # A district under a name of its own may be the very one that seems to be missing.
    judged = [region for region, rows in regions.items() if all(known[names[row]] for row in rows)]
    return Division(regions, tuple(_incomplete(judged, known.values(), rules)))


def absent_regions(election: Election, rules: Rules) -> list[RegionName]:
    """The statute's regions that an election of several lacks. One region alone is an election of its own."""
    present = division_of(election, rules).regions
    known = dict.fromkeys(district.region for district in _statute(rules.base))
    is_judged = len(present) > 1 and present.keys() <= known.keys()
    return [region for region in known if region not in present] if is_judged else []


def region_key(name: str, rules: Rules) -> str:
    """The key of the region of this name, in whichever language."""
    district = _known(name, rules.base)
    return district.name if district and district.name == district.region.key else name


def _named_regions(election: Election, rules: Rules) -> Iterator[tuple[str, RegionName]]:
    """The user's own. A name of the statute means that region; others may vary in case and spacing."""
    regions = {fold(district.region.key): district.region for district in _statute(rules.base)}
    for district in election.districts:
        if name := election.regions.get(district):
            own = RegionName(name, Message("common.name", name=name))
            yield district, regions.setdefault(fold(region_key(name, rules)), own)


def _doubts(
    election: Election, known: Mapping[str, _KnownDistrict | None], region_of: Mapping[str, RegionName]
) -> Iterator[Fault]:
    file = election.provenance.file
    if unknown := [name for name in election.districts if name not in region_of]:
        example = {"district": unknown[0], "region": "…"}  # a region's name would be pasted, right or wrong
        yield Fault(Message("regions.unknown", names=unknown, **example), file, district=unknown[0])
    by_name = {
        name: district for name, district in known.items() if district and name not in election.regions
    }
    for district, count in Counter(by_name.values()).items():
        if count > 1:
            names = [name for name in by_name if by_name[name] == district]
            example = {"district": names[0], "region": district.region.key}
            yield Fault(Message("regions.twice", names=names, same=district.name, **example), file)


def _incomplete(
    regions: Sequence[RegionName], present: Iterable[_KnownDistrict | None], rules: Rules
) -> Iterator[Notice]:
    absent = [district for district in _statute(rules.base) if district not in present]
    for region in regions:
        if names := [district.name for district in absent if district.region == region]:
            message = Message("regions.incomplete", region=region.shown, names=names)
            yield Notice(message, prominent=True, gap="districts-missing")


@lru_cache(maxsize=256)  # a simulation asks for the same names thousands of times
def _known(name: str, preset: str) -> _KnownDistrict | None:
    """The district of which this is one name, or several, as in "Sion/Sitten"."""
    words = _words(name)
    for district in _statute(preset):
        if words == frozenset().union(*(own for own in district.spellings if own <= words)) and words:
            return district
    return None


@cache
def _statute(preset: str) -> tuple[_KnownDistrict, ...]:
    found = []
    for shown, *districts in _PRESETS.get(preset, ()):
        spellings = [district.split("|") for district in districts]
        region = RegionName(spellings[0][0], shown)
        found += [_KnownDistrict(names[0], region, tuple(map(_words, names))) for names in spellings]
    return tuple(found)


def _words(name: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W\d_]+", without_accents(name).casefold())) - _FILLERS
