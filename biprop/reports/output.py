"""Write a set of files all or not at all, never over an input, and without losing anybody's file."""

import errno
import os
import re
import signal
import sys
import threading
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

from biprop.errors import BipropError, Fault, raise_faults
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.reports import ownership
from biprop.reports.file_names import forbidden_on_windows
from biprop.reports.folder_lock import locked
from biprop.reports.ownership import CHARTS, LEDGER, Fingerprint

_WORK_FILE = re.compile(r"\.biprop-[0-9a-f]{16}\.(new|old|journal)")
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


@frozen
class KeptFile:
    """A file that was in the way and was not biprop's own and unchanged."""

    path: Path
    kept_as: Path


@contextmanager
def reserved(folder: Path) -> Iterator[None]:
    """Create the folder if need be, and keep other runs out of it."""
    _refuse_forbidden_names([folder])
    with ExitStack() as undo:
        _make_folder(folder, undo)
        with ExitStack() as lock:
            with _explained(folder):
                lock.enter_context(locked(folder))
            yield
        undo.pop_all()


def replace_files(
    folder: Path, files: Mapping[str, bytes], inputs: Collection[Path] = (), outdated: Iterable[str] = ()
) -> tuple[KeptFile, ...]:
    """Write `files` into a `reserved` folder, and remove the `outdated` ones of an earlier run.

    Everything is first written under temporary names. Then all the old files leave before any new one
    arrives, so that not even a power cut mixes two runs. The last of `files` leaves first and arrives last.
    A name may lead into the subfolder of charts, which all sets share.
    """
    _refuse_forbidden_names(folder / name for name in files)
    recorded = _recorded(folder)
    names = dict.fromkeys([*reversed(list(files)), *outdated, *ownership.earlier_charts(files, recorded)])
    old = [folder / name for name in names if os.path.lexists(folder / name)]
    _refuse_inputs(old, inputs)
    for path in old:
        _refuse_unreplaceable(path)
    others = {(name, digest) for name, digest in recorded if name not in names}
    ledger = {entry for entry in others if os.path.lexists(folder / entry[0])} | ownership.for_ledger(files)
    arriving = ({LEDGER: ownership.listing(ledger)} if ledger else {}) | dict(files)
    vouched = recorded | ownership.vouched_by_sums(folder, names)
    with ExitStack() as temporaries:
        if any(name.startswith(f"{CHARTS}/") for name in files):
            _make_folder(folder / CHARTS, temporaries)
        new = {folder / name: _temporary(folder / name, data, temporaries) for name, data in arriving.items()}
        journal = _temporary(
            folder / LEDGER, ownership.listing(vouched | ownership.fingerprints(files)), temporaries
        )
        own = [path for path in old if _is_own(folder, path, vouched)]
        kept = tuple(KeptFile(path, _free_name(path)) for path in old if path not in own)
        own += filter(os.path.lexists, [folder / LEDGER])
        with _uninterrupted():
            _swap(kept, journal, own, new)
            for path in _work_files(folder):
                _remove(path)
            if any(path.parent != folder for path in own):
                _remove(folder / CHARTS)  # only if no chart is left
    return kept


def create_file(path: Path, data: bytes) -> bool:
    """Write a file that is the user's from the start. False, and nothing is written, if the name is taken."""
    _refuse_forbidden_names([path])
    with reserved(path.parent), ExitStack() as temporaries:
        if os.path.lexists(path):
            return False
        temporary = _temporary(path, data, temporaries)
        with _explained(path):
            temporary.replace(path)
    return True


def is_input(path: Path, inputs: Iterable[Path]) -> bool:
    """Whether the path leads to an input, by whatever link or spelling."""
    for file in inputs:
        with suppress(OSError):
            if path.samefile(file):
                return True
    return False


def _refuse_forbidden_names(paths: Iterable[Path]) -> None:
    for path in paths if sys.platform == "win32" else ():
        if name := forbidden_on_windows(str(path)):
            raise OutputError(Fault(Message("output.bad_name", name=name), str(path)))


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
        for level in reversed([folder, *folder.parents]):
            if not level.is_dir():
                if os.path.lexists(level) and not level.is_dir():  # another run may just have made it
                    raise OutputError(Fault(Message("output.not_a_folder"), str(level)))
                level.mkdir(exist_ok=True)
                undo.callback(_remove, level)


def _recorded(folder: Path) -> set[Fingerprint]:
    """What the ledger lists, and the journal of any run that was killed."""
    journals = [path for path in _work_files(folder) if path.suffix == ".journal"]
    return {entry for path in (folder / LEDGER, *journals) for entry in ownership.listed(path)}


def _is_own(folder: Path, path: Path, vouched: Collection[Fingerprint]) -> bool:
    found = ownership.fingerprint(folder, path.relative_to(folder).as_posix())
    return found is not None and (found in vouched or ownership.is_sealed(ownership.content(path)))


def _free_name(path: Path) -> Path:
    marks = ("kept" if number == 1 else f"kept-{number}" for number in count(1))
    paths = (path.with_name(f"{path.stem}-{mark}{path.suffix}") for mark in marks)
    return next(free for free in paths if not os.path.lexists(free))


def _work_name(beside: Path, kind: str) -> Path:
    return beside.with_name(f".biprop-{os.urandom(8).hex()}.{kind}")


def _work_files(folder: Path) -> list[Path]:
    """This run's, and those that a killed run left. None of them holds anything of the user's."""
    paths = *folder.glob(".biprop-*"), *folder.glob(f"{CHARTS}/.biprop-*")
    return [path for path in paths if _WORK_FILE.fullmatch(path.name)]


def _temporary(path: Path, data: bytes, temporaries: ExitStack) -> Path:
    temporary = _work_name(path, "new")
    temporaries.callback(_remove, temporary)
    with _explained(path), temporary.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    return temporary


def _swap(kept: Iterable[KeptFile], journal: Path, own: Iterable[Path], new: Mapping[Path, Path]) -> None:
    """The journal vouches for both sets meanwhile, so it arrives only after the user's files have left."""
    with ExitStack() as undo:

        def move(source: Path, target: Path, named: Path) -> None:
            with _explained(named):
                source.replace(target)
            undo.callback(_move_back, source, target)

        for file in kept:
            move(file.path, file.kept_as, file.path)
        move(journal, _work_name(journal, "journal"), journal.parent)
        for path in own:
            move(path, _work_name(path, "old"), path)
        for path, temporary in new.items():
            move(temporary, path, path)
        undo.pop_all()


def _move_back(source: Path, target: Path) -> None:
    with _explained(target):
        if not os.path.lexists(source):
            target.replace(source)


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
