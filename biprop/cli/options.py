"""The arguments that commands share, and the Dossier that they amount to.

@click.command()
@options.inputs
@options.rules
@options.language
def command(language, **given):
    dossier = options.read(given)
    allocation = options.allocate(dossier, given["draw"])
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from biprop.cli import console, progress
from biprop.errors import Fault, InputError
from biprop.law.allocation import Allocation
from biprop.messages import LANGUAGES, Message
from biprop.model.dossier import Dossier
from biprop.readers import load
from biprop.readers.files import document
from biprop.readers.folder import is_called_votes
from biprop.readers.inputs import DECIMAL_MARKS, FILES, LAYOUTS, ReadOptions
from biprop.tasks.allocate import NO_RULES, AllocateRequest, set_aside_notices
from biprop.tasks.allocate import allocate as allocate_task
from biprop.tasks.load import LoadRequest
from biprop.tasks.load import load as load_task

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


_reading_options = _together(
    click.option("--sheet", metavar="NAME", help="The workbook's sheet with the votes."),
    click.option("--election", metavar="NAME", help="Which of several elections in a delivery."),
    click.option("--layout", type=click.Choice(LAYOUTS), help="How the table is arranged, if it is unclear."),
    click.option("--district-column", metavar="NAME", help="The districts' column, by heading or letter."),
    click.option("--party-column", metavar="NAME", help="The parties' column in a long table."),
    click.option("--votes-column", metavar="NAME", help="The votes' column in a long table."),
    click.option("--seats-column", metavar="NAME", help="The column, or the row, with the districts' seats."),
    click.option("--district-seats", metavar="FILE", type=FILE, help="A table of districts and their seats."),
    click.option("--units", metavar="FILE", type=FILE, help="The counting units that must report."),
    click.option(
        "--supersede", metavar="OLD=NEW", multiple=True, help="This file corrects that one's figures."
    ),
    click.option("--decimal-mark", type=click.Choice(DECIMAL_MARKS), help="What 1,234 and 1.234 mean."),
    click.option("--encoding", metavar="NAME", help="The text's encoding, such as windows-1252."),
    click.option(
        "--leave-out", metavar="NAME", multiple=True, help="Ignore this district, party, row or column."
    ),
    click.option(
        "--keep", metavar="NAME", multiple=True, help="This is a district or party, despite its name."
    ),
    click.option("--where", metavar="COLUMN=VALUE", multiple=True, help="Take only these rows of the table."),
    click.option("--absent", metavar="TEXT", multiple=True, help='This text means "did not stand".'),
    click.option("--others", metavar="NAME", multiple=True, help="Unrelated lists; they win no seat."),
)
_rename = click.option(
    "--rename", metavar="A+B=NEW", multiple=True, help="Join or rename parties or districts."
)
reading_options = _together(_reading_options, _rename)
_inputs = _together(
    click.argument("inputs", metavar="INPUT...", nargs=-1, required=True, type=FILE),
    click.option(
        "--candidates",
        metavar="FILE",
        type=FILE,
        multiple=True,
        help="Candidates' votes, to name who is elected.",
    ),
    click.option("--accept", "accepted", metavar="ID=REASON", multiple=True, help="Accept a failed control."),
    click.option("--majority-seats", metavar="FILE", type=FILE, help="Seats that were filled by majority."),
    _reading_options,
)
inputs = _together(_inputs, _rename)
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
usual = _together(rules, as_json, out, language, inputs)  # of a command that allocates and writes files
# Where there may be a previous election, --rename is about its names.
usual_but_rename = _together(rules, as_json, out, language, _inputs)


def read(given: Mapping[str, Any], needs_rules: bool = True) -> Dossier:
    """Read INPUT, merge in what the options add, and say what was understood.

    `given` is the command's keyword arguments. The result's `rules` is None only if nobody named any.
    """
    dossier = load_task(load_request(given))
    tell_understood(dossier, needs_rules)
    _refuse_delivery_folder(given["inputs"], dossier.paths)
    return dossier


def tell_understood(dossier: Dossier, needs_rules: bool = True) -> None:
    console.tell(load.understood(dossier.election))
    console.tell_notices(dossier.advice)
    if needs_rules and dossier.rules is None:
        console.tell_notices([NO_RULES])


def load_request(given: Mapping[str, Any]) -> LoadRequest:
    rules, party_seats, candidates = map(given.get, ("rules", "party_seats", "candidates"))
    return LoadRequest(
        given["inputs"],
        read_options(given),
        rules,
        party_seats,
        candidates,
        given.get("lot", ()),
        majority_seats=given.get("majority_seats"),
        accepted=given.get("accepted", ()),
    )


def read_options(given: Mapping[str, Any]) -> ReadOptions:
    values = {field.name: given[field.name] for field in fields(ReadOptions) if given.get(field.name)}
    values |= {name: document(values[name]) for name in FILES if name in values}
    return ReadOptions(**values)


def allocate(dossier: Dossier, seed: str | None, tell_prominent: bool = True) -> Allocation:
    """Allocate, and pass on the notices of the reading and of the law."""
    with progress.announced(Message("cli.working"), dossier.election):
        allocation = allocate_task(AllocateRequest(dossier, seed))
    console.tell_notices(notice for notice in allocation.notices if tell_prominent or not notice.prominent)
    console.tell_notices(set_aside_notices(allocation.set_aside))
    return allocation


def _refuse_delivery_folder(named: Sequence[Path], files: Sequence[Path]) -> None:
    """As ``--out``, only a folder with a file called "votes" can tell its inputs from our outputs."""
    folder = click.get_current_context().params.get("out")
    if folder is None or is_called_votes(files[0]):
        return
    from biprop.reports.output import is_input  # like all that writes files, only with --out

    if is_input(folder, named):
        raise InputError(Fault(Message("cli.out_is_input", other=str(folder / "results")), str(folder)))
