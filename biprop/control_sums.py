"""Sums over a sheet's figures, by which the reader of report.xlsx notices what was typed over a formula.

They count in whole units, so that no rounding error builds up. docs/workbook.md states them.
"""

import math
import re
from collections.abc import Sequence

_UNIT = 10**12
_CYCLE = 1009  # of the places; small, so that the last digits stay unimportant


def digits(text: str) -> float | None:
    """A name such as 7 reads back like the number, and so counts as one."""
    return float(text) if text.isascii() and text.isdigit() and len(text) < 300 else None


class ControlSums:
    """A program that saves the workbook either keeps the formulas' values or drops them all."""

    def __init__(self, answers: Sequence[str] = ()) -> None:
        """`answers` are the words that a formula may give in place of a figure."""
        self._answers = {word: number * _UNIT for number, word in enumerate(answers, 1)}
        self._shown = self._typed = self._ordered = self._places = self._formulas = 0

    def add(self, value: float | str | None, is_formula: bool = False) -> None:
        """The next cell. None is a formula without its value, or an empty cell."""
        self._formulas += is_formula
        if isinstance(value, str):
            if value in self._answers:
                self._place(self._answers[value])
            if (value := digits(value)) is None:
                return
        if value is not None:
            weight = round(math.log1p(abs(value)) * _UNIT)
            self._shown += weight
            self._typed += 0 if is_formula else weight + _UNIT
            self._place(weight)
        elif is_formula:
            self._place(0)

    @property
    def sums(self) -> str:
        return f"{self._shown}/{self._typed}"

    @property
    def order(self) -> str:
        return f"{self._ordered}/{self._formulas}"

    def fit(self, sums: str, order: str) -> bool:
        """Whether they are those that were recorded, where any were."""
        slack = 100 + self._places  # each program rounds the fifteenth digit in its own way
        if (pair := _pair(sums)) and min(abs(self._shown - pair[0]), abs(self._typed - pair[1])) > slack:
            return False
        pair = _pair(order)
        return not pair or abs(self._ordered - pair[0]) <= slack * _CYCLE or self._formulas == pair[1]

    def _place(self, weight: int) -> None:
        self._ordered += weight * (self._places % _CYCLE + 1)
        self._places += 1


def _pair(text: str) -> tuple[int, int] | None:
    match = re.fullmatch(r"([0-9]{1,40})/([0-9]{1,40})", text)
    return (int(match[1]), int(match[2])) if match else None
