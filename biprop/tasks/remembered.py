"""Slow work is done once for all who ask."""

from collections.abc import Callable, Hashable
from contextvars import ContextVar
from functools import lru_cache
from threading import Lock
from typing import Any, Generic, TypeVar

Result = TypeVar("Result")

# Called now and then while another thread does the work; it may raise to give up.
WHILE_WAITING = ContextVar[Callable[[], None]]("while_waiting", default=lambda: None)
_PATIENCE = 0.2  # seconds between two such calls


def remembered(count: int) -> Callable[[Callable[..., Result]], Callable[..., Result]]:
    """Keep the last results. Whoever asks for one that is being worked out waits for it."""

    def decorate(work: Callable[..., Result]) -> Callable[..., Result]:
        @lru_cache(count)
        def place(*_: Hashable) -> tuple[Lock, list[Result]]:
            return Lock(), []

        def once(*arguments: Hashable) -> Result:
            lock, done = place(*arguments)
            while not lock.acquire(timeout=_PATIENCE):
                WHILE_WAITING.get()()
            try:
                if not done:
                    done.append(work(*arguments))
            finally:
                lock.release()
            return done[0]

        return once

    return decorate


class KeptProperty(Generic[Result]):
    """As `cached_property`, with which Python 3.11 makes all objects of a class wait for the slowest."""

    def __init__(self, work: Callable[[Any], Result]) -> None:
        self._work = work

    def __get__(self, instance: object, owner: type) -> Result:
        result = vars(instance)[self._work.__name__] = self._work(instance)
        return result
