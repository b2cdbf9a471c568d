"""Let one run at a time write into a folder.

The system holds the lock and ends it with the process, so the file that a killed run leaves blocks nobody.
"""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

LOCK = ".biprop-lock"

if sys.platform == "win32":
    import msvcrt

    @contextmanager
    def locked(folder: Path) -> Iterator[None]:
        """Wait for the folder's lock, and hold it."""
        descriptor = os.open(folder / LOCK, os.O_RDWR | os.O_CREAT)
        try:
            while not _is_granted(descriptor):
                pass
            try:
                yield
            finally:
                msvcrt.locking(descriptor, msvcrt.LK_UNLCK, 1)
        finally:
            os.close(descriptor)
            with suppress(OSError):  # Windows refuses while another run waits on the file
                (folder / LOCK).unlink()

    def _is_granted(descriptor: int) -> bool:
        """Windows gives up after ten seconds."""
        try:
            msvcrt.locking(descriptor, msvcrt.LK_LOCK, 1)
        except OSError as error:
            if error.errno != errno.EDEADLOCK:
                raise
            return False
        return True

else:
    import fcntl

    @contextmanager
    def locked(folder: Path) -> Iterator[None]:
        """Wait for the folder's lock, and hold it."""
        path = folder / LOCK
        while True:
            descriptor = _opened(path)
            try:
                if _is_granted(descriptor, path):
                    try:
                        yield
                    finally:
                        with suppress(OSError):
                            path.unlink()
                    return
            finally:
                os.close(descriptor)

    def _opened(path: Path) -> int:
        """Network drives lock only what is open for writing; another user's file may allow only reading."""
        try:
            return os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o666)
        except PermissionError:
            return os.open(path, os.O_RDONLY | os.O_CREAT | os.O_NOFOLLOW, 0o666)

    def _is_granted(descriptor: int, path: Path) -> bool:
        """Not if the run before has removed the file meanwhile. A drive without locks grants every one."""
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        except OSError as error:
            if error.errno not in (errno.ENOLCK, errno.ENOTSUP, errno.ENOSYS):
                raise
        try:
            return os.path.samestat(os.fstat(descriptor), path.stat())
        except FileNotFoundError:
            return False
