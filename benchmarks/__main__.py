"""``python -m benchmarks [PART ...]`` prints the tables of docs/benchmarks.md."""

import os
import platform
from importlib.metadata import version

import click

from benchmarks import browser, commands, library, margins, simulation, slow

PARTS = {
    "slow": slow.slow,  # first, since a child's peak memory starts from this process's
    "seats": library.seats,
    "shapes": library.shapes,
    "fit": library.fit,
    "margins": margins.margins,
    "simulation": simulation.simulation,
    "commands": commands.commands,
    "scaling": commands.scaling,
    "browser": browser.offline,
}


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
def main(parts: tuple[str, ...]) -> None:
    """Time biprop beside its peers, and stop if an answer differs."""
    versions = ", ".join(f"{name} {version(name)}" for name in ("numpy", "ortools", "votelib", "pot"))
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, {versions}")
    for part in parts or PARTS:
        PARTS[part]()


if __name__ == "__main__":
    main()
