"""The report in one entry sheet. Only what was typed counts; the sheet's own checks are passed over."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from biprop.errors import Fault, InputError
from biprop.messages import Message, shorten
from biprop.model.dossier import Dossier
from biprop.model.election import Candidate, Election, Looks, Votes
from biprop.model.entry_layout import DETAILS, FIGURE, FORMAT, KIND, MARK, NAME
from biprop.model.notices import Notice
from biprop.model.units import BALLOT_FIGURES, Ballots, CountingUnit
from biprop.readers.grids.cells import Broken, Date, Grid, column_letter
from biprop.readers.grids.columns import Columns
from biprop.readers.grids.numbers import Ambiguous, is_absent, read_number
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions

_COLUMNS = {"name": NAME, "figure": FIGURE, "kind": KIND, "own_id": KIND + 1}
_COLUMNS |= {detail: column for column, detail in enumerate(DETAILS, KIND + 1)}
_OF_A_LIST = ("candidate", "additional_votes", "party_votes")
_ORDER = re.compile(
    f"(title )?(date )?(unit )?district seats {' '.join(BALLOT_FIGURES[:-1])} "
    "(list (candidate )*(additional_votes )?party_votes )*blank_votes"
)
_CHANGED = Message("entry_sheet.changed")
_MOST_CELLS_NAMED = 5


def read(documents: Sequence[Document], options: ReadOptions) -> Dossier:
    """One sheet. Until every field is filled in, its unit is outstanding and none of its figures counts."""
    columns = _marked_sheet(documents[0], options)
    rows = _rows(columns)
    fields = [row for row, kind in rows.items() if kind in (*BALLOT_FIGURES, *_OF_A_LIST)]
    empty = [row for row in fields if is_absent(columns.value(row, "figure"))]
    figures = {row: _figure(columns, row) for row in fields if row not in empty}
    election = _SheetReport(columns, rows, {} if empty else figures).election()
    notices = columns.finish()
    if empty and figures:
        cells = [f"{column_letter(FIGURE)}{row + 1}" for row in empty[:_MOST_CELLS_NAMED]]
        message = Message("entry_sheet.half_filled", file=documents[0].name, count=len(empty), cells=cells)
        notices.append(Notice(message, prominent=True, for_operator=True))
    return Dossier(election).remarked(notices)


def _marked_sheet(document: Document, options: ReadOptions) -> Columns:
    grids = read_grids(document, options.encoding)
    found = [(grid, row) for grid in grids for row, cells in enumerate(grid.rows) if MARK in cells]
    if len(found) > 1:
        raise InputError(Fault(Message("entry_sheet.several"), document.name))
    if not found or found[0][0][found[0][1], KIND] != MARK:
        raise InputError(Fault(_CHANGED, document.name))
    grid, row = found[0]
    if (version := _digits(grid, row, KIND + 1)) != FORMAT:
        raise InputError(grid.fault(Message("entry_sheet.newer", format=version) if version else _CHANGED))
    return Columns(grid, row, _COLUMNS, options.decimal_mark)


def _figure(columns: Columns, row: int) -> int:
    """In other tables a cell may stay empty. Here that would keep the unit outstanding, so 0 is asked for."""
    cell = columns.text(row, "figure")
    try:
        read_number(cell, columns.mark)
    except InputError as error:
        if not isinstance(error, Ambiguous) and not isinstance(cell, (Broken, Date)):
            columns.refuse(row, "figure", Message("entry_sheet.no_figure", value=shorten(cell)))
            return 0
    return columns.whole(row, "figure")


def _digits(grid: Grid, row: int, column: int) -> int:
    """A number of our own, in a hidden cell; 0 if it is gone."""
    cell = grid[row, column].removesuffix(".0")
    return int(cell) if re.fullmatch("[0-9]{1,9}", cell) else 0


def _rows(columns: Columns) -> dict[int, str]:
    """Each row's kind. A row that was deleted or added would lose votes without a trace."""
    grid = columns.grid
    rows = {row: kind for row in columns.rows() if (kind := columns.text(row, "kind"))}
    if len(rows) != _digits(grid, columns.header, KIND + 2) or not _ORDER.fullmatch(" ".join(rows.values())):
        raise InputError(grid.fault(_CHANGED))
    for row in columns.rows():
        if row not in rows and re.search("[0-9]", cell := columns.text(row, "figure")):
            columns.refuse(row, "figure", Message("entry_sheet.stray", value=shorten(cell)))
    return rows


@dataclass
class _SheetReport:
    columns: Columns
    rows: dict[int, str]
    figures: dict[int, int]  # by row; none while the sheet is not complete
    party_ids: dict[str, str] = field(default_factory=dict)
    votes: dict[str, int] = field(default_factory=dict)
    additional_votes: dict[str, int] = field(default_factory=dict)
    candidates: dict[tuple[str, str], Candidate] = field(default_factory=dict)

    def election(self) -> Election:
        at = {kind: row for row, kind in self.rows.items()}
        shown = {kind: str(self.columns.text(row, "figure")) for kind, row in at.items()}
        district = self._name(at["district"], "figure")
        self._read_lists(district)
        unit = CountingUnit(district, "", reported=False, file=self.columns.grid.file)
        if "unit" in at:
            unit = replace(
                unit, name=self._name(at["unit"], "figure"), id=self.columns.text(at["unit"], "own_id")
            )
        if self.figures:
            unit = replace(
                unit,
                reported=True,
                votes=self.votes,
                additional_votes=self.additional_votes,
                candidate_votes={key: person.votes for key, person in self.candidates.items()},
                ballots=Ballots(*(self.figures[at[kind]] for kind in BALLOT_FIGURES)),
            )
        party_ids = {party: own for party, own in self.party_ids.items() if own}
        return Election(
            (district,),
            tuple(self.votes),
            (self._seats(at["seats"]),),
            Votes.of([list(self.votes.values())]),
            candidates=tuple(self.candidates.values()),
            looks=Looks(shown.get("title", ""), shown.get("date", ""), party_ids=party_ids),
            units=(unit,),
        )

    def _read_lists(self, district: str) -> None:
        party = ""
        for row, kind in self.rows.items():
            votes = self.figures.get(row, 0)
            if kind == "list":
                party = self._name(row, "name")
                if party in self.party_ids:
                    self.columns.refuse(row, "name", _CHANGED)
                self.party_ids[party] = self.columns.text(row, "own_id")
            elif kind == "candidate":
                name, position = (
                    self._name(row, "name"),
                    _digits(self.columns.grid, row, _COLUMNS["position"]),
                )
                if (party, name) in self.candidates:
                    self.columns.refuse(row, "name", _CHANGED)
                details = (self.columns.text(row, detail) for detail in DETAILS[1:])
                self.candidates[party, name] = Candidate(district, party, name, votes, position, *details)
            elif kind == "additional_votes":
                self.additional_votes[party] = votes
            elif kind == "party_votes":
                self.votes[party] = votes

    def _name(self, row: int, column: str) -> str:
        if not (name := str(self.columns.text(row, column))):
            self.columns.refuse(row, column, _CHANGED)
        return name

    def _seats(self, row: int) -> int:
        if not re.fullmatch(r"[0-9]{1,9}(\.0)?", self.columns.text(row, "figure")):
            self.columns.refuse(row, "figure", _CHANGED)
        return _digits(self.columns.grid, row, FIGURE)
