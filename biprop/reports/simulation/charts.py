"""A simulation's charts as files of their own. Each says in its title that it is a model."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from biprop.analysis.simulation.forecast import COVERAGE, Forecast, Line
from biprop.frozen import frozen
from biprop.law.wording import describe_quorum
from biprop.messages import Message, number_text
from biprop.reports.html.charts import round_step
from biprop.reports.html.colours import party_looks
from biprop.reports.html.rows import Box, ChartRow, row_chart
from biprop.reports.html.svg import Chart, svg_files
from biprop.reports.simulation import wording
from biprop.reports.study_marks import as_background, untitled

_MOST_BARS = 120  # across the axis; beyond that a bar stands for several numbers of seats
_MOST_DISTRICTS = 100  # with a file each
_NO_SEAT = "#e8ebee"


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


def chart_files(forecast: Forecast, language: str) -> dict[str, bytes]:
    election = forecast.election
    looks = party_looks(election.parties, election.looks.colours)
    colours = {party: look.colour for party, look in zip(election.parties, looks, strict=True)}
    charts = [_seats(forecast, colours, language), *_quorum(forecast, colours, language)]
    if len(election.districts) <= _MOST_DISTRICTS:
        charts += _districts(forecast, colours, language)
    own, *previous = map(as_background, forecast.sources)
    return svg_files(charts, [own, *map(untitled, previous)], language)


def _seats(forecast: Forecast, colours: Mapping[str, str], language: str) -> Chart:
    parties = wording.ranked(forecast.parties)
    parties = wording.in_the_running(parties) or parties
    axis = SeatAxis(parties)

    def middle(seats: int) -> float:
        return (axis.left(seats) + axis.width / 2) / 100

    rows = [
        ChartRow(
            line.party,
            [
                Box(
                    axis.left(bar.seats) / 100,
                    axis.width / 100,
                    colours[line.party],
                    "",
                    0.007 * bar.height,
                    not bar.inside,
                )
                for bar in axis.bars(line)
            ],
            wording.range_text(line, language),
            mark=None if line.before is None else middle(line.before),
        )
        for line in parties
    ]
    ticks = [(middle(tick), number_text(tick, language)) for tick in axis.ticks]
    notes = [
        Message("simulate.figure_is_range", coverage=COVERAGE),
        Message("simulate.chart"),
        *_notes(forecast, language),
        *wording.miss_rate(forecast),
    ]
    return row_chart(
        "simulation-seats", _title(Message("simulate.title")), rows, language, ticks=ticks, notes=notes
    )


def _quorum(forecast: Forecast, colours: Mapping[str, str], language: str) -> Iterator[Chart]:
    chances = {
        line.party: line.quorum for line in wording.ranked(forecast.parties) if line.quorum is not None
    }
    safe = [party for party, chance in chances.items() if chance > 0.99]
    rows = [
        ChartRow(party, [Box(0, chance, colours[party])], wording.chance_text(chance))
        for party, chance in sorted(chances.items(), key=lambda pair: -pair[1])
        if party not in safe
    ]
    if rows:
        notes = [describe_quorum(forecast.rules), *[Message("simulate.safe", parties=safe)] * bool(safe)]
        ticks = [(share / 100, f"{share} %") for share in (0, 50, 100)]
        notes += _notes(forecast, language)
        yield row_chart(
            "simulation-quorum", _title(Message("simulate.quorum")), rows, language, ticks=ticks, notes=notes
        )


def _districts(forecast: Forecast, colours: Mapping[str, str], language: str) -> Iterator[Chart]:
    for number, (district, lines) in enumerate(wording.by_district(forecast).items(), 1):
        rows = [
            ChartRow(
                line.party,
                list(_chances(line, colours[line.party], language)),
                wording.range_text(line, language),
            )
            for line in wording.in_the_running(lines)
        ]
        letters = unicodedata.normalize("NFKD", district).encode("ascii", "ignore").decode().lower()
        name = "-".join([f"simulation-district-{number}", *re.findall("[a-z0-9]+", letters[:40])])
        notes = [Message("simulate.figure_is_range", coverage=COVERAGE), Message("simulate.lists_intro")]
        if state := wording.state(forecast, district):
            notes.append(Message("simulate.state", district=district, state=state))
        if district not in (forecast.uncounted or ()) and any(len(line.counts) > 1 for line in lines):
            notes += wording.why_ranges(forecast)
        if rows:
            yield row_chart(name, _title(district), rows, language, notes=notes + _notes(forecast, language))


def _chances(line: Line, colour: str, language: str) -> Iterator[Box]:
    left = 0.0
    for seats, share in line.chances.items():
        text = number_text(seats, language) + (f" ({wording.chance_text(share)})" if share >= 0.15 else "")
        if share >= 0.002:
            yield Box(left, share, colour if seats else _NO_SEAT, text, pale=seats not in (0, line.median))
        left += share


def _title(subject: Message | str) -> Message:
    return Message("compare.of_side", side=Message("simulate.stamp"), text=subject)


def _notes(forecast: Forecast, language: str) -> list[Message]:
    return [Message("simulate.label"), *wording.lede(forecast, language)]
