"""The command line. Each command is the ``command`` of the module with its name, loaded when it is called."""

import gc
import sys
from importlib import import_module
from typing import Any

import click

from biprop.cli import console
from biprop.cli.status import exit_on_failure
from biprop.version import __version__

_COMMANDS = [
    "allocate",
    "inspect",
    "verify",
    "margins",
    "compare",
    "simulate",
    "district-seats",
    "fit",
    "convert",
    "rules",
    "serve",
    "template",
]


class _LazyGroup(click.Group):
    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        """Start-up makes many objects and next to no garbage; searching them took longer than allocating."""
        gc.set_threshold(200_000)
        try:
            return super().__call__(*args, windows_expand_args=False, **kwargs)
        finally:
            gc.freeze()  # spares the last searches while Python shuts down

    def list_commands(self, ctx: click.Context) -> list[str]:
        return _COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"biprop.cli.{cmd_name.replace('-', '_')}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, words = super().resolve_command(ctx, args)
        if command and sys.platform == "win32":
            from biprop.cli import wildcards

            words = wildcards.expanded(command, words)
        return name, command, words

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        console.tolerate_legacy_encodings()
        with exit_on_failure():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with exit_on_failure():
            return super().invoke(ctx)


@click.group(cls=_LazyGroup, name="biprop", context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="biprop %(version)s")
def main() -> None:
    """Exact biproportional seat apportionment (Doppelproporz).

    \b
    Start with:  biprop allocate votes.xlsx --rules zurich --out results

    \b
    Exit status:
      0  done
      1  verify: the claim does not hold
      2  the input or the call is wrong
      3  no allocation exists
      4  a lot must be drawn first
      5  anything else stopped it (Ctrl-C: 130)
    """
