"""What the outputs of ``biprop fit`` share."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.fitting.named import NamedFit
from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Allocation
from biprop.messages import Message, localise, number_text
from biprop.model.notices import Notice

_DIGITS = 6
_ACCURACY = 1e-10  # of a fitted cell, relative to its size
TITLES = {
    "table": Message("fit.table"),
    "rounded": Message("fit.rounded"),
    "row_limit": Message("fit.row_limit"),
    "column_limit": Message("fit.column_limit"),
}


@frozen
class FitReport:
    file: str
    weights: NDArray[np.float64]
    fit: NamedFit
    notices: tuple[Notice, ...] = ()
    rounding: Allocation | None = None

    @property
    def exists(self) -> bool:
        return self.fit.limits.verdict.kind != "oscillates"

    @property
    def title(self) -> Message:
        return Message("fit.title", file=self.file)

    @property
    def tables(self) -> dict[str, NDArray[Any]]:
        """The fit and any whole numbers, or else the two limits."""
        limits = self.fit.limits
        if not self.exists:
            return {"row_limit": limits.row_limit, "column_limit": limits.column_limit}
        rounded = {"rounded": self.rounding.seats} if isinstance(self.rounding, Allocated) else {}
        return {"table": limits.row_limit} | rounded

    @property
    def remarks(self) -> list[Message]:
        """The reasons for the verdict, and what is remarkable about the whole numbers."""
        lots = self.rounding.lots if self.rounding else ()
        drawn = (text for lot in lots for text in (lot.tie.question, lot.outcome))
        return [*self.fit.reasons, *self._far_moves(), *drawn]

    @property
    def published_notices(self) -> list[Notice]:
        return [notice for notice in self.notices if not notice.for_operator]

    def note_on(self, table: NDArray[Any]) -> list[Message]:
        """Why the totals of a printed table can differ from those given."""
        if not self.exists:
            return [Message("fit.sums_missed")]
        return [Message("fit.printed_sums")] if places_of(table) else []

    def _far_moves(self) -> list[Message]:
        """The cells whose whole number is neither the fitted one rounded up nor rounded down."""
        if not isinstance(self.rounding, Allocated):
            return []
        fitted, whole = self.fit.limits.row_limit, self.rounding.seats
        cells = [
            Message(
                "fit.moved",
                cell=Message("fit.cell", row=str(self.fit.rows[row]), column=str(self.fit.columns[column])),
                fitted=float(fitted[row, column]),
                whole=int(whole[row, column]),
            )
            for row, column in np.argwhere(np.abs(whole - fitted) > 1 + _ACCURACY * (1 + fitted)).tolist()
        ]
        return [Message("fit.far_moves", cells=cells)] if cells else []

    @property
    def divisors(self) -> list[tuple[Message, list[tuple[str, float]]]]:
        """For the rows and for the columns: a heading, and the names that have a divisor with it."""
        sides = (Message("fit.row"), self.fit.rows), (Message("fit.column"), self.fit.columns)
        return [
            (
                side,
                [
                    (str(name), divisor)
                    for name, divisor in zip(names, divisors.tolist(), strict=True)
                    if divisor < math.inf
                ],
            )
            for (side, names), divisors in zip(sides, self.fit.divisors or (), strict=False)
        ]


def places_of(table: NDArray[Any]) -> int:
    """Enough for six digits of the largest cell, less any place that is 0 throughout."""
    places = max(0, _DIGITS - 1 - math.floor(math.log10(table.max() or 1)))
    units = _units(table, places)
    while places and not (units % 10).any():
        units, places = units // 10, places - 1
    return places


def printed(fit: NamedFit, table: NDArray[Any], language: str) -> list[list[str]]:
    """Headings, rows and totals as text. The totals are the sums of the cells as printed."""
    places, total = places_of(table), Message("fit.total").text(language)
    units = [[int(cell) for cell in row] for row in _units(table, places).tolist()]
    units = [[*row, sum(row)] for row in (*units, list(map(sum, zip(*units, strict=True))))]
    rows = [
        [str(name), *(number_text(Fraction(cell, 10**places), language, places) for cell in row)]
        for name, row in zip((*fit.rows, total), units, strict=True)
    ]
    return [["", *map(str, fit.columns), total], *rows]


def given(report: FitReport, language: str) -> list[list[str]]:
    """The weights and the totals that are to be met, laid out as by `printed`."""
    totals, total = report.fit.limits.verdict.totals, Message("fit.total").text(language)
    cells = np.column_stack([report.weights, totals.floats(totals.rows)]).tolist()
    rows = [
        [str(name), *(localise(f"{cell:.15g}", language) for cell in row)]
        for name, row in zip(
            (*report.fit.rows, total), (*cells, totals.floats(totals.columns).tolist()), strict=True
        )
    ]
    return [["", *map(str, report.fit.columns), total], *rows[:-1], [*rows[-1], ""]]


def _units(table: NDArray[Any], places: int) -> NDArray[np.float64]:
    """In two steps, for 10 ** places alone may be too large for a float."""
    return np.asarray(np.rint(table * 10.0 ** (places // 2) * 10.0 ** (places - places // 2)))
