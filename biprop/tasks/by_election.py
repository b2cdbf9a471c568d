"""Record the decision to take a commune out for a by-election, where it is left out while reading."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace

from biprop.errors import InputError
from biprop.law.preset_notices import by_election
from biprop.law.rules import preset_of
from biprop.model.dossier import Dossier
from biprop.model.election import Election
from biprop.model.names import matching
from biprop.readers.load import Reading


def with_by_elections(dossier: Dossier, reading: Reading) -> Dossier:
    """With a remark for each commune that the `reading` left out, if its seats cannot be filled."""
    rules, names = dossier.rules, matching(reading.options.leave_out, dossier.election.provenance.left_out)
    if names and rules and preset_of(rules).unfillable:
        for district, with_it in _put_back(list(names), dossier.election, reading):
            dossier = dossier.remarked(by_election(with_it, rules, district))
    return dossier


def _put_back(names: Collection[str], without: Election, reading: Reading) -> Iterator[tuple[str, Election]]:
    """Each district among the names, and the election with it.

    A spreadsheet's row is dropped before its figures are read, so the input is read once more with all of
    them. Only if one has bad figures, or adds to the votes of the others, is each read by itself.
    """
    rest = tuple(name for name in reading.options.leave_out if name not in names)
    with suppress(InputError):
        whole = reading.under(replace(reading.options, leave_out=rest)).election
        gone = [dict.fromkeys(matching(names, own).values()) for own in (whole.districts, whole.parties)]
        if len(names) == 1 or _lists(whole.regrouped(whole.regrouping(*gone))) == _lists(without):
            for district in gone[0]:
                others = ({name: None for name in own if name != district} for own in gone)
                yield district, whole.regrouped(whole.regrouping(*others))
            return
    for name in names if len(names) > 1 else ():
        yield from _put_back([name], without, reading)


def _lists(election: Election) -> dict[str, object]:
    seats = election.district_seats
    return {name: (seats[at], election.lists_of(at)) for at, name in enumerate(election.districts)}
