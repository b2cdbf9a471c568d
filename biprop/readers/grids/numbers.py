"""Numbers as people write them, read exactly."""

import re
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from biprop.errors import InputError, Remedy
from biprop.exact import Exact, root
from biprop.messages import Message, shorten
from biprop.model.election import MOST_SEATS
from biprop.readers.grids.cells import Broken, Date, Stored, Uncalculated
from biprop.readers.inputs import DECIMAL_MARKS
from biprop.readers.limits import MOST_DIGITS

Number = Fraction | int
NOT_AVAILABLE = "NA"  # R's empty cell; among names it is a party

_DASHES = frozenset(["", "-", "--", "---", "–", "—", "−", "‐", "‑", "‒", "―"])
_SPELLINGS = {
    mark: re.compile(
        rf"(?=[.,]?[0-9])"
        rf"([0-9]*|[1-9][0-9]{{0,2}}(?P<gap>['’‘`´ʼ {other}])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*)"
        rf"(?:[{own}]([0-9]+))?(?:([eE])([-+]?[0-9]+))?"
    )
    for mark, own, other in (("point", ".", ","), ("comma", ",", "."))
}
_SWISS = re.compile(r"[1-9][0-9]{0,2}(?:['’ ][0-9]{3}){1,5}")
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_FIGURE = re.compile(r"[-+−']?[.,]?[0-9][0-9.,'’‘`´ʼ ]*(?:[eE][-+]?[0-9]+)? ?%?")
_RATIO = re.compile(r"([0-9]+)(?: ?/ ?(0*[1-9][0-9]*))?")


NAME_THE_MARK = Remedy("decimal_mark", DECIMAL_MARKS, Message("remedies.decimal_mark"))


class TwoReadings(Message):
    """Says that a number such as 1,234 has two readings, and holds the two."""

    def __init__(self, cell: str) -> None:
        self.whole, part = re.split("[.,]", cell.lstrip("+'"))
        self.as_thousands = self.whole + part  # each spelt so that it has one reading only
        self.as_decimal = f"{cell}0"
        self.mark_if_decimal, self.mark_if_thousands = (
            ("comma", "point") if "," in cell else ("point", "comma")
        )
        super().__init__("numbers.ambiguous", value=cell, whole=self.whole, joined=self.as_thousands)


class Ambiguous(InputError):
    """Only the decimal mark can say what a number such as 1,234 means."""


def is_absent(cell: str) -> bool:
    """Empty, or a dash for "did not stand"."""
    return cell in _DASHES


def is_figure(cell: str) -> bool:
    """Whether the cell looks like a number, valid or not."""
    return _FIGURE.fullmatch(cell) is not None and not isinstance(cell, Date)


def is_ambiguous(cell: str) -> bool:
    """Whether its one point or comma could be the decimal mark as well as mark the thousands."""
    return type(cell) is str and _AMBIGUOUS.fullmatch(cell) is not None


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark that most of the cells which fit only one mark fit; None if there is nothing to tell by.

    >>> decimal_mark(["1,234", "12.5"]), decimal_mark(["1.234.567"]), decimal_mark(["1,234", "1200"])
    ('point', 'comma', None)
    """
    counts: Counter[str] = Counter()
    for cell in {cell for cell in cells if ("." in cell or "," in cell) and type(cell) is str}:
        fitting = [mark for mark, spelling in _SPELLINGS.items() if spelling.fullmatch(cell)]
        counts.update(fitting if len(fitting) == 1 else ())
    return max(sorted(counts, reverse=True), key=counts.__getitem__, default=None)


def read_number(cell: str, mark: str | None = None) -> Number | None:
    """A number from 0 up, or None for an empty cell or a dash. Raises InputError with one message.

    >>> read_number("12’345"), read_number("1.234,5"), read_number("1,234", "point"), read_number("–")
    (12345, Fraction(2469, 2), 1234, None)
    """
    if cell.isdigit() and cell.isascii() and len(cell) <= MOST_DIGITS:
        return int(cell)
    if cell in _DASHES:
        return None
    if type(cell) is str and _SWISS.fullmatch(cell):  # a shortcut for the commonest spelling
        return int(cell.replace("'", "").replace("’", "").replace(" ", ""))
    if isinstance(cell, (Date, Broken)):
        raise _error(_why_not(cell, mark), cell)
    mark = "point" if isinstance(cell, Stored) else mark
    bare = cell.lstrip("+'")
    if mark is None and is_ambiguous(bare):
        raise Ambiguous(TwoReadings(cell))
    for tried in (mark,) if mark else _SPELLINGS:
        if match := _SPELLINGS[tried].fullmatch(bare):
            return _value(match, cell)
    raise _error(_why_not(cell, mark), cell)


def read_count(cell: str, mark: str | None = None) -> int | None:
    """A number of seats."""
    seats = read_number(cell, mark)
    if seats is None:
        return None
    if seats.denominator != 1:
        raise _error("numbers.fractional_seats", cell)
    if seats > MOST_SEATS:
        raise InputError(Message("numbers.most_seats", value=shorten(cell), limit=MOST_SEATS))
    return int(seats)


def read_divisor(cell: str, mark: str | None = None) -> Exact | None:
    """A number above 0, ``p/q`` or ``sqrt(p/q)``. Exact divisors may be far longer than votes."""
    is_root = cell.startswith("sqrt(") and cell.endswith(")")
    body = cell[5:-1] if is_root else cell
    number: Number | None
    if ratio := _RATIO.fullmatch(body):
        number = Fraction(int(Decimal(ratio[1])), int(Decimal(ratio[2] or 1)))
    elif len(body) > MOST_DIGITS and re.fullmatch(r"[0-9]+\.[0-9]+", body):
        number = Fraction(Decimal(body))
    elif (number := read_number(body, mark)) is None:
        return None
    if not number:
        raise _error("numbers.zero_divisor", cell)
    return root(Fraction(number)) if is_root else Fraction(number)


def _value(match: re.Match[str], cell: str) -> Number:
    grouped, gap, part, letter, power = match.groups("")
    whole = grouped.replace(gap, "")
    if len(power) > 6 or len(whole + part) + abs(int(power or 0)) > MOST_DIGITS:
        raise InputError(Message("numbers.most_digits", value=shorten(cell), limit=MOST_DIGITS))
    shift = int(power or 0) - len(part)
    if shift > 0 and part and letter == "E" and not isinstance(cell, Stored):
        raise _error("numbers.shortened", cell)  # Excel writes 123456789012 as 1.23457E+11
    number = int(whole + part) * 10**shift if shift >= 0 else Fraction(int(whole + part), 10**-shift)
    return number.numerator if number.denominator == 1 else number


def _why_not(cell: str, mark: str | None) -> str:
    for kind, key in (
        (Uncalculated, "numbers.uncalculated"),
        (Broken, "numbers.error_value"),
        (Date, "numbers.date"),
    ):
        if isinstance(cell, kind):
            return key
    if any(spelling.fullmatch(cell) for spelling in _SPELLINGS.values()):
        return "numbers.not_point" if mark == "point" else "numbers.not_comma"
    if is_figure(cell) and cell.endswith("%"):
        return "numbers.per_cent"
    return "numbers.negative" if is_figure(cell) and cell[0] in "-−" else "numbers.no_number"


def _error(key: str, cell: str) -> InputError:
    return InputError(Message(key, value=shorten(cell)))
