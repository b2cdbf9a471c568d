"""The files of ``biprop margins --out``. Their names differ from a result's, so both fit into one folder."""

from biprop.analysis.margins.study import Study
from biprop.law.allocation import Allocation
from biprop.reports.margins import charts, data, page
from biprop.reports.margins.wording import Wording
from biprop.reports.study_marks import marked_csv

NAMES = ("margins.html", "margins.csv", "extra-seats.csv", "surprises.csv", "margins.json")


def margin_files(result: Allocation, study: Study | None, language: str) -> dict[str, bytes]:
    """Without a seat table, only the JSON that says so."""
    if study is None:
        return {NAMES[-1]: data.json_of(result, None, language).encode()}
    words = Wording(study.result, language)  # one for all the files, since it keeps its sentences
    document = data.json_of(result, study, language, words).encode()
    tables = [
        marked_csv(rows(study, words), [result])
        for rows in (data.margin_rows, data.extra_seat_rows, data.surprise_rows)
    ]
    files = dict(zip(NAMES[:-1], [page.render(study, language, words=words).encode(), *tables], strict=True))
    return files | charts.chart_files(study, language) | {NAMES[-1]: document}
