"""The terminal. Results go to standard output; notices, progress and errors go to standard error."""

import codecs
import errno
import io
import os
import re
import stat
import sys
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

import click

from biprop.errors import BipropError
from biprop.escaping import printable
from biprop.messages import Message
from biprop.model.notices import Notice

LANGUAGE_KEY = "biprop.language"
_USUAL_WIDTH = 80
_LOOK_ALIKES = dict(zip("’‘«»“”–−─═·×÷→≥≤…\u202f\u00a0", '\'\'""""---=.x/>><.  ', strict=True))


def language() -> str:
    """The value of ``--lang``."""
    context = click.get_current_context(silent=True)
    return str(context.meta.get(LANGUAGE_KEY, "en")) if context else "en"


def width() -> int:
    """The terminal's columns. Redirected output has a fixed width, so that it is the same everywhere."""
    try:
        return max(os.get_terminal_size(sys.stdout.fileno()).columns - 1, _USUAL_WIDTH - 1)
    except (AttributeError, OSError, ValueError):
        return _USUAL_WIDTH


def is_one_screen() -> bool:
    """Whether a person sees standard output and standard error together."""
    return all(stream is not None and stream.isatty() for stream in (sys.stdout, sys.stderr))


def shows_progress() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def show(lines: str | Iterable[str]) -> None:
    """Write a result to standard output. Control characters are spelt out."""
    lines = lines.removesuffix("\n").split("\n") if isinstance(lines, str) else lines
    _write_result("".join(printable(line) + "\n" for line in lines))


def show_json(text: str) -> None:
    """Write JSON to standard output; escaped, with the same meaning, unless UTF-8 is expected."""
    encoding = codecs.lookup(getattr(sys.stdout, "encoding", None) or "ascii").name
    if encoding != "utf-8" or (sys.platform == "win32" and _is_pipe(sys.stdout)):
        from json import dumps

        text = re.sub(r"[^\x00-\x7f]+", lambda found: dumps(found[0])[1:-1], text)
    _write_result(text.removesuffix("\n") + "\n")


def tell(message: Message | str) -> None:
    """Write one line to standard error. If even that is closed, the exit status has to speak."""
    text = message if isinstance(message, str) else message.text(language(), "command")
    with suppress(OSError):
        _write(sys.stderr, printable(text) + "\n")


def tell_notices(notices: Iterable[Notice]) -> None:
    for notice in notices:
        text = notice.text(language(), "command")
        tell(Message("cli.important" if notice.prominent else "cli.notice", text=text))


def tolerate_legacy_encodings() -> None:
    """Where the console lacks a character, write one that looks like it."""
    codecs.register_error("biprop", _look_alike)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=_expected_encoding(stream), errors="biprop")


def abandon(stream: TextIO | None) -> None:
    """Python would try a failed stream's buffer again on exit, complain, and change the exit status."""
    if stream is not None:
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _expected_encoding(stream: TextIO) -> str | None:
    """PowerShell and ``more`` read a pipe in the console's code page; Python would write another."""
    is_chosen = os.environ.get("PYTHONIOENCODING") or os.environ.get("PYTHONUTF8")
    if sys.platform == "win32" and not is_chosen and _is_pipe(stream):
        from ctypes import windll

        if code_page := windll.kernel32.GetConsoleOutputCP():  # 0 without a console
            with suppress(LookupError):
                return codecs.lookup(f"cp{code_page}").name
    return None


def _is_pipe(stream: TextIO) -> bool:
    try:
        return stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode)
    except (OSError, ValueError):
        return False


def _look_alike(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    bare = _LOOK_ALIKES.get(character) or unicodedata.normalize("NFD", character)[0]
    return bare if bare.isascii() else ascii(character)[1:-1], error.start + 1


def _write_result(text: str) -> None:
    try:
        _write(sys.stdout, text)
    except BrokenPipeError:
        raise
    except OSError as error:
        if sys.platform == "win32" and error.errno == errno.EINVAL:  # its word for a closed pipe
            raise BrokenPipeError from None
        raise BipropError(Message("cli.no_output", reason=error.strerror)) from None


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:  # closed before the start
        raise BrokenPipeError
    try:
        # An unbuffered stream drops the rest of a short write silently; only the next write fails.
        stream.write(text[:-1])
        stream.write(text[-1:])
        stream.flush()
    except OSError:
        abandon(stream)
        raise
