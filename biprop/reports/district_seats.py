"""The seats of the districts with their steps: one view, for the terminal and as HTML, and CSV and JSON."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from biprop.exact import exact_text
from biprop.frozen import frozen
from biprop.law.district_seats import DistrictSeats, QuotaRound
from biprop.messages import Message, number_text
from biprop.model.lots import Tie
from biprop.model.notices import Notice
from biprop.model.rules import Rules, rules_title
from biprop.reports import layout
from biprop.reports.csv_files import csv_bytes
from biprop.reports.json_text import json_text
from biprop.version import __version__

TABLE = "district-seats.csv"
_COUNTED = {
    "residents": "district_seats.residents",
    "swiss": "district_seats.swiss",
    "settled": "district_seats.settled",
    "voters": "district_seats.voters",
}
_DIVISIONS = {
    "remainders": "district_seats.quota_up",
    "advance-repeated": "district_seats.quota_above",
    "advance-once": "district_seats.quota_up",
    "advance-minimum": "district_seats.quota_down",
    "first-seat": "district_seats.quota_plus_one",
}
_LEAVING = {
    "advance-repeated": "district_seats.leave_below",
    "advance-once": "district_seats.leave_not_above",
    "advance-minimum": "district_seats.leave_minimum",
}


@frozen
class DistrictView:
    """What voters read. The table's cells are text in one language; it is empty while a lot is pending."""

    title: Message
    notices: Sequence[Notice]
    basis: Sequence[Message]
    steps: Sequence[Message]
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    totals: Sequence[str]
    checksums: Sequence[tuple[str, str]]


def view_of(outcome: DistrictSeats, language: str) -> DistrictView:
    """The context `view` of ``templates/district_seats/record.html``, which any page can include."""
    preset, rule, population = outcome.preset, outcome.rule, outcome.population
    place = rules_title(Rules(preset.name))
    basis = [Message("district_seats.summary", seats=outcome.total, count=len(population.districts))]
    if rule.article:
        basis.append(
            Message("district_seats.basis", article=rule.article, counted=Message(_COUNTED[rule.counted]))
        )
    columns = list(_columns(outcome, outcome.seats)) if outcome.seats else []
    cells = [[_cell(figure, language) for figure in figures] for _, figures, _ in columns]
    sums = (_cell(sum(filter(None, figures)), language) if adds_up else "" for _, figures, adds_up in columns)
    return DistrictView(
        Message("district_seats.title_of", place=place) if preset.act else Message("district_seats.title"),
        [notice for notice in outcome.notices if not notice.for_operator],
        basis,
        [*_steps(outcome), *_lots(outcome)],
        [Message(key).text(language) for key in ("district_seats.district", *(key for key, _, _ in columns))],
        list(zip(population.districts, *cells, strict=True)) if columns else [],
        [Message("district_seats.total").text(language), *sums],
        population.checksums,
    )


def terminal(outcome: DistrictSeats, language: str, width: int) -> list[str]:
    out, view = layout.Printer(language, width), view_of(outcome, language)
    lines = [*out.title(view.title), *out.paragraphs(view.basis)]
    lines += out.notes([notice.message for notice in view.notices if notice.prominent], "! ")
    lines += ["", *layout.table(view.header, view.rows, width, footer=[view.totals])] if view.rows else []
    return lines + out.section("district_seats.steps", out.paragraphs(view.steps, "- "))


def as_json(outcome: DistrictSeats, language: str, lot_file: str | None = None) -> str:
    """`lot_file` is the text to fill in, for a caller who gets no files."""
    population, quota = outcome.population, outcome.calculation.quota
    figure = None if quota is None else exact_text(quota)
    lots = [
        _tie(lot.tie, language) | {"drawn": lot.decision.drawn, "note": lot.note, "seed": lot.seed}
        for lot in outcome.lots
    ]
    return json_text(
        {
            "version": __version__,
            "status": "lot-needed" if outcome.pending else "allocated",
            "rules": outcome.preset.name,
            "method": outcome.rule.method,
            "total_seats": outcome.total,
            "districts": population.districts,
            "population": population.people,
            "seats": outcome.seats,
            "divisor": figure if outcome.rule.method == "rounding" else None,
            "quota": None if outcome.rule.method == "rounding" else figure,
            "steps": [step.text(language) for step in _steps(outcome)],
            "trial_draw": any(lot.seed is not None for lot in outcome.lots),
            "lots": lots,
            "pending_lots": [_tie(tie, language) for tie in outcome.pending],
            "lot_file": lot_file,
            "notices": [
                notice.message.text(language) for notice in outcome.notices if not notice.for_operator
            ],
            "checksums": dict(population.checksums),
        }
    )


def files(outcome: DistrictSeats, language: str) -> dict[str, bytes]:
    from biprop.reports.html.environment import render_page  # with Jinja

    rows = zip(outcome.population.districts, outcome.seats or (), strict=False)
    # The table goes on to `allocate` by itself, which quotes such a footnote.
    trials = [
        [f"* {Message('law.trial_draw', seed=lot.seed).text(language)}"]
        for lot in outcome.lots
        if lot.seed is not None
    ]
    page = render_page("district_seats/page.html", language, view=view_of(outcome, language))
    return {
        **({TABLE: csv_bytes([("district", "seats"), *rows, *trials])} if outcome.seats else {}),
        "district-seats.html": page.encode(),
        "district-seats.json": as_json(outcome, language).encode("utf-8", "backslashreplace"),
    }


def _columns(
    outcome: DistrictSeats, seats: Sequence[int]
) -> Iterator[tuple[str, Sequence[Fraction | int | None], bool]]:
    """Each column's heading, its figures, and whether they add up to something."""
    calculation, people = outcome.calculation, outcome.population.people
    quota, whole = calculation.quota or Fraction(1), calculation.whole
    yield (
        "district_seats.electorate" if outcome.rule.counted == "voters" else "district_seats.population",
        people,
        True,
    )
    if whole is None:
        yield "district_seats.quotient", [own / quota for own in people], False
    else:
        if any(calculation.advance):
            yield "district_seats.advance", calculation.advance, True
        yield "district_seats.whole", [whole.get(district) for district in range(len(people))], True
        remainders = [own % quota if district in whole else None for district, own in enumerate(people)]
        if quota.denominator == 1:
            yield (
                "district_seats.remainder",
                [None if rest is None else int(rest) for rest in remainders],
                False,
            )
        else:
            yield "district_seats.remainder", remainders, False
        further = [own - calculation.advance[d] - whole.get(d, 0) for d, own in enumerate(seats)]
        yield "district_seats.further", further, True
    yield "district_seats.seats", seats, True


def _cell(figure: Fraction | int | None, language: str) -> str:
    if isinstance(figure, Fraction):
        return number_text(_cut(figure), language, 3)
    return "–" if figure is None else number_text(figure, language)


def _cut(figure: Fraction) -> Fraction:
    """After three places. Rounding could make 7.4996 look like a tie."""
    return Fraction(int(1000 * figure), 1000)


def _steps(outcome: DistrictSeats) -> Iterator[Message]:
    calculation, method, names = outcome.calculation, outcome.rule.method, outcome.population.districts
    if calculation.whole is None:
        yield Message("district_seats.rounding", divisor=calculation.quota, seats=outcome.total)
        if (span := calculation.whole_divisors)[1:]:
            yield Message("district_seats.span", first=span[0], last=span[-1])
        return
    if method == "first-seat":
        yield Message("district_seats.first_seat", rest=outcome.total - len(names))
    for number, division in enumerate(calculation.divisions):
        yield _division(outcome, division, is_exact=method == "advance-once" and number > 0)
    whole = sum(calculation.whole.values())
    rest = outcome.total - sum(calculation.advance) - whole
    if calculation.whole:
        yield Message("district_seats.main", seats=whole)
    if calculation.lifted:
        lifted, taken = (
            [names[d] for d in calculation.lifted],
            sum(outcome.rule.minimum - calculation.whole[d] for d in calculation.lifted),
        )
        yield Message("district_seats.lifted", names=lifted, minimum=outcome.rule.minimum, seats=taken)
        rest -= taken
    if rest:
        yield Message(
            "district_seats.by_quotients" if method == "first-seat" else "district_seats.by_remainders",
            seats=rest,
        )
    if method == "first-seat":
        yield from _quotients(outcome)
    if calculation.equal:
        first, people = calculation.divisions[0].quota, outcome.population.people
        rests = [
            Message("district_seats.with", name=names[d], figure=people[d] % first) for d in calculation.equal
        ]
        yield Message("district_seats.equal", quota=first, rests=rests)


def _division(outcome: DistrictSeats, division: QuotaRound, is_exact: bool) -> Message:
    rule, key = outcome.rule, "district_seats.quota_exact" if is_exact else _DIVISIONS[outcome.rule.method]
    said = Message(key, people=division.people, seats=division.seats, quota=_cut(division.quota))
    if not division.leaving:
        return said
    names = [outcome.population.districts[district] for district in division.leaving]
    return Message(_LEAVING[rule.method], division=said, names=names, minimum=rule.minimum)


def _quotients(outcome: DistrictSeats) -> Iterator[Message]:
    """The further seats of BL §49 lit. c, in the order in which they are given."""
    names, people = outcome.population.districts, outcome.population.people
    seats = outcome.seats or outcome.calculation.shares.seats
    won = [
        (d, n) for d, whole in (outcome.calculation.whole or {}).items() for n in range(whole + 1, seats[d])
    ]
    for district, divisor in sorted(won, key=lambda seat: Fraction(-people[seat[0]], seat[1])):
        facts = {"name": names[district], "people": people[district], "divisor": divisor}
        yield Message("district_seats.next_seat", quotient=_cut(Fraction(people[district], divisor)), **facts)


def _lots(outcome: DistrictSeats) -> Iterator[Message]:
    yield from (tie.question for tie in outcome.pending)
    for lot in outcome.lots:
        yield from (lot.tie.question, lot.outcome)
        if lot.note:
            yield Message("common.quoted", name=lot.note)


def _tie(tie: Tie, language: str) -> dict[str, object]:
    options = [option.name for option in tie.options]
    return {"id": tie.id, "question": tie.question.text(language), "count": tie.count, "options": options}
