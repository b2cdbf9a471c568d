"""What the count must cover, by the list of counting units and the table of the districts' seats."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from biprop.errors import Fault, raise_faults
from biprop.frozen import frozen
from biprop.messages import Message, shorten
from biprop.model.names import did_you_mean, fold, matching
from biprop.model.units import CountingUnit
from biprop.readers.files import place_in
from biprop.readers.inputs import ReadOptions
from biprop.readers.limits import MOST_FAULTS
from biprop.readers.people import in_unit
from biprop.readers.returns import UnitName, Version
from biprop.readers.sheets.choice import seats_grid
from biprop.readers.sheets.keywords import Role
from biprop.readers.sheets.pairs import read_pairs
from biprop.readers.sheets.survey import Survey, side_options
from biprop.readers.tables.roster import Roster, read_roster


@frozen(eq=False)
class Expected:
    roster: Roster | None = None
    seats: Sequence[tuple[str, int, str]] = ()  # a district, its seats, and the file that says so
    met: frozenset[str] = frozenset()  # the names to leave out that these files have, folded

    @classmethod
    def of(cls, options: ReadOptions) -> "Expected":
        """From the options' `units` and `district_seats`."""
        roster = read_roster(options.units, options) if options.units else None
        listed = roster.seats if roster else {}
        seats = [(name, count, roster.file) for name, count in listed.items() if roster and count is not None]
        met = roster.met if roster else set()
        if file := options.district_seats:
            survey = Survey(seats_grid(file, options), side_options(options))
            found = read_pairs(survey)
            total = sum(pair.seats or 0 for pair in found)
            pairs = {
                pair.heading.name: pair.seats
                for pair in found  # but for a sum under a name such as "Kanton Zug"
                if pair.heading.role is not Role.PERHAPS_TOTAL or 2 * (pair.seats or 0) != total
            }
            survey.stop_on_faults()
            met = met | survey.met
            names = matching(pairs, list(listed))
            seats += [(names.get(name, name), n, file.name) for name, n in pairs.items() if n is not None]
        return cls(roster, seats, frozenset(met))

    @cached_property
    def districts(self) -> tuple[str, ...]:
        return tuple(
            dict.fromkeys([*(self.roster.seats if self.roster else ()), *(s[0] for s in self.seats)])
        )

    @cached_property
    def _units(self) -> dict[str, dict[str, CountingUnit]]:
        """By district, then by folded name."""
        units: dict[str, dict[str, CountingUnit]] = defaultdict(dict)
        for unit in self.roster.units if self.roster else ():
            units[unit.district][fold(unit.name)] = unit
        return dict(units)

    def called(self, sheet: str, file: str) -> str:
        """The place of a table that names none: its sheet's unit, or its file's, or a district likewise."""
        units = [unit.name or unit.district for unit in (self.roster.units if self.roster else ())]
        found = (place_in(title, places) for places in (units, self.districts) for title in (sheet, file))
        return next(filter(None, found), file if self.districts else sheet)

    def lists(self, unit: CountingUnit) -> bool:
        return fold(unit.name) in self._units.get(unit.district, {})

    def homes(self, versions: Sequence[Version]) -> dict[str, UnitName]:
        """The listed units that a file gives in place of districts, as a commune's own file may."""
        homes: dict[str, UnitName] = {}
        for name in [version.unit.district for version in versions if not version.unit.name]:
            found = [own[fold(name)] for own in self._units.values() if fold(name) in own]
            homes |= {name: (found[0].district, found[0].name)} if len(found) == 1 else {}
        return homes

    def named(self, versions: Sequence[Version]) -> list[Version]:
        """The versions, named as on the list. Raises InputError for those that are not on it."""
        if self.roster is None:
            return list(versions)
        found, faults = [], []
        for version in versions:
            unit, own = version.unit, self._units.get(version.unit.district, {})
            listed = own.get(fold(unit.name)) or (next(iter(own.values())) if len(own) == 1 else None)
            if listed and (fold(listed.name) == fold(unit.name) or not unit.name):
                found.append(
                    in_unit(replace(version, unit=replace(unit, id=unit.id or listed.id)), listed.name)
                )
            elif "" in own:  # the list does not go below this district
                found.append(version)
            elif unit.name or any(unit.votes.values()) or unit.district not in self.districts:
                faults.append(Fault(self._unlisted(unit, self.roster), unit.file, district=unit.district))
        raise_faults(faults[:MOST_FAULTS])
        return found

    def _unlisted(self, unit: CountingUnit, roster: Roster) -> Message:
        values = {"district": shorten(unit.district), "name": shorten(unit.name), "file": roster.file}
        if unit.district not in self._units:
            names = [*roster.seats, *(other.name for other in roster.units if not unit.name)]
            return Message("units.district_unlisted", hint=did_you_mean(unit.district, names), **values)
        if not unit.name:
            return Message("units.only_whole", **values)
        if homes := [district for district, own in self._units.items() if fold(unit.name) in own]:
            return Message("units.other_district", other=homes[0], **values)
        hint = did_you_mean(unit.name, (other.name for other in self._units[unit.district].values()))
        return Message("units.unlisted", hint=hint, **values)

    def completed(self, versions: Sequence[Version]) -> list[Version]:
        """With the units that are missing, in the order of the list."""
        given: dict[str, dict[str, Version]] = {district: {} for district in self.districts}
        for version in versions:
            given.setdefault(version.unit.district, {})[fold(version.unit.name)] = version
        return [version for district, own in given.items() for version in self._of_district(district, own)]

    def _of_district(self, district: str, given: dict[str, Version]) -> Iterator[Version]:
        listed = self._units.get(district, {})
        if listed and "" not in listed:
            yield from (given.get(name) or Version(unit) for name, unit in listed.items())
        elif given:
            yield from given.values()
        elif listed or not (self.roster and district in self.roster.seats):  # or else it had no list
            yield Version(CountingUnit(district, "", reported=False))
