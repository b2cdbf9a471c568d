"""Signs of life during long work that cannot say how far it has come."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread
from time import monotonic

from biprop.cli import console
from biprop.messages import Message
from biprop.model.election import Election

_LARGE = 100_000  # lists; from here on the work takes long enough to be announced
_TICK = 1.0  # seconds


@contextmanager
def announced(work: Message, election: Election) -> Iterator[None]:
    """For a large election: say what is being done, and on a terminal count the seconds."""
    done = Event()
    clock = Thread(target=_count_seconds, args=(done,), daemon=True)
    if election.votes.units.size >= _LARGE:
        console.tell(work)
        if console.shows_progress():
            clock.start()
    try:
        yield
    finally:
        done.set()
        if clock.is_alive():
            clock.join()


def _count_seconds(done: Event) -> None:
    """The cursor stays at the start of the line, so that any message overwrites the count."""
    start = monotonic()
    with suppress(OSError):
        while not done.wait(_TICK):
            print(f"{monotonic() - start:5.0f} s", end="\r", file=sys.stderr, flush=True)
        print(" " * 7, end="\r", file=sys.stderr, flush=True)
