"""``biprop simulate``: seat ranges and chances under a model of uncertainty."""

import sys
from pathlib import Path
from typing import Any

import click

from biprop.analysis.simulation.model import ModelSettings
from biprop.analysis.simulation.poll import read_poll
from biprop.analysis.simulation.workers import end_trackers_on_exit
from biprop.cli import console, handover, options, previous
from biprop.messages import Message
from biprop.reports.simulation import data, terminal
from biprop.tasks.publish import PublishRequest
from biprop.tasks.simulate import SimulateRequest, simulate


def _setting(name: str, metavar: str, explanation: str) -> options.Decorator:
    default = getattr(ModelSettings, name)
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
@options.usual_but_rename
def command(as_json: bool, out: Path | None, language: str, **given: Any) -> None:
    """Model seat ranges and chances; never a result.

    Varies the votes at random and allocates the seats each time. On election night, name the previous
    election, and leave the uncounted districts empty or out. --out writes simulation.html, simulation.json,
    three CSV files and charts.

    \b
    Examples:
      biprop simulate votes.xlsx --rules zurich --out results
      biprop simulate votes.xlsx --rules zurich --poll "SVP=27.5, SP=18"
      biprop simulate tonight.xlsx --rules zurich --previous 2023.xlsx
    """
    numbers = {name: given[name] for name in ("runs", "seed", "swing", "noise")}
    settings = ModelSettings(**numbers, poll=read_poll(given["poll"]) or None)
    dossier, earlier = previous.read(given)
    request = SimulateRequest(dossier, settings, earlier, given["draw"])
    hidden = sys.stderr is None or not sys.stderr.isatty()
    label = Message("simulate.progress").text(language)
    with click.progressbar(length=settings.runs, label=label, file=sys.stderr, hidden=hidden) as bar:
        try:
            forecast = simulate(request, bar.update)
        finally:
            end_trackers_on_exit()
    previous.tell_notices(forecast.notices, as_json)
    written = []
    if out is not None:
        from biprop.reports.simulation.files import simulation_files

        inputs = *dossier.paths, *(earlier.dossier.paths if earlier else ())
        written = handover.publish(PublishRequest(out, simulation_files(forecast, language), inputs))
    if as_json:
        console.show_json(data.json_of(forecast, language))
    else:
        console.show(terminal.render(forecast, language, console.width()))
    for message in written:
        console.tell(message)
