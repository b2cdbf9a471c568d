"""Share the runs among the cores.

A worker is a fresh interpreter that imports this module and nothing of the caller's. Unlike with
`multiprocessing`, a script therefore needs no main guard, and every system behaves alike.
"""

import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from queue import Empty, SimpleQueue
from threading import Thread

from biprop.analysis.simulation.model import Model
from biprop.analysis.simulation.tally import Tally, tally

_BATCH_SECONDS = 0.15
_SECONDS_FOR_A_CORE = 0.75  # less work than this does not repay a worker's start
_MOST_CELLS = 2_000_000  # in one batch


def run(model: Model, runs: int, advance: Callable[[int], None], cores: int | None = None) -> Tally:
    """The clock only sizes the batches. This process works too, and takes over from a worker that fails."""
    total, done = tally(model, range(1)), min(runs, 2)  # the first run also loads modules
    began = time.perf_counter()
    total += tally(model, range(1, done))
    seconds = max(time.perf_counter() - began, 1e-6)
    advance(done)
    size = max(1, min(int(_BATCH_SECONDS / seconds), _MOST_CELLS // model.election.votes.units.size))
    batches: SimpleQueue[range] = SimpleQueue()
    results: SimpleQueue[Tally | range] = SimpleQueue()  # a range is a batch that was handed back
    for first in range(done, runs, size):
        batches.put(range(first, min(first + size, runs)))
    cores = cores or min(_cores(), int(runs * seconds / _SECONDS_FOR_A_CORE))
    with ExitStack() as stack:
        for _ in range(cores - 1):
            _hire(model, batches, results, stack)
        while total.events["runs"] < runs:
            part = _next(batches, results)
            part = tally(model, part) if isinstance(part, range) else part
            total += part
            advance(part.events["runs"])
    return total


def serve() -> None:
    """A worker's life. It ends when its input closes, so it never outlives its parent."""
    with suppress(EOFError, OSError):
        answer: object = None  # says that it is ready
        model = pickle.load(sys.stdin.buffer)
        while True:
            pickle.dump(answer, sys.stdout.buffer)
            sys.stdout.buffer.flush()
            answer = tally(model, pickle.load(sys.stdin.buffer))


def _next(batches: "SimpleQueue[range]", results: "SimpleQueue[Tally | range]") -> Tally | range:
    for queue in results, batches:
        with suppress(Empty):
            return queue.get_nowait()
    while True:
        with suppress(Empty):
            return results.get(timeout=0.1)  # on Windows, an endless wait is deaf to Ctrl-C


def _hire(
    model: Model, batches: "SimpleQueue[range]", results: "SimpleQueue[Tally | range]", stack: ExitStack
) -> None:
    if not sys.executable or getattr(sys, "frozen", False):
        return
    # One thread each for numpy, as the cores are taken.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OMP_NUM_THREADS": "1"}
    try:
        worker = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=environment,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return
    feeder = Thread(target=_feed, args=(worker, model, batches, results), daemon=True)
    stack.callback(_dismiss, worker, feeder)
    feeder.start()


def _feed(
    worker: "subprocess.Popen[bytes]",
    model: Model,
    batches: "SimpleQueue[range]",
    results: "SimpleQueue[Tally | range]",
) -> None:
    def ask(question: Model | range) -> Tally:
        assert worker.stdin is not None and worker.stdout is not None
        pickle.dump(question, worker.stdin)
        worker.stdin.flush()
        answer: Tally = pickle.load(worker.stdout)
        return answer

    # Whatever went wrong there, the parent repeats the batch, and meets any real fault itself.
    with suppress(Exception):
        ask(model)
        while True:
            outcome: Tally | range
            outcome = batch = batches.get_nowait()
            try:
                outcome = ask(batch)
            finally:
                results.put(outcome)


def _dismiss(worker: "subprocess.Popen[bytes]", feeder: Thread) -> None:
    worker.kill()
    if feeder.is_alive():
        feeder.join()
    with suppress(OSError):  # closing flushes into the dead pipe
        worker.__exit__(None, None, None)
    worker.wait()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
