"""The files of ``biprop margins --out``. Their names differ from a result's, so both fit into one folder."""

from biprop.analysis.margins.study import Study
from biprop.law.allocation import Allocation
from biprop.reports.csv_files import csv_bytes
from biprop.reports.margins import data, page

NAMES = ("margins.html", "margins.csv", "extra-seats.csv", "surprises.csv", "margins.json")


def margin_files(result: Allocation, study: Study | None, language: str) -> dict[str, bytes]:
    """Without a seat table, only the JSON that says so."""
    document = data.json_of(result, study, language).encode()
    if study is None:
        return {NAMES[-1]: document}
    tables = [
        csv_bytes(rows(study, language))
        for rows in (data.margin_rows, data.extra_seat_rows, data.surprise_rows)
    ]
    return dict(zip(NAMES, [page.render(study, language).encode(), *tables, document], strict=True))
