"""The arguments that commands share, and the Reading that they amount to.

@click.command()
@options.inputs
@options.rules
@options.language
def command(language, **given):
    reading = options.read(given)
    allocation = options.allocate(reading, given["draw"])
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields, replace
from hashlib import sha256
from pathlib import Path
from typing import Any

import click

from biprop.cli import console, progress
from biprop.errors import Fault, InputError
from biprop.law import allocate as law
from biprop.law.allocation import Allocation
from biprop.law.election import Notice
from biprop.law.rules import Rules
from biprop.law.wording import rules_name
from biprop.messages import LANGUAGES, Message
from biprop.readers import load
from biprop.readers.inputs import DECIMAL_MARKS, LAYOUTS, Reading, ReadOptions

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

# Unchecked here: the readers explain a missing or unreadable file, in the user's language.
FILE = click.Path(readable=False, path_type=Path)


def _together(*decorators: Decorator) -> Decorator:
    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def _remember_language(context: click.Context, _: click.Parameter, value: str) -> str:
    context.meta[console.LANGUAGE_KEY] = value
    return value


reading_options = _together(
    click.option("--sheet", metavar="NAME", help="The workbook's sheet with the votes."),
    click.option("--election", metavar="NAME", help="Which of several elections in a delivery."),
    click.option("--layout", type=click.Choice(LAYOUTS), help="How the table is arranged, if it is unclear."),
    click.option("--district-column", metavar="NAME", help="The districts' column, by heading or letter."),
    click.option("--party-column", metavar="NAME", help="The parties' column in a long table."),
    click.option("--votes-column", metavar="NAME", help="The votes' column in a long table."),
    click.option("--seats-column", metavar="NAME", help="The column, or the row, with the districts' seats."),
    click.option("--district-seats", metavar="FILE", type=FILE, help="A table of districts and their seats."),
    click.option("--decimal-mark", type=click.Choice(DECIMAL_MARKS), help="What 1,234 and 1.234 mean."),
    click.option("--encoding", metavar="NAME", help="The text's encoding, such as windows-1252."),
    click.option(
        "--leave-out", metavar="NAME", multiple=True, help="Ignore this district, party, row or column."
    ),
    click.option(
        "--keep", metavar="NAME", multiple=True, help="This is a district or party, despite its name."
    ),
)
inputs = _together(
    click.argument("inputs", metavar="INPUT...", nargs=-1, required=True, type=FILE),
    click.option(
        "--candidates", metavar="FILE", type=FILE, help="Candidates' votes, to name who is elected."
    ),
    reading_options,
)
rules = _together(
    click.option("--rules", metavar="NAME|FILE", help="A preset (see: biprop rules) or a rules file."),
    click.option("--party-seats", metavar="FILE", type=FILE, help="Replace the upper apportionment."),
    click.option("--lot", metavar="FILE", type=FILE, multiple=True, help="A filled-in lot file."),
    click.option("--draw", metavar="SEED", help="Settle ties by a reproducible trial draw; never official."),
)
language = click.option(
    "--lang",
    "language",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    default="en",
    show_default=True,
    callback=_remember_language,
    help="The language of results and messages.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON instead of tables.")
out = click.option(
    "--out",
    metavar="DIR",
    type=click.Path(file_okay=False, readable=False, path_type=Path),
    help="Write the files into this folder.",
)


def read(given: Mapping[str, Any]) -> Reading:
    """Read INPUT, merge in what the options add, and say what was understood.

    `given` is the command's keyword arguments. The result's `rules` is None only if nobody named any.
    """
    options = read_options(given)
    reading = load.read_paths(given["inputs"], options)
    console.tell(load.understood(reading.election))
    _refuse_delivery_folder(given["inputs"], reading.paths)
    if given.get("rules") is not None:
        reading = _with_rules(reading, given["rules"])
    if given.get("party_seats"):
        reading = _with_party_seats(reading, given["party_seats"], options)
    if given.get("candidates"):
        reading = _with_candidates(reading, given["candidates"], options)
    for path in given.get("lot", ()):
        reading = _with_lots(reading, path)
    if reading.rules is None and "rules" in given:
        console.tell_notices([Notice(Message("cli.plain_rules"))])
    return reading


def read_options(given: Mapping[str, Any]) -> ReadOptions:
    values = {field.name: given[field.name] for field in fields(ReadOptions) if given.get(field.name)}
    if "district_seats" in values:
        values["district_seats"] = load.document(values["district_seats"])
    return ReadOptions(**values)


def allocate(reading: Reading, seed: str | None, tell_prominent: bool = True) -> Allocation:
    """Allocate, and pass on the notices of the reading and of the law."""
    election, rules = reading.election, reading.rules or Rules()
    with progress.announced(Message("cli.working"), election):
        allocation = law.allocate(election, rules, reading.decisions, seed, reading.notices)
    console.tell_notices(each for each in allocation.notices if tell_prominent or not each.prominent)
    return allocation


def _refuse_delivery_folder(named: Sequence[Path], files: Sequence[Path]) -> None:
    """As ``--out``, only a folder with a file called "votes" can tell its inputs from our outputs."""
    folder = click.get_current_context().params.get("out")
    if folder is None or files[0].name.lower().startswith("votes."):
        return
    from biprop.reports.output import is_input

    if is_input(folder, named):
        raise InputError(Fault(Message("cli.out_is_input", other=str(folder / "results")), str(folder)))


def _with_rules(reading: Reading, name: str) -> Reading:
    from biprop.readers.rules_file import read_rules

    given, own = read_rules(name), reading.rules
    notices = reading.notices
    if own is not None and own != given:
        notices += (Notice(Message("cli.rules_replaced", given=rules_name(given), own=rules_name(own))),)
    return replace(reading, rules=given, notices=notices, paths=(*reading.paths, Path(name)))


def _with_party_seats(reading: Reading, path: Path, options: ReadOptions) -> Reading:
    from biprop.readers.side_tables import read_party_seats

    document = load.document(path)
    seats = read_party_seats(document, reading.election, options)
    replaced = reading.election.party_seats not in (None, seats)
    notices = [Notice(Message("cli.party_seats_replaced"))] if replaced else []
    return _merged(reading, path, document.data, notices, party_seats=seats)


def _with_candidates(reading: Reading, path: Path, options: ReadOptions) -> Reading:
    from biprop.readers.candidates import with_candidates

    document, before = load.document(path), reading.election.candidates
    reading = with_candidates(reading, document, options)
    replaced = before not in ((), reading.election.candidates)
    notices = [Notice(Message("cli.candidates_replaced"))] if replaced else []
    return _merged(reading, path, document.data, notices)


def _with_lots(reading: Reading, path: Path) -> Reading:
    from biprop.readers.lot_file import read_lots

    document = load.document(path)
    decisions = read_lots(document)
    if not decisions:
        console.tell_notices([Notice(Message("cli.lot_file_blank", file=str(path)))])
    return replace(_merged(reading, path, document.data), decisions=reading.decisions + decisions)


def _merged(
    reading: Reading, path: Path, data: bytes, notices: Sequence[Notice] = (), **parts: Any
) -> Reading:
    """Add one more input file, and the `parts` of the election that it holds."""
    checksums = (*reading.election.checksums, (path.name, sha256(data).hexdigest()))
    return replace(
        reading,
        election=replace(reading.election, checksums=checksums, **parts),
        notices=(*reading.notices, *notices),
        paths=(*reading.paths, path),
    )
