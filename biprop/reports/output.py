"""Write a set of files all or not at all, and never over an input."""

import errno
import os
import signal
import threading
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from biprop.errors import BipropError, Fault, raise_faults
from biprop.messages import Message

_CAUSES = {
    errno.ENOSPC: "output.disk_full",
    errno.EDQUOT: "output.disk_full",
    errno.EFBIG: "output.disk_full",
    errno.EACCES: "output.denied",
    errno.EPERM: "output.denied",
    errno.EROFS: "output.denied",
}


class OutputError(BipropError):
    """The files could not be written. The folder is as it was."""


def write_files(
    folder: Path, files: Mapping[str, bytes], inputs: Collection[Path] = (), outdated: Iterable[str] = ()
) -> None:
    """Write `files` into `folder` and remove the `outdated` ones of an earlier run.

    Everything is first written under temporary names. Then all the old files leave before any new one
    arrives, so that not even a power cut mixes two runs. The last of `files` leaves first and arrives last.
    """
    names = dict.fromkeys([*reversed(list(files)), *outdated])
    old = [folder / name for name in names if os.path.lexists(folder / name)]
    _refuse_inputs(old, inputs)
    for path in old:
        _refuse_unreplaceable(path)
    run = os.urandom(4).hex()
    new = {folder / name: folder / f".{name}.{run}.new" for name in files}
    aside = {path: path.with_name(f".{path.name}.{run}.old") for path in old}
    with ExitStack() as undo:
        _make_folder(folder, undo)
        for path, temporary in new.items():
            undo.callback(_remove, temporary)
            with _explained(path):
                _write(temporary, files[path.name])
        with _uninterrupted():
            _swap(aside, new)
            undo.pop_all()


def write_file(path: Path, data: bytes, inputs: Collection[Path] = ()) -> None:
    write_files(path.parent, {path.name: data}, inputs)


def is_input(path: Path, inputs: Iterable[Path]) -> bool:
    """Whether the path leads to an input, by whatever link or spelling."""
    for each in inputs:
        with suppress(OSError):
            if path.samefile(each):
                return True
    return False


def _refuse_inputs(paths: Iterable[Path], inputs: Collection[Path]) -> None:
    raise_faults(Fault(Message("output.is_input"), str(path)) for path in paths if is_input(path, inputs))


def _refuse_unreplaceable(path: Path) -> None:
    with _explained(path):
        if path.exists() and not path.is_file():
            raise OutputError(Fault(Message("output.not_a_file"), str(path)))
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        # Windows refuses to move an open workbook. Elsewhere only Excel's or LibreOffice's lock file tells.
        for lock in () if os.name == "nt" else (f"~${path.name}", f".~lock.{path.name}#"):
            if path.with_name(lock).exists():
                raise OutputError(Fault(Message("output.locked", lock=lock), str(path)))


def _make_folder(folder: Path, undo: ExitStack) -> None:
    with _explained(folder):
        for each in reversed([folder, *folder.parents]):
            if not each.is_dir():
                each.mkdir()
                undo.callback(_remove, each)


def _write(path: Path, data: bytes) -> None:
    with path.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _swap(aside: Mapping[Path, Path], new: Mapping[Path, Path]) -> None:
    with ExitStack() as undo:
        for path, temporary in aside.items():
            with _explained(path):
                path.replace(temporary)
            undo.callback(temporary.replace, path)
        for path, temporary in new.items():
            with _explained(path):
                temporary.replace(path)
            undo.callback(_remove, path)
        undo.pop_all()
    for temporary in aside.values():
        _remove(temporary)


def _remove(path: Path) -> None:
    with suppress(OSError):
        if path.is_dir():
            path.rmdir()
        else:
            path.unlink()


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        key = _CAUSES.get(error.errno or 0, "output.failed")
        raise OutputError(Fault(Message(key, reason=error.strerror), str(path))) from None


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold Ctrl-C back until the block is done."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held = []
    before = signal.signal(signal.SIGINT, lambda number, _: held.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
    if held:
        signal.raise_signal(signal.SIGINT)
