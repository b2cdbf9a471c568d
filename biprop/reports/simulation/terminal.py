"""A simulation as text for the terminal."""

from biprop.analysis.simulation.forecast import Forecast, Line
from biprop.messages import Message, number_text
from biprop.reports import layout
from biprop.reports.layout import Printer
from biprop.reports.simulation import wording
from biprop.reports.simulation.wording import chance_text, range_text, seats_text


def render(forecast: Forecast, language: str = "en", width: int = 80) -> list[str]:
    out = Printer(language, width, "command")
    lines = out.title(Message("simulate.title"), forecast.election.looks.title_in(language))
    lines += out.notes([Message("simulate.label"), *wording.warnings(forecast)], "!! ")
    keys = [
        "simulate.column_share",
        "simulate.column_before",
        "simulate.column_median",
        "simulate.column_range",
    ]
    keys += [
        "simulate.column_fewer",
        "simulate.column_more",
        "simulate.column_seat",
        "simulate.column_quorum",
    ]
    rows = [_party_row(line, language) for line in wording.ranked(forecast.parties)]
    shown = len(keys) + any(line.quorum is not None for line in forecast.parties)
    table = layout.table(out.words("terminal.party", *keys)[:shown], [row[:shown] for row in rows], width)
    lines += out.section("terminal.parties", table + out.notes(wording.legend(forecast)))
    lines += out.section(
        "terminal.districts", _lists(forecast, out) + out.notes([Message("simulate.details")])
    )
    sentences = [
        *wording.assumptions(forecast, language),
        *wording.events(forecast),
        Message("simulate.limits"),
    ]
    return lines + out.section("simulate.model", out.paragraphs(sentences, "- "))


def _party_row(line: Line, language: str) -> list[str]:
    seats = seats_text(line.before, language), seats_text(line.median, language), range_text(line, language)
    chances = map(chance_text, (line.fewer, line.more, line.any_seat, line.quorum))
    return [line.party, f"{number_text(line.share, language, 1)} %", *seats, *chances]


def _lists(forecast: Forecast, out: Printer) -> list[str]:
    """The ranges of the parties that are likely to have a seat somewhere."""
    parties = [line.party for line in wording.ranked(forecast.parties) if line.high]
    rows = []
    for district, lines in wording.by_district(forecast).items():
        ranges = {line.party: range_text(line, out.language) for line in lines}
        rows.append([district, *(ranges.get(party, "·") for party in parties)])
    return layout.table([*out.words("terminal.district"), *parties], rows, out.width)
