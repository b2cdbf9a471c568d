"""The report's charts. None grows with the election."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Allocation, Impossible, apportionments
from biprop.messages import Message
from biprop.model.election import Cell
from biprop.reports.html.environment import page_number
from biprop.reports.html.hemicycle import hemicycle
from biprop.reports.html.parliament import parliament_of
from biprop.reports.html.svg import Chart, draw, svg_files, text_width
from biprop.reports.html.tables import list_title

CHART_NAMES = ("charts/seats.svg", "charts/fair-shares.svg", "charts/zero-pattern.svg")
_SIDE = 300  # of the square in which the fair shares are drawn
_MOST_POINTS = 1500
_LARGEST_GAPS = 6
_MOST_ROWS, _MOST_COLUMNS = 40, 20


@frozen
class FairShares:
    ticks: list[tuple[int, float]]  # seats, and their distance from the origin
    half_seat: float
    points: list[tuple[int, int, bool]]  # x, y, and whether the list was lifted
    largest_gaps: list[tuple[Message, float, int]]  # a list, its fair share and its seats


def chart_files(allocation: Allocation, language: str = "en") -> dict[str, bytes]:
    """Every chart of the report as a file of its own, by its path."""
    charts = [zero_pattern(allocation, language)]
    if isinstance(allocation, Allocated):
        charts.append(hemicycle(parliament_of(allocation), language))
        if fair := fair_shares(allocation):
            charts.append(fair_chart(fair, language))
    return svg_files(filter(None, charts), [allocation], language)


def fair_shares(allocation: Allocated) -> FairShares | None:
    if allocation.fair_shares is None or not (shown := _competing(allocation)).any():
        return None
    shares, seats, lifted = allocation.fair_shares[shown], allocation.seats[shown], np.zeros_like(shown)
    for cell in allocation.divisors.lifted:
        lifted[cell] = True
    top = max(float(shares.max()), float(seats.max()), 1.0)
    step = round_step(top)
    end = step * math.ceil(top / step - 1e-9)
    return FairShares(
        [(tick, round(tick * _SIDE / end, 1)) for tick in range(0, end + 1, step)],
        round(_SIDE / end / 2, 1),
        _distinct_points(shares * _SIDE / end, seats * _SIDE / end, lifted[shown]),
        _largest_gaps(allocation, allocation.fair_shares, shown),
    )


def fair_chart(fair: FairShares, language: str) -> Chart:
    left = 30 + 7 * len(page_number(fair.ticks[-1][0], language))
    lifted = [Message("report.fair_lifted")] if fair.points[-1][2] else []
    return Chart(
        "fair-shares",
        Message("report.fair"),
        Message("report.fair_chart"),
        (-left, -_SIDE - 12, 2 * left + _SIDE - 25, _SIDE + 58),
        draw("report/charts/fair_shares.html", language, fair=fair, left=left),
        notes=[Message("report.fair_legend"), *lifted],
    )


def zero_pattern(allocation: Allocation, language: str) -> Chart | None:
    """Where the parties have votes, if that forbids an allocation or keeps a list from any seat."""
    if not isinstance(allocation, Allocated):
        return _pattern_chart(allocation, [], language) if isinstance(allocation, Impossible) else None
    fell_back = any(
        own.each_district_alone != own.rules.each_district_alone for own in apportionments(allocation)
    )
    fading = _fading(allocation)
    return _pattern_chart(allocation, fading, language) if fading or fell_back else None


def round_step(top: float) -> int:
    power = 10 ** max(0, math.floor(math.log10(top / 8)))
    return int(next(power * factor for factor in (1, 2, 5, 10, 20) if top <= 8 * power * factor))


def _pattern_chart(allocation: Allocation, fading: list[Cell], language: str) -> Chart:
    """Those concerned come first."""
    election, notes = allocation.election, [Message("report.pattern_legend")]
    blamed: tuple[Sequence[int], Sequence[int]] = (), ()
    if isinstance(allocation, Impossible):
        blamed = allocation.conflict.districts, allocation.conflict.parties
        notes.append(Message("report.pattern_conflict"))
    if fading:
        lists = [list_title(election, cell) for cell in fading]
        notes.append(Message("report.pattern_fading", lists=lists))
    rows, columns = (blamed[side] or sorted({cell[side] for cell in fading}) for side in (0, 1))
    districts = list(dict.fromkeys([*rows, *range(len(election.districts))]))[:_MOST_ROWS]
    parties = list(dict.fromkeys([*columns, *range(len(election.parties))]))[:_MOST_COLUMNS]
    if (len(districts), len(parties)) != election.votes.stood.shape:
        notes.append(Message("report.pattern_cut", districts=len(districts), parties=len(parties)))
    left = 60 + max(text_width(election.districts[district][:28], 12) for district in districts)
    top = 45 + max(text_width(election.parties[party][:28], 10) for party in parties)
    drawing = draw(
        "report/charts/zero_pattern.html",
        language,
        election=election,
        districts=districts,
        parties=parties,
        blamed=blamed,
        fading=set(fading),
        claims=None if allocation.each_district_alone or allocation.regions else allocation.upper_seats,
    )
    box = -left, -top, left + 26 * len(parties) + top, top + 22 * len(districts) + 2
    title, description = Message("report.pattern"), Message("report.pattern_chart")
    return Chart("zero-pattern", title, description, box, drawing, notes=notes)


def _fading(allocation: Allocated) -> list[Cell]:
    """The lists with votes whom the totals leave no seat."""
    if allocation.each_district_alone or allocation.fair_shares is None:
        return []
    cells = np.argwhere(_competing(allocation) & (allocation.fair_shares == 0)).tolist()
    return [(district, party) for district, party in cells]


def _competing(allocation: Allocated) -> NDArray[np.bool_]:
    """The lists with votes whose district and party both have seats to share out."""
    if allocation.regions:
        competing = np.zeros(allocation.seats.shape, dtype=bool)
        for region in allocation.regions:
            if isinstance(region.allocation, Allocated):
                competing[list(region.districts)] = _competing(region.allocation)
        return competing
    divisors = allocation.divisors
    rows, columns = (
        [divisor is not None for divisor in side] for side in (divisors.districts, divisors.parties)
    )
    return np.asarray(np.outer(rows, columns) & (allocation.election.votes.units > 0), dtype=bool)


def _largest_gaps(
    allocation: Allocated, shares: NDArray[np.float64], shown: NDArray[np.bool_]
) -> list[tuple[Message, float, int]]:
    gaps = np.where(shown, np.abs(allocation.seats - shares).round(6), -1)
    cells = [divmod(int(at), shown.shape[1]) for at in np.argsort(-gaps, None, "stable")[:_LARGEST_GAPS]]
    return [
        (list_title(allocation.election, cell), float(shares[cell]), int(allocation.seats[cell]))
        for cell in cells
        if shown[cell]
    ]


def _distinct_points(
    x: NDArray[np.float64], y: NDArray[np.float64], lifted: NDArray[np.bool_]
) -> list[tuple[int, int, bool]]:
    """Points that would cover each other are drawn once; the lifted ones last, on top."""
    taken = np.zeros((2, _SIDE + 1, _SIDE + 1), dtype=bool)
    taken[lifted.astype(int), np.rint(x).astype(int), np.rint(y).astype(int)] = True
    points = np.argwhere(taken)
    if len(points) > _MOST_POINTS:
        points = np.unique(points // (1, 4, 4) * (1, 4, 4), axis=0)
    return [(across, up, bool(is_lifted)) for is_lifted, across, up in points.tolist()]
