"""Slow work is done once for all who ask, and nobody works or waits for a browser that has left."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from threading import Lock
from typing import Any, Generic, TypeVar

from flask import abort, has_request_context, request

Result = TypeVar("Result")

_PATIENCE = 0.2  # seconds between two looks at the connection


def stop_if_abandoned(_steps: int = 0) -> None:
    """Ends the request if its browser has gone elsewhere. It also serves as a task's progress report."""
    if has_request_context() and request.environ.get("waitress.client_disconnected", bool)():
        abort(408)


def remembered(count: int) -> Callable[[Callable[..., Result]], Callable[..., Result]]:
    """Keep the last results. Whoever asks for one that is being worked out waits for it."""

    def decorate(work: Callable[..., Result]) -> Callable[..., Result]:
        @lru_cache(count)
        def place(*_: Hashable) -> tuple[Lock, list[Result]]:
            return Lock(), []

        def once(*arguments: Hashable) -> Result:
            lock, done = place(*arguments)
            while not lock.acquire(timeout=_PATIENCE):
                stop_if_abandoned()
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
