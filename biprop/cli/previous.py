"""The previous election, as ``compare`` and ``simulate`` take it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import click

from biprop.analysis.compare.names import Regrouping, matched, read_renames
from biprop.cli import console
from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.law.allocation import Allocation
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.rules import Rules
from biprop.readers import load
from biprop.readers.inputs import ReadOptions

rename = click.option(
    "--rename",
    metavar="OLD=NEW",
    multiple=True,
    help='A party or district of the previous election with a new name: "CVP+BDP=Die Mitte".',
)


def read(dossier: Dossier, given: Mapping[str, Any]) -> tuple[Dossier, tuple[Allocation, Regrouping] | None]:
    """Also the current reading, with the previous election's files among those that no output may replace."""
    if given["previous"] is None:
        if given["rename"]:
            raise InputError(Message("compare.rename_alone"))
        return dossier, None
    own = ReadOptions(decimal_mark=given["decimal_mark"], encoding=given["encoding"])
    earlier = load.read_inputs([given["previous"]], own)
    console.tell(
        Message("compare.of_side", side=Message("compare.previous"), text=load.understood(earlier.election))
    )
    console.tell_notices(earlier.remarks)
    rules = earlier.rules or dossier.rules or Rules()
    result = allocate(earlier.election, rules, earlier.decisions, given["draw"])
    names = matched(earlier.election, dossier.election, read_renames(given["rename"], earlier.election))
    return replace(dossier, paths=dossier.paths + earlier.paths), (result, names)
