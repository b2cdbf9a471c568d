"""Exact numbers and their text."""

import math
from decimal import Decimal
from fractions import Fraction

from biprop.frozen import frozen


@frozen
class Root:
    """An irrational square root: the divisor that a tie under geometric rounding forces."""

    square: Fraction

    def __float__(self) -> float:
        return math.exp(log(self))

    def __str__(self) -> str:
        return f"sqrt({_digits(self.square.numerator)}/{_digits(self.square.denominator)})"


Exact = Fraction | Root


def root(square: Fraction) -> Exact:
    """The square root, as a fraction where it is one."""
    guess = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
    return guess if guess * guess == square else Root(square)


def squared(number: Exact) -> Fraction:
    return number.square if isinstance(number, Root) else number * number


def log(number: Exact | int) -> float:
    """The natural logarithm, also far outside the range of floats."""
    if isinstance(number, Root):
        return log(number.square) / 2
    # Shifting first keeps a ratio of two huge integers accurate.
    top, bottom = number.numerator, number.denominator
    shift = top.bit_length() - bottom.bit_length()
    near_one = top / (bottom << shift) if shift > 0 else (top << -shift) / bottom
    return math.log(near_one) + shift * math.log(2)


def exact_text(number: Exact | int) -> str:
    """A plain decimal where one exists, else ``p/q`` or ``sqrt(p/q)``.

    >>> exact_text(Fraction(5, 4)), exact_text(Fraction(1, 3)), exact_text(root(Fraction(2)))
    ('1.25', '1/3', 'sqrt(2/1)')
    """
    if isinstance(number, Root):
        return str(number)
    places = decimal_places(number)
    if places is None:
        return f"{_digits(number.numerator)}/{_digits(number.denominator)}"
    return rounded_text(number, places)


def parse_exact(text: str) -> Exact:
    """The inverse of `exact_text`. Raises ValueError for anything else, exponents included."""
    is_root = text.startswith("sqrt(") and text.endswith(")")
    body = text[5:-1] if is_root else text
    if not set(body) <= set("0123456789./"):
        raise ValueError(text)
    try:
        return root(Fraction(body)) if is_root else Fraction(body)
    except ZeroDivisionError:
        raise ValueError(text) from None


def rounded_text(number: Fraction | int, places: int) -> str:
    """The number to so many decimal places, halves away from zero."""
    units = (2 * abs(number.numerator) * 10**places + number.denominator) // (2 * number.denominator)
    digits = _digits(units).rjust(places + 1, "0")
    sign = "-" if number < 0 and units else ""
    return sign + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def decimal_places(number: Fraction | int) -> int | None:
    """How many places the exact decimal has, or None if it never ends."""
    twos = (number.denominator & -number.denominator).bit_length() - 1
    rest, fives = number.denominator >> twos, 0
    while rest % 5 == 0:
        rest, fives = rest // 5, fives + 1
    return max(twos, fives) if rest == 1 else None


def _digits(whole: int) -> str:
    """Unlike ``str``, this has no limit on the number of digits."""
    return format(Decimal(int(whole)), "f")
