"""Share the runs among the cores. joblib's workers never import the caller's script, so it needs no guard."""

import signal
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress

from biprop.analysis.simulation.model import Model
from biprop.analysis.simulation.tally import Tally, tally

_BATCH_SECONDS = 0.5  # long enough to repay sending the model
_SECONDS_FOR_A_CORE = 1.0  # less work than this does not repay a worker's start
_IDLE_SECONDS = 10  # after which a worker ends by itself
_MOST_CELLS = 2_000_000  # in one batch


def run(model: Model, runs: int, advance: Callable[[int], None], cores: int | None = None) -> Tally:
    """Tally the runs. The clock only sizes the batches, and decides whether workers are worth starting."""
    total, seconds = _first_runs(model, runs)
    advance(total.events["runs"])
    size = max(1, min(int(_BATCH_SECONDS / seconds), _MOST_CELLS // model.election.votes.units.size))

    def remaining() -> Iterator[range]:
        return (range(first, min(first + size, runs)) for first in range(total.events["runs"], runs, size))

    def add(parts: Iterable[Tally]) -> None:
        nonlocal total
        for part in parts:
            total += part
            advance(part.events["runs"])

    if (workers := cores or _cores(int(runs * seconds / _SECONDS_FOR_A_CORE))) > 1:
        # Where no process can be started, or one dies, this one does what is left.
        with suppress(OSError, ImportError, NotImplementedError, BrokenExecutor):
            add(_in_workers(model, remaining(), workers))
    add(tally(model, batch) for batch in remaining())
    return total


def _first_runs(model: Model, runs: int) -> tuple[Tally, float]:
    """Their tally, and the seconds that one takes. Runs are quicker together, so the batches grow."""
    total, seconds, size = tally(model, range(1)), 0.0, 1  # the first run also loads modules
    while seconds < _BATCH_SECONDS / 20 and (done := total.events["runs"]) < runs:
        size, began = min(2 * done - 1, runs - done), time.perf_counter()
        total += tally(model, range(done, done + size))
        seconds = time.perf_counter() - began
    return total, max(seconds, 1e-6) / size


def end_trackers_on_exit() -> None:
    """Have the exit wait for the two processes that track joblib's locks; they would outlive it briefly.

    Only for a program of our own, as a caller's script may share them with its other processes.
    """
    if "joblib" in sys.modules and sys.platform != "win32":
        from multiprocessing import resource_tracker, util

        from joblib.externals.loky.backend import resource_tracker as of_joblib

        for module in of_joblib, resource_tracker:
            # Neither has a public way to stop. A negative priority comes after the locks are released.
            if stop := getattr(getattr(module, "_resource_tracker", None), "_stop", None):
                util.Finalize(None, stop, exitpriority=-100)


def _cores(worthwhile: int) -> int:
    if worthwhile < 2 or sys.platform in ("emscripten", "wasi") or getattr(sys, "frozen", False):
        return 1
    from joblib import cpu_count

    return min(worthwhile, int(cpu_count()))


def _in_workers(model: Model, batches: Iterable[range], workers: int) -> Iterator[Tally]:
    """The batches' tallies, in order. On any exception joblib ends the workers."""
    from joblib import Parallel, delayed, parallel_config

    deaf = {"initializer": signal.signal, "initargs": (signal.SIGINT, signal.SIG_IGN)}
    with (
        parallel_config("loky", inner_max_num_threads=1, idle_worker_timeout=_IDLE_SECONDS, **deaf),
        Parallel(workers, return_as="generator", batch_size=1, max_nbytes=None) as parallel,
    ):
        with _ctrl_c_held_back():
            parts = parallel(delayed(tally)(model, batch) for batch in batches)
        yield from parts


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """Workers started here inherit that, so Ctrl-C gives no traceback even while they load their modules."""
    if sys.platform == "win32":
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # its first start would let the signal through again
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
