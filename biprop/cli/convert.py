"""biprop convert"""

from pathlib import Path
from typing import Any

import click

from biprop.cli import console, handover, options
from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.tasks.convert import bazi_file
from biprop.tasks.publish import PublishRequest


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True, type=options.FILE)
@click.argument("output", metavar="OUT.bazi", type=options.FILE)
@options.reading_options
@click.option("--rules", metavar="NAME|FILE", help="A preset (see: biprop rules) or a rules file.")
@options.language
def command(output: Path, language: str, **given: Any) -> None:
    """Write an election as a file for the program BAZI.

    What BAZI has no way to say, such as a quorum, is applied beforehand and noted in the file. Nothing is
    written if that would change a seat.
    """
    if output.suffix.lower() != ".bazi":
        raise InputError(Fault(Message("bazi.other_suffix"), str(output)))
    dossier = options.read(given)
    data, notices = bazi_file(dossier.election, dossier.rules or Rules(), language)
    lots = [Notice(Message("bazi.no_lots"), prominent=True)] if dossier.decisions else []
    console.tell_notices([*dossier.remarks, *notices, *lots])
    handover.publish(PublishRequest(output.parent, {output.name: data}, dossier.paths))
    console.tell(Message("bazi.written", file=str(output)))
