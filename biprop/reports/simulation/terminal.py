"""A simulation as text for the terminal."""

from biprop.analysis.simulation.forecast import Forecast, Line
from biprop.messages import Message, number_text
from biprop.reports import layout
from biprop.reports.simulation import wording
from biprop.reports.simulation.wording import chance_text, range_text, seats_text


def render(forecast: Forecast, language: str = "en", width: int = 80) -> list[str]:
    def text(key: str) -> str:
        return Message(key).text(language, "command")

    lines = layout.heading(
        " – ".join(filter(None, [text("simulate.title"), forecast.election.looks.title])), "═"
    )
    warnings = [Message("simulate.label"), *wording.warnings(forecast)]
    lines += ["", *layout.paragraphs(warnings, language, width, "!! ")]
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
    shown = len(keys) + (forecast.parties[0].quorum is not None)
    header = layout.words(language, "terminal.party", *keys)
    lines += layout.heading(text("terminal.parties"))
    lines += layout.table(header[:shown], [row[:shown] for row in rows], width)
    lines += ["", *layout.paragraphs(wording.legend(forecast), language, width)]
    lines += layout.heading(text("terminal.districts")) + _lists(forecast, language, width)
    lines += ["", *layout.paragraph(text("simulate.details"), width), *layout.heading(text("simulate.model"))]
    sentences = [*wording.assumptions(forecast), *wording.events(forecast), Message("simulate.limits")]
    return [*lines, *layout.paragraphs(sentences, language, width, "- ")][1:]


def _party_row(line: Line, language: str) -> list[str]:
    seats = seats_text(line.before, language), seats_text(line.median, language), range_text(line, language)
    chances = map(chance_text, (line.fewer, line.more, line.any_seat, line.quorum))
    return [line.party, f"{number_text(line.share, language, 1)} %", *seats, *chances]


def _lists(forecast: Forecast, language: str, width: int) -> list[str]:
    """The ranges of the parties that are likely to have a seat somewhere."""
    parties = [line.party for line in wording.ranked(forecast.parties) if line.high]
    rows = []
    for district, lines in wording.by_district(forecast).items():
        ranges = {line.party: range_text(line, language) for line in lines}
        rows.append([district, *(ranges.get(party, "·") for party in parties)])
    return layout.table([Message("terminal.district").text(language), *parties], rows, width)
