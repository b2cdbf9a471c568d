"""An election with cells typed over it. Only those are read again, so all else stays exactly as it was."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

from biprop.errors import Fault, InputError, raise_faults
from biprop.escaping import escape
from biprop.exact import exact_text
from biprop.messages import Message
from biprop.model.election import Election, Votes
from biprop.model.names import fold
from biprop.readers.grids.cells import Grid, Position
from biprop.readers.grids.numbers import Number, read_count, read_number
from biprop.readers.inputs import ReadOptions
from biprop.readers.sheets.keywords import Role
from biprop.readers.sheets.names import check_names
from biprop.readers.sheets.survey import Heading, Survey
from biprop.web.source import Edits, change


@dataclass(frozen=True)
class Table:
    """Row 0 names the parties, column 0 the districts, and column 1 has their seats."""

    election: Election
    edits: Edits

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
            return Message("web.party_name", number=at[1] - 1)
        if at[1] < 2:
            return Message("web.seats_of" if at[1] else "web.district_name", district=district, number=at[0])
        return Message("common.list", district=district, party=party)

    def changes(self) -> list[Message]:
        return [change(self.place(at), self.before(at), text) for at, text in sorted(self.edits.items())]

    def read(self) -> Election:
        """Added rows and columns count once they hold something."""
        if not self.edits:
            return self.election
        old = self.election
        rows = sorted({*range(1, len(old.districts) + 1), *(row for row, _ in self.edits if row)})
        columns = sorted({*range(2, len(old.parties) + 2), *(at[1] for at in self.edits if at[1] > 1)})
        faults = self._name_faults([(row, 0) for row in rows], old.districts)
        faults += self._name_faults([(0, column) for column in columns], old.parties)
        figures = self._figures(rows, faults)
        raise_faults(sorted(faults, key=lambda fault: fault.cell or (0, 0)))
        return self._election(rows, columns, figures)

    def _name_faults(self, cells: list[Position], known: tuple[str, ...]) -> list[Fault]:
        survey = Survey(Grid("", ()), ReadOptions())
        survey.know(self[at] for at in cells)
        alike = Counter(map(fold, known))  # where the input allowed names to differ in case alone, they may
        headings = [Heading(escape(self[at]), at, Role.NAME) for at in cells]
        check_names(survey, headings, {name for name in known if alike[fold(name)] > 1})
        # The readers' own sentences speak of a file's lines.
        return [
            self._fault(Message("web.name_twice" if self[at] else "web.no_name", name=self[at]), at)
            for at in (fault.cell for fault in survey.faults)
            if at
        ]

    def _figures(self, rows: list[int], faults: list[Fault]) -> dict[Position, Number | None]:
        added = {(row, 1) for row in rows[len(self.election.districts) :]}
        figures = {}
        for at in sorted(added | {at for at in self.edits if min(at) > 0}):
            parse: Callable[[str], Number | None] = read_count if at[1] == 1 else read_number
            try:
                figures[at] = parse(self[at])
            except InputError as error:
                faults.append(self._fault(error.args[0], at))
            else:
                if at[1] == 1 and figures[at] is None:
                    faults.append(self._fault(Message("web.no_seats"), at))
        return figures

    def _fault(self, message: Message, at: Position) -> Fault:
        return Fault(message, place=self.place(at), cell=at)

    def _election(
        self, rows: list[int], columns: list[int], figures: dict[Position, Number | None]
    ) -> Election:
        old = self.election
        new_rows, new_columns = len(rows) - len(old.districts), len(columns) - len(old.parties)
        votes: list[list[Fraction | int | None]] = [[*row, *[None] * new_columns] for row in old.votes.rows()]
        votes += [[None] * len(columns) for _ in range(new_rows)]
        district, party = ({line: index for index, line in enumerate(lines)} for lines in (rows, columns))
        seats = [*old.district_seats, *[0] * new_rows]
        for (row, column), figure in figures.items():
            if column == 1:
                seats[district[row]] = int(figure or 0)
            else:
                votes[district[row]][party[column]] = figure
        return replace(
            _renamed(old, tuple(self[row, 0] for row in rows), tuple(self[0, column] for column in columns)),
            district_seats=tuple(seats),
            votes=Votes.of(votes),
            party_seats=old.party_seats and (*old.party_seats, *[0] * new_columns),
        )


def _renamed(old: Election, districts: tuple[str, ...], parties: tuple[str, ...]) -> Election:
    district = dict(zip(old.districts, districts, strict=False))
    party = dict(zip(old.parties, parties, strict=False))
    return replace(
        old,
        districts=districts,
        parties=parties,
        candidates=tuple(
            replace(each, district=district[each.district], party=party[each.party])
            for each in old.candidates
        ),
        looks=replace(
            old.looks,
            colours={party[name]: colour for name, colour in old.looks.colours.items() if name in party},
        ),
    )
