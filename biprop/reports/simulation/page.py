"""A simulation as one HTML file."""

from biprop.analysis.simulation.forecast import Forecast
from biprop.law.wording import describe, describe_quorum
from biprop.reports.html.colours import party_looks
from biprop.reports.html.environment import render_page
from biprop.reports.simulation import wording
from biprop.reports.simulation.charts import SeatAxis
from biprop.reports.study_marks import as_background, page_marks

_MOST_DETAILED = 3000  # lists; the page of a larger election leaves them to the CSV file


def render(forecast: Forecast, language: str) -> str:
    election, parties = forecast.election, wording.ranked(forecast.parties)
    return render_page(
        "whatif/simulation.html",
        language,
        ["whatif/whatif.css"],
        forecast=forecast,
        election=election,
        marks=page_marks(map(as_background, forecast.sources)),
        words=wording,
        parties=parties,
        axis=SeatAxis(parties),
        districts=wording.by_district(forecast) if len(forecast.lists) <= _MOST_DETAILED else {},
        rules=describe(forecast.rules),
        quorum=describe_quorum(forecast.rules),
        position={party: at for at, party in enumerate(election.parties)},
        looks=party_looks(election.parties, election.looks.colours),
    )
