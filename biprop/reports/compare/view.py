"""What the terminal and the page both show of a comparison, in one language."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property

from biprop.analysis.compare.changes import in_words
from biprop.analysis.compare.sides import Side
from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Impossible
from biprop.law.wording import describe
from biprop.messages import Message, number_text
from biprop.model.notices import Notice
from biprop.model.rules import rules_title
from biprop.reports.layout import Printer

NOTES = Message("compare.gallagher_note"), Message("compare.wasted_note"), Message("compare.behaviour_note")


def side_name(side: Side, language: str) -> str:
    return side.name if isinstance(side.name, str) else side.name.text(language)


def reasons(side: Side) -> list[Message]:
    """Why a side has no seat table."""
    result = side.result
    if isinstance(result, Allocated):
        return []
    causes = (
        result.conflict.reasons
        if isinstance(result, Impossible)
        else [tie.question for tie in result.pending]
    )
    return [Message(f"terminal.status_{result.status}"), *causes]


@frozen
class View:
    sides: Sequence[Side]
    language: str

    @cached_property
    def own(self) -> Side:
        return next(side for side in self.sides if side.kind == "result")

    @cached_property
    def names(self) -> list[str]:
        """For readers; the data files keep what was typed."""
        names = []
        for side in self.sides:
            words = in_words(str(side.name)) if side.kind == "rules" else [side.name]
            names.append(" · ".join(map(Printer(self.language).text, words)))
        return names

    @cached_property
    def parties(self) -> list[str]:
        """Those with a seat on any side, or all if that is open; the strongest first."""
        tables = [side.seats.parties for side in (self.own, *self.sides) if side.seats.parties is not None]
        if self.own.seats.parties is None:
            tables.append(dict.fromkeys(self.own.result.election.parties, 1))
        seated = {party for table in tables for party, seats in table.items() if seats}
        first = {party: seats for table in reversed(tables) for party, seats in table.items()}
        return sorted(seated, key=lambda party: (-first[party], party))

    def cell(self, side: Side, party: str) -> tuple[str, str]:
        """A party's seats on a side, and their change. For a merger, the result has the sum of its parts."""
        seats, change = side.seats.parties, (side.party_changes or {}).get(party, 0)
        if seats is None:
            return "?" if side.result.status == "lot-needed" else "–", ""
        if party in seats:
            return self.number(seats[party]), self.signed(change)
        sums = [other.before.parties or {} for other in self.sides if other.kind == "merger" and other.before]
        parts = next((own[party] for own in sums if party in own and side is self.own), None)
        return "·" if parts is None else f"({self.number(parts)})", self.signed(change)

    def figures(self) -> list[tuple[str, list[str]]]:
        """Rows of the summary: a label, and a text for each side."""
        rows = {
            "compare.moved_parties": [self.number(side.moved[0]) for side in self.sides],
            "compare.moved_lists": [self.number(side.moved[1]) for side in self.sides],
            "compare.gallagher": [self.number(side.gallagher, 2) for side in self.sides],
        }
        for at, key in enumerate(("compare.wasted_parties", "compare.wasted_lists")):
            rows[key] = [
                f"{self.number(wasted.votes)} ({self.number(wasted.share, 1)} %)" if wasted else "–"
                for wasted in (side.wasted[at] for side in self.sides)
            ]
        return [(self.text(key), texts) for key, texts in rows.items()]

    def differences(self, side: Side) -> list[Message]:
        """What sets a side apart: its election, or the rules that the result does not have."""
        election, rules = side.result.election, side.result.rules
        if side.kind in ("previous", "result"):
            file = next((name for name, _ in election.provenance.checksums), self.text("compare.result"))
            return [Message("compare.basis", title=election.looks.title or file, rules=rules_title(rules))]
        if side.kind == "merger":
            return [Message("compare.merged")]
        usual = describe(self.own.result.rules)
        new = [sentence for sentence in describe(rules) if sentence not in usual]
        if self.own.result.rules.winner_seat and not rules.winner_seat:
            new.append(Message("compare.no_winner_seat"))
        if self.own.result.regions and not side.result.regions:
            new.append(Message("regions.as_one"))
        return new or [Message("compare.same_rules")]

    def headline(self, side: Side) -> list[Message]:
        """What moves, or why that is open."""
        parties, lists = side.moved
        if parties is None:
            return [] if side.before is None or reasons(side) else [Message("compare.no_reference")]
        if lists == 0:
            return [Message("compare.nothing_moves")]
        changes = [
            f"{party} {self.signed(change)}" for party, change in _ranked((side.party_changes or {}).items())
        ]
        key = "compare.parties_move" if parties else "compare.parties_stay"
        overall = Message(key, seats=parties, changes=changes)
        return [overall, *([] if lists is None else [Message("compare.lists_move", seats=lists)])]

    def moves(self, side: Side) -> list[tuple[str, list[tuple[str, int]]]]:
        """For each district where seats move: the parties and their changes, gains first."""
        districts: dict[str, list[tuple[str, int]]] = {}
        for (district, party), change in (side.list_changes or {}).items():
            if change:
                districts.setdefault(district, []).append((party, change))
        return [(name, _ranked(own)) for name, own in districts.items()]

    def notices(self, side: Side) -> list[Notice]:
        """That a side has no seats is prominent; the causes can be many."""
        return [*(Notice(reason, prominent=not at) for at, reason in enumerate(reasons(side))), *side.notices]

    def number(self, number: Fraction | float | None, places: int | None = None) -> str:
        return "–" if number is None else number_text(number, self.language, places)

    def signed(self, change: int) -> str:
        return ("+" if change > 0 else "−") + self.number(abs(change)) if change else ""

    def text(self, key: str) -> str:
        return Message(key).text(self.language)


def _ranked(changes: Iterable[tuple[str, int]]) -> list[tuple[str, int]]:
    """The parties whose seats change, gains first."""
    return sorted((move for move in changes if move[1]), key=lambda move: (-move[1], move[0]))
