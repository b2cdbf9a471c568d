"""The findings in sentences."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from biprop.analysis.margins.changes import Change
from biprop.analysis.margins.search import ExtraSeat
from biprop.analysis.margins.shift import GAIN
from biprop.analysis.margins.study import Study
from biprop.analysis.surprises import Surprise
from biprop.law.allocation import Allocation
from biprop.law.election import Cell
from biprop.law.voters import votes_per_voter
from biprop.messages import Message, localise, number_text
from biprop.reports.quotients import quotient_text
from biprop.rounding.methods import method

CALLS = 10  # that the page and the JSON lead with
_MOST_DISTRICTS = 4  # that one sentence names


@dataclass(frozen=True)
class Wording:
    result: Allocation
    language: str

    def headline(self, study: Study) -> str:
        """The smallest margin, and the closest call that changes the parties' totals."""
        if not study.calls:
            return self.call(study.margins[0].gain if study.rests_on_lot else None)
        first, overall = study.calls[0], next((each for each in study.calls if each.party_moves), None)
        total = sum(self.result.election.votes.district_totals())
        sentences = [Message("margins.headline", votes=first.votes, total=total)]
        if overall:
            sentences.append(Message("margins.headline_overall", votes=overall.votes))
        return self._joined(sentences)

    def call(self, change: Change | None) -> str:
        """With so many votes more or fewer, this would happen."""
        if change is None:
            return self.text("margins.never")
        if not change.votes:
            return self.text("margins.by_lot", tied=self._tied(change))
        key = "margins.with_more" if change.sign == GAIN else "margins.with_fewer"
        premise = Message(key, votes=change.votes, list=self.list_name(change.cell))
        return self._joined([*self._effect(change, premise), *self._causes(change)])

    def in_brief(self, change: Change | None) -> list[str]:
        """The same without the premise, as the lines of a table's cell."""
        if change is None:
            return []
        if change.outcome == "seats-move":
            overall = [self._side(change.party_moves, sign) for sign in (-1, 1)]
            lines = [Message("margins.arrow_overall", losers=overall[0], winners=overall[1])] * any(overall)
            lines += self._transfers(change, "margins.arrow")
        else:
            lines = [Message(f"margins.brief_{change.outcome}", tied=self._tied(change))]
        return [each.text(self.language) for each in (*lines, *self._causes(change))]

    def voters(self, change: Change) -> int | None:
        """How many voters have that many votes between them; None where each has one."""
        each = votes_per_voter(self.result.election.district_seats[change.cell[0]], self.result.rules)
        return -(-change.votes // each) if each > 1 else None

    def where(self, extra: ExtraSeat) -> str:
        election = self.result.election
        if not extra.ways:
            return self.text("margins.nowhere")
        if len(extra.ways) == election.votes.stood[:, extra.party].sum() > 2:
            return self.text("margins.anywhere")
        return self.text("margins.either", name=sorted(election.districts[way.cell[0]] for way in extra.ways))

    def at_whose_cost(self, extra: ExtraSeat) -> str:
        """Where the ways differ or a lot would decide, all who might pay."""
        parties = {party for way in extra.ways for party, seats in way.party_moves.items() if seats < 0}
        certain = all(way.party_moves == extra.ways[0].party_moves for way in extra.ways)
        parties |= (tied := {party for way in extra.ways for party in way.tied_parties}) - {extra.party}
        return self.text(
            "common.name" if certain and not tied else "margins.either", name=self._names(parties)
        )

    def surprise(self, surprise: Surprise) -> str:
        result, district = self.result, surprise.district
        assert result.seats is not None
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
        district, party = self.result.election.list_name(cell)
        return Message("common.list", district=district, party=party)

    def text(self, key: str, **values: object) -> str:
        return Message(key, **values).text(self.language)

    def _effect(self, change: Change, premise: Message) -> list[Message]:
        if change.outcome != "seats-move":
            return [Message(f"margins.then_{change.outcome}", premise=premise, tied=self._tied(change))]
        transfers, overall = self._transfers(change, "margins.transfer"), change.party_moves
        count = sum(seats for _, seats in change.moves if seats > 0)
        places: object = transfers
        if len(transfers) > _MOST_DISTRICTS:
            places = Message("margins.in_districts", count=len(transfers))
        if not overall:
            return [Message("margins.then_swap", premise=premise, count=count, places=places)]
        losers, winners = self._side(overall, -1), self._side(overall, 1)
        between = max(sum(sign * seats for seats in overall.values() if sign * seats > 0) for sign in (-1, 1))
        return [
            Message("margins.then_overall", premise=premise, count=between, losers=losers, winners=winners),
            Message("margins.changing_hands", count=count, places=places),
        ]

    def _causes(self, change: Change) -> list[Message]:
        """The quorum and the like; a plain matter of rounding needs no word."""
        crossing = ("passing", change.passing), ("failing", change.failing)
        causes = [
            Message(f"margins.{key}", parties=self._names(parties)) for key, parties in crossing if parties
        ]
        if change.route == "winner":
            causes.append(
                Message("margins.first_place", district=self.result.election.districts[change.cell[0]])
            )
        if change.route == "votes" and change.sign != GAIN:
            causes.append(Message("margins.last_vote"))
        return causes + [Message("margins.falls_back")] * change.falls_back

    def _transfers(self, change: Change, key: str) -> list[Message]:
        """District by district, the list's own first."""
        districts: dict[int, dict[int, int]] = {}
        for (district, party), seats in sorted(change.moves, key=lambda move: move[0][0] != change.cell[0]):
            districts.setdefault(district, {})[party] = seats
        names = self.result.election.districts
        return [
            Message(key, district=names[district], losers=self._side(moves, -1), winners=self._side(moves, 1))
            for district, moves in districts.items()
        ]

    def _side(self, moves: Mapping[int, int], sign: int) -> list[str]:
        """Those who win seats, or lose them, with the number where it is not plain."""
        names = self.result.election.parties
        side = {names[party]: abs(seats) for party, seats in moves.items() if sign * seats > 0}
        if moves and not side:  # an uncontested district's seats stay empty
            return [self.text("margins.nobody")]
        return [name if seats == 1 else f"{name} ({seats})" for name, seats in side.items()]

    def _tied(self, change: Change) -> list[object]:
        return [*self._names(change.tied_parties)] or [*map(self.list_name, change.tied_cells)]

    def _names(self, parties: Iterable[int]) -> list[str]:
        return [self.result.election.parties[party] for party in sorted(parties)]

    def _joined(self, sentences: Iterable[Message]) -> str:
        return " ".join(sentence.text(self.language) for sentence in sentences)
