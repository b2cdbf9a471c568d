"""The files of ``biprop fit --out``."""

from biprop.reports.fit import data, page, workbook
from biprop.reports.fit.report import FitReport

# Which of these a run writes depends on its verdict, so an earlier run's must not stay.
CSV_NAMES = {
    "table": "fit.csv",
    "row_limit": "row-limit.csv",
    "column_limit": "column-limit.csv",
    "rounded": "rounded.csv",
}


def fit_files(report: FitReport, language: str) -> dict[str, bytes]:
    return {CSV_NAMES[key]: data.as_csv(report.fit, table) for key, table in report.tables.items()} | {
        "fit.xlsx": workbook.render(report, language),
        "fit.html": page.render(report, language).encode(),
        "fit.json": data.as_json(report, language).encode(),
    }
