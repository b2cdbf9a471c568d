"""biprop inspect"""

from typing import Any

import click

from biprop.cli import console, options
from biprop.errors import InputError
from biprop.reports import inspection
from biprop.tasks.inspect import inspect


@click.command()
@options.inputs
@click.option("--rules", metavar="NAME|FILE", help="A preset or a rules file, for the controls.")
@options.as_json
@options.language
def command(as_json: bool, language: str, **given: Any) -> None:
    """Show how a file is read, and why.

    It lists each column with its role, the rows that do not count, and the first districts as they were
    read, and then runs the controls. If reading fails, it shows how far it got, and then the faults with
    the options that help.
    """
    report = inspect(options.load_request(given)).report()
    if as_json:
        console.show_json(inspection.as_json(report, language))
    else:
        console.show(inspection.as_text(report, language, console.width()))
    if report.faults:
        raise InputError(*report.faults, offers=report.offers)
