"""CSV output: UTF-8, commas, and text that no spreadsheet takes for a formula."""

import csv
import io
from collections.abc import Iterable
from fractions import Fraction

from biprop.escaping import escape
from biprop.exact import Exact, Root, exact_text
from biprop.law.allocation import Allocated

Value = str | int | float | Fraction | Root | None


def csv_bytes(rows: Iterable[Iterable[Value]]) -> bytes:
    """Text is escaped, so pass numbers as numbers. Exact ones are written exactly; None is an empty cell."""
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8", "backslashreplace")


def seats_csv(allocation: Allocated) -> bytes:
    election, seats = allocation.election, allocation.seats
    rows = ([district, *row] for district, row in zip(election.districts, seats.tolist(), strict=True))
    return csv_bytes([["district", *election.parties], *rows])


def divisors_csv(allocation: Allocated) -> bytes:
    return csv_bytes([["kind", "name", "divisor"], *divisor_rows(allocation)])


def divisor_rows(allocation: Allocated) -> list[tuple[str, str, Exact]]:
    """A district or party without seats has no divisor, and so no row."""
    election, divisors = allocation.election, allocation.divisors
    kinds = (
        ("district", election.districts, divisors.districts),
        ("party", election.parties, divisors.parties),
    )
    return [
        (kind, name, divisor)
        for kind, names, values in kinds
        for name, divisor in zip(names, values, strict=True)
        if divisor is not None
    ]


def _cell(value: Value) -> str | int | float | None:
    if isinstance(value, str):
        return escape(value)
    return exact_text(value) if isinstance(value, Fraction | Root) else value
