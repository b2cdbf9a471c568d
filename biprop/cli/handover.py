"""Hand an open lot over to the people who draw it: the file to fill in, and the command to run next."""

import os
import shlex
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import click

from biprop.cli import console
from biprop.law.allocation import Allocation
from biprop.messages import Message
from biprop.reports import lot_file
from biprop.reports.output import OutputError, is_input, write_file


@dataclass(frozen=True)
class Handover:
    """The lot file's part in an output folder."""

    files: dict[str, bytes]
    outdated: list[str]  # blank lot files of earlier runs
    instructions: list[Message]


def into_folder(allocation: Allocation, folder: Path, inputs: Collection[Path]) -> Handover:
    """A lot file that a person has filled in is evidence: it is neither replaced nor removed."""
    blank = [path for path in _existing(folder, "lot") if _is_blank(path) and not is_input(path, inputs)]
    outdated = [path.name for path in blank]
    unused = _unused(allocation, folder, "lot")
    if unused or not (allocation.pending or allocation.optional):
        return Handover({}, outdated, unused)
    data = lot_file.render(allocation, console.language()).encode()
    path = _place(folder, "lot", data, replaceable=blank)
    files = {} if is_input(path, inputs) else {path.name: data}
    return Handover(files, outdated, _instructions(allocation, path))


def without_folder(allocation: Allocation, as_json: bool) -> list[Message]:
    """Only a lot that the result waits for is worth a file that nobody asked for."""
    if not allocation.pending:
        return [Message("cli.optional_lots", count=len(allocation.optional))]
    text, stem = lot_file.render(allocation, console.language()), f"lot-{allocation.pending[0].id}"
    if unused := _unused(allocation, Path(), stem):
        return unused
    path = _place(Path(), stem, text.encode())
    instructions = _instructions(allocation, path)
    if as_json:
        return [Message("cli.lot_in_json", file=str(path)), *instructions]
    try:
        if not path.exists():
            write_file(path, text.encode())
    except OutputError:
        lines = [Message("common.name", name=line) for line in ["", *text.splitlines(), ""]]
        return [Message("cli.lot_printed", file=str(path)), *lines, *instructions]
    return instructions


def _place(folder: Path, stem: str, data: bytes, replaceable: Collection[Path] = ()) -> Path:
    """The first name under which nothing is lost."""
    return next(
        path
        for path in _names(folder, stem)
        if path in replaceable or not os.path.lexists(path) or _content(path) == data
    )


def _names(folder: Path, stem: str) -> Iterator[Path]:
    return (folder / (f"{stem}.toml" if number == 1 else f"{stem}-{number}.toml") for number in count(1))


def _existing(folder: Path, stem: str) -> Iterator[Path]:
    for path in _names(folder, stem):
        if not os.path.lexists(path):
            return
        yield path


def _unused(allocation: Allocation, folder: Path, stem: str) -> list[Message]:
    """Filling in the file and then forgetting --lot is the likeliest slip, and a lot is drawn only once."""
    pending = {tie.id for tie in allocation.pending}
    for path in reversed(list(_existing(folder, stem))):
        if any(entry.get("drawn") and str(entry.get("tie")) in pending for entry in _by_hand(path)):
            return [Message("cli.lot_unused", file=str(path)), _next_command(path)]
    return []


def _is_blank(path: Path) -> bool:
    return bool(_entries(path)) and not _by_hand(path)


def _by_hand(path: Path) -> list[dict[str, object]]:
    """The entries that a person has written in. A trial draw can be repeated at will."""
    return [
        each
        for each in _entries(path)
        if each.get("note") or (each.get("drawn") != [] and "seed" not in each)
    ]


def _entries(path: Path) -> list[dict[str, object]]:
    """Nothing for a file that is not a well-formed lot file."""
    try:
        document = tomllib.loads(_content(path).decode("utf-8-sig"))
    except (ValueError, RecursionError):
        return []
    entries = document.get("lot")
    is_ours = document.keys() <= {"format", "lot"} and isinstance(entries, list)
    return document["lot"] if is_ours and all(isinstance(each, dict) for each in document["lot"]) else []


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError:
        return b""


def _instructions(allocation: Allocation, path: Path) -> list[Message]:
    key = "cli.fill_in" if allocation.pending else "cli.fill_in_optional"
    return [Message(key, file=str(path)), _next_command(path)]


def _next_command(lots: Path) -> Message:
    """This call once more, with the one file that holds all the lots."""
    context = click.get_current_context()
    words = [*_program(), context.info_name or "", *map(str, context.params["inputs"])]
    for option in context.command.params:
        value = context.params.get(option.name or "")
        if isinstance(option, click.Option) and option.name != "lot" and _was_typed(context, option):
            for each in value if isinstance(value, tuple) else [value]:
                words += [option.opts[0]] if option.is_flag else [option.opts[0], str(each)]
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    return Message("cli.command", command=join([*words, "--lot", str(lots)]))


def _was_typed(context: click.Context, option: click.Option) -> bool:
    return context.get_parameter_source(option.name or "") == click.core.ParameterSource.COMMANDLINE


def _program() -> list[str]:
    """As it was started, for it need not be on the path."""
    started = Path(sys.argv[0])
    if started.parts[-2:] == ("biprop", "__main__.py"):
        return [sys.orig_argv[0], "-m", "biprop"]
    on_path = started.stem != "biprop" or shutil.which("biprop") == sys.argv[0]
    return ["biprop" if on_path else sys.argv[0]]
