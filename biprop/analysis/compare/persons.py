"""Who is elected by one count of an election, and not by the other."""

from collections import Counter

from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Allocation
from biprop.model.days import iso_form
from biprop.model.election import ListName
from biprop.model.names import fold
from biprop.model.regroup import Regrouping


@frozen
class PersonChange:
    district: str
    party: str
    name: str
    elected: bool  # by the later count


def are_two_counts(earlier: Allocation, later: Allocation) -> bool:
    """Whether they can be of one election: both have candidates, and no date says otherwise."""
    dates = {iso_form(result.election.looks.date) for result in (earlier, later)} - {""}
    return len(dates) < 2 and bool(earlier.election.candidates and later.election.candidates)


def person_changes(earlier: Allocated, later: Allocated, names: Regrouping) -> tuple[PersonChange, ...]:
    """By list, those who come in first. A list whose members one count does not name is left out."""
    before, unnamed_before = _members(earlier, names)
    after, unnamed_after = _members(later, later.election.regrouping())
    spellings = {
        fold(person.name): person.name for own in (earlier, later) for person in own.election.candidates
    }
    changes = (
        PersonChange(*name, spellings[person], elected)
        for elected, persons in ((True, after - before), (False, before - after))
        for name, person in persons.elements()
        if name not in unnamed_before | unnamed_after
    )
    return tuple(sorted(changes, key=lambda change: (change.district, not change.elected, change.party)))


def _members(result: Allocated, names: Regrouping) -> tuple[Counter[tuple[ListName, str]], set[ListName]]:
    """The elected by list and folded name, and the lists that have seats but no candidates."""
    members, unnamed = Counter[tuple[ListName, str]](), set()
    for mandates in result.mandates:
        if name := names.list_name(*result.election.list_name(mandates.cell)):
            members.update((name, fold(person.name)) for person in mandates.elected)
            if not mandates.elected:
                unnamed.add(name)
    return members, unnamed
