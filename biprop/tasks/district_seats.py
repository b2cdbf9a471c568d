"""Work out each district's seats from its population."""

from collections.abc import Collection, Sequence
from dataclasses import field, replace
from pathlib import Path

from biprop.checker.district_seats import districts_agree
from biprop.errors import BipropError, Fault, InputError, Remedy
from biprop.frozen import frozen
from biprop.law.district_seats import DistrictSeats, apportion_districts
from biprop.law.presets import Preset
from biprop.law.rules import preset_of
from biprop.law.urn import Urn
from biprop.messages import Message
from biprop.model.lots import Decision
from biprop.model.population import SeatRule
from biprop.model.rules import Rules, rules_title
from biprop.readers.files import Input, document
from biprop.readers.inputs import ReadOptions
from biprop.readers.population import read_population
from biprop.readers.settings.lot_file import blank_notices, read_lots
from biprop.readers.settings.rules_file import read_rules
from biprop.reports import district_seats as report
from biprop.reports.lot_file import Ties
from biprop.tasks.publish import PublishRequest

MOST_SEATS = 100_000


@frozen
class DistrictSeatsRequest:
    file: Input
    rules: Rules | str  # also a preset's name or a rules file; only the preset matters
    seats: int | None = None  # in place of the parliament's size
    options: ReadOptions = field(default_factory=ReadOptions)  # sheet, encoding, district_column, leave_out
    population_column: str | None = None
    lots: Sequence[Input] = ()  # lot files
    decisions: Sequence[Decision] = ()  # lots that were entered in another way
    draw: str | None = None  # the seed of a trial draw


def district_seats(request: DistrictSeatsRequest) -> DistrictSeats:
    """The seats, or the lot that they wait for. The checker has signed the outcome off."""
    preset = preset_of(request.rules if isinstance(request.rules, Rules) else read_rules(request.rules))
    rule, total = _rule(preset), _total(preset, request.seats)
    source, lot_files = document(request.file), list(map(document, request.lots))
    population = read_population(source, request.options, request.population_column)
    decisions, remarks = [*request.decisions], [*population.remarks]
    for file in lot_files:
        decisions += (drawn := read_lots(file))
        remarks += blank_notices(file, drawn)
    checksums = tuple(file.checksum for file in (source, *lot_files))
    population = replace(population, checksums=checksums, remarks=tuple(remarks))
    return _signed_off(apportion_districts(population, preset, rule, total, Urn(decisions, request.draw)))


def publication(
    outcome: DistrictSeats, folder: Path, language: str = "en", inputs: Collection[Path] = ()
) -> PublishRequest:
    """The request that publishes the outcome. While a lot is pending, it gets a lot file and no table."""
    files = report.files(outcome, language)
    return PublishRequest(folder, files, inputs, [report.TABLE], awaited_lot(outcome), language)


def awaited_lot(outcome: DistrictSeats) -> Ties | None:
    return Ties(outcome.lots, outcome.pending) if outcome.pending else None


def _rule(preset: Preset) -> SeatRule:
    if preset.district_seats is None:
        message = Message("district_seats.no_method", place=rules_title(Rules(preset.name)))
        raise InputError(
            Fault(message, remedies=(Remedy("rules", ("swiss",), Message("district_seats.use_rounding")),))
        )
    return preset.district_seats


def _total(preset: Preset, seats: int | None) -> int:
    total = preset.parliament if seats is None else seats
    if total is None or not 0 < total <= MOST_SEATS:
        raise InputError(Message("district_seats.how_many", most=MOST_SEATS))
    return total


def _signed_off(outcome: DistrictSeats) -> DistrictSeats:
    """While a lot is pending, the checker judges one of its outcomes."""
    names, shares, rule = outcome.population.districts, outcome.calculation.shares, outcome.rule
    seats = outcome.seats or shares.given_to(shares.tied[: shares.open_seats])
    ties = *outcome.pending, *(lot.tie for lot in outcome.lots)
    if not districts_agree(
        dict(zip(names, outcome.population.people, strict=True)),
        dict(zip(names, seats, strict=True)),
        outcome.total,
        rule.method,
        rule.minimum,
        outcome.calculation.quota,
        [option.name for tie in ties for option in tie.options],
    ):
        raise BipropError(Message("checker.disagrees", finding=Message("district_seats.not_by_method")))
    return outcome
