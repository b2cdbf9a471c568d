"""A simulation for programs: JSON, and tidy rows for CSV files and DataFrames."""

from collections.abc import Iterator
from typing import Any

from biprop.analysis.simulation.forecast import COVERAGE, Forecast, Line
from biprop.law.rules import rule_keys
from biprop.messages import Message
from biprop.reports.json_text import json_text
from biprop.reports.simulation.wording import assumptions, events

Row = dict[str, Any]


def json_of(forecast: Forecast, language: str) -> str:
    settings = forecast.settings
    document: Row = {"format": 1, "kind": "model", "label": Message("simulate.label").text(language)}
    document |= run_counts(forecast) | {
        "seed": settings.seed,
        "swing": settings.swing,
        "noise": settings.noise,
    }
    document |= {"poll": settings.poll, "projected_districts": forecast.uncounted, "range_per_cent": COVERAGE}
    document["rules"] = rule_keys(forecast.rules)
    document["assumptions"] = [
        sentence.text(language) for sentence in (*assumptions(forecast, language), *events(forecast))
    ]
    document["notices"] = [
        notice.message.text(language) for notice in forecast.notices if not notice.for_operator
    ]
    for key, lines in ("parties", forecast.parties), ("lists", forecast.lists):
        document[key] = [figures(line) | {"chances": list(line.chances.items())} for line in lines]
    return json_text(document)


def run_counts(forecast: Forecast) -> Row:
    return {"runs": forecast.settings.runs} | {f"{key}_runs": count for key, count in forecast.events.items()}


def figures(line: Line) -> Row:
    row: Row = (
        {"party": line.party} if line.district is None else {"district": line.district, "party": line.party}
    )
    row |= {"per_cent": round(line.share, 4), "before": line.before}
    row |= {"median": line.median, "low": line.low, "high": line.high, "mean": line.mean}
    row |= {"chance_seat": line.any_seat, "chance_more": line.more, "chance_fewer": line.fewer}
    return row | ({"chance_quorum": line.quorum} if line.district is None else {})


def chance_rows(forecast: Forecast) -> Iterator[list[Any]]:
    yield ["kind", "district", "party", "seats", "chance"]
    for line in *forecast.parties, *forecast.lists:
        yield from (["model", line.district, line.party, *pair] for pair in line.chances.items())
