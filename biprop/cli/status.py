"""Exit statuses, and the messages that go with them."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import IntEnum
from pathlib import Path
from typing import TYPE_CHECKING

import click

from biprop.cli import console
from biprop.errors import BipropError, InputError, LotNeeded, NoApportionment, NoFit
from biprop.messages import Message
from biprop.version import __version__

if TYPE_CHECKING:
    from biprop.law.allocation import Allocation
    from biprop.model.lots import Tie


class Exit(IntEnum):
    DONE = 0
    CLAIM_FAILS = 1
    WRONG_INPUT = 2
    IMPOSSIBLE = 3
    LOT_NEEDED = 4
    STOPPED = 5
    INTERRUPTED = 130


OF_ALLOCATION = {"allocated": Exit.DONE, "impossible": Exit.IMPOSSIBLE, "lot-needed": Exit.LOT_NEEDED}
_OF_ERROR = {
    InputError: Exit.WRONG_INPUT,
    NoApportionment: Exit.IMPOSSIBLE,
    NoFit: Exit.IMPOSSIBLE,
    LotNeeded: Exit.LOT_NEEDED,
}


def obstacles(allocation: "Allocation") -> list[Message]:
    """Why there is no seat table: the conflict, or the lots to be drawn."""
    if allocation.status == "impossible":
        return [Message("terminal.status_impossible"), *allocation.conflict.reasons]
    return [] if allocation.status == "allocated" else lot_needed(allocation.pending)


def lot_needed(pending: Iterable["Tie"]) -> list[Message]:
    return [Message("terminal.status_lot-needed"), *questions(pending)]


def questions(ties: Iterable["Tie"]) -> Iterator[Message]:
    """Each tie with its numbered options."""
    for tie in ties:
        yield tie.question
        for number, option in enumerate(tie.options, 1):
            yield Message("cli.option", number=number, label=option.label)


@contextmanager
def exit_on_failure() -> Iterator[None]:
    """Whatever goes wrong ends in a sentence and its exit status, never in a traceback."""
    try:
        yield
    except (click.ClickException, click.exceptions.Exit):
        raise
    except (KeyboardInterrupt, click.Abort):
        console.tell(Message("cli.interrupted"))
        sys.exit(Exit.INTERRUPTED)
    except BipropError as error:
        for message in error.args:
            console.tell(Message("cli.error", text=message.text(console.language(), "command")))
        for line in error.offered(console.language(), "command") if isinstance(error, InputError) else ():
            console.tell(line)
        sys.exit(next((code for kind, code in _OF_ERROR.items() if isinstance(error, kind)), Exit.STOPPED))
    except BrokenPipeError:
        console.abandon(sys.stdout)
        console.tell(Message("cli.error", text=Message("cli.closed_pipe")))
        sys.exit(Exit.STOPPED)
    except Exception as error:
        console.tell(Message("cli.error", text=_unforeseen(error)))
        sys.exit(Exit.STOPPED)


def _unforeseen(error: Exception) -> Message:
    if isinstance(error, MemoryError):
        return Message("cli.no_memory")
    if isinstance(error, OSError):
        return Message("cli.system", reason=str(error))
    from traceback import extract_tb

    # The innermost place is enough for a bug report, and short enough to read out on the phone.
    frame = extract_tb(error.__traceback__)[-1]
    detail = f"{type(error).__name__}: {str(error)[:200]}; {Path(frame.filename).name}:{frame.lineno}"
    return Message("cli.defect", detail=detail, version=__version__)
