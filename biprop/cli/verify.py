"""``biprop verify``: is a published result right?"""

import os
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from biprop.analysis import originals
from biprop.analysis.verify import Verdict, verify
from biprop.api.stored import Inconsistent, Stored, read_stored, with_divisors
from biprop.cli import console, options, progress
from biprop.cli.status import Exit
from biprop.errors import InputError
from biprop.law.wording import rules_name
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.notices import Notice
from biprop.readers import load
from biprop.readers.tables.side_tables import read_divisors, read_seats
from biprop.reports import verdict as report

_CHANGING_OPTIONS = ("rules", "party_seats", "candidates", "lot", "leave_out")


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
    results system, of result.json or of report.xlsx. The exit status is 0 if it holds and 1 if not.

    \b
    Examples:  biprop verify votes.csv --rules zurich --seats seats.csv
               biprop verify result.json --votes votes.csv
    """
    outcome: Verdict | report.Contradictions
    try:
        outcome = _verdict(given)
    except Inconsistent as error:
        outcome = error.faults
    if as_json:
        console.show_json(report.as_json(outcome, language))
    else:
        console.show(report.as_text(outcome, language, console.width()))
    sys.exit(Exit.DONE if isinstance(outcome, Verdict) and outcome.valid else Exit.CLAIM_FAILS)


def _verdict(given: dict[str, Any]) -> Verdict:
    published, original, stored = _read(given)
    dossier = _joined(published, original) if original else published
    if given["divisors"]:
        read = read_divisors(load.document(given["divisors"]), dossier.election, options.read_options(given))
        dossier = replace(dossier, claim=with_divisors(dossier.claim, read))
    if stored:
        with progress.announced(Message("cli.checking"), dossier.election):
            verdict = stored.verdict(dossier, given["draw"])
        console.tell_notices(verdict.allocation.notices)
    elif dossier.claim:
        allocation = options.allocate(dossier, given["draw"])
        with progress.announced(Message("cli.checking"), dossier.election):
            verdict = verify(allocation, dossier.claim)
    else:
        raise InputError(Message("verify.nothing"))
    return originals.compared(verdict, published.election, original.election) if original else verdict


def _read(given: dict[str, Any]) -> tuple[Dossier, Dossier | None, Stored | None]:
    """The published result; the original votes, if they come apart; and the file of ours that is on trial."""
    seats, votes = given["seats"], given["votes"]
    if seats and (stored := _stored(seats)):
        if votes:
            raise InputError(Message("verify.votes_twice"))
        # The result brings its rules, so without --rules there is no need to announce plain ones.
        original = options.read({key: value for key, value in given.items() if value is not None})
        return stored.dossier, original, stored
    _refuse_results_folder(given["inputs"][0])
    stored = None if seats else _stored(given["inputs"][0])
    as_stored = len(given["inputs"]) == 1 and not any(given[key] for key in _CHANGING_OPTIONS)
    if stored and as_stored:
        published = stored.dossier
        console.tell(load.understood(published.election))
    else:
        published = options.read(given)
    if seats:
        claim = read_seats(load.document(seats), published.election, options.read_options(given))
        published = replace(published, claim=claim)
    if not votes:
        return published, None, stored
    original = load.read_inputs([votes], options.read_options(given))
    return published, replace(original, rules=None) if given["rules"] else original, stored


def _stored(path: Path) -> Stored | None:
    """A pipe is never taken for a file of ours, as it can be read only once."""
    is_file = os.path.isfile(path)  # noqa: PTH113 (Path.is_file raises on odd names)
    return read_stored(load.document(path)) if is_file else None


def _refuse_results_folder(path: Path) -> None:
    """A verdict on one of its files would seem to cover them all."""
    names = {name for name in ("result.json", "SHA256SUMS", "election.toml") if os.path.lexists(path / name)}
    if names == {"result.json", "SHA256SUMS"}:
        raise InputError(Message("verify.results_folder", file=str(path / "result.json")))


def _joined(published: Dossier, original: Dossier) -> Dossier:
    """The claim is held against the original's votes, rules and lots, as far as it has them."""
    notices = list(original.remarks)
    if published.rules and original.rules and published.rules != original.rules:
        names = {"own": rules_name(published.rules), "original": rules_name(original.rules)}
        notices.append(Notice(Message("verify.rules_differ", **names), prominent=True))
    overruled = {decision.tie for decision in original.decisions}
    return replace(
        published,
        election=originals.with_original_votes(published.election, original.election).remarked(notices),
        rules=original.rules or published.rules,
        decisions=(*(each for each in published.decisions if each.tie not in overruled), *original.decisions),
    )
