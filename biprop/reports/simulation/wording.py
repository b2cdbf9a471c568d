"""What the terminal and the page both say of a simulation."""

from collections.abc import Iterable

from biprop.analysis.simulation.forecast import COVERAGE, Forecast, Line
from biprop.messages import Message, number_text
from biprop.model.rules import rules_title


def basis(forecast: Forecast) -> Message:
    """What the runs start from."""
    if forecast.uncounted is None:
        return Message("simulate.from_poll" if forecast.settings.poll else "simulate.from_votes")
    total = len(forecast.election.districts)
    key = "simulate.from_count" if forecast.uncounted else "simulate.all_counted"
    return Message(key, counted=total - len(forecast.uncounted), total=total)


def assumptions(forecast: Forecast) -> list[Message]:
    settings, sentences = forecast.settings, [basis(forecast)]
    if forecast.uncounted:
        sentences.append(Message("simulate.projected", districts=forecast.uncounted))
    if settings.poll:
        shares = [
            Message("simulate.polled", party=name, share=share) for name, share in settings.poll.items()
        ]
        sentences.append(Message("simulate.poll", shares=shares))
    sentences.append(Message("simulate.uncertainty", swing=settings.swing, noise=settings.noise))
    if forecast.uncounted:
        sentences.append(Message("simulate.learning"))
    if forecast.by_region and any(line.quorum is not None for line in forecast.parties):
        sentences.append(Message("regions.quorum_anywhere"))
    rules = rules_title(forecast.rules)
    return [*sentences, Message("simulate.exact", runs=settings.runs, seed=str(settings.seed), rules=rules)]


def events(forecast: Forecast) -> list[Message]:
    """Ties and impossible draws are always reported, also where there were none."""
    counts, runs = forecast.events, forecast.settings.runs
    keys = {
        "tied": "simulate.tied" if counts["tied"] else "simulate.never_tied",
        "impossible": "simulate.impossible" if counts["impossible"] else "simulate.never_impossible",
    }
    sentences = [Message(key, count=counts[event], runs=runs) for event, key in keys.items()]
    fallback = Message("simulate.fallback", count=counts["fallback"], runs=runs)
    return [*sentences, fallback] if counts["fallback"] else sentences


def warnings(forecast: Forecast, published: bool = False) -> list[Message]:
    notices = (notice for notice in forecast.notices if not (published and notice.for_operator))
    prominent = [notice.message for notice in notices if notice.prominent]
    return prominent + events(forecast)[1:2] if forecast.events["impossible"] else prominent


def legend(forecast: Forecast) -> list[Message]:
    before = "simulate.before_real" if forecast.uncounted is None else "simulate.before_previous"
    return [Message("simulate.ranges", coverage=COVERAGE), Message(before)]


def ranked(lines: Iterable[Line]) -> list[Line]:
    return sorted(lines, key=lambda line: (-(line.mean or 0), -line.share, line.party))


def by_district(forecast: Forecast) -> dict[str, list[Line]]:
    districts: dict[str, list[Line]] = {}
    for line in forecast.lists:
        districts.setdefault(line.district or "", []).append(line)
    return {name: ranked(lines) for name, lines in districts.items()}


def chance_text(chance: float | None) -> str:
    """A model is never sure, not even where all its runs agree.

    >>> [chance_text(chance) for chance in (0, 0.004, 0.5, 0.996, 1)]
    ['<1 %', '<1 %', '50 %', '>99 %', '>99 %']
    """
    if chance is None:
        return "–"
    return "<1 %" if chance < 0.01 else ">99 %" if chance > 0.99 else f"{100 * chance:.0f} %"


def seats_text(seats: int | None, language: str) -> str:
    return "–" if seats is None else number_text(seats, language)


def range_text(line: Line, language: str) -> str:
    return "–".join(dict.fromkeys(seats_text(seats, language) for seats in (line.low, line.high)))
