"""``biprop district-seats``: from population figures to each district's seats."""

import sys
from pathlib import Path
from typing import Any

import click

from biprop.cli import console, handover, options
from biprop.cli.status import Exit, lot_needed
from biprop.reports import district_seats as report
from biprop.reports import lot_file
from biprop.tasks import district_seats as task


@click.command("district-seats")
@click.argument("inputs", metavar="FILE", type=options.FILE, callback=lambda _, __, file: (file,))
@click.option("--rules", metavar="NAME", required=True, help="The canton's preset (see: biprop rules).")
@click.option("--seats", metavar="N", type=int, help="The seats in all, if not those of its parliament.")
@click.option("--lot", metavar="FILE", type=options.FILE, multiple=True, help="A filled-in lot file.")
@click.option("--draw", metavar="SEED", help="Settle ties by a reproducible trial draw; never official.")
@options.as_json
@options.out
@options.language
@click.option("--sheet", metavar="NAME", help="The workbook's sheet with the figures.")
@click.option("--district-column", metavar="NAME", help="The districts' column, by heading or letter.")
@click.option("--population-column", metavar="NAME", help="The figures' column, by heading or letter.")
@click.option("--encoding", metavar="NAME", help="The text's encoding, such as windows-1252.")
@click.option("--leave-out", metavar="NAME", multiple=True, help="Ignore this row.")
@click.option("--keep", metavar="NAME", multiple=True, help="This row is a district, whatever it looks like.")
def command(inputs: tuple[Path], as_json: bool, out: Path | None, language: str, **given: Any) -> None:
    """Share the seats among the districts, by their population.

    FILE is a table (CSV or Excel) with a row for each district: its name and its population. --out writes
    district-seats.csv, for allocate's --district-seats, and the steps as district-seats.html and .json.

    \b
    Example:  biprop district-seats population.csv --rules zug --out seats
    """
    reading = options.read_options(given)
    outcome = task.district_seats(
        task.DistrictSeatsRequest(
            inputs[0],
            given["rules"],
            given["seats"],
            reading,
            given["population_column"],
            given["lot"],
            draw=given["draw"],
        )
    )
    console.tell_notices(outcome.notices)
    awaited = task.awaited_lot(outcome)
    # Files first: a closed pipe must not cost them.
    if out is not None:
        afterwards = handover.publish(task.publication(outcome, out, language, (*inputs, *given["lot"])))
    else:
        afterwards = handover.without_folder(awaited, as_json) if awaited else []
    if as_json:
        console.show_json(
            report.as_json(outcome, language, lot_file.written(awaited, language) if awaited else None)
        )
    else:
        console.show(report.terminal(outcome, language, console.width()))
    for message in (lot_needed(awaited.pending) if awaited else []) + afterwards:
        console.tell(message)
    sys.exit(Exit.LOT_NEEDED if awaited else Exit.DONE)
