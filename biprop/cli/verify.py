"""``biprop verify``: is a published result right?"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from biprop.analysis.verify import ClaimVerdict
from biprop.cli import console, options, progress
from biprop.cli.status import Exit
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.reports import verdict as report
from biprop.tasks.verify import VerifyRequest, verify


@click.command()
@click.option("--seats", metavar="FILE", type=options.FILE, help="The published seats, or a biprop result.")
@click.option("--divisors", metavar="FILE", type=options.FILE, help="The published divisors.")
@click.option("--votes", metavar="FILE", type=options.FILE, help="The original votes, to compare INPUT with.")
@options.rules
@options.as_json
@options.language
@options.inputs
def command(as_json: bool, language: str, **given: Any) -> None:
    """Check a published result against the votes and the rules.

    Without --seats, the result that INPUT holds is checked: that of an election folder, of an export of a
    results system, of result.json or of report.xlsx. The exit status is 0 if it holds, 1 if not,
    and 2 if the material does not suffice for a verdict.

    \b
    Examples:  biprop verify votes.csv --rules zurich --seats seats.csv
               biprop verify result.json --votes votes.csv
    """
    votes = options.load_request(given)
    request = VerifyRequest(votes, given["seats"], given["divisors"], given["votes"], given["draw"])
    outcome = verify(request, _announced)
    if isinstance(outcome, ClaimVerdict):
        console.tell_notices(outcome.allocation.notices)
    if as_json:
        console.show_json(report.as_json(outcome, language, "command"))
    else:
        console.show(report.as_text(outcome, language, "command", console.width()))
    sys.exit(Exit.DONE if outcome.valid else Exit.CLAIM_FAILS)


@contextmanager
def _announced(dossier: Dossier) -> Iterator[None]:
    """Say what was understood, and that the work goes on."""
    options.tell_understood(dossier)
    with progress.announced(Message("cli.checking"), dossier.election):
        yield
