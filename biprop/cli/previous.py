"""The previous election, as ``compare`` and ``simulate`` take it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import click

from biprop.cli import console, options
from biprop.errors import Fault, InputError, Remedy
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.notices import Notice
from biprop.model.renames import read_renames
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import understood
from biprop.readers.settings.reading_table import reading_table
from biprop.tasks.load import load
from biprop.tasks.previous import Previous, previous_request

rename = click.option(
    "--rename",
    "previous_names",
    metavar="OLD=NEW",
    multiple=True,
    help='A party or district of the previous election with a new name: "CVP+BDP=Die Mitte".',
)


def read(given: Mapping[str, Any]) -> tuple[Dossier, Previous | None]:
    """Read both elections, and say what was understood."""
    try:
        dossier = options.read(given, needs_rules=False)  # the previous election may yet supply them
    except InputError as error:
        raise _without_rename(error) from None
    if given["previous"] is None:
        if given["previous_names"]:
            raise InputError(Fault(Message("compare.rename_alone"), remedies=(Remedy("previous"),)))
        return dossier, None
    try:
        earlier = load(previous_request(given["previous"], options.read_options(given)))
    except InputError as error:
        error.offers = ()  # the options would go to the current election
        raise
    side = Message("compare.previous")
    console.tell(Message("compare.of_side", side=side, text=understood(earlier.election)))
    console.tell_notices(earlier.remarks)
    return dossier, Previous(earlier, read_renames(given["previous_names"], earlier.election))


def _without_rename(error: InputError) -> InputError:
    """Here --rename is about the previous election, so only election.toml can join today's names."""
    faults = []
    for fault in error.faults:
        remedies = tuple(
            _in_folder(remedy) if remedy.setting == "rename" else remedy for remedy in fault.remedies
        )
        faults.append(replace(fault, remedies=remedies))
    return type(error)(
        *faults, offers=(offer for offer in error.offers if "rename" not in dict(offer.settings))
    )


def _in_folder(remedy: Remedy) -> Remedy:
    line = reading_table(ReadOptions(rename=remedy.choices)).splitlines()[-1]
    return replace(remedy, advice=Message("remedies.rename_in_folder", line=line))


def tell_notices(notices: Iterable[Notice], as_json: bool) -> None:
    """On one screen, the prominent ones head the output; they are repeated only for their remedies."""
    repeat = as_json or not console.is_one_screen()
    console.tell_notices(notice for notice in notices if repeat or notice.remedies or not notice.prominent)
