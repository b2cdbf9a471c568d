"""A simulation as one HTML file."""

from collections import Counter
from collections.abc import Sequence

from biprop.analysis.simulation.forecast import Forecast, Line
from biprop.frozen import frozen
from biprop.law.wording import describe
from biprop.reports.html.charts import round_step
from biprop.reports.html.colours import party_looks
from biprop.reports.html.environment import render_page
from biprop.reports.simulation import wording

_MOST_BARS = 120  # across the axis; beyond that a bar stands for several numbers of seats
_MOST_DETAILED = 3000  # lists; the page of a larger election leaves them to the CSV file


@frozen
class Bar:
    seats: int  # the first that it stands for
    chance: float
    height: float  # per cent of the line's tallest bar
    inside: bool  # the range


class SeatAxis:
    """Seats from left to right, in per cent of a chart's width."""

    def __init__(self, lines: Sequence[Line]) -> None:
        top = max([1, *(max([*line.counts, line.before or 0]) for line in lines)])
        self.step = top // _MOST_BARS + 1
        self.width = 100 / (top // self.step + 1)  # of a bar
        self.ticks = range(0, top + 1, round_step(top))

    def left(self, seats: int) -> float:
        return seats // self.step * self.width

    def bars(self, line: Line) -> list[Bar]:
        counts = Counter[int]()
        for seats, count in line.counts.items():
            counts[seats - seats % self.step] += count
        low, high, tallest = (line.low or 0) - self.step, line.high or 0, max(counts.values(), default=1)
        return [
            Bar(seats, count / line.runs, max(100 * count / tallest, 2), low < seats <= high)
            for seats, count in counts.items()
        ]


def render(forecast: Forecast, language: str) -> str:
    election, parties = forecast.election, wording.ranked(forecast.parties)
    return render_page(
        "whatif/simulation.html",
        language,
        ["whatif/whatif.css"],
        forecast=forecast,
        election=election,
        words=wording,
        parties=parties,
        axis=SeatAxis(parties),
        districts=wording.by_district(forecast) if len(forecast.lists) <= _MOST_DETAILED else {},
        rules=describe(forecast.rules),
        position={party: at for at, party in enumerate(election.parties)},
        looks=party_looks(election.parties, election.looks.colours),
    )
