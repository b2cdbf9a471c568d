"""The record of reading one grid: what the user asked for, and the faults and notices so far."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from biprop.errors import Fault, InputError, raise_faults
from biprop.escaping import escape, unescape
from biprop.messages import Message
from biprop.model.names import clean, fold
from biprop.model.notices import Notice
from biprop.readers.grids.cells import Grid, Position, column_letter
from biprop.readers.grids.numbers import Ambiguous, decimal_mark, is_ambiguous
from biprop.readers.inputs import DECIMAL_MARKS, ReadOptions
from biprop.readers.limits import MOST_FAULTS
from biprop.readers.sheets.keywords import Role, role_of
from biprop.readers.text import shorten

Value = TypeVar("Value")


@dataclass(frozen=True)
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
        self.met: set[str] = set()  # the names of --leave-out that the grid has
        self._kept = {fold(name) for name in options.keep}
        self._unwanted = {fold(name) for name in options.leave_out}
        self._left_out: list[str] = []
        self._doubted: list[str] = []
        self._unlisted = 0
        self.is_ambiguous = False
        self.has_other_seats = False  # from a separate table

    def know(self, names: Iterable[str]) -> None:
        """These are districts or parties, whatever they look like."""
        self._kept.update(fold(form) for name in names for form in (name, as_read(name)))

    def heading(self, text: str, at: Position) -> Heading:
        key = fold(unescape(text))
        if key in self._unwanted:
            self.met.add(key)
            return Heading(text, at, Role.OTHER)
        return Heading(text, at, Role.NAME if key in self._kept else role_of(text))

    def keeps(self, heading: Heading | str) -> bool:
        if not self._kept:
            return False
        key = fold(unescape(heading if isinstance(heading, str) else heading.text))
        return key in self._kept and key not in self._unwanted

    def drops(self, heading: Heading) -> bool:
        return bool(self._unwanted) and fold(heading.name) in self._unwanted

    def leave_out(self, heading: Heading) -> Heading:
        if not self.drops(heading):
            self._left_out.append(heading.shown)
        return heading.taken_as(Role.OTHER)

    def doubt(self, parties: Iterable[Heading]) -> None:
        """These count as parties, but the user should have a look."""
        self._doubted += [party.shown for party in parties if not self.keeps(party)]

    def fault(
        self,
        message: Message,
        at: Position | None = None,
        option: str | None = None,
        choices: Sequence[str] = (),
    ) -> None:
        if len(self.faults) < MOST_FAULTS:
            self.faults.append(self.grid.fault(message, at, option, choices))
        else:
            self._unlisted += 1

    def refusal(
        self,
        message: Message,
        at: Position | None = None,
        option: str | None = None,
        choices: Sequence[str] = (),
    ) -> InputError:
        """For a fault that leaves nothing further to read."""
        return InputError(*self.faults, self.grid.fault(message, at, option, choices))

    def notice(self, message: Message, prominent: bool = False) -> None:
        if (notice := Notice(message, prominent)) not in self.notices[-5:]:  # some come with every cell
            self.notices.append(notice)

    def learn_mark(self, rows: Iterable[Iterable[str]]) -> None:
        """Take the decimal mark from these cells, unless the user has named it."""
        if self.mark is not None:
            return
        marked = [cell for row in rows for cell in row if "." in cell or "," in cell]
        self.mark = decimal_mark(marked)
        if self.mark and (cell := next(filter(is_ambiguous, marked), None)):
            as_decimal = ("." in cell) == (self.mark == "point")
            key = "sheets.as_decimal" if as_decimal else "sheets.as_thousands"
            self.notice(Message(key, value=cell), prominent=as_decimal)

    def read(
        self, parse: Callable[[str, str | None], Value | None], at: Position, *names: Heading
    ) -> Value | None:
        """The number in a cell. A fault is recorded, with the names of its row and column."""
        try:
            return parse(self.grid[at], self.mark)
        except Ambiguous as error:
            if not self.is_ambiguous:  # one answer settles them all
                self.fault(error.args[0], at, "decimal_mark", DECIMAL_MARKS)
            self.is_ambiguous = True
        except InputError as error:
            about = " / ".join(heading.shown for heading in names)
            self.fault(Message("sheets.about", names=about, fault=error.args[0]), at)
        return None

    def stop_on_faults(self) -> None:
        more = [Message("sheets.more_faults", count=self._unlisted)] if self._unlisted else []
        raise_faults([*sorted(self.faults, key=lambda fault: fault.cell or (0, 0)), *more])

    def close(self) -> tuple[Notice, ...]:
        """Raise the faults, or give the notices."""
        self.stop_on_faults()
        if self._doubted:
            self.notice(Message("sheets.doubtful_parties", names=quoted(dict.fromkeys(self._doubted))), True)
        if self._left_out:
            self.notice(Message("sheets.left_out", names=quoted(dict.fromkeys(self._left_out))))
        return tuple(dict.fromkeys(self.notices))


def as_read(name: str) -> str:
    """What becomes of a name that we write to a CSV file and read again."""
    return unescape(clean(escape(name)))


def quoted(names: Iterable[str]) -> list[Message]:
    return [Message("sheets.quoted", name=shorten(name)) for name in names]


def side_options(options: ReadOptions) -> ReadOptions:
    """Those that hold for the tables beside the votes as well."""
    return ReadOptions(encoding=options.encoding, leave_out=options.leave_out, keep=options.keep)
