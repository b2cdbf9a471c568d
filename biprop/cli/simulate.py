"""``biprop simulate``: seat ranges and chances under a model of uncertainty."""

import sys
from pathlib import Path
from typing import Any, cast

import click

from biprop.analysis.simulation.forecast import Plan, plan, plan_count
from biprop.analysis.simulation.model import Settings
from biprop.analysis.simulation.poll import read_poll
from biprop.cli import console, options, previous
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.rules import Rules
from biprop.reports.output import write_files
from biprop.reports.simulation import data, terminal

# The readers' notices that name the districts of a delivery which are counted only in part.
_INCOMPLETE = ("formats.uncounted", "onegov.interim")


def _setting(name: str, metavar: str, explanation: str) -> options.Decorator:
    default = getattr(Settings, name)
    return click.option(f"--{name}", metavar=metavar, default=default, show_default=True, help=explanation)


@click.command()
@_setting("runs", "N", "How many elections to draw.")
@_setting("seed", "N", "The same seed gives the same figures.")
@_setting("swing", "POINTS", "How far a party with 20% typically moves in all districts together.")
@_setting("noise", "POINTS", "How far a list with 20% typically moves on top of that.")
@click.option("--poll", metavar="SHARES", multiple=True, help='Start from these: "SVP=27.5, SP=18".')
@click.option(
    "--previous", metavar="INPUT", type=options.FILE, help="Project the uncounted districts from it."
)
@previous.rename
@options.rules
@options.as_json
@options.out
@options.language
@options.inputs
def command(as_json: bool, out: Path | None, language: str, **given: Any) -> None:
    """Model seat ranges and chances; never a result.

    Varies the votes at random and allocates the seats each time. On election night, leave the rows of
    uncounted districts empty and name the previous election. --out writes simulation.html, simulation.json
    and three CSV files.

    \b
    Examples:
      biprop simulate votes.xlsx --rules zurich --out results
      biprop simulate votes.xlsx --rules zurich --poll "SVP=27.5, SP=18"
      biprop simulate tonight.xlsx --rules zurich --previous 2023.xlsx
    """
    numbers = {name: given[name] for name in ("runs", "seed", "swing", "noise")}
    settings = Settings(**numbers, poll=read_poll(given["poll"]) or None)
    dossier, ready = _plan(options.read(given), settings, given)
    repeat = as_json or not console.is_one_screen()
    console.tell_notices(each for each in ready.start.notices if repeat or not each.prominent)
    hidden = sys.stderr is None or not sys.stderr.isatty()
    label = Message("simulate.progress").text(language)
    with click.progressbar(length=settings.runs, label=label, file=sys.stderr, hidden=hidden) as bar:
        forecast = ready.run(bar.update)
    if out is not None:
        from biprop.reports.simulation.files import simulation_files

        write_files(out, written := simulation_files(forecast, language), dossier.paths)
    if as_json:
        console.show_json(data.json_of(forecast, language))
    else:
        console.show(terminal.render(forecast, language, console.width()))
    if out is not None:
        console.tell(Message("cli.written", folder=str(out), files=list(written)))


def _plan(dossier: Dossier, settings: Settings, given: dict[str, Any]) -> tuple[Dossier, Plan]:
    dossier, earlier = previous.read(dossier, given)
    election, rules = dossier.election, dossier.rules or Rules()
    if earlier is None:
        return dossier, plan(election, rules, settings, dossier.decisions, given["draw"])
    incomplete: set[str] = set()
    for message in (notice.message for notice in dossier.remarks if notice.message.key in _INCOMPLETE):
        incomplete.update(cast(list[str], message.values["names"]))
    return dossier, plan_count(election, rules, settings, earlier, dossier.decisions, incomplete)
