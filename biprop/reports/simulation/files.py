"""The files of ``biprop simulate --out``."""

from biprop.analysis.simulation.forecast import Forecast, Line
from biprop.reports.simulation import charts, data, page
from biprop.reports.study_marks import marked_csv


def simulation_files(forecast: Forecast, language: str) -> dict[str, bytes]:
    return {
        "simulation.html": page.render(forecast, language).encode(),
        "simulation-parties.csv": _table(forecast, forecast.parties),
        "simulation-lists.csv": _table(forecast, forecast.lists),
        "simulation-chances.csv": marked_csv(data.chance_rows(forecast), forecast.sources),
        **charts.chart_files(forecast, language),
        "simulation.json": data.json_of(forecast, language).encode(),
    }


def _table(forecast: Forecast, lines: list[Line]) -> bytes:
    rows = [{"kind": "model"} | data.figures(line) | data.run_counts(forecast) for line in lines]
    return marked_csv([*(row.keys() for row in rows[:1]), *(row.values() for row in rows)], forecast.sources)
