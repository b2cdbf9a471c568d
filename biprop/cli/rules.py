"""``biprop rules``: the presets, what they say and what they rest on."""

import click

from biprop.cli import console, options
from biprop.readers.settings.rules_file import read_rules
from biprop.reports import terminal_rules


@click.command()
@click.argument("name", required=False)
@options.language
def command(name: str | None, language: str) -> None:
    """List the presets, or explain one.

    NAME is a preset or a rules file.
    """
    if name is None:
        console.show(terminal_rules.overview(language, console.width()))
    else:
        console.show(terminal_rules.details(read_rules(name), language, console.width()))
