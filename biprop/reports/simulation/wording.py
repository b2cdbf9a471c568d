"""What the terminal and the page both say of a simulation."""

from collections.abc import Iterable

from biprop.analysis.simulation.forecast import COVERAGE, Forecast, Line
from biprop.analysis.simulation.projection import BACK_TEST
from biprop.messages import Message, number_text
from biprop.model.days import iso_form
from biprop.model.election import Election
from biprop.model.rules import rules_title
from biprop.reports.marks import votes_source


def basis(forecast: Forecast) -> Message:
    """What the runs start from."""
    if forecast.uncounted is None:
        return Message("simulate.from_poll" if forecast.settings.poll else "simulate.from_votes")
    total = len(forecast.election.districts)
    key = "simulate.from_count" if forecast.uncounted else "simulate.all_counted"
    return Message(key, counted=total - len(forecast.uncounted), total=total)


def lede(forecast: Forecast, language: str) -> list[Message]:
    """The basis, after the names of a projection's two elections."""
    if forecast.previous is None:
        return [basis(forecast)]
    current, previous = (_name(election, language) for election in (forecast.election, forecast.previous))
    return [Message("simulate.elections", current=current, previous=previous), basis(forecast)]


def _name(election: Election, language: str) -> str | Message:
    """Its title with the year, as the titles of two elections may be the same; or else its file's name."""
    title = election.looks.title_in(language) or votes_source(election)
    year = iso_form(election.looks.date)[:4]
    if not title:
        return Message("simulate.untitled")
    lacks_year = isinstance(title, str) and year.isdecimal() and year not in title
    return f"{title} ({year})" if lacks_year else title


def why_ranges(forecast: Forecast) -> list[Message]:
    """Why the seats of a district that is counted can still change, if any can."""
    counted = (line for line in forecast.lists if line.district not in (forecast.uncounted or ()))
    is_open = forecast.uncounted and any(len(line.counts) > 1 for line in counted)
    key = "simulate.why_ranges_alone" if forecast.rules.each_district_alone else "simulate.why_ranges"
    return [Message(key)] if is_open else []


def miss_rate(forecast: Forecast) -> list[Message]:
    """How often such projections were wrong."""
    rates = {place: round(100 * missed / cases) for place, (missed, cases) in BACK_TEST.items()}
    return [Message("simulate.miss_rate", **rates)] if forecast.uncounted else []


def state(forecast: Forecast, district: str) -> Message | None:
    """How far a district is counted; None unless this is a projection."""
    if forecast.uncounted is None:
        return None
    if district in forecast.partly_counted:
        return Message("simulate.is_partly_counted")
    return Message("simulate.is_projected" if district in forecast.uncounted else "simulate.is_counted")


def assumptions(forecast: Forecast, language: str) -> list[Message]:
    """All that a reader must know of the model."""
    return [*lede(forecast, language), *why_ranges(forecast), *miss_rate(forecast), *details(forecast)]


def details(forecast: Forecast) -> list[Message]:
    settings, sentences = forecast.settings, []
    if wholly := [name for name in forecast.uncounted or () if name not in forecast.partly_counted]:
        sentences.append(Message("simulate.projected", districts=wholly))
    if forecast.partly_counted:
        sentences.append(Message("simulate.partly_projected", districts=forecast.partly_counted))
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


def in_the_running(lines: Iterable[Line]) -> list[Line]:
    """Those with a chance of a seat, or with one before."""
    return [line for line in lines if line.any_seat >= 0.01 or line.before]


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
