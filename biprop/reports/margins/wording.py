"""The findings in sentences."""

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cache, cached_property
from typing import Generic, TypeVar

from biprop.analysis.margins.changes import Change
from biprop.analysis.margins.search import ExtraSeat
from biprop.analysis.margins.shift import GAIN
from biprop.analysis.margins.study import Study
from biprop.analysis.margins.surprises import Surprise
from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Allocation
from biprop.law.voters import votes_per_voter
from biprop.messages import Message, localise, number_text
from biprop.model.election import Cell
from biprop.reports.quotients import quotient_text
from biprop.rounding.methods import method

CALLS = 10  # that the page and the JSON lead with
_MOST_CHOICES = 3  # of equally cheap districts that are named
_MOST_DISTRICTS = 6  # that one sentence names
_Outcome = TypeVar("_Outcome", bound=Allocation)


@frozen
class Wording(Generic[_Outcome]):
    """A change can start from any outcome; a surprise needs seats."""

    result: _Outcome
    language: str

    def headline(self, study: Study) -> str:
        """The smallest margin, and the closest call that changes the parties' totals."""
        drawn = (margin.gain for margin in study.margins if margin.gain and not margin.gain.votes)
        by_lot = list(map(self.call, {change.region: change for change in drawn}.values()))
        if not study.calls:
            return " ".join(by_lot) or self.call(None)
        first, overall = study.calls[0], next((call for call in study.calls if call.party_moves), None)
        total = sum(self.result.election.votes.district_totals())
        key = "margins.headline_both" if first is overall else "margins.headline"
        sentences = [Message(key, votes=first.votes, total=total)]
        if overall and first is not overall:
            sentences.append(Message("margins.headline_overall", votes=overall.votes))
        lead = [self.text("regions.elsewhere")] if by_lot else []
        return " ".join([*by_lot, *lead, self._joined(sentences)])

    def call(self, change: Change | None, with_moves: bool = True) -> str:
        """With so many votes more or fewer, this would happen."""
        return self._calls(change, with_moves)

    # A large table has thousands of changes. Each is told in three files, and they share most of their parts.
    @cached_property
    def _calls(self) -> Callable[[Change | None, bool], str]:
        return cache(self._call)

    @cached_property
    def _places(self) -> Callable[[str, int, tuple[tuple[int, int], ...]], str]:
        return cache(self._place)

    @cached_property
    def _list_names(self) -> Callable[[Cell], str]:
        return cache(lambda cell: self.list_name(cell).text(self.language))

    def _call(self, change: Change | None, with_moves: bool) -> str:
        if change is None:
            return self.text("margins.never")
        if not change.votes:
            return self._joined([_in_region(change, Message("margins.by_lot", tied=self._tied(change)))])
        sentences = [self._effect(change), *self._causes(change)]
        if with_moves and (places := self._transfers(change, "margins.transfer")):
            key = "margins.moves" if len(places) <= _MOST_DISTRICTS else "margins.many_moves"
            sentences.append(Message(key, places=places, count=len(places)))
        return self._joined(sentences)

    def figure(self, change: Change | None) -> str:
        """The votes more or fewer, with their sign."""
        if change is None:
            return "–"
        sign = "+" if change.sign == GAIN else "−"
        return sign * bool(change.votes) + number_text(change.votes, self.language)

    def moves(self, change: Change) -> list[str]:
        return self._transfers(change, "margins.arrow")

    def in_brief(self, change: Change | None) -> list[Message]:
        """What would happen, as the lines of a table's cell."""
        if change is None:
            return []
        lines = self._causes(change)
        if change.outcome != "seats-move":
            lines.append(Message(f"margins.brief_{change.outcome}", tied=self._tied(change)))
        elif overall := change.party_moves:
            losers, winners = self._side(overall, -1), self._side(overall, 1)
            lines.append(Message("margins.arrow_overall", losers=losers, winners=winners))
        return lines

    def voters(self, change: Change) -> int | None:
        """How many voters have that many votes between them; None where each has one."""
        per_voter = votes_per_voter(self.result.election.district_seats[change.cell[0]], self.result.rules)
        return -(-change.votes // per_voter) if per_voter > 1 else None

    def where(self, extra: ExtraSeat) -> list[str]:
        """The districts, any one of which will do."""
        election = self.result.election
        if len(extra.ways) == election.votes.stood[:, extra.party].sum() > 2:
            return [self.text("margins.anywhere")]
        names = sorted(election.districts[way.cell[0]] for way in extra.ways)
        if len(names) > _MOST_CHOICES:
            return [self.text("margins.any_of", count=len(names), district=names[0])]
        return names or [self.text("margins.nowhere")]

    def at_whose_cost(self, extra: ExtraSeat) -> str:
        """Where the ways differ or a lot would decide, all who might pay."""
        parties = {party for way in extra.ways for party, seats in way.party_moves.items() if seats < 0}
        certain = all(way.party_moves == extra.ways[0].party_moves for way in extra.ways)
        parties |= (tied := {party for way in extra.ways for party in way.tied_parties}) - {extra.party}
        return self.text(
            "common.name" if certain and not tied else "margins.either", name=self._names(parties)
        )

    def surprise(self: "Wording[Allocated]", surprise: Surprise) -> str:
        result, district = self.result.holding(surprise.district)
        facts: dict[str, object] = {"district": result.election.districts[district]}
        for side, party in ("stronger", surprise.stronger), ("weaker", surprise.weaker):
            divisor, quotient = result.divisors.parties[party], result.quotient((district, party))
            facts |= {
                side: result.election.parties[party],
                f"{side}_votes": result.election.votes[district, party],
                f"{side}_seats": int(result.seats[district, party]),
            }
            if divisor is not None and quotient is not None:
                shown = quotient_text(quotient, method(result.lower_method), places=2)
                facts[f"{side}_divisor"] = number_text(divisor, self.language)
                facts[f"{side}_quotient"] = localise(shown, self.language)
        reasons = ["divisors", "lot"] if surprise.reason == "lot" else [surprise.reason]
        keys = ["margins.surprise", *(f"margins.because_{reason}" for reason in reasons)]
        return self._joined(Message(key, **facts) for key in keys)

    def list_name(self, cell: Cell) -> Message:
        """In a form that needs no article or preposition."""
        district, party = self.result.election.list_name(cell)
        return Message("margins.list", party=party, district=district)

    def text(self, key: str, **values: object) -> str:
        return Message(key, **values).text(self.language)

    def _effect(self, change: Change) -> Message:
        key = "margins.with_more" if change.sign == GAIN else "margins.with_fewer"
        premise, overall = (
            Message(key, votes=change.votes, list=self.list_name(change.cell)),
            change.party_moves,
        )
        if change.outcome != "seats-move":
            return Message(f"margins.then_{change.outcome}", premise=premise, tied=self._tied(change))
        if not overall:
            return Message("margins.then_swap", premise=premise, count=_moving(dict(change.moves).values()))
        losers, winners, count = self._side(overall, -1), self._side(overall, 1), _moving(overall.values())
        return Message("margins.then_overall", premise=premise, count=count, losers=losers, winners=winners)

    def _causes(self, change: Change) -> list[Message]:
        """The quorum and the like; a plain matter of rounding needs no word."""
        crossing = ("margins.passing", change.passing), ("margins.failing", change.failing)
        causes = [
            _in_region(change, Message(key, parties=self._names(parties)))
            for key, parties in crossing
            if parties
        ]
        if change.route == "winner":
            causes.append(
                Message("margins.first_place", district=self.result.election.districts[change.cell[0]])
            )
        if change.route == "votes" and change.sign != GAIN:
            causes.append(Message("margins.last_vote"))
        return causes + [Message("margins.falls_back")] * change.falls_back

    def _transfers(self, change: Change, key: str) -> list[str]:
        """District by district, the list's own first."""
        districts: dict[int, dict[int, int]] = {}
        for (district, party), seats in sorted(change.moves, key=lambda move: move[0][0] != change.cell[0]):
            districts.setdefault(district, {})[party] = seats
        return [self._places(key, district, tuple(moves.items())) for district, moves in districts.items()]

    def _place(self, key: str, district: int, moves: tuple[tuple[int, int], ...]) -> str:
        losers, winners = self._side(dict(moves), -1), self._side(dict(moves), 1)
        return self.text(
            key, district=self.result.election.districts[district], losers=losers, winners=winners
        )

    def _side(self, moves: Mapping[int, int], sign: int) -> list[str]:
        """Those who win seats, or lose them, with the number where it is not plain."""
        names = self.result.election.parties
        side = {names[party]: abs(seats) for party, seats in moves.items() if sign * seats > 0}
        if moves and not side:  # an uncontested district's seats stay empty
            return [self.text("margins.nobody")]
        return [name if seats == 1 else f"{name} ({seats})" for name, seats in side.items()]

    def _tied(self, change: Change) -> list[str]:
        return self._names(change.tied_parties) or [*map(self._list_names, change.tied_cells)]

    def _names(self, parties: Iterable[int]) -> list[str]:
        return [self.result.election.parties[party] for party in sorted(parties)]

    def _joined(self, sentences: Iterable[Message]) -> str:
        return " ".join(sentence.text(self.language) for sentence in sentences)


def _in_region(change: Change, sentence: Message) -> Message:
    return sentence if change.region is None else change.region.about(sentence)


def _moving(moves: Collection[int]) -> int:
    """The seats won, or those lost if they are more."""
    return (sum(map(abs, moves)) + abs(sum(moves))) // 2
