"""Expand wildcards in file names, which Windows' shells leave to the program.

click would expand every word: ``--absent "*"`` to the folder's files, and votes[1].csv to votes1.csv.
"""

import glob
import os
import re
from collections.abc import Sequence

import click


def expanded(command: click.Command, words: Sequence[str]) -> list[str]:
    """The command's words, with each pattern for files replaced by the files."""
    takes_text = {flag for option in command.params if _takes_text(option) for flag in option.opts}
    result: list[str] = []
    is_text = False
    for word in words:
        result += [word] if is_text or word.startswith("-") else _files(word)
        is_text = not is_text and word in takes_text
    return result


def _takes_text(option: click.Parameter) -> bool:
    takes_path = isinstance(option.type, click.Path) or "FILE" in (option.metavar or "")
    return isinstance(option, click.Option) and not option.is_flag and not takes_path


def _files(word: str) -> list[str]:
    """Only * and ? are wildcards: brackets are common in names, and these two are forbidden in them."""
    if os.path.lexists(word):
        return [word]
    word = re.sub(r"%(\w+)%", lambda name: os.environ.get(name[1], name[0]), word)
    word = os.path.expanduser(word)  # noqa: PTH111 (Path.expanduser raises on an unknown user)
    return sorted(glob.glob(word.replace("[", "[[]"), recursive=True)) or [word]  # noqa: PTH207 (any anchor)
