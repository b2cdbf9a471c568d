"""``biprop compare``: the same votes under other rules, or two elections."""

import sys
from pathlib import Path
from typing import Any

import click

from biprop.analysis.compare.sides import own_side
from biprop.cli import console, handover, options, previous, progress
from biprop.cli.status import OF_ALLOCATION
from biprop.errors import Remedy
from biprop.law.allocation import LotPending
from biprop.messages import Message
from biprop.model.notices import Notice
from biprop.reports.compare import data, terminal
from biprop.tasks.allocate import set_aside_notices
from biprop.tasks.compare import CompareRequest, are_two_elections, compare
from biprop.tasks.publish import PublishRequest
from biprop.tasks.published_seats import published_seats


@click.command()
@click.option("--with", "changes", metavar="CHANGE", multiple=True, help="Other rules; a column for each.")
@click.option("--merge", "mergers", metavar="A+B", multiple=True, help="Count these parties as one.")
@click.option("--previous", metavar="INPUT", type=options.FILE, help="An earlier election to compare with.")
@click.option("--seats", metavar="FILE", type=options.FILE, help="A published seat table as the baseline.")
@click.option("--won-column", metavar="NAME", help="The column beside the votes with the published seats.")
@previous.rename
@options.usual_but_rename
def command(
    changes: tuple[str, ...], mergers: tuple[str, ...], as_json: bool, out: Path | None, **given: Any
) -> None:
    """Put other rules, a merger, two elections or a published result side by side.

    Shows the seats that move, the Gallagher index and the votes that elected nobody. Without options it tries
    the usual changes. --out writes compare.html, compare.json, three CSV files and charts.

    \b
    CHANGE is one of these, or several joined by commas:
      no-quorum, quorum=5          no quorum, or only one of 5% overall
      method=dhondt                another rounding
      winner-seat, no-winner-seat  a seat for each district's strongest list
      each-district                each district by itself
      district_quorum=4            any key of a rules file
      aargau, FILE.toml            a preset or a rules file

    \b
    Examples:
      biprop compare votes.xlsx --rules zurich --with each-district,method=dhondt
      biprop compare votes.xlsx --rules zurich --merge "SP+Grüne"
      biprop compare 2023 --previous 2019 --rename "CVP+BDP=Die Mitte"
      biprop compare votes.xlsx --rules swiss --seats official-seats.csv
    """
    has_published = given["seats"] is not None or given["won_column"] is not None
    if given["previous"] is None and has_published:
        given.update(rename=given["previous_names"], previous_names=())  # there is only one election
    elif given["previous"] is None and are_two_elections(options.load_request(given)):
        given.update(previous=given["inputs"][0], inputs=given["inputs"][1:])
    dossier, earlier = previous.read(given)
    source = options.load_request(given), given["seats"], given["won_column"]
    published = published_seats(dossier, *source) if has_published else None
    request = CompareRequest(
        dossier, list(dict.fromkeys(changes)), mergers, earlier, given["draw"], published
    )
    with progress.announced(Message("cli.working"), dossier.election):
        comparison = compare(request)
    sides, own = comparison.sides, own_side(comparison.sides)
    hints = [notice for notice in sides[0].notices if notice.remedies] if earlier else []
    console.tell_notices(set_aside_notices(comparison.set_aside))
    previous.tell_notices([*own.notices, *hints], as_json)
    language = given["language"]
    written = []
    if out is not None:
        from biprop.reports.compare.files import comparison_files

        written = handover.publish(PublishRequest(out, comparison_files(sides, language), comparison.paths))
    if as_json:
        console.show_json(data.json_of(sides, language))
    else:
        console.show(terminal.render(sides, language, console.width()))
    for message in written:
        console.tell(message)
    if any(isinstance(side.result, LotPending) for side in sides):
        remedy = Remedy("draw", ("1",), Message("compare.to_draw"))
        console.tell_notices([Notice(Message("compare.lot_hint"), remedies=(remedy,))])
    # A what-if without a seat table is an answer; the election itself without one is not.
    status = own.result.status
    if status != "allocated":
        console.tell(Message(f"terminal.status_{status}"))
    sys.exit(OF_ALLOCATION[status])
