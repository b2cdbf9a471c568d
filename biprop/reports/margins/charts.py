"""The charts of the margins as files of their own."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from biprop.analysis.margins.changes import Change
from biprop.analysis.margins.study import Study
from biprop.law.allocation import Allocated
from biprop.messages import Message, number_text
from biprop.reports.html.colours import party_looks
from biprop.reports.html.rows import Box, ChartRow, row_chart
from biprop.reports.html.svg import Chart, svg_files
from biprop.reports.margins.wording import CALLS, Wording

# The map's shades: a margin of at most so many per cent of its district's votes. margins.css has them too.
SHADES = (Fraction(1, 10), Fraction(1, 2), Fraction(1), Fraction(2))
_SHADE_COLOURS = ("#8c2104", "#ee8f55", "#f9c9a3", "#fdeddd", "#f3f5f7")
_MOST_COLUMNS, _MOST_SURPRISES = 10, 6


def shade(change: Change | None, district_votes: Sequence[Fraction]) -> int:
    total = district_votes[change.cell[0]] if change else 0
    return bisect_left(SHADES, 100 * change.votes / total) if change and total else len(SHADES)


def chart_files(study: Study, language: str) -> dict[str, bytes]:
    election, words = study.result.election, Wording(study.result, language)
    colours = [look.colour for look in party_looks(election.parties, election.looks.colours)]
    charts = [
        *_calls(study, words, colours),
        *_extra_seats(study, words, colours),
        *_lists(study, words),
        *_surprises(study, words, colours),
    ]
    return svg_files(charts, [study.result], language)


def _calls(study: Study, words: Wording[Allocated], colours: Sequence[str]) -> Iterator[Chart]:
    calls, rows = study.calls[:CALLS], []
    for change in calls:
        district, party = study.result.election.list_name(change.cell)
        bar = Box(0, change.votes / max(calls[-1].votes, 1), colours[change.cell[1]])
        rows.append(ChartRow(party + " *" * bool(change.party_moves), [bar], words.figure(change), district))
    notes = [Message("margins.calls_intro"), *_votes_not_voters(study)]
    notes += [Message("margins.starred")] * any(change.party_moves for change in calls)
    if rows:
        yield row_chart("margins-closest", Message("margins.calls"), rows, words.language, notes=notes)


def _extra_seats(study: Study, words: Wording[Allocated], colours: Sequence[str]) -> Iterator[Chart]:
    possible = [extra for extra in study.extra_seats if extra.ways]
    dearest = max([1, *(extra.ways[0].votes for extra in possible)])
    rows = [
        ChartRow(
            study.result.election.parties[extra.party],
            [Box(0, extra.ways[0].votes / dearest, colours[extra.party])],
            words.figure(extra.ways[0]),
            words.where(extra)[0],
        )
        for extra in possible
    ]
    if rows:
        notes = [Message("margins.extra_intro"), *_votes_not_voters(study)]
        yield row_chart("margins-extra-seat", Message("margins.extra"), rows, words.language, notes=notes)


def _lists(study: Study, words: Wording[Allocated]) -> Iterator[Chart]:
    """The smaller margin of each list, for the largest parties."""
    election, seats = study.result.election, study.result.party_seats or ()
    ranked = sorted(range(len(seats)), key=lambda party: -seats[party])[:_MOST_COLUMNS]
    district_votes, rows = election.votes.district_totals(), []
    for district, margins in groupby(study.margins, lambda margin: margin.cell[0]):
        boxes = []
        for margin in (margin for margin in margins if margin.cell[1] in ranked):
            change = min(filter(None, (margin.gain, margin.loss)), key=lambda own: own.votes, default=None)
            left, colour = (
                ranked.index(margin.cell[1]) / len(ranked),
                _SHADE_COLOURS[shade(change, district_votes)],
            )
            boxes.append(Box(left, 1 / len(ranked), colour, words.figure(change), 0.96))
        rows.append(ChartRow(election.districts[district], boxes))
    ticks = [((at + 0.5) / len(ranked), election.parties[party]) for at, party in enumerate(ranked)]
    limits = [f"≤ {number_text(share, words.language)} %" for share in SHADES]
    notes = [Message("margins.map_chart")]
    notes += [Message("margins.largest_parties", count=len(ranked))] * (len(ranked) < len(seats))
    if rows:
        legend = list(zip(_SHADE_COLOURS, limits, strict=False))
        title = Message("margins.title")
        yield row_chart("margins-lists", title, rows, words.language, ticks=ticks, legend=legend, notes=notes)


def _surprises(study: Study, words: Wording[Allocated], colours: Sequence[str]) -> Iterator[Chart]:
    result, rows = study.result, []
    for surprise in study.surprises[:_MOST_SURPRISES]:
        most = result.election.votes[surprise.district, surprise.stronger]
        for cell in (surprise.district, surprise.stronger), (surprise.district, surprise.weaker):
            (district, party), votes = result.election.list_name(cell), result.election.votes[cell]
            bar = Box(0, float(votes / most), colours[cell[1]], words.text("margins.vote_count", votes=votes))
            seats = words.text("margins.seat_count", seats=int(result.seats[cell]))
            rows.append(ChartRow(party, [bar], seats, district))
    notes = [Message("margins.surprises_intro")] * (not result.each_district_alone)
    if rows:
        notes.insert(0, Message("margins.pairs", count=len(rows) // 2, total=len(study.surprises)))
        yield row_chart("margins-surprises", Message("margins.surprises"), rows, words.language, notes=notes)


def _votes_not_voters(study: Study) -> list[Message]:
    return [Message("margins.votes_not_voters")] * (study.result.rules.votes_per_voter != "one")
