"""The table of votes as text, and the changes that the cells typed into it mean."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from biprop.errors import Fault, InputError, raise_faults
from biprop.escaping import escape
from biprop.exact import exact_text
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.changes import Changes, Correction
from biprop.model.election import Election
from biprop.model.names import fold
from biprop.readers.grids.cells import Grid, Position
from biprop.readers.grids.numbers import Number, is_ambiguous, read_count, read_number
from biprop.readers.inputs import ReadOptions
from biprop.readers.sheets.keywords import Role
from biprop.readers.sheets.names import check_names
from biprop.readers.sheets.survey import Heading, Survey
from biprop.readers.text import shorten
from biprop.tasks.source import Edits

_SIGNED = re.compile(r"([-+−–]) ?([0-9].*)")


@frozen
class TypedTable:
    """Row 0 names the parties, column 0 the districts, and column 1 has their seats."""

    election: Election  # as it was read
    edits: Edits
    left_out: frozenset[Position] = frozenset()  # the cells that hold their names
    language: str | None = None  # if given, "+53" and "−53" change a list's votes by so many

    @classmethod
    def showing(cls, election: Election) -> "TypedTable":
        """The original with the election's changes typed over it: the inverse of `read`."""
        changes = election.changes
        edits = {(district + 1, 0): name for district, name in changes.district_names.items()}
        edits |= {(0, party + 2): name for party, name in changes.party_names.items()}
        edits |= {(district + 1, 1): str(seats) for district, seats in changes.district_seats.items()}
        for (district, party), votes in changes.votes.items():
            text = _text(votes)
            edits[district + 1, party + 2] = f"{text}0" if is_ambiguous(text) else text
        left_out = {(district + 1, 0) for district in changes.left_out_districts}
        left_out |= {(0, party + 2) for party in changes.left_out_parties}
        return cls(election.original, edits, frozenset(left_out))

    def before(self, at: Position) -> str:
        """The cell as the election has it; empty in an added row or column."""
        election, district, party = self.election, at[0] - 1, at[1] - 2
        if district >= len(election.districts) or party >= len(election.parties):
            return ""
        if district < 0:
            return election.parties[party] if party >= 0 else ""
        if party < 0:
            return str(election.district_seats[district]) if at[1] else election.districts[district]
        return exact_text(election.votes[district, party]) if election.votes.stood[district, party] else ""

    def __getitem__(self, at: Position) -> str:
        return self.edits[at] if at in self.edits else self.before(at)

    def place(self, at: Position) -> Message:
        district = self[at[0], 0] or Message("web.district_number", number=at[0])
        party = self[0, at[1]] or Message("web.party_number", number=at[1] - 1)
        if not at[0]:
            return Message("changes.party_name", number=at[1] - 1)
        if not at[1]:
            return Message("changes.district_name", number=at[0])
        if at[1] == 1:
            return Message("changes.seats_of", district=district)
        return Message("common.list", district=district, party=party)

    def change(self, at: Position) -> Message:
        """The cell before and after."""
        new = _text(self._figure(at)) if self.language and _SIGNED.fullmatch(self[at]) else self[at]
        return Correction(self.place(at), self.before(at), new).message

    def read(self) -> Changes:
        """Added rows and columns count once they hold something. Raises InputError with the faulty cells."""
        if not self.edits and not self.left_out:
            return Changes()
        old = self.election
        rows = {*range(1, len(old.districts) + 1), *(row for row, _ in self.edits if row)}
        columns = {*range(2, len(old.parties) + 2), *(column for _, column in self.edits if column > 1)}
        districts = self._names([(row, 0) for row in sorted(rows)])
        parties = self._names([(0, column) for column in sorted(columns)])
        district = {row: index for index, (row, _) in enumerate(districts)}
        party = {column: index for index, (_, column) in enumerate(parties)}
        cells = {
            (row, column)
            for row, column in self.edits
            if row in district and (column == 1 or column in party)
        }
        faults = self._name_faults(districts, old.districts) + self._name_faults(parties, old.parties)
        figures = self._figures(cells | {(row, 1) for row in district if row > len(old.districts)}, faults)
        raise_faults(sorted(faults, key=lambda fault: fault.cell or (0, 0)))
        return Changes(
            {district[at[0]]: name for at, name in districts.items() if name != self.before(at)},
            {party[at[1]]: name for at, name in parties.items() if name != self.before(at)},
            {district[row]: int(seats or 0) for (row, column), seats in figures.items() if column == 1},
            {(district[row], party[column]): votes for (row, column), votes in figures.items() if column > 1},
            frozenset(district[at[0]] for at in self.left_out & districts.keys()),
            frozenset(party[at[1]] for at in self.left_out & parties.keys()),
        )

    def _names(self, cells: Sequence[Position]) -> dict[Position, str]:
        """What is left out needs no name: it keeps the one that was read, or else is not added at all."""
        names = {at: (self[at] or self.before(at)) if at in self.left_out else self[at] for at in cells}
        return {at: name for at, name in names.items() if name or at not in self.left_out}

    def _name_faults(self, names: dict[Position, str], known: tuple[str, ...]) -> list[Fault]:
        survey = Survey(Grid("", ()), ReadOptions())
        survey.know(names.values())
        alike = Counter(map(fold, known))  # where the input allowed names to differ in case alone, they may
        headings = [Heading(escape(name), at, Role.NAME) for at, name in names.items()]
        check_names(survey, headings, {name for name in known if alike[fold(name)] > 1})
        # The readers' own sentences speak of a file's lines.
        return [
            self._fault(
                Message("web.name_twice", name=names[at]) if names[at] else Message("web.no_name"), at
            )
            for at in (fault.cell for fault in survey.faults)
            if at
        ]

    def _figures(self, cells: set[Position], faults: list[Fault]) -> dict[Position, Number | None]:
        """Those that differ from what was read. What is left out may be faulty."""
        figures = {}
        for at in sorted(cells):
            try:
                if _text(figure := self._figure(at)) != self.before(at):
                    figures[at] = figure
            except InputError as error:
                if not self.left_out & {(at[0], 0), (0, at[1])}:
                    faults.append(replace(error.faults[0], place=self.place(at), cell=at))
        return figures

    def _figure(self, at: Position) -> Number | None:
        text = self[at]
        if signed := _SIGNED.fullmatch(text):
            return self._stepped(at, signed)
        if at[1] > 1:
            return read_number(text)
        if (seats := read_count(text)) is None:
            raise InputError(Message("web.no_seats"))
        return seats

    def _stepped(self, at: Position, signed: re.Match[str]) -> Number:
        sign, digits, shown = signed[1], signed[2], shorten(signed[0])
        if self.language is None:
            raise InputError(Message("web.signed", value=shown))
        try:
            # Only English pages print a comma between the thousands.
            step = read_number(digits, "point" if self.language == "en" and "," in digits else None) or 0
        except InputError:
            raise InputError(Message("web.no_step", value=shown)) from None
        votes = self.election.votes[at[0] - 1, at[1] - 2]
        if sign != "+" and step > votes:
            raise InputError(Message("web.below_zero", value=shown, votes=votes))
        return votes + step if sign == "+" else votes - step

    def _fault(self, message: Message, at: Position) -> Fault:
        return Fault(message, place=self.place(at), cell=at)


def _text(figure: Number | None) -> str:
    return "" if figure is None else exact_text(Fraction(figure))
