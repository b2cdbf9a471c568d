"""The files of ``biprop margins --out``. Their names differ from a result's, so both fit into one folder."""

from biprop.analysis.margins.study import Study
from biprop.law.allocation import Allocation
from biprop.reports.margins import charts, data, page
from biprop.reports.study_marks import marked_csv

NAMES = ("margins.html", "margins.csv", "extra-seats.csv", "surprises.csv", "margins.json")


def margin_files(result: Allocation, study: Study | None, language: str) -> dict[str, bytes]:
    """Without a seat table, only the JSON that says so."""
    document = data.json_of(result, study, language).encode()
    if study is None:
        return {NAMES[-1]: document}
    tables = [
        marked_csv(rows(study, language), [result])
        for rows in (data.margin_rows, data.extra_seat_rows, data.surprise_rows)
    ]
    files = dict(zip(NAMES[:-1], [page.render(study, language).encode(), *tables], strict=True))
    return files | charts.chart_files(study, language) | {NAMES[-1]: document}
