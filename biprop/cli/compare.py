"""``biprop compare``: the same votes under other rules, or two elections."""

import os
import sys
from pathlib import Path
from typing import Any

import click

from biprop.analysis.compare.changes import changed, usual_changes
from biprop.analysis.compare.sides import compare
from biprop.cli import console, options, previous
from biprop.cli.status import OF_ALLOCATION
from biprop.errors import InputError
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.rules import Rules
from biprop.readers.settings.rules_file import read_rules
from biprop.reports.compare import data, terminal
from biprop.reports.output import write_files


@click.command()
@click.option("--with", "changes", metavar="CHANGE", multiple=True, help="Other rules; a column for each.")
@click.option("--merge", "mergers", metavar="A+B", multiple=True, help="Count these parties as one.")
@click.option("--previous", metavar="INPUT", type=options.FILE, help="An earlier election to compare with.")
@previous.rename
@options.rules
@options.as_json
@options.out
@options.language
@options.inputs
def command(
    changes: tuple[str, ...], mergers: tuple[str, ...], as_json: bool, out: Path | None, **given: Any
) -> None:
    """Put other rules, a merger or two elections side by side.

    Shows the seats that move, the Gallagher index and the votes that elected nobody. Without options it tries
    the usual changes. --out writes compare.html, compare.json and three CSV files.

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
    """
    dossier, earlier = previous.read(_read(given), given)
    rules, files = dossier.rules or Rules(), list(dossier.paths)

    def read_and_protect(name: str) -> Rules:
        files.append(Path(name))
        return read_rules(name)

    asked = changes if changes or mergers or earlier else usual_changes(rules)
    variants = {text: changed(rules, text, read_and_protect) for text in asked}
    result = options.allocate(dossier, given["draw"], tell_prominent=as_json or not console.is_one_screen())
    sides = compare(result, variants, list(dict.fromkeys(mergers)), earlier, given["draw"])
    language = given["language"]
    if out is not None:
        from biprop.reports.compare.files import comparison_files

        write_files(out, written := comparison_files(sides, language), files)
    if as_json:
        console.show_json(data.json_of(sides, language))
    else:
        console.show(terminal.render(sides, language, console.width()))
    if out is not None:
        console.tell(Message("cli.written", folder=str(out), files=list(written)))
    if any(side.result.pending for side in sides):
        console.tell(Message("compare.lot_hint"))
    # A what-if without a seat table is an answer; the election itself without one is not.
    status = next(side.result.status for side in sides if side.kind == "result")
    if status != "allocated":
        console.tell(Message(f"terminal.status_{status}"))
    sys.exit(OF_ALLOCATION[status])


def _read(given: dict[str, Any]) -> Dossier:
    """Two inputs that are no parts of one delivery are two elections, the earlier one first."""
    inputs = given["inputs"]
    if len(inputs) != 2 or given["previous"] is not None:
        return options.read(given)
    if not any(map(os.path.isdir, inputs)):
        try:
            return options.read(given)
        except InputError as error:
            if error.faults[0].message.key != "reading.several":
                raise
    given.update(previous=inputs[0], inputs=inputs[1:])
    return options.read(given)
