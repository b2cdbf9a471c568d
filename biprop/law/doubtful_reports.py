"""Reports whose sums may hold, but which look like a mishap. These are doubts, not contradictions."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from biprop.messages import Message
from biprop.model.controls import FailedControl, failure
from biprop.model.units import CountingUnit

_FEWEST_LISTS, _FEWEST_VOTES = 3, 100  # with fewer, two units can agree by chance
_MOST_MENTIONS = 2  # no canton lets a name stand more often on one ballot


def doubtful_reports(reports: Mapping[str, Sequence[CountingUnit]]) -> Iterator[FailedControl]:
    """`reports` has the units that have reported, by district."""
    every = [unit for units in reports.values() for unit in units]
    yield from (control for units in reports.values() for control in _missing_lists(units))
    yield from _same_figures(unit for unit in every if unit.name)
    yield from (control for unit in every for control in (*_too_often_named(unit), *_never_named(unit)))


def _missing_lists(units: Sequence[CountingUnit]) -> Iterator[FailedControl]:
    """A row that is missing may stand for no votes, for lost ones, or for a list under another name."""
    mentions = Counter(party for unit in units for party, votes in unit.votes.items() if votes)
    for unit in units:
        has_own_list = any(mentions[party] == 1 and votes for party, votes in unit.votes.items())
        missing = sorted(mentions.keys() - unit.votes.keys())
        if missing and (has_own_list or not unit.ballots.fix_the_votes):
            finding = Message("controls.missing_lists", parties=missing, votes=sum(unit.votes.values()))
            yield failure(
                "missing-list", unit, finding, None if missing[1:] else missing[0], is_certain=False
            )


def _same_figures(units: Iterable[CountingUnit]) -> Iterator[FailedControl]:
    """As when one commune's sheet is copied for the next."""
    first: dict[frozenset[object], CountingUnit] = {}
    for unit in sorted(units, key=lambda unit: (unit.district, unit.name)):
        votes = sum(unit.votes.values())
        if len(set(unit.votes.values()) - {0}) >= _FEWEST_LISTS and votes >= _FEWEST_VOTES:
            twin = first.setdefault(frozenset(unit.votes.items()), unit)
            if twin is not unit:
                finding = Message("controls.same_figures", other=twin.label, votes=votes)
                yield failure("same-figures", unit, finding, is_certain=False)


def _too_often_named(unit: CountingUnit) -> Iterator[FailedControl]:
    """More than the list's votes is a contradiction, and said as such."""
    if not (ballots := unit.ballots.valid):
        return
    for (party, name), votes in sorted(unit.candidate_votes.items()):
        if _MOST_MENTIONS * ballots < votes <= unit.votes.get(party, 0):
            finding = Message("controls.too_often", name=name, votes=votes, ballots=ballots)
            yield failure("out-of-line", unit, finding, party, is_certain=False)


def _never_named(unit: CountingUnit) -> Iterator[FailedControl]:
    """Voters fill a list's lines with names before they leave any empty."""
    named = {party for (party, _), votes in unit.candidate_votes.items() if votes}
    unnamed = {party for party, _ in unit.candidate_votes} - named if named else set()
    for party in sorted(unnamed):
        if (votes := unit.votes.get(party, 0)) >= _FEWEST_VOTES:
            finding = Message("controls.never_named", votes=votes)
            yield failure("out-of-line", unit, finding, party, is_certain=False)
