"""Put an election beside other rules, mergers or the previous election."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from biprop.analysis.compare import sides
from biprop.analysis.compare.changes import changed, usual_changes
from biprop.analysis.compare.sides import PublishedSeats, Side
from biprop.errors import InputError, SeveralInputs
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.days import iso_form
from biprop.model.dossier import Dossier
from biprop.model.lots import UnfitDecision
from biprop.model.names import matching
from biprop.model.rules import Rules, rules_name
from biprop.readers.files import Input, document, unpacked
from biprop.readers.formats.marks import format_of
from biprop.readers.settings.rules_file import read_rules
from biprop.tasks.allocate import AllocateRequest, allocate
from biprop.tasks.load import LoadRequest, load
from biprop.tasks.previous import Previous, previous_request, with_settled_rules


@frozen
class CompareRequest:
    """With no change, merger, previous election or published seats, the usual changes are tried."""

    dossier: Dossier
    changes: Sequence[str | Path | Rules] = ()  # words such as "no-quorum", presets, files or rules
    mergers: Sequence[str] = ()  # such as "SP+Grüne"
    previous: Previous | None = None
    draw: str | None = None  # the seed of a trial draw
    published: PublishedSeats | None = None  # the baseline, in place of a previous election


@frozen
class Comparison:
    sides: Sequence[Side]
    paths: tuple[Path, ...]  # the files read, which no output may replace
    set_aside: Sequence[UnfitDecision]  # the election's lots that fit none of its ties


def compare(request: CompareRequest) -> Comparison:
    """A side for the baseline, the result, each change and each merger, in that order."""
    previous, dossier = request.previous, with_settled_rules(request.dossier, request.previous)
    rules, paths = dossier.rules or Rules(), [*dossier.paths, *(previous.dossier.paths if previous else ())]
    if published := request.published:
        if previous:
            raise InputError(Message("compare.two_baselines"))
        paths += published.paths

    def read(name: str | Path) -> Rules:
        paths.append(Path(name))
        return read_rules(name)

    is_asked = request.changes or request.mergers or previous or published
    asked = request.changes if is_asked else usual_changes(rules)
    variants: dict[str, Rules] = {}
    for change in asked:
        if isinstance(change, Rules):
            name, other = str(rules_name(change)), change
        else:
            name, other = (
                str(change),
                changed(rules, change, read) if isinstance(change, str) else read(change),
            )
        variants[name if name not in variants else f"{name} ({len(variants) + 1})"] = other
    earlier = previous.beside(dossier, request.draw) if previous else None
    result = allocate(AllocateRequest(dossier, request.draw))
    mergers = list(dict.fromkeys(request.mergers))
    found = sides.compare(result, variants, mergers, earlier, request.draw, published)
    return Comparison(found, tuple(paths), result.set_aside)


def are_two_elections(request: LoadRequest) -> bool:
    """Two inputs are two elections, the earlier one first, unless they are parts of one delivery."""
    if len(request.inputs) != 2:
        return False
    if any(isinstance(path, Path) and os.path.isdir(path) for path in request.inputs):  # noqa: PTH112
        return True
    if request.options.units:
        return False
    first, second = request.inputs
    with suppress(InputError):
        earlier = load(previous_request(first, request.options)).election
        later = load(replace(request, inputs=[second])).election
        before, now = (
            {(unit.district, unit.name) for unit in own.units if unit.name} for own in (earlier, later)
        )
        # Parts have one date, and either other counting units, or they are exports of other districts.
        are_other_units = before and now and before.isdisjoint(now)
        are_whole = matching(earlier.districts, later.districts) or all(map(_is_table, request.inputs))
        if iso_form(earlier.looks.date) != iso_form(later.looks.date) or (are_whole and not are_other_units):
            return True
    try:
        load(request)
    except InputError as error:
        return isinstance(error, SeveralInputs)
    return False


def _is_table(file: Input) -> bool:
    return format_of(unpacked(document(file))) is None
