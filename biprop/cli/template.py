"""``biprop template``: a workbook for an official to fill in."""

from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from biprop import shell
from biprop.cli import console, options
from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.reports.output import create_file


@click.command()
@click.argument("file", type=options.FILE, default="votes.xlsx")
@click.option(
    "--like",
    "inputs",
    metavar="INPUT",
    type=options.FILE,
    multiple=True,
    help="Take the districts, their seats and the parties from this election.",
)
@click.option(
    "--entry-sheets",
    metavar="DIR",
    type=options.FILE,
    help="Instead, write an entry sheet for each counting unit into this new folder.",
)
@click.option("--candidates", metavar="FILE", type=options.FILE, help="The candidates for the entry sheets.")
@options.reading_options
@options.language
def command(file: Path, entry_sheets: Path | None, language: str, **given: Any) -> None:
    """Write a workbook to fill in with votes.

    FILE is votes.xlsx unless given. An existing file is never replaced.

    With --entry-sheets, each commune gets a workbook with its lists, its candidates and sums that check
    themselves. The communes are those of INPUT or of --units; without any, each district gets one.
    """
    if entry_sheets or given["candidates"]:
        _write_entry_sheets(entry_sheets, language, given)
        return
    from biprop.reports.workbook import template

    if file.suffix.lower() != ".xlsx":
        raise InputError(Fault(Message("template.suffix"), str(file)))
    like = options.read(given, needs_rules=False).election if given["inputs"] else None
    data = template.render(file.name, like, language)
    if not create_file(file, data):
        raise InputError(Fault(Message("template.exists"), str(file)))
    console.tell(Message("template.written", file=str(file), sheet=Message("template.sheet_help")))


def _write_entry_sheets(folder: Path | None, language: str, given: dict[str, Any]) -> None:
    from biprop.tasks.entry_sheets import VOTES, EntrySheetsRequest, write_entry_sheets

    has_file = click.get_current_context().get_parameter_source("file") is not ParameterSource.DEFAULT
    if folder is None or has_file or not given["inputs"]:
        raise InputError(Message("entry_sheet.usage"))
    dossier = options.read(given | {"units": None}, needs_rules=False)
    count = write_entry_sheets(EntrySheetsRequest(dossier, folder, language, given["units"]))
    to_paste = shell.quoted(str(folder))
    console.tell(Message("entry_sheet.written", count=count, votes=str(folder / VOTES), folder=to_paste))
