"""What the terminal and the page both show of a comparison, in one language."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property

from biprop.analysis.compare.changes import has_words, in_words
from biprop.analysis.compare.sides import Side, own_side
from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Impossible
from biprop.law.wording import describe
from biprop.messages import Message, number_text
from biprop.model.days import iso_form
from biprop.model.notices import Notice
from biprop.model.rules import rules_title
from biprop.reports.layout import Printer


def side_name(side: Side, language: str) -> str:
    return side.name if isinstance(side.name, str) else side.name.text(language)


def caveats(sides: Iterable[Side]) -> list[Message]:
    """Only an election that was not held in this way needs one."""
    is_made_up = any(side.kind in ("published", "rules", "merger") for side in sides)
    return [Message("compare.behaviour_note")] * is_made_up


def reasons(side: Side) -> list[Message]:
    """Why a side has no seat table."""
    result = side.result
    if side.published or isinstance(result, Allocated):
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
    for_voters: bool = False  # then nothing is shown that is meant for the operator

    @cached_property
    def own(self) -> Side:
        return own_side(self.sides)

    @cached_property
    def names(self) -> list[str]:
        """For readers; the data files keep what was typed."""
        names = [" · ".join(map(Printer(self.language).text, self._words(side))) for side in self.sides]
        return [
            f"{name} ({names[:at].count(name) + 1})" if names.count(name) > 1 else name
            for at, name in enumerate(names)
        ]

    def _words(self, side: Side) -> list[Message | str]:
        if side.kind == "rules":
            typed = str(side.name)
            return (
                [rules_title(side.result.rules)]
                if self.for_voters and not has_words(typed)
                else in_words(typed)
            )
        return [self.name(side)]

    def name(self, side: Side) -> Message | str:
        """Two counts of one election are not called two elections."""
        if self.are_two_counts and side.kind in ("previous", "result"):
            return Message("compare.later_count" if side is self.own else "compare.earlier_count")
        return side.name

    @property
    def notes(self) -> list[Message]:
        return [Message("compare.gallagher_note"), Message("compare.wasted_note"), *caveats(self.sides)]

    @cached_property
    def are_two_counts(self) -> bool:
        """Whether the previous election has the same date."""
        first, date = self.sides[0], iso_form(self.own.result.election.looks.date)
        return first.kind == "previous" and bool(date) and iso_form(first.result.election.looks.date) == date

    def baseline(self, side: Side) -> Side:
        """The side against which this one is measured."""
        first = self.sides[0]
        return first if side is self.own or (first.published and side.kind == "rules") else self.own

    def heading(self, side: Side) -> str:
        """Such as "2019 → 2023"."""
        return " → ".join(self.names[self.sides.index(own)] for own in (self.baseline(side), side))

    @cached_property
    def share_rows(self) -> list[tuple[str, str, str, Fraction, str]]:
        """Each party with its share of the voters before and now, and the change as a number and as text."""
        own, before = self.own, self.own.shares_before or {}
        ranked = sorted(
            own.share_changes, key=lambda party: (-own.shares.get(party, 0), -before.get(party, 0))
        )
        # A second count differs by less than a tenth of a point.
        places = 1 if any(abs(change) >= 1 for change in own.share_changes.values()) else 2

        def share(shares: Mapping[str, Fraction], party: str) -> str:
            return f"{self.number(shares[party], places)} %" if party in shares else "–"

        changes = {party: round(own.share_changes[party], places) for party in ranked}
        return [
            (
                party,
                share(before, party),
                share(own.shares, party),
                change,
                self.signed(change, places) or self.number(0, places),
            )
            for party, change in changes.items()
        ]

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
            return "?" if side.status == "lot-needed" else "–", ""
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
        if side.published:
            return [Message("compare.as_published")]
        if side.kind in ("previous", "result"):
            file = next((name for name, _ in election.provenance.checksums), self.text("compare.result"))
            title = election.looks.title_in(self.language) or file
            return [Message("compare.basis", title=title, rules=rules_title(rules))]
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
        if lists == 0 and side.persons:
            return [Message("compare.only_persons"), *self.persons(side)]
        if lists == 0:
            return [Message("compare.nothing_moves"), *self.persons(side)]
        changes = [
            f"{party} {self.signed(change)}" for party, change in _ranked((side.party_changes or {}).items())
        ]
        key = "compare.parties_move" if parties else "compare.parties_stay"
        overall = Message(key, seats=parties, changes=changes)
        by_list = [] if lists is None else [Message("compare.lists_move", seats=lists)]
        return [overall, *by_list, *self.persons(side)]

    def persons(self, side: Side) -> list[Message]:
        """Who comes in and who drops out between two counts."""
        if not side.persons:
            return [] if side.persons is None else [Message("compare.same_persons")]
        sentences = []
        for key, elected in ("compare.persons_in", True), ("compare.persons_out", False):
            persons = [
                Message("compare.person", **vars(own)) for own in side.persons if own.elected == elected
            ]
            sentences += [Message(key, persons=persons)] if persons else []
        return sentences

    def moves(self, side: Side) -> list[tuple[str, list[tuple[str, int]]]]:
        """For each district where seats move: the parties and their changes, gains first."""
        districts: dict[str, list[tuple[str, int]]] = {}
        for (district, party), change in (side.list_changes or {}).items():
            if change:
                districts.setdefault(district, []).append((party, change))
        return [(self._district(side, name), _ranked(own)) for name, own in districts.items()]

    def _district(self, side: Side, name: str) -> str:
        if name not in side.resized:
            return name
        before, now = side.resized[name]
        return Message("compare.resized", district=name, before=before, now=now).text(self.language)

    def notices(self, side: Side) -> list[Notice]:
        """That a side has no seats is prominent; the causes can be many. The matching is told apart."""
        causes = [Notice(reason, prominent=not at) for at, reason in enumerate(reasons(side))]
        own = (notice for notice in side.notices if notice not in side.matching)
        return causes + [notice for notice in own if not (self.for_voters and notice.for_operator)]

    def number(self, number: Fraction | float | None, places: int | None = None) -> str:
        return "–" if number is None else number_text(number, self.language, places)

    def signed(self, change: Fraction | int, places: int | None = None) -> str:
        return ("+" if change > 0 else "−") + self.number(max(change, -change), places) if change else ""

    def text(self, key: str) -> str:
        return Message(key).text(self.language)


def _ranked(changes: Iterable[tuple[str, int]]) -> list[tuple[str, int]]:
    """The parties whose seats change, gains first."""
    return sorted((move for move in changes if move[1]), key=lambda move: (-move[1], move[0]))
