"""``biprop template``: a workbook for an official to fill in."""

from pathlib import Path
from typing import Any

import click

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
@options.reading_options
@options.language
def command(file: Path, language: str, **given: Any) -> None:
    """Write a workbook to fill in with votes.

    FILE is votes.xlsx unless given. An existing file is never replaced.
    """
    from biprop.reports.workbook import template

    if file.suffix.lower() != ".xlsx":
        raise InputError(Fault(Message("template.suffix"), str(file)))
    like = options.read(given, needs_rules=False).election if given["inputs"] else None
    data = template.render(file.name, like, language)
    if not create_file(file, data):
        raise InputError(Fault(Message("template.exists"), str(file)))
    console.tell(Message("template.written", file=str(file), sheet=Message("template.sheet_help")))
