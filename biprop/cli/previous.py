"""The previous election, as ``compare`` and ``simulate`` take it."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import click

from biprop.analysis.compare.names import read_renames
from biprop.cli import console, options
from biprop.errors import Fault, InputError, Remedy
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.notices import Notice
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import understood
from biprop.tasks.load import LoadRequest, load
from biprop.tasks.previous import Previous

rename = click.option(
    "--rename",
    metavar="OLD=NEW",
    multiple=True,
    help='A party or district of the previous election with a new name: "CVP+BDP=Die Mitte".',
)


def read(given: Mapping[str, Any]) -> tuple[Dossier, Previous | None]:
    """Read both elections, and say what was understood."""
    # Without the key, nothing is said of missing rules: the previous election may yet supply them.
    dossier = options.read({key: value for key, value in given.items() if (key, value) != ("rules", None)})
    if given["previous"] is None:
        if given["rename"]:
            raise InputError(Fault(Message("compare.rename_alone"), remedies=(Remedy("previous"),)))
        return dossier, None
    earlier = load(load_request(given, given["previous"]))
    side = Message("compare.previous")
    console.tell(Message("compare.of_side", side=side, text=understood(earlier.election)))
    console.tell_notices(earlier.remarks)
    return dossier, Previous(earlier, read_renames(given["rename"], earlier.election))


def tell_notices(notices: Iterable[Notice], as_json: bool) -> None:
    """On one screen, the prominent ones head the output; they are repeated only for their remedies."""
    repeat = as_json or not console.is_one_screen()
    console.tell_notices(notice for notice in notices if repeat or notice.remedies or not notice.prominent)


def load_request(given: Mapping[str, Any], path: Path) -> LoadRequest:
    """Of the reading options, only those on how text is written apply to the previous election too."""
    return LoadRequest([path], ReadOptions(decimal_mark=given["decimal_mark"], encoding=given["encoding"]))
