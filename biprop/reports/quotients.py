"""Rounded figures that never mislead: 2.49998 with two seats is not shown as 2.5000.

The results are plain decimals; `messages.localise` gives them a language's marks.
"""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction

from biprop.exact import Exact, Root, exact_text, rounded_text
from biprop.law.findings import divided
from biprop.rounding.methods import Method


def quotient_text(quotient: Exact, method: Method, places: int = 4) -> str:
    """To `places`, or as many more as it takes to round as the exact quotient does; exact on a signpost.

    >>> from biprop.rounding.methods import method
    >>> [quotient_text(Fraction(text), method("standard")) for text in ("2/3", "2.499981", "2.5")]
    ['0.6667', '2.49998', '2.5']
    """
    fewest, most = method.roundings(quotient)
    if fewest != most:
        return exact_text(quotient)
    return _shortest(quotient, places, lambda shown: method.roundings(shown) == (fewest, most))


def dividend_text(dividend: Fraction, divisor: Exact, method: Method, places: int = 2) -> str:
    """A voter number with enough digits that dividing it by the election key gives the right seats.

    >>> from biprop.rounding.methods import method
    >>> dividend_text(Fraction("249.9971"), Fraction(100), method("standard"))
    '249.997'
    """
    fewest, most = method.roundings(divided(dividend, divisor))
    if fewest != most:
        return exact_text(dividend)
    return _shortest(
        dividend, places, lambda shown: method.roundings(divided(shown, divisor)) == (most, most)
    )


def share_text(share: Fraction, quorum: Fraction | None, places: int = 2) -> str:
    """A share with enough digits to stay on its side of the quorum.

    >>> share_text(Fraction("4.9962"), Fraction(5)), share_text(Fraction("5.0001"), Fraction(5))
    ('4.996', '5.00')
    """
    if quorum is None:
        return rounded_text(share, places)
    if share == quorum and share != Fraction(rounded_text(share, places)):
        return exact_text(share)
    return _shortest(share, places, lambda shown: (shown >= quorum) == (share >= quorum))


def voter_places(voter_numbers: Iterable[Fraction]) -> int:
    return 0 if all(number.denominator == 1 for number in voter_numbers) else 2


def _shortest(number: Exact, places: int, faithful: Callable[[Fraction], bool]) -> str:
    while not faithful(shown := _rounded(number, places)):
        places += 1
    return rounded_text(shown, places)


def _rounded(number: Exact, places: int) -> Fraction:
    halves = 2 * 10**places
    below = math.isqrt(math.floor(number.square * halves**2)) if isinstance(number, Root) else number * halves
    return Fraction((below + 1) // 2, 10**places)
