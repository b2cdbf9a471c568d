"""What files were found to hold, so that not all reports are read again when one more arrives."""

import pickle
from collections.abc import Callable, Hashable
from hashlib import sha256
from threading import Lock
from typing import TypeVar, cast

from biprop.readers.inputs import Document
from biprop.readers.limits import MEGABYTE

Finding = TypeVar("Finding")
_OVERHEAD = 1000  # bytes that an entry is charged for its key


class Memory:
    """Keeps the latest findings as bytes: these can be counted, and every caller gets a copy of its own."""

    def __init__(self, most_bytes: int) -> None:
        self._free = self._most = most_bytes
        self._kept: dict[Hashable, bytes] = {}  # the longest unused first
        self._lock = Lock()

    def of(self, file: Document, question: Hashable, find: Callable[[], Finding]) -> Finding:
        """`question` must hold all that `find` depends on beside the file. A fault is not kept."""
        key = file.name, sha256(file.data).digest(), question
        with self._lock:
            if kept := self._kept.pop(key, None):
                self._kept[key] = kept
        if kept:
            return cast(Finding, pickle.loads(kept))
        finding = find()
        self._keep(key, pickle.dumps(finding))
        return finding

    def _keep(self, key: Hashable, data: bytes) -> None:
        with self._lock:
            if key in self._kept or len(data) > self._most // 8:
                return
            self._kept[key] = data
            self._free -= len(data) + _OVERHEAD
            while self._free < 0:
                self._free += len(self._kept.pop(next(iter(self._kept)))) + _OVERHEAD


PARTS = Memory(32 * MEGABYTE)
