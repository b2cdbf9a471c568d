"""How an input was read, for a terminal and as JSON."""

from collections.abc import Iterator, Sequence

from biprop.errors import Fault, Offer, Remedy
from biprop.exact import exact_text
from biprop.frozen import frozen
from biprop.law.standing import control_notices
from biprop.messages import Message, shorten
from biprop.model.controls import FailedControl
from biprop.model.election import Election
from biprop.model.notices import Notice
from biprop.reports import election_json
from biprop.reports.json_text import json_text
from biprop.reports.layout import Printer, paragraph, table

FORMAT = 1
_MOST_LINES = 60  # columns or rows whose roles a terminal lists
_MOST_JSON_LINES = 1000
_SAMPLE_DISTRICTS, _SAMPLE_PARTIES = 5, 8
_COUNTED = ("party", "district")


@frozen
class LineRole:
    """What a row or a column was taken for."""

    place: str  # a column's letter, or a row's number
    heading: str
    role: str
    reason: str
    label: Message
    why: Message
    other_roles: tuple[tuple[str, str, str], ...]  # each with the setting that gives it, and its value


@frozen
class ReadingReport:
    """There is either an `election` or `faults`."""

    file: str | None  # None if it cannot be opened
    input_format: str | None  # None if it has none that is known
    sheet: str | None
    layout: str | None
    columns: tuple[LineRole, ...]
    rows: tuple[LineRole, ...]
    election: Election | None
    understood: Message | None
    notices: tuple[Notice, ...]
    faults: tuple[Fault, ...]
    offers: tuple[Offer, ...]
    reading_table: str  # for election.toml; empty without options
    failed_controls: tuple[FailedControl, ...] = ()


def as_text(report: ReadingReport, language: str, width: int) -> list[str]:
    """All but the faults, which belong on standard error."""
    if report.file is None or report.input_format is None:
        return []
    printer = Printer(language, width, "command")
    about = [Message(f"inspect.format_{report.input_format}")]
    if report.layout == "districts-in-rows" and any(column.role == "units" for column in report.columns):
        about.append(Message("inspect.rows_are_units"))
    elif report.layout:
        about.append(Message(f"inspect.layout_{report.layout}"))
    sheet = Message("reading.sheet", sheet=report.sheet) if report.sheet else ""
    notices = [
        Message("cli.important" if notice.prominent else "cli.notice", text=notice.text(language, "command"))
        for notice in report.notices
    ]
    return [
        *printer.title(report.file, sheet),
        *printer.paragraphs([" ".join(map(printer.text, about))]),
        *printer.section("inspect.columns", _roles(report.columns, printer)),
        *printer.section("inspect.rows", _roles(report.rows, printer)),
        *printer.notes([Message("inspect.to_change")] if report.columns else []),
        *printer.section("inspect.as_read", _sample(report.election, printer) if report.election else []),
        *printer.notes([report.understood, *notices] if report.understood else []),
        *printer.section("inspect.controls", printer.paragraphs(list(_controls(report, language)))),
        *printer.section("inspect.to_keep", report.reading_table.splitlines()),
    ]


def as_json(report: ReadingReport, language: str) -> str:
    election, columns, rows = report.election, report.columns, report.rows
    return json_text(
        {
            "format": FORMAT,
            "kind": "inspection",
            "status": "read" if election else "refused",
            "file": report.file,
            "input_format": report.input_format,
            "sheet": report.sheet,
            "layout": report.layout,
            "columns": [_role_data(line, language) for line in _bounded(columns, _MOST_JSON_LINES)],
            "unlisted_columns": max(len(columns) - _MOST_JSON_LINES, 0),
            "rows": [_role_data(line, language) for line in _bounded(rows, _MOST_JSON_LINES)],
            "unlisted_rows": max(len(rows) - _MOST_JSON_LINES, 0),
            "understood": election and _understood_data(election),
            "sample": _sample_data(election) if election else [],
            "notices": [
                {"text": notice.text(language, "command"), "prominent": notice.prominent}
                | _remedies_data(notice.remedies)
                for notice in report.notices
            ],
            "faults": [
                {"text": fault.text(language, "command"), "file": fault.file} | _remedies_data(fault.remedies)
                for fault in report.faults
            ],
            "offers": list(map(_offer_data, report.offers)),
            "reading_table": report.reading_table,
            **election_json.controls(
                report.failed_controls, election.outstanding_units if election else (), language
            ),
        }
    )


def _controls(report: ReadingReport, language: str) -> Iterator[Message | str]:
    if report.election is None:
        return
    units, late = report.election.units, report.election.outstanding_units
    with_ballots = sum(bool(unit.ballots) for unit in units if unit.reported)
    if any(unit.name for unit in units):
        yield Message(
            "inspect.units", reported=len(units) - len(late), total=len(units), with_ballots=with_ballots
        )
    if late:
        yield Message("controls.outstanding", units=[unit.label for unit in late])
    for notice in control_notices(report.failed_controls, _MOST_JSON_LINES):
        yield notice.text(language, "command")
    if not report.failed_controls:
        yield Message("inspect.controls_hold")
    if not with_ballots:
        yield Message("inspect.no_ballots")


def _bounded(lines: Sequence[LineRole], most: int) -> list[LineRole]:
    """In their order. Where they are too many, plain parties and districts give way first."""
    telling = sorted(range(len(lines)), key=lambda index: lines[index].role in _COUNTED)
    return [lines[index] for index in sorted(telling[:most])]


def _roles(lines: Sequence[LineRole], printer: Printer) -> list[str]:
    if not lines:
        return []
    shown = _bounded(lines, _MOST_LINES)
    cells = [[line.place, shorten(line.heading) or "–", printer.text(line.label)] for line in shown]
    header = ["", *printer.words("inspect.heading", "inspect.role")]
    titles, _, *rows = table(header, cells, 1000, left=range(3))
    # The reasons wrap in a last column, which `table` would move into a block of its own.
    indent = max(map(len, [titles, *rows])) + 2
    width = max(printer.width, indent + 30)
    text = [titles.ljust(indent) + printer.text(Message("inspect.reason"))]
    for row, line in zip(rows, shown, strict=True):
        first, *further = paragraph(printer.text(line.why), width - indent)
        text += [row.ljust(indent) + first, *(" " * indent + rest for rest in further)]
    unlisted = len(lines) - len(shown)
    return text + printer.paragraphs([Message("inspect.unlisted", count=unlisted)] if unlisted else [])


def _sample(election: Election, printer: Printer) -> list[str]:
    parties, votes = range(len(election.parties))[:_SAMPLE_PARTIES], election.votes
    rows = [
        [
            shorten(name),
            printer.number(election.district_seats[row]),
            *(printer.number(votes[row, party]) if votes.stood[row, party] else "–" for party in parties),
        ]
        for row, name in enumerate(election.districts[:_SAMPLE_DISTRICTS])
    ]
    header = printer.words("inspect.district", "inspect.seats")
    header += [shorten(election.parties[party]) for party in parties]
    is_whole = len(rows) == len(election.districts) and len(parties) == len(election.parties)
    return table(header, rows, printer.width) + printer.paragraphs(
        [] if is_whole else [Message("inspect.only_first")]
    )


def _role_data(line: LineRole, language: str) -> dict[str, object]:
    return {
        "place": line.place,
        "heading": line.heading,
        "role": line.role,
        "reason": line.reason,
        "text": line.why.text(language, "command"),
        "other_roles": [
            {"role": role, "setting": setting, "value": value} for role, setting, value in line.other_roles
        ],
    }


def _understood_data(election: Election) -> dict[str, object]:
    return {
        "districts": election.districts,
        "parties": election.parties,
        "seats": sum(election.district_seats),
        "votes": exact_text(sum(election.votes.party_totals())),
    }


def _sample_data(election: Election) -> list[dict[str, object]]:
    votes, parties = election.votes, range(len(election.parties))
    return [
        {
            "district": name,
            "seats": election.district_seats[row],
            "votes": [
                exact_text(votes[row, party]) if votes.stood[row, party] else None for party in parties
            ],
        }
        for row, name in enumerate(election.districts[:_SAMPLE_DISTRICTS])
    ]


def _offer_data(offer: Offer) -> dict[str, object]:
    return {
        "settings": [{"setting": setting, "value": value} for setting, value in offer.settings],
        "districts": offer.districts,
        "parties": offer.parties,
        "seats": offer.seats,
        "votes": exact_text(offer.votes),
    }


def _remedies_data(remedies: Sequence[Remedy]) -> dict[str, object]:
    settable = (remedy for remedy in remedies if remedy.setting)
    return {"remedies": [{"setting": remedy.setting, "choices": remedy.choices} for remedy in settable]}
