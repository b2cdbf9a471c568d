"""The record of reading one grid: what the user asked for, and the faults and notices so far."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from biprop.errors import Fault, InputError, Remedy, raise_faults
from biprop.escaping import escape, unescape
from biprop.frozen import frozen
from biprop.messages import Message, quoted, shorten
from biprop.model.names import clean, fold
from biprop.model.notices import Notice
from biprop.readers.grids.cells import Grid, Position, column_letter
from biprop.readers.grids.numbers import NAME_THE_MARK, Ambiguous, decimal_mark, is_ambiguous
from biprop.readers.inputs import ReadOptions
from biprop.readers.limits import MOST_FAULTS
from biprop.readers.sheets.findings import Finding, Reason, Use
from biprop.readers.sheets.keywords import Role, role_of

Value = TypeVar("Value")
_KEY_USES: dict[str, Use] = {
    "district_column": "districts",
    "party_column": "parties",
    "votes_column": "votes",
    "seats_column": "seats",
}


@frozen
class Heading:
    """The name of a row or a column, as its cell holds it."""

    text: str
    at: Position
    role: Role

    @property
    def name(self) -> str:
        return unescape(str(self.text))

    @property
    def shown(self) -> str:
        """For a message; a column without a heading goes by its letter."""
        return shorten(self.name) or column_letter(self.at[1])

    def taken_as(self, role: Role) -> "Heading":
        return replace(self, role=role)


class Survey:
    def __init__(self, grid: Grid, options: ReadOptions) -> None:
        self.grid, self.options, self.mark = grid, options, options.decimal_mark
        self.notices = list(grid.notices)
        self.faults: list[Fault] = []
        self.met: set[str] = set()  # the names to leave out that the grid has
        self._kept = {fold(name) for name in options.keep}
        self._unwanted = {fold(name) for name in options.leave_out}
        self._left_out: dict[Heading, bool] = {}  # and whether `keep` would make it count
        self._doubted: list[str] = []
        self._oddly_named: list[list[str]] = []
        self._unlisted = 0
        self._cells: dict[Notice, list[tuple[str, ...]]] = {}  # the names of the cells that cause it
        self._examples: dict[bool, str] = {}
        self._is_mark_learnt = False
        self.shortened: dict[str, str] = {}  # the names of districts whose headings say more
        self.is_ambiguous = False
        self.has_wrong_total = False
        self.is_part = False  # one of several files, which may leave the seats or some votes to the others
        self.has_other_seats = False  # from a separate table
        self.measure: str | None = None  # folded; which of each party's figures the user calls the votes
        self._reasons: dict[Finding, list[str]] = {}  # the names that their figures have left out
        self.is_of_votes = False  # and not of a table beside them
        self._words: set[str] = set()  # that stand in place of votes
        self._seats: list[Heading] = []
        self.layout: str | None = None
        self.header_rows: tuple[int, ...] = ()
        self.columns: Sequence[Heading] = ()
        self.findings: dict[Position, tuple[Heading, Finding]] = {}  # by the place of the heading
        self._headings = Counter[str]()
        self._lettered: set[Position] = set()  # the columns that are left out by their letter

    def head(self, texts: Mapping[int, str], row: int) -> list[Heading]:
        """Take these for the columns' headings. One that is missing or repeated goes by its letter."""
        self._headings = Counter(fold(unescape(text)) for text in texts.values())
        for index, text in texts.items() if self._unwanted else ():
            letter = fold(column_letter(index))
            is_nameless = not text or self._headings[fold(unescape(text))] > 1
            if is_nameless and letter in self._unwanted and letter not in self._headings:
                self._lettered.add((row, index))
                self.met.add(letter)
        self.columns = [self.heading(text, (row, index)) for index, text in texts.items()]
        return list(self.columns)

    def is_column(self, line: Heading) -> bool:
        return bool(self.columns) and line.at[0] == self.columns[0].at[0]

    def handle(self, line: Heading) -> str:
        """What an option calls it: its heading if that will do, or else its letter or number."""
        if not self.is_column(line):
            return line.name or str(line.at[0] + 1)
        return line.name if line.text and self._headings[fold(line.name)] < 2 else column_letter(line.at[1])

    def found(self, line: Heading, use: Use, reason: Reason, others: Iterable[str] = ()) -> None:
        self.findings[line.at] = line, Finding(use, reason, tuple(others))

    def found_keys(self, **lines: Heading | None) -> None:
        """Record the columns that are no figures of a party, by the options that could have named them."""
        self._seats = list(filter(None, [lines.get("seats_column")]))
        for option, use in _KEY_USES.items():
            if line := lines.get(option):
                by_looks: Reason = "names" if line.role is Role.NAME and use != "seats" else "heading"
                self.found(line, use, "chosen" if getattr(self.options, option) else by_looks)

    def found_lines(self, lines: Iterable[Heading], use: Use) -> None:
        """Record districts or parties by their roles, unless more is known of them."""
        for line in lines:
            known = self.findings.get(line.at)
            if known and known[1].use not in (use, "total"):
                continue
            if line.role is Role.NAME:
                self.found(line, use, "chosen" if line.name in self.options.keep else "figures")
            elif line.role is Role.OTHER:
                self.found(line, "left-out", "chosen" if self.drops(line) else "heading")
            else:
                self.found(line, "total", "heading")

    def know(self, names: Iterable[str]) -> None:
        """These are districts or parties, whatever they look like."""
        self._kept.update(fold(form) for name in names for form in (name, as_read(name)))

    def heading(self, text: str, at: Position) -> Heading:
        key = fold(unescape(text))
        if key in self._unwanted or at in self._lettered:
            self.met.add(key)
            return Heading(text, at, Role.OTHER)
        return Heading(text, at, Role.NAME if key in self._kept else role_of(text))

    def keeps(self, heading: Heading | str) -> bool:
        if not self._kept:
            return False
        key = fold(unescape(heading if isinstance(heading, str) else heading.text))
        return key in self._kept and key not in self._unwanted

    def drops(self, heading: Heading) -> bool:
        return bool(self._unwanted) and (fold(heading.name) in self._unwanted or heading.at in self._lettered)

    def leave_out(self, heading: Heading, reason: Reason = "heading", can_keep: bool = True) -> Heading:
        self.found(heading, "left-out", "chosen" if self.drops(heading) else reason)
        if not self.drops(heading):
            self._left_out[heading] = can_keep
        return heading.taken_as(Role.OTHER)

    def take(self, lines: Sequence[Heading], use: Use) -> None:
        """These are neither districts nor parties, but are kept with the counting units."""
        places = {line.at for line in lines}
        self._left_out = {line: can for line, can in self._left_out.items() if line.at not in places}
        for line in lines:
            if line.at not in self.findings or self.findings[line.at][1].use != use:
                self.found(line, use, "heading")

    def leave_out_for(self, line: Heading, reason: Reason, others: Iterable[str]) -> Heading:
        """For what its figures have shown to be no party. The notice gives the reason."""
        self.found(line, "left-out", reason, others)
        self._reasons.setdefault(self.findings[line.at][1], []).append(line.shown)
        return line.taken_as(Role.OTHER)

    def doubt(self, parties: Iterable[Heading], for_heading: bool = False) -> None:
        """These count as parties, but the user should have a look."""
        names = [party.name for party in parties if not self.keeps(party)]
        if for_heading:
            self._oddly_named.append(names)
        else:
            self._doubted += names

    def fault(self, message: Message, at: Position | None = None, *remedies: Remedy) -> None:
        self._question(at, remedies)
        if len(self.faults) < MOST_FAULTS:
            self.faults.append(self.grid.fault(message, at, *remedies))
        else:
            self._unlisted += 1

    def refusal(self, message: Message, at: Position | None = None, *remedies: Remedy) -> InputError:
        """For a fault that leaves nothing further to read."""
        self._question(at, remedies)
        return InputError(*self.faults, self.grid.fault(message, at, *remedies))

    def _question(self, at: Position | None, remedies: Sequence[Remedy]) -> None:
        """A fault with remedies at a column's heading puts that column in doubt."""
        for column in self.columns if remedies else ():
            known = self.findings.get(column.at)
            if column.at == at and not (known and known[1].use == "in-doubt"):
                self.found(column, "in-doubt", "question")

    def notice(self, message: Message, prominent: bool = False, *remedies: Remedy) -> None:
        """Tell the operator how the file was read, whichever districts and parties count."""
        self.notices.append(Notice(message, prominent, remedies=remedies, for_operator=True))

    def notice_of_omission(self, message: Message, prominent: bool = False, *remedies: Remedy) -> None:
        """Tell the voters too that votes were left out."""
        self.notices.append(Notice(message, prominent, remedies=remedies))

    def notice_about(
        self, names: Iterable[str], message: Message, prominent: bool, *remedies: Remedy
    ) -> None:
        """About districts or parties. It is given only for those that count, if any."""
        if names := tuple(dict.fromkeys(names)):
            self.notices.append(Notice.about(names, message, prominent, remedies=remedies, for_operator=True))

    def notice_of_cell(self, notice: Notice, headings: Sequence[Heading]) -> None:
        """About the figures of a list, or a district's seats. It is given once for all its cells."""
        self._cells.setdefault(notice, []).append(tuple(heading.name for heading in headings))

    def learn_mark(self, rows: Iterable[Iterable[str]]) -> None:
        """Take the decimal mark from these cells, unless the user has named it."""
        if self.mark is None:
            self.mark = decimal_mark(cell for row in rows for cell in row if "." in cell or "," in cell)
            self._is_mark_learnt = self.mark is not None

    def read(
        self, parse: Callable[[str, str | None], Value | None], at: Position, *names: Heading
    ) -> Value | None:
        """The number in a cell. A fault is recorded, with the names of its row and column."""
        if self._is_mark_learnt and is_ambiguous(self.grid[at]):
            self.notice_of_cell(self._reading_of(self.grid[at]), names)
        try:
            return parse(self.grid[at], self.mark)
        except Ambiguous as error:
            if not self.is_ambiguous:  # one answer settles them all
                self.fault(error.args[0], at, NAME_THE_MARK)
            self.is_ambiguous = True
        except InputError as error:
            about = " / ".join(heading.shown for heading in names)
            self._refuse_cell(Message("sheets.about", names=about, fault=error.args[0]), at)
        return None

    def _refuse_cell(self, message: Message, at: Position) -> None:
        """A word in place of votes may mean "did not stand", and is reported once for all its cells."""
        cell = self.grid[at]
        is_seats = any(
            line.at[1] == at[1] if self.is_column(line) else line.at[0] == at[0] for line in self._seats
        )
        if type(cell) is not str or any(map(str.isdigit, cell)) or is_seats or not self.is_of_votes:
            self.fault(message, at)
        elif cell not in self._words:
            self._words.add(cell)
            self.fault(message, at, Remedy("absent", (cell,), Message("sheets.if_absent")))

    def _reading_of(self, cell: str) -> Notice:
        """How an ambiguous number was read. The first of its kind is the example for all."""
        as_decimal = ("." in cell) == (self.mark == "point")
        example = self._examples.setdefault(as_decimal, cell)
        if not as_decimal:
            return Notice(Message("sheets.as_thousands", value=example), for_operator=True)
        remedy = Remedy("decimal_mark", advice=Message("remedies.if_thousands"))
        return Notice(
            Message("sheets.as_decimal", value=example), prominent=True, remedies=(remedy,), for_operator=True
        )

    def stop_on_faults(self) -> None:
        more = [Message("sheets.more_faults", count=self._unlisted)] if self._unlisted else []
        raise_faults([*sorted(self.faults, key=lambda fault: fault.cell or (0, 0)), *more])

    def close(self, counted: Collection[str] | None = None) -> tuple[Notice, ...]:
        """Raise the faults, or give the notices. `counted` are the districts and parties that were read."""
        self.stop_on_faults()
        self._note_doubts()

        def outcome(name: str) -> str | None:
            name = self.shortened.get(name, name)
            return name if counted is None or name in counted else None

        notices = [
            *(
                _caused_by(notice, [cell for cell in cells if all(map(outcome, cell))])
                for notice, cells in self._cells.items()
            ),
            *self.notices,
        ]
        followed = (
            notice.following({name: outcome(name) for name in notice.names}) for notice in notices if notice
        )
        return tuple(dict.fromkeys(filter(None, followed)))

    def _note_doubts(self) -> None:
        if self._doubted:
            self.notices.append(_doubt_about(list(dict.fromkeys(self._doubted))))
        # One for each cause, so that a new name settles only its own.
        self.notices += [
            replace(_doubt_about(names), of_spelling=True)
            for names in self._oddly_named
            if set(names).difference(self._doubted)
        ]
        for finding, names in self._reasons.items():
            message = Message("sheets.left_out_because", names=quoted(names), why=finding.why)
            self.notice(message, False, Remedy("keep", advice=Message("remedies.if_one_is")))
        for can_keep in sorted(set(self._left_out.values())):
            shown = dict.fromkeys(line.shown for line, can in self._left_out.items() if can is can_keep)
            remedies = [Remedy("keep", advice=Message("remedies.if_one_is"))] * can_keep
            self.notice(Message("sheets.left_out", names=quoted(shown)), False, *remedies)


def _doubt_about(parties: Sequence[str]) -> Notice:
    only = tuple(parties) if len(parties) == 1 else ()
    remedies = (
        Remedy("leave_out", only, Message("remedies.if_no_party")),
        Remedy("keep", only, Message("remedies.to_confirm_party")),
    )
    return Notice.about(
        parties, Message("sheets.doubtful_parties"), True, remedies=remedies, for_operator=True
    )


def _caused_by(notice: Notice, cells: Sequence[tuple[str, ...]]) -> Notice | None:
    """The notice, tied to the names of its cells so that it never lapses while one of them counts.

    One list goes with its district or its party. Several go with all their districts, or with all
    their parties, whichever are fewer.
    """
    if not (causes := list(dict.fromkeys(cells))):
        return None
    districts, parties = (dict.fromkeys(cell[side] for cell in causes) for side in (0, -1))
    names = dict.fromkeys(causes[0]) if len(causes) == 1 else min(parties, districts, key=len)
    tied = Notice.about(
        names, notice.message, notice.prominent, remedies=notice.remedies, for_operator=notice.for_operator
    )
    return replace(tied, fewest_names=len(names)) if len(causes) == 1 else tied


def as_read(name: str) -> str:
    """What becomes of a name that we write to a CSV file and read again."""
    return unescape(clean(escape(name)))


def keep(name: str, advice: Message) -> Remedy:
    return Remedy("keep", (str(name),), advice)


def leave_out(name: str, advice: Message) -> Remedy:
    return Remedy("leave_out", (str(name),), advice)


def choose(setting: str, choices: Iterable[str], advice: Message | None = None) -> Remedy:
    return Remedy(setting, tuple(map(str, choices)), advice or Message("remedies.choose"))


def verdicts(handles: Iterable[str], names: Iterable[str]) -> tuple[Remedy, Remedy]:
    """To leave out, or to keep, several lines that are in doubt."""
    return (
        Remedy("leave_out", tuple(dict.fromkeys(handles)), Message("sheets.each_that_is_not"), together=True),
        Remedy("keep", tuple(dict.fromkeys(names)), Message("sheets.each_that_is"), together=True),
    )


def side_options(options: ReadOptions) -> ReadOptions:
    """Those that hold for the tables beside the votes as well."""
    return ReadOptions(encoding=options.encoding, leave_out=options.leave_out, keep=options.keep)
