"""Reports whose sums may hold, but which look like a mishap. These are doubts, not contradictions."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction

from biprop.messages import Message
from biprop.model.controls import FailedControl, failure
from biprop.model.units import CountingUnit, Figure

_FEWEST_LISTS, _FEWEST_VOTES = 3, 100  # with fewer, two units can agree by chance
_MOST_MENTIONS = 2  # no canton lets a name stand more often on one ballot
_FEWEST_COPIED = 4  # different figures; a list's candidates lie closer together than lists do
_FEWEST_DUE = 20  # voters to be expected, for it to be odd that there is none


def doubtful_reports(
    reports: Mapping[str, Sequence[CountingUnit]], votes_per_voter: Mapping[str, int]
) -> Iterator[FailedControl]:
    """`reports` has the units that have reported. Both are by district."""
    every = [unit for units in reports.values() for unit in units]
    yield from (control for units in reports.values() for control in _missing_lists(units))
    yield from (copies := list(_same_figures(unit for unit in every if unit.name)))
    copied = {(control.district, control.unit) for control in copies}
    for district, units in reports.items():
        if len(units) > 1:
            yield from _lists_at_zero(units, votes_per_voter[district])
            yield from _candidates_at_zero(units)
            yield from _same_candidates(unit for unit in units if (district, unit.name) not in copied)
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


def _same_candidates(units: Iterable[CountingUnit]) -> Iterator[FailedControl]:
    """As when only the sheet of the candidates is copied, or one list's part of it. Within one district."""
    first: dict[tuple[str, frozenset[object]], CountingUnit] = {}
    for unit in sorted(units, key=lambda unit: unit.name):
        lists, same = _personal_votes(unit), defaultdict(list)
        for party, personal in lists.items():
            if (twin := first.setdefault((party, frozenset(personal.items())), unit)) is not unit:
                same[twin.name].append(party)
        for other, parties in same.items():
            figures = [votes for party in parties for votes in lists[party].values()]
            fewest = _FEWEST_COPIED if len(parties) < len(lists) else _FEWEST_LISTS
            if len(set(figures) - {0}) >= fewest and sum(figures) >= _FEWEST_VOTES:
                finding = Message(
                    "controls.same_candidates", parties=parties, other=other, votes=sum(figures)
                )
                yield failure("same-figures", unit, finding, is_certain=False)


def _personal_votes(unit: CountingUnit) -> dict[str, dict[str, int]]:
    """By party, then by name."""
    lists: dict[str, dict[str, int]] = defaultdict(dict)
    for (party, name), votes in sorted(unit.candidate_votes.items()):
        lists[party][name] = votes
    return lists


def _lists_at_zero(units: Sequence[CountingUnit], votes_per_voter: int) -> Iterator[FailedControl]:
    """A zero or a dash in place of a figure. Where the ballots are known in full, the sums show it."""
    rows = [(unit.votes, sum(unit.votes.values())) for unit in units]
    for unit, parties in zip(units, _odd_zeros(rows, _FEWEST_DUE * votes_per_voter), strict=True):
        for party in () if unit.ballots.fix_the_votes else parties:
            finding = Message("controls.list_at_zero", total=sum(unit.votes.values()))
            yield failure("out-of-line", unit, finding, party, is_certain=False)


def _candidates_at_zero(units: Sequence[CountingUnit]) -> Iterator[FailedControl]:
    """Likewise within a list. Where its additional votes are known, its sum shows it."""
    personal = list(map(_personal_votes, units))
    for party in sorted({party for lists in personal for party in lists}):
        rows = [
            (lists.get(party, {}), unit.votes.get(party, 0))
            for unit, lists in zip(units, personal, strict=True)
        ]
        for unit, (_, votes), names in zip(units, rows, _odd_zeros(rows, _FEWEST_DUE), strict=True):
            if (
                names
                and party not in unit.additional_votes
                and not any(own.party == party for own in _never_named(unit))
            ):
                finding = Message("controls.candidates_at_zero", people=names, votes=votes)
                yield failure("out-of-line", unit, finding, party, is_certain=False)


def _odd_zeros(rows: Sequence[tuple[Mapping[str, Figure], Figure]], fewest: int) -> Iterator[list[str]]:
    """For each row of parts and their whole, the parts at 0 that would have `fewest` by their usual share.

    That is the lower median of the shares that are not 0, so that a stronghold does not set it.
    """
    zeros = {name for parts, _ in rows for name, votes in parts.items() if not votes}
    usual = {}
    for name in zeros:
        if shares := [Fraction(parts[name], whole) for parts, whole in rows if whole and parts.get(name)]:
            usual[name] = sorted(shares)[(len(shares) - 1) // 2]
    for parts, whole in rows:
        yield sorted(
            name for name, votes in parts.items() if not votes and usual.get(name, 0) * whole >= fewest
        )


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
