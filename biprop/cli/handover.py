"""Hand the files over: say what was written and kept, which lot file to fill in, and what to run next."""

import os
import shutil
import sys
from pathlib import Path

import click

from biprop import shell
from biprop.cli import console
from biprop.messages import Message
from biprop.reports.lot_file import Ties
from biprop.reports.output import OutputError, create_file
from biprop.tasks import lot_placement
from biprop.tasks import publish as task
from biprop.tasks.lot_placement import LotFile


def publish(request: task.PublishRequest) -> list[Message]:
    """Write the files, tell at once which were kept, and return what is to be said after the result."""
    published = task.publish(request)
    for file in published.kept:
        console.tell(Message("output.kept", file=str(file.path), kept_as=str(file.kept_as)))
    said = [Message("cli.written", folder=str(request.folder), files=published.written)]
    for notice in request.notices:
        text = notice.text(console.language(), "command")
        said.append(Message("cli.important" if notice.prominent else "cli.notice", text=text))
    if request.ties is None or published.lot_file is None:
        return said
    return [*said, *_instructions(request.ties, published.lot_file)]


def without_folder(ties: Ties, as_json: bool) -> list[Message]:
    """Only a lot that the result waits for is worth a file that nobody asked for."""
    if not ties.pending:
        return [Message("cli.optional_lots", count=len(ties.optional))]
    lot_file = lot_placement.place(ties, console.language(), Path(), f"lot-{ties.pending[0].id}")
    if lot_file is None:
        return []
    instructions, name = _instructions(ties, lot_file), str(lot_file.path)
    if as_json and not lot_file.is_filled_in:
        return [Message("cli.lot_in_json", file=name), *instructions]
    if lot_file.new_content:
        try:
            create_file(lot_file.path, lot_file.new_content)
        except OutputError:
            lines = [Message("common.name", name=line) for line in lot_file.new_content.decode().splitlines()]
            blank = Message("common.name", name="")
            return [Message("cli.lot_printed", file=name), blank, *lines, blank, *instructions]
    return instructions


def _instructions(ties: Ties, lot_file: LotFile) -> list[Message]:
    name = str(lot_file.path)
    if lot_file.is_filled_in:
        what = Message("cli.lot_unused", file=name)
    elif ties.pending:
        what = Message("cli.fill_in", file=name)
    else:
        what = Message("cli.fill_in_optional", file=name)
    return [what, *_to_paste(_next_command(lot_file.path))]


def _next_command(lots: Path) -> list[str]:
    """This call once more, with the one file that holds all the lots."""
    context = click.get_current_context()
    words = [*_program(), context.info_name or "", *map(_as_argument, context.params["inputs"])]
    for option in context.command.params:
        value = context.params.get(option.name or "")
        if isinstance(option, click.Option) and option.name != "lot" and _was_typed(context, option):
            for typed in value if isinstance(value, tuple) else [value]:
                words += [option.opts[0]] if option.is_flag else [option.opts[0], str(typed)]
    return [*words, "--lot", str(lots)]


def _to_paste(words: list[str]) -> list[Message]:
    """One line, unless Windows' two shells need it spelt differently."""
    lines = {name: Message("cli.command", command=line) for name, line in shell.command_lines(words).items()}
    if len(set(lines.values())) == 1:
        return [*lines.values()][:1]
    return [said for name, line in lines.items() for said in (Message("cli.in_shell", shell=name), line)]


def _as_argument(path: Path) -> str:
    """A file called -x.csv must not pass for an option."""
    return f"{os.curdir}{os.sep}{path}" if str(path).startswith("-") else str(path)


def _was_typed(context: click.Context, option: click.Option) -> bool:
    return context.get_parameter_source(option.name or "") == click.core.ParameterSource.COMMANDLINE


def _program() -> list[str]:
    """As it was started, for it need not be on the path."""
    started = Path(sys.argv[0])
    if started.parts[-2:] == ("biprop", "__main__.py"):
        # On Windows, orig_argv names the Python behind a virtual environment, which has no biprop.
        return [sys.executable if sys.platform == "win32" else sys.orig_argv[0], "-m", "biprop"]
    found = Path(shutil.which("biprop") or "")  # on Windows with .EXE, which the started one lacks
    on_path = started.stem != "biprop" or (found.parent, found.stem) == (started.parent, started.stem)
    return ["biprop" if on_path else sys.argv[0]]
